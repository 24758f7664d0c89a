//! An array multiplier of two n-bit numbers, lowest bits first. The middle bit of the product has
//! an exponential BDD in every order. The seed has no effect.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Kind, Parameter, Request, check_size};
use super::parts::full_adder;
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};
use crate::gf2::Subspace;

pub(super) const FAMILY: Family = Family {
    name: "multiplier",
    summary: "the product of two n-bit numbers",
    parameters: &[Parameter {
        name: "output",
        default: "middle",
        summary: "the bits of the product: all, middle (bit n - 1) or one position",
        kind: Kind::Count(&["all", "middle"]),
    }],
    recipe,
};

fn recipe(request: &Request) -> Result<Recipe, String> {
    let n = request.n;
    let position = match request.text("output") {
        "all" => None,
        "middle" => Some(n - 1),
        _ => Some(request.count("output", 0, 2 * n - 1)?),
    };
    check_size(6.0 * (n as f64).powi(2))?;
    Ok(Box::new(move |_| {
        let mut builder = CircuitBuilder::new(2 * n);
        let inputs = builder.inputs();
        let product = multiply(&mut builder, &inputs[..n], &inputs[n..]);
        let bits = position.map_or(0..2 * n, |position| position..position + 1);
        let operand = |name: &'static str| (0..n).map(move |bit| format!("{name}{bit}"));
        let inputs = operand("a").chain(operand("b")).collect();
        let outputs = bits.clone().map(|bit| format!("product{bit}")).collect();
        let circuit = builder.finish(&product[bits], Names { inputs, outputs });
        match position {
            // Only 1 · 1 gives 1, so a period must leave that point where it is.
            None => Instance::with_periods(circuit, Subspace::zero()),
            Some(1) if n == 1 => Instance::unsatisfiable(circuit),
            Some(_) => Instance::satisfiable(circuit),
        }
    }))
}

/// The product of two numbers of equal width, with a row of adders for each bit of `b`.
pub(super) fn multiply(builder: &mut CircuitBuilder, a: &[Lit], b: &[Lit]) -> Vec<Lit> {
    let n = a.len();
    let mut product = vec![Lit::FALSE; 2 * n];
    for (row, &factor) in b.iter().enumerate() {
        let mut carry = Lit::FALSE;
        for (bit, &digit) in product[row..].iter_mut().zip(a) {
            let term = builder.and(digit, factor);
            [*bit, carry] = full_adder(builder, [*bit, term, carry]);
        }
        product[row + n] = carry;
    }
    product
}
