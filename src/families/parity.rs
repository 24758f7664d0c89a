//! Two xor chains over the same inputs, one in a random order, asserted to differ. This is never
//! true. Clause learning needs exponential time to see that, and each chain has a linear BDD.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::Request;
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};

pub(super) const FAMILY: Family = Family {
    name: "parity",
    summary: "two xor chains over n inputs in different orders, asserted unequal",
    parameters: &[],
    recipe,
};

fn recipe(&Request { n, .. }: &Request) -> Result<Recipe, String> {
    Ok(Box::new(move |random| {
        let mut builder = CircuitBuilder::new(n);
        let [in_order, shuffled] = [(0..n).collect(), random.permutation(n)].map(|order| {
            order.iter().fold(Lit::FALSE, |sum, &input| builder.xor(sum, Lit::of_input(input)))
        });
        let differ = builder.xor(in_order, shuffled);
        Instance::unsatisfiable(builder.finish(&[differ], Names::default()))
    }))
}
