//! Questions about circuits, put to a SAT solver.

use std::time::Instant;

use super::fanout_free::without_fanout_free_inputs;
use super::{Solver, Tseitin};
use crate::circuit::{CircuitBuilder, Cone, Graph, Lit};
use crate::gf2::Vector;
use crate::support::random::Random;
use crate::{LimitReached, Limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Satisfied(Vector),
    Unsatisfiable,
    /// It was time to pause.
    Open,
}

/// A circuit under construction and a solver that is told facts about it.
pub(crate) struct Prover<S> {
    pub(crate) builder: CircuitBuilder,
    tseitin: Tseitin,
    solver: S,
}

impl<S: Solver> Prover<S> {
    /// A prover on `solver`, which has no clauses yet.
    pub(crate) fn on(inputs: usize, solver: S) -> Self {
        Self { builder: CircuitBuilder::new(inputs), tseitin: Tseitin::new(inputs), solver }
    }

    pub(crate) fn solver(&self) -> &S {
        &self.solver
    }

    pub(crate) fn assert(&mut self, fact: Lit) {
        let emit = &mut |clause: &[i32]| self.solver.add_clause(clause);
        self.tseitin.assert(self.builder.graph(), fact, emit);
    }

    /// Looks for a point where the facts hold and the first inputs have the values in `prefix`.
    pub(crate) fn solve(
        &mut self,
        prefix: &[bool],
        pause_at: Option<Instant>,
        on_conflicts: &dyn Fn(u64),
    ) -> Result<Verdict, LimitReached> {
        let literal = |(variable, &value): (i32, &bool)| if value { variable } else { -variable };
        let assumptions: Vec<i32> = (1..).zip(prefix).map(literal).collect();
        let satisfiable = self.solver.solve(&assumptions, pause_at);
        self.solver.take_conflicts().into_iter().for_each(on_conflicts);
        Ok(match satisfiable? {
            Some(true) => {
                let inputs = 0..self.builder.graph().input_count();
                Verdict::Satisfied(inputs.filter(|&at| self.solver.value(at as i32 + 1)).collect())
            }
            Some(false) => Verdict::Unsatisfiable,
            None => Verdict::Open,
        })
    }
}

/// Whether the one output of a graph can be true. The search can pause and go on.
pub(crate) enum Query<S> {
    Answered(Verdict),
    Posed {
        prover: Box<Prover<S>>,
        /// The graph's input for each of the solver's.
        support: Vec<usize>,
        /// The other inputs that must be true.
        ones: Vector,
    },
}

impl<S: Solver> Query<S> {
    pub(crate) fn new(graph: &Graph, limits: &Limits) -> Self {
        Self::on(graph, || S::new(limits))
    }

    /// A few hundred backtraced guesses come first. They cost one pass over the graph, and find the
    /// easy way to a true output where clause learning would settle into a hard one beside it.
    pub(crate) fn on(graph: &Graph, new_solver: impl FnOnce() -> S) -> Self {
        if graph.outputs()[0] == Lit::FALSE {
            return Self::Answered(Verdict::Unsatisfiable);
        }
        if let Some(point) = graph.guessed_point(&mut Random::new(0)) {
            return Self::Answered(Verdict::Satisfied(point));
        }
        Self::posed(graph, new_solver())
    }

    /// The question to `solver` alone, which has no clauses yet.
    pub(crate) fn posed(graph: &Graph, solver: S) -> Self {
        let (lean, ones) = without_fanout_free_inputs(graph);
        let Cone { graph: cone, support } = lean.compacted();
        let mut prover = Prover::on(support.len(), solver);
        let root = prover.builder.embed(&cone, &prover.builder.inputs())[0];
        prover.assert(root);
        Self::Posed { prover: Box::new(prover), support, ones }
    }

    pub(crate) fn pursue(
        &mut self,
        pause_at: Option<Instant>,
        on_conflicts: &dyn Fn(u64),
    ) -> Result<Verdict, LimitReached> {
        Ok(match self {
            Self::Answered(verdict) => verdict.clone(),
            Self::Posed { prover, support, ones } => {
                match prover.solve(&[], pause_at, on_conflicts)? {
                    Verdict::Satisfied(point) => Verdict::Satisfied(&point.spread(support) ^ ones),
                    verdict => verdict,
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sat::{BestSolver, Varisat};
    use crate::testing::{point, random_graph};

    fn facts_added_one_by_one_keep_exactly_their_models<S: Solver>() {
        for seed in 0..150 {
            let graph = random_graph(&mut Random::new(seed), 5, 3);
            let mut prover = Prover::on(5, S::new(&Limits::default()));
            let facts = prover.builder.embed(&graph, &prover.builder.inputs());
            for (last, &fact) in facts.iter().enumerate() {
                prover.assert(fact);
                for x in (0..32).map(point) {
                    let holds = (0..=last).all(|output| graph.evaluate(&x).get(output));
                    let prefix: Vec<bool> = (0..5).map(|input| x.get(input)).collect();
                    let expected =
                        if holds { Verdict::Satisfied(x) } else { Verdict::Unsatisfiable };
                    assert_eq!(prover.solve(&prefix, None, &|_| ()), Ok(expected));
                }
            }
        }
    }

    #[test]
    fn the_encoding_is_exact_on_both_solvers() {
        facts_added_one_by_one_keep_exactly_their_models::<Varisat>();
        facts_added_one_by_one_keep_exactly_their_models::<BestSolver>();
    }

    #[test]
    fn both_solvers_can_pause() {
        // Two long xor chains over the same inputs never differ, and clause learning cannot tell.
        let mut builder = CircuitBuilder::new(200);
        let mut inputs = builder.inputs();
        let [a, b] = [(); 2].map(|()| {
            Random::new(inputs[0].code() as u64).shuffle(&mut inputs);
            builder.xor_all(&inputs)
        });
        let differ = builder.xor(a, b);
        let (hard, limits) = (builder.into_graph(&[differ]), Limits::default());
        let mut on_varisat = Query::<Varisat>::new(&hard, &limits);
        assert_eq!(on_varisat.pursue(Some(Instant::now()), &|_| ()), Ok(Verdict::Open));
        let mut on_the_best = Query::<BestSolver>::new(&hard, &limits);
        assert_eq!(on_the_best.pursue(Some(Instant::now()), &|_| ()), Ok(Verdict::Open));
    }
}
