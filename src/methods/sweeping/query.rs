//! Whether the one output of a graph can be true, by a sweep and a general solver in turns.

use std::time::{Duration, Instant};

use super::sweep::Sweep;
use super::tuning::{
    HEAD_START_PER_GATE, LEAST_TURN, LOCAL_SEARCH_DELAY, LOCAL_SEARCH_DELAY_PER_GATE,
    LOCAL_SEARCH_SHARE, SHARE_WITH_TWINS, SHARE_WITHOUT_TWINS,
};
use crate::LimitReached;
use crate::circuit::{Graph, Lit};
use crate::gf2::Vector;
use crate::run::Job;
use crate::sat::{BestSolver, PausableQuery, Query, Solver, Verdict};
use crate::support::random::Random;

/// As [`Query`], with a sweep that may settle the question or make it smaller.
pub(crate) struct SweptQuery {
    /// The graph after the last whole pass.
    graph: Graph,
    /// A true point that was guessed at the start.
    guessed: Option<Vector>,
    /// None once it is over, or if it would not fit.
    sweep: Option<Box<Sweep>>,
    /// The general solver, and the number of gates that it was given.
    general: Option<(PausableQuery, usize)>,
    has_searched_locally: bool,
    /// The sweep has one only if the graph looks like two similar circuits.
    head_start: Option<Duration>,
    sweep_time: Duration,
    general_time: Duration,
    job: Job,
}

impl SweptQuery {
    pub(crate) fn new(graph: Graph, job: &Job) -> Result<Self, LimitReached> {
        let guessed = graph.guessed_point(&mut Random::new(0));
        let mut sweep = if guessed.is_none() { Sweep::new(&graph, &job.limits)? } else { None };
        let has_twins = sweep.as_ref().is_some_and(Sweep::has_many_twins);
        if !has_twins && let Some(sweep) = &mut sweep {
            // That is the general solver's question, and the sweep cannot pause within it.
            sweep.treat_output_as_a_gate();
        }
        let head_start = has_twins.then(|| HEAD_START_PER_GATE * graph.gate_count() as u32);
        Ok(Self {
            graph,
            guessed,
            sweep: sweep.map(Box::new),
            general: None,
            has_searched_locally: false,
            head_start,
            sweep_time: Duration::ZERO,
            general_time: Duration::ZERO,
            job: job.clone(),
        })
    }

    /// Whether it is at work on what looks like two similar circuits.
    pub(crate) fn is_sweeping_twins(&self) -> bool {
        self.head_start.is_some() && self.sweep.is_some()
    }

    /// The verdict, which is open only if `pause_at` comes first.
    pub(crate) fn pursue(&mut self, pause_at: Option<Instant>) -> Result<Verdict, LimitReached> {
        if let Some(point) = self.guessed.take() {
            return Ok(Verdict::Satisfied(point));
        }
        let mut has_worked = false;
        while let Some(sweep) = &mut self.sweep {
            let start = Instant::now();
            if let Some(point) = &sweep.true_point {
                return Ok(Verdict::Satisfied(point.clone()));
            } else if self.graph.outputs()[0] == Lit::FALSE {
                return Ok(Verdict::Unsatisfiable);
            } else if has_worked && pause_at.is_some_and(|pause_at| start >= pause_at) {
                return Ok(Verdict::Open);
            }
            has_worked = true;
            let end = start + LEAST_TURN.max(self.general_time / 4);
            let end = pause_at.map_or(end, |pause_at| end.min(pause_at));
            let allowed = match self.head_start {
                Some(head_start) => head_start + self.general_time.mul_f64(SHARE_WITH_TWINS),
                None => self.general_time.mul_f64(SHARE_WITHOUT_TWINS),
            };
            if self.sweep_time < allowed {
                self.job.conflict_counter()(sweep.advance(end)?);
                if sweep.is_at_end_of_pass() && sweep.true_point.is_none() {
                    self.graph = sweep.result();
                    // What the general solver has learned is worth more than a slightly smaller graph.
                    self.general.take_if(|(_, gates)| 4 * self.graph.gate_count() < 3 * *gates);
                    // Without twins, later passes would only try the general solver's question.
                    self.sweep.take_if(|sweep| sweep.is_over() || self.head_start.is_none());
                }
                self.sweep_time += start.elapsed();
            } else {
                match self.ask_general_solver(Some(end))? {
                    Verdict::Open => {}
                    verdict => return Ok(verdict),
                }
            }
        }
        if self.graph.outputs()[0] == Lit::FALSE {
            return Ok(Verdict::Unsatisfiable);
        }
        self.ask_general_solver(pause_at)
    }

    fn ask_general_solver(&mut self, pause_at: Option<Instant>) -> Result<Verdict, LimitReached> {
        let (start, gates) = (Instant::now(), self.graph.gate_count());
        if self.general_time >= LOCAL_SEARCH_DELAY + LOCAL_SEARCH_DELAY_PER_GATE * gates as u32
            && !std::mem::replace(&mut self.has_searched_locally, true)
            && let Some(point) = self.search_locally()?
        {
            return Ok(Verdict::Satisfied(point));
        }
        let (query, _) = match &mut self.general {
            Some(general) => general,
            none => none
                .insert((PausableQuery::new::<BestSolver>(self.graph.clone(), &self.job)?, gates)),
        };
        let verdict = query.pursue(pause_at);
        self.general_time += start.elapsed();
        verdict
    }

    /// On a solver of its own, since it would change the general solver's search.
    fn search_locally(&self) -> Result<Option<Vector>, LimitReached> {
        let Some(solver) = BestSolver::for_local_search(&self.job.limits) else { return Ok(None) };
        let (mut query, on_conflicts) =
            (Query::posed(&self.graph, solver), self.job.conflict_counter());
        let give_up_at = Instant::now() + self.general_time.mul_f64(LOCAL_SEARCH_SHARE);
        Ok(match query.pursue(Some(give_up_at), &on_conflicts)? {
            Verdict::Satisfied(point) => Some(point),
            Verdict::Unsatisfiable | Verdict::Open => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families::Family;

    #[test]
    fn a_sweep_without_twins_leaves_the_output_to_the_general_solver() {
        let pigeonhole = Family::named("pigeonhole").unwrap().generate(10, 0, &Default::default());
        let graph = pigeonhole.unwrap().function.to_circuit().graph().clone();
        let (job, much_later) = (Job::default(), Instant::now() + Duration::from_secs(3600));
        let mut alone = Sweep::new(&graph, &job.limits).unwrap().unwrap();
        let mut in_query = SweptQuery::new(graph, &job).unwrap().sweep.unwrap();
        let [whole, short] = [&mut alone, &mut *in_query].map(|it| it.advance(much_later).unwrap());
        assert!(in_query.is_at_end_of_pass());
        assert!(4 * short < whole, "{short} conflicts, and {whole} alone");
    }
}
