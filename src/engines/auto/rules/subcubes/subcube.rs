//! A subcube, and whether f is constant on it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::LimitReached;
use crate::circuit::{Block, CircuitBuilder, Graph, Lit, Program, Simulator};
use crate::engines::auto::tuning::MAX_SUBCUBE_REPAIRS;
use crate::gf2::Vector;
use crate::gf2::words::mask;
use crate::methods::sweeping::swept;
use crate::run::Job;
use crate::sat::{BestSolver, Query, Verdict};

pub(super) const WORDS: usize = 8;

/// The points that differ from `corner` only in the `free` inputs.
pub(crate) struct Subcube {
    pub(super) graph: Arc<Graph>,
    pub(super) corner: Vector,
    pub(crate) free: Vec<usize>,
    program: Program,
    /// The value of f at the corner.
    value: Vector,
}

impl Subcube {
    pub(crate) fn new(graph: Arc<Graph>, corner: Vector, free: Vec<usize>) -> Self {
        Self { program: Program::new(&graph), value: graph.evaluate(&corner), graph, corner, free }
    }

    /// Whether f is shown to be constant within about `time`, by a sweep and then a solver. Where it
    /// is not, as a product is not for a factor of infinity, the subcube shrinks to leave that out.
    pub(crate) fn make_constant(
        &mut self,
        time: Duration,
        job: &Job,
    ) -> Result<bool, LimitReached> {
        for _ in 0..=MAX_SUBCUBE_REPAIRS {
            let pause_at = Instant::now() + time;
            let mut builder = CircuitBuilder::new(self.free.len());
            let units: Vec<Vector> = self.free.iter().copied().map(Vector::unit).collect();
            let flips = builder.combination(&units, self.graph.input_count());
            let differs = !self.has_value(&mut builder, &self.corner, &flips);
            let question = swept(&builder.into_graph(&[differs]), time / 2, &job.limits)?;
            let mut query = Query::<BestSolver>::new(&question, &job.limits);
            match query.pursue(Some(pause_at), &job.conflict_counter())? {
                Verdict::Satisfied(flips) => self.leave_out(&flips.spread(&self.free)),
                verdict => return Ok(verdict == Verdict::Unsatisfiable),
            }
        }
        Ok(false)
    }

    /// Fixes one of `flips`, under which f changes: if possible, one without which it would not.
    fn leave_out(&mut self, flips: &Vector) {
        let fewer: Vec<Vector> = flips.ones().map(|one| flips ^ &Vector::unit(one)).collect();
        let is_needed = self.program.keeps_value(&self.corner, &fewer.iter().collect::<Vec<_>>());
        let fixed = flips.ones().zip(is_needed).min_by_key(|&(_, is_needed)| !is_needed);
        self.free.retain(|&input| fixed.is_none_or(|(fixed, _)| input != fixed));
    }

    /// The signal that f has the corner's value at `point` + `shift`.
    pub(super) fn has_value(
        &self,
        builder: &mut CircuitBuilder,
        point: &Vector,
        shift: &[Lit],
    ) -> Lit {
        let outputs = builder.embed_shifted(&self.graph, shift, point).into_iter().enumerate();
        let agreements = outputs.map(|(at, output)| output.negated_if(!self.value.get(at)));
        builder.and_all(&agreements.collect::<Vec<_>>())
    }

    /// The lanes in which f leaves the corner's value when these inputs flip.
    pub(super) fn changed(
        &self,
        flips: impl IntoIterator<Item = (usize, Block<WORDS>)>,
    ) -> Block<WORDS> {
        let mut simulator = Simulator::<WORDS>::new(&self.program);
        self.corner.ones().for_each(|one| *simulator.input(one) = [!0; WORDS]);
        for (input, block) in flips {
            *simulator.input(input) = block.map(|word| word ^ mask(self.corner.get(input)));
        }
        simulator.run();
        (0..self.graph.outputs().len()).fold([0; WORDS], |changed, output| {
            let (block, value) = (simulator.output(output), mask(self.value.get(output)));
            std::array::from_fn(|word| changed[word] | block[word] ^ value)
        })
    }
}
