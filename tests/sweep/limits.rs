//! Runs that hit a limit.

use crate::{Desk, ENDLESS};

#[test]
fn a_timeout_is_a_row_and_larger_sizes_are_skipped_unless_a_flag_says_no() {
    let desk = Desk::new();
    let plan = "--family pigeonhole -n 20,21 --seeds 2 --reduce --engines sat --timeout 0.2";
    desk.sweep(&format!("{plan} --jobs 3"));
    let statuses =
        || desk.answers().into_iter().map(|[_, _, status, ..]| status).collect::<Vec<_>>();
    assert_eq!(statuses(), ["timeout", "timeout", "skipped", "skipped"]);
    for row in desk.rows() {
        assert_eq!([&row["dimension"], &row["basis_hash"]], ["", ""]);
        if row["status"] == "timeout" {
            assert!(row["wall_seconds"].parse::<f64>().unwrap() >= 0.2);
        } else {
            assert!(row["detail"].starts_with("limit at smaller size"));
            assert_eq!(row["wall_seconds"], "");
        }
    }
    desk.sweep(&format!("{plan} --jobs 2 --no-skip"));
    assert_eq!(statuses(), ["timeout"; 4]);
}

#[test]
fn a_memout_is_a_row_and_the_next_run_reports_its_own_memory() {
    let desk = Desk::new();
    let plan = "reduce = true\nengines = 'bdd'\nmemory = '60M'\ntimeout = '10m'\n\
        [[series]]\nfamily = 'random-cnf'\nn = 200\n[[series]]\nfamily = 'parity'\nn = 4";
    desk.write("plan.toml", plan);
    desk.sweep("plan.toml");
    assert_eq!(desk.column("status"), ["memout", "solved"]);
    assert_eq!(desk.column("inputs"), ["401", "9"]);
    let peaks: Vec<u64> =
        desk.column("peak_rss_bytes").iter().flat_map(|cell| cell.parse()).collect();
    assert!(peaks[1] < peaks[0] * 2 / 3, "{peaks:?}");
}

#[test]
fn the_memory_limit_holds_for_a_solver_that_knows_nothing_of_it() {
    let desk = Desk::new();
    desk.sweep(&format!("{ENDLESS} --memory 8M --timeout 10m"));
    assert_eq!(desk.column("status"), ["memout"]);
}

#[test]
fn an_instance_out_of_an_engines_reach_is_skipped_with_the_reason() {
    let desk = Desk::new();
    desk.sweep("--family two-to-one -n 4,200 --engines table,collision,quantum");
    assert_eq!(desk.column("status"), [["solved"; 3], ["skipped"; 3]].concat());
    assert!(desk.column("detail")[3..].iter().all(|detail| detail.starts_with("out of reach: ")));
    assert!(desk.column("queries")[1..3].iter().all(|queries| !queries.is_empty()));
}
