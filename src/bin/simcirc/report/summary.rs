//! Medians and scores in which a run without an answer never looks fast.

use std::cmp::Reverse;

use super::words::seconds;
use crate::sweep::store::row::{OUT_OF_REACH, Row, Status, WHILE_PREPARING};

/// What to take from a run.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// Building and solving: the engine's whole cost, without starting a process or reading.
    Total,
    Build,
    Solve,
    /// The cost for someone who holds the BDD: expanding it counts, compiling it does not.
    FromBdd,
    Queries,
    /// The conflicts of the SAT solver.
    Conflicts,
    /// The most BDD nodes that were alive while compiling, or those of a BDD that was given.
    Nodes,
}

impl Measure {
    /// The counts of work that are the same in every run and on every machine.
    pub const WORK: [Self; 2] = [Self::Conflicts, Self::Nodes];

    pub fn is_work(self) -> bool {
        Self::WORK.contains(&self)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Total | Self::Build | Self::Solve | Self::FromBdd => "time",
            Self::Queries => "queries",
            Self::Conflicts => "conflicts",
            Self::Nodes => "nodes",
        }
    }

    /// `None` if the run did not get to the end of what is measured.
    pub fn of(self, row: &Row) -> Option<f64> {
        let build = row.build_seconds.unwrap_or(0.0);
        if row.status != Status::Solved {
            return (self == Self::Build && was_stopped_after_building(row)).then_some(build);
        }
        let solve = row.solve_seconds.or(row.wall_seconds.map(|wall| (wall - build).max(0.0)))?;
        match self {
            Self::Build => Some(build),
            Self::Solve => Some(solve),
            Self::FromBdd if !is_given_as_bdd(row) => Some(solve),
            Self::Total | Self::FromBdd => Some(build + solve),
            Self::Queries => row.queries.map(|queries| queries as f64),
            // `auto` shares its time between methods by the clock, so its counts vary.
            Self::Conflicts => row.sat_conflicts.filter(|_| row.engine != "auto").map(|n| n as f64),
            Self::Nodes if !is_bdd_engine(&row.engine) => None,
            Self::Nodes => row.bdd_peak_nodes.or(row.bdd_nodes).map(|nodes| nodes as f64),
        }
    }

    /// For a run that hit a limit, a time that it would surely have exceeded.
    pub fn lower_bound(self, row: &Row) -> Option<f64> {
        // A limit covers making the instance too, so the engine's own clock is the better witness.
        let on_its_clock = row.solve_seconds.map(|solve| row.build_seconds.unwrap_or(0.0) + solve);
        let elapsed = match row.status {
            _ if was_stopped_while_preparing(row) => return None,
            Status::Timeout => on_its_clock.or(time_limit(row))?,
            Status::Memout => on_its_clock.or(row.wall_seconds)?,
            _ => return None,
        };
        match self {
            Self::Total => Some(elapsed),
            Self::FromBdd if is_given_as_bdd(row) => Some(elapsed),
            Self::FromBdd | Self::Solve => Some(elapsed - Self::Build.of(row)?),
            Self::Build | Self::Queries | Self::Conflicts | Self::Nodes => None,
        }
    }
}

pub fn is_bdd_engine(engine: &str) -> bool {
    matches!(engine, "bdd" | "bdd-paper")
}

pub fn is_black_box_engine(engine: &str) -> bool {
    matches!(engine, "collision" | "quantum")
}

/// Whether the run solved from a BDD of known size. `auto` may build some on its way, but does not.
pub fn starts_from_bdd(row: &Row) -> bool {
    is_given_as_bdd(row) || is_bdd_engine(&row.engine) && row.bdd_nodes.is_some()
}

pub fn is_given_as_bdd(row: &Row) -> bool {
    row.gates.is_none() && row.bdd_nodes.is_some()
}

fn time_limit(row: &Row) -> Option<f64> {
    row.timeout_seconds.or(row.wall_seconds)
}

pub fn was_stopped_while_preparing(row: &Row) -> bool {
    row.status.is_limit() && row.detail.ends_with(WHILE_PREPARING)
}

pub fn was_stopped_while_compiling(row: &Row) -> bool {
    let compiles = is_bdd_engine(&row.engine) && row.gates.is_some();
    compiles && row.status.is_limit() && !was_stopped_after_building(row)
}

fn was_stopped_after_building(row: &Row) -> bool {
    let has_begun_solving = row.solve_seconds.is_some() || row.gates.and(row.bdd_nodes).is_some();
    row.status.is_limit() && row.build_seconds.is_some() && has_begun_solving
}

/// Why some runs have no median.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    /// With the shortest time limit that was hit.
    Time(Option<f64>),
    Memory,
    Skipped,
    OutOfReach,
    Wrong,
    Error,
}

impl Stop {
    /// The commonest reason among runs that did not finish.
    pub fn of(rows: &[&Row]) -> Self {
        let having = |status| rows.iter().filter(move |row| row.status == status);
        let commonest = Status::ALL.into_iter().min_by_key(|&s| Reverse(having(s).count()));
        match commonest.unwrap_or_default() {
            Status::Timeout => {
                let limits = having(Status::Timeout).filter_map(|row| time_limit(row));
                Self::Time(limits.reduce(f64::min))
            }
            Status::Memout => Self::Memory,
            Status::Wrong => Self::Wrong,
            Status::Error => Self::Error,
            _ if rows.iter().all(|row| row.detail.starts_with(OUT_OF_REACH)) => Self::OutOfReach,
            Status::Skipped | Status::Solved => Self::Skipped,
        }
    }

    pub fn is_limit(self) -> bool {
        matches!(self, Self::Time(_) | Self::Memory)
    }

    pub fn label(self) -> String {
        match self {
            Self::Time(Some(limit)) => format!(">{}", seconds(limit)),
            Self::Time(None) => "timeout".into(),
            Self::Memory => "memout".into(),
            Self::Skipped => "skipped".into(),
            Self::OutOfReach => "too big".into(),
            Self::Wrong => "WRONG".into(),
            Self::Error => "ERROR".into(),
        }
    }
}

/// One measure over the runs of one engine at one size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    /// Unfinished runs rank above all others, so there is a median only if most runs finished.
    pub median: Result<f64, Stop>,
    /// The least and the greatest value of the finished runs.
    pub range: Option<(f64, f64)>,
    pub has_unfinished: bool,
    pub has_failures: bool,
}

impl Summary {
    /// `None` if there are no runs.
    pub fn new(rows: &[&Row], measure: Measure) -> Option<Self> {
        let last = rows.len().checked_sub(1)?;
        let mut values: Vec<f64> = rows.iter().filter_map(|row| measure.of(row)).collect();
        values.sort_unstable_by(f64::total_cmp);
        let unfinished: Vec<_> = rows.iter().copied().filter(|r| measure.of(r).is_none()).collect();
        let median = values.get(rows.len() / 2).map(|upper| values[last / 2].midpoint(*upper));
        Some(Self {
            median: median.ok_or_else(|| Stop::of(&unfinished)),
            range: values.first().copied().zip(values.last().copied()),
            has_unfinished: !unfinished.is_empty(),
            has_failures: rows.iter().any(|row| is_failure(row)),
        })
    }
}

pub fn is_failure(row: &Row) -> bool {
    matches!(row.status, Status::Wrong | Status::Error)
}

/// The mean time over `instances`, where each that `rows` do not solve costs twice its time limit,
/// or twice `usual_limit` if it has none. `None` if that limit is needed and unknown.
pub fn par2(rows: &[&Row], instances: usize, usual_limit: Option<f64>) -> Option<f64> {
    let penalty = |limit: Option<f64>| Some(2.0 * limit.or(usual_limit)?);
    let run =
        rows.iter().map(|row| Measure::Total.of(row).or_else(|| penalty(row.timeout_seconds)));
    let not_run = (rows.len()..instances).map(|_| penalty(None));
    Some(run.chain(not_run).sum::<Option<f64>>()? / instances as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every run took `time`, whatever became of it.
    fn run(status: Status, time: f64) -> Row {
        let time = Some(time);
        let timeout_seconds = Some(10.0);
        Row { status, solve_seconds: time, wall_seconds: time, timeout_seconds, ..Row::default() }
    }

    fn median(rows: &[Row]) -> Result<f64, Stop> {
        Summary::new(&rows.iter().collect::<Vec<_>>(), Measure::Total).unwrap().median
    }

    #[test]
    fn a_quick_run_without_an_answer_raises_the_median() {
        for status in Status::ALL.into_iter().filter(|&status| status != Status::Solved) {
            let rows = [run(Status::Solved, 1.0), run(Status::Solved, 3.0), run(status, 0.01)];
            assert_eq!(median(&rows[..2]), Ok(2.0));
            assert_eq!(median(&rows), Ok(3.0), "{status}");
        }
    }

    #[test]
    fn there_is_no_median_when_half_the_runs_are_cut_off() {
        let rows = [run(Status::Solved, 1.0), run(Status::Timeout, 10.2)];
        assert_eq!(median(&rows), Err(Stop::Time(Some(10.0))));
        let rows = [Status::Timeout, Status::Memout, Status::Memout].map(|status| run(status, 1.0));
        assert_eq!(median(&rows), Err(Stop::Memory));
    }

    #[test]
    fn time_spent_making_the_instance_is_not_charged_to_the_engine() {
        let bound = |row| Measure::Total.lower_bound(&row);
        let timeout = || run(Status::Timeout, 2.0);
        assert_eq!(bound(timeout()), Some(2.0));
        assert_eq!(bound(Row { solve_seconds: None, ..timeout() }), Some(10.0));
        assert_eq!(bound(Row { detail: WHILE_PREPARING.into(), ..timeout() }), None);
    }

    #[test]
    fn par2_charges_twice_the_limit_for_all_that_is_not_solved() {
        let rows = Status::ALL.map(|status| run(status, 1.0));
        let rows: Vec<_> = rows.iter().collect();
        assert_eq!(par2(&rows, 6, None), Some(101.0 / 6.0));
        assert_eq!(par2(&rows, 8, Some(5.0)), Some(121.0 / 8.0));
        assert_eq!(par2(&rows, 8, None), None);
    }
}
