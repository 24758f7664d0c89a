//! Sharing time among the tactics, and among threads.
//!
//! No one can tell beforehand which tactic will work, so the one that has wasted the least time
//! goes next, with more effort the longer it has failed.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::finding::Finding;
use super::knowledge::{Knowledge, News};
use super::tactic::{Kind, Tactic, Turn};
use super::tactics;
use crate::circuit::Graph;
use crate::gf2::Subspace;
use crate::run::{Job, Stop};
use crate::support::random::Random;
use crate::{Canceller, LimitReached};

/// Most circuits are settled sooner than more threads would pay.
const TIME_ALONE: Duration = Duration::from_millis(5);
/// Each time that a tactic wastes this much, its further failures weigh more.
const TIRING_TIME: Duration = Duration::from_millis(100);
/// More threads than there are tactics would only repeat each other.
const MAX_THREADS: usize = 8;

pub(super) fn close_in(graph: &Graph, job: &Job) -> Result<Subspace, Stop> {
    job.limits.check_time()?;
    let is_over = Canceller::new();
    let threads = job.threads.min(MAX_THREADS);
    // A quarter of the memory is left for the graphs, the solvers and the diagrams.
    let limits = job.limits.cancelled_by(&is_over).with_memory(job.limits.memory() / 4 * 3);
    let job = &job.limited(limits);
    let board = &Board { knowledge: Mutex::new(Arc::new(Knowledge::new(graph))), job, is_over };
    board.publish("wiring", &board.knowledge());
    let mut first = Worker::new(board, 0);
    let mut ending = first.work(Some(TIME_ALONE).filter(|_| threads > 1));
    if ending.is_ok() && !board.is_over() {
        ending = thread::scope(|scope| {
            // A helper fails only at a limit, which the first worker meets too.
            let helper = |index| move || Worker::new(board, index).with_share(index).work(None);
            let start = |index| thread::Builder::new().spawn_scoped(scope, helper(index)).is_ok();
            let mut first = if (1..threads).all(start) { first.with_share(0) } else { first };
            let ending = first.work(None);
            board.is_over.cancel();
            ending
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

    fn learn(&self, rule: &'static str, finding: Finding) -> News {
        if finding.is_empty() {
            return News::None;
        }
        let mut knowledge = self.lock();
        let news = Arc::make_mut(&mut knowledge).learn(finding);
        self.publish(rule, &knowledge);
        news
    }

    fn publish(
        &self,
        rule: &'static str,
        Knowledge { periods, candidates, constraints, .. }: &Knowledge,
    ) {
        self.job.enclose(rule, periods, constraints);
        if candidates.dimension() == 0 || (self.job.decide && periods.dimension() > 0) {
            self.is_over.cancel();
        }
    }
}

/// A tactic and its record.
struct Account<'a> {
    tactic: Box<dyn Tactic + 'a>,
    /// Its time so far, with failures weighing more than successes.
    cost: Duration,
    /// The attempts since its last success, and roughly their time.
    failures: u32,
    wasted: Duration,
}

impl Account<'_> {
    fn effort(&self, knowledge: &Knowledge) -> Duration {
        let one_pass = Duration::from_nanos(20_000 + 20 * knowledge.graph.node_count() as u64);
        // Without a cap, because varisat cannot pause and must some day be given long enough.
        one_pass + self.wasted / 3
    }

    fn charge(&mut self, time: Duration, news: News) {
        if news == News::None {
            let for_time = self.wasted.div_duration_f64(TIRING_TIME) as u32;
            let penalty = match self.tactic.kind() {
                Kind::Fresh | Kind::Large => for_time + self.failures / 8,
                Kind::Cumulative => for_time,
                Kind::Sat => 0,
            };
            self.cost += time * (1 + penalty);
            self.failures += 1;
            self.wasted += time;
            return;
        }
        (self.cost, self.failures, self.wasted) = (self.cost + time / 4, 0, self.wasted / 2);
        // One step inwards often opens the way for the next of its kind.
        if news == News::Narrower {
            self.cost /= 2;
        }
    }

    fn decay(&mut self) {
        (self.cost, self.failures, self.wasted) = (self.cost / 4, 0, self.wasted / 4);
    }
}

struct Worker<'a> {
    board: &'a Board<'a>,
    accounts: Vec<Account<'a>>,
    /// The dimension of the candidate space when costs were last decayed.
    dimension: usize,
    random: Random,
}

impl<'a> Worker<'a> {
    fn new(board: &'a Board<'a>, index: usize) -> Self {
        let zero = Duration::ZERO;
        let account = |tactic| Account { tactic, cost: zero, failures: 0, wasted: zero };
        let accounts = tactics::all(board.job).into_iter().map(account).collect();
        Self { board, accounts, dimension: usize::MAX, random: Random::new(index as u64) }
    }

    /// The first thread is for SAT alone. The second has the other tactics that would repeat
    /// themselves or crowd the memory if two threads ran them, and the rest are for all but the first.
    fn with_share(mut self, index: usize) -> Self {
        self.accounts.retain(|Account { tactic, .. }| match index {
            0 => tactic.kind() == Kind::Sat,
            1 => tactic.kind() != Kind::Sat,
            _ => tactic.kind() == Kind::Fresh,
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
            } else if knowledge.candidates.dimension() <= self.dimension / 4 * 3 {
                // A much smaller candidate space is a new problem, on which what failed may work.
                self.dimension = knowledge.candidates.dimension();
                self.accounts.iter_mut().for_each(Account::decay);
            }
            let due = |account: &Account| Some(account.cost + account.tactic.delay(&knowledge)?);
            let waiting = self.accounts.iter_mut().filter_map(|it| Some((due(it)?, it)));
            let (_, account) = waiting.min_by_key(|&(due, _)| due).expect("one always applies");

            let (began, effort) = (Instant::now(), account.effort(&knowledge));
            let mut turn = Turn { knowledge: &knowledge, effort, random: &mut self.random, job };
            let finding = account.tactic.attempt(&mut turn)?;
            // Unless another thread reads it, the knowledge can then grow without being copied.
            drop(knowledge);
            let news = self.board.learn(account.tactic.rule(), finding);
            account.charge(began.elapsed(), news);
        }
        Ok(())
    }
}
