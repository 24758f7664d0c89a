//! At a limit, the space so far is one that a completion has, and the bound is above it.

use std::thread;
use std::time::Duration;

use simcirc::analysis::{Options, Status, Task, best_completion, completed};
use simcirc::circuit::{CircuitBuilder, Lit};
use simcirc::{Canceller, Names};

use crate::tables::{Partial, Seeded};

/// Few random care points leave so many spaces that the bounds do not meet in any patience.
fn hard() -> Partial {
    Partial::sparse(&mut Seeded::new(0), 13, 90)
}

#[test]
fn a_watcher_sees_a_valid_space_and_can_end_the_search() {
    let (function, dont_cares) = hard().circuits();
    let canceller = Canceller::new();
    let options = Options::new().canceller(&canceller);
    let task = Task::best_completion(&function, &dont_cares, &options).unwrap();
    let best = thread::scope(|scope| {
        let run = scope.spawn(|| task.run());
        while task.so_far(Status::Timeout).proven.dimension() < 4 && !run.is_finished() {
            thread::sleep(Duration::from_millis(5));
        }
        canceller.cancel();
        run.join().unwrap()
    });
    assert_eq!((best.status, best.dimension()), (Status::Cancelled, None));
    assert!((4..best.dimension_at_most).contains(&best.proven.dimension()));
    assert!(best.dimension_at_most < 13);
    let completion = completed(&function, &dont_cares, &best.proven, &Options::new()).unwrap();
    hard().assert_completed_by(&completion, &best.proven);
}

#[test]
fn time_and_memory_end_the_search() {
    let (function, dont_cares) = hard().circuits();
    let status = |options| best_completion(&function, &dont_cares, &options).unwrap().status;
    assert_eq!(status(Options::new().timeout(Duration::from_millis(20))), Status::Timeout);
    assert_eq!(status(Options::new().memory(100_000)), Status::Memout);
}

#[test]
fn too_many_dimensions_are_refused_with_the_cause() {
    // It must be 0 at zero and 1 at each of 40 unit vectors. The last input is ignored.
    let mut builder = CircuitBuilder::new(41);
    let (mut one, mut two) = (Lit::FALSE, Lit::FALSE);
    for input in builder.inputs().into_iter().take(40) {
        let second = builder.and(one, input);
        (one, two) = (builder.or(one, input), builder.or(two, second));
    }
    let function = builder.clone().finish(&[one], Names::default()).into();
    let dont_cares = builder.finish(&[two], Names::default());
    let best = best_completion(&function, &dont_cares, &Options::new()).unwrap();
    assert_eq!((best.status, best.proven.dimension()), (Status::OutOfReach, 1));
    assert!(best.dimension_at_most >= 40);
    assert!(best.detail.unwrap().contains("40 are left"));
}
