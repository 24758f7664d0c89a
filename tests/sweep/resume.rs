//! Continuing a folder: more runs, shards, damaged files and wrong answers.

use std::fs;
use std::process::{Command, Stdio};

use crate::{Desk, PLAN, expect, undisturbed};

#[test]
fn the_same_command_runs_nothing_and_a_larger_plan_only_what_is_new() {
    let desk = Desk::new();
    let small = "--family random-circuit -n 5,6 --seeds 2 --engines bdd";
    desk.sweep(small);
    let before = desk.read("out/results.csv");
    assert!(desk.sweep(small).stderr.contains("0 still to do"));
    assert_eq!(desk.read("out/results.csv"), before);
    desk.sweep(PLAN);
    assert!(desk.read("out/results.csv").starts_with(&before));
    assert_eq!(desk.answers(), undisturbed(PLAN));
}

#[test]
fn a_plan_that_contradicts_the_folder_is_refused_and_changes_nothing() {
    let desk = Desk::new();
    desk.sweep("--family random-cnf -n 4 --timeout 50 --memory 1G");
    let files = || [desk.read("out/results.csv"), desk.read("out/results.provenance.json")];
    let before = files();
    for (flags, cause) in [
        ("--family random-cnf -n 5 --timeout 51", "timeout of 50 s"),
        ("--family random-cnf -n 5 --timeout 51 --shard 0/2", "timeout of 50 s"),
        ("--family random-cnf -n 5 --memory 2G --dry-run", "memory limit of 1G"),
        ("--family random-cnf -n 5 --reduce", "without --reduce"),
        ("--family random-cnf -n 5 --param k=2", "k=3"),
        ("--family parity -n 5", "random-cnf"),
    ] {
        desk.fail(1, flags, cause);
        assert_eq!(files(), before);
    }
    fs::remove_file(desk.path("out/results.provenance.json")).unwrap();
    desk.fail(1, "--family random-cnf -n 5 --timeout 51", "timeout of 50 s");
    desk.sweep("--family random-cnf -n 4 --param k=2,3");
    assert_eq!(desk.column("timeout_seconds"), ["50", "50"]);
}

#[test]
fn files_of_a_later_release_or_of_another_program_are_left_alone() {
    let desk = Desk::new();
    let plan = "--family parity -n 4";
    desk.sweep(plan);
    for (name, from, to, cause) in [
        ("out/results.provenance.json", "_version\": 2", "_version\": 3", "format version 3"),
        ("out/results.csv", ",2,false,", ",3,false,", "format version 3"),
        ("out/results.csv", ",", " ", "not the CSV of a sweep"),
    ] {
        let original = desk.read(name);
        desk.write(name, original.replace(from, to));
        desk.fail(1, plan, cause);
        assert_eq!(desk.read(name), original.replace(from, to));
        desk.write(name, original);
    }
}

#[test]
fn three_shards_at_once_give_the_answers_of_one_sweep() {
    let desk = Desk::new();
    let start = |index| {
        let mut shard = desk.command(&format!("{PLAN} --shard {index}/3"));
        shard.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    assert!([0, 1, 2].map(start).iter_mut().all(|shard| shard.wait().unwrap().success()));
    let count = |index| desk.rows_in(&format!("out/results-{index}-of-3.csv")).len();
    assert_eq!([0, 1, 2].map(count), [8; 3]);
    assert!(desk.sweep(&format!("{PLAN} --shard 1/2")).stderr.contains("0 still to do"));
    desk.sweep(&format!("{PLAN} --merge"));
    assert_eq!(desk.answers(), undisturbed(PLAN));
    assert!(!desk.path("out/results-0-of-3.csv").exists());
}

#[test]
fn a_merge_says_what_is_missing_and_a_plain_sweep_runs_it() {
    let desk = Desk::new();
    desk.sweep(&format!("{PLAN} --shard 1/3 --no-report"));
    assert!(!desk.path("out/report.html").exists());
    desk.fail(1, &format!("{PLAN} --merge"), "runs are missing: 16");
    desk.sweep(&format!("{PLAN} --shard 0/4"));
    desk.sweep(PLAN);
    assert_eq!(desk.answers(), undisturbed(PLAN));
}

#[test]
fn a_merge_takes_the_plan_from_the_folder_and_needs_no_input_file() {
    let desk = Desk::new();
    let plan = "title = 'Both kinds'\ndecide = true\nengines = 'sat,bdd'\n\
        [[series]]\nfamily = 'random-cnf'\nn = 4\nseeds = 2\n[[series]]\nfiles = ['set']";
    desk.write("plan.toml", plan);
    ["set/a.cnf", "set/b.cnf"].iter().for_each(|name| desk.write(name, "p cnf 2 1\n1 0\n"));
    desk.sweep("plan.toml --shard 0/2 --no-report");
    desk.fail(1, "--merge", "runs are missing: 4");
    desk.sweep("plan.toml --shard 1/2 --no-report");
    fs::remove_dir_all(desk.path("set")).unwrap();
    for _ in 0..2 {
        desk.sweep("--merge");
        assert_eq!(desk.column("status"), ["solved"; 8]);
    }
    assert!(!desk.path("out/results-1-of-2.csv").exists());
    assert!(desk.read("out/report.html").contains("Both kinds"));
    fs::remove_file(desk.path("out/results.provenance.json")).unwrap();
    desk.fail(1, "--merge", "cannot take the plan from out");
}

#[test]
fn a_csv_that_a_spreadsheet_saved_again_is_resumed_and_a_copy_kept() {
    let desk = Desk::new();
    desk.sweep(&PLAN.replace("4..7", "4..5"));
    let before = desk.rows();
    let resave = |line: &str| {
        let cells = line.split(',').rev().map(|cell| match cell.parse::<f64>() {
            Ok(_) => cell.replace('.', ","),
            Err(_) => cell.replace("false", "FALSCH"),
        });
        cells.chain(["my remark".into()]).collect::<Vec<_>>().join(";")
    };
    let lines: Vec<_> = desk.read("out/results.csv").lines().map(resave).collect();
    let resaved = format!("\u{feff}{}", lines.join("\r\n"));
    desk.write("out/results.csv", &resaved);
    assert!(desk.sweep(PLAN).stderr.contains("results.csv.1.bak"));
    assert_eq!(desk.read("out/results.csv.1.bak"), resaved);
    assert_eq!(desk.rows()[..12], before);
    assert_eq!(desk.answers(), undisturbed(PLAN));
}

#[test]
fn a_full_disk_stops_the_sweep_and_loses_no_row() {
    let desk = Desk::new();
    // A limit on the size of files fails a write in the middle, as a full disk does.
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -f 4 && exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_simcirc")]);
    let stderr = expect(1, &mut desk.command_with(shell, PLAN)).stderr;
    assert!(stderr.contains("cannot add a row"), "{stderr}");
    let before = desk.read("out/results.csv");
    assert!((1..24).contains(&desk.rows().len()));
    desk.sweep(PLAN);
    assert!(desk.read("out/results.csv").starts_with(&before));
    assert_eq!(desk.answers(), undisturbed(PLAN));
}

#[test]
fn a_wrong_answer_is_loud_fails_the_sweep_and_leaves_the_instance() {
    let desk = Desk::new();
    let plan = "--family random-cnf -n 5 --seeds 2 --param ratio=1 --reduce";
    desk.sweep(&format!("{plan} --engines bdd"));
    let hash = &desk.column("basis_hash")[0];
    desk.write("out/results.csv", desk.read("out/results.csv").replacen(hash, "hdoctored", 1));

    desk.fail(1, &format!("{plan} --engines sat"), "WRONG ANSWER: sat on random-cnf n=5 seed=0");
    assert_eq!(desk.column("status"), ["wrong", "solved", "wrong", "solved"]);
    let saved: Vec<_> = fs::read_dir(desk.path("out/wrong")).unwrap().flatten().collect();
    assert_eq!(saved.len(), 1);
    let again = Desk::new();
    expect(0, again.command("--files").arg(saved[0].path()));
    assert_eq!([&again.rows()[0]["inputs"], &again.rows()[0]["basis_hash"]], ["11", hash]);

    desk.fail(1, &format!("{plan} --engines sat,bdd"), "2 wrong");
    desk.sweep(&format!("{plan} --engines sat,bdd --retry"));
    assert_eq!(desk.column("status"), ["solved"; 4]);
}

#[test]
fn a_report_merges_shards_from_other_machines_unless_their_timeouts_differ() {
    let desk = Desk::new();
    let fetch = |flags: &str, stem: &str| {
        let machine = Desk::new();
        machine.sweep(&format!("{PLAN} --no-report {flags}"));
        for name in [format!("out/{stem}.csv"), format!("out/{stem}.provenance.json")] {
            desk.write(&name, machine.read(&name));
        }
    };
    let report = || {
        let mut program = Command::new(env!("CARGO_BIN_EXE_simcirc"));
        expect(0, program.arg("report").arg(desk.path("out"))).stderr
    };
    fetch("--shard 0/2 --memory 1G", "results-0-of-2");
    fetch("--shard 1/2 --timeout 50", "results-1-of-2");
    assert!(report().contains("timeouts of 60 s and 50 s"));
    assert!(!desk.path("out/results.csv").exists());
    fetch("--shard 1/2 --memory 2G", "results-1-of-2");
    report();
    assert!(desk.sweep(PLAN).stderr.contains("0 still to do"));
    assert_eq!(desk.answers(), undisturbed(PLAN));
}
