//! The search for a period with two SAT solvers.
//!
//! "Some s ≠ 0 has f(x) = f(x + s) for all x" is an ∃∀ question. The guesser proposes an s that
//! agrees with f on the points known so far, and the checker looks for a point where it does not.

use super::{Job, Stop};
use crate::LimitReached;
use crate::circuit::{Graph, Lit, Program};
use crate::gf2::{Subspace, Vector};
use crate::sat::{Prover, Solver, Verdict, miter, satisfy};

/// Most real periods flip one input, and the guesser may work hard to overlook them. So the basis
/// vectors are guessed first, until this many have failed.
const PLAIN_GUESS_FAILURES: usize = 4;

/// Looks for a point x with f(x) ≠ f(x + `shift`).
pub(super) fn counterexample<S: Solver>(
    graph: &Graph,
    shift: &Vector,
    budget: Option<u64>,
    job: &Job,
) -> Result<Verdict, LimitReached> {
    job.count("sat_rounds", 1);
    satisfy::<S>(&miter(graph, shift), &job.limits, budget, &|n| job.count("sat_conflicts", n))
}

/// The periods of a graph within a space. The guesser's inputs are coordinates in its basis.
pub(super) struct Search<'a, S> {
    job: &'a Job,
    graph: Graph,
    reads: Vec<bool>,
    space: Subspace,
    guesser: Prover<S>,
    /// The guess s as signals of the guesser.
    shift: Vec<Lit>,
    /// The basis vectors that no known point refutes, last first.
    plain_guesses: Vec<usize>,
    failures: usize,
}

impl<'a, S: Solver> Search<'a, S> {
    pub(super) fn new(graph: &Graph, space: Subspace, job: &'a Job) -> Self {
        let mut guesser = Prover::new(space.dimension(), &job.limits);
        let shift = guesser.builder.combination(space.basis(), graph.input_count());
        let is_nonzero = guesser.builder.or_all(&guesser.builder.inputs());
        guesser.assert(is_nonzero);
        job.count("sat_rounds", 0);
        let plain_guesses = (0..space.dimension()).rev().collect();
        let (reads, graph) = (graph.reads(), graph.clone());
        let mut search =
            Self { job, graph, reads, space, guesser, shift, plain_guesses, failures: 0 };
        search.teach(&Vector::zero());
        search
    }

    /// All periods within the space.
    pub(super) fn run(mut self) -> Result<Subspace, Stop> {
        let mut periods = Vec::new();
        while let Some(period) = self.find(&[])? {
            self.job.prove(period.clone())?;
            self.divide_by(&period);
            periods.push(period);
        }
        Ok(Subspace::span(periods))
    }

    /// A nonzero period whose first coordinates are `prefix`, if there is one.
    pub(super) fn find(&mut self, prefix: &[bool]) -> Result<Option<Vector>, LimitReached> {
        while let Some(guess) = self.guess(prefix)? {
            if guess.ones().all(|input| !self.reads[input]) {
                return Ok(Some(guess));
            }
            let Verdict::Satisfied(x) = counterexample::<S>(&self.graph, &guess, None, self.job)?
            else {
                return Ok(Some(guess));
            };
            self.failures += 1;
            // One of the two has the rarer value of f, and only that one rules out much.
            self.teach(&x);
            self.teach(&(&x ^ &guess));
        }
        Ok(None)
    }

    /// From now on, finds only periods that are zero at the pivot of `period`.
    pub(super) fn divide_by(&mut self, period: &Vector) {
        let Some(pivot) = period.lowest() else { return };
        self.guesser.assert(!self.shift[pivot]);
        let basis = self.space.basis();
        if let Some(at) = self.plain_guesses.iter().rposition(|&index| basis[index].get(pivot)) {
            self.plain_guesses.remove(at);
        }
        if self.reads[pivot] {
            self.graph = self.graph.smaller_cofactor(&[pivot]);
            self.reads = self.graph.reads();
        }
    }

    fn guess(&mut self, prefix: &[bool]) -> Result<Option<Vector>, LimitReached> {
        self.job.limits.check_time()?;
        let fits =
            |index: usize| prefix.iter().enumerate().all(|(at, &value)| value == (at == index));
        if let Some(&index) = self.plain_guesses.iter().rfind(|&&index| fits(index)) {
            return Ok(Some(self.space.basis()[index].clone()));
        }
        let on_conflicts = |conflicts| self.job.count("sat_conflicts", conflicts);
        Ok(match self.guesser.solve(prefix, None, &on_conflicts)? {
            Verdict::Satisfied(coordinates) => Some(coordinates.combine(self.space.basis())),
            _ => None,
        })
    }

    /// Tells the guesser that f(`point` + s) = f(`point`).
    fn teach(&mut self, point: &Vector) {
        let value = self.graph.evaluate(point);
        let outputs = self.guesser.builder.embed_shifted(&self.graph, &self.shift, point);
        for (position, output) in outputs.into_iter().enumerate() {
            self.guesser.assert(output.negated_if(!value.get(position)));
        }
        let guesses = std::mem::take(&mut self.plain_guesses);
        if self.failures < PLAIN_GUESS_FAILURES {
            let shifts: Vec<&Vector> = guesses.iter().map(|&at| &self.space.basis()[at]).collect();
            let kept = Program::new(&self.graph).keeps_value(point, &shifts);
            self.plain_guesses
                .extend(guesses.iter().zip(kept).filter_map(|(&at, kept)| kept.then_some(at)));
        }
    }
}
