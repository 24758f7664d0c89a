use std::time::Duration;

use simcirc::engines::{Engine, Options, Status};

use crate::definition::*;

#[test]
fn a_time_limit_leaves_bounds_that_enclose_the_space() {
    let instance = generate("two-to-one", 16, 0, &[("dimension", "3"), ("rounds", "2")]);
    let truth = instance.periods.unwrap();
    for engine in Engine::all() {
        for micros in [0, 100, 1000, 10_000] {
            let mut options = Options::default();
            options.timeout = Some(Duration::from_micros(micros));
            let answer = engine.solve(&instance.function, &options);
            assert!(answer.periods.basis().iter().all(|period| truth.contains(period)));
            assert!((3..=16).contains(&answer.dimension_at_most), "{}", engine.name());
            assert_eq!(answer.dimension().is_some(), answer.status == Status::Solved);
            assert!(micros > 0 || answer.status == Status::Timeout, "{}", engine.name());
        }
    }
}

#[test]
fn a_hopeless_search_stops_at_its_time_limit() {
    let function = generate("pigeonhole", 30, 0, &[]).reduced().unwrap().function;
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(100));
    for engine in Engine::all() {
        let answer = engine.solve(&function, &options);
        assert!(matches!(answer.status, Status::Timeout | Status::OutOfReach), "{}", engine.name());
        assert_eq!((answer.dimension(), answer.exists()), (None, None));
    }
}

#[test]
fn compiling_stops_at_the_memory_limit() {
    let mut options = Options::default();
    options.memory = Some(1 << 20);
    let answer =
        Engine::named("bdd").unwrap().solve(&generate("multiplier", 16, 0, &[]).function, &options);
    assert_eq!(answer.status, Status::Memout);
    assert!(answer.stats.get("bdd_peak_nodes").unwrap() > 1000 && answer.solve_seconds.is_none());
}

#[test]
fn an_engine_past_its_reach_names_one_that_fits() {
    let function = generate("hidden-weighted-bit", 64, 0, &[]).function;
    for engine in ["table", "collision", "quantum"] {
        let answer = Engine::named(engine).unwrap().solve(&function, &Options::default());
        assert_eq!(answer.status, Status::OutOfReach);
        assert!(answer.detail.unwrap().contains("`auto`"));
    }
}

#[test]
fn both_engines_on_diagrams_stop_at_the_memory_limit() {
    let function = generate("random-bdd", 40, 0, &[("width", "200")]).function;
    let mut options = Options::default();
    options.memory = Some(1 << 12);
    for engine in ["bdd", "bdd-paper"] {
        assert_eq!(
            Engine::named(engine).unwrap().solve(&function, &options).status,
            Status::Memout
        );
    }
}
