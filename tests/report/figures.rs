//! What the table, the conclusion and the page say.

use std::fs;

use unicode_width::UnicodeWidthStr;

use crate::{csv, report};

const TIMEOUT: &str = "status=timeout|dimension=|solve_seconds=|wall_seconds=4.01";

#[test]
fn a_win_for_bdds_and_a_win_for_sat_are_both_told() {
    let bdd = "engine=bdd|solve_seconds=0.001|bdd_nodes";
    let outcome = report([
        "n=8".into(),
        format!("n=40|{TIMEOUT}"),
        "n=1024|status=skipped|detail=limit at smaller size".into(),
        format!("n=8|{bdd}=20|build_seconds=0.002"),
        format!("n=40|{bdd}=100|build_seconds=0.004"),
        format!("n=1024|{bdd}=3000|build_seconds=0.09"),
        "family=random-cnf|n=60|solve_seconds=0.003".into(),
        "family=random-cnf|n=60|engine=bdd|status=memout|solve_seconds=|wall_seconds=1".into(),
    ]);
    outcome.assert_says(
        "n compile solve solve 8 2 ms 1 ms 500 ms 40 4 ms 1 ms >4 s 1024 90 ms 1 ms skipped",
    );
    outcome.assert_says("60 memout - 3 ms");
    outcome.assert_says(
        "Neither BDDs nor SAT win everywhere: on parity through F(C), sat hits the 4 s limit at \
         n=40, where bdd takes 5 ms and goes on to n=1024 in 91 ms; on random-cnf through F(C), \
         bdd runs out of memory at n=60 while compiling, where sat takes 3 ms.",
    );
    outcome.assert_says("The largest solved here has 3,000 nodes and took bdd 1 ms.");
    outcome
        .assert_says("compiling took 96.9% of the time of solved BDD runs, and 1 run hit a limit");
    outcome.assert_says("timings prove no lower bound");
    for plot in ["overview.svg", "compile-solve.svg", "bdd-nodes.svg", "cactus.svg"] {
        assert!(outcome.read("report.html").contains(&outcome.read(plot)), "{plot}");
    }
}

#[test]
fn the_conclusion_follows_the_data_when_they_show_no_gap() {
    let outcome = report(["solve_seconds=0.1", "engine=bdd|build_seconds=0.2|solve_seconds=0.1"]);
    outcome.assert_says(
        "On parity through F(C), sat takes 100 ms at n=8 and bdd 300 ms, 3 times as long.",
    );
}

#[test]
fn the_conclusion_says_so_when_every_engine_is_stopped_everywhere() {
    let series = [("a", "sat", 9), ("a", "bdd", 12), ("b", "sat", 20), ("b", "bdd", 10)];
    let outcome = report(series.iter().flat_map(|(family, engine, wall)| {
        let solved = format!("family={family}|engine={engine}|reduced=false");
        [format!("{solved}|n={wall}|{TIMEOUT}"), solved]
    }));
    outcome.assert_says("Every engine is stopped by a limit: on a by n=12, on b by n=20.");
}

#[test]
fn a_multiple_of_n_is_a_parameter_like_any_other() {
    let outcome = report(["params=gates=16n", "params=gates=2n", "params=gates=20"]);
    outcome.assert_says("gates solve 2n 500 ms 20 500 ms 16n 500 ms");
}

#[test]
fn a_limit_hit_after_compiling_is_not_blamed_on_compiling() {
    let outcome =
        report(["".into(), format!("engine=bdd-paper|build_seconds=0.25|bdd_nodes=9|{TIMEOUT}")]);
    outcome.assert_says("8 250 ms >4 s 500 ms");
    outcome.assert_says("bdd-paper hits the 4 s limit at n=8, where sat");
}

#[test]
fn families_parameters_and_reductions_are_never_mixed() {
    let series =
        ["params=k=3", "params=k=4", "params=k=3|reduced=false", "params=k=3|family=other"];
    let rows = series.iter().zip(1..).flat_map(|(series, time)| {
        [8, 12, 16].map(|n| format!("{series}|n={n}|solve_seconds={time}"))
    });
    let expected = [
        "other through F(C) (k=3)|sat|3 of 3|0|0|0|0|0|0|4 s",
        "parity (k=3)|sat|3 of 3|0|0|0|0|0|0|3 s",
        "parity through F(C) (k=3)|sat|3 of 3|0|0|0|0|0|0|1 s",
        "parity through F(C) (k=4)|sat|3 of 3|0|0|0|0|0|0|2 s",
    ];
    assert_eq!(report(rows).table("scores"), expected);
}

#[test]
fn runs_without_an_answer_flatter_neither_the_median_nor_par2_nor_the_cactus() {
    let quick = "solve_seconds=0.000001|wall_seconds=0.000002";
    let outcome = report([
        "seed=0|solve_seconds=1".into(),
        "seed=1|solve_seconds=2".into(),
        "seed=2|solve_seconds=3".into(),
        format!("seed=3|status=memout|{quick}"),
        format!("seed=4|status=skipped|{quick}"),
        format!("n=9|status=wrong|detail=not the known answer|{quick}"),
        format!("n=10|status=error|detail=crashed|{quick}"),
        "n=11|engine=table|solve_seconds=2".into(),
    ]);
    outcome.assert_says("8 3 s* 9 WRONG 10 ERROR");
    outcome.assert_says("Some answers are wrong");
    outcome.assert_says("WARNING: 1 wrong answer and 1 error.");
    outcome.assert_says("WRONG: sat on parity n=9 seed=0: not the known answer");
    assert_eq!(outcome.table("scores")[0], "parity through F(C)|sat|3 of 8|0|1|1|1|1|1|5.75 s");
    // A quick failure drawn as a time would stretch the axis down to it.
    for plot in ["cactus.svg", "overview.svg"] {
        assert!(
            outcome.read(plot).contains(">1 s<") && !outcome.read(plot).contains("µs"),
            "{plot}"
        );
    }
}

#[test]
fn the_page_gives_the_base_and_the_exponent_also_under_a_limit() {
    let run = |engine: &str, n: i32, time: f64| match time {
        ..4.0 => format!("engine={engine}|n={n}|solve_seconds={time}"),
        _ => format!("engine={engine}|n={n}|{TIMEOUT}"),
    };
    let outcome = report((1..=10).map(|step| 4 * step).flat_map(|n| {
        let [doubling, square] = [1e-6 * 2f64.powi(n), 1e-3 * f64::from(n * n)];
        [run("sat", n, doubling), run("sat-cadical", n, square), run("table", n, doubling * 300.0)]
    }));
    let fits = outcome.table("fits");
    assert!(
        fits[0].contains("|sat|5|5|2.00^n (1.99 to 2.01)|") && fits[0].ends_with("|exponential"),
        "{fits:?}"
    );
    assert!(
        fits[1].contains("|n^2.00 (1.99 to 2.01)|") && fits[1].ends_with("|power law"),
        "{fits:?}"
    );
    assert!(fits[2].ends_with("|table|3|7|||too few points"), "{fits:?}");
}

#[test]
fn a_swept_parameter_becomes_the_axis_and_gets_the_share_of_yes_instances() {
    let outcome = report([(3.0, 0, 1), (4.0, 1, 3), (4.5, 4, 2), (10.0, 5, 1)].iter().flat_map(|(ratio, yes, time)| {
        (0..5).map(move |seed| {
            let dimension = u8::from(seed < *yes);
            format!("params=k=3 ratio={ratio}|seed={seed}|dimension={dimension}|solve_seconds={time}")
        })
    }));
    outcome.assert_says("(n=8 k=3): median times sat ratio solve 3 1 s 4 3 s 4.5 2 s 10 1 s");
    outcome.assert_says(
        "rises above one half between ratio=4 and 4.5, and sat is slowest at ratio=4 (3 s)",
    );
    assert!(
        ["overview.svg", "yes-share.svg"].iter().all(|plot| outcome.read(plot).contains(">ratio<"))
    );
}

#[test]
fn queries_are_drawn_beside_their_curves_and_quantum_is_called_a_simulation() {
    let outcome = report([(8, 32), (16, 512)].iter().flat_map(|(n, queries)| {
        [
            format!("n={n}|engine=collision|queries={queries}"),
            format!("n={n}|engine=quantum|queries={n}"),
        ]
    }));
    outcome.assert_says(
        "queries at n=16 is 512 for collision and 16 for the simulated quantum engine",
    );
    for label in [">2^(n/2)<", ">n<", ">quantum (simulated)<"] {
        assert!(outcome.read("queries.svg").contains(label), "{label}");
    }
    assert!(outcome.read("report.html").contains("The quantum engine is a simulation"));
}

#[test]
fn queries_are_not_set_against_the_times_of_engines_that_read_the_circuit() {
    let outcome =
        report(["engine=collision|queries=32", "engine=quantum|queries=9", "engine=auto"]);
    outcome.assert_says("at n=8 is 32 for collision and 9 for the simulated quantum engine.");
    outcome.assert_says("given the circuit, auto takes 500 ms at n=8.");
    outcome.assert_says("is no attack on a function that can only be queried");
}

#[test]
fn files_are_listed_by_name_even_if_they_could_not_be_read() {
    let file = "family=file|seed=|instance";
    let outcome =
        report([format!("{file}=dir/'=a.cnf"), format!("{file}='=b.cnf|n=|status=error")]);
    outcome.assert_says("file solve '=a.cnf 500 ms =b.cnf ERROR");
}

#[test]
fn a_file_that_needed_no_compiling_has_no_time_for_it() {
    let circuit = "family=file|seed=|instance=a.aig|engine=bdd|build_seconds=2";
    let diagram = "family=file|seed=|instance=b.bdd|engine=bdd|gates=|bdd_nodes=9";
    let outcome = report([circuit, diagram]);
    outcome.assert_says("a.aig 2 s 500 ms");
    outcome.assert_says("b.bdd - 500 ms");
}

#[test]
fn scant_and_odd_data_give_a_sound_report() {
    let cases: [(&[&str], &str); 6] = [
        (&[], "There are no runs yet."),
        (&[""], "sat takes 500 ms at n=8."),
        (&[TIMEOUT], "No run was solved, out of 1 run."),
        (&["status=timeout|timeout_seconds="], "8 timeout"),
        (&["status=skipped|detail=out of reach: 99 inputs"], "8 too big"),
        (
            &[
                "n=0|engine=bdd|solve_seconds=0|build_seconds=0|bdd_nodes=0|queries=0",
                "n=0|solve_seconds=0",
            ],
            "0 0 s 0 s 0 s",
        ),
    ];
    for (rows, expected) in cases {
        let outcome = report(rows);
        outcome.assert_says(expected);
        assert_eq!(outcome.has("overview.svg"), !rows.is_empty());
        let all = outcome.read("report.html") + &outcome.stdout;
        assert!(!all.contains("NaN") && !all.contains("inf"), "{rows:?}");
    }
}

#[test]
fn the_table_fits_100_columns_and_names_cannot_drive_the_terminal() {
    let family = "族".repeat(80) + "\x1b[2J\u{202e}";
    let outcome = report((0..9).map(|engine| {
        format!(
            "family={family}|engine=\x07{}{engine}|build_seconds=0.00123",
            "long".repeat(engine)
        )
    }));
    assert!(outcome.stdout.lines().all(|line| line.width() <= 100), "{}", outcome.stdout);
    assert_eq!(outcome.stdout.matches("1.23 ms").count(), 9);
    assert!(
        !(outcome.read("overview.svg") + &outcome.stdout).contains(['\x1b', '\x07', '\u{202e}'])
    );
}

#[test]
fn a_stale_plot_is_removed_but_a_file_of_the_user_is_not() {
    let outcome = report(["engine=collision|queries=5"]);
    assert!(outcome.has("queries.svg"));
    fs::write(outcome.folder.path().join("runs.csv"), csv([""])).unwrap();
    fs::write(outcome.folder.path().join("fits.svg"), "mine").unwrap();
    let outcome = outcome.then("report runs.csv").succeeded();
    assert!(!outcome.has("queries.svg"));
    assert_eq!(outcome.read("fits.svg"), "mine");
}
