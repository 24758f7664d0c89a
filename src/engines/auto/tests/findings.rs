//! Every finding of every tactic against a known V(f), as CaDiCaL can check each learned clause
//! against a known solution.

use std::collections::BTreeSet;
use std::time::Duration;

use super::cases::{Case, add_products, large, plus_shifted_copy, small};
use crate::Limits;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::{Knowledge, News};
use crate::engines::auto::tactic::Turn;
use crate::engines::auto::tactics;
use crate::gf2::{Subspace, Vector};
use crate::run::Job;
use crate::support::random::Random;
use crate::testing::periods_by_definition;

const EFFORT: Duration = Duration::from_micros(300);

/// Panics if `finding`, made from `knowledge`, contradicts V(f) = `periods`. What it says of graphs
/// is tried at random points.
pub(super) fn check(rule: &str, finding: &Finding, knowledge: &Knowledge, periods: &Subspace) {
    let Knowledge { graph, candidates, .. } = knowledge;
    let unproven = periods.intersection(candidates);
    let is_met =
        |constraint: &Vector| unproven.basis().iter().all(|period| !period.dot(constraint));
    assert!(finding.constraints.iter().all(is_met), "{rule} rules out a period");
    assert!(finding.periods.iter().all(|it| periods.contains(it)), "{rule} proves a false period");
    assert!(finding.witnesses.iter().all(|it| !periods.contains(&it.0)), "{rule} refutes a period");
    let mut random = Random::new(0);
    let mut changed_outputs = |graph: &Graph, shifts: &Subspace| {
        let change = |_| {
            let point = random.vector(graph.input_count());
            let shift = random.vector(shifts.dimension()).combine(shifts.basis());
            &graph.evaluate(&point) ^ &graph.evaluate(&(&point ^ &shift))
        };
        (0..32).map(change).fold(Vector::zero(), |all, changed| &all | &changed)
    };
    if !finding.settled.is_empty() {
        let meeting = Subspace::span(finding.constraints.clone()).annihilator(graph.input_count());
        let changed = changed_outputs(graph, &meeting.intersection(candidates));
        assert!(finding.settled.iter().all(|&it| !changed.get(it)), "{rule} settles too soon");
    }
    if let Some(simplified) = &finding.simplified {
        assert!(changed_outputs(simplified, &unproven).is_zero(), "{rule} loses a period");
    }
}

/// Knowledge of which a random part is given, as tactics find it in mid-run.
pub(super) fn partial_knowledge(
    graph: &Graph,
    periods: &Subspace,
    random: &mut Random,
) -> Knowledge {
    let mut knowledge = Knowledge::new(graph, &Limits::default());
    let mut some_of = |space: &Subspace| {
        let sums = (0..random.below(2)).map(|_| random.vector(space.dimension()));
        sums.map(|sum| sum.combine(space.basis())).collect()
    };
    let constraints = some_of(&periods.annihilator(graph.input_count()));
    let finding = Finding { constraints, periods: some_of(periods), ..Finding::default() };
    knowledge.learn(finding, 0, &Limits::default());
    knowledge
}

fn with_shifted_copy((graph, _, mut random): Case) -> Case {
    let graph = plus_shifted_copy(&graph, &random.vector(graph.input_count()));
    let periods = periods_by_definition(&graph);
    (graph, periods, random)
}

/// The outputs and two constants under an invertible round, which keeps the periods.
fn with_products((graph, periods, mut random): Case) -> Case {
    let mut builder = CircuitBuilder::new(graph.input_count());
    let mut wires = builder.embed(&graph, &builder.inputs());
    wires.extend([Lit::TRUE; 2]);
    add_products(&mut builder, &mut wires, &mut random);
    (builder.into_graph(&wires), periods, random)
}

#[test]
fn after_any_tactic_the_knowledge_has_exactly_the_periods() {
    let job = Job::default();
    let cases =
        small(120).chain(small(40).map(with_shifted_copy)).chain(small(60).map(with_products));
    let cases: Vec<(Graph, Subspace)> = cases.map(|(graph, periods, _)| (graph, periods)).collect();
    let mut random = Random::new(0);
    for index in 0..tactics::all(&job).len() {
        let mut successes = 0;
        for (graph, periods) in cases.clone() {
            let mut knowledge = partial_knowledge(&graph, &periods, &mut random);
            let mut tactic = tactics::all(&job).swap_remove(index);
            for _ in 0..3 {
                if knowledge.candidates.dimension() == 0 {
                    break;
                }
                let mut turn =
                    Turn { knowledge: &knowledge, effort: EFFORT, random: &mut random, job: &job };
                let finding = tactic.attempt(&mut turn).unwrap();
                check(tactic.rule(), &finding, &knowledge, &periods);
                let news = knowledge.learn(finding, knowledge.generation, &job.limits);
                successes += usize::from(news != News::None);

                let left =
                    periods_by_definition(&knowledge.graph).intersection(&knowledge.candidates);
                assert_eq!(knowledge.periods.sum(&left), periods, "{} on {graph:?}", tactic.rule());
            }
        }
        assert!(successes > 0, "{} never succeeds", tactics::all(&job)[index].rule());
    }
}

#[test]
fn findings_on_large_circuits_are_true_however_late_they_arrive() {
    let job = Job::default();
    let (mut rules, mut after_narrowing) = (BTreeSet::new(), 0);
    for (graph, periods, mut random) in large(15) {
        let (mut knowledge, mut tactics) =
            (Knowledge::new(&graph, &job.limits), tactics::all(&job));
        let mut in_transit = Vec::new();
        while knowledge.candidates.dimension() > 0 {
            let index = random.below(tactics.len());
            let tactic = &mut tactics[index];
            if tactic.delay(&knowledge).is_some_and(|delay| delay < 30 * EFFORT) {
                let mut turn =
                    Turn { knowledge: &knowledge, effort: EFFORT, random: &mut random, job: &job };
                let finding = tactic.attempt(&mut turn).unwrap();
                check(tactic.rule(), &finding, &knowledge, &periods);
                if !finding.is_empty() {
                    rules.insert(tactic.rule());
                    in_transit.push((
                        finding,
                        knowledge.generation,
                        knowledge.candidates.dimension(),
                    ));
                }
            }
            if random.below(8) < in_transit.len() {
                let (finding, generation, dimension) =
                    in_transit.swap_remove(random.below(in_transit.len()));
                after_narrowing += usize::from(knowledge.candidates.dimension() < dimension);
                knowledge.learn(finding, generation, &job.limits);
                let unproven = periods.intersection(&knowledge.candidates);
                assert_eq!(knowledge.periods.sum(&unproven), periods);
            }
        }
        assert_eq!(knowledge.periods, periods);
    }
    assert!(after_narrowing > 0);
    assert!(rules.len() >= 12, "only {rules:?}");
}

/// The positions of outputs mean nothing once another graph has taken the place of f.
#[test]
fn an_output_that_was_settled_before_a_layer_was_peeled_settles_no_other() {
    let with_outputs = |order: [usize; 2]| {
        let mut builder = CircuitBuilder::new(4);
        let inputs = builder.inputs();
        let products = order.map(|at| builder.and(inputs[2 * at], inputs[2 * at + 1]));
        builder.into_graph(&products)
    };
    let limits = Limits::default();
    let mut knowledge = Knowledge::new(&with_outputs([0, 1]), &limits);
    let swapped = Finding { simplified: Some(with_outputs([1, 0])), ..Finding::default() };
    knowledge.learn(swapped, 0, &limits);
    let constraints = vec![Vector::unit(0), Vector::unit(1)];
    knowledge.learn(Finding { constraints, settled: vec![0], ..Finding::default() }, 0, &limits);
    assert_eq!(knowledge.periods, Subspace::zero());
    assert_eq!(*knowledge.candidates, Subspace::span([2, 3].map(Vector::unit)));
}

#[test]
fn simplifying_stops_at_the_time_limit() {
    let (graph, periods, _) = large(1).next().unwrap();
    let in_time = Knowledge::new(&graph, &Limits::default());
    assert!(in_time.periods.dimension() > 0 && periods.sum(&in_time.periods) == periods);
    let too_late = Knowledge::new(&graph, &Limits::new(Some(Duration::ZERO), None));
    assert_eq!(too_late.candidates.dimension(), graph.input_count());
}
