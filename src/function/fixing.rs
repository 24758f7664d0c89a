//! Setting inputs to constants.

use super::Function;
use crate::Names;
use crate::bdd::{Bdd, BddBuilder, NodeId};
use crate::circuit::{CircuitBuilder, Lit};

/// An input was named by a position that the function does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no input at position {0}")]
pub struct NoSuchInput(pub usize);

impl Function {
    /// The function of the other inputs, in their order, when each input in `values` has the value
    /// beside it. Of two values for one input the later counts.
    pub fn fix_inputs(&self, values: &[(usize, bool)]) -> Result<Self, NoSuchInput> {
        let mut fixed = vec![None; self.input_count()];
        for &(input, value) in values {
            *fixed.get_mut(input).ok_or(NoSuchInput(input))? = Some(value);
        }
        let free: Vec<usize> = (0..fixed.len()).filter(|&input| fixed[input].is_none()).collect();
        let Names { inputs, outputs } = self.names();
        let inputs = free.iter().map(|&input| inputs[input].clone()).collect();
        let names = Names { inputs, outputs: outputs.clone() };
        Ok(match self {
            Self::Circuit(circuit) => {
                let mut images: Vec<Lit> =
                    fixed.iter().map(|&value| Lit::constant(value == Some(true))).collect();
                free.iter().enumerate().for_each(|(new, &old)| images[old] = Lit::of_input(new));
                let mut builder = CircuitBuilder::new(free.len());
                let outputs = builder.embed(circuit.graph(), &images);
                builder.finish(&outputs, names).into()
            }
            Self::Bdd(bdd) => cofactor(bdd, &fixed, &free, names).into(),
        })
    }
}

fn cofactor(bdd: &Bdd, fixed: &[Option<bool>], free: &[usize], names: Names) -> Bdd {
    let (mut order, mut new_levels) = (Vec::new(), Vec::new());
    for input in bdd.order() {
        new_levels.push(order.len());
        order.extend(free.binary_search(input).ok());
    }
    let mut builder = BddBuilder::over(order);
    let mut images = vec![NodeId::FALSE, NodeId::TRUE];
    for (_, node) in bdd.nodes() {
        let (low, high) = (images[node.low.index()], images[node.high.index()]);
        images.push(match fixed[bdd.input_of(node)] {
            Some(true) => high,
            Some(false) => low,
            None => builder.reduced_node(new_levels[node.level as usize], low, high),
        });
    }
    let roots: Vec<NodeId> = bdd.roots().iter().map(|root| images[root.index()]).collect();
    builder.finish(&roots, names)
}
