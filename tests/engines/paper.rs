//! The paper's theorems and examples.

use simcirc::bdd::{BddBuilder, NodeId};
use simcirc::circuit::CircuitBuilder;
use simcirc::engines::shifts_between;
use simcirc::families::Instance;
use simcirc::gf2::{Subspace, Vector};
use simcirc::{Function, Names};

use crate::definition::*;

#[test]
fn theorem_1_holds_for_every_circuit_of_up_to_three_inputs() {
    for inputs in 0..=3 {
        for table in 0..1 << (1 << inputs) {
            let reduced = Instance::from(circuit_of_table(inputs, table)).reduced().unwrap();
            assert_eq!(reduced.function.input_count(), 2 * inputs + 1);
            let values = table_of(&reduced.function);
            let expected: &[usize] = if table == 0 { &[0, 1] } else { &[0] };
            assert_eq!(shifts_by_definition(&values, &values), expected);
            if table % 16 == 0 {
                assert_engines_match_the_definition(&engine_names(), &reduced.function);
            }
        }
    }
}

#[test]
fn the_example_circuit_ignores_its_first_input() {
    let mut builder = CircuitBuilder::new(3);
    let x = builder.inputs();
    let first_two = builder.and(x[0], x[1]);
    let not_all = !builder.and(first_two, x[2]);
    let neither = !builder.or(x[1], x[2]);
    let outputs = [builder.or(first_two, not_all), builder.and(not_all, neither)];
    let function = builder.finish(&outputs, Names::default()).into();
    for engine in engine_names() {
        assert_eq!(solve(engine, &function).periods.basis(), [Vector::unit(0)], "{engine}");
    }
}

#[test]
fn the_example_bdd_has_the_period_101() {
    let (no, yes) = (NodeId::FALSE, NodeId::TRUE);
    let mut builder = BddBuilder::new(vec![0, 1, 2]).unwrap();
    let (t_r, u_r) = (builder.node(2, yes, no).unwrap(), builder.node(2, no, yes).unwrap());
    let (t_q, u_q) = (builder.node(1, no, t_r).unwrap(), builder.node(1, no, u_r).unwrap());
    let t_p = builder.node(0, u_q, t_q).unwrap();

    let middle = builder.clone().finish(&[t_q, u_q], Names::default());
    let shifts = shifts_between(&middle, 0, 1).unwrap().unwrap();
    assert_eq!((shifts.point(), shifts.space()), (&Vector::unit(2), &Subspace::full(1)));

    let function = builder.finish(&[t_p], Names::default()).into();
    for engine in engine_names() {
        assert_eq!(solve(engine, &function).periods.basis(), [Vector::from_iter([0, 2])]);
    }
}

#[test]
fn shifts_between_two_nodes_are_as_defined() {
    for (t, u) in (0..256).flat_map(|t| (t..256).map(move |u| (t, u))) {
        if u64::count_ones(t) != u64::count_ones(u) && u != t + 1 {
            continue;
        }
        let function = trees_of_tables(&[1, 2, 0], &[t, u]);
        let [f, g] = [0, 1].map(|output| table_of(&function.select_outputs(&[output]).unwrap()));
        let Function::Bdd(bdd) = function else { unreachable!() };
        let found = shifts_between(&bdd, 0, 1).unwrap();
        let found = found.map(|coset| members(coset.point(), coset.space()));
        assert_eq!(found.unwrap_or_default(), shifts_by_definition(&f, &g));
        assert!(shifts_between(&bdd, 0, 2).is_err());
    }
}

#[test]
fn the_sat_search_needs_few_rounds_on_a_reduction() {
    let mut answers = [0, 0];
    for seed in 0..24 {
        let reduced = generate("random-cnf", 8 + 2 * seed as usize, seed, &[]).reduced().unwrap();
        for engine in engine_names().into_iter().filter(|name| name.starts_with("sat")) {
            let answer = solve(engine, &reduced.function);
            let rounds = answer.stats.get("sat_rounds").unwrap();
            assert!((1..=3).contains(&rounds), "{engine} took {rounds} rounds on seed {seed}");
            answers[answer.periods.dimension()] += 1;
        }
    }
    assert!(answers[0] > 0 && answers[1] > 0);
}

#[test]
fn the_bitwise_search_decides_once_for_each_bit() {
    let function = generate("two-to-one", 9, 0, &[("dimension", "2")]).function;
    // For each period: is there one, and then its nine bits. Last: there is no other.
    assert_eq!(solve("bitwise", &function).stats.get("decisions"), Some(2 * (1 + 9) + 1));
}
