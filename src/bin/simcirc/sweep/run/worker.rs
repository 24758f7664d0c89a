//! One run, as the worker process does and measures it.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use simcirc::LimitReached;

use super::attempt::{Attempt, Outcome};
use super::meter::Meter;
use super::outcome::{at_limit, enter_figures, judge};
use super::request::Request;
use crate::sweep::store::row::{Row, Status, WHILE_PREPARING};
use crate::system::watchdog::watch;

/// Runs `request` and gives its row. `started` is when the driver started this process. After a limit
/// the engine is still running, so the caller must end it and its children.
pub fn run(request: Request, started: Duration, mut on_progress: impl FnMut(Row)) -> Row {
    let mut meter = Meter::new(started, request.limits, request.program.is_some());
    let run = Arc::new(Run { request, attempt: OnceLock::new() });

    let shared = Arc::clone(&run);
    let work = move || -> anyhow::Result<Outcome> {
        let attempt = Attempt::prepare(&shared.request)?;
        Ok(shared.attempt.get_or_init(|| attempt).run())
    };
    // Doubling the interval keeps the messages from filling the pipe of a driver that is stopped.
    let mut next_progress = Duration::ZERO;
    let on_tick = || {
        meter.read();
        if let Some(attempt) = run.attempt.get().filter(|_| meter.elapsed() >= next_progress) {
            next_progress = meter.elapsed() * 2;
            on_progress(run.measured(&mut meter, Some(&attempt.so_far())));
        }
        meter.check()
    };
    match watch(None, None, work, on_tick) {
        Ok(Ok(outcome)) => run.judged(&mut meter, Some(outcome), None),
        Ok(Err(error)) => {
            run.measured(&mut meter, None).ended(Status::Error, &format!("{error:#}"))
        }
        Err(limit) => run.judged(&mut meter, run.attempt.get().map(Attempt::so_far), Some(limit)),
    }
}

struct Run {
    request: Request,
    attempt: OnceLock<Attempt>,
}

impl Run {
    fn measured(&self, meter: &mut Meter, outcome: Option<&Outcome>) -> Row {
        let mut row = self.request.row.clone();
        meter.read();
        meter.fill(&mut row);
        if let Some((attempt, outcome)) = self.attempt.get().zip(outcome) {
            enter_figures(&mut row, attempt.prepared, outcome);
            meter.correct(&mut row, attempt.began);
        }
        row
    }

    fn judged(
        &self,
        meter: &mut Meter,
        outcome: Option<Outcome>,
        stopped_by: Option<LimitReached>,
    ) -> Row {
        let (row, limits) = (self.measured(meter, outcome.as_ref()), self.request.limits);
        // The watchdog looks only now and then, and no run may count as solved beyond a limit.
        let limit = stopped_by.or(meter.check().err());
        match self.attempt.get().zip(outcome) {
            Some((attempt, outcome)) => judge(row, attempt, &outcome, limit, limits),
            None => {
                let (status, cause) = at_limit(limit.unwrap_or(LimitReached::Time), limits);
                row.ended(status, &format!("{cause} {WHILE_PREPARING}"))
            }
        }
    }
}
