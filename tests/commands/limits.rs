//! What a solve says at its limits, and at those of the system.

use std::process::Command;

use serde_json::{Value, json};

use crate::{folder_with, run, run_in};

/// Runs simcirc from a shell, after `setting`.
fn run_after(setting: &str, arguments: &str) -> (Option<i32>, Value) {
    let script = format!("{setting} && exec \"$0\" {arguments} --json");
    let output =
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_simcirc")]).output().unwrap();
    (
        output.status.code(),
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}")),
    )
}

#[test]
fn one_output_without_a_period_settles_all_together() {
    // The second output has 400 scattered terms, so that no BDD of it is ever finished.
    let all = (0..80).map(|at| format!("x{at}")).collect::<Vec<_>>().join(" & ");
    let term = |at: usize| format!("(x{} & x{} & x{})", at % 80, at * at % 79, at * at * at % 71);
    let formula =
        format!("easy = {all}\nhard = {}\n", (0..400).map(term).collect::<Vec<_>>().join(" ^ "));
    let folder = folder_with(&[("f.formula", &formula)]);
    let finished =
        run_in(folder.path(), "solve f.formula --per-output --engine bdd --timeout 1 --json", "");
    let answer = finished.json();
    assert_eq!(answer["per_output"][1]["status"], "timeout");
    assert_eq!(
        (&answer["status"], &answer["dimension"], finished.status),
        (&json!("solved"), &json!(0), 3)
    );
}

#[test]
fn a_real_memout_is_not_out_of_reach() {
    let solve =
        "solve --family pigeonhole -n 30 --reduce --linear --components --engine bdd --memory 40M";
    let finished = run(solve);
    assert!(finished.stdout.contains("at the memory limit"), "{}", finished.stdout);
    assert!(finished.stderr.contains("the components are left out"));
    assert_eq!(run(&format!("{solve} --json")).json()["detail"], json!(null));
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_the_system_refuses_is_a_memout_with_bounds() {
    // Our own limit is out of the way, so each engine goes on until an allocation fails.
    let engines =
        ["sat", "bitwise"].into_iter().chain(cfg!(feature = "cadical").then_some("sat-cadical"));
    for engine in engines {
        let solve =
            format!("solve --family random-cnf -n 30000 --reduce --memory 8G --engine {engine}");
        let (status, answer) = run_after("ulimit -v 110000", &solve);
        assert_eq!((status, &answer["status"]), (Some(3), &json!("memout")), "{engine}");
        assert_eq!(answer["dimension_at_most"], 60001);
    }
}

#[test]
#[cfg(feature = "cadical")]
fn the_environment_does_not_change_cadical() {
    let solve = "solve --family pigeonhole -n 6 --reduce --engine sat-cadical";
    let (status, answer) =
        run_after("export CADICAL_FACTOR=1 CADICAL_RESTART=0 CADICAL_PHASE=0", solve);
    assert_eq!((status, &answer["basis"]), (Some(0), &json!([[0]])));
    assert_eq!(answer["stats"], run_after("true", solve).1["stats"]);
}
