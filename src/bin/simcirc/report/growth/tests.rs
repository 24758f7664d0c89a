use std::f64::consts::TAU;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::*;

const TRIALS: u64 = 100;

/// Times around `curve` with log-normal noise, cut off at `limit`.
#[derive(Clone)]
struct Experiment {
    curve: fn(f64) -> f64,
    sizes: Vec<f64>,
    seeds: usize,
    noise: f64,
    limit: f64,
}

impl Experiment {
    fn new(curve: fn(f64) -> f64) -> Self {
        let sizes = (1..=12).map(|step| f64::from(4 * step)).collect();
        Self { curve, sizes, seeds: 8, noise: 0.4, limit: f64::INFINITY }
    }

    fn growth(&self, trial: u64) -> Option<Growth> {
        let mut random = ChaCha8Rng::seed_from_u64(trial);
        let mut uniform = || (f64::from(random.next_u32()) + 0.5) / 2f64.powi(32);
        let mut normal = || (-2.0 * uniform().ln()).sqrt() * (TAU * uniform()).cos();
        let group = |&size: &f64| {
            let times = (0..self.seeds).map(|_| (self.curve)(size) * (self.noise * normal()).exp());
            let times: Vec<f64> = times.filter(|&time| time < self.limit).collect();
            Group::new(size, &times, &vec![self.limit; self.seeds - times.len()])
        };
        Growth::new(&self.sizes.iter().map(group).collect::<Vec<_>>())
    }

    fn count(&self, verdict: Verdict) -> usize {
        (0..TRIALS).filter_map(|trial| self.growth(trial)).filter(|g| g.verdict == verdict).count()
    }

    /// The estimates are right on average, and their intervals keep their promise.
    fn assert_recovers(&self, model: Model, truth: f64, tolerance: f64) {
        let fit = |g: Growth| if model == Model::Exponential { g.exponential } else { g.power_law };
        let estimates: Vec<_> =
            (0..TRIALS).map(|t| fit(self.growth(t).unwrap()).estimate()).collect();
        let mean = estimates.iter().map(|[value, ..]| value).sum::<f64>() / TRIALS as f64;
        assert!((mean - truth).abs() < tolerance, "{mean} for {truth}");
        let covered = estimates.iter().filter(|[_, low, high]| (*low..*high).contains(&truth));
        let covered = covered.count();
        assert!(covered >= 90, "{covered} intervals hold {truth}");
        let width = estimates.iter().map(|[_, low, high]| high - low).sum::<f64>() / TRIALS as f64;
        assert!(width < truth / 4.0, "intervals {width} wide");
        let recognised = self.count(Verdict::Better(model));
        assert!(recognised >= 80, "{model:?} was preferred {recognised} times");
    }
}

fn exponential(size: f64) -> f64 {
    1e-5 * 1.3f64.powf(size)
}

fn cubic(size: f64) -> f64 {
    1e-5 * size.powi(3)
}

#[test]
fn the_base_and_the_exponent_are_recovered() {
    Experiment::new(exponential).assert_recovers(Model::Exponential, 1.3, 0.002);
    Experiment::new(cubic).assert_recovers(Model::PowerLaw, 3.0, 0.03);
}

#[test]
fn a_limit_that_cuts_off_the_slow_runs_does_not_flatter_the_fit() {
    let cut = |curve: fn(f64) -> f64| Experiment {
        limit: curve(30.0),
        noise: 1.0,
        seeds: 30,
        ..Experiment::new(curve)
    };
    cut(exponential).assert_recovers(Model::Exponential, 1.3, 0.004);
    cut(cubic).assert_recovers(Model::PowerLaw, 3.0, 0.04);
}

#[test]
fn a_start_up_floor_does_not_bend_the_fit() {
    Experiment::new(|n| 2e-3 + exponential(n)).assert_recovers(Model::Exponential, 1.3, 0.004);
    let sizes = (1..=12).map(|step| 2f64.powi(step)).collect();
    let floored = Experiment { sizes, ..Experiment::new(|n| 0.3 + cubic(n)) };
    floored.assert_recovers(Model::PowerLaw, 3.0, 0.03);
}

#[test]
fn noiseless_data_with_one_seed_give_the_exact_curve() {
    let exact = |curve| Experiment { noise: 0.0, seeds: 1, ..Experiment::new(curve) }.growth(0);
    let describe = |curve| exact(curve).unwrap().better_fit().unwrap().describe("n");
    assert_eq!(describe(exponential), "1.30^n (1.30 to 1.30)");
    assert_eq!(describe(|n| 1.0 / 64.0 + exponential(n)), "1.30^n (1.30 to 1.30)");
    assert_eq!(describe(cubic), "n^3.00 (2.99 to 3.01)");
}

#[test]
fn a_narrow_range_of_sizes_cannot_tell_the_models_apart() {
    let sizes = (40..=46).map(f64::from).collect();
    assert!(Experiment { sizes, ..Experiment::new(exponential) }.count(Verdict::CannotTell) >= 95);
}

#[test]
fn the_wrong_model_is_seldom_preferred_on_little_data() {
    for (seeds, sizes) in [(1, 4), (1, 6), (3, 4), (3, 6)] {
        let sizes: Vec<_> = (2..2 + sizes).map(|step| f64::from(8 * step)).collect();
        let little = |curve| Experiment { seeds, sizes: sizes.clone(), ..Experiment::new(curve) };
        assert!(little(cubic).count(Verdict::Better(Model::Exponential)) <= 5);
        assert!(little(exponential).count(Verdict::Better(Model::PowerLaw)) <= 5);
    }
}

#[test]
fn many_seeds_do_not_narrow_the_interval_of_a_curve_with_the_wrong_shape() {
    let width = |seeds| {
        let growth = Experiment { seeds, ..Experiment::new(cubic) }.growth(0).unwrap();
        let [_, low, high] = growth.exponential.estimate();
        high - low
    };
    assert!(width(1000) > 0.8 * width(10));
}

#[test]
fn flat_times_show_no_growth() {
    assert!(Experiment::new(|_| 0.01).count(Verdict::NoClearGrowth) >= 85);
}

#[test]
fn three_sizes_or_a_floor_with_one_size_above_it_are_too_few_points() {
    let three = Experiment { limit: exponential(14.0), noise: 0.0, ..Experiment::new(exponential) };
    assert!(three.growth(0).is_none());
    let cliff = Experiment { noise: 0.05, ..Experiment::new(|n| 1.0 + 3f64.powf(n - 45.0)) };
    assert!(cliff.growth(0).is_none());
}
