//! What an engine gets besides the function: its limits, and a place for what it has proven.

use std::sync::Arc;
use std::time::Instant;

use super::progress::{Progress, SharedProgress, Stopwatch};
use super::{Answer, LimitReached, Limits, Options, Status, Step};
use crate::gf2::{Subspace, Vector};

/// Why an engine ended without all of V(f).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// One period was all that was asked for.
    Decided,
    Limit(LimitReached),
    OutOfReach(String),
    /// An outside solver crashed or lied.
    Failed(String),
}

impl From<LimitReached> for Stop {
    fn from(limit: LimitReached) -> Self {
        Self::Limit(limit)
    }
}

impl Stop {
    /// Refuses `inputs` inputs if they are more than a method's `reach`.
    pub(crate) fn check_reach(method: &str, inputs: usize, reach: usize) -> Result<(), Self> {
        if inputs <= reach {
            return Ok(());
        }
        let advice = "the engines `auto` and `sat` have no such limit";
        Err(Self::OutOfReach(format!("{method} up to {reach} inputs, not {inputs}; {advice}")))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Job {
    pub(crate) limits: Limits,
    pub(crate) decide: bool,
    pub(crate) threads: usize,
    options: Options,
    /// When the run began, if its steps are recorded.
    explained_since: Option<Instant>,
    progress: SharedProgress,
}

impl Job {
    /// Begins a run on a function of `inputs` inputs.
    pub(crate) fn start(inputs: usize, options: &Options) -> Self {
        let progress = SharedProgress::default();
        progress.lock().inputs = Some(inputs);
        options.monitor.show(&progress);
        Self {
            limits: options.limits(),
            decide: options.decide,
            threads: options.threads.max(1),
            options: options.clone(),
            explained_since: options.explain.then(Instant::now),
            progress,
        }
    }

    /// The same run under other limits.
    pub(crate) fn limited(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// The answer of a run that ended with `outcome`. `rule` gets the credit for the last step.
    pub(crate) fn conclude(&self, rule: &'static str, outcome: Result<Subspace, Stop>) -> Answer {
        let (status, detail) = match outcome {
            Ok(periods) => {
                let mut progress = self.progress.lock();
                let before = progress.dimensions();
                progress.steps.extend(self.step(
                    rule,
                    before,
                    (periods.dimension(), periods.dimension()),
                ));
                return progress.complete(periods, Status::Solved);
            }
            Err(Stop::Decided) => (Status::Solved, None),
            Err(Stop::Limit(limit)) => (self.options.status_at(limit), None),
            Err(Stop::OutOfReach(reason)) => (Status::OutOfReach, Some(reason)),
            Err(Stop::Failed(cause)) => (Status::Failed, Some(cause)),
        };
        Answer { status, detail, ..self.progress.snapshot() }
    }

    /// Records that `rule` proved a period outside the span of those so far.
    pub(crate) fn prove(&self, rule: &'static str, period: Vector) -> Result<(), Stop> {
        self.record(rule, |progress| progress.periods.push(period));
        if self.decide { Err(Stop::Decided) } else { Ok(()) }
    }

    /// Records that `rule` proved every period orthogonal to all `constraints`, which include
    /// those recorded before.
    pub(crate) fn constrain(&self, rule: &'static str, constraints: Subspace) {
        let constraints = Arc::new(constraints);
        self.record(rule, |progress| {
            (progress.constraints, progress.unconstrained_periods) = (constraints, 0);
        });
    }

    /// Records all that is known after `rule`: V(f) holds `periods`, and lies in their sum with the
    /// shifts that are orthogonal to `constraints`. No nonzero one of `periods` may be such a shift.
    pub(crate) fn enclose(
        &self,
        rule: &'static str,
        periods: &Subspace,
        constraints: &Arc<Subspace>,
    ) {
        let is_larger = periods.dimension() > self.progress.lock().periods.len();
        let basis = is_larger.then(|| periods.basis().to_vec());
        self.record(rule, |progress| {
            if let Some(basis) = basis {
                progress.periods = basis;
            }
            progress.unconstrained_periods = periods.dimension();
            progress.constraints = constraints.clone();
        });
    }

    /// Runs `work` as the compiling or expanding of the function.
    pub(crate) fn building<T>(&self, work: impl FnOnce() -> T) -> T {
        self.timed(|progress| &mut progress.build, work)
    }

    /// Runs `work` as the engine proper.
    pub(crate) fn solving<T>(&self, work: impl FnOnce() -> T) -> T {
        self.timed(|progress| &mut progress.solve, work)
    }

    /// Stops before the work begins if the `bytes` that it needs are not allowed.
    pub(crate) fn check_room(&self, bytes: u64) -> Result<(), Stop> {
        self.limits.check_memory(bytes).map_err(|_| {
            let advice = "allow more memory, or use the engine `auto` or `sat`";
            Stop::OutOfReach(format!("this needs {} MiB; {advice}", bytes.div_ceil(1 << 20)))
        })
    }

    pub(crate) fn count(&self, name: &'static str, amount: u64) {
        *self.progress.lock().stats.0.entry(name).or_default() += amount;
    }

    /// What a SAT solver tells its conflicts to.
    pub(crate) fn conflict_counter(&self) -> impl Fn(u64) + '_ {
        |conflicts| self.count("sat_conflicts", conflicts)
    }

    pub(crate) fn raise(&self, name: &'static str, level: u64) {
        let mut progress = self.progress.lock();
        let highest = progress.stats.0.entry(name).or_default();
        *highest = level.max(*highest);
    }

    fn record(&self, rule: &'static str, change: impl FnOnce(&mut Progress)) {
        let mut progress = self.progress.lock();
        let before = progress.dimensions();
        change(&mut progress);
        let step = self.step(rule, before, progress.dimensions());
        progress.steps.extend(step);
    }

    fn step(
        &self,
        rule: &'static str,
        before: (usize, usize),
        after: (usize, usize),
    ) -> Option<Step> {
        let seconds = self.explained_since.filter(|_| before != after)?.elapsed().as_secs_f64();
        Some(Step { rule, seconds, dimension_at_least: after.0, dimension_at_most: after.1 })
    }

    fn timed<T>(
        &self,
        stopwatch: fn(&mut Progress) -> &mut Option<Stopwatch>,
        work: impl FnOnce() -> T,
    ) -> T {
        let running = Stopwatch::RunningSince(Instant::now());
        *stopwatch(&mut self.progress.lock()) = Some(running);
        let result = work();
        *stopwatch(&mut self.progress.lock()) = Some(Stopwatch::Stopped(running.seconds()));
        result
    }
}
