//! Shift classes and low degree.

use super::cases::{changed_at, cipher, plus_shifted_copy, small};
use crate::Limits;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::engines::auto::rules::low_degree::Polynomials;
use crate::engines::auto::rules::shift_classes::ShiftClasses;
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;
use crate::testing::periods_by_definition;

fn by_shift_classes(graph: &Graph) -> Subspace {
    let mut classes = ShiftClasses::new(graph.input_count());
    graph.gates().for_each(|(_, gate)| classes.add_gate(gate));
    graph.outputs().iter().for_each(|&output| classes.add_output(output));
    classes.periods()
}

/// The bound from the polynomials that fit in `memory`, and whether it is exact.
fn by_low_degree(graph: &Graph, memory: u64) -> (Subspace, bool) {
    let mut polynomials = Polynomials::new(graph, memory);
    graph.gates().for_each(|(_, gate)| polynomials.add_gate(gate));
    let bound = |&output: &Lit| polynomials.bound(output, &Limits::default()).unwrap();
    let bounds: Vec<_> = graph.outputs().iter().map(bound).collect();
    let is_exact = bounds.iter().all(|bound| bound.is_exact);
    let constraints = Subspace::span(bounds.into_iter().flat_map(|bound| bound.constraints));
    (constraints.annihilator(graph.input_count()), is_exact)
}

#[test]
fn shift_classes_show_only_periods_among_them_that_of_a_shifted_copy() {
    for (graph, _, mut random) in small(300) {
        let [key, point] = [(); 2].map(|()| random.vector(graph.input_count()));
        let periodic = plus_shifted_copy(&graph, &key);
        for graph in [&graph, &periodic, &changed_at(&periodic, &point)] {
            let periods = periods_by_definition(graph);
            assert_eq!(periods.sum(&by_shift_classes(graph)), periods, "{graph:?}");
        }
    }
    for seed in 0..3 {
        let (mut random, width) = (Random::new(seed), 32 + 36 * seed as usize);
        let [key, point] = [(); 2].map(|()| random.vector(width));
        let periodic = plus_shifted_copy(&cipher(width, 4, &mut random), &key);
        assert!(by_shift_classes(&periodic).contains(&key));
        assert_eq!(by_shift_classes(&changed_at(&periodic, &point)).dimension(), 0);
    }
}

#[test]
fn shift_classes_see_through_the_brackets_of_a_sum() {
    // Both factors are x0 + x1 + x2 + x3·x4, so f is that too.
    let mut builder = CircuitBuilder::new(5);
    let x = builder.inputs();
    let product = builder.and(x[3], x[4]);
    let [a, b] =
        [[x[0], x[1], x[2], product], [x[0], product, x[1], x[2]]].map(|it| builder.xor_all(&it));
    let output = builder.and(a, b);
    let graph = builder.into_graph(&[output]);
    assert_eq!(by_shift_classes(&graph).dimension(), 2);
    assert_eq!(by_shift_classes(&graph), periods_by_definition(&graph));
}

#[test]
fn polynomials_give_exactly_the_periods_or_say_that_they_do_not() {
    let mut inexact = 0;
    for (graph, _, mut random) in small(120) {
        let [key, point] = [(); 2].map(|()| random.vector(graph.input_count()));
        let periodic = plus_shifted_copy(&graph, &key);
        for graph in [&graph, &periodic, &changed_at(&periodic, &point)] {
            let periods = periods_by_definition(graph);
            assert_eq!(by_low_degree(graph, u64::MAX), (periods.clone(), true), "{graph:?}");
            let (bound, is_exact) = by_low_degree(graph, 1000);
            assert_eq!(bound.sum(&periods), bound);
            assert!(!is_exact || bound == periods);
            inexact += usize::from(!is_exact);
        }
    }
    assert!(inexact > 20, "only {inexact}");
}

#[test]
fn a_wide_cubic_has_its_period_until_one_point_changes() {
    let (mut random, inputs) = (Random::new(0), 70);
    let key = &random.vector(inputs) | &Vector::unit(0);
    let mut builder = CircuitBuilder::new(inputs);
    let forms = builder.remainder(&builder.inputs(), &Subspace::span([key.clone()]));
    let factors = |_| [(); 3].map(|()| forms[random.below(inputs)].negated_if(random.bit()));
    let terms: Vec<Lit> = (0..600).map(factors).map(|it| builder.and_all(&it)).collect();
    let sum = builder.xor_all(&terms);
    let cubic = builder.into_graph(&[sum]);
    assert_eq!(by_low_degree(&cubic, u64::MAX), (Subspace::span([key]), true));
    let near_miss = changed_at(&cubic, &random.vector(inputs));
    assert_eq!(by_low_degree(&near_miss, u64::MAX), (Subspace::full(inputs), false));
}
