//! OpenQASM 2: Simon's circuit, around an oracle of x, cx and ccx gates.

mod by_gates;
mod by_monomials;
mod network;
mod oracle;
#[cfg(test)]
mod tests;
mod write;

pub(super) use write::write;
pub use write::{QuantumCost, quantum_cost};
