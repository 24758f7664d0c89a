//! Deciding, linear structures and don't-cares.

use crate::Desk;

/// 1 at 00 and 0 at 01, whatever at 10 and 11.
const PARTIAL: &str = ".i 2\n.o 1\n00 1\n1- -\n.e\n";

#[test]
fn deciding_fills_exists_and_nothing_that_depends_on_the_engine() {
    let desk = Desk::new();
    desk.sweep("--family random-cnf -n 6 --param ratio=1,9 --reduce --engines sat,bdd --decide");
    assert_eq!(desk.column("exists"), ["false", "false", "true", "true"]);
    assert_eq!([desk.column("dimension"), desk.column("basis_hash")], [[""; 4]; 2]);

    let desk = Desk::new();
    desk.sweep("--family pigeonhole -n 2 --engines auto,sat,bdd,table --decide");
    assert_eq!(desk.column("exists"), ["true"; 4]);
}

#[test]
fn another_question_is_another_run() {
    let desk = Desk::new();
    desk.write("f.pla", ".i 3\n.o 1\n110 1\n0-1 1\n-01 1\n.e\n");
    for flags in ["", "--linear", "--decide", "--linear --decide", "--linear", ""] {
        desk.sweep(&format!("--files f.pla {flags}"));
    }
    assert_eq!(desk.column("linear"), ["false", "true", "false", "true"]);
    assert_eq!(desk.column("dimension"), ["0", "1", "", ""]);
    assert_eq!(desk.column("exists"), ["", "", "false", "true"]);
}

#[test]
fn linear_structures_pass_the_checks_that_are_made_for_periods() {
    let desk = Desk::new();
    let plan = "linear = true\nengines = 'sat,bdd'\nn = 4\nseeds = 3\n\
        [[series]]\nfamily = 'two-to-one'\n[[series]]\nfamily = 'random-circuit'\nreduce = true";
    desk.write("plan.toml", plan);
    desk.sweep("plan.toml");
    assert_eq!(desk.column("status"), ["solved"; 12]);
}

#[test]
fn dont_cares_count_as_asked() {
    let desk = Desk::new();
    desk.write("f.pla", PARTIAL);
    let series = |value| format!("[[series]]\ndont_care = '{value}'\n");
    desk.write(
        "plan.toml",
        format!("files = 'f.pla'\n{}", ["zero", "one", "best"].map(series).concat()),
    );
    desk.sweep("plan.toml");
    assert_eq!(desk.column("dont_care"), ["zero", "one", "best"]);
    assert_eq!(desk.column("dimension"), ["0", "0", "1"]);
}

#[test]
fn best_completions_may_differ_in_their_basis_but_not_in_their_dimension() {
    for (from, to, exit) in [(",1,1,h", ",1,1,hother", 0), (",1,1,h", ",2,2,h", 1)] {
        let desk = Desk::new();
        desk.write("f.pla", PARTIAL);
        desk.sweep("--files f.pla --dont-care best --engines sat");
        let csv = desk.read("out/results.csv");
        assert!(csv.contains(from));
        desk.write("out/results.csv", csv.replace(from, to));
        crate::expect(exit, &mut desk.command("--files f.pla --dont-care best --engines bdd"));
        assert_eq!(desk.column("status"), [if exit == 0 { "solved" } else { "wrong" }; 2]);
    }
}
