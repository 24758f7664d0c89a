//! Sharing options among threads, and cancelling.

use std::thread;

use simcirc::Canceller;
use simcirc::analysis::{self, Kind, Status, Task};
use simcirc::engines::{Engine, Options};
use simcirc::formats::parse_expression;

use crate::definition::*;

#[test]
fn runs_that_share_options_do_not_share_answers() {
    let mut options = Options::default();
    options.decide = true;
    thread::scope(|scope| {
        for (formula, period) in [("q & (p ^ r)", 0b101), ("r & (p ^ q)", 0b011)] {
            let (function, options) = (parse_expression(formula).unwrap().function, &options);
            scope.spawn(move || {
                for engine in ["auto", "sat"].iter().cycle().take(2000) {
                    let answer = Engine::named(engine).unwrap().solve(&function, options);
                    assert_eq!(answer.periods.basis(), [point(period)]);
                }
            });
        }
    });
}

/// Without the canceller these runs would outlast any test.
#[test]
fn another_thread_can_cancel_a_run_that_has_begun() {
    let function = generate("pigeonhole", 30, 0, &[]).reduced().unwrap().function;
    for engine in ["auto", "sat", "bitwise", "bdd"] {
        let canceller = Canceller::new();
        let options = analysis::Options::new().engine(Engine::named(engine).unwrap());
        let task = Task::space(&function, Kind::Periods, &options.threads(2).canceller(&canceller));
        let space = thread::scope(|scope| {
            let running = scope.spawn(|| task.run());
            let has_begun =
                |space: analysis::Space| space.build_seconds.or(space.solve_seconds) > Some(0.02);
            while !has_begun(task.so_far(Status::Timeout)) {
                thread::yield_now();
            }
            canceller.cancel();
            running.join().unwrap()
        });
        assert_eq!((space.status, space.exists()), (Status::Cancelled, None), "{engine}");
    }
}
