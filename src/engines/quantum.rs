//! `quantum`: Simon's algorithm on a simulated state vector. It makes about n oracle calls, and
//! simulating each takes time and memory exponential in n.
//!
//! A call measures the output register, which leaves the inputs in an even superposition over one
//! preimage. The Hadamard transform of that has all its weight on vectors orthogonal to V(f).

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use multiversion::multiversion;

use super::{Engine, Method};
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::words::input_word;
use crate::gf2::{Subspace, Vector};
use crate::methods::cegar::{Cegar, counterexample};
use crate::methods::truth_table::TruthTable;
use crate::run::{Job, Stop};
use crate::sat::BestSolver;
use crate::support::random::Random;
use crate::{LimitReached, Limits};

pub(super) const ENGINE: Engine = Engine {
    name: "quantum",
    summary: "Simon's algorithm, simulated in exponential time, up to 26 inputs",
    method: Method::Circuit(solve),
};

const REACH: usize = 26;
/// Under Simon's promise, n + k samples fall short with a chance below 2⁻ᵏ. Without it, a telling
/// sample can be exponentially rare, so after this many more than n the SAT search takes over.
const SPARE_CALLS: usize = 20;

fn solve(graph: &Graph, job: &Job) -> Result<Subspace, Stop> {
    let n = graph.input_count();
    Stop::check_reach("`quantum` simulates", n, REACH)?;
    job.check_room(33 * TruthTable::bytes(n))?;
    job.count("queries", 0);
    let mut register = Register::new(graph);
    let mut samples = Subspace::zero();
    let mut periods = Subspace::zero();
    let mut is_refuted = false;
    for _ in 0..n + SPARE_CALLS {
        if samples.dimension() == n {
            return Ok(Subspace::zero());
        }
        let sample = register.run_once(&job.limits)?;
        job.count("queries", 1);
        let is_new = !samples.contains(&sample);
        samples = samples.sum(&Subspace::span([sample]));
        job.constrain("samples", samples.clone());
        is_refuted &= !is_new;
        if !is_refuted && (!is_new || samples.dimension() + 1 == n) {
            let survivors = samples.annihilator(n);
            if are_periods(graph, &survivors, &mut periods, job)? {
                return Ok(survivors);
            }
            is_refuted = true;
        }
    }
    let unproven = samples.annihilator(n).modulo(&periods);
    Ok(Cegar::<BestSolver>::new(graph, unproven, &[Vector::zero()], job).run()?.sum(&periods))
}

/// Whether all of `space` is periods. Those that it proves on the way are added to `periods`.
fn are_periods(
    graph: &Graph,
    space: &Subspace,
    periods: &mut Subspace,
    job: &Job,
) -> Result<bool, Stop> {
    for shift in space.modulo(periods).basis() {
        if counterexample(graph, shift, job)?.is_some() {
            return Ok(false);
        }
        job.prove("miter", shift.clone())?;
        *periods = periods.sum(&Subspace::span([shift.clone()]));
    }
    Ok(true)
}

/// The input register. Its amplitudes are real, and are kept as whole numbers, not normalised.
struct Register<'a> {
    oracle: &'a Graph,
    amplitudes: Vec<i32>,
    random: Random,
}

impl<'a> Register<'a> {
    fn new(oracle: &'a Graph) -> Self {
        // One fixed stream would give every two-to-one function the same run of luck.
        let random = Random::new(FixedState::default().hash_one(oracle));
        Self { oracle, amplitudes: vec![0; 1 << oracle.input_count().max(6)], random }
    }

    /// One run of Simon's circuit, from the even superposition to the measured input register.
    fn run_once(&mut self, limits: &Limits) -> Result<Vector, LimitReached> {
        let preimage = self.measure_outputs(limits)?;
        hadamard(&preimage.words, &mut self.amplitudes);
        Ok(self.measure_inputs())
    }

    /// Each value of f is seen in proportion to its preimage, as at a uniformly random point.
    fn measure_outputs(&mut self, limits: &Limits) -> Result<TruthTable, LimitReached> {
        let n = self.oracle.input_count();
        let seen = self.oracle.evaluate(&self.random.vector(n));
        let mut builder = CircuitBuilder::new(n);
        let outputs = builder.embed(self.oracle, &builder.inputs());
        let agrees = |(position, output): (usize, &Lit)| output.negated_if(!seen.get(position));
        let all_agree =
            builder.and_all(&outputs.iter().enumerate().map(agrees).collect::<Vec<_>>());
        Ok(TruthTable::of_graph(&builder.into_graph(&[all_agree]), limits)?.swap_remove(0))
    }

    fn measure_inputs(&mut self) -> Vector {
        let weight = |amplitude: &i32| u64::from(amplitude.unsigned_abs()).pow(2);
        let total: u64 = self.amplitudes.iter().map(weight).sum();
        let mut left = self.random.below(total as usize) as u64;
        let outcome = self.amplitudes.iter().map(weight).position(|weight| {
            let is_hit = left < weight;
            left = left.wrapping_sub(weight);
            is_hit
        });
        Vector::from_words(&[outcome.expect("the weights sum to the total") as u64])
    }
}

/// The Hadamard transform of the even superposition over the ones of `table`. It works on halves,
/// so that most passes stay in the cache.
fn hadamard(table: &[u64], amplitudes: &mut [i32]) {
    if table.iter().all(|&word| word == 0) {
        return amplitudes.fill(0);
    }
    if let [word] = *table {
        for (outcome, amplitude) in amplitudes.iter_mut().enumerate() {
            let inputs = (0..6).filter(|input| outcome >> input & 1 == 1);
            let negative = inputs.fold(0, |odd, input| odd ^ input_word(input, 0));
            *amplitude = word.count_ones() as i32 - 2 * (word & negative).count_ones() as i32;
        }
        return;
    }
    let (low, high) = amplitudes.split_at_mut(amplitudes.len() / 2);
    hadamard(&table[..table.len() / 2], low);
    hadamard(&table[table.len() / 2..], high);
    interfere(low, high);
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn interfere(low: &mut [i32], high: &mut [i32]) {
    for (low, high) in low.iter_mut().zip(high) {
        (*low, *high) = (*low + *high, *low - *high);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::families::Family;
    use crate::testing::{periods_by_definition, random_graph};

    #[test]
    fn every_sample_is_orthogonal_to_the_periods() {
        for seed in 0..60 {
            let graph = random_graph(&mut Random::new(seed), 1 + seed as usize % 9, 3);
            let periods = periods_by_definition(&graph);
            let mut register = Register::new(&graph);
            for _ in 0..40 {
                let sample = register.run_once(&Limits::default()).unwrap();
                assert!(sample.highest() < Some(graph.input_count()));
                assert!(periods.basis().iter().all(|period| !period.dot(&sample)));
            }
        }
    }

    #[test]
    fn samples_of_a_two_to_one_function_are_uniform_over_the_orthogonal_space() {
        let instance = Family::named("two-to-one").unwrap().generate(8, 3, &Default::default());
        let instance = instance.unwrap();
        let orthogonal = instance.periods.unwrap().annihilator(8);
        let circuit = instance.function.to_circuit();
        let mut register = Register { random: Random::new(0), ..Register::new(circuit.graph()) };
        let mut counts: HashMap<Vector, f64> = HashMap::new();
        for _ in 0..128 * 50 {
            *counts.entry(register.run_once(&Limits::default()).unwrap()).or_default() += 1.0;
        }
        assert_eq!(counts.len(), 128);
        assert!(counts.keys().all(|sample| orthogonal.contains(sample)));
        // With 127 degrees of freedom, χ² lies in this range in 998 of 1000 runs.
        let chi_squared: f64 = counts.values().map(|count| (count - 50.0).powi(2) / 50.0).sum();
        assert!((83.0..182.0).contains(&chi_squared), "{chi_squared}");
    }
}
