//! Whole runs on several threads, with every finding checked.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use super::cases::large;
use super::findings::check;
use crate::circuit::Graph;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::tactic::{Kind, Tactic, Turn};
use crate::engines::auto::{tactics, workers};
use crate::gf2::Subspace;
use crate::run::{Answer, Job, Options, Status};
use crate::{Canceller, LimitReached};

/// Only a test that fails takes this long.
const TIMEOUT: Duration = Duration::from_secs(120);

/// Is asked before each turn whether the tactic may take it.
type Permit = Arc<dyn Fn(&Knowledge) -> bool + Send + Sync>;

struct Checked<'a> {
    tactic: Box<dyn Tactic + 'a>,
    periods: Subspace,
    permit: Permit,
}

impl Tactic for Checked<'_> {
    fn rule(&self) -> &'static str {
        self.tactic.rule()
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        if !(self.permit)(turn.knowledge) {
            thread::sleep(Duration::from_millis(1));
            return Ok(Finding::default());
        }
        let finding = self.tactic.attempt(turn)?;
        check(self.rule(), &finding, turn.knowledge, &self.periods);
        Ok(finding)
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        self.tactic.delay(knowledge)
    }

    fn kind(&self) -> Kind {
        self.tactic.kind()
    }
}

fn on_threads(threads: usize) -> Options {
    Options { threads, timeout: Some(TIMEOUT), explain: true, ..Options::default() }
}

fn run(graph: &Graph, periods: &Subspace, job: &Job, permit: &Permit) -> Answer {
    let outcome = workers::close_in(graph, job, |job| {
        let checked = |tactic| Checked { tactic, periods: periods.clone(), permit: permit.clone() };
        tactics::all(job).into_iter().map(|tactic| Box::new(checked(tactic)) as _).collect()
    });
    job.conclude("auto", outcome)
}

#[test]
fn every_step_of_a_run_is_true_and_names_its_rule() {
    let always: Permit = Arc::new(|_| true);
    for (index, (graph, periods, _)) in large(24).enumerate() {
        let job = Job::start(graph.input_count(), &on_threads(1 + index % 4));
        let answer = run(&graph, &periods, &job, &always);
        assert_eq!((answer.status, &answer.periods), (Status::Solved, &periods));
        assert!(!answer.steps.is_empty());
        for step in answer.steps {
            assert!(
                (step.dimension_at_least..=step.dimension_at_most).contains(&periods.dimension())
            );
            assert_ne!(step.rule, "auto");
        }
    }
}

#[test]
fn the_helper_threads_alone_find_the_periods() {
    let (first, turns) = (thread::current().id(), Arc::new(AtomicUsize::new(0)));
    let counter = turns.clone();
    let only_helpers: Permit = Arc::new(move |_| {
        let is_helper = thread::current().id() != first;
        counter.fetch_add(is_helper.into(), Ordering::Relaxed);
        is_helper
    });
    for (index, (graph, periods, _)) in large(9).enumerate() {
        let job = Job::start(graph.input_count(), &on_threads(2 + index % 4));
        let answer = run(&graph, &periods, &job, &only_helpers);
        assert_eq!((answer.status, answer.periods), (Status::Solved, periods));
        assert!(turns.swap(0, Ordering::Relaxed) > 0);
    }
}

#[test]
fn a_run_that_is_cut_short_on_several_threads_encloses_the_periods() {
    let mut cut_short = 0;
    for (graph, periods, _) in large(18) {
        let (first, canceller) = (thread::current().id(), Canceller::new());
        let options = Options { canceller: Some(canceller.clone()), ..on_threads(3) };
        let has_helpers = AtomicUsize::new(0);
        let until_narrowed: Permit = Arc::new(move |knowledge| {
            if knowledge.has_smaller_cosets() {
                canceller.cancel();
            }
            let is_helper = thread::current().id() != first;
            has_helpers.fetch_add(is_helper.into(), Ordering::Relaxed) > 0
        });
        let answer =
            run(&graph, &periods, &Job::start(graph.input_count(), &options), &until_narrowed);
        assert_eq!(periods.sum(&answer.periods), periods);
        if answer.status != Status::Solved {
            let candidates = answer.candidates.unwrap();
            assert_eq!(answer.status, Status::Cancelled);
            assert_eq!(candidates.dimension(), answer.dimension_at_most);
            assert_eq!(candidates.sum(&periods), candidates);
            cut_short += 1;
        }
    }
    assert!(cut_short > 5, "only {cut_short}");
}

#[test]
fn a_panic_in_any_worker_stops_the_others() {
    let (graph, periods, _) = large(1).next().unwrap();
    for is_in_first in [true, false] {
        let (first, helper_turns) = (thread::current().id(), AtomicUsize::new(0));
        let failing: Permit = Arc::new(move |_| {
            let is_first = thread::current().id() == first;
            let has_helpers = helper_turns.fetch_add((!is_first).into(), Ordering::Relaxed) > 0;
            assert!(!(has_helpers && is_first == is_in_first), "a fault in a tactic");
            false
        });
        let job = Job::start(graph.input_count(), &on_threads(3));
        assert!(catch_unwind(AssertUnwindSafe(|| run(&graph, &periods, &job, &failing))).is_err());
        assert_eq!(job.limits.check_time(), Ok(()));
    }
}
