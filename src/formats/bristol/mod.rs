//! Bristol circuits, in which secure computation shares ciphers and arithmetic.
//!
//! The header counts the gates and the wires, and gives the widths of the input and output words.
//! The inputs are the first wires, and the outputs the last.

mod read;
mod write;

pub(super) use read::{is_circuit, read};
pub(super) use write::write;
