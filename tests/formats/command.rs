//! What the command makes of broken files, and of pipes.

use std::fs::{self, File};
use std::process::Command;

use assert_cmd::cargo::cargo_bin_cmd;

use crate::assert_reads;

const EXAMPLE: &str = "examples/paper-bdd.formula";

#[test]
fn a_broken_file_ends_in_status_1_with_its_name_and_the_cause_and_no_output() {
    let folder = tempfile::tempdir().unwrap();
    for (name, content, cause) in [
        ("cut.aig", &b"aig 3 2 0 1 1\n6\n\x02"[..], "truncated"),
        ("cut.dddmp", b".ver DDDMP-2.0\n.mode A\n", "truncated"),
        ("cut.cnf.gz", b"\x1f\x8b\x08\x00", "truncated"),
        ("cycle.bench", b"OUTPUT(f)\nf = NOT(f)\n", "cycle"),
        ("twice.bench", b"INPUT(a)\nINPUT(a)\n", "defined twice"),
        ("never.blif", b".outputs f\n", "never defined"),
        ("itself.blif", b".model m\n.subckt m\n", "contains itself"),
        ("empty.pla", b"", "empty"),
        ("three.sbox", b"1 2 3", "power of two"),
        ("false.cnf", b"p cnf 4000000000 1\n1 0\n", "limit"),
    ] {
        let path = folder.path().join(name);
        fs::write(&path, content).unwrap();
        for arguments in [&["solve", name][..], &["convert", name, "-o", "out.aig"]] {
            let output = cargo_bin_cmd!("simcirc").current_dir(&folder).args(arguments).output();
            let output = output.unwrap();
            let message = String::from_utf8(output.stderr).unwrap();
            assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{message}");
            assert!(message.contains(&format!("{name}:")) && message.contains(cause), "{message}");
        }
        fs::remove_file(path).unwrap();
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

#[test]
fn a_binary_file_goes_through_standard_output_and_input() {
    let arguments = ["convert", EXAMPLE, "--to", "aiger", "-o", "/dev/stdout"];
    let aiger = cargo_bin_cmd!("simcirc").args(arguments).unwrap().stdout;
    let arguments = ["convert", "-", "--to", "blif", "-o", "-"];
    let blif = cargo_bin_cmd!("simcirc").args(arguments).write_stdin(aiger).unwrap().stdout;
    assert_reads("blif", blif, "q & (p ^ r)", &[]);
}

#[test]
fn standard_output_that_is_a_file_is_added_to_and_not_replaced() {
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(&log, "# earlier\n").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_simcirc"))
        .args(["convert", EXAMPLE, "--to", "bench", "-o", "/dev/stdout"])
        .stdout(File::options().append(true).open(&log).unwrap())
        .output();
    assert!(output.unwrap().status.success());
    let text = fs::read_to_string(&log).unwrap();
    assert!(text.starts_with("# earlier\n"), "{text}");
    assert_reads("bench", text, "q & (p ^ r)", &[]);
}
