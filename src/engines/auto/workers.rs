//! The threads that run the tactics, and the knowledge that they share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::finding::Finding;
use super::knowledge::{Knowledge, News};
use super::schedule::Schedule;
use super::tactic::{Kind, Tactic, Turn};
use super::tuning::{MAX_THREADS, MEMORY_PARTS, TIME_ALONE};
use crate::circuit::Graph;
use crate::gf2::Subspace;
use crate::run::{Job, Stop};
use crate::support::random::Random;
use crate::{Canceller, LimitReached};

/// V(f), by the `tactics` that each worker makes for itself.
pub(super) fn close_in(
    graph: &Graph,
    job: &Job,
    tactics: impl Fn(&Job) -> Vec<Box<dyn Tactic + '_>> + Sync,
) -> Result<Subspace, Stop> {
    job.limits.check_time()?;
    let is_over = Canceller::new();
    let threads = job.threads.min(MAX_THREADS);
    let memory = job.limits.memory() - job.limits.memory() / MEMORY_PARTS;
    let job = &job.limited(job.limits.cancelled_by(&is_over).with_memory(memory));
    let knowledge = Mutex::new(Arc::new(Knowledge::new(graph, &job.limits)));
    let board = &Board { knowledge, job, is_over };
    board.publish("wiring", &board.knowledge());
    let worker = |index: usize| Worker {
        board,
        schedule: Schedule::new(tactics(job)),
        random: Random::new(index as u64),
    };
    let mut first = worker(0);
    let mut ending = first.work(Some(TIME_ALONE).filter(|_| threads > 1));
    if ending.is_ok() && !board.is_over() {
        ending = thread::scope(|scope| {
            // A helper fails only at a limit, which the first worker meets too.
            let helper = |index| move || board.ended_by(|| worker(index).sharing(index).work(None));
            let start = |index| thread::Builder::new().spawn_scoped(scope, helper(index)).is_ok();
            let mut first = if (1..threads).all(start) { first.sharing(0) } else { first };
            board.ended_by(|| first.work(None))
        });
    }
    let knowledge = board.knowledge();
    if knowledge.candidates.dimension() == 0 {
        Ok(knowledge.periods.clone())
    } else if job.decide && knowledge.periods.dimension() > 0 {
        Err(Stop::Decided)
    } else {
        Err(ending.err().unwrap_or(LimitReached::Time).into())
    }
}

/// What the threads share.
struct Board<'a> {
    knowledge: Mutex<Arc<Knowledge>>,
    job: &'a Job,
    is_over: Canceller,
}

impl Board<'_> {
    fn lock(&self) -> MutexGuard<'_, Arc<Knowledge>> {
        self.knowledge.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn knowledge(&self) -> Arc<Knowledge> {
        self.lock().clone()
    }

    fn is_over(&self) -> bool {
        self.is_over.is_cancelled()
    }

    /// Runs `work`, and stops all workers when it ends, even if it ends in a panic.
    fn ended_by<T>(&self, work: impl FnOnce() -> T) -> T {
        struct CancelOnDrop<'a>(&'a Canceller);
        impl Drop for CancelOnDrop<'_> {
            fn drop(&mut self) {
                self.0.cancel();
            }
        }
        let _guard = CancelOnDrop(&self.is_over);
        work()
    }

    fn learn(&self, rule: &'static str, finding: Finding, generation: usize) -> News {
        if finding.is_empty() {
            return News::None;
        }
        let mut knowledge = self.lock();
        let news = Arc::make_mut(&mut knowledge).learn(finding, generation, &self.job.limits);
        self.publish(rule, &knowledge);
        news
    }

    fn publish(&self, rule: &'static str, knowledge: &Knowledge) {
        let Knowledge { periods, candidates, constraints, .. } = knowledge;
        self.job.enclose(rule, periods, constraints);
        if candidates.dimension() == 0 || (self.job.decide && periods.dimension() > 0) {
            self.is_over.cancel();
        }
    }
}

struct Worker<'a> {
    board: &'a Board<'a>,
    schedule: Schedule<'a>,
    random: Random,
}

impl Worker<'_> {
    /// The first thread is for SAT alone. The second has the other tactics that would repeat
    /// themselves or crowd the memory if two threads ran them, and the rest are for all but the first.
    fn sharing(mut self, index: usize) -> Self {
        self.schedule.retain(|kind| match index {
            0 => kind == Kind::Sat,
            1 => kind != Kind::Sat,
            _ => kind == Kind::Fresh,
        });
        self
    }

    fn work(&mut self, time: Option<Duration>) -> Result<(), LimitReached> {
        let (start, job) = (Instant::now(), self.board.job);
        while !self.board.is_over() && time.is_none_or(|time| start.elapsed() < time) {
            job.limits.check_time()?;
            let knowledge = self.board.knowledge();
            if knowledge.candidates.dimension() == 0 {
                break;
            }
            let Some((position, effort)) = self.schedule.next(&knowledge) else {
                // Only another thread's finding can give this one something to do.
                thread::sleep(TIME_ALONE);
                continue;
            };
            let (began, generation) = (Instant::now(), knowledge.generation);
            let tactic = self.schedule.tactic(position);
            let mut turn = Turn { knowledge: &knowledge, effort, random: &mut self.random, job };
            let finding = tactic.attempt(&mut turn)?;
            // Unless another thread reads it, the knowledge can then grow without being copied.
            drop(knowledge);
            let news = self.board.learn(tactic.rule(), finding, generation);
            self.schedule.charge(position, began.elapsed(), news);
        }
        Ok(())
    }
}
