//! The linear structures of every component of an S-box.

use crate::gf2::words::add;
use crate::gf2::{Subspace, Vector};
use crate::methods::truth_table::TruthTable;
use crate::{Function, LimitReached, Limits};

const MAX_OUTPUTS: usize = 20;
const MAX_INPUTS: usize = 26;
const MAX_INPUTS_AND_OUTPUTS: usize = 34;

/// Why the components were not examined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ComponentError {
    /// There are 2ᵐ tables of 2ⁿ bits to walk, and that is too many.
    #[error(
        "they are found for up to {MAX_INPUTS} inputs, {MAX_OUTPUTS} outputs and {MAX_INPUTS_AND_OUTPUTS} of both"
    )]
    TooLarge,
    /// The time or the memory ran out.
    #[error(transparent)]
    Limit(#[from] LimitReached),
}

/// A sum of outputs, g = b·f, that has a nonzero linear structure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// The outputs in the sum: b.
    pub outputs: Vector,
    /// The pairs (s, c) with g(x + s) = g(x) + c for all x, where c is the coordinate after the
    /// last input.
    pub structures: Subspace,
}

/// Every component that has a nonzero linear structure, by ascending b as a number.
pub fn component_structures(
    function: &Function,
    limits: &Limits,
) -> Result<Vec<Component>, ComponentError> {
    let (n, m) = (function.input_count(), function.output_count());
    if n > MAX_INPUTS || m > MAX_OUTPUTS || n + m > MAX_INPUTS_AND_OUTPUTS {
        return Err(ComponentError::TooLarge);
    }
    limits.check_memory((m as u64 + 8) * TruthTable::bytes(n))?;
    let tables = match function {
        Function::Circuit(circuit) => TruthTable::of_graph(circuit.graph(), limits)?,
        Function::Bdd(bdd) => {
            let levels: Vec<u32> = (0..n as u32).rev().collect();
            (0..m)
                .map(|output| TruthTable::of_bdd(&bdd.select_outputs(&[output]), &levels))
                .collect()
        }
    };
    let inputs: Vec<usize> = match function {
        Function::Circuit(_) => (0..=n).collect(),
        Function::Bdd(bdd) => bdd.order().iter().rev().copied().chain([n]).collect(),
    };
    let Some(mut sum) = tables.first().cloned() else { return Ok(Vec::new()) };
    let mut components = Vec::new();
    for outputs in 1..1u64 << m {
        limits.check_time()?;
        let structures = sum.plus_new_input().periods(limits)?.spread(&inputs);
        if structures.dimension() > 0 {
            components.push(Component { outputs: Vector::from_words(&[outputs]), structures });
        }
        // Counting up changes two bits on average.
        for table in tables.iter().take(outputs.trailing_ones() as usize + 1) {
            add(&mut sum.words, &table.words);
        }
    }
    Ok(components)
}
