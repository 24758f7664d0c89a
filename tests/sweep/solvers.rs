//! Outside solvers, played by shell scripts.

use std::fs;

use crate::Desk;
use crate::processes::{Driver, signal, wait_for, wait_until_gone};

/// F(C) of an unsatisfiable C, whose period is known, and one of which the family knows nothing.
const KNOWN: &str = "family = 'pigeonhole'\nn = 2\nreduce = true";
const UNKNOWN: &str = "family = 'random-cnf'\nn = 6\nparams = { ratio = 1 }\nreduce = true";

/// Starts two processes, one of them in a session of its own, and lists them with itself.
const FORK: &str = "sleep 1000 & a=$!; b=$(setsid sleep 1000 >&2 & echo $!); echo $a $b $$ >ids.new; \
                    echo $1 >formula; mv ids.new ids";

/// A SAT solver by splitting, in awk.
const HONEST: &str = r#"awk '
    function fails(   c, i, open) {
        for (c = 1; c <= m; c++) {
            open = 0
            for (i = 1; i <= size[c] && !open; i++) open = !is[-lit[c, i]]
            if (!open) return 1
        }
    }
    function solve(v,   l) {
        if (fails()) return 0
        if (v > n) return 1
        for (l = -v; l <= v; l += 2 * v) { is[l] = 1; if (solve(v + 1)) return 1; is[l] = 0 }
    }
    /^p/ { n = $3; next }
    { size[++m] = NF - 1; for (i = 1; i < NF; i++) lit[m, i] = $i }
    END {
        if (!solve(1)) { print "s UNSATISFIABLE"; exit }
        print "s SATISFIABLE"
        for (v = 1; v <= n; v++) print "v", (is[v] ? v : -v)
    }' "$1""#;

/// Writes an experiment on the `instances`, in which the engine `mine` runs `script`.
fn desk_with(instances: &str, reads: &str, script: &str) -> Desk {
    let desk = Desk::new();
    desk.write("solver.sh", script);
    let solver = format!("command = ['sh', 'solver.sh', '{{}}']\nreads = '{reads}'");
    desk.write("plan.toml", format!("{instances}\nengines = 'mine'\n[solvers.mine]\n{solver}"));
    desk
}

/// Waits until the processes of [`FORK`] and its formula are gone.
fn assert_nothing_is_left(desk: &Desk) {
    let ids = desk.read("ids");
    assert_eq!(ids.split_whitespace().count(), 3);
    ids.split_whitespace().for_each(|id| wait_until_gone(id.parse().unwrap()));
    wait_for(|| (!fs::exists(desk.read("formula").trim()).unwrap()).then_some(()));
}

#[test]
fn an_honest_solver_agrees_with_the_other_engines() {
    let script = format!("touch called; {HONEST}");
    let desk = desk_with("family = 'random-circuit'\nn = 3\nseeds = 4", "dimacs", &script);
    desk.sweep("plan.toml --engines mine,table");
    assert_eq!(desk.column("status"), ["solved"; 8]);
    assert!(desk.path("called").exists());
}

#[test]
fn a_lie_is_caught_by_the_family_or_by_another_engine() {
    let desk = desk_with(KNOWN, "qdimacs", "exit 20");
    desk.fail(1, "plan.toml --decide", "WRONG ANSWER: mine on pigeonhole");
    assert_eq!([desk.column("status"), desk.column("exists")], [["wrong"], ["false"]]);

    let desk = desk_with(UNKNOWN, "qdimacs", "exit 10");
    desk.fail(1, "plan.toml --decide --engines bdd,mine", "disagrees with bdd: exists false");
    assert_eq!(desk.column("status"), ["wrong"; 2]);

    let desk = desk_with("files = 'f.pla'", "dimacs", "echo s UNSATISFIABLE");
    desk.write("f.pla", ".i 2\n.o 1\n01 1\n10 1\n.e\n");
    desk.fail(1, "plan.toml --engines bdd,mine", "disagrees with bdd: dimension 1");
}

#[test]
fn a_false_model_or_a_crash_is_an_error_and_the_sweep_goes_on() {
    for (reads, script, cause) in [
        ("dimacs", "echo v -1 0; exit 10", "the solver gave a wrong model"),
        ("dimacs", "echo oops >&2; exit 1", "exit status: 1: oops"),
        ("qdimacs", "kill -KILL $$", "SIGKILL"),
        ("qdimacs", "echo hello", "no clear answer"),
    ] {
        let desk = desk_with(UNKNOWN, reads, script);
        desk.fail(1, "plan.toml --decide --engines mine,bdd", cause);
        assert_eq!(desk.column("status"), ["error", "solved"]);
    }
}

#[test]
fn a_solver_that_hangs_times_out_and_is_ended_with_its_children() {
    let desk = desk_with(UNKNOWN, "dimacs", &format!("trap '' TERM; {FORK}; wait"));
    desk.sweep("plan.toml --timeout 3");
    assert_eq!(desk.column("status"), ["timeout"]);
    assert_nothing_is_left(&desk);
}

#[test]
fn children_that_a_solver_leaves_behind_do_not_delay_its_answer_and_are_ended() {
    let desk = desk_with(KNOWN, "qdimacs", &format!("{FORK}; exit 10"));
    desk.sweep("plan.toml --decide");
    assert_eq!([desk.column("status"), desk.column("exists")], [["solved"], ["true"]]);
    assert_nothing_is_left(&desk);
}

#[test]
fn no_solver_outlives_the_driver_even_of_a_stopped_worker() {
    for is_stopped in [false, true] {
        let desk = desk_with(UNKNOWN, "dimacs", &format!("{FORK}; wait"));
        let driver = Driver::start(desk.command("plan.toml --timeout 1h"));
        wait_for(|| desk.path("ids").exists().then_some(()));
        if is_stopped {
            signal(driver.worker(), libc::SIGSTOP);
        }
        drop(driver);
        assert_nothing_is_left(&desk);
    }
}

#[test]
fn the_memory_and_the_time_of_a_solvers_children_count() {
    // Each holds a line of 40 MB, so only their sum passes the limit.
    let hold = "({ head -c 40000000 /dev/zero; sleep 1000; } | tail -n 1 &)";
    let desk = desk_with(KNOWN, "qdimacs", &format!("{hold}; {hold}; {hold}; sleep 1000"));
    desk.sweep("plan.toml --decide --memory 100M");
    assert_eq!(desk.column("status"), ["memout"]);

    let spin = "(ulimit -t 1; while :; do :; done); exit 10";
    let desk = desk_with(KNOWN, "qdimacs", spin);
    desk.sweep("plan.toml --decide --timeout 10m");
    assert!(desk.column("cpu_seconds")[0].parse::<f64>().unwrap() > 0.9);
}

#[test]
fn a_missing_program_is_one_error_before_anything_runs_and_a_dry_run_names_it() {
    let desk = desk_with(KNOWN, "dimacs", "");
    desk.write("plan.toml", desk.read("plan.toml").replace("'sh'", "'no such solver'"));
    desk.fail(1, "plan.toml --engines bdd,mine", "`no such solver` for the engine mine");
    assert!(!desk.path("out").exists());
    let forecast = desk.sweep("plan.toml --dry-run");
    assert!(forecast.stdout.contains("The engine mine runs: \"no such solver\" solver.sh {}"));
    assert!(forecast.stderr.contains("cannot find the program"));
    desk.sweep("plan.toml --engines bdd");
}

#[test]
fn a_qbf_solver_needs_decide_and_keeps_its_command() {
    let desk = desk_with(KNOWN, "qdimacs", "exit 10");
    desk.fail(1, "plan.toml", "set decide = true");
    desk.sweep("plan.toml --decide");
    desk.write("plan.toml", desk.read("plan.toml").replace("'{}'", "'{}', '--fast'"));
    desk.fail(1, "plan.toml --decide", "had another definition");
}
