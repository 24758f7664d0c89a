//! A query whose pauses do not change the solver's search.
//!
//! Told to stop, varisat loses all that it has learned, and CaDiCaL starts its heuristics anew. Their
//! times vary tenfold with such luck, so only the very search of a plain engine keeps pace with it.

use std::time::Instant;

use super::{Query, Solver, Verdict};
use crate::circuit::Graph;
use crate::run::{Job, Pausable};
use crate::{LimitReached, Limits};

/// Whether the one output of a graph can be true. It is spent once it has given a verdict.
pub(crate) struct PausableQuery(Pausable<Result<Verdict, LimitReached>>);

impl PausableQuery {
    /// Unlike [`Query::new`], it guesses no points first.
    pub(crate) fn new<S: Solver>(graph: Graph, job: &Job) -> Result<Self, LimitReached> {
        let counted = job.clone();
        let search = move |limits: &Limits| {
            Query::posed(&graph, S::new(limits)).pursue(None, &counted.conflict_counter())
        };
        Pausable::new(&job.limits, search).map(Self)
    }

    pub(crate) fn pursue(&mut self, pause_at: Option<Instant>) -> Result<Verdict, LimitReached> {
        self.0.resume(pause_at).unwrap_or(Ok(Verdict::Open))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{CircuitBuilder, Lit};
    use crate::sat::{BestSolver, Varisat};
    use crate::support::random::Random;

    fn finds_the_model_of_an_unpaused_search<S: Solver>() {
        let (job, mut pauses) = (Job::default(), 0);
        for seed in 0..4 {
            // Random 3-SAT just below the threshold: thousands of conflicts, and many models.
            let (mut random, mut builder) = (Random::new(seed), CircuitBuilder::new(150));
            let inputs = builder.inputs();
            let mut literal = || inputs[random.below(150)].negated_if(random.below(2) == 0);
            let clause = |_| builder.or_all(&[(); 3].map(|()| literal()));
            let clauses: Vec<Lit> = (0..610).map(clause).collect();
            let formula = builder.and_all(&clauses);
            let graph = builder.into_graph(&[formula]);
            let unpaused = Query::<S>::new(&graph, &job.limits).pursue(None, &|_| ());
            let mut query = PausableQuery::new::<S>(graph, &job).unwrap();
            let verdicts = std::iter::repeat_with(|| query.pursue(Some(Instant::now())));
            let last = verdicts.enumerate().find(|(_, it)| *it != Ok(Verdict::Open)).unwrap();
            assert_eq!(last.1, unpaused);
            pauses += last.0;
        }
        assert!(pauses > 10, "only {pauses}");
    }

    #[test]
    fn pauses_change_nothing_on_either_solver() {
        finds_the_model_of_an_unpaused_search::<Varisat>();
        finds_the_model_of_an_unpaused_search::<BestSolver>();
    }
}
