//! From all that CaDiCaL derives to the LRAT proof of the empty clause.
//!
//! The solver gets its clauses between searches and numbers them among its own, where LRAT wants
//! the formula's first. So the steps go to a scratch file, and at the end those that the empty
//! clause needs are written with new numbers.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};

use cadical_sys::ProofTracer;

use crate::sat::clause_text::write_list;

/// A clause by the solver's number.
#[derive(Clone, Copy)]
enum Origin {
    /// The clause with this number in the formula.
    Formula(u32),
    /// The scratch file has its literals and then its hints from `offset` on, four bytes each.
    Derived { offset: u64, literals: u32, hints: u32 },
}

pub(super) struct Recorder {
    scratch: BufWriter<File>,
    scratch_bytes: u64,
    origins: Vec<Option<Origin>>,
    formula_clauses: u32,
    empty_clause: Option<usize>,
    /// The solver cannot be told of an error, so the first waits here.
    failure: Option<io::Error>,
}

impl Recorder {
    pub(super) fn new(scratch: File) -> Self {
        Self {
            scratch: BufWriter::with_capacity(1 << 16, scratch),
            scratch_bytes: 0,
            origins: Vec::new(),
            formula_clauses: 0,
            empty_clause: None,
            failure: None,
        }
    }

    pub(super) fn check_scratch(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Writes the needed steps, and deletes each clause after its last use.
    pub(super) fn write_lrat(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.scratch.flush()?;
        let last = self.empty_clause.ok_or_else(incomplete)?;
        // The last step that uses each clause, or 0 if none does.
        let mut last_use = vec![0; last + 1];
        last_use[last] = last;
        let mut step = Step::default();
        for id in (1..=last).rev() {
            if last_use[id] != 0 && self.load(id, &mut step)? {
                for hint in step.hints() {
                    let user =
                        last_use.get_mut(hint).filter(|_| hint < id).ok_or_else(incomplete)?;
                    *user = id.max(*user);
                }
            }
        }

        let mut numbers = vec![0; last + 1];
        let mut number = self.formula_clauses;
        for id in 1..=last {
            if let Some(Origin::Formula(in_formula)) = self.origins[id] {
                numbers[id] = in_formula;
            } else if last_use[id] != 0 && self.load(id, &mut step)? {
                number += 1;
                numbers[id] = number;
                write!(out, "{number} ")?;
                write_list(out, step.literals(), " ")?;
                write_list(out, step.hints().map(|hint| numbers[hint]), "\n")?;
                let spent = step.hints().filter(|&hint| last_use[hint] == id && id != last);
                let mut spent: Vec<u32> = spent.map(|hint| numbers[hint]).collect();
                spent.sort_unstable();
                spent.dedup();
                if !spent.is_empty() {
                    write!(out, "{number} d ")?;
                    write_list(out, spent, "\n")?;
                }
            }
        }
        Ok(())
    }

    /// Reads the step that derived clause `id`, unless that is of the formula.
    fn load(&self, id: usize, step: &mut Step) -> io::Result<bool> {
        let Origin::Derived { offset, literals, hints } =
            self.origins[id].ok_or_else(incomplete)?
        else {
            return Ok(false);
        };
        step.literals = literals as usize;
        step.words.resize(step.literals + hints as usize, [0; 4]);
        let mut scratch = self.scratch.get_ref();
        scratch.seek(SeekFrom::Start(offset))?;
        scratch.read_exact(step.words.as_flattened_mut()).map(|()| true)
    }

    fn note(&mut self, id: i64, origin: Origin) {
        let id = id as usize;
        self.origins.resize(self.origins.len().max(id + 1), None);
        self.origins[id] = Some(origin);
    }

    fn spill(&mut self, clause: &[i32], hints: &[i64]) -> io::Result<()> {
        clause.iter().try_for_each(|literal| self.scratch.write_all(&literal.to_ne_bytes()))?;
        for &hint in hints {
            let hint =
                u32::try_from(hint).map_err(|_| io::Error::other("the proof is too long"))?;
            self.scratch.write_all(&hint.to_ne_bytes())?;
        }
        self.scratch_bytes += 4 * (clause.len() + hints.len()) as u64;
        Ok(())
    }
}

#[derive(Default)]
struct Step {
    words: Vec<[u8; 4]>,
    literals: usize,
}

impl Step {
    fn literals(&self) -> impl Iterator<Item = i32> {
        self.words[..self.literals].iter().map(|&word| i32::from_ne_bytes(word))
    }

    fn hints(&self) -> impl Iterator<Item = usize> {
        self.words[self.literals..].iter().map(|&word| u32::from_ne_bytes(word) as usize)
    }
}

fn incomplete() -> io::Error {
    io::Error::other("CaDiCaL's proof lacks a step")
}

impl ProofTracer for Recorder {
    fn add_original_clause(&mut self, id: i64, _: bool, _: &[i32], is_restored: bool) {
        // A clause that was eliminated comes back under its old number.
        if !is_restored {
            self.formula_clauses += 1;
            self.note(id, Origin::Formula(self.formula_clauses));
        }
    }

    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, clause: &[i32], hints: &[i64]) {
        let (offset, literals) = (self.scratch_bytes, clause.len() as u32);
        self.note(id, Origin::Derived { offset, literals, hints: hints.len() as u32 });
        if clause.is_empty() {
            self.empty_clause.get_or_insert(id as usize);
        }
        if self.failure.is_none() {
            self.failure = self.spill(clause, hints).err();
        }
    }

    fn delete_clause(&mut self, _: i64, _: bool, _: &[i32]) {}
    fn weaken_minus(&mut self, _: i64, _: &[i32]) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn add_assumption_clause(&mut self, _: i64, _: &[i32], _: &[i64]) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}
