//! Reporting on the folder of a real sweep that was cut into shards.

use std::fs;

use crate::{Outcome, folder_with};

const SWEEP: &str = "sweep --family parity -n 4,6,8 --engines sat,bdd --timeout 10m --out out";

fn two_shards() -> Outcome {
    let first = Outcome::of(folder_with(&[]), &format!("{SWEEP} --shard 0/2 --no-report"));
    first.succeeded().then(&format!("{SWEEP} --shard 1/2 --no-report")).succeeded()
}

fn sorted_rows(outcome: &Outcome, files: &[&str]) -> Vec<String> {
    let rows = |file| outcome.read(file).lines().skip(1).map(String::from).collect::<Vec<_>>();
    let mut rows: Vec<_> = files.iter().copied().flat_map(rows).collect();
    rows.sort();
    rows
}

#[test]
fn shards_merge_without_loss_or_doubling_and_the_sweep_then_has_nothing_to_run() {
    let mut outcome = two_shards();
    let expected = sorted_rows(&outcome, &["out/results-0-of-2.csv", "out/results-1-of-2.csv"]);
    assert_eq!(expected.len(), 6);
    for command in ["report out", "report out", SWEEP] {
        outcome = outcome.then(command).succeeded();
        assert_eq!(sorted_rows(&outcome, &["out/results.csv"]), expected, "{command}");
        assert!(outcome.read("out/report.html").contains("from 6 runs"), "{command}");
    }
}

#[test]
fn shards_given_by_name_are_not_merged() {
    let outcome = two_shards().then("report out/results-0-of-2.csv out/results-1-of-2.csv");
    let outcome = outcome.succeeded();
    assert!(outcome.read("out/report.html").contains("from 6 runs"));
    assert_eq!(outcome.read("out/report.html").matches("limited to 600 s and").count(), 1);
    assert!(!outcome.has("out/results.csv"));
}

#[test]
fn answers_that_disagree_across_shards_fail_every_report() {
    let mut outcome = two_shards();
    let forged =
        outcome.read("out/results-0-of-2.csv").replace(",bdd,solved,4,", ",table,solved,3,");
    fs::write(outcome.folder.path().join("out/results-0-of-3.csv"), forged).unwrap();
    for _ in 0..2 {
        outcome = outcome.then("report out");
        assert_eq!(outcome.status, Some(1));
        outcome.assert_says("WARNING: 3 wrong answers");
    }
}

#[test]
fn two_answers_to_one_run_are_both_kept_and_neither_multiplies() {
    let mut outcome = two_shards();
    let forged = outcome.read("out/results-0-of-2.csv").replace(",h", ",hf");
    fs::write(outcome.folder.path().join("out/results-0-of-3.csv"), &forged).unwrap();
    for _ in 0..3 {
        outcome = outcome.then("report out");
        assert_eq!(outcome.status, Some(1));
        assert_eq!(outcome.read("out/results.csv").lines().count(), 6 + forged.lines().count());
    }
}

#[test]
fn a_folder_without_results_is_refused() {
    let outcome = Outcome::of(folder_with(&[]), "report .");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.stderr.contains("holds no results.csv"), "{}", outcome.stderr);
}
