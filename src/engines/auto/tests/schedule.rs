//! The schedule, on a clock of the test's own.

use std::time::Duration;

use crate::circuit::{CircuitBuilder, Lit};
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::{Knowledge, News};
use crate::engines::auto::schedule::Schedule;
use crate::engines::auto::tactic::{Kind, Tactic, Turn};
use crate::engines::auto::tactics;
use crate::run::Job;
use crate::support::random::Random;
use crate::testing::random_graph;
use crate::{LimitReached, Limits};

/// A tactic of which only the kind matters.
struct Fruitless(Kind);

impl Tactic for Fruitless {
    fn rule(&self) -> &'static str {
        "none"
    }

    fn attempt(&mut self, _: &mut Turn) -> Result<Finding, LimitReached> {
        Ok(Finding::default())
    }

    fn kind(&self) -> Kind {
        self.0
    }
}

#[test]
fn sat_and_the_bdd_take_at_most_four_times_their_own_time_among_many_tactics() {
    let knowledge = Knowledge::new(&random_graph(&mut Random::new(0), 8, 1), &Limits::default());
    let kinds =
        [vec![Kind::Sat, Kind::Bdd], vec![Kind::Fresh; 12], vec![Kind::Cumulative; 4]].concat();
    let mut schedule =
        Schedule::new(kinds.iter().map(|&it| Box::new(Fruitless(it)) as _).collect());
    let mut had = vec![Duration::ZERO; kinds.len()];
    while had.iter().sum::<Duration>() < Duration::from_secs(3600) {
        let (position, effort) = schedule.next(&knowledge).unwrap();
        schedule.charge(position, effort, News::None);
        had[position] += effort;
        let allowed = 4 * had[0].min(had[1]) + Duration::from_millis(100);
        assert!(had.iter().sum::<Duration>() <= allowed, "{had:?}");
    }
    assert!(had.iter().all(|&time| time > Duration::from_secs(1)), "{had:?}");
}

#[test]
fn a_hard_output_does_not_block_the_bdd_of_a_wider_one() {
    // No order suits a sum of random products of 60 inputs. The and of 64 has a small diagram.
    let (mut random, mut builder) = (Random::new(0), CircuitBuilder::new(64));
    let inputs = builder.inputs();
    let factors = |_| [(); 3].map(|()| inputs[random.below(60)]);
    let terms: Vec<Lit> = (0..2000).map(factors).map(|it| builder.and_all(&it)).collect();
    let outputs = [builder.xor_all(&terms), builder.and_all(&inputs)];
    let job = Job::default();
    let knowledge = Knowledge::new(&builder.into_graph(&outputs), &job.limits);
    let mut tactic =
        tactics::all(&job).into_iter().find(|it| it.rule() == "BDDs of single outputs").unwrap();
    let mut turn = Turn {
        knowledge: &knowledge,
        effort: Duration::from_millis(5),
        random: &mut random,
        job: &job,
    };
    let settled = (0..200).find_map(|_| tactic.attempt(&mut turn).unwrap().settled.pop());
    assert_eq!(settled, Some(1));
}

#[test]
fn the_proof_of_a_last_candidate_gets_most_of_the_time_once_the_bdd_has_blown_up() {
    let mut builder = CircuitBuilder::new(2);
    let both = builder.and_all(&builder.inputs());
    let knowledge = Knowledge::new(&builder.into_graph(&[both]), &Limits::default());
    assert!(knowledge.has_last_candidates());
    let kinds = [vec![Kind::Sat, Kind::BlownUpBdd], vec![Kind::Fresh; 12]].concat();
    let mut schedule =
        Schedule::new(kinds.iter().map(|&it| Box::new(Fruitless(it)) as _).collect());
    let (turn, mut turns) = (Duration::from_millis(1), vec![0; kinds.len()]);
    for _ in 0..1000 {
        let (position, _) = schedule.next(&knowledge).unwrap();
        schedule.charge(position, turn, News::None);
        turns[position] += 1;
    }
    assert!(turns[0] > 550 && turns[1] > 180 && turns.iter().all(|&it| it > 10), "{turns:?}");
}

#[test]
fn a_miter_that_refutes_reports_both_ends_of_the_shift() {
    // Only the point of all ones is rare, and the solver may find either end.
    let mut builder = CircuitBuilder::new(40);
    let all = builder.and_all(&builder.inputs());
    let (graph, job) = (builder.into_graph(&[all]), Job::default());
    let knowledge = Knowledge::new(&graph, &job.limits);
    let mut tactic = tactics::all(&job).into_iter().find(|it| it.rule() == "miter").unwrap();
    let (effort, random) = (Duration::from_secs(60), &mut Random::new(0));
    let finding = tactic.attempt(&mut Turn { knowledge: &knowledge, effort, random, job: &job });
    let points = finding.unwrap().rare_points;
    let mut values: Vec<bool> = points.iter().map(|point| graph.evaluate(point).get(0)).collect();
    values.sort_unstable();
    assert_eq!(values, [false, true]);
}
