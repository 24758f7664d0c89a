//! From a diagram to a circuit.

use super::Bdd;
use crate::circuit::{Circuit, CircuitBuilder, Lit};

impl Bdd {
    /// The same function as a circuit, with one multiplexer for each node.
    pub(crate) fn expand(&self) -> Circuit {
        let mut builder = CircuitBuilder::new(self.order.len());
        let mut images = vec![Lit::FALSE, Lit::TRUE];
        for (_, node) in self.nodes() {
            let (high, low) = (images[node.high.index()], images[node.low.index()]);
            images.push(builder.mux(Lit::of_input(self.input_of(node)), high, low));
        }
        let outputs: Vec<Lit> = self.roots.iter().map(|root| images[root.index()]).collect();
        builder.finish(&outputs, self.names.clone())
    }
}
