//! Signals to drivers and workers.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::processes::{Driver, signal, status_field, wait_for, wait_until_gone};
use crate::{Desk, ENDLESS, PLAN, undisturbed};

#[test]
fn no_worker_outlives_its_driver_and_an_unfinished_run_leaves_no_row() {
    for ending in [libc::SIGINT, libc::SIGTERM, libc::SIGKILL] {
        let desk = Desk::new();
        let mut driver = Driver::start(desk.command(&format!("{ENDLESS} --timeout 1h")));
        let worker = driver.worker();
        signal(driver.0.id(), ending);
        assert_eq!(driver.0.wait().unwrap().signal(), Some(ending));
        wait_until_gone(worker);
        assert!(desk.rows().is_empty());
    }
}

#[test]
fn an_interrupted_solve_prints_its_bounds_and_dies_of_the_signal() {
    for flag in ["--decide", "--per-output"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_simcirc"));
        command.args("solve --family pigeonhole -n 30 --reduce --json".split(' ')).arg(flag);
        let mut solve = Driver::printing_to(Stdio::piped(), command);
        wait_for(|| status_field(solve.0.id(), "Threads").filter(|count| count != "1"));
        signal(solve.0.id(), libc::SIGINT);
        let answer: serde_json::Value =
            serde_json::from_reader(solve.0.stdout.take().unwrap()).unwrap();
        assert_eq!([&answer["status"], &answer["detail"]], ["timeout", "interrupted"]);
        assert!(answer["dimension"].is_null() && answer["dimension_at_most"].as_u64() > Some(0));
        assert_eq!(solve.0.wait().unwrap().signal(), Some(libc::SIGINT));
    }
}

#[test]
fn components_that_an_interruption_leaves_out_are_not_blamed_on_a_time_limit() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_simcirc"));
    let function = "--family random-circuit -n 26 --param outputs=8";
    command.args(format!("solve {function} --linear --components --json").split(' '));
    let mut solve = Driver::printing_to(Stdio::piped(), command);
    let peak_kilobytes = || status_field(solve.0.id(), "VmHWM")?.strip_suffix(" kB")?.parse().ok();
    // Only the components need the eight truth tables of 8 MiB.
    wait_for(|| peak_kilobytes().filter(|&peak: &u64| peak > 64 << 10));
    signal(solve.0.id(), libc::SIGINT);
    let answer: serde_json::Value =
        serde_json::from_reader(solve.0.stdout.take().unwrap()).unwrap();
    assert_eq!([&answer["status"], &answer["detail"]], ["solved", "interrupted"]);
    assert!(answer.get("components").is_none());
    assert_eq!(solve.0.wait().unwrap().signal(), Some(libc::SIGINT));
}

#[test]
fn a_sweep_that_is_killed_and_torn_resumes_to_the_answers_of_an_undisturbed_one() {
    let desk = Desk::new();
    let plan = format!("{} --jobs 2", PLAN.replace("--seeds 3", "--seeds 25"));
    for lines in [10, 50] {
        let driver = Driver::start(desk.command(&plan));
        let csv = || fs::read_to_string(desk.path("out/results.csv")).unwrap_or_default();
        wait_for(|| (csv().lines().count() > lines).then_some(()));
        drop(driver);
        desk.write("out/results.csv", &csv()[..csv().len() - 40]);
    }
    let torn = desk.read("out/results.csv");
    let draft = "out/.draft-results.csv.a1B2c3";
    desk.write(draft, "left by a kill in the middle of a merge");
    desk.sweep(&plan);
    assert!(!desk.path(draft).exists());
    assert!(desk.read("out/results.csv").starts_with(torn.rsplit_once('\n').unwrap().0));
    assert_eq!(desk.answers(), undisturbed(&plan));
}

#[test]
fn a_second_sweep_on_the_same_runs_is_refused_and_another_shard_is_not() {
    let desk = Desk::new();
    let driver = Driver::start(desk.command(&format!("{ENDLESS} --timeout 1h --shard 0/2")));
    driver.worker();
    for flags in ["", "--shard 0/2", "--shard 1/3", "--merge"] {
        desk.fail(1, &format!("{ENDLESS} {flags}"), "already running on out/results-0-of-2.csv");
    }
    desk.sweep(&format!("{ENDLESS} --shard 1/2"));
}

#[test]
fn a_killed_worker_is_an_error_row_and_the_sweep_goes_on_though_its_program_is_replaced() {
    let desk = Desk::new();
    let plan = "reduce = true\nengines = 'sat'\ntimeout = '1h'\n\
        [[series]]\nfamily = 'pigeonhole'\nn = 30\n[[series]]\nfamily = 'parity'\nn = 4";
    desk.write("plan.toml", plan);
    // A copy made by this process could still be open for writing in a sibling test's child.
    let program = desk.path("simcirc");
    crate::expect(0, Command::new("cp").arg(env!("CARGO_BIN_EXE_simcirc")).arg(&program));
    let mut driver = Driver::start(desk.command_with(Command::new(&program), "plan.toml"));
    let worker = driver.worker();
    fs::remove_file(&program).unwrap();
    desk.write("simcirc", "another program");
    signal(worker, libc::SIGKILL);
    assert_eq!(driver.0.wait().unwrap().code(), Some(1));
    assert_eq!(desk.column("status"), ["error", "solved"]);
    let killed = &desk.rows()[0];
    assert!(killed["detail"].contains("SIGKILL") && !killed["cpu_seconds"].is_empty());
}
