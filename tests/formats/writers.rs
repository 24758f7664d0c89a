use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use simcirc::circuit::{CircuitBuilder, Lit};
use simcirc::formats::{self, Format, WriteError, WriteOptions};
use simcirc::{Function, Limits, Names};

use crate::{function_of, load, table, written};

const ROUND_TRIPS: [&str; 5] = ["aiger", "aag", "bench", "blif", "dddmp"];
/// Names that collide with each other, with those of gates, or with a format's syntax.
const NAMES: &[&str] = &[
    "a",
    "a",
    "a_2",
    "a b",
    "a%20b",
    " a",
    "",
    "n4",
    "n_6",
    "n10",
    "x#y",
    "f(1)",
    "a,b",
    "a=b",
    "z\\",
    ".end",
    "gnd",
    "INPUT",
    "two\nlines",
    "é\u{a0}",
    "\u{feff}",
    "c",
    "\"<&>\"",
];

fn circuits(most_gates: usize) -> impl Strategy<Value = Function> {
    let pick = || any::<(Index, bool)>();
    let gates = vec((pick(), pick(), any::<bool>()), 0..most_gates);
    let (inputs, outputs) = (vec(select(NAMES), 0..5), vec((select(NAMES), pick()), 0..4));
    (inputs, gates, outputs).prop_map(|(inputs, gates, outputs)| {
        let mut builder = CircuitBuilder::new(inputs.len());
        let mut signals = [vec![Lit::FALSE], builder.inputs()].concat();
        let signal = |signals: &[Lit], (index, negate): (Index, bool)| {
            if negate { !*index.get(signals) } else { *index.get(signals) }
        };
        for (a, b, is_xor) in gates {
            let (a, b) = (signal(&signals, a), signal(&signals, b));
            signals.push(if is_xor { builder.xor(a, b) } else { builder.and(a, b) });
        }
        let roots: Vec<Lit> = outputs.iter().map(|output| signal(&signals, output.1)).collect();
        let names = Names {
            inputs: inputs.into_iter().map(Into::into).collect(),
            outputs: outputs.iter().map(|output| output.0.into()).collect(),
        };
        builder.finish(&roots, names).into()
    })
}

fn text(function: &Function, format: &str) -> String {
    String::from_utf8(written(function, format)).unwrap()
}

/// For each assignment to the first `variables` of a CNF, its number of models.
fn model_counts(cnf: &str, variables: usize) -> Vec<u64> {
    let mut counts = vec![0; 1 << variables];
    let (_, values) = table(&load("cnf", cnf).function);
    values.iter().enumerate().for_each(|(x, value)| counts[x % (1 << variables)] += value);
    counts
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Config::default() })]

    #[test]
    fn writing_then_reading_any_circuit_gives_the_same_function(function in circuits(30)) {
        let mut options = WriteOptions::default();
        options.comment = format!("made by\r.end\n1 0 {} \\", "é".repeat(300));
        for format in ROUND_TRIPS {
            let mut file = Vec::new();
            formats::write(&function, Format::named(format).unwrap(), &mut file, &options).unwrap();
            let copy = load("unknown", file);
            prop_assert_eq!((copy.format.name(), table(&copy.function)), (format, table(&function)));
            let again = load("aig", written(&copy.function, "aiger")).function;
            prop_assert_eq!(table(&again), table(&function));
        }
    }

    #[test]
    fn formats_without_names_keep_the_function_too(function in circuits(30)) {
        prop_assert_eq!(table(&load("bristol", written(&function, "bristol")).function), table(&function));
        if function.output_count() > 0 {
            let file = written(&function, "truth");
            let diagram = load("truth", &file).function;
            prop_assert_eq!(table(&diagram), table(&function));
            prop_assert_eq!(written(&diagram, "truth"), file);
        }
    }

    #[test]
    fn a_cnf_has_one_model_for_each_point_where_all_outputs_hold(function in circuits(8)) {
        let (outputs, values) = table(&function);
        let expected: Vec<u64> = values.iter().map(|&it| (it == (1 << outputs) - 1).into()).collect();
        prop_assert_eq!(model_counts(&text(&function, "dimacs"), function.input_count()), expected);
    }

    #[test]
    fn clauses_are_written_back_without_new_variables(clauses in vec(vec((1..4, any::<bool>()), 0..5), 0..6)) {
        let literal = |&(variable, negate): &(i32, bool)| format!("{} ", if negate { -variable } else { variable });
        let body: String = clauses.iter().map(|it| String::from_iter(it.iter().map(literal)) + "0\n").collect();
        let function = load("cnf", format!("p cnf 3 {}\n{body}", clauses.len())).function;
        prop_assert_eq!(table(&load("cnf", written(&function, "dimacs")).function), table(&function));
    }
}

#[test]
fn two_clauses_that_spell_an_xor_stay_two_clauses() {
    for cnf in ["p cnf 2 2\n1 2 0\n-1 -2 0\n", "p cnf 2 2\n1 -2 0\n-1 2 0\n"] {
        assert_eq!(text(&load("cnf", cnf).function, "dimacs"), cnf);
    }
}

#[test]
fn the_qbf_holds_for_just_the_nonzero_periods() {
    for (formula, periods) in [("a ^ b", [3]), ("inputs a b; !b", [1]), ("a & b | a", [2])] {
        let qbf = text(&function_of(formula), "qdimacs");
        assert!(qbf.contains("\ne 1 2"), "{qbf}");
        let matrix: Vec<_> = qbf.lines().filter(|line| !line.starts_with(['e', 'a'])).collect();
        let counts = model_counts(&matrix.join("\n"), 4);
        let holds = |s: &usize| (0..4).all(|x| counts[s + 4 * x] > 0);
        assert_eq!((0..4).filter(holds).collect::<Vec<_>>(), periods);
    }
}

#[test]
fn names_are_kept_where_the_format_can_hold_them_and_else_escaped() {
    let file = "aag 3 3 0 2 0\n2\n4\n6\n2\n5\ni0 a[0]\ni1 b (#1)\ni2 a[0]\no0 a[0]\no1 é\n";
    let function = load("aag", file).function;
    for (format, second) in [
        ("aiger", "b (#1)"),
        ("bench", "b%20%28%231%29"),
        ("blif", "b%20(%231)"),
        ("dddmp", "b%20(#1)"),
    ] {
        let copy = load(format, written(&function, format)).function;
        assert_eq!(copy.names().inputs, ["a[0]", second, "a[0]_2"]);
        assert_eq!(copy.names().outputs, ["a[0]", if format == "bench" { "%C3%A9" } else { "é" }]);
    }
}

#[test]
fn no_gate_in_bench_starts_like_a_declaration() {
    let file = text(&function_of("OUTPUT1 = !INPUT1"), "bench");
    assert_eq!(file, "INPUT(INPUT1)\nOUTPUT(%4FUTPUT1)\n%4FUTPUT1 = NOT(INPUT1)\n");
}

#[test]
fn a_drawing_shows_the_circuit_or_the_diagram_with_names_as_text() {
    let circuit = load("aag", "aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 \"\\N&lt;\n").function;
    let diagram = circuit.to_bdd(&Limits::default()).unwrap().into_owned().into();
    let (circuit, diagram) = (text(&circuit, "dot"), text(&diagram, "dot"));
    assert!(circuit.contains("n1 -> n3;\n  n2 -> n3 [arrowhead=odot];"), "{circuit}");
    assert!(diagram.contains("n2 -> n0;\n  n2 -> n1 [style=dashed];"), "{diagram}");
    assert!([circuit, diagram].iter().all(|it| it.contains(r#"label="\"\\N&amp;lt;""#)));
}

#[test]
fn a_compilation_that_hits_a_limit_says_so() {
    let mut options = WriteOptions::default();
    options.limits = Limits::new(Some(Duration::ZERO), None);
    let result =
        formats::write(&function_of("a & b"), Format::named("bdd").unwrap(), Vec::new(), &options);
    assert!(matches!(result, Err(WriteError::Limit(_))), "{result:?}");
}
