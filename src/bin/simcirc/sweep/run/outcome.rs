//! The outcome of an attempt as the cells of a row.

use simcirc::analysis::{self, Known};
use simcirc::{Function, LimitReached};

use super::attempt::{Attempt, Outcome};
use super::request::Prepared;
use crate::sweep::store::hash::basis_hash;
use crate::sweep::store::provenance::RunLimits;
use crate::sweep::store::row::{OUT_OF_REACH, Row, Status};
use crate::system::units::format_size;

/// Enters the size of the instance, and the engine's times and counts.
pub fn enter_figures(row: &mut Row, prepared: &Prepared, outcome: &Outcome) {
    match outcome {
        Outcome::Space(space) => {
            row.build_seconds = space.build_seconds;
            row.solve_seconds = space.solve_seconds;
            row.bdd_nodes = space.stats.get("bdd_nodes");
            row.bdd_peak_nodes = space.stats.get("bdd_peak_nodes");
            row.sat_rounds = space.stats.get("sat_rounds");
            row.sat_conflicts = space.stats.get("sat_conflicts");
            row.queries = space.stats.get("queries");
            row.decisions = space.stats.get("decisions");
        }
        Outcome::Qbf { seconds, .. } => row.solve_seconds = Some(*seconds),
    }
    row.n.get_or_insert(prepared.given_inputs as u64);
    row.inputs = Some(prepared.instance.function.input_count() as u64);
    match &prepared.instance.function {
        Function::Bdd(bdd) => row.bdd_nodes = Some(bdd.node_count() as u64),
        other => row.gates = Some(other.to_circuit().gate_count() as u64),
    }
}

/// Enters the status and the answer. `limit` is the one of `limits` that the run has passed.
pub fn judge(
    mut row: Row,
    attempt: &Attempt,
    outcome: &Outcome,
    limit: Option<LimitReached>,
    limits: RunLimits,
) -> Row {
    let Prepared { instance, notes, .. } = attempt.prepared;
    let known = if row.reduced { Known::of_reduction(instance) } else { Known::of(instance) };
    let (exists, checked) = match outcome {
        Outcome::Space(space) => (space.exists(), known.check(space)),
        Outcome::Qbf { exists: Some(Ok(exists)), .. } => {
            (Some(*exists), known.check_existence(attempt.kind, *exists))
        }
        Outcome::Qbf { .. } => (None, Ok(())),
    };
    let (status, detail) = match (checked, limit) {
        (Err(contradiction), _) => (Status::Wrong, contradiction.to_string()),
        (Ok(()), Some(limit)) => at_limit(limit, limits),
        (Ok(()), None) => failure(outcome, limits).unwrap_or((Status::Solved, notes.join("; "))),
    };
    let has_answer = matches!(status, Status::Solved | Status::Wrong);
    row.exists = exists.filter(|_| has_answer && row.question.decide);
    if let Outcome::Space(space) = outcome {
        row.dimension_at_most = Some(space.dimension_at_most as u64);
        // Which vector settles a decision is the engine's choice, so there it is no part of the answer.
        if has_answer && !row.question.decide {
            row.dimension = space.dimension().map(|dimension| dimension as u64);
            row.basis_hash = basis_hash(&space.proven);
        }
    }
    row.ended(status, &detail)
}

pub fn at_limit(limit: LimitReached, limits: RunLimits) -> (Status, String) {
    match limit {
        LimitReached::Memory => {
            (Status::Memout, format!("memory limit of {}", format_size(limits.memory_bytes)))
        }
        _ => (Status::Timeout, format!("time limit of {} s", limits.timeout_seconds)),
    }
}

/// Why an attempt that ended by itself has no answer, unless it has one.
fn failure(outcome: &Outcome, limits: RunLimits) -> Option<(Status, String)> {
    let space = match outcome {
        Outcome::Space(space) => space,
        Outcome::Qbf { exists, .. } => {
            let failure = exists.as_ref()?.as_ref().err()?;
            return Some((Status::Error, format!("the solver {failure}")));
        }
    };
    let detail = space.detail.clone().unwrap_or_else(|| space.status.to_string());
    Some(match space.status {
        analysis::Status::Solved => return None,
        analysis::Status::Timeout => at_limit(LimitReached::Time, limits),
        analysis::Status::Memout => at_limit(LimitReached::Memory, limits),
        analysis::Status::OutOfReach => (Status::Skipped, format!("{OUT_OF_REACH}: {detail}")),
        _ => (Status::Error, detail),
    })
}
