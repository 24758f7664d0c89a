//! The rules that rule shifts out, and the restrictions that they work on.

use std::time::Instant;

use super::cases::{AMPLE, changed_at, small};
use super::findings::partial_knowledge;
use crate::Limits;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::engines::auto::restriction::Restriction;
use crate::engines::auto::rules::subcubes::{Order, Parallels, Subcube};
use crate::engines::auto::rules::{forced, partition, structure, tables, unate};
use crate::gf2::{Subspace, Vector};
use crate::run::Job;
use crate::support::random::Random;
use crate::testing::periods_by_definition;

fn assert_rule_is_sound(rule: impl Fn(&Graph, &mut Random) -> Vec<Vector>) {
    let mut fruitful_cases = 0;
    for (graph, periods, mut random) in small(1500) {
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
        forced::Propagator::new(graph).constraints(&value, &filler, &[]).unwrap_or_default()
    });
}

#[test]
fn inputs_that_no_period_flips_may_be_kept_and_then_force_more() {
    let mut gains = 0;
    for (graph, periods, mut random) in small(1500) {
        let (point, propagator) =
            (random.vector(graph.input_count()), forced::Propagator::new(&graph));
        let is_unflipped = |&input: &usize| periods.basis().iter().all(|it| !it.get(input));
        let kept: Vec<usize> =
            (0..graph.input_count()).filter(is_unflipped).filter(|_| random.bit()).collect();
        let [with, without] = [&kept[..], &[]]
            .map(|kept| propagator.constraints(&graph.evaluate(&point), &point, kept).unwrap());
        assert!(with.iter().all(|unit| is_unflipped(&unit.lowest().unwrap())), "{graph:?}");
        let is_new =
            |unit: &Vector| !without.contains(unit) && kept.iter().all(|&it| !unit.get(it));
        gains += usize::from(with.iter().any(is_new));
    }
    assert!(gains > 10, "only {gains}");
}

#[test]
fn periods_keep_interchangeable_values_interchangeable() {
    assert_rule_is_sound(|graph, random| {
        partition::constraints(graph, 2 + random.below(3), AMPLE, random, &Limits::default())
            .unwrap()
    });
}

/// The subcubes are drawn at random too, so that on many f is constant but for one point.
#[test]
fn periods_carry_a_constant_subcube_to_another() {
    let job = &Job::default();
    assert_rule_is_sound(|graph, random| {
        let inputs = graph.input_count();
        let (corner, free) = (random.vector(inputs), random.vector(inputs));
        let mut subcube = Subcube::new(graph.clone().into(), corner, free.ones().collect());
        if random.bit() {
            let order = [Order::Forwards, Order::Backwards, Order::Simplest][random.below(3)];
            subcube.grow(order, random, &job.limits).unwrap();
        }
        let search = Parallels::of(subcube, &Subspace::full(inputs), 1, AMPLE, random, job);
        let Some(mut search) = search.unwrap() else { return Vec::new() };
        search.pursue(Instant::now() + AMPLE, job).unwrap().unwrap()
    });
}

#[test]
fn a_subcube_shrinks_away_from_one_odd_point_that_simulation_misses() {
    let mut builder = CircuitBuilder::new(41);
    let inputs = builder.inputs();
    let products: Vec<Lit> = inputs[1..].iter().map(|&it| builder.and(inputs[0], it)).collect();
    let (graph, mut random, job) = (builder.into_graph(&products), Random::new(0), Job::default());
    let odd_point = random.vector(40).spread(&(1..41).collect::<Vec<_>>());
    let subcube_of = |graph: Graph| Subcube::new(graph.into(), Vector::zero(), (1..41).collect());
    let [mut constant, mut nearly] =
        [graph.clone(), changed_at(&graph, &odd_point)].map(subcube_of);
    assert!(constant.make_constant(AMPLE, &job).unwrap() && constant.free.len() == 40);
    assert!(nearly.make_constant(AMPLE, &job).unwrap());
    assert!(odd_point.ones().any(|input| !nearly.free.contains(&input)));
}

#[test]
fn tables_give_exactly_the_periods() {
    for (graph, periods, _) in small(500) {
        let can_flip = vec![true; graph.input_count()];
        let tables::Tabulation { constraints, .. } =
            tables::tabulate(&graph, &can_flip, AMPLE, AMPLE, &Limits::default()).unwrap();
        assert_eq!(Subspace::span(constraints).annihilator(graph.input_count()), periods);
    }
}

#[test]
fn a_shift_that_keeps_the_linear_forms_is_a_period() {
    let mut periods_of_several_inputs = 0;
    for (graph, periods, _) in small(1500) {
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

#[test]
fn cosets_and_derivatives_have_every_candidate_period() {
    let mut periods_seen = 0;
    for (graph, periods, mut random) in small(3000) {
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
