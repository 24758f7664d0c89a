//! Every rule, restriction and tactic against the definition of V(f). Each test also shows that what it
//! tests finds something, so that none passes by doing nothing.

use std::time::Duration;

use super::finding::Finding;
use super::knowledge::{Knowledge, News};
use super::restriction::Restriction;
use super::rules::{forced, partition, structure, tables, unate};
use super::tactic::Turn;
use super::tactics;
use crate::Limits;
use crate::circuit::Graph;
use crate::gf2::{Subspace, Vector};
use crate::run::Job;
use crate::support::random::Random;
use crate::testing::{periods_by_definition, random_graph};

const AMPLE: Duration = Duration::from_secs(600);

/// Graphs of 1 to 8 inputs with their periods.
fn cases(count: u64) -> impl Iterator<Item = (Graph, Subspace, Random)> {
    (0..count).map(|seed| {
        let mut random = Random::new(seed);
        let graph = random_graph(&mut random, 1 + seed as usize % 8, 1 + seed as usize % 3);
        let periods = periods_by_definition(&graph);
        (graph, periods, random)
    })
}

fn assert_rule_is_sound(rule: impl Fn(&Graph, &mut Random) -> Vec<Vector>) {
    let mut fruitful_cases = 0;
    for (graph, periods, mut random) in cases(1500) {
        let constraints = rule(&graph, &mut random);
        let passes = |period: &Vector| constraints.iter().all(|constraint| !constraint.dot(period));
        assert!(periods.basis().iter().all(passes), "{constraints:?} on {graph:?}");
        fruitful_cases += usize::from(!constraints.is_empty());
    }
    assert!(fruitful_cases > 100, "only {fruitful_cases}");
}

#[test]
fn no_period_flips_a_unate_input() {
    assert_rule_is_sound(|graph, random| {
        unate::constraints(graph, &random.permutation(graph.input_count()), |_| None, AMPLE, random)
    });
}

#[test]
fn no_period_flips_a_forced_input() {
    assert_rule_is_sound(|graph, random| {
        let (value, filler) =
            (random.vector(graph.outputs().len()), random.vector(graph.input_count()));
        forced::Propagator::new(graph).constraints(&value, &filler).unwrap_or_default()
    });
}

#[test]
fn periods_keep_interchangeable_values_interchangeable() {
    assert_rule_is_sound(|graph, random| {
        partition::constraints(graph, 2 + random.below(3), AMPLE, random, &Limits::default())
            .unwrap()
    });
}

#[test]
fn tables_give_exactly_the_periods() {
    for (graph, periods, _) in cases(500) {
        let can_flip = vec![true; graph.input_count()];
        let (constraints, _) =
            tables::constraints(&graph, &can_flip, AMPLE, &Limits::default()).unwrap();
        assert_eq!(Subspace::span(constraints).annihilator(graph.input_count()), periods);
    }
}

#[test]
fn a_shift_that_keeps_the_linear_forms_is_a_period() {
    let mut periods_of_several_inputs = 0;
    for (graph, periods, _) in cases(1500) {
        let Some(forms) = structure::linear_forms(&graph, &vec![true; graph.input_count()]) else {
            continue;
        };
        for shift in Subspace::span(forms).annihilator(graph.input_count()).basis() {
            assert!(periods.contains(shift));
            periods_of_several_inputs += usize::from(shift.weight() > 1);
        }
    }
    assert!(periods_of_several_inputs > 100);
}

/// Knowledge of which a random part is given, as tactics find it in mid-run.
fn partial_knowledge(graph: &Graph, periods: &Subspace, random: &mut Random) -> Knowledge {
    let mut knowledge = Knowledge::new(graph);
    let mut some_of = |space: &Subspace| {
        let sums = (0..random.below(2)).map(|_| random.vector(space.dimension()));
        sums.map(|sum| sum.combine(space.basis())).collect()
    };
    let constraints = some_of(&periods.annihilator(graph.input_count()));
    knowledge.learn(Finding { constraints, periods: some_of(periods), ..Finding::default() });
    knowledge
}

#[test]
fn cosets_and_derivatives_have_every_candidate_period() {
    let mut periods_seen = 0;
    for (graph, periods, mut random) in cases(3000) {
        let knowledge = partial_knowledge(&graph, &periods, &mut random);
        if knowledge.candidates.dimension() == 0 {
            continue;
        }
        let coset = Restriction::coset(&knowledge, &random.vector(graph.input_count()));
        let derivative =
            coset.local_derivative(random.below(knowledge.candidates.dimension()), &mut random);
        let [base_point, step] = [(); 2].map(|()| random.vector(graph.input_count()));
        for restriction in
            [coset, derivative, Restriction::derivative(&knowledge, &base_point, &step)]
        {
            let constraints = periods_by_definition(&restriction.graph)
                .annihilator(restriction.graph.input_count());
            let constraints = restriction.translate(constraints.basis().to_vec());
            for period in periods.intersection(&knowledge.candidates).basis() {
                assert!(constraints.iter().all(|constraint| !constraint.dot(period)));
                periods_seen += usize::from(!constraints.is_empty());
            }
        }
    }
    assert!(periods_seen > 100, "only {periods_seen}");
}

#[test]
fn after_any_tactic_the_bounds_enclose_the_periods() {
    let job = Job::default();
    for index in 0..tactics::all(&job).len() {
        let mut successes = 0;
        for (graph, periods, mut random) in cases(400) {
            let mut knowledge = partial_knowledge(&graph, &periods, &mut random);
            let mut tactic = tactics::all(&job).swap_remove(index);
            for _ in 0..3 {
                if knowledge.candidates.dimension() == 0 {
                    break;
                }
                let effort = Duration::from_micros(300);
                let mut turn =
                    Turn { knowledge: &knowledge, effort, random: &mut random, job: &job };
                let finding = tactic.attempt(&mut turn).unwrap();
                assert!(finding.witnesses.iter().all(|(shift, _)| !periods.contains(shift)));
                successes += usize::from(knowledge.learn(finding) != News::None);

                let left =
                    periods_by_definition(&knowledge.graph).intersection(&knowledge.candidates);
                assert_eq!(knowledge.periods.sum(&left), periods, "tactic {index} on {graph:?}");
            }
        }
        assert!(successes > 0, "tactic {index} never succeeds");
    }
}
