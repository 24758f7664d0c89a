//! Zantema's reduction F(C) from satisfiability to the search for a period.

use super::{Circuit, CircuitBuilder, Lit};
use crate::Names;

/// F(C) was asked of a circuit that has this many outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("F(C) needs a circuit with exactly one output, and this one has {0}")]
pub struct NotOneOutput(pub usize);

impl Circuit {
    /// F(C) = (p ∨ (h(C) + D)) ∧ (¬p ∨ D) over the inputs p, p1, q1, p2, q2, …, where h(C) reads
    /// pᵢ ∧ qᵢ for the i-th input of C, and D says that every pᵢ is true and every qᵢ false.
    ///
    /// Its only possible nonzero period flips p alone, and is one exactly if C is unsatisfiable.
    pub fn reduction(&self) -> Result<Circuit, NotOneOutput> {
        let outputs = self.graph.outputs().len();
        if outputs != 1 {
            return Err(NotOneOutput(outputs));
        }
        let n = self.graph.input_count();
        let mut builder = CircuitBuilder::new(2 * n + 1);
        let inputs = builder.inputs();
        let (p, pairs) = (inputs[0], inputs[1..].chunks(2));
        let products: Vec<Lit> = pairs.clone().map(|pair| builder.and(pair[0], pair[1])).collect();
        let h = builder.embed(&self.graph, &products)[0];
        let minterm: Vec<Lit> = pairs.flat_map(|pair| [pair[0], !pair[1]]).collect();
        let d = builder.and_all(&minterm);
        let h_plus_d = builder.xor(h, d);
        let (left, right) = (builder.or(p, h_plus_d), builder.or(!p, d));
        let output = builder.and(left, right);

        let pair_names = (1..=n).flat_map(|i| [format!("p{i}"), format!("q{i}")]);
        let inputs = ["p".to_owned()].into_iter().chain(pair_names).collect();
        Ok(builder.finish(&[output], Names { inputs, outputs: vec!["F".to_owned()] }))
    }
}
