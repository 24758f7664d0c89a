//! Which run starts when, and which is skipped.

use super::request::Request;
use super::session::{Event, Session};
use crate::sweep::plan::grid::RunId;
use crate::sweep::store::row::{LIMIT_AT_SMALLER_SIZE, Row, Status};

/// Whatever turns jobs into rows: worker processes, or a fake in the tests.
pub trait Executor {
    fn start(&mut self, run: RunId, request: Request) -> anyhow::Result<()>;
    /// Ends a run, which `wait` will then never return.
    fn cancel(&mut self, run: RunId);
    /// The next run to end. At least one is under way.
    fn wait(&mut self) -> anyhow::Result<(RunId, Row)>;
}

/// Gives every missing run a row, with up to `jobs` under way at once.
///
/// No core waits to learn whether a size will be skipped. A run starts anyway, and is cancelled if
/// a smaller size turns out to be the wall. If it hits a limit before that is settled, its row is
/// held back, so that the number of jobs does not decide between `timeout` and `skipped`.
pub fn run_missing(
    session: &mut Session,
    executor: &mut impl Executor,
    jobs: usize,
    observe: &mut impl FnMut(Event),
) -> anyhow::Result<()> {
    let grid = session.ledger.grid;
    let mut queue = session.ledger.missing().into_iter();
    let mut running: Vec<RunId> = Vec::new();
    let mut ended: Vec<(RunId, Row)> = Vec::new();
    loop {
        while running.len() < jobs
            && let Some(run) = queue.next()
        {
            if let Some(row) = skipped(session, run) {
                session.record(row, observe)?;
            } else {
                let request = session.request(run);
                observe(Event::Started(&request.row));
                executor.start(run, request)?;
                running.push(run);
            }
        }
        if running.is_empty() {
            return session.settle_disputes();
        }
        let (run, row) = executor.wait()?;
        running.retain(|&other| other != run);
        if row.status.is_limit() {
            session.catch_up_with_other_shards()?;
        }
        ended.push((run, row));

        ended.sort_by_key(|(_, row)| row.n);
        for (run, row) in std::mem::take(&mut ended) {
            let may_be_skipped = row.status.is_limit() && session.ledger.skips();
            if may_be_skipped && let Some(row) = skipped(session, run) {
                session.record(row, observe)?;
            } else if may_be_skipped && running.iter().any(|&other| grid.precedes(other, run)) {
                ended.push((run, row));
            } else {
                session.record(row, observe)?;
            }
        }
        for run in std::mem::take(&mut running) {
            if let Some(row) = skipped(session, run) {
                executor.cancel(run);
                session.record(row, observe)?;
            } else {
                running.push(run);
            }
        }
    }
}

fn skipped(session: &Session, run: RunId) -> Option<Row> {
    let wall = session.ledger.wall_before(run)?;
    let detail = format!("{LIMIT_AT_SMALLER_SIZE}: every seed at n={wall}");
    Some(session.request(run).row.ended(Status::Skipped, &detail))
}
