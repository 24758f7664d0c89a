//! The proof that each basis vector is a period: one miter after another is refuted.

use std::io;
use std::time::Instant;

use super::folder::Draft;
use super::outcome::CertifyError;
use super::refuter::{Halt, Refuter};
use crate::Limits;
use crate::certificate::bounds::{Miter, miters};
use crate::certificate::formula::Formula;
use crate::circuit::Graph;
use crate::gf2::Vector;
use crate::sat::Verdict;

pub(super) struct LowerBound<'a> {
    graph: &'a Graph,
    miters: Vec<Miter<'a>>,
    /// How many of the miters are refuted and stored.
    pub(super) stored: usize,
    paused: Option<(Formula, Refuter<'a>)>,
    draft: &'a Draft,
    limits: &'a Limits,
}

impl<'a> LowerBound<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        basis: &'a [Vector],
        draft: &'a Draft,
        limits: &'a Limits,
    ) -> Self {
        Self { graph, miters: miters(graph, basis), stored: 0, paused: None, draft, limits }
    }

    /// Works until `pause_at`, and tells whether the proof is stored.
    pub(super) fn advance(&mut self, pause_at: Instant) -> Result<bool, Halt> {
        while let Some(miter) = self.miters.get(self.stored) {
            let (formula, mut refuter) = match self.paused.take() {
                Some(paused) => paused,
                None => (
                    miter.formula(self.graph, self.limits)?,
                    Refuter::new(self.graph.input_count(), self.draft, self.limits)?,
                ),
            };
            match refuter.solve(&formula, pause_at)? {
                Verdict::Unsatisfiable => refuter.store(&miter.name(), &formula)?,
                Verdict::Satisfied(_) => {
                    let reason = "a vector of its basis fails at some point".to_owned();
                    return Err(Halt::Error(CertifyError::WrongSpace(reason)));
                }
                Verdict::Open => {
                    self.paused = Some((formula, refuter));
                    return Ok(false);
                }
            }
            self.stored += 1;
        }
        Ok(true)
    }

    /// Removes the files of an unfinished proof, which no check would look at.
    pub(super) fn withdraw(&mut self) -> io::Result<()> {
        let stored = &self.miters[..std::mem::take(&mut self.stored)];
        stored.iter().try_for_each(|miter| self.draft.remove_refutation(&miter.name()))
    }
}
