//! Sweeps over the user's files.

use crate::{Desk, expect};

const XOR: &str = "p cnf 2 2\n1 2 0\n-1 -2 0\n";
const AND: &str = "p cnf 3 3\n1 0\n2 0\n3 0\n";

#[test]
fn folders_are_searched_and_odd_names_stay_text() {
    let desk = Desk::new();
    for name in ["=1+1.cnf", "set/a, \"b\".cnf", "set/deep/größe\n.CNF", "set/.hidden.cnf"] {
        desk.write(name, XOR);
    }
    desk.write("set/README", "not a circuit");
    let plan = "--files ./=1+1.cnf set set/deep --engines bdd";
    assert!(desk.sweep(plan).stderr.contains("set/README"));
    desk.sweep(plan);
    assert_eq!(desk.column("instance"), ["'=1+1.cnf", "set/a, \"b\".cnf", "set/deep/größe\\n.CNF"]);
    for row in desk.rows() {
        assert_eq!(
            ["family", "n", "seed", "dimension"].map(|name| &row[name]),
            ["file", "2", "", "1"]
        );
    }
}

#[test]
fn an_experiment_takes_its_files_from_the_flag() {
    let desk = Desk::new();
    desk.write("a.cnf", AND);
    desk.write("plan.toml", "files = []\nreduce = true\nengines = ['sat', 'bdd']");
    desk.fail(1, "plan.toml", "--files");
    desk.sweep("plan.toml --files a.cnf");
    assert_eq!([desk.column("n"), desk.column("inputs")], [["3", "3"], ["7", "7"]]);
}

#[test]
fn a_file_is_known_under_any_spelling_and_must_not_change() {
    let desk = Desk::new();
    desk.write("a.cnf", XOR);
    desk.sweep("--files a.cnf");
    expect(0, desk.command("--files").arg(desk.path("a.cnf")));
    assert_eq!(desk.column("instance"), ["a.cnf"]);
    desk.write("a.cnf", XOR.replace("1 2", "2 2"));
    desk.fail(1, "--files a.cnf", "a.cnf has changed");
}

#[test]
fn a_broken_file_is_an_error_row_that_can_be_mended_and_retried() {
    let desk = Desk::new();
    desk.write("a.cnf", "p cnf 2 1\n1 two 0\n");
    desk.write("b.cnf", AND);
    desk.fail(1, "--files a.cnf b.cnf", "two");
    assert_eq!(desk.column("status"), ["error", "solved"]);
    desk.write("a.cnf", XOR);
    desk.sweep("--files a.cnf b.cnf --retry");
    assert_eq!(
        [desk.column("instance"), desk.column("dimension")],
        [["b.cnf", "a.cnf"], ["0", "1"]]
    );
    desk.sweep("--files a.cnf b.cnf");
}

#[cfg(target_os = "linux")]
#[test]
fn standard_input_is_read_if_it_is_a_file() {
    let desk = Desk::new();
    desk.write("a.cnf", XOR);
    let input = std::fs::File::open(desk.path("a.cnf")).unwrap();
    expect(0, desk.command("--files /dev/stdin").stdin(input));
    assert_eq!(desk.column("dimension"), ["1"]);
}
