//! Compiling a BDD under `ulimit -v`, as clusters set it.

#![cfg(target_os = "linux")]

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsStr;
use std::process::Command;

use simcirc::families::Family;
use simcirc::{LimitReached, Limits};

const MIB: u64 = 1 << 20;
/// Tells a copy of this program what to compile: a family and its size.
const MEMBER: &str = "SIMCIRC_TEST_MEMBER";

fn limited(program: impl AsRef<OsStr>, bytes: u64) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("ulimit -v {} && exec \"$@\"", bytes / 1024), "sh"]).arg(program);
    command.env_remove("OXIDD_STACK_SIZE");
    command
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_command_compiles_in_less_than_a_gigabyte() {
    let mut command = limited(env!("CARGO_BIN_EXE_simcirc"), 1_000_000 * 1024);
    let output =
        output_of(command.args("solve --family pigeonhole -n 7 --engine bdd --json".split(' ')));
    let answer: serde_json::Value = serde_json::from_str(&output).unwrap();
    assert_eq!(answer["dimension"], 56);
}

#[test]
fn the_library_compiles_or_reports_the_memory_limit() {
    if let Ok(member) = env::var(MEMBER) {
        let (family, n) = member.split_once(' ').unwrap();
        let member =
            Family::named(family).unwrap().generate(n.parse().unwrap(), 0, &BTreeMap::new());
        let nodes = member.unwrap().function.to_bdd(&Limits::default()).map(|bdd| bdd.node_count());
        return println!("outcome: {nodes:?}");
    }
    let memout = Err(LimitReached::Memory);
    let cases = [
        ("pigeonhole 7", 1000 * MIB, None, memout),
        ("pigeonhole 7", 1000 * MIB, Some(MIB), Ok(0)),
        ("pigeonhole 7", 150 * MIB, Some(MIB), memout),
        // Only one of OxiDD's stacks fits at a time, and this needs a second manager.
        ("pigeonhole 7", 1800 * MIB, None, Ok(0)),
        // The first managers fit, and the one that this needs does not.
        ("random-cnf 200", 420 * MIB, Some(MIB), memout),
    ];
    for (member, bytes, stack, expected) in cases {
        let mut copy = limited(env::current_exe().unwrap(), bytes);
        copy.args(["--nocapture", "the_library"]).env(MEMBER, member);
        copy.envs(stack.map(|bytes| ("OXIDD_STACK_SIZE", bytes.to_string())));
        let output = output_of(&mut copy);
        assert!(
            output.contains(&format!("outcome: {expected:?}")),
            "{member} in {bytes}: {output}"
        );
    }
}
