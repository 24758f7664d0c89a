//! Linear structures and shifts between two functions.

use simcirc::engines::component_structures;
use simcirc::gf2::Vector;
use simcirc::{Function, Limits, ShapeMismatch};

use crate::definition::*;

/// Each (s, c) with f(x + s) = f(x) + c for all x, as the number whose low bits are s.
fn structures_by_definition(table: &[Vector]) -> Vec<usize> {
    let structure = |s: usize| {
        let change = &table[0] ^ &table[s];
        let is_constant = (0..table.len()).all(|x| &table[x] ^ &table[x ^ s] == change);
        is_constant.then(|| s + table.len() * change.ones().map(|one| 1 << one).sum::<usize>())
    };
    let mut structures: Vec<usize> = (0..table.len()).filter_map(structure).collect();
    structures.sort_unstable();
    structures
}

#[test]
fn free_outputs_turn_linear_structures_into_periods() {
    for function in (0..40).flat_map(both_forms) {
        let found = solve("auto", &function.plus_free_outputs()).periods;
        assert_eq!(
            members(&Vector::zero(), &found),
            structures_by_definition(&table_of(&function))
        );
    }
}

#[test]
fn components_have_the_structures_of_their_sums() {
    for function in (0..40).flat_map(both_forms) {
        let table = table_of(&function);
        let of_component = |b: Vector| {
            let sums: Vec<Vector> = table.iter().map(|value| point(value.dot(&b).into())).collect();
            (b, structures_by_definition(&sums))
        };
        let expected = (1..8).map(point).map(of_component).filter(|(_, found)| found.len() > 1);
        let found = component_structures(&function, &Limits::default()).unwrap().into_iter();
        let found = found.map(|found| (found.outputs, members(&Vector::zero(), &found.structures)));
        assert_eq!(found.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
    }
}

#[test]
fn a_choice_between_two_functions_has_their_shifts_as_periods() {
    for (first, second) in (0..256).map(|table| (table, table * 37 % 256)).chain([(0x1e, 0xe1)]) {
        let trees = [first, second].map(|table| trees_of_tables(&[2, 0, 1], &[table]));
        for [f, g] in [[first, second].map(|table| circuit_of_table(3, table)), trees] {
            let periods = solve("auto", &Function::choice_between(&f, &g).unwrap()).periods;
            let odd =
                members(&Vector::zero(), &periods).into_iter().filter(|period| period % 2 == 1);
            let found: Vec<usize> = odd.map(|period| period / 2).collect();
            assert_eq!(found, shifts_by_definition(&table_of(&f), &table_of(&g)));
        }
    }
    let mismatch = Function::choice_between(&circuit_of_table(2, 1), &circuit_of_table(3, 1));
    assert_eq!(mismatch, Err(ShapeMismatch::Inputs(2, 3)));
}

#[test]
fn reordering_moves_each_input_to_its_position() {
    for function in both_forms(1) {
        let moved = function.reorder_inputs(&[1, 2, 0]).unwrap();
        assert_eq!(moved.names().inputs, ["x2", "x0", "x1"]);
        assert!(
            (0..8)
                .all(|x| moved.evaluate(&point((x << 1 | x >> 2) % 8))
                    == function.evaluate(&point(x)))
        );
        assert_eq!(function.reorder_inputs(&[1, 1, 0]), None);
    }
}
