//! `generate` and `convert`.

use std::fs;

use serde_json::json;

use crate::{folder_with, run, run_in};

#[test]
fn a_generated_file_keeps_its_secret_through_conversions() {
    let folder = folder_with(&[]);
    let run = |arguments: &str| run_in(folder.path(), arguments, "");
    assert_eq!(run("generate two-to-one -n 6 --param secret=110100 -o 0.aig").status, 0);
    let files = ["0.aig", "1.bench.gz", "2.dddmp", "3.blif.xz", "4.aag"];
    for pair in files.windows(2) {
        assert_eq!(run(&format!("convert {} -o {}", pair[0], pair[1])).status, 0);
        assert_eq!(run(&format!("solve {} --json", pair[1])).json()["basis"], json!([[0, 1, 3]]));
    }
}

#[test]
fn a_generated_file_records_the_command_that_makes_it_again() {
    let file = run("generate random-cnf -n 9 --seed 4 --reduce --to bench -o -").stdout;
    let command = file.lines().find_map(|line| line.split_once("simcirc ")).unwrap().1;
    assert_eq!(run(&format!("{command} --to bench -o -")).stdout, file);
}

#[test]
fn the_commands_work_in_a_pipe() {
    let file = run("convert examples/unsatisfiable.cnf --reduce -o -").stdout;
    assert_eq!(
        run_in(folder_with(&[]).path(), "solve - --json", &file).json()["basis"],
        json!([[0]])
    );
}

#[test]
fn a_failed_conversion_leaves_the_old_file() {
    let folder =
        folder_with(&[("bad.cnf", "p cnf 2 1\n1 x 0\n"), ("a.formula", "a"), ("old.aig", "old")]);
    for (arguments, cause) in [
        ("convert bad.cnf -o old.aig", "bad.cnf:2"),
        ("convert a.formula -o new.txt", "--to"),
        ("convert a.formula -o new.pla", "only read"),
        ("convert a.formula --to aag -o ./a.formula", "would be lost"),
    ] {
        let finished = run_in(folder.path(), arguments, "");
        assert!(finished.status == 1 && finished.stderr.contains(cause), "{}", finished.stderr);
    }
    assert_eq!(fs::read_to_string(folder.path().join("old.aig")).unwrap(), "old");
    assert_eq!(fs::read_to_string(folder.path().join("a.formula")).unwrap(), "a");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn a_command_finishes_when_nobody_reads_its_messages() {
    let (folder, (reader, writer)) = (folder_with(&[]), std::io::pipe().unwrap());
    drop(reader);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_simcirc"));
    command.current_dir(&folder).args(["generate", "planted", "-n", "4", "-o", "f.aig"]);
    assert!(command.stderr(writer).status().unwrap().success());
    assert!(folder.path().join("f.aig").is_file());
}
