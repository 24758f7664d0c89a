use std::collections::{BTreeMap, HashSet};

use simcirc::families::{Family, Instance};
use simcirc::gf2::{Subspace, Vector};
use simcirc::{Function, Limits};

use crate::definition::*;

fn assert_known_answer_is_true(instance: &Instance) {
    let table = table_of(&instance.function);
    let periods = shifts_by_definition(&table, &table);
    let certain = members(&Vector::zero(), &instance.certain_periods());
    assert!(certain.iter().all(|period| periods.contains(period)));
    if instance.periods.is_some() {
        assert_eq!(certain, periods);
    }
}

#[test]
fn every_family_agrees_with_every_engine_and_with_what_it_knows() {
    for family in Family::all() {
        for (n, seed) in (1..=9).flat_map(|n| [(n, 0), (n, 1)]) {
            let Ok(instance) = family.generate(n, seed, &BTreeMap::new()) else { continue };
            if instance.function.input_count() <= 10 {
                assert_known_answer_is_true(&instance);
                assert_engines_match_the_definition(&engine_names(), &instance.function);
            }
            if let Some(reduced) =
                instance.reduced().ok().filter(|_| instance.function.input_count() <= 6)
            {
                assert_known_answer_is_true(&reduced);
            }
        }
    }
}

#[test]
fn planted_spaces_are_exact_in_every_dimension() {
    for (n, seed) in (1..=9).flat_map(|n| (0..6).map(move |seed| (n, seed))) {
        for dimension in 0..=n {
            let (text, width) = (dimension.to_string(), (1 << seed).to_string());
            let diagram =
                generate("random-bdd", n, seed, &[("dimension", &text), ("width", &width)]);
            let circuit = generate("two-to-one", n, seed, &[("dimension", &text)]);
            let values: HashSet<Vector> = table_of(&circuit.function).into_iter().collect();
            assert_eq!(values.len(), 1 << (n - dimension));
            for instance in [diagram, circuit] {
                assert_eq!(instance.periods.as_ref().unwrap().dimension(), dimension);
                assert_known_answer_is_true(&instance);
            }
        }
        let planted = generate("planted", n, seed, &[("gates", ["0", "2n"][seed as usize % 2])]);
        assert_eq!(planted.function.output_count(), n);
        assert_known_answer_is_true(&planted);
    }
}

#[test]
fn both_forms_of_a_disguised_function_are_one_function() {
    let masks = [("pigeonhole", 1), ("pigeonhole", 2), ("commutativity", 3), ("commutativity", 4)];
    for ((mask, n), seed) in masks.into_iter().flat_map(|it| (0..6).map(move |seed| (it, seed))) {
        let dimension = (seed % 3).to_string();
        let [circuit, bdd] = ["circuit", "bdd"].map(|given| {
            let parameters = [("given", given), ("mask", mask), ("dimension", &dimension)];
            generate("disguised", n, seed, &parameters)
        });
        assert!(matches!(circuit.function, Function::Circuit(_)));
        assert!(matches!(bdd.function, Function::Bdd(_)));
        assert_eq!(table_of(&circuit.function), table_of(&bdd.function));
        assert_eq!(circuit.periods, bdd.periods);
        assert_eq!(bdd.periods.as_ref().unwrap().dimension() as u64, seed % 3);
        assert_known_answer_is_true(&circuit);
    }
}

#[test]
fn the_mask_stays_in_the_circuit_and_compiles_to_nothing() {
    for mask in ["pigeonhole", "commutativity"] {
        let [circuit, bdd] = ["circuit", "bdd"]
            .map(|given| generate("disguised", 4, 0, &[("given", given), ("mask", mask)]).function);
        assert!(circuit.to_circuit().gate_count() > bdd.to_circuit().gate_count() + 80, "{mask}");
        let [compiled, given] =
            [circuit, bdd].map(|it| it.to_bdd(&Limits::default()).unwrap().node_count());
        assert_eq!(compiled, given, "{mask}");
    }
}

#[test]
fn a_cipher_has_the_secret_that_it_is_given_as_a_period() {
    let secrets = ["1", "00", "110", "0001", "00000", "110100", "1011000", "01000111"];
    for family in ["even-mansour", "feistel", "cbc-mac"] {
        for (secret, rounds) in secrets.iter().flat_map(|it| [(it, "1"), (it, "4")]) {
            let n = secret.len();
            let instance = generate(family, n, 3, &[("secret", secret), ("rounds", rounds)]);
            let selector = (family != "even-mansour").then_some(n);
            let period = secret.match_indices('1').map(|(bit, _)| bit).chain(selector).collect();
            assert_eq!(instance.certain_periods(), Subspace::span([period]), "{family} {secret}");
            assert_known_answer_is_true(&instance);
        }
    }
}

#[test]
fn even_mansour_claims_only_its_key_and_from_eight_bits_seldom_has_more() {
    let dimension = |n, seed| {
        let instance = generate("even-mansour", n, seed, &[]);
        assert_eq!((&instance.periods, instance.certain_periods().dimension()), (&None, 1));
        solve("table", &instance.function).periods.dimension()
    };
    assert_eq!(dimension(3, 0), 3);
    assert!((0..20).all(|seed| dimension(8 + seed as usize % 4, seed) == 1));
}

#[test]
fn the_arithmetic_families_compute_what_their_names_say() {
    let product = table_of(&generate("multiplier", 4, 0, &[("output", "all")]).function);
    let hidden = table_of(&generate("hidden-weighted-bit", 8, 0, &[]).function);
    for x in 0..256usize {
        assert_eq!(product[x], point((x % 16) * (x / 16)));
        assert_eq!(hidden[x], point(x << 1 >> x.count_ones() & 1));
    }
}

#[test]
fn random_circuits_have_their_size_and_are_not_trivial() {
    let mut dimensions = HashSet::new();
    for seed in 0..30 {
        let function = generate("random-circuit", 14, seed, &[("gates", "120")]).function;
        let Function::Circuit(circuit) = &function else { unreachable!() };
        assert!((90..=130).contains(&circuit.gate_count()), "{}", circuit.gate_count());
        dimensions.insert(solve("table", &function).periods.dimension());
    }
    assert!(dimensions.is_superset(&[0, 1, 2].into()) && dimensions.iter().all(|&found| found < 7));
}

#[test]
fn a_random_bdd_has_about_its_width() {
    let function = generate("random-bdd", 100, 0, &[("width", "200"), ("dimension", "9")]).function;
    let Function::Bdd(bdd) = function else { unreachable!() };
    assert!((14_000..=20_000).contains(&bdd.node_count()), "{}", bdd.node_count());
}

#[test]
fn unsuitable_requests_are_refused_with_the_cause() {
    let refusal = |family: &str, n: usize, key: &str, value: &str| {
        let given = [(key.to_owned(), value.to_owned())].into();
        Family::named(family).and_then(|family| family.check(n, &given)).unwrap_err().to_string()
    };
    assert!(refusal("random-cfn", 9, "k", "3").contains("did you mean `random-cnf`"));
    assert!(refusal("random-cnf", 9, "ration", "3").contains("did you mean `ratio`"));
    assert!(refusal("random-cnf", 2, "k", "3").contains("from 1 to 2"));
    assert!(refusal("random-cnf", 9, "ratio", "NaN").contains("such as 4.26"));
    assert!(refusal("random-cnf", 9, "ratio", "1e30").contains("the limit"));
    assert!(refusal("planted", 9, "secret", "101").contains("has 3 bits"));
    assert!(refusal("planted", 0, "secret", "random").contains("n must be"));
    assert!(refusal("two-to-one", 4, "dimension", "5").contains("from 0 to 4"));
    assert!(refusal("disguised", 4, "given", "7").contains("must be circuit or bdd"));
    assert!(refusal("disguised", 2, "dimension", "7").contains("from 0 to 6"));
    assert!(refusal("disguised", 1000, "mask", "pigeonhole").contains("the limit"));
    assert!(refusal("feistel", 4, "secret", "10110").contains("has 5 bits"));
    assert!(refusal("cbc-mac", 4, "rounds", "0").contains("at least 1"));
}

/// Stored sweeps name their instances by seed, so these must never change.
#[test]
fn a_seed_names_the_same_member_in_every_release() {
    let fingerprint = |family: &Family| {
        // The points below reach only the first 44 inputs, and `disguised` has n(n + 1).
        let n = if family.name() == "disguised" { 4 } else { 7 };
        let function = family.generate(n, 1, &BTreeMap::new()).unwrap().function;
        let reduced = Instance::from(function.select_outputs(&[0]).unwrap()).reduced().unwrap();
        let points = (0..4096).map(|x| point(x * 0x9e37_79b9));
        let ones =
            points.flat_map(|x| function.evaluate(&x).ones().chain([99]).collect::<Vec<_>>());
        let values = ones.fold(0u32, |hash, one| hash.wrapping_mul(31).wrapping_add(one as u32));
        (family.name(), reduced.function.to_circuit().gate_count(), values)
    };
    let expected = [
        ("random-cnf", 109, 3425606656),
        ("random-circuit", 79, 1176455936),
        ("parity", 37, 1455620096),
        ("pigeonhole", 618, 1455620096),
        ("hidden-weighted-bit", 63, 2511145408),
        ("multiplier", 138, 2459578702),
        ("random-bdd", 59, 2616430208),
        ("planted", 41, 4024512512),
        ("two-to-one", 114, 488775488),
        ("disguised", 294, 508783390),
        ("even-mansour", 249, 3926931264),
        ("feistel", 139, 3127900288),
        ("cbc-mac", 146, 44458496),
    ];
    assert_eq!(expected.map(|(name, ..)| fingerprint(&Family::named(name).unwrap())), expected);
}
