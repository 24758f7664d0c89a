//! Runs that are stopped and continued, as by Slurm's `scontrol suspend`.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::processes::{Driver, signal, status_field, wait_for};
use crate::{Desk, ENDLESS};

const TIMEOUT: Duration = Duration::from_secs(2);

/// Longer than the limit and the driver's grace together.
const SUSPENSION: Duration = Duration::from_secs(6);

fn a_suspension_is_not_charged(stops_driver: bool) {
    let (desk, start) = (Desk::new(), Instant::now());
    let mut driver = Driver::start(desk.command(&format!("{ENDLESS} --timeout {TIMEOUT:?}")));
    let worker = driver.worker();
    let stopped = [Some(worker), stops_driver.then(|| driver.0.id())].into_iter().flatten();
    stopped.clone().for_each(|process| signal(process, libc::SIGSTOP));
    wait_for(|| status_field(worker, "State").filter(|state| state.starts_with('T')));
    sleep(SUSPENSION);
    stopped.for_each(|process| signal(process, libc::SIGCONT));
    assert!(driver.0.wait().unwrap().success());

    let row = &desk.rows()[0];
    assert_eq!([&row["status"], &row["detail"]], ["timeout", "time limit of 2 s"]);
    let [wall, solve] = ["wall_seconds", "solve_seconds"]
        .map(|column| Duration::from_secs_f64(row[column].parse().unwrap()));
    assert!(wall >= TIMEOUT);
    assert!(
        wall.max(solve) + SUSPENSION <= start.elapsed() + Duration::from_millis(100),
        "{row:?}"
    );
}

#[test]
fn a_sweep_that_is_suspended_gives_its_run_the_whole_time() {
    a_suspension_is_not_charged(true);
}

#[test]
fn a_worker_that_is_suspended_alone_is_waited_for() {
    a_suspension_is_not_charged(false);
}
