//! Reversible circuits, and the one step from which they are built: adding a conjunction to qubits.

use hashbrown::HashSet;

use crate::gf2::{Subspace, Vector};
use crate::{LimitReached, Limits};

/// The coordinate of an equation's right-hand side. It comes last, so that it is a pivot only in
/// the equation 0 = 1.
const RIGHT_SIDE: usize = usize::MAX;

/// Negates the last of its qubits if all the others are 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    X(u32),
    Cx(u32, u32),
    Ccx(u32, u32, u32),
}

/// The condition that the sum of some qubits has a value.
pub(super) struct Equation(Vector);

impl Equation {
    pub(super) fn new(qubits: impl Iterator<Item = usize>, value: bool) -> Self {
        Self(qubits.chain(value.then_some(RIGHT_SIDE)).collect())
    }
}

/// Takes |x⟩|y⟩|0⟩ to |x⟩|y + f(x)⟩|0⟩. The inputs come first, then the outputs, then the work qubits.
pub(super) struct Oracle {
    pub(super) gates: Vec<Gate>,
    pub(super) qubits: usize,
    inputs: usize,
    first_work_qubit: usize,
    /// Work qubits that are 0.
    free: Vec<usize>,
}

impl Oracle {
    pub(super) fn new(inputs: usize, outputs: usize) -> Self {
        let qubits = inputs + outputs;
        Self { gates: Vec::new(), qubits, inputs, first_work_qubit: qubits, free: Vec::new() }
    }

    pub(super) fn output_qubit(&self, output: usize) -> usize {
        self.inputs + output
    }

    pub(super) fn work_qubits(&self) -> usize {
        self.qubits - self.first_work_qubit
    }

    pub(super) fn toffoli_gates(&self) -> usize {
        self.gates.iter().filter(|gate| matches!(gate, Gate::Ccx(..))).count()
    }

    pub(super) fn check(&self, limits: &Limits) -> Result<(), LimitReached> {
        limits.check_time()?;
        limits.check_memory((self.gates.capacity() * size_of::<Gate>()) as u64)
    }

    /// A work qubit that is 0.
    pub(super) fn allocate(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| {
            self.qubits += 1;
            self.qubits - 1
        })
    }

    /// Takes back a work qubit that is 0 again.
    pub(super) fn release(&mut self, qubit: usize) {
        self.free.push(qubit);
    }

    /// Negates `targets` if all `equations` hold, none of which has a target.
    ///
    /// After Gaussian elimination each equation has a qubit that no other has. The rest of its sum
    /// is added to that qubit and taken away again, so sums need no work qubits.
    pub(super) fn negate_if(
        &mut self,
        equations: impl IntoIterator<Item = Equation>,
        targets: &[usize],
    ) {
        let system = Subspace::span(equations.into_iter().map(|equation| equation.0));
        let pivots: Vec<usize> = system.pivots().collect();
        if pivots.last() == Some(&RIGHT_SIDE) {
            return;
        } else if pivots.is_empty() {
            return targets.iter().for_each(|&target| self.controlled_not(&[], target));
        } else if let [equation] = system.basis() {
            return targets.iter().for_each(|&target| self.add(equation.ones(), equation, target));
        }
        let Some((&target, copies)) = targets.split_first() else { return };
        let start = self.gates.len();
        for (&pivot, equation) in pivots.iter().zip(system.basis()) {
            self.add(equation.ones().skip(1), equation, pivot);
        }
        // Copying the target both before and after it changes passes on only the change.
        copies.iter().for_each(|&copy| self.controlled_not(&[target], copy));
        let preparation = start..self.gates.len();
        self.controlled_not(&pivots, target);
        self.gates.extend_from_within(preparation);
    }

    /// Adds the qubits among `terms` to `target`, and 1 if `equation` asks for a sum of 0.
    fn add(&mut self, terms: impl Iterator<Item = usize>, equation: &Vector, target: usize) {
        terms.filter(|&it| it != RIGHT_SIDE).for_each(|it| self.controlled_not(&[it], target));
        if !equation.get(RIGHT_SIDE) {
            self.controlled_not(&[], target);
        }
    }

    /// Negates `target` if all `controls` are 1.
    pub(super) fn controlled_not(&mut self, controls: &[usize], target: usize) {
        match *controls {
            [] => self.gates.push(Gate::X(target as u32)),
            [a] => self.gates.push(Gate::Cx(a as u32, target as u32)),
            [a, b] => self.gates.push(Gate::Ccx(a as u32, b as u32, target as u32)),
            _ => self.with_borrowed_qubits(controls, target),
        }
    }

    /// Three or more controls borrow other qubits in whatever state those are, and leave them so
    /// (Barenco et al., 1995). Each is used twice, so that its own value cancels.
    fn with_borrowed_qubits(&mut self, controls: &[usize], target: usize) {
        let count = controls.len();
        if count + 1 == self.qubits {
            let spare = self.allocate();
            self.release(spare);
        }
        let busy: HashSet<usize> = controls.iter().copied().chain([target]).collect();
        let idle = (0..self.qubits).filter(|qubit| !busy.contains(qubit));
        let mut ladder: Vec<usize> = idle.take(count - 2).collect();
        if ladder.len() < count - 2 {
            // Each half can borrow the controls of the other.
            let (first, second) = controls.split_at(count.div_ceil(2));
            for _ in 0..2 {
                self.controlled_not(first, ladder[0]);
                self.controlled_not(&[second, &ladder[..1]].concat(), target);
            }
            return;
        }
        ladder.insert(0, controls[0]);
        ladder.push(target);
        // Down and up again from the target, and then from the rung below it.
        for top in [count - 1, count - 2] {
            for rung in (2..=top).rev().chain(1..=top) {
                self.controlled_not(&[ladder[rung - 1], controls[rung]], ladder[rung]);
            }
        }
    }
}
