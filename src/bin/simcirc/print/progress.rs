//! The progress of a long solve: a spinner on a terminal, and a rare plain line elsewhere.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

const FIRST_FRAME: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(120);
const LINE: Duration = Duration::from_secs(15);

pub struct Progress {
    start: Instant,
    next: Duration,
    spinner: Option<ProgressBar>,
}

impl Progress {
    pub fn start() -> Self {
        Self { start: Instant::now(), next: FIRST_FRAME, spinner: None }
    }

    /// Shows `state` if it is time to.
    pub fn tick(&mut self, state: impl FnOnce() -> String) {
        let elapsed = self.start.elapsed();
        if elapsed < self.next {
            return;
        }
        let line = || format!("{} s: {}", elapsed.as_secs(), state());
        if io::stderr().is_terminal() {
            let spinner = self.spinner.get_or_insert_with(ProgressBar::new_spinner);
            spinner.set_message(line());
            spinner.tick();
            self.next = elapsed + FRAME;
        } else {
            if self.next >= LINE {
                eprintln!("{}", line());
            }
            self.next = LINE.max(2 * elapsed);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.spinner.iter().for_each(ProgressBar::finish_and_clear);
    }
}
