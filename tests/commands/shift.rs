use serde_json::json;

use crate::{Finished, folder_with, run_in};

fn shift(f: &str, g: &str, flags: &str) -> Finished {
    let folder = folder_with(&[("f.formula", f), ("g.formula", g)]);
    run_in(folder.path(), &format!("shift f.formula g.formula --json {flags}"), "")
}

#[test]
fn all_shifts_are_one_shift_plus_the_basis() {
    let answer = shift("a & (b ^ c)", "!a & !(b ^ c)", "").json();
    assert_eq!((&answer["shift"], &answer["basis"]), (&json!([0, 2]), &json!([[1, 2]])));
    assert_eq!(shift("a & b", "a & b", "--engine bdd").json()["shift"], json!([]));
}

#[test]
fn no_shift_is_an_answer_too() {
    let finished = shift("a & b", "a | b", "");
    assert_eq!((finished.status, &finished.json()["shift"]), (0, &json!(null)));
}

#[test]
fn inputs_and_outputs_are_paired_by_name() {
    let (f, g) = ("inputs a b c\nu = a & b\nv = c", "inputs b c a\nv = c\nu = !a & b");
    assert_eq!(shift(f, g, "").json()["shift"], json!([0]));
    assert_eq!(shift(f, g, "--by-position").json()["shift"], json!(null));
    assert!(shift(f, &g.replace("u =", "w ="), "").stderr.contains("paired by position"));
}

#[test]
fn files_that_do_not_match_are_refused() {
    for (g, cause) in [
        ("a & z", "only the second has the inputs z"),
        ("a & b & c", "2 and 3 inputs"),
        ("u = a; v = b", "outputs: 1 and 2"),
    ] {
        let finished = shift("a & b", g, "");
        assert!(finished.status == 1 && finished.stderr.contains(cause), "{}", finished.stderr);
    }
}
