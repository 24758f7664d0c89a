//! The check of a refutation in LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, 2017).
//!
//! A line `ID LITERALS 0 HINTS 0` derives a clause: if all its literals are false, each hinted
//! clause in turn forces one more literal, until one has none left that could be true. A line
//! `ID d IDS 0` forgets clauses. Only such steps are accepted, and not the format's RAT steps, so
//! every derived clause is implied by the formula.

use hashbrown::HashMap;

use super::error::{CheckError, Fault};
use super::formula::Formula;
use super::tokens::Tokens;
use crate::Limits;

/// The memory of a clause besides its literals: a slot of the table, and the allocator's header.
const CLAUSE_OVERHEAD_BYTES: u64 = 64;
/// Going through so many literals takes much longer than a look at the clock.
const LONG_CLAUSE: usize = 1000;

/// Succeeds only if `proof` derives the empty clause from `formula`.
pub(super) fn check(
    formula: &Formula,
    proof: &mut Tokens,
    limits: &Limits,
) -> Result<(), CheckError> {
    let mut checker = Checker::new(formula.variable_count(), limits);
    formula.clauses().for_each(|clause| checker.keep(checker.last_id + 1, clause.into()));
    let mut is_refuted = false;
    while !proof.is_at_end()? {
        let id = proof.number()?;
        if proof.skip(b"d")? {
            checker.delete(proof)?;
        } else if id <= checker.last_id {
            return Err(proof.fault(Fault::Expected("a clause number above all earlier ones")));
        } else {
            let clause = checker.derive(proof)?;
            is_refuted |= clause.is_empty();
            checker.keep(id, clause);
            limits.check_memory(checker.bytes)?;
        }
        proof.end_line()?;
    }
    if is_refuted { Ok(()) } else { Err(proof.fault(Fault::NoContradiction)) }
}

struct Checker<'a> {
    /// A table and not an array, so that a large number in the proof costs no memory.
    clauses: HashMap<i64, Box<[i32]>>,
    last_id: i64,
    bytes: u64,
    assignment: Assignment,
    limits: &'a Limits,
}

impl<'a> Checker<'a> {
    fn new(variables: usize, limits: &'a Limits) -> Self {
        let assignment =
            Assignment { is_false: vec![[false; 2]; variables + 1], trail: Vec::new() };
        Self { clauses: HashMap::new(), last_id: 0, bytes: 0, assignment, limits }
    }

    fn keep(&mut self, id: i64, clause: Box<[i32]>) {
        self.bytes += bytes(&clause);
        self.last_id = id;
        self.clauses.insert(id, clause);
    }

    fn delete(&mut self, proof: &mut Tokens) -> Result<(), CheckError> {
        while let Some(id) = proof.item()? {
            let clause = self.clauses.remove(&id);
            self.bytes -= bytes(&clause.ok_or_else(|| proof.fault(Fault::UnknownClause(id)))?);
        }
        Ok(())
    }

    /// Reads a clause and its hints, and gives the clause if it follows.
    fn derive(&mut self, proof: &mut Tokens) -> Result<Box<[i32]>, CheckError> {
        let assignment = &mut self.assignment;
        assignment.clear();
        while let Some(literal) = proof.item()? {
            if literal.unsigned_abs() >= assignment.is_false.len() as u64 {
                return Err(proof.fault(Fault::UnknownLiteral(literal)));
            }
            assignment.make_false(literal as i32);
        }
        let derived = assignment.trail.as_slice().into();

        let mut has_conflict = false;
        while let Some(id) = proof.item()? {
            let hint =
                self.clauses.get(&id).ok_or_else(|| proof.fault(Fault::UnknownClause(id)))?;
            // The reader looks at the clock by the bytes, and a few bytes can name a long clause.
            if hint.len() > LONG_CLAUSE {
                self.limits.check_time()?;
            }
            let mut open = hint.iter().filter(|&&literal| !assignment.is_false(literal));
            match (open.next(), open.next()) {
                _ if has_conflict => {}
                (None, _) => has_conflict = true,
                (Some(&forced), None) => assignment.make_false(-forced),
                _ => return Err(proof.fault(Fault::DoesNotFollow)),
            }
        }
        if has_conflict { Ok(derived) } else { Err(proof.fault(Fault::DoesNotFollow)) }
    }
}

fn bytes(clause: &[i32]) -> u64 {
    CLAUSE_OVERHEAD_BYTES + size_of_val(clause) as u64
}

/// The literals that are false in the current step.
struct Assignment {
    /// By variable, and then by whether the literal is negative.
    is_false: Vec<[bool; 2]>,
    /// The same literals, each once.
    trail: Vec<i32>,
}

impl Assignment {
    fn is_false(&self, literal: i32) -> bool {
        self.is_false[literal.unsigned_abs() as usize][usize::from(literal < 0)]
    }

    fn make_false(&mut self, literal: i32) {
        if !self.is_false(literal) {
            self.is_false[literal.unsigned_abs() as usize][usize::from(literal < 0)] = true;
            self.trail.push(literal);
        }
    }

    fn clear(&mut self) {
        for literal in self.trail.drain(..) {
            self.is_false[literal.unsigned_abs() as usize] = [false; 2];
        }
    }
}
