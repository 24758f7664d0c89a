use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use simcirc::bdd::{BddBuilder, NodeId};
use simcirc::circuit::{CircuitBuilder, Lit};
use simcirc::engines::{Engine, Options};
use simcirc::families::Instance;
use simcirc::formats::{self, Format};
use simcirc::gf2::{Subspace, Vector};
use simcirc::{Function, Limits, Names};

use crate::definition::*;

#[test]
fn every_engine_is_right_on_all_functions_of_up_to_three_inputs() {
    for inputs in 0..=3 {
        let order: Vec<usize> = (0..inputs).collect();
        for table in 0..1 << (1 << inputs) {
            for function in [circuit_of_table(inputs, table), trees_of_tables(&order, &[table])] {
                assert_engines_match_the_definition(&engine_names(), &function);
            }
        }
    }
}

#[test]
fn the_bdd_engines_are_right_on_all_functions_of_four_inputs() {
    for table in 0..1 << 16 {
        let tree = trees_of_tables(&[2, 0, 3, 1], &[table]);
        assert_engines_match_the_definition(&["bdd", "bdd-paper", "table"], &tree);
        // Listing the inputs anew also reduces the diagram, so that its edges skip levels.
        let reduced = tree.reorder_inputs(&[0, 1, 2, 3]).unwrap();
        assert_engines_match_the_definition(&["bdd"], &reduced);
    }
}

#[test]
fn every_engine_is_right_on_random_circuits_with_hidden_periods() {
    for seed in 0..120 {
        let n = 4 + seed as usize % 7;
        let (hidden, outputs) = ((seed % 4).to_string(), (1 + seed % 3).to_string());
        let gates = ["1n", "3n", "8n"][seed as usize / 12 % 3];
        let parameters = [("hidden", &*hidden), ("outputs", &*outputs), ("gates", gates)];
        let circuit = generate("random-circuit", n, seed, &parameters).function;
        assert_engines_match_the_definition(&engine_names(), &circuit);
        let diagram = circuit.to_bdd(&Limits::default()).unwrap().into_owned();
        assert_engines_match_the_definition(&engine_names(), &diagram.into());
    }
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Config::default() })]

    #[test]
    fn unreduced_diagrams_that_skip_levels_are_solved(
        order in Just((0..8).collect::<Vec<usize>>()).prop_shuffle(),
        levels in prop::collection::vec(prop::collection::vec((0..5usize, 0..5usize, any::<bool>()), 0..3), 8),
        roots in prop::collection::vec(0..6usize, 1..4),
    ) {
        let mut builder = BddBuilder::new(order).unwrap();
        let mut nodes = vec![NodeId::FALSE, NodeId::TRUE];
        let recent = |nodes: &[NodeId], back: usize| nodes[nodes.len() - 1 - back % nodes.len()];
        for (level, picks) in levels.iter().enumerate().rev() {
            let below = nodes.clone();
            for &(low, high, mirrored) in picks {
                let (low, high) = (recent(&below, low), recent(&below, high));
                nodes.push(builder.node(level, low, high).unwrap());
                nodes.extend(mirrored.then(|| builder.node(level, high, low).unwrap()));
            }
        }
        let roots: Vec<NodeId> = roots.iter().map(|&back| recent(&nodes, back)).collect();
        let function = builder.finish(&roots, Names::default()).into();
        assert_engines_match_the_definition(&["bdd", "bdd-paper", "table"], &function);
    }
}

#[test]
fn constants_and_functions_without_outputs_have_every_period() {
    for inputs in [0, 1, 7] {
        for outputs in [&[][..], &[Lit::FALSE], &[Lit::TRUE, Lit::FALSE]] {
            let circuit =
                Function::from(CircuitBuilder::new(inputs).finish(outputs, Names::default()));
            let diagram = circuit.to_bdd(&Limits::default()).unwrap().into_owned().into();
            for engine in engine_names() {
                assert_eq!(solve(engine, &circuit).periods, Subspace::full(inputs), "{engine}");
                assert_eq!(solve(engine, &diagram).periods, Subspace::full(inputs), "{engine}");
            }
        }
    }
}

#[test]
fn spaces_span_more_than_64_and_128_inputs() {
    for n in [65, 70, 129, 200] {
        // The parity of all but the last two inputs, and the product of those two.
        let mut builder = CircuitBuilder::new(n);
        let x = builder.inputs();
        let outputs = [builder.xor_all(&x[..n - 2]), builder.and(x[n - 2], x[n - 1])];
        let function = builder.finish(&outputs, Names::default()).into();
        let expected = Subspace::span((1..n - 2).map(|input| Vector::from_iter([0, input])));
        for engine in ["auto", "bdd", "bdd-paper"] {
            assert_eq!(solve(engine, &function).periods, expected, "{engine}");
        }
        let planted = generate("random-bdd", n, 1, &[("width", "4"), ("dimension", "5")]);
        for engine in ["auto", "bdd", "bdd-paper"] {
            assert_eq!(Some(solve(engine, &planted.function).periods), planted.periods, "{engine}");
        }
        let hidden = generate("two-to-one", n, 1, &[("rounds", "0"), ("dimension", "2")]);
        for engine in engine_names()
            .into_iter()
            .filter(|name| name.starts_with("sat") || ["auto", "bitwise"].contains(name))
        {
            assert_eq!(Some(solve(engine, &hidden.function).periods), hidden.periods, "{engine}");
        }
    }
}

/// `bdd` has a loop for each width of its vectors, and `table` sees only the inputs that are read.
#[test]
fn few_inputs_scattered_among_many_have_the_same_periods_as_a_diagram() {
    for (n, seed) in
        [61, 127, 251, 509, 521, 1103].into_iter().flat_map(|n| (0..25).map(move |s| (n, s)))
    {
        let few = generate("random-circuit", 10, seed, &[("gates", "24"), ("outputs", "2")]);
        let mut file = Vec::new();
        let bench = Format::named("bench").unwrap();
        formats::write(&few.function, bench, &mut file, &Default::default()).unwrap();
        file.extend((10..n).flat_map(|input| format!("INPUT(unread{input})\n").into_bytes()));
        let many = formats::read(&file[..], "many.bench", &Default::default()).unwrap().function;
        // Each n is prime, so this is a permutation.
        let scattered: Vec<usize> = (0..n).map(|input| input * (n / 10) % n).collect();
        let function = many.reorder_inputs(&scattered).unwrap();
        assert_eq!(
            solve("bdd", &function).periods,
            solve("table", &function).periods,
            "{n} {seed}"
        );
    }
}

#[test]
fn secrets_are_found_the_right_way_round() {
    for family in ["planted", "two-to-one"] {
        for (secret, ones) in [("1101000", &[0, 1, 3][..]), ("0000001", &[6]), ("0000000", &[])] {
            let function = generate(family, 7, 2, &[("secret", secret)]).function;
            let expected = Subspace::span([ones.iter().copied().collect()]);
            for engine in engine_names() {
                assert_eq!(solve(engine, &function).periods, expected, "{engine} on {family}");
            }
        }
    }
}

#[test]
fn deciding_gives_a_true_period_or_proves_that_there_is_none() {
    let mut options = Options::default();
    options.decide = true;
    for seed in 0..30 {
        let function = generate("random-circuit", 8, seed, &[]).function;
        let table = table_of(&function);
        let expected = shifts_by_definition(&table, &table);
        for engine in Engine::all() {
            let answer = engine.solve(&function, &options);
            assert_eq!(answer.exists(), Some(expected.len() > 1), "{}", engine.name());
            let found = members(&Vector::zero(), &answer.periods);
            assert!(found.iter().all(|period| expected.contains(period)));
            assert!(answer.dimension().is_none_or(|_| found == expected));
        }
    }
}

#[test]
fn the_black_box_engines_stay_within_their_query_bounds() {
    for (n, seed) in (1..=14).flat_map(|n| [(n, 0), (n, 1)]) {
        let function = generate("two-to-one", n, seed, &[]).function;
        let queries = |engine| solve(engine, &function).stats.get("queries").unwrap() as f64;
        assert!(queries("collision") <= 8.0 * 2f64.powf(n as f64 / 2.0));
        assert!((n as f64 - 1.0..=n as f64 + 20.0).contains(&queries("quantum")));
    }
}

#[test]
fn auto_finds_linear_structures_when_inputs_and_outputs_are_too_many_together() {
    let instance = generate("two-to-one", 30, 0, &[("rounds", "6")]);
    let structures = solve("auto", &instance.function.plus_free_outputs()).periods;
    assert_eq!(Some(structures), instance.periods);
}

/// Too large for a table, so that `auto` needs its other tactics and starts its other threads.
#[test]
fn auto_gives_the_known_answer_on_any_number_of_threads() {
    let as_circuit = |instance: Instance| {
        (Function::from(instance.function.to_circuit().into_owned()), instance.periods.unwrap())
    };
    let instances = (0..3).flat_map(|seed| {
        [
            generate("random-bdd", 60, seed, &[("width", "16"), ("dimension", "3")]),
            generate("two-to-one", 30 + 15 * seed as usize, seed, &[("dimension", "2")]),
            generate("planted", 90, seed, &[]),
            generate("parity", 60, seed, &[]).reduced().unwrap(),
            generate("pigeonhole", 4 + seed as usize, 0, &[]).reduced().unwrap(),
            generate("multiplier", 20 + seed as usize, 0, &[("output", "all")]),
        ]
    });
    for (function, periods) in instances.map(as_circuit) {
        for threads in [1, 2, 5] {
            let mut options = Options::default();
            options.threads = threads;
            let answer = Engine::named("auto").unwrap().solve(&function, &options);
            assert_eq!(
                (answer.dimension(), &answer.periods),
                (Some(periods.dimension()), &periods)
            );
        }
    }
}
