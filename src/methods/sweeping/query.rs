//! Whether the one output of a graph can be true, by a sweep and a general solver in turns.

use std::time::{Duration, Instant};

use super::sweep::Sweep;
use super::tuning::{
    HEAD_START_PER_GATE, LEAST_TURN, SHARE_WITH_TWINS, SHARE_WITHOUT_TWINS, TIME_TO_SIMPLIFY,
};
use crate::circuit::{Graph, Lit};
use crate::sat::{BestSolver, Query, Verdict};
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
    /// How long the general solver had when it was first asked.
    first_turn: Option<Duration>,
    /// The sweep may take this long, and `share` times as long as the general solver has.
    head_start: Duration,
    share: f64,
    sweep_time: Duration,
    general_time: Duration,
    limits: Limits,
}

impl SweptQuery {
    pub(crate) fn new(graph: Graph, limits: &Limits) -> Result<Self, LimitReached> {
        let guessed = graph.guessed_point(&mut Random::new(0));
        let sweep = if guessed.is_none() { Sweep::new(&graph, limits)? } else { None };
        let (head_start, share) = match &sweep {
            Some(sweep) if sweep.has_many_twins() => {
                (HEAD_START_PER_GATE * graph.gate_count() as u32, SHARE_WITH_TWINS)
            }
            _ => (Duration::ZERO, SHARE_WITHOUT_TWINS),
        };
        Ok(Self {
            graph,
            sweep: sweep.map(Box::new),
            general: guessed.map(|point| (Query::Answered(Verdict::Satisfied(point)), 0)),
            first_turn: None,
            head_start,
            share,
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
            if self.sweep_time < self.head_start + self.general_time.mul_f64(self.share) {
                on_conflicts(sweep.advance(end)?);
                if sweep.is_at_end_of_pass() && sweep.true_point.is_none() {
                    self.graph = sweep.result();
                    // What the general solver has learned is worth more than a slightly smaller graph.
                    self.general.take_if(|(_, gates)| 4 * self.graph.gate_count() < 3 * *gates);
                    self.sweep.take_if(|sweep| sweep.is_over());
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
        let (start, mut pause_at) = (Instant::now(), pause_at);
        // CaDiCaL simplifies the clauses only in its first turn. If that was short, it starts again.
        if self.first_turn.is_some_and(|time| time < TIME_TO_SIMPLIFY) {
            (self.general, self.first_turn) = (None, Some(TIME_TO_SIMPLIFY));
            pause_at = pause_at.map(|pause_at| pause_at.max(start + TIME_TO_SIMPLIFY));
        }
        let pose = || (Query::new(&self.graph, &self.limits), self.graph.gate_count());
        let verdict = self.general.get_or_insert_with(pose).0.pursue(pause_at, on_conflicts);
        self.first_turn.get_or_insert(start.elapsed());
        verdict
    }
}
