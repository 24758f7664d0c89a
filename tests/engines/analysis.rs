//! Every question of `simcirc::analysis` against its definition, alone and in combination.

use std::time::Duration;

use simcirc::analysis::{self, Kind, Options, Space, Status};
use simcirc::engines::Engine;
use simcirc::gf2::{Subspace, Vector};
use simcirc::{Function, NoSuchInput};

use crate::definition::*;

const KINDS: [Kind; 2] = [Kind::Periods, Kind::LinearStructures];

/// Circuits, their diagrams, and the reductions of their first outputs.
fn functions(seeds: u64) -> impl Iterator<Item = (usize, Function)> {
    let with_reduction = |seed| {
        let [circuit, diagram] = both_forms(seed);
        let first = circuit.select_outputs(&[0]).unwrap();
        let reduced =
            (first.input_count() <= 3).then(|| first.to_circuit().reduction().unwrap().into());
        [circuit, diagram].into_iter().chain(reduced)
    };
    (0..seeds).flat_map(with_reduction).enumerate()
}

/// Some of the inputs as the bits of a number, different from case to case.
fn some_inputs(case: usize, function: &Function) -> usize {
    ((case * 0x9e37_79b9) >> 11) % (1 << function.input_count())
}

fn by_definition(table: &[Vector], kind: Kind, allowed: usize) -> Vec<usize> {
    let holds = |&s: &usize| {
        let change = &table[0] ^ &table[s];
        let is_constant = (0..table.len()).all(|x| &table[x] ^ &table[x ^ s] == change);
        is_constant && s & !allowed == 0 && (kind != Kind::Periods || change.is_zero())
    };
    (0..table.len()).filter(holds).collect()
}

fn assert_is_exact(space: &Space, table: &[Vector], kind: Kind, allowed: usize) {
    assert_eq!(members(&Vector::zero(), &space.proven), by_definition(table, kind, allowed));
    assert_eq!((space.dimension(), space.kind()), (Some(space.basis().len()), kind));
    for (vector, flips) in space.basis().iter().zip(space.flips.iter().flatten()) {
        assert_eq!(&table[0] ^ &table[number(vector)], *flips);
    }
}

#[test]
fn every_engine_finds_the_space_within_some_inputs() {
    for (case, function) in functions(24) {
        let (table, allowed) = (table_of(&function), some_inputs(case, &function));
        for &engine in Engine::all() {
            let options = Options::new().engine(engine).within(point(allowed).ones());
            assert_is_exact(
                &analysis::periods(&function, &options),
                &table,
                Kind::Periods,
                allowed,
            );
            let structures = analysis::linear_structures(&function, &options);
            assert_is_exact(&structures, &table, Kind::LinearStructures, allowed);
            let exists = by_definition(&table, Kind::Periods, allowed).len() > 1;
            assert_eq!(analysis::has_period(&function, &options), Some(exists));
        }
    }
}

#[test]
fn fixing_inputs_keeps_the_values_at_the_points_that_remain() {
    for (case, function) in functions(40) {
        let (fixed, values) = (some_inputs(case, &function), some_inputs(case + 7, &function));
        let pairs: Vec<_> = point(fixed).ones().map(|at| (at, values >> at & 1 == 1)).collect();
        let rest = function.fix_inputs(&pairs).unwrap();
        let table = table_of(&function).into_iter().enumerate();
        let table: Vec<_> =
            table.filter(|(x, _)| (x ^ values) & fixed == 0).map(|it| it.1).collect();
        assert_eq!(table_of(&rest), table);
        let names = function.names().inputs.iter().enumerate();
        assert!(
            names.filter(|(at, _)| fixed >> at & 1 == 0).map(|it| it.1).eq(&rest.names().inputs)
        );
        let allowed = some_inputs(case + 3, &rest);
        let structures =
            analysis::linear_structures(&rest, &Options::new().within(point(allowed).ones()));
        assert_is_exact(&structures, &table, Kind::LinearStructures, allowed);
    }
    assert_eq!(circuit_of_table(2, 1).fix_inputs(&[(2, true)]), Err(NoSuchInput(2)));
}

#[test]
fn each_output_and_all_together_have_their_spaces() {
    for ((case, function), kind) in
        functions(30).flat_map(|it| KINDS.map(|kind| (it.clone(), kind)))
    {
        let (table, allowed) =
            (table_of(&function), some_inputs(case, &function) | (case % 2 * 0xff));
        let options = Options::new().threads(1 + case % 3).within(point(allowed).ones());
        let found = analysis::per_output(&function, kind, &options);
        assert_is_exact(&found.together, &table, kind, allowed);
        for (output, space) in found.outputs.iter().enumerate() {
            let column: Vec<Vector> =
                table.iter().map(|value| value & &Vector::unit(output)).collect();
            assert_is_exact(space, &column, kind, allowed);
        }
        let decided = analysis::per_output(&function, kind, &options.decide(true)).together;
        assert_eq!(decided.exists(), found.together.exists());
    }
}

#[test]
fn components_keep_to_the_inputs_that_are_asked_about() {
    for (case, function) in functions(20) {
        let (table, allowed) = (table_of(&function), some_inputs(case, &function));
        let of_component = |sum: Vector| {
            let column: Vec<Vector> =
                table.iter().map(|value| point(value.dot(&sum).into())).collect();
            (sum, by_definition(&column, Kind::LinearStructures, allowed))
        };
        let expected = (1..1 << function.output_count()).map(point).map(of_component);
        let found = analysis::components(&function, &Options::new().within(point(allowed).ones()));
        let found = found.unwrap().components.into_iter();
        let found = found.map(|it| (it.outputs, members(&Vector::zero(), &it.structures)));
        assert!(found.eq(expected.filter(|(_, structures)| structures.len() > 1)));
    }
}

#[test]
fn a_check_proves_a_shift_or_shows_a_point_where_it_fails() {
    for ((_, function), kind) in functions(24).flat_map(|it| KINDS.map(|kind| (it.clone(), kind))) {
        let table = table_of(&function);
        let space = by_definition(&table, kind, usize::MAX);
        for s in (0..table.len()).filter(|s| s % 5 == 1 || space.contains(s)) {
            let checked = analysis::check(&function, kind, &point(s), &Options::new()).unwrap();
            assert_eq!(checked.holds, Some(space.contains(&s)));
            let fails_at =
                |x: usize| &table[x] ^ &table[x ^ s] != checked.flips.clone().unwrap_or_default();
            assert_eq!(
                checked.witness.as_ref().map(|x| fails_at(number(x))),
                (!space.contains(&s)).then_some(true)
            );
        }
    }
    let too_long =
        analysis::check(&circuit_of_table(2, 1), Kind::Periods, &point(4), &Options::new());
    assert_eq!(too_long, Err(NoSuchInput(2)));
}

#[test]
fn a_check_that_plain_sat_cannot_do_goes_to_the_engine() {
    let function = generate("parity", 120, 0, &[]).reduced().unwrap().function;
    let checked = analysis::check(&function, Kind::Periods, &Vector::unit(0), &Options::new());
    assert_eq!(checked.unwrap().holds, Some(true));
}

#[test]
fn shifts_are_one_shift_plus_the_periods() {
    for (first, second) in (0..256)
        .flat_map(|table| [(table, table * 37 % 256), (table, ((table * 0x101) >> 4) % 256)])
    {
        let [f, g] = [first, second].map(|table| circuit_of_table(3, table));
        let found = analysis::shifts(&f, &g, &Options::new()).unwrap();
        let all = found.shift.as_ref().map(|shift| members(shift, &found.periods.proven));
        assert_eq!(all.unwrap_or_default(), shifts_by_definition(&table_of(&f), &table_of(&g)));
        assert_eq!(found.periods.status, Status::Solved);
        // With no shift too, the bound is one on V(f).
        assert!(found.periods.dimension_at_most >= solve("bdd", &f).periods.dimension());
    }
}

#[test]
fn at_any_limit_the_candidates_hold_the_space() {
    let holds =
        |outer: &Subspace, inner: &Subspace| inner.basis().iter().all(|it| outer.contains(it));
    let instance = generate("two-to-one", 11, 0, &[("dimension", "2"), ("rounds", "2")]);
    let reduced = generate("pigeonhole", 3, 0, &[]).reduced().unwrap();
    let mut with_candidates = 0;
    for (function, engines) in
        [(instance.function, &engine_names()[..]), (reduced.function, &["auto"])]
    {
        let inputs = function.input_count();
        for (case, (engine, kind)) in
            engines.iter().flat_map(|it| KINDS.map(|kind| (it, kind))).enumerate()
        {
            let options = Options::new().within(0..inputs - case % 3);
            let truth = analysis::per_output(&function, kind, &options).together.proven;
            for micros in [0, 30, 300, 1500] {
                let engine = Engine::named(engine).unwrap();
                let options = options.clone().engine(engine).timeout(Duration::from_micros(micros));
                let whole = analysis::Task::space(&function, kind, &options).run();
                for space in [whole, analysis::per_output(&function, kind, &options).together] {
                    let all = if space.dimension().is_some() {
                        truth.clone()
                    } else {
                        Subspace::full(inputs)
                    };
                    let candidates = space.candidates.as_ref().unwrap_or(&all);
                    assert!(
                        holds(candidates, &truth) && holds(&truth, &space.proven),
                        "{engine:?}"
                    );
                    assert_eq!(candidates.dimension(), space.dimension_at_most, "{engine:?}");
                    with_candidates += usize::from(space.candidates.is_some());
                }
            }
        }
    }
    assert!(with_candidates > 20, "only {with_candidates}");
}

#[test]
fn the_steps_lead_from_no_knowledge_to_the_answer() {
    for (_, function) in functions(12) {
        for &engine in Engine::all() {
            let space = analysis::linear_structures(
                &function,
                &Options::new().engine(engine).explain(true),
            );
            let mut bounds = (0, function.input_count());
            for step in space.steps.as_ref().unwrap() {
                let after = (step.dimension_at_least, step.dimension_at_most);
                assert!(after != bounds && after.0 >= bounds.0 && after.1 <= bounds.1, "{space:?}");
                bounds = after;
            }
            assert_eq!(bounds, (space.dimension_at_most, space.dimension_at_most));
        }
    }
}

#[test]
fn spaces_display_and_serialize() {
    let space = analysis::periods(&circuit_of_table(3, 0x48), &Options::new());
    assert_eq!(space.to_string(), "dimension 1: span({0, 2})");
    assert_eq!(serde_json::to_value(&space).unwrap()["basis"], serde_json::json!([[0, 2]]));
    assert_eq!(serde_json::from_str::<Subspace>("[[2, 0], [0, 2]]").unwrap(), space.proven);
}
