//! Sharing time among the tactics, and among threads.
//!
//! No one can tell beforehand which tactic will work, so the one that has wasted the least time
//! goes next, with a little more effort each time that it fails.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::knowledge::{Finding, Knowledge};
use super::tactics::{self, Tactic, Turn};
use crate::circuit::Graph;
use crate::engines::{Job, Stop};
use crate::gf2::Subspace;
use crate::random::Random;

/// Most circuits are settled sooner than more threads would pay.
const TIME_ALONE: Duration = Duration::from_millis(5);
const MAX_EFFORT: Duration = Duration::from_secs(4);

pub(super) fn close_in(graph: &Graph, job: &Job) -> Result<Subspace, Stop> {
    job.limits.check_time()?;
    let is_over = Arc::new(AtomicBool::new(false));
    let job = &Job { limits: job.limits.cancelled_by(&is_over), ..job.clone() };
    let board = Board { knowledge: Mutex::new(Arc::new(Knowledge::new(graph))), job, is_over };
    board.publish(&board.knowledge());
    let mut first = Worker::new(&board, 0);
    let mut ending = first.work(Some(TIME_ALONE).filter(|_| job.threads > 1));
    if ending.is_ok() && !board.is_over() {
        let threads = job.threads.min(first.accounts.len());
        ending = thread::scope(|scope| {
            for index in 1..threads {
                let board = &board;
                // Its only failure is a limit, which the first worker meets too.
                scope.spawn(move || Worker::new(board, index).keep_share(index, threads).work(None));
            }
            let ending = first.keep_share(0, threads).work(None);
            board.is_over.store(true, Ordering::Relaxed);
            ending
        });
    }
    let knowledge = board.knowledge();
    match (knowledge.open.dimension(), ending) {
        (0, _) => Ok(knowledge.periods.clone()),
        _ if job.decide && knowledge.periods.dimension() > 0 => Err(Stop::Decided),
        (_, ending) => Err(ending.err().unwrap_or(crate::LimitReached::Time).into()),
    }
}

/// What the threads share.
struct Board<'a> {
    knowledge: Mutex<Arc<Knowledge>>,
    job: &'a Job,
    is_over: Arc<AtomicBool>,
}

impl Board<'_> {
    fn lock(&self) -> MutexGuard<'_, Arc<Knowledge>> {
        self.knowledge.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn knowledge(&self) -> Arc<Knowledge> {
        self.lock().clone()
    }

    fn is_over(&self) -> bool {
        self.is_over.load(Ordering::Relaxed)
    }

    fn learn(&self, finding: Finding) -> bool {
        if finding.is_empty() {
            return false;
        }
        let mut knowledge = self.lock();
        let is_news = Arc::make_mut(&mut knowledge).learn(finding);
        self.publish(&knowledge);
        is_news
    }

    fn publish(&self, Knowledge { periods, open, .. }: &Knowledge) {
        self.job.prove_all(periods);
        self.job.bound(periods.dimension() + open.dimension());
        if open.dimension() == 0 || (self.job.decide && periods.dimension() > 0) {
            self.is_over.store(true, Ordering::Relaxed);
        }
    }
}

struct Account<'a> {
    tactic: Box<dyn Tactic + 'a>,
    debt: Duration,
    failures: u32,
}

struct Worker<'a> {
    board: &'a Board<'a>,
    accounts: Vec<Account<'a>>,
    /// The open dimension when the accounts were last cleared.
    dimension: usize,
    random: Random,
}

impl<'a> Worker<'a> {
    fn new(board: &'a Board<'a>, index: usize) -> Self {
        let account = |tactic| Account { tactic, debt: Duration::ZERO, failures: 0 };
        let accounts = tactics::all(board.job).into_iter().map(account).collect();
        Self { board, accounts, dimension: usize::MAX, random: Random::new(index as u64) }
    }

    /// Deals out the cumulative tactics, which would only repeat each other. All keep the others.
    fn keep_share(mut self, index: usize, threads: usize) -> Self {
        let mut dealt = (0..threads).cycle();
        self.accounts.retain(|account| !account.tactic.is_cumulative() || dealt.next() == Some(index));
        self
    }

    fn work(&mut self, time: Option<Duration>) -> Result<(), crate::LimitReached> {
        let (start, job) = (Instant::now(), self.board.job);
        while !self.board.is_over() && time.is_none_or(|time| start.elapsed() < time) {
            job.limits.check_time()?;
            let knowledge = self.board.knowledge();
            self.forgive_after_progress(knowledge.open.dimension());
            let due = |account: &Account| Some(account.debt + account.tactic.delay(&knowledge)?);
            let accounts = self.accounts.iter_mut().filter_map(|account| Some((due(account)?, account)));
            let (_, account) = accounts.min_by_key(|&(due, _)| due).expect("some always apply");

            let one_pass = Duration::from_nanos(20_000 + 20 * knowledge.graph.node_count() as u64);
            let effort = one_pass.mul_f64(1.3f64.powi(account.failures.min(60) as i32)).min(MAX_EFFORT);
            let mut turn = Turn { knowledge: &knowledge, effort, random: &mut self.random, job };
            let began = Instant::now();
            let finding = account.tactic.attempt(&mut turn)?;
            drop(knowledge);
            let took = began.elapsed(); // TRACE
            if self.board.learn(finding) {
                account.debt += began.elapsed() / 4;
            } else {
                account.failures += 1;
                let interest = if account.tactic.is_cumulative() { 1 } else { account.failures };
                account.debt += began.elapsed() * interest;
            }
            if std::env::var_os("TRACE").is_some() { let k = self.board.knowledge(); eprintln!("{:>9.3} {:<16} took {:>8.3} effort {:>8.3} open {} periods {} suspects {} gates {}", start.elapsed().as_secs_f64()*1e3, account.tactic.name(), took.as_secs_f64()*1e3, effort.as_secs_f64()*1e3, k.open.dimension(), k.periods.dimension(), k.suspects().count(), k.graph.gate_count()); } // TRACE
        }
        Ok(())
    }

    /// A much smaller open space is a new problem, on which what failed may work.
    fn forgive_after_progress(&mut self, dimension: usize) {
        if dimension <= self.dimension / 4 * 3 {
            self.dimension = dimension;
            self.accounts.iter_mut().for_each(|it| (it.debt, it.failures) = (Duration::ZERO, 0));
        }
    }
}
