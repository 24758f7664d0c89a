//! What `solve` writes beside its answer, and the flags that cannot go together.

use serde_json::json;

use crate::{folder_with, run, run_in};

const FORMULA: (&str, &str) = ("f.formula", "f = q & (p ^ r)\ng = s ^ q");

#[test]
fn the_quotient_is_written_and_its_equations_are_printed() {
    let folder = folder_with(&[FORMULA]);
    let answer = run_in(folder.path(), "solve f.formula --quotient g.blif --json", "").json();
    assert_eq!(answer["equations"], json!([[1], [0, 2], [3]]));
    assert_eq!(run_in(folder.path(), "solve g.blif --json", "").json()["dimension"], 0);
    let unwritable = run_in(folder.path(), "solve f.formula --quotient no/g.blif --json", "");
    assert_eq!((unwritable.status, &unwritable.json()["dimension"]), (1, &json!(1)));
}

#[test]
#[cfg(feature = "cadical")]
fn a_certificate_is_valid_for_its_own_question_alone() {
    let folder = folder_with(&[FORMULA]);
    let run = |arguments: &str| run_in(folder.path(), arguments, "");
    assert_eq!(run("solve f.formula --output f --within p,r --certificate c").status, 0);
    let answer = run("check f.formula --output f --certificate c --json").json();
    assert_eq!((&answer["basis"], &answer["within"]), (&json!([[0, 2]]), &json!([0, 2])));
    for (flags, cause) in [
        ("", "another function"),
        ("--output f --linear", "not about linear structures"),
        ("--output f --within p", "other inputs"),
    ] {
        let refused = run(&format!("check f.formula --certificate c {flags}"));
        assert!(refused.status == 1 && refused.stderr.contains(cause), "{}", refused.stderr);
    }
    let occupied = run("solve f.formula --certificate .");
    assert!(occupied.status == 1 && occupied.stderr.contains("not a certificate"));
}

#[test]
#[cfg(feature = "cadical")]
fn at_a_limit_the_answer_says_which_half_is_not_certified() {
    let solve = "solve --family pigeonhole -n 20 --reduce --timeout 0.3 --certificate c --json";
    let finished = run_in(folder_with(&[]).path(), solve, "");
    assert_eq!(
        (finished.status, &finished.json()["certificate"]["upper_bound"]),
        (3, &json!(false))
    );
}

#[test]
fn flags_that_make_no_sense_together_are_refused_with_the_cause() {
    for (arguments, status, cause) in [
        ("solve examples/dont-cares.pla --dont-care best --linear", 2, "--linear"),
        ("solve examples/dont-cares.pla --dont-care best --reduce", 2, "--reduce"),
        ("solve examples/dont-cares.pla --dont-care best --certificate c", 2, "--certificate"),
        ("convert examples/dont-cares.pla --dont-care best -o -", 2, "--quotient"),
        ("solve examples/adder.blif --linear --quotient g.blif", 2, "only periods"),
        ("solve examples/adder.blif --quotient examples/adder.blif", 1, "would be lost"),
        ("solve examples/adder.blif --quotient g.png", 1, "--to"),
    ] {
        let finished = run(arguments);
        assert_eq!((finished.status, &*finished.stdout), (status, ""), "{arguments}");
        assert!(finished.stderr.contains(cause), "{arguments}: {}", finished.stderr);
    }
}
