//! Builds a circuit, and walks it and its BDD from the inputs up.

use std::error::Error;

use simcirc::circuit::CircuitBuilder;
use simcirc::{Function, Limits, Names};

fn main() -> Result<(), Box<dyn Error>> {
    let mut builder = CircuitBuilder::new(3);
    let x = builder.inputs();
    let differ = builder.xor(x[0], x[2]);
    let output = builder.and(x[1], differ);
    let circuit = builder.finish(&[output], Names::default());

    // Node 0 is the constant false, the inputs follow, and then the gates.
    let mut depth = vec![0; 1 + circuit.names().inputs.len()];
    for (_, gate) in circuit.gates() {
        let [a, b] = gate.fanins().map(|fanin| depth[fanin.node()]);
        depth.push(1 + a.max(b));
    }
    println!("the circuit has depth {}", depth[circuit.outputs()[0].node()]);

    // The leaves 0 and 1 come first.
    let function = Function::from(circuit);
    let bdd = function.to_bdd(&Limits::default())?;
    let mut share = vec![0.0, 1.0];
    for (_, branch) in bdd.branches() {
        share.push((share[branch.low.index()] + share[branch.high.index()]) / 2.0);
    }
    println!("it is true on {} of all points", share[bdd.roots()[0].index()]);
    Ok(())
}
