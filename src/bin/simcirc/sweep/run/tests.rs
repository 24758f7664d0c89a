//! Scheduling, skipping and cross-checking, with a fake in place of the workers.

use std::collections::VecDeque;
use std::path::Path;

use super::request::Request;
use super::schedule::{Executor, run_missing};
use super::session::{Event, Session};
use crate::sweep::plan::grid::{Grid, RunId};
use crate::sweep::plan::resolve::tests::plan;
use crate::sweep::store::row::{Row, Status};
use crate::sweep::store::shard::Part;
use crate::sweep::store::table::Contents;

const PLAN: &str = "family = 'parity'\nn = '4..7'\nseeds = 2\nengines = 'sat,bdd'";

/// Ends runs as `script` says, the oldest first or the newest first.
struct Fake {
    script: fn(Row) -> Row,
    newest_first: bool,
    running: VecDeque<(RunId, Row)>,
    started: usize,
}

impl Executor for Fake {
    fn start(&mut self, run: RunId, request: Request) -> anyhow::Result<()> {
        self.running.push_back((run, request.row));
        self.started += 1;
        Ok(())
    }

    fn cancel(&mut self, run: RunId) {
        self.running.retain(|(other, _)| *other != run);
    }

    fn wait(&mut self) -> anyhow::Result<(RunId, Row)> {
        let next =
            if self.newest_first { self.running.pop_back() } else { self.running.pop_front() };
        let (run, row) = next.unwrap();
        Ok((run, (self.script)(row)))
    }
}

impl Fake {
    fn new(script: fn(Row) -> Row) -> Self {
        Self { script, newest_first: false, running: VecDeque::new(), started: 0 }
    }

    /// Runs [`PLAN`] under `flags`, and gives the number of runs started and of instances saved.
    fn sweep(mut self, folder: &Path, flags: &str, shard: &str) -> (usize, usize) {
        let mut plan = plan(flags, PLAN).unwrap();
        plan.out = folder.to_owned();
        let grid = Grid::new(&plan, Part(shard.parse().ok()));
        let mut saved = 0;
        let mut observe = |event: Event| {
            if let Event::Wrong(_, path) = event {
                saved += usize::from(path.unwrap().is_file());
            }
        };
        let mut session = Session::open(&plan, &grid, false, true, &mut observe).unwrap();
        run_missing(&mut session, &mut self, plan.jobs, &mut observe).unwrap();
        assert!(self.running.is_empty() && session.ledger.missing().is_empty());
        (self.started, saved)
    }
}

fn solve(row: Row) -> Row {
    let solved = row.ended(Status::Solved, "");
    Row { dimension: Some(1), basis_hash: "h1".into(), solve_seconds: Some(1.0), ..solved }
}

/// `sat` fails on one seed at 4, and on the first two from 5 on.
fn sat_gives_up(row: Row) -> Row {
    match (row.engine.as_str(), row.n.unwrap(), row.seed.unwrap()) {
        ("sat", 4.., 0) => row.ended(Status::Timeout, ""),
        ("sat", 5.., 1) => row.ended(Status::Memout, ""),
        _ => solve(row),
    }
}

fn bdd_errs_once(row: Row) -> Row {
    let errs = row.engine == "bdd" && row.n == Some(5) && row.seed == Some(1);
    Row { basis_hash: if errs { "h2" } else { "h1" }.into(), ..solve(row) }
}

/// A letter for each of the engine's rows, by size and seed, with `-` for `skipped`.
fn statuses(folder: &Path, engine: &str) -> String {
    let mut rows = Contents::read(&folder.join("results.csv")).unwrap().rows;
    rows.retain(|row| row.engine == engine);
    rows.sort_by_key(|row| (row.n, row.seed));
    rows.iter()
        .map(|row| if row.is_skipped_for_limit() { "-" } else { &row.status.name()[..1] })
        .collect()
}

#[test]
fn larger_sizes_are_skipped_once_every_seed_hits_a_limit_however_many_jobs_run() {
    for jobs in 1..=16 {
        for newest_first in [false, true] {
            let folder = tempfile::tempdir().unwrap();
            let fake = Fake { newest_first, ..Fake::new(sat_gives_up) };
            let (started, _) = fake.sweep(folder.path(), &format!("jobs = {jobs}"), "");
            assert_eq!(statuses(folder.path(), "sat"), "tstm----", "{jobs} {newest_first}");
            assert_eq!(statuses(folder.path(), "bdd"), "ssssssss");
            assert!(jobs > 1 || started == 12);
        }
    }
}

#[test]
fn a_resumed_sweep_keeps_its_skips_until_they_lose_their_ground() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = |flags| Fake::new(sat_gives_up).sweep(folder.path(), flags, "").0;
    assert_eq!([sweep(""), sweep(""), sweep("n = '4..8'")], [12, 0, 2]);
    assert_eq!(statuses(folder.path(), "sat"), "tstm------");
    assert_eq!(sweep("seeds = 3"), 12);
    assert_eq!(statuses(folder.path(), "sat"), "tsstmstmstms--");
    assert_eq!(sweep("n = '4..8'\nskip = false"), 2);
    assert_eq!(statuses(folder.path(), "sat"), "tsstmstmstmstm");
}

#[test]
fn a_shard_skips_only_on_the_evidence_of_all_seeds() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = |shard| Fake::new(sat_gives_up).sweep(folder.path(), "", shard).0;
    assert_eq!([sweep("0/2"), sweep("1/2"), sweep("1/3"), sweep("")], [8, 6, 0, 0]);
    assert_eq!(statuses(folder.path(), "sat"), "tstmt-t-");
}

#[test]
fn a_disagreement_makes_both_rows_wrong_and_saves_the_instance() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(Fake::new(bdd_errs_once).sweep(folder.path(), "", ""), (16, 1));
    assert_eq!(statuses(folder.path(), "sat"), "ssswssss");
    assert_eq!(statuses(folder.path(), "bdd"), "ssswssss");
}

#[test]
fn a_disagreement_is_found_against_an_earlier_sweep_in_another_shard() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = |flags, shard| Fake::new(bdd_errs_once).sweep(folder.path(), flags, shard).1;
    assert_eq!(sweep("engines = 'bdd'", "0/3"), 0);
    assert_eq!(sweep("engines = 'sat'", "1/2"), 1);
    assert_eq!(sweep("", ""), 1);
    assert_eq!(statuses(folder.path(), "sat"), "ssswssss");
    assert_eq!(statuses(folder.path(), "bdd"), "ssswssss");
}
