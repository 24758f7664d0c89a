//! Whether the one output of a graph can be true, by a sweep and a general solver in turns.

use std::time::{Duration, Instant};

use super::sweep::Sweep;
use super::tuning::{
    HEAD_START_PER_GATE, LEAST_TURN, MAX_GATES_ON_VARISAT, SHARE_WITH_TWINS, SHARE_WITHOUT_TWINS,
    TIME_ON_VARISAT, TIME_TO_SIMPLIFY,
};
use crate::circuit::{Graph, Lit};
use crate::sat::{BestSolver, Query, Solver, Varisat, Verdict};
use crate::support::random::Random;
use crate::{LimitReached, Limits};

/// As [`Query`], with a sweep that may settle the question or make it smaller.
pub(crate) struct SweptQuery {
    /// The graph after the last whole pass.
    graph: Graph,
    /// None once it is over, or if it would not fit.
    sweep: Option<Box<Sweep>>,
    /// The general solver, and the number of gates that it was given.
    general: Option<(Query<BestSolver>, usize)>,
    has_tried_varisat: bool,
    /// The sweep has one only if the graph looks like two similar circuits.
    head_start: Option<Duration>,
    sweep_time: Duration,
    general_time: Duration,
    limits: Limits,
}

impl SweptQuery {
    pub(crate) fn new(graph: Graph, limits: &Limits) -> Result<Self, LimitReached> {
        let guessed = graph.guessed_point(&mut Random::new(0));
        let sweep = if guessed.is_none() { Sweep::new(&graph, limits)? } else { None };
        let has_twins = sweep.as_ref().is_some_and(Sweep::has_many_twins);
        let head_start = has_twins.then(|| HEAD_START_PER_GATE * graph.gate_count() as u32);
        Ok(Self {
            graph,
            sweep: sweep.map(Box::new),
            general: guessed.map(|point| (Query::Answered(Verdict::Satisfied(point)), 0)),
            has_tried_varisat: false,
            head_start,
            sweep_time: Duration::ZERO,
            general_time: Duration::ZERO,
            limits: limits.clone(),
        })
    }

    /// The verdict, which is open only if `pause_at` comes first.
    pub(crate) fn pursue(
        &mut self,
        pause_at: Option<Instant>,
        on_conflicts: &dyn Fn(u64),
    ) -> Result<Verdict, LimitReached> {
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
                on_conflicts(sweep.advance(end)?);
                if sweep.is_at_end_of_pass() && sweep.true_point.is_none() {
                    self.graph = sweep.result();
                    // What the general solver has learned is worth more than a slightly smaller graph.
                    self.general.take_if(|(_, gates)| 4 * self.graph.gate_count() < 3 * *gates);
                    // Without twins, later passes would only try the general solver's question.
                    self.sweep.take_if(|sweep| sweep.is_over() || self.head_start.is_none());
                }
                self.sweep_time += start.elapsed();
            } else {
                match self.ask_general_solver(Some(end), on_conflicts)? {
                    Verdict::Open => self.general_time += start.elapsed(),
                    verdict => return Ok(verdict),
                }
            }
        }
        self.ask_general_solver(pause_at, on_conflicts)
    }

    fn ask_general_solver(
        &mut self,
        pause_at: Option<Instant>,
        on_conflicts: &dyn Fn(u64),
    ) -> Result<Verdict, LimitReached> {
        if let Some((query, _)) = &mut self.general {
            return query.pursue(pause_at, on_conflicts);
        }
        let gates = self.graph.gate_count();
        if gates <= MAX_GATES_ON_VARISAT && !std::mem::replace(&mut self.has_tried_varisat, true) {
            let mut query = Query::<Varisat>::new(&self.graph, &self.limits);
            let verdict = query.pursue(Some(Instant::now() + TIME_ON_VARISAT), on_conflicts)?;
            if verdict != Verdict::Open || pause_at.is_some_and(|it| it <= Instant::now()) {
                return Ok(verdict);
            }
        }
        let query = Query::on(&self.graph, || BestSolver::with_local_search(&self.limits));
        // CaDiCaL searches locally and simplifies the clauses only in its first turn.
        let pause_at = pause_at.map(|pause_at| pause_at.max(Instant::now() + TIME_TO_SIMPLIFY));
        self.general.insert((query, gates)).0.pursue(pause_at, on_conflicts)
    }
}
