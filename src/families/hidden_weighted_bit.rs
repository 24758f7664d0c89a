//! Bryant's hidden weighted bit: the w-th input, where w inputs are true, and false if none is.
//! Its circuit is small and its BDD is exponential in every order. The seed has no effect.

use std::collections::VecDeque;

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::Request;
use super::parts::full_adder;
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};

pub(super) const FAMILY: Family = Family {
    name: "hidden-weighted-bit",
    summary: "the one of n inputs that their number of ones selects",
    parameters: &[],
    recipe,
};

fn recipe(&Request { n, .. }: &Request) -> Result<Recipe, String> {
    Ok(Box::new(move |_| {
        let mut builder = CircuitBuilder::new(n);
        let mut choices = [vec![Lit::FALSE], builder.inputs()].concat();
        for bit in weight(&mut builder) {
            let choose = |pair: &[Lit]| builder.mux(bit, pair[pair.len() - 1], pair[0]);
            choices = choices.chunks(2).map(choose).collect();
        }
        Instance::satisfiable(builder.finish(&choices, Names::default()))
    }))
}

/// The number of true inputs in binary, lowest bit first.
fn weight(builder: &mut CircuitBuilder) -> Vec<Lit> {
    let mut column = VecDeque::from(builder.inputs());
    let mut bits = Vec::new();
    while !column.is_empty() {
        let mut carries = VecDeque::new();
        while column.len() > 1 {
            let terms = [(); 3].map(|()| column.pop_front().unwrap_or(Lit::FALSE));
            let [sum, carry] = full_adder(builder, terms);
            column.push_back(sum);
            carries.push_back(carry);
        }
        bits.push(column[0]);
        column = carries;
    }
    bits
}
