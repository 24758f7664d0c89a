//! The checker's own Tseitin encoder: one variable for each and gate and each xor gate.
//!
//! Constants are folded and equal gates are shared, so that two copies of a circuit cost only what
//! they differ in. A gate gets its variable and its clauses when a required clause first needs it.
//! Any change to the clauses or their order makes a new version of the format.

use hashbrown::HashMap;

use crate::circuit::{Graph, Lit};
use crate::{LimitReached, Limits};

/// The constant, an input or a gate by its number from 1, and negative if it is negated.
pub(crate) type Signal = i32;
pub(crate) const TRUE: Signal = 1;
pub(crate) const FALSE: Signal = -1;

/// A short list of points can ask for many copies of a circuit, so their size is bounded.
const MAX_SIGNALS: usize = 1 << 25;
/// A gate with its slot in the table and its clauses.
const GATE_BYTES: u64 = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gate {
    And(Signal, Signal),
    Xor(Signal, Signal),
}

/// A formula in CNF. Variable 1 is true, and the inputs follow, each with the number of its signal.
pub(crate) struct Formula {
    /// By signal: `None` for the constant and the inputs.
    gates: Vec<Option<Gate>>,
    signals: HashMap<Gate, Signal>,
    /// By signal: 0 until it is needed.
    variables: Vec<i32>,
    last_variable: i32,
    /// The clauses, each ended by 0.
    literals: Vec<i32>,
}

impl Formula {
    pub(super) fn new(inputs: usize) -> Self {
        let last_variable = inputs as i32 + TRUE;
        Self {
            gates: vec![None; last_variable as usize + 1],
            signals: HashMap::new(),
            variables: (0..=last_variable).collect(),
            last_variable,
            literals: vec![TRUE, 0],
        }
    }

    /// The signal of an input, which is also its variable.
    pub(crate) fn input(position: usize) -> Signal {
        position as Signal + 2
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.last_variable as usize
    }

    /// All clauses, each ended by 0. The list only grows at its end.
    pub(crate) fn literals(&self) -> &[i32] {
        &self.literals
    }

    /// The clauses. None is empty, and none has a literal twice.
    pub(crate) fn clauses(&self) -> impl Iterator<Item = &[i32]> + Clone {
        self.literals().split(|&literal| literal == 0).filter(|clause| !clause.is_empty())
    }

    /// The outputs of a copy of `graph` that reads `inputs`.
    pub(super) fn copy(
        &mut self,
        graph: &Graph,
        inputs: &[Signal],
        limits: &Limits,
    ) -> Result<Vec<Signal>, LimitReached> {
        let signals = self.gates.len() + graph.gate_count();
        if signals > MAX_SIGNALS {
            return Err(LimitReached::Memory);
        }
        limits.check_memory(signals as u64 * GATE_BYTES)?;
        limits.check_time()?;
        let mut images = [&[FALSE], inputs].concat();
        let image = |lit: Lit, images: &[Signal]| negated_if(lit.is_negated(), images[lit.node()]);
        for (_, gate) in graph.gates() {
            let [a, b] = gate.fanins().map(|fanin| image(fanin, &images));
            images.push(if gate.is_xor() { self.xor(a, b) } else { self.and(a, b) });
        }
        Ok(graph.outputs().iter().map(|&output| image(output, &images)).collect())
    }

    fn and(&mut self, a: Signal, b: Signal) -> Signal {
        if a == FALSE || b == FALSE || a == -b {
            FALSE
        } else if a == TRUE || a == b {
            b
        } else if b == TRUE {
            a
        } else {
            self.signal(Gate::And(a.min(b), a.max(b)))
        }
    }

    pub(super) fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let (earlier, later) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
        let sum = match self.gates[later as usize] {
            _ if earlier == later => FALSE,
            _ if earlier == TRUE => -later,
            Some(Gate::Xor(same, rest) | Gate::Xor(rest, same)) if same == earlier => rest,
            _ => self.signal(Gate::Xor(earlier, later)),
        };
        negated_if((a < 0) != (b < 0), sum)
    }

    fn signal(&mut self, gate: Gate) -> Signal {
        *self.signals.entry(gate).or_insert_with(|| {
            self.gates.push(Some(gate));
            self.variables.push(0);
            self.gates.len() as Signal - 1
        })
    }

    /// Adds the clause that one of `signals` is true, and the clauses of all gates that feed it.
    pub(super) fn require_any(&mut self, signals: impl IntoIterator<Item = Signal>) {
        let mut undefined = Vec::new();
        let mut clause: Vec<i32> =
            signals.into_iter().map(|signal| self.literal(signal, &mut undefined)).collect();
        clause.retain(|&literal| literal != FALSE);
        clause.sort_unstable();
        clause.dedup();
        while let Some((out, gate)) = undefined.pop() {
            let (Gate::And(a, b) | Gate::Xor(a, b)) = gate;
            let [a, b] = [a, b].map(|fanin| self.literal(fanin, &mut undefined));
            let definition: &[&[i32]] = match gate {
                Gate::And(..) => &[&[-out, a], &[-out, b], &[out, -a, -b]],
                Gate::Xor(..) => &[&[-out, a, b], &[-out, -a, -b], &[out, -a, b], &[out, a, -b]],
            };
            definition.iter().for_each(|clause| self.push(clause));
        }
        self.push(if clause.is_empty() { &[FALSE] } else { &clause });
    }

    fn literal(&mut self, signal: Signal, undefined: &mut Vec<(i32, Gate)>) -> i32 {
        let index = signal.unsigned_abs() as usize;
        if let (0, Some(gate)) = (self.variables[index], self.gates[index]) {
            self.last_variable += 1;
            self.variables[index] = self.last_variable;
            undefined.push((self.last_variable, gate));
        }
        negated_if(signal < 0, self.variables[index])
    }

    fn push(&mut self, clause: &[i32]) {
        self.literals.extend(clause.iter().chain(&[0]));
    }
}

pub(super) fn negated_if(negate: bool, signal: Signal) -> Signal {
    if negate { -signal } else { signal }
}
