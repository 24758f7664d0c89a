//! Censored regression (Tobin's model) of the logarithm of time, by maximum likelihood.
//!
//! The model is ln t = ln(floor + exp(intercept + slope·x)) + normal noise. A finished run counts
//! by its density, and a run that was cut off by the chance of lasting longer than it did.

use std::f64::consts::{PI, SQRT_2};

/// No timing is more precise than this share. It keeps noiseless data from giving a deviation of 0.
const PRECISION: f64 = 0.01;

const MAX_ITERATIONS: usize = 200;

/// Lower bounds this close, as logarithms, count as one, so that the work does not grow with them.
const BOUND_RESOLUTION: f64 = 0.02;

/// The intercept, the slope, and the logarithms of the deviation and of the floor.
type Parameters = [f64; 4];
type Matrix = [[f64; 4]; 4];
const SLOPE: usize = 1;

/// The runs at one x, reduced to what the likelihood needs.
#[derive(Clone)]
pub struct Group {
    pub x: f64,
    finished: f64,
    mean: f64,
    squares: f64,
    /// Logarithms of lower bounds, each with the number of its runs.
    bounds: Vec<(f64, f64)>,
}

impl Group {
    /// From the positive times of finished runs, and the lower bounds of the others.
    pub fn new(x: f64, times: &[f64], lower_bounds: &[f64]) -> Self {
        let finished = times.len() as f64;
        let mean = times.iter().map(|time| time.ln()).sum::<f64>() / finished.max(1.0);
        let squares = times.iter().map(|time| (time.ln() - mean).powi(2) + PRECISION.powi(2)).sum();
        let mut logs: Vec<f64> = lower_bounds.iter().map(|bound| bound.ln()).collect();
        logs.sort_unstable_by(f64::total_cmp);
        let bin = |log: &f64| (log / BOUND_RESOLUTION).floor();
        let bins = logs.chunk_by(|a, b| bin(a) == bin(b));
        let bounds = bins.map(|bin| (bin[bin.len() - 1], bin.len() as f64)).collect();
        Self { x, finished, mean, squares, bounds }
    }

    pub fn is_measured(&self) -> bool {
        self.finished > 0.0
    }

    /// The log-likelihood of a mean and a deviation, and its gradient and negated Hessian by that
    /// mean and the logarithm of that deviation.
    fn likelihood(&self, mean: f64, deviation: f64) -> (f64, [f64; 2], [[f64; 2]; 2]) {
        let (count, z) = (self.finished, (self.mean - mean) / deviation);
        let squares = count * z * z + self.squares / deviation.powi(2);
        let mut value = -count * deviation.ln() - squares / 2.0;
        let (mut by_mean, mut by_spread) = (count * z, squares - count);
        let (mut mean_mean, mut mixed, mut spread_spread) = (count, 2.0 * count * z, 2.0 * squares);
        for &(bound, count) in &self.bounds {
            let z = (bound - mean) / deviation;
            let (ln_tail, hazard) = normal_tail(z);
            let curvature = hazard * (hazard - z);
            value += count * ln_tail;
            by_mean += count * hazard;
            by_spread += count * hazard * z;
            mean_mean += count * curvature;
            mixed += count * (curvature * z + hazard);
            spread_spread += count * z * (curvature * z + hazard);
        }
        let (mean_mean, mixed) = (mean_mean / deviation.powi(2), mixed / deviation);
        (value, [by_mean / deviation, by_spread], [[mean_mean, mixed], [mixed, spread_spread]])
    }
}

/// The logarithm of the chance that a standard normal exceeds `z`, and its density over that chance.
fn normal_tail(z: f64) -> (f64, f64) {
    let ln_density = -(z * z + (2.0 * PI).ln()) / 2.0;
    // Further out erfc underflows, and the series of Mills' ratio is as good.
    if z > 30.0 {
        let hazard = z + 1.0 / z - 2.0 / z.powi(3);
        return (ln_density - hazard.ln(), hazard);
    }
    let ln_tail = (libm::erfc(z / SQRT_2) / 2.0).ln();
    (ln_tail, (ln_density - ln_tail).exp())
}

/// The most likely curve.
#[derive(Clone, Copy, Debug)]
pub struct Regression {
    pub intercept: f64,
    pub slope: f64,
    /// Zero in a model without one.
    pub floor: f64,
    pub slope_error: f64,
    pub log_likelihood: f64,
    /// How many times further the groups lie from the curve, in variance, than the noise within
    /// them explains, and at least 1. More seeds cannot make up for a curve of the wrong shape, so
    /// `slope_error` includes this, and differences of likelihood must be divided by it.
    pub misfit: f64,
    /// The groups with a finished run, less the parameters of the curve.
    pub degrees_of_freedom: usize,
}

/// `None` if the groups do not determine the curve.
pub fn regress(groups: &[Group], with_floor: bool) -> Option<Regression> {
    let measured: Vec<&Group> = groups.iter().filter(|group| group.is_measured()).collect();
    let free = 3 + usize::from(with_floor);
    let degrees_of_freedom = measured.len().checked_sub(free - 1).filter(|&left| left > 0)?;

    // Start from a line through two groups, which the floor bends least if they are the last ones.
    let from = measured[if with_floor { measured.len() / 2 } else { 0 }];
    let to = measured[measured.len() - 1];
    let slope = (to.mean - from.mean) / (to.x - from.x);
    let ln_floor = if with_floor { measured[0].mean - 0.1 } else { f64::NEG_INFINITY };
    let best = maximize(groups, [to.mean - slope * to.x, slope, 0.0, ln_floor], free);

    let mut unit = [0.0; 4];
    unit[SLOPE] = 1.0;
    let variance = solve(best.information, unit, free)?[SLOPE];
    let misfit = (best.scatter / degrees_of_freedom as f64).max(1.0);
    let [intercept, slope, _, ln_floor] = best.parameters;
    Some(Regression {
        intercept,
        slope,
        floor: ln_floor.exp(),
        slope_error: (variance * misfit).sqrt(),
        log_likelihood: best.log_likelihood,
        misfit,
        degrees_of_freedom,
    })
}

#[derive(Default)]
struct Evaluation {
    parameters: Parameters,
    log_likelihood: f64,
    gradient: Parameters,
    /// The negated Hessian, without the curvature of the curve itself, as in Gauss–Newton.
    information: Matrix,
    /// Pearson's statistic of the groups about the curve.
    scatter: f64,
}

fn evaluate(groups: &[Group], parameters: Parameters) -> Evaluation {
    let [intercept, slope, ln_deviation, ln_floor] = parameters;
    let mut total = Evaluation { parameters, ..Evaluation::default() };
    for group in groups {
        let line = intercept + slope * group.x;
        let mean = line.max(ln_floor) + (-(line - ln_floor).abs()).exp().ln_1p();
        let share = (line - mean).exp();
        // For each parameter, whether it moves the mean (0) or the deviation (1), and how fast.
        let chain = [(0, share), (0, share * group.x), (1, 1.0), (0, 1.0 - share)];
        let (value, gradient, information) = group.likelihood(mean, ln_deviation.exp());
        total.log_likelihood += value;
        total.scatter += gradient[0].powi(2) / information[0][0].max(f64::MIN_POSITIVE);
        for (i, (moves, rate)) in chain.into_iter().enumerate() {
            total.gradient[i] += gradient[moves] * rate;
            for (j, (other, other_rate)) in chain.into_iter().enumerate() {
                total.information[i][j] += information[moves][other] * rate * other_rate;
            }
        }
    }
    total
}

/// Levenberg and Marquardt's method, on the first `free` parameters.
fn maximize(groups: &[Group], start: Parameters, free: usize) -> Evaluation {
    let mut best = evaluate(groups, start);
    let mut damping = 1e-3;
    for _ in 0..MAX_ITERATIONS {
        let mut damped = best.information;
        for (i, row) in damped.iter_mut().enumerate() {
            row[i] += damping * (row[i].abs() + 1e-9);
        }
        let moved = |step: Parameters| std::array::from_fn(|i| best.parameters[i] + step[i]);
        let next = solve(damped, best.gradient, free).map(|step| evaluate(groups, moved(step)));
        match next.filter(|next| next.log_likelihood >= best.log_likelihood) {
            Some(next) if next.log_likelihood - best.log_likelihood < 1e-7 => return next,
            Some(next) => (best, damping) = (next, damping / 5.0),
            None => damping *= 4.0,
        }
    }
    best
}

/// Solves the first `size` equations by elimination. `None` unless they are positive definite.
fn solve(mut matrix: Matrix, mut vector: Parameters, size: usize) -> Option<Parameters> {
    for pivot in 0..size {
        let row = Some(matrix[pivot]).filter(|row| row[pivot] > 0.0)?;
        for other in (0..size).filter(|&other| other != pivot) {
            let factor = matrix[other][pivot] / row[pivot];
            matrix[other] = std::array::from_fn(|i| matrix[other][i] - factor * row[i]);
            vector[other] -= factor * vector[pivot];
        }
    }
    Some(std::array::from_fn(|i| if i < size { vector[i] / matrix[i][i] } else { 0.0 }))
}
