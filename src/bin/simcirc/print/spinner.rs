//! The progress of a long solve: a spinner on a terminal, and a rare plain line elsewhere.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use crate::print::messages::tell;
use indicatif::ProgressBar;

const FIRST_FRAME: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(120);
const LINE: Duration = Duration::from_secs(15);

pub struct Spinner {
    start: Instant,
    next: Duration,
    bar: Option<ProgressBar>,
}

impl Spinner {
    pub fn start() -> Self {
        Self { start: Instant::now(), next: FIRST_FRAME, bar: None }
    }

    /// Shows `state` if it is time to.
    pub fn tick(&mut self, state: impl FnOnce() -> String) {
        let elapsed = self.start.elapsed();
        if elapsed < self.next {
            return;
        }
        let line = || format!("{} s: {}", elapsed.as_secs(), state());
        if io::stderr().is_terminal() {
            let spinner = self.bar.get_or_insert_with(ProgressBar::new_spinner);
            spinner.set_message(line());
            spinner.tick();
            self.next = elapsed + FRAME;
        } else {
            if self.next >= LINE {
                tell!("{}", line());
            }
            self.next = LINE.max(2 * elapsed);
        }
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
