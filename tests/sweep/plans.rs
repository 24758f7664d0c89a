//! From flags and experiment files to rows.

use std::fs;
use std::path::Path;

use crate::{Desk, PLAN};

#[test]
fn a_sweep_writes_rows_a_provenance_a_page_and_a_table() {
    let desk = Desk::new();
    let printed =
        desk.sweep("--family random-cnf -n 6 --param ratio=1,9.0 --reduce --engines sat,bdd");
    assert!(printed.stdout.contains("random-cnf") && !printed.stderr.contains(['\x1b', '\r']));
    assert_eq!(desk.column("params"), ["k=3 ratio=1", "k=3 ratio=1", "k=3 ratio=9", "k=3 ratio=9"]);
    assert_eq!(desk.column("dimension"), ["0", "0", "1", "1"]);
    let [sat, bdd, ..] = &desk.rows()[..] else { panic!() };
    for (column, cell) in
        [("n", "6"), ("inputs", "13"), ("reduced", "true"), ("format_version", "2")]
    {
        assert_eq!(sat[column], cell);
    }
    for column in ["gates", "wall_seconds", "cpu_seconds", "solve_seconds", "peak_rss_bytes"] {
        assert!(sat[column].parse::<f64>().unwrap() > 0.0, "{column}");
    }
    let is_filled = |row: &crate::Row| {
        ["sat_rounds", "build_seconds", "bdd_nodes", "queries"].map(|name| !row[name].is_empty())
    };
    assert_eq!(is_filled(sat), [true, false, false, false]);
    assert_eq!(is_filled(bdd), [false, true, true, false]);

    let provenance: serde_json::Value =
        serde_json::from_str(&desk.read("out/results.provenance.json")).unwrap();
    assert_eq!(provenance["format_version"], 2);
    assert_eq!(provenance["program_version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(provenance["limits"]["timeout_seconds"], 60.0);
    assert_eq!(provenance["plan"]["series"][0]["family"], "random-cnf");
    assert!(provenance["processor"].is_string() && provenance["date"].is_string());
    assert!(desk.read("out/report.html").contains("<svg"));
}

#[test]
fn a_function_given_as_a_bdd_has_nodes_and_no_gates() {
    let desk = Desk::new();
    desk.sweep("--family random-bdd -n 8 --param width=4 --engines sat,bdd");
    assert_eq!(desk.column("gates"), ["", ""]);
    let nodes = desk.column("bdd_nodes");
    assert!(!nodes[0].is_empty() && nodes[0] == nodes[1]);
}

#[test]
fn flags_override_an_experiment_file() {
    let desk = Desk::new();
    let experiment = "\u{feff}title = 'Two <families>'\r\ntimeout = 50\r\nengines = ['bdd']\r\n\
        [[series]]\r\nfamily = 'parity'\r\nn = '4..8:4'\r\n\
        [[series]]\r\nfamily = 'pigeonhole'\r\nn = 2\r\nengines = ['sat']\r\n";
    desk.write("plan.toml", experiment);
    desk.sweep("plan.toml --timeout 2m");
    assert_eq!(desk.column("engine"), ["bdd", "bdd", "sat"]);
    assert_eq!(desk.column("timeout_seconds"), ["120"; 3]);
    assert!(desk.read("out/report.html").contains("Two &lt;families&gt;"));
}

#[test]
fn very_many_jobs_leave_each_run_room_to_start() {
    let desk = Desk::new();
    desk.sweep("--family parity -n 4 --jobs 1000000");
    assert_eq!(desk.column("status"), ["solved"]);
}

#[test]
fn a_dry_run_counts_the_runs_and_writes_nothing() {
    let desk = Desk::new();
    let forecast = desk.sweep(&format!("{PLAN} --timeout 30 --jobs 2 --dry-run")).stdout;
    assert!(forecast.contains("24 runs") && forecast.contains("360 s (6.0 minutes)"), "{forecast}");
    assert!(!desk.path("out").exists());
}

#[test]
fn every_experiment_of_the_project_is_a_valid_plan_and_is_built_in() {
    let desk = Desk::new();
    desk.write("a.cnf", "p cnf 1 1\n1 0\n");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("experiments");
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let files = if path.ends_with("satlib.toml") { "--files a.cnf" } else { "" };
        let [by_path, by_name] = [path.as_os_str(), path.file_stem().unwrap()]
            .map(|plan| crate::expect(0, desk.command(&format!("{files} --dry-run")).arg(plan)));
        assert_eq!(by_path.stdout, by_name.stdout);
    }
}

#[test]
fn a_file_wins_over_a_built_in_experiment_and_a_folder_does_not() {
    let desk = Desk::new();
    desk.write("gap", "family = 'parity'\nn = 4");
    desk.write("simon/notes", "");
    assert!(desk.sweep("gap --dry-run").stdout.contains("\n1 run,"));
    assert!(desk.sweep("simon --dry-run").stdout.contains("two-to-one"));
}

#[test]
fn a_bad_plan_is_refused_with_the_cause_before_anything_is_written() {
    let desk = Desk::new();
    desk.write("typo.toml", "family = 'parity'\nn = 4\nseed = 3\n");
    for (status, flags, cause) in [
        (2, "", "--family"),
        (2, "--family parity", "-n"),
        (2, "--family pariti -n 4", "parity"),
        (2, "--family parity -n 4 --engines sat,bbd", "bdd"),
        (2, "--family parity -n 9..4", "ends before"),
        (2, "--family parity -n 4 --seeds 0", "--seeds"),
        (2, "--family parity -n 4 --shard 2/2", "N - 1"),
        (2, "--family parity -n 4 --memory 100", "100M"),
        (1, "--family parity -n 4 --seeds 9999999999999", "more than"),
        (1, "--family parity -n 99999999999", "parity"),
        (1, "--family random-cnf -n 4 --param ration=3", "ratio"),
        (1, "--family random-cnf -n 4 --param ratio=3,much", "much"),
        (1, "--files missing.cnf", "missing.cnf"),
        (1, "--files typo.toml", "put it before --files"),
        (1, "--files /dev/null", "no plain file"),
        (1, "adder.blif", "put --files before it"),
        (1, "--family parity -n 4 --merge", "no folder out"),
        (1, "--merge", "no folder out"),
        (2, "--merge --seeds 3", "give the whole plan"),
        (1, "gapp", "did you mean `gap`?"),
        (2, "solvers --engines depqfb", "did you mean `depqbf`?"),
        (1, "missing.toml", "missing.toml"),
        (1, "typo.toml", "typo.toml: line 3: unknown key `seed`; did you mean `seeds`?"),
    ] {
        desk.fail(status, flags, cause);
        assert!(!desk.path("out").exists());
    }
}
