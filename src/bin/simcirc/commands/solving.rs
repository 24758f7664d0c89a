//! The flags that choose an engine and its limits, and running a question under them.

use std::sync::Arc;
use std::time::Duration;

use simcirc::analysis::{Options, Status, Task};
use simcirc::engines::Engine;
use simcirc::{Canceller, LimitReached};

use super::choices;
use crate::print::spinner::Spinner;
use crate::system::units::{parse_seconds, parse_size};
use crate::system::watchdog::{default_memory, watch, watch_and_cancel};
use crate::system::{machine, signals};

#[derive(clap::Args)]
#[command(next_help_heading = "Engine and limits")]
pub struct Solving {
    /// The method; all give the same answer
    #[arg(long, default_value = "auto", value_parser = choices::engine())]
    pub engine: Engine,
    /// Stop after this long and print what is proven [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// Stop at this much memory, such as 500M or 4G [default: 3/4 of what the process may use]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// Threads for `auto`, or for outputs side by side [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

/// Who keeps the time limit of a task.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// The watchdog, which leaves the engine running: the process is about to end, and an engine
    /// that must be able to stop can be slower.
    LastWork,
    /// The watchdog, which then stops the engine, so that the next work has the machine to itself.
    EarlierWork,
    /// The task itself, for each of its parts.
    EachPart,
}

impl Solving {
    /// The options that these flags set, but for the time limit.
    pub fn options(&self) -> Options {
        let threads = self.threads.map_or_else(machine::cores, usize::from);
        Options::new().engine(self.engine).memory(self.memory()).threads(threads)
    }

    /// Runs the task that `prepare` makes, and gives its answer or what it had proven at a limit.
    pub fn answer<T: Send + 'static>(
        &self,
        options: &Options,
        timing: Timing,
        prepare: impl FnOnce(&Options) -> anyhow::Result<Task<'static, T>>,
    ) -> anyhow::Result<T> {
        let canceller = Canceller::new();
        let (options, timeout) = match timing {
            Timing::LastWork => (options.clone(), self.timeout),
            Timing::EarlierWork => (options.clone().canceller(&canceller), self.timeout),
            Timing::EachPart => (options.clone().timeout(self.timeout), None),
        };
        let task = Arc::new(prepare(&options)?);
        let (running, memory, mut spinner) = (task.clone(), Some(self.memory()), Spinner::start());
        let work = move || running.run();
        let on_tick = || {
            spinner.tick(|| task.progress());
            Ok(())
        };
        signals::defer_interrupt();
        let outcome = match timing {
            Timing::EarlierWork => watch_and_cancel(timeout, memory, &canceller, work, on_tick)
                .map_err(|(limit, _)| limit),
            _ => watch(timeout, memory, work, on_tick),
        };
        Ok(outcome.unwrap_or_else(|limit| task.so_far(status_at(limit))))
    }

    /// Runs work that keeps the time limit by itself, under the memory limit and Ctrl-C too. If one
    /// of those ends it, the error has what it returned when it was cancelled.
    pub fn watch<T: Send + 'static>(
        &self,
        activity: &str,
        work: impl FnOnce(&Canceller) -> T + Send + 'static,
    ) -> Result<T, (Status, Option<T>)> {
        let (canceller, mut spinner) = (Canceller::new(), Spinner::start());
        let obeyed = canceller.clone();
        let on_tick = || {
            spinner.tick(|| activity.to_owned());
            Ok(())
        };
        signals::defer_interrupt();
        watch_and_cancel(None, Some(self.memory()), &canceller, move || work(&obeyed), on_tick)
            .map_err(|(limit, late)| (status_at(limit), late))
    }

    /// As [`Solving::watch`], for a call of the library that takes `options`.
    pub fn guard<T: Send + 'static>(
        &self,
        options: &Options,
        activity: &str,
        work: impl FnOnce(&Options) -> T + Send + 'static,
    ) -> Result<T, (Status, Option<T>)> {
        let options = options.clone().timeout(self.timeout);
        self.watch(activity, move |canceller| work(&options.canceller(canceller)))
    }

    pub fn memory(&self) -> u64 {
        self.memory.unwrap_or_else(default_memory)
    }
}

/// The watchdog reports a Ctrl-C as the end of the time.
fn status_at(limit: LimitReached) -> Status {
    if signals::is_interrupted() { Status::Cancelled } else { limit.into() }
}
