//! The schedule, on a clock of the test's own.

use std::time::Duration;

use super::cases::cipher;
use crate::circuit::{CircuitBuilder, Lit};
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::{Knowledge, News};
use crate::engines::auto::schedule::Schedule;
use crate::engines::auto::tactic::{Kind, Tactic, Turn};
use crate::engines::auto::tactics;
use crate::engines::auto::tuning::PATIENCE;
use crate::gf2::Vector;
use crate::run::Job;
use crate::support::random::Random;
use crate::{LimitReached, Limits};

const MILLISECOND: Duration = Duration::from_millis(1);

/// A tactic of which only what the schedule asks matters.
#[derive(Clone, Copy)]
struct Fruitless {
    kind: Kind,
    delay: Duration,
    is_sweeping_twins: bool,
}

impl Tactic for Fruitless {
    fn rule(&self) -> &'static str {
        "none"
    }

    fn attempt(&mut self, _: &mut Turn) -> Result<Finding, LimitReached> {
        Ok(Finding::default())
    }

    fn delay(&self, _: &Knowledge) -> Option<Duration> {
        Some(self.delay)
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    fn is_sweeping_twins(&self) -> bool {
        self.is_sweeping_twins
    }
}

fn of_kind(kind: Kind) -> Fruitless {
    Fruitless { kind, delay: Duration::ZERO, is_sweeping_twins: false }
}

/// `tactics` at the first positions, and 16 ordinary ones.
fn among_many(tactics: &[Fruitless]) -> Schedule<'static> {
    let all = [tactics, &[of_kind(Kind::Fresh); 12], &[of_kind(Kind::Cumulative); 4]].concat();
    Schedule::new(all.into_iter().map(|it| Box::new(it) as _).collect())
}

/// The knowledge of the and of `inputs` inputs, each of which is an unrefuted candidate.
fn with_candidates(inputs: usize) -> Knowledge {
    let mut builder = CircuitBuilder::new(inputs);
    let all = builder.and_all(&builder.inputs());
    Knowledge::new(&builder.into_graph(&[all]), &Limits::default())
}

/// For an hour, each of the `kinds` has had a quarter of all the time but 0.1 s, and none starves.
fn assert_a_quarter_each(kinds: &[Kind], knowledge: &Knowledge) {
    let mut schedule = among_many(&kinds.iter().copied().map(of_kind).collect::<Vec<_>>());
    let mut had = vec![Duration::ZERO; kinds.len() + 16];
    while had.iter().sum::<Duration>() < Duration::from_secs(3600) {
        let (position, effort) = schedule.next(knowledge).unwrap();
        schedule.charge(position, effort, News::None);
        had[position] += effort;
        let allowed = 4 * *had[..kinds.len()].iter().min().unwrap() + 100 * MILLISECOND;
        assert!(had.iter().sum::<Duration>() <= allowed, "{had:?}");
    }
    assert!(had.iter().all(|&time| time > Duration::from_secs(1)), "{had:?}");
}

/// How many of `total` equal turns on so many `candidates` go to each of `tactics`, and to the others.
fn turns_of(total: usize, tactics: &[Fruitless], candidates: usize) -> Vec<usize> {
    let (mut schedule, knowledge) = (among_many(tactics), with_candidates(candidates));
    let mut turns = vec![0; tactics.len() + 16];
    for _ in 0..total {
        let (position, _) = schedule.next(&knowledge).unwrap();
        schedule.charge(position, MILLISECOND, News::None);
        turns[position] += 1;
    }
    turns
}

#[test]
fn sat_and_the_bdd_take_at_most_four_times_their_own_time_among_many_tactics() {
    assert_a_quarter_each(&[Kind::Sat, Kind::Bdd], &with_candidates(8));
}

#[test]
fn so_do_both_solvers_and_the_bdd_on_the_last_candidates() {
    assert_a_quarter_each(&[Kind::Sat, Kind::SecondSolver, Kind::Bdd], &with_candidates(2));
}

#[test]
fn two_solvers_leave_a_stalled_bdd_its_share_however_many_candidates_there_are() {
    for candidates in [2, 8] {
        let turns = turns_of(
            1000,
            &[Kind::Sat, Kind::SecondSolver, Kind::BlownUpBdd].map(of_kind),
            candidates,
        );
        assert!(turns[0] > 340 && turns[1] > 340 && turns[2] > 180, "{turns:?}");
    }
}

#[test]
fn the_second_solver_takes_nothing_from_a_sweep_of_twins() {
    let sweep = Fruitless { is_sweeping_twins: true, ..of_kind(Kind::Sat) };
    let turns = turns_of(1000, &[sweep, of_kind(Kind::SecondSolver), of_kind(Kind::BlownUpBdd)], 2);
    assert!(turns[0] > 550 && turns[1] < 30, "{turns:?}");
}

#[test]
fn a_promising_search_gets_a_quarter_beside_sat_and_the_bdd() {
    let tactics = [Kind::Promising, Kind::Sat, Kind::Bdd].map(of_kind);
    let turns = turns_of(4000, &tactics, 8);
    assert!(turns[0] > 950 && turns[1] > 1550 && turns[2] > 1150, "{turns:?}");
    assert!(turns.iter().all(|&it| it > 5), "{turns:?}");
}

#[test]
fn a_tactic_of_known_cost_starts_once_the_others_have_had_as_long() {
    let cost = 400 * MILLISECOND;
    let table = Fruitless { delay: cost / PATIENCE, ..of_kind(Kind::Large) };
    let others = [Kind::Sat, Kind::SecondSolver, Kind::Bdd].map(of_kind);
    let (mut schedule, knowledge) =
        (among_many(&[&[table], &others[..]].concat()), with_candidates(2));
    let mut waited = Duration::ZERO;
    while let (position @ 1.., _) = schedule.next(&knowledge).unwrap() {
        schedule.charge(position, MILLISECOND, News::None);
        waited += MILLISECOND;
    }
    assert!(cost / 4 < waited && waited < cost + cost / 4, "{waited:?}");
}

#[test]
fn a_rule_that_keeps_succeeding_does_not_starve_the_algebra() {
    let algebra = Fruitless { delay: 2 * MILLISECOND, ..of_kind(Kind::Finite) };
    let (mut schedule, knowledge) = (among_many(&[algebra]), with_candidates(8));
    let is_its_turn = |_| {
        let (position, _) = schedule.next(&knowledge).unwrap();
        schedule.charge(position, MILLISECOND, News::Major);
        position == 0
    };
    assert!((0..200).any(is_its_turn));
}

#[test]
fn new_candidates_during_a_proof_go_to_simulation_first() {
    let job = Job::default();
    let (mut schedule, last) = (Schedule::new(tactics::all(&job)), with_candidates(2));
    for _ in 0..300 {
        let (position, _) = schedule.next(&last).unwrap();
        schedule.charge(position, MILLISECOND, News::None);
        let (position, _) = schedule.next(&with_candidates(8)).unwrap();
        assert_eq!(schedule.tactic(position).rule(), "guided simulation");
        schedule.charge(position, MILLISECOND, News::None);
    }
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
    let turns = turns_of(1000, &[Kind::Sat, Kind::BlownUpBdd].map(of_kind), 2);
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

#[test]
fn the_witnesses_against_a_thousand_candidates_are_true() {
    let (knowledge, job) = (with_candidates(1000), Job::default());
    let mut tactic =
        tactics::all(&job).into_iter().find(|it| it.rule() == "guided simulation").unwrap();
    let (effort, random) = (Duration::from_secs(60), &mut Random::new(0));
    let finding = tactic.attempt(&mut Turn { knowledge: &knowledge, effort, random, job: &job });
    let (witnesses, graph) = (finding.unwrap().witnesses, &knowledge.graph);
    assert_eq!(witnesses.len(), 1000);
    assert!(
        witnesses.iter().all(|(shift, at)| graph.evaluate(at) != graph.evaluate(&(at ^ shift)))
    );
}

#[test]
fn cegar_uses_a_hard_witness_however_many_easy_ones_follow() {
    // f is true at one point, which only inverting a cipher would find again.
    let mut random = Random::new(0);
    let (cipher, point) = (cipher(64, 8, &mut random), random.vector(64));
    let mut builder = CircuitBuilder::new(65);
    let (inputs, value) = (builder.inputs(), cipher.evaluate(&point));
    let outputs = builder.embed(&cipher, &inputs[..64]).into_iter().enumerate();
    let mut matches: Vec<Lit> = outputs.map(|(at, it)| it.negated_if(!value.get(at))).collect();
    matches.push(!inputs[64]);
    let is_there = builder.and_all(&matches);
    let job = Job::default();
    let mut knowledge = Knowledge::new(&builder.into_graph(&[is_there]), &job.limits);
    let others = (0..64).map(Vector::unit).collect();
    knowledge.learn(Finding { constraints: others, ..Finding::default() }, 0, &job.limits);
    knowledge.learn(Finding::refuting(Vector::unit(64), point, true), 0, &job.limits);
    let rare_points = (0..10).map(|_| random.vector(65)).collect();
    knowledge.learn(Finding { rare_points, ..Finding::default() }, 0, &job.limits);
    let mut tactic = tactics::all(&job).into_iter().find(|it| it.rule() == "CEGAR").unwrap();
    let (effort, random) = (Duration::from_secs(10), &mut random);
    let finding = tactic.attempt(&mut Turn { knowledge: &knowledge, effort, random, job: &job });
    let Finding { constraints, rare_points, .. } = finding.unwrap();
    assert_eq!((constraints, rare_points), (vec![Vector::unit(64)], Vec::new()));
}

#[test]
fn a_settled_output_still_helps_to_force_inputs() {
    // The 40 inputs are forced to zero only with the output `differ`. Flipping the other two is a period.
    let mut builder = CircuitBuilder::new(42);
    let inputs = builder.inputs();
    let (differ, any) = (builder.xor(inputs[40], inputs[41]), builder.or_all(&inputs[..40]));
    let (first, second) = (builder.and(differ, inputs[0]), builder.and(!differ, any));
    let job = Job::default();
    let mut knowledge = Knowledge::new(&builder.into_graph(&[differ, first, second]), &job.limits);
    knowledge.learn(Finding { settled: vec![0], ..Finding::default() }, 0, &job.limits);
    assert_eq!((knowledge.periods.dimension(), knowledge.candidates.dimension()), (1, 40));
    let mut tactic =
        tactics::all(&job).into_iter().find(|it| it.rule() == "forced inputs").unwrap();
    let (effort, random) = (Duration::from_secs(60), &mut Random::new(0));
    let finding = tactic.attempt(&mut Turn { knowledge: &knowledge, effort, random, job: &job });
    knowledge.learn(finding.unwrap(), 0, &job.limits);
    assert_eq!((knowledge.periods.dimension(), knowledge.candidates.dimension()), (1, 0));
}
