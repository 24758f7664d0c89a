use serde_json::json;

use crate::{folder_with, run, run_in};

#[test]
fn the_json_has_the_promised_keys() {
    let answer = run("solve --expr 'q & (p ^ r)' --engine bdd --json").json();
    let expected = json!({"status": "solved", "engine": "bdd", "inputs": ["p", "q", "r"],
        "outputs": ["f"], "dimension": 1, "basis": [[0, 2]], "dimension_at_most": 1});
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&answer[key], value));
    assert_eq!(answer["stats"]["bdd_nodes"], 5);
    assert!(answer["build_seconds"].is_f64() && answer["solve_seconds"].is_f64());
}

#[test]
fn the_reduction_is_explained_in_words() {
    assert!(run("solve examples/satisfiable.cnf --reduce").stdout.contains("C is satisfiable"));
    assert!(run("solve examples/unsatisfiable.cnf --reduce").stdout.contains("C is unsatisfiable"));
    let refused = run("solve examples/paper.formula --reduce");
    assert!(refused.status == 1 && refused.stderr.contains("--output"));
}

#[test]
fn deciding_leaves_an_unknown_dimension_null() {
    let yes = run("solve --expr 'a ^ b ^ c ^ d' --decide --engine sat --json").json();
    assert_eq!((&yes["exists"], &yes["dimension"]), (&json!(true), &json!(null)));
    let no = run("solve --expr 'a & b' --decide --json").json();
    assert_eq!((&no["exists"], &no["dimension"]), (&json!(false), &json!(0)));
}

#[test]
fn deciding_each_output_also_decides_all_together() {
    let answer =
        run("solve --expr 'inputs a b c; f = a; g = b' --per-output --decide --engine sat --json");
    assert_eq!((&answer.json()["exists"], &answer.json()["basis"]), (&json!(true), &json!([[2]])));
}

#[test]
fn components_that_are_too_many_are_left_out_with_the_cause() {
    let finished = run("solve --family two-to-one -n 22 --linear --components --json");
    assert_eq!((finished.status, &finished.json()["dimension"]), (3, &json!(1)));
    assert!(finished.stderr.contains("20 outputs"));
}

#[test]
fn each_output_has_its_space_over_all_inputs() {
    let answer = run("solve --expr 'f = a & b; g = b ^ c' --per-output --json").json();
    let bases = [0, 1].map(|output| answer["per_output"][output]["basis"].clone());
    assert_eq!(bases, [json!([[2]]), json!([[0], [1, 2]])]);
    assert_eq!(
        (&answer["per_output"][1]["output"], &answer["dimension"]),
        (&json!("g"), &json!(0))
    );
}

#[test]
fn linear_structures_name_the_outputs_that_they_negate() {
    let formula = "--expr 'f = a & b; g = b ^ c' --linear --json";
    let together = run(&format!("solve {formula}")).json();
    assert_eq!((&together["basis"], &together["flips"]), (&json!([[2]]), &json!([[1]])));
    let apart = run(&format!("solve {formula} --per-output")).json();
    assert_eq!((&apart["basis"], &apart["flips"]), (&together["basis"], &together["flips"]));
    assert_eq!(apart["per_output"][1]["flips"], json!([[], [1], [1]]));
}

#[test]
fn an_s_box_has_the_structures_of_its_components_counted() {
    // Each of the 7 components of this quadratic permutation has exactly one.
    let folder = folder_with(&[("chi.sbox", "0 3 6 1 5 4 2 7")]);
    let answer = run_in(folder.path(), "solve chi.sbox --linear --json", "").json();
    assert_eq!((&answer["dimension"], &answer["component_structures"]), (&json!(0), &json!(7)));
}

#[test]
fn an_output_is_chosen_by_name_before_position() {
    let netlist = "INPUT(a)\nINPUT(b)\nOUTPUT(1)\nOUTPUT(z)\n1 = NOT(a)\nz = NOT(b)\n";
    let folder = folder_with(&[("n.bench", netlist)]);
    let chosen =
        |flag: &str| run_in(folder.path(), &format!("solve n.bench --json --output {flag}"), "");
    for (flag, name) in [("1", "1"), ("@1", "z"), ("0", "1"), ("z", "z")] {
        assert_eq!(chosen(flag).json()["outputs"], json!([name]));
    }
    assert!(chosen("1").stderr.contains("@1"));
    assert!(chosen("2").status == 1 && chosen("2").stderr.contains("1, z"));
}

#[test]
fn the_text_names_inferred_inputs_and_keeps_ignored_ones_short() {
    let text = run("solve --expr 't = a & b; f = tt ^ c'").stdout;
    assert!(text.starts_with("the formula in a, b, c, tt: 4 inputs"), "{text}");
    for (clauses, line) in
        [("1\n7 -9 0", "  98 ignored inputs: all but x7 x9\n"), ("0", ": all of them\n")]
    {
        let text =
            run_in(folder_with(&[]).path(), "solve -", &format!("p cnf 100 {clauses}")).stdout;
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn a_limit_gives_status_3_and_the_proven_bounds() {
    let hopeless = "solve --family pigeonhole -n 30 --reduce --json";
    for (flags, status) in [
        ("--timeout 0.2", "timeout"),
        ("--timeout 0.2 --engine sat", "timeout"),
        ("--timeout 0.2 --engine sat --per-output", "timeout"),
        ("--engine bdd --memory 40M", "memout"),
        ("--engine bdd --memory 1M --per-output", "memout"),
        ("--engine quantum", "memout"),
    ] {
        let finished = run(&format!("{hopeless} {flags}"));
        let answer = finished.json();
        assert_eq!((finished.status, &answer["status"]), (3, &json!(status)), "{flags}");
        assert!(answer["dimension"].is_null() && answer["satisfiable"].is_null());
        assert!((1..=1861).contains(&answer["dimension_at_most"].as_u64().unwrap()));
    }
}

#[test]
fn bad_input_and_bad_usage_have_their_own_statuses() {
    for (arguments, status, cause) in [
        ("solve nowhere.aig", 1, "nowhere.aig"),
        ("solve --expr 'a + b'", 1, "^"),
        ("solve --expr ''", 1, "no formula"),
        ("shift - -", 1, "only one"),
        ("sweep --family parity -n 4 --seeds 0", 2, "at least 1"),
        ("report a.csv --out new.html", 2, "must be a folder"),
        ("solve --family parity -n 4 --param k=3", 1, "no parameter `k`"),
        ("solve --expr a --engine bbd", 2, "bdd"),
        ("solve --expr a --timeout -1", 2, "-1"),
        ("solve --expr a --threads 0", 2, "--threads"),
        ("solve --family parity", 2, "-n"),
        ("solve examples/equal.aag --expr a", 2, "--expr"),
        ("solve", 2, "FILE"),
    ] {
        let finished = run(arguments);
        assert_eq!((finished.status, &*finished.stdout), (status, ""), "{arguments}");
        assert!(finished.stderr.contains(cause), "{arguments}: {}", finished.stderr);
    }
}

#[test]
fn a_name_cannot_drive_the_terminal() {
    let file = "aag 1 1 0 1 0\n2\n0\ni0 \u{1b}[2Jwiped\n";
    let finished = run_in(folder_with(&[]).path(), "solve -", file);
    assert!(finished.stdout.contains("wiped") && !finished.stdout.contains('\u{1b}'));
}

#[test]
fn an_expression_may_be_in_another_format() {
    assert_eq!(run("solve --expr 'a + b' --format anf --json").json()["basis"], json!([[0, 1]]));
}

#[test]
fn outputs_are_chosen_by_lists_and_patterns() {
    for (list, outputs) in [("g,f1", json!(["g", "f1"])), ("f*", json!(["f0", "f1"]))] {
        let arguments = format!("solve --expr 'f0 = a; f1 = b; g = c' --output {list} --json");
        assert_eq!(run(&arguments).json()["outputs"], outputs);
    }
}
