//! One function in two forms, and the counts of work.

use crate::{Outcome, csv_with, folder_with, report_on};

const CIRCUIT: &str = "family=disguised|reduced=false|params=given=circuit width=4";
const BDD: &str = "family=disguised|reduced=false|params=given=bdd width=4|gates=|engine=bdd";
const TIMEOUT: &str = "status=timeout|dimension=|solve_seconds=4";

fn report(rows: impl IntoIterator<Item = String>) -> Outcome {
    report_on(csv_with(&["sat_conflicts", "bdd_peak_nodes"], rows)).succeeded()
}

#[test]
fn the_headline_sets_the_bdd_against_the_best_engine_on_the_circuit() {
    let outcome = report([
        format!("{CIRCUIT}|n=5"),
        format!("{CIRCUIT}|n=7|{TIMEOUT}"),
        format!("{CIRCUIT}|n=9|status=skipped"),
        format!("{CIRCUIT}|n=11|status=skipped"),
        format!("{CIRCUIT}|engine=auto|n=7|solve_seconds=3"),
        format!("{CIRCUIT}|engine=auto|n=9|{TIMEOUT}"),
        format!("{CIRCUIT}|engine=auto|n=11|status=skipped"),
        format!("{BDD}|n=9|bdd_nodes=90|solve_seconds=0.00002"),
        format!("{BDD}|n=11|bdd_nodes=130|solve_seconds=0.00003"),
    ]);
    let headline = "At n=9 the same function takes 20 µs to solve as a BDD, and over 4 s as a \
                    circuit, even for the best engine.";
    outcome.assert_says(headline);
    outcome.assert_says("2 engines: auto, sat.");
    outcome.assert_says("n=7 in 3 s as a circuit, and n=11 in 30 µs as a BDD.");
    let (page, plot) = (outcome.read("report.html"), outcome.read("gap.svg"));
    for label in ["given as a BDD (best engine)", "given as a circuit (best engine)", ": auto<"] {
        assert!(plot.contains(label), "{label}");
    }
    let places = [headline, &plot, "<ul>", "<h2>"].map(|part| page.find(part).unwrap());
    assert!(places.is_sorted(), "{places:?}");
}

#[test]
fn the_best_engine_is_chosen_for_each_instance_and_a_wrong_answer_is_never_best() {
    let runs = [("sat", [1, 9, 9]), ("auto", [9, 2, 3])].into_iter().flat_map(|(engine, times)| {
        let run = move |(seed, time)| {
            format!("{CIRCUIT}|engine={engine}|seed={seed}|solve_seconds={time}")
        };
        (0..).zip(times).map(run)
    });
    let others = [
        format!("{CIRCUIT}|engine=table|seed=2|status=wrong|solve_seconds=0.001"),
        format!("{BDD}|bdd_nodes=9|solve_seconds=5"),
    ];
    report(runs.chain(others)).assert_says("takes 5 s to solve as a BDD, and 2 s as a circuit");
}

#[test]
fn other_functions_are_not_taken_for_the_other_form() {
    for other in ["params=given=bdd width=8", "reduced=true", "family=other"] {
        let outcome = report([CIRCUIT.into(), format!("{other}|{BDD}|bdd_nodes=9")]);
        assert!(!outcome.has("gap.svg") && !outcome.stdout.contains("same function"), "{other}");
    }
}

#[test]
fn counts_are_fitted_without_the_clock_and_without_auto() {
    let outcome = report((2..=9u32).flat_map(|n| {
        let (conflicts, nodes) = (5u64.pow(n), 3u64.pow(n));
        [
            format!("{CIRCUIT}|n={n}|sat_conflicts={conflicts}"),
            // One seed of the last size is cut off, after a count that fits no curve.
            match n {
                9 => format!("{CIRCUIT}|n={n}|seed=1|{TIMEOUT}|sat_conflicts=99000000"),
                _ => format!("{CIRCUIT}|n={n}|seed=1|sat_conflicts={conflicts}"),
            },
            format!("{CIRCUIT}|n={n}|engine=bdd|bdd_nodes=7|bdd_peak_nodes={nodes}"),
            format!("{CIRCUIT}|n={n}|engine=auto|sat_conflicts={n}|bdd_peak_nodes={n}"),
            format!("{BDD}|n={n}|bdd_nodes={}", n * n),
        ]
    }));
    let expected = [
        ("given=bdd width=4)|bdd (nodes)|8|0|", "|n^2.00 (", "|power law"),
        ("given=circuit width=4)|sat (conflicts)|14|2|", "|5.00^n (", "|exponential"),
        ("given=circuit width=4)|bdd (nodes)|8|0|", "|3.00^n (", "|exponential"),
    ];
    let fits = outcome.table("work-fits");
    assert_eq!(fits.len(), expected.len(), "{fits:?}");
    for (line, (series, curve, verdict)) in fits.iter().zip(expected) {
        assert!(line.contains(series) && line.contains(curve) && line.ends_with(verdict), "{line}");
    }
    outcome.assert_says("sat (conflicts) fits the exponential 5.00^n");
    for plot in ["conflicts.svg", "peak-nodes.svg", "work-fits.svg"] {
        assert!(!outcome.read(plot).contains("auto"), "{plot}");
    }
}

#[test]
fn two_real_sweeps_of_both_forms_count_the_same_work() {
    let sweep = "sweep --family disguised -n 3,4 --param given=circuit,bdd --engines bitwise,bdd \
                 --timeout 10m --out out";
    let [first, second] = [(); 2].map(|()| {
        let outcome = Outcome::of(folder_with(&[]), sweep).succeeded();
        outcome.assert_says("At n=4 the same function takes");
        let table = outcome.read("out/results.csv");
        let mut lines = table.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let header = lines.next().unwrap();
        let counts = |cells: Vec<&str>| {
            let columns = ["instance", "engine", "bdd_nodes", "bdd_peak_nodes", "sat_conflicts"];
            columns.map(|it| cells[header.iter().position(|&name| name == it).unwrap()].to_owned())
        };
        lines.map(counts).collect::<Vec<_>>()
    });
    assert_eq!(first.iter().filter(|[.., peak, _]| !peak.is_empty()).count(), 2, "{first:?}");
    assert_eq!(first, second);
}
