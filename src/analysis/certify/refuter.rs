//! CaDiCaL on one formula of a certificate, which may grow between searches.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Instant;

use cadical_sys::{CaDiCal, Status};

use super::folder::Draft;
use super::outcome::CertifyError;
use super::proof::Recorder;
use crate::certificate::formula::Formula;
use crate::gf2::Vector;
use crate::sat::Verdict;
use crate::sat::cadical::with_default_options;
use crate::sat::clause_text;
use crate::{LimitReached, Limits};

/// So many literals are loaded between two looks at the clock.
const LOADING_BATCH: usize = 1 << 16;

/// Why the work on a half ends without a proof.
pub(super) enum Halt {
    /// The other half can still be kept.
    Limit(LimitReached),
    Error(CertifyError),
}

impl From<LimitReached> for Halt {
    fn from(limit: LimitReached) -> Self {
        Self::Limit(limit)
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Error(error.into())
    }
}

pub(super) struct Refuter<'a> {
    solver: CaDiCal,
    recorder: Rc<RefCell<Recorder>>,
    inputs: usize,
    /// How many of the formula's literals the solver has.
    loaded: usize,
    draft: &'a Draft,
    limits: &'a Limits,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(inputs: usize, draft: &'a Draft, limits: &'a Limits) -> io::Result<Self> {
        let recorder = Rc::new(RefCell::new(Recorder::new(draft.scratch_file()?)));
        let mut solver = with_default_options();
        solver.connect_proof_tracer1(recorder.clone(), true, false);
        Ok(Self { solver, recorder, inputs, loaded: 0, draft, limits })
    }

    /// Searches until `pause_at`. A model is given by its inputs, of which unused ones are 0.
    pub(super) fn solve(&mut self, formula: &Formula, pause_at: Instant) -> Result<Verdict, Halt> {
        for batch in formula.literals()[self.loaded..].chunks(LOADING_BATCH) {
            self.limits.check_time()?;
            batch.iter().for_each(|&literal| self.solver.add(literal));
            self.loaded += batch.len();
        }
        self.solver.connect_terminator(self.limits.ending_by(Some(pause_at)));
        let status = self.solver.solve();
        self.recorder.borrow_mut().check_scratch()?;
        Ok(match status {
            Status::SATISFIABLE => Verdict::Satisfied(
                self.inputs_where(|solver, variable| solver.val(variable) == variable),
            ),
            Status::UNSATISFIABLE => Verdict::Unsatisfiable,
            Status::UNKNOWN => self.limits.check_time().map(|()| Verdict::Open)?,
        })
    }

    /// The inputs that the solver has shown to be 0 in every model.
    pub(super) fn zero_inputs(&mut self) -> Vector {
        self.inputs_where(|solver, variable| solver.fixed(variable) < 0)
    }

    fn inputs_where(&mut self, holds: impl Fn(&mut CaDiCal, i32) -> bool) -> Vector {
        let last = self.solver.vars();
        let known = (0..self.inputs).take_while(|&input| Formula::input(input) <= last);
        known.filter(|&input| holds(&mut self.solver, Formula::input(input))).collect()
    }

    /// Writes `formula`, which was found unsatisfiable, and its proof.
    pub(super) fn store(&self, name: &str, formula: &Formula) -> io::Result<()> {
        self.draft.write(&format!("{name}.cnf"), |out| write_dimacs(out, formula))?;
        self.draft.write(&format!("{name}.lrat"), |out| self.recorder.borrow_mut().write_lrat(out))
    }
}

pub(super) fn write_dimacs(out: &mut impl Write, formula: &Formula) -> io::Result<()> {
    clause_text::write_dimacs(out, formula.variable_count(), formula.clauses())
}
