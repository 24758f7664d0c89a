//! Runs that ask different questions of one function.

use crate::{Outcome, csv_with, report_on};

const DECIDE: &str = "decide=true|dimension=|format_version=2";

fn report(rows: impl IntoIterator<Item = String>) -> Outcome {
    report_on(csv_with(&["decide", "linear", "dont_care", "exists"], rows))
}

#[test]
fn different_questions_are_neither_pooled_nor_compared() {
    let outcome = report([
        "solve_seconds=1".into(),
        "linear=true|dimension=2|solve_seconds=2|format_version=2".into(),
        format!("{DECIDE}|exists=true|solve_seconds=3"),
    ]);
    let expected = [
        "parity through F(C)|sat|1 of 1|0|0|0|0|0|0|1 s",
        "parity through F(C) with --linear|sat|1 of 1|0|0|0|0|0|0|2 s",
        "parity through F(C) with --decide|sat|1 of 1|0|0|0|0|0|0|3 s",
    ];
    assert_eq!(outcome.succeeded().table("scores"), expected);
}

#[test]
fn decisions_give_the_share_of_yes_instances() {
    let run = |(ratio, exists)| format!("{DECIDE}|params=ratio={ratio}|exists={exists}");
    let outcome = report([(3, false), (4, false), (5, true)].map(run)).succeeded();
    outcome.assert_says("rises above one half between ratio=4 and 5");
    assert!(outcome.has("yes-share.svg"));
}

#[test]
fn decisions_that_disagree_are_wrong() {
    let outcome =
        report([format!("{DECIDE}|exists=true"), format!("{DECIDE}|exists=false|engine=bdd")]);
    assert_eq!(outcome.status, Some(1));
    outcome.assert_says("WRONG: bdd on parity n=8 seed=0: its answer (exists false) disagrees");
}
