//! The best space so far and the bound on any better one, where other threads can see them.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::analysis::space::Space;
use crate::gf2::{Subspace, Vector};
use crate::run::{Stats, Status, Step, Stop};

pub(super) struct Progress {
    decide: bool,
    explain: bool,
    state: Mutex<State>,
}

#[derive(Clone, Default)]
struct State {
    start: Option<Instant>,
    /// Independent periods of one completion.
    basis: Vec<Vector>,
    most: usize,
    steps: Vec<Step>,
}

impl Progress {
    pub(super) fn new(inputs: usize, decide: bool, explain: bool) -> Self {
        Self { decide, explain, state: Mutex::new(State { most: inputs, ..State::default() }) }
    }

    /// Forgets any earlier run, and starts the clock.
    pub(super) fn start(&self, inputs: usize) -> Instant {
        let start = Instant::now();
        *self.lock() = State { start: Some(start), most: inputs, ..State::default() };
        start
    }

    /// Records that some completion has these independent periods.
    pub(super) fn at_least(&self, rule: &'static str, basis: Vec<Vector>) -> Result<(), Stop> {
        self.record(rule, |state| {
            if basis.len() > state.basis.len() {
                state.basis = basis;
            }
        })
    }

    /// Records that no completion has a space of more dimensions.
    pub(super) fn at_most(&self, rule: &'static str, dimension: usize) -> Result<(), Stop> {
        self.record(rule, |state| state.most = state.most.min(dimension))
    }

    pub(super) fn dimensions(&self) -> (usize, usize) {
        let state = self.lock();
        (state.basis.len(), state.most)
    }

    /// The answer if the work ends now, with `status` unless the question is answered.
    pub(super) fn space(&self, status: Status, detail: Option<String>) -> Space {
        let state = self.lock().clone();
        let status = if self.is_answered(&state) { Status::Solved } else { status };
        let detail = detail.or_else(|| (status == Status::Cancelled).then(|| status.to_string()));
        Space {
            status,
            proven: Subspace::span(state.basis),
            flips: None,
            dimension_at_most: state.most,
            candidates: None,
            steps: self.explain.then_some(state.steps),
            build_seconds: None,
            solve_seconds: state.start.map(|start| start.elapsed().as_secs_f64()),
            stats: Stats::default(),
            detail: detail.filter(|_| status != Status::Solved),
            decide: self.decide,
        }
    }

    /// Ends the work with [`Stop::Decided`] as soon as the question is answered.
    fn record(&self, rule: &'static str, change: impl FnOnce(&mut State)) -> Result<(), Stop> {
        let mut state = self.lock();
        let before = (state.basis.len(), state.most);
        change(&mut state);
        let (dimension_at_least, dimension_at_most) = (state.basis.len(), state.most);
        if before != (dimension_at_least, dimension_at_most) {
            let seconds = state.start.map_or(0.0, |start| start.elapsed().as_secs_f64());
            state.steps.push(Step { rule, seconds, dimension_at_least, dimension_at_most });
        }
        if self.is_answered(&state) { Err(Stop::Decided) } else { Ok(()) }
    }

    fn is_answered(&self, state: &State) -> bool {
        state.basis.len() == state.most || self.decide && !state.basis.is_empty()
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
