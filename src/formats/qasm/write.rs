//! Choosing an oracle, and writing Simon's circuit around it.

use std::fmt;
use std::io::Write;

use super::oracle::{Gate, Oracle};
use super::{by_gates, by_monomials};
use crate::formats::writing::{WriteOptions, Written};
use crate::support::text::{count, printable};
use crate::{Function, LimitReached, Limits};

/// A state vector of this many qubits takes 16 GiB, which is about the most that anyone simulates.
const MAX_SIMULATED_QUBITS: usize = 30;

/// The size of Simon's circuit for a function, as the format `qasm` writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuantumCost {
    /// One for each input and each output, and the work qubits.
    pub qubits: usize,
    /// Those that the oracle takes as 0 and returns to 0.
    pub work_qubits: usize,
    /// The `ccx` gates.
    pub toffoli_gates: usize,
}

impl QuantumCost {
    fn of(oracle: &Oracle) -> Self {
        let (work_qubits, toffoli_gates) = (oracle.work_qubits(), oracle.toffoli_gates());
        Self { qubits: oracle.qubits, work_qubits, toffoli_gates }
    }

    /// Lower is better. Each qubit doubles the time of a simulation; where there can be none, the
    /// Toffoli gates are what counts.
    fn rank(self) -> (usize, usize) {
        match self.qubits {
            ..=MAX_SIMULATED_QUBITS => (0, self.toffoli_gates << self.qubits),
            _ => (1 + self.toffoli_gates, self.qubits),
        }
    }
}

/// Like `5 qubits (1 work qubit) and 4 Toffoli gates`.
impl fmt::Display for QuantumCost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (qubits, work) = (count(self.qubits, "qubit"), count(self.work_qubits, "work qubit"));
        write!(formatter, "{qubits} ({work}) and {}", count(self.toffoli_gates, "Toffoli gate"))
    }
}

/// The qubits and the Toffoli gates in the OpenQASM file of `function`.
///
/// ```
/// use simcirc::{Limits, formats};
///
/// let f = formats::parse_expression("q & (p ^ r)")?.function;
/// let cost = formats::quantum_cost(&f, &Limits::default())?;
/// assert_eq!((cost.qubits, cost.toffoli_gates), (4, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn quantum_cost(function: &Function, limits: &Limits) -> Result<QuantumCost, LimitReached> {
    Ok(QuantumCost::of(&best_oracle(function, limits)?))
}

pub(super) fn best_oracle(function: &Function, limits: &Limits) -> Result<Oracle, LimitReached> {
    let circuit = function.to_circuit();
    let plain = by_gates::oracle(circuit.graph(), limits)?;
    let is_better = |other: &Oracle| QuantumCost::of(other).rank() < QuantumCost::of(&plain).rank();
    Ok(by_monomials::oracle(circuit.graph(), limits)?.filter(is_better).unwrap_or(plain))
}

pub(in crate::formats) fn write(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Written {
    let oracle = best_oracle(function, &options.limits)?;
    let (names, inputs) = (function.names(), function.input_count());
    writeln!(out, "OPENQASM 2.0;\ninclude \"qelib1.inc\";")?;
    options.write_comment(out, "// ")?;
    writeln!(out, "// Simon's circuit, with {}.", QuantumCost::of(&oracle))?;
    for (qubit, name) in names.inputs.iter().chain(&names.outputs).enumerate() {
        let role = if qubit < inputs { "input" } else { "output" };
        writeln!(out, "// q[{qubit}]: {role} {}", printable(name))?;
    }
    // A register cannot be empty.
    for (register, size) in [("qreg q", oracle.qubits), ("creg c", inputs)] {
        if size > 0 {
            writeln!(out, "{register}[{size}];")?;
        }
    }
    (0..inputs).try_for_each(|input| writeln!(out, "h q[{input}];"))?;
    writeln!(out, "// The oracle adds f to the outputs.")?;
    for gate in &oracle.gates {
        match gate {
            Gate::X(target) => writeln!(out, "x q[{target}];"),
            Gate::Cx(a, target) => writeln!(out, "cx q[{a}],q[{target}];"),
            Gate::Ccx(a, b, target) => writeln!(out, "ccx q[{a}],q[{b}],q[{target}];"),
        }?;
    }
    writeln!(out, "// Every sample is orthogonal to every period.")?;
    (0..inputs).try_for_each(|input| writeln!(out, "h q[{input}];"))?;
    (0..inputs).try_for_each(|input| writeln!(out, "measure q[{input}] -> c[{input}];"))?;
    Ok(())
}
