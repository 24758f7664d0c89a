//! Other questions that come down to the periods of a derived function.

use crate::bdd::{Bdd, BddBuilder};
use crate::circuit::{CircuitBuilder, Lit};
use crate::{Function, Names};

/// Two functions were compared that differ in their numbers of inputs or outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeMismatch {
    /// The two numbers of inputs.
    #[error("they differ in their numbers of inputs: {0} and {1}")]
    Inputs(usize, usize),
    /// The two numbers of outputs.
    #[error("they differ in their numbers of outputs: {0} and {1}")]
    Outputs(usize, usize),
}

impl Function {
    /// k(x, y) = f(x) + y, with one more input for each output after those of f. Its periods are
    /// the linear structures of f: the pairs (s, c) with f(x + s) = f(x) + c for all x.
    pub fn plus_free_outputs(&self) -> Self {
        let (n, m) = (self.input_count(), self.output_count());
        let mut names = self.names().clone();
        names.inputs.extend(self.names().outputs.iter().map(|output| format!("flip_{output}")));
        match self {
            Self::Circuit(circuit) => {
                let mut builder = CircuitBuilder::new(n + m);
                let inputs = builder.inputs();
                let outputs = builder.embed(circuit.graph(), &inputs[..n]);
                let sums = builder.xor_each(&outputs, &inputs[n..]);
                builder.finish(&sums, names).into()
            }
            Self::Bdd(bdd) => {
                let order = (n..n + m).chain(bdd.order().iter().copied());
                let mut builder = BddBuilder::over(order.collect());
                let [plain, negated] = [false, true].map(|negate| builder.embed(bdd, m, negate));
                let sums: Vec<_> = (0..m).map(|y| builder.push(y, plain[y], negated[y])).collect();
                builder.finish(&sums, names).into()
            }
        }
    }

    /// k(b, x) = if b then f(x) else g(x), where b is a new input 0. The periods that flip b are
    /// the shifts s with f(x) = g(x + s) for all x. There is one exactly if the first vector of the
    /// canonical basis flips b, and the other vectors then span V(f).
    pub fn choice_between(f: &Self, g: &Self) -> Result<Self, ShapeMismatch> {
        let (n, m) = (f.input_count(), f.output_count());
        if g.input_count() != n {
            return Err(ShapeMismatch::Inputs(n, g.input_count()));
        } else if g.output_count() != m {
            return Err(ShapeMismatch::Outputs(m, g.output_count()));
        }
        let mut names = f.names().clone();
        names.inputs.insert(0, "choice".to_owned());
        if let (Self::Bdd(f), Self::Bdd(g)) = (f, g)
            && f.order() == g.order()
        {
            return Ok(choice_between_bdds(f, g, names).into());
        }
        let mut builder = CircuitBuilder::new(n + 1);
        let inputs = builder.inputs();
        let [f, g] = [f, g].map(|side| builder.embed(side.to_circuit().graph(), &inputs[1..]));
        let outputs: Vec<Lit> = (0..m).map(|at| builder.mux(inputs[0], f[at], g[at])).collect();
        Ok(builder.finish(&outputs, names).into())
    }

    /// The same function with its inputs listed anew: input i becomes input `positions[i]`. Gives
    /// `None` unless `positions` has each input once.
    pub fn reorder_inputs(&self, positions: &[usize]) -> Option<Self> {
        if positions.len() != self.input_count() || BddBuilder::new(positions.to_vec()).is_err() {
            return None;
        }
        let mut names = self.names().clone();
        for (name, &position) in self.names().inputs.iter().zip(positions) {
            names.inputs[position].clone_from(name);
        }
        Some(match self {
            Self::Circuit(circuit) => {
                let mut builder = CircuitBuilder::new(positions.len());
                let inputs: Vec<Lit> = positions.iter().copied().map(Lit::of_input).collect();
                let outputs = builder.embed(circuit.graph(), &inputs);
                builder.finish(&outputs, names).into()
            }
            Self::Bdd(bdd) => {
                let order = bdd.order().iter().map(|&input| positions[input]);
                let mut builder = BddBuilder::over(order.collect());
                let roots = builder.embed(bdd, 0, false);
                builder.finish(&roots, names).into()
            }
        })
    }
}

fn choice_between_bdds(f: &Bdd, g: &Bdd, names: Names) -> Bdd {
    let order = [0].into_iter().chain(f.order().iter().map(|input| input + 1));
    let mut builder = BddBuilder::over(order.collect());
    let [f, g] = [f, g].map(|side| builder.embed(side, 1, false));
    let roots: Vec<_> = f.iter().zip(g).map(|(&f, g)| builder.reduced_node(0, g, f)).collect();
    builder.finish(&roots, names)
}
