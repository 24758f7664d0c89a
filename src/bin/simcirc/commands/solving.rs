//! The flags that choose an engine and its limits, and running it under them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use simcirc::engines::{Answer, Engine, Monitor, Options};
use simcirc::{Function, LimitReached, Limits};

use super::choices;
use super::found::{INTERRUPTED, Question};
use crate::print::progress::Progress;
use crate::system::units::{parse_seconds, parse_size};
use crate::system::watchdog::{default_memory, watch};
use crate::system::{machine, signals};

#[derive(clap::Args)]
pub struct Solving {
    /// The method; all give the same answer
    #[arg(long, default_value = "auto", value_parser = choices::engine())]
    pub engine: Engine,
    /// Stop after this long and print what is proven [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Stop at this much memory, such as 500M or 4G [default: 3/4 of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// Threads for `auto`, or for outputs side by side [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

impl Solving {
    /// Runs other work than an engine's under the same limits.
    pub fn guard<T: Send + 'static>(
        &self,
        work: impl FnOnce(Limits) -> T + Send + 'static,
    ) -> Result<T, LimitReached> {
        let memory = Some(self.memory());
        let limits = Limits::new(self.timeout, memory);
        watch(self.timeout, memory, move || work(limits), || ())
    }

    /// Solves one function. The watchdog keeps the time, since a deadline would slow varisat.
    pub fn run(&self, function: Arc<Function>, question: Question) -> Answer {
        let (engine, options) = (self.engine, self.options(question.decide));
        let (monitor, memory) = (options.monitor.clone(), options.memory);
        let inputs = question.inputs;
        let mut progress = Progress::start();
        let state = || {
            let so_far = monitor.snapshot();
            let (least, most) = (so_far.periods.dimension(), so_far.dimension_at_most.min(inputs));
            format!("the dimension is between {least} and {most}")
        };
        watch(
            self.timeout,
            memory,
            move || engine.solve(&function, &options),
            || progress.tick(state),
        )
        .unwrap_or_else(|limit| cut_short(&monitor, limit))
    }

    /// Solves `part(0)` to `part(count - 1)` side by side, each under the time limit.
    pub fn run_each(
        &self,
        count: usize,
        part: impl Fn(usize) -> Function + Send + Sync + 'static,
        decide: bool,
    ) -> Vec<Answer> {
        let (engine, mut options) = (self.engine, self.options(decide));
        let (memory, workers) = (options.memory, options.threads.min(count).max(1));
        options.timeout = self.timeout;
        options.threads /= workers;
        options.memory = memory.map(|bytes| bytes / workers as u64);
        let runs: Arc<[(Monitor, OnceLock<Answer>)]> =
            (0..count).map(|_| Default::default()).collect();
        let (shared, next) = (runs.clone(), AtomicUsize::new(0));
        let work = move || {
            let take_parts = || loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some((monitor, answer)) = shared.get(index) else { break };
                let mut options = options.clone();
                options.monitor = monitor.clone();
                answer.get_or_init(|| engine.solve(&part(index), &options));
            };
            thread::scope(|scope| {
                (1..workers).for_each(|_| drop(scope.spawn(take_parts)));
                take_parts();
            });
        };
        let mut progress = Progress::start();
        let done = || runs.iter().filter(|(_, answer)| answer.get().is_some()).count();
        let state = || format!("{} of {count} outputs are done", done());
        let ending = watch(None, memory, work, || progress.tick(state));
        let limit = ending.err().unwrap_or(LimitReached::Memory);
        let answer = |(monitor, answer): &(Monitor, OnceLock<Answer>)| {
            answer.get().cloned().unwrap_or_else(|| cut_short(monitor, limit))
        };
        runs.iter().map(answer).collect()
    }

    fn memory(&self) -> u64 {
        self.memory.unwrap_or_else(default_memory)
    }

    fn options(&self, decide: bool) -> Options {
        let mut options = Options::default();
        options.decide = decide;
        options.memory = Some(self.memory());
        options.threads = self.threads.map_or_else(machine::cores, usize::from);
        options
    }
}

fn cut_short(monitor: &Monitor, limit: LimitReached) -> Answer {
    let mut answer = monitor.snapshot();
    answer.status = limit.into();
    if signals::is_interrupted() {
        answer.detail = Some(INTERRUPTED.to_owned());
    }
    answer
}
