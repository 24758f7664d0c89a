//! One run, as the worker process does and measures it.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use simcirc::engines::{self, Answer, Engine, Options};
use simcirc::{Function, LimitReached};

use super::check;
use super::request::{Prepared, Request};
use crate::sweep::store::row::{OUT_OF_REACH, Row, Status, WHILE_PREPARING};
use crate::system::machine;
use crate::system::units::format_size;
use crate::system::watchdog::watch;

/// Runs `request` and gives its row. `started` is when the driver started this process, by
/// [`machine::clock`]. After a limit the engine is still running, so the caller must exit.
pub fn run(request: Request, started: Duration, mut on_progress: impl FnMut(Row)) -> Row {
    let mut options = Options::default();
    options.memory = Some(request.limits.memory_bytes);
    options.threads = 1;
    let monitor = options.monitor.clone();
    let run = Arc::new(Run { request, started, prepared: OnceLock::new() });

    let shared = Arc::clone(&run);
    let work = move || -> anyhow::Result<Answer> {
        let prepared = shared.request.prepare()?;
        let prepared = shared.prepared.get_or_init(|| prepared);
        Ok(Engine::named(&shared.request.row.engine)?.solve(&prepared.instance.function, &options))
    };
    // Doubling the interval keeps the messages from filling the pipe of a driver that is stopped.
    let mut next_progress = Duration::ZERO;
    let on_tick = || {
        if run.prepared.get().is_some() && run.elapsed() >= next_progress {
            next_progress = run.elapsed() * 2;
            on_progress(run.measured(Some(&monitor.snapshot())));
        }
        Ok(())
    };
    let limits = run.request.limits;
    let time_left = limits.timeout().saturating_sub(run.elapsed());
    match watch(Some(time_left), Some(limits.memory_bytes), work, on_tick) {
        Ok(Ok(answer)) => run.judged(answer, None),
        Ok(Err(error)) => run.measured(None).ended(Status::Error, &format!("{error:#}")),
        Err(limit) => run.judged(monitor.snapshot(), Some(limit)),
    }
}

struct Run {
    request: Request,
    started: Duration,
    prepared: OnceLock<Prepared>,
}

impl Run {
    fn elapsed(&self) -> Duration {
        machine::clock().saturating_sub(self.started)
    }

    fn measured(&self, answer: Option<&Answer>) -> Row {
        let mut row = self.request.row.clone();
        row.cpu_seconds = Some(machine::Usage::of_this_process().cpu_seconds);
        row.wall_seconds = Some(self.elapsed().as_secs_f64());
        row.peak_rss_bytes = Some(machine::peak_memory());
        let Some((prepared, answer)) = self.prepared.get().zip(answer) else { return row };
        row.n.get_or_insert(prepared.given_inputs as u64);
        row.inputs = Some(prepared.instance.function.input_count() as u64);
        row.build_seconds = answer.build_seconds;
        row.solve_seconds = answer.solve_seconds;
        row.bdd_nodes = answer.stats.get("bdd_nodes");
        row.bdd_peak_nodes = answer.stats.get("bdd_peak_nodes");
        row.sat_rounds = answer.stats.get("sat_rounds");
        row.sat_conflicts = answer.stats.get("sat_conflicts");
        row.queries = answer.stats.get("queries");
        row.decisions = answer.stats.get("decisions");
        match &prepared.instance.function {
            Function::Bdd(bdd) => row.bdd_nodes = Some(bdd.node_count() as u64),
            other => row.gates = Some(other.to_circuit().gate_count() as u64),
        }
        row
    }

    fn judged(&self, answer: Answer, stopped_by: Option<LimitReached>) -> Row {
        let mut row = self.measured(Some(&answer));
        let Some(prepared) = self.prepared.get() else {
            let (status, cause) = self.at_limit(stopped_by.unwrap_or(LimitReached::Time));
            return row.ended(status, &format!("{cause} {WHILE_PREPARING}"));
        };
        let Answer { periods, dimension_at_most: at_most, .. } = &answer;
        let known = prepared.instance.periods.as_ref();
        let fault = check::fault(periods, *at_most, known, row.reduced);
        let (status, detail) = match (fault, stopped_by.or_else(|| self.overstepped(&row))) {
            (Some(fault), _) => (Status::Wrong, fault),
            (None, Some(limit)) => self.at_limit(limit),
            (None, None) => self.verdict(&answer, prepared),
        };
        row.dimension_at_most = row.inputs.min(Some(*at_most as u64));
        if matches!(status, Status::Solved | Status::Wrong) {
            row.dimension = answer.dimension().map(|dimension| dimension as u64);
            row.basis_hash = check::basis_hash(periods);
        }
        row.ended(status, &detail)
    }

    /// The watchdog looks only now and then, and no run may count as solved beyond a limit.
    fn overstepped(&self, row: &Row) -> Option<LimitReached> {
        if row.peak_rss_bytes > Some(self.request.limits.memory_bytes) {
            return Some(LimitReached::Memory);
        }
        (row.wall_seconds > Some(self.request.limits.timeout_seconds)).then_some(LimitReached::Time)
    }

    fn at_limit(&self, limit: LimitReached) -> (Status, String) {
        let limits = self.request.limits;
        match limit {
            LimitReached::Memory => {
                (Status::Memout, format!("memory limit of {}", format_size(limits.memory_bytes)))
            }
            _ => (Status::Timeout, format!("time limit of {} s", limits.timeout_seconds)),
        }
    }

    fn verdict(&self, answer: &Answer, prepared: &Prepared) -> (Status, String) {
        let detail = answer.detail.as_deref().unwrap_or_default();
        match answer.status {
            engines::Status::Solved => (Status::Solved, prepared.notes.join("; ")),
            engines::Status::Timeout => self.at_limit(LimitReached::Time),
            engines::Status::Memout => self.at_limit(LimitReached::Memory),
            engines::Status::OutOfReach => (Status::Skipped, format!("{OUT_OF_REACH}: {detail}")),
            other => (Status::Error, format!("the engine ended with {other:?}")),
        }
    }
}
