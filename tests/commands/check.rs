//! The narrower questions: `--fix`, `--within`, `check`, and the candidates at a limit.

use serde_json::json;

use crate::{folder_with, run, run_in};

const LOCKED: &str = "--expr 'inputs a, key0, key1, key2, b; f = (a ^ key0 ^ key1) & (b ^ key2)'";

#[test]
fn fixed_inputs_are_gone_from_the_answer() {
    let answer = run(&format!("solve {LOCKED} --fix key2,b=1 --fix @0=0 --json")).json();
    assert_eq!((&answer["inputs"], &answer["basis"]), (&json!(["key0", "key1"]), &json!([[0, 1]])));
    let reduced =
        |value| run(&format!("solve --expr 'a & b' --fix a={value} --reduce --json")).json();
    assert_eq!(
        [0, 1].map(|value| reduced(value)["satisfiable"].clone()),
        [json!(false), json!(true)]
    );
}

#[test]
fn within_the_key_the_vectors_are_still_over_all_inputs() {
    assert_eq!(
        run(&format!("solve {LOCKED} --within key* --json")).json()["basis"],
        json!([[1, 2]])
    );
    let two_lists = run(&format!("solve {LOCKED} --within @3 --within b --json"));
    assert_eq!(two_lists.json()["basis"], json!([[3, 4]]));
}

#[test]
fn without_p_the_reduction_says_nothing_of_the_circuit() {
    let answer = run("solve examples/unsatisfiable.cnf --reduce --within q1 --json").json();
    assert_eq!((&answer["dimension"], &answer["satisfiable"]), (&json!(0), &json!(null)));
}

#[test]
fn a_check_exits_with_0_whatever_the_verdict() {
    for (flags, holds, witnesses) in [
        ("--period 101", true, &[json!(null)][..]),
        ("--period p,r", true, &[json!(null)]),
        ("--period q", false, &[json!([0]), json!([2]), json!([0, 1]), json!([1, 2])]),
        ("--period p --fix q=1 --linear", true, &[json!(null)]),
    ] {
        let finished = run(&format!("check --expr 'q & (p ^ r)' {flags} --json"));
        assert_eq!((finished.status, &finished.json()["holds"]), (0, &json!(holds)), "{flags}");
        assert!(witnesses.contains(&finished.json()["witness"]), "{}", finished.stdout);
    }
    let at_a_limit =
        run("check --family pigeonhole -n 30 --reduce --period p --timeout 0.2 --json");
    assert_eq!((at_a_limit.status, &at_a_limit.json()["holds"]), (3, &json!(null)));
}

#[test]
fn the_last_candidate_is_shown_with_a_command_that_tests_it() {
    let folder = folder_with(&[]);
    run_in(folder.path(), "generate pigeonhole -n 30 -o 'hard one.aig'", "");
    let solve = "solve 'hard one.aig' --reduce --within p --timeout 0.2";
    let answer = run_in(folder.path(), &format!("{solve} --json"), "").json();
    assert_eq!((&answer["candidates"], &answer["basis"]), (&json!([[0]]), &json!([])));
    let text = run_in(folder.path(), solve, "").stdout;
    let command = "\n  simcirc check 'hard one.aig' --reduce --period @0\n";
    assert!(text.contains("unproven candidate:\n  ? flip p\n") && text.contains(command), "{text}");
}

#[test]
fn inputs_values_and_shifts_that_do_not_fit_are_refused() {
    for (command, flags, cause) in [
        ("solve", "--within kye*", "`kye*` matches no input"),
        ("solve", "--fix @5=1", "`@5` matches no input"),
        ("solve", "--fix key*=8", "4 bits, which is too wide for 3 inputs"),
        ("solve", "--fix a=1 --fix @0=0", "`a` is fixed twice"),
        ("check", "--period 0110", "4 bits, but the function has 5 inputs"),
    ] {
        let finished = run(&format!("{command} {LOCKED} {flags}"));
        assert!(finished.status == 1 && finished.stderr.contains(cause), "{}", finished.stderr);
    }
}
