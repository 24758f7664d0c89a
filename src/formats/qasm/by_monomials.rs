//! The oracle that follows the algebraic normal form. It can have many more gates than the circuit,
//! but needs one work qubit at most.

use std::collections::BTreeMap;

use super::oracle::{Equation, Oracle};
use crate::circuit::{Cone, Cones, Graph};
use crate::gf2::Vector;
use crate::gf2::words::{input_word, lane_of};
use crate::{LimitReached, Limits};

/// Each output is tabulated over the inputs that it reads.
const MAX_INPUTS: usize = 16;
/// Enough for any function of 12 inputs and 12 outputs, and for a file of a few megabytes.
const MAX_TERMS: usize = 1 << 16;

/// The oracle, unless the normal form is too large.
pub(super) fn oracle(graph: &Graph, limits: &Limits) -> Result<Option<Oracle>, LimitReached> {
    let mut oracle = Oracle::new(graph.input_count(), graph.outputs().len());
    let mut targets: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
    let (mut cones, mut terms) = (Cones::new(graph), 0);
    for (output, &root) in graph.outputs().iter().enumerate() {
        let Cone { graph, support } = cones.cut(&[root]);
        if support.len() > MAX_INPUTS {
            return Ok(None);
        }
        for monomial in monomials(graph.tables(limits)?.remove(0), support.len()) {
            let inputs = Vector::from_words(&[monomial as u64]).spread(&support);
            targets.entry(inputs.ones().collect()).or_default().push(oracle.output_qubit(output));
            terms += 1;
        }
        if terms > MAX_TERMS {
            return Ok(None);
        }
    }
    for (inputs, targets) in targets {
        let is_one = |input| Equation::new([input].into_iter(), true);
        oracle.negate_if(inputs.into_iter().map(is_one), &targets);
        oracle.check(limits)?;
    }
    Ok(Some(oracle))
}

/// The products of inputs whose sum is the table `words`, by the Möbius transform.
fn monomials(mut words: Vec<u64>, inputs: usize) -> impl Iterator<Item = usize> {
    for input in 0..inputs {
        for word in 0..words.len() {
            let below = match input.checked_sub(6) {
                None => words[word] << (1 << input),
                Some(bit) => words[word & !(1 << bit)],
            };
            words[word] ^= below & input_word(input, word);
        }
    }
    (0..1 << inputs).filter(move |&monomial| lane_of(&words, monomial))
}
