//! Simon's own promise: f(x) = f(y) exactly when x + y lies in V. A linear map with kernel V is
//! followed by rounds of random Toffoli and controlled-not gates, each of which is invertible.

use super::parameters::{Kind, Parameter, Request, check_size};
use super::parts::{project, random_space};
use super::{Family, Instance, Recipe};
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};
use crate::gf2::Vector;
use crate::random::Random;

pub(super) const FAMILY: Family = Family {
    name: "two-to-one",
    summary: "a linear map of n inputs with a secret kernel, then invertible nonlinear rounds",
    parameters: &[
        Parameter {
            name: "dimension",
            default: "1",
            summary: "the dimension of the kernel",
            kind: Kind::Count(&[]),
        },
        Parameter {
            name: "rounds",
            default: "4",
            summary: "nonlinear rounds; more are harder",
            kind: Kind::Count(&[]),
        },
        Parameter {
            name: "secret",
            default: "random",
            summary: "a period as n bits, input 0 first; all zeros stand for one dimension less",
            kind: Kind::Secret,
        },
    ],
    recipe,
};

fn recipe(request: &Request) -> Result<Recipe, String> {
    let (n, secret) = (request.n, request.secret()?);
    let rounds = request.count("rounds", 0, usize::MAX)?;
    let is_zero = secret.as_ref().map(Vector::is_zero);
    let dimension = request.count("dimension", usize::from(is_zero == Some(false)), n)?;
    let dimension = dimension.saturating_sub(usize::from(is_zero == Some(true)));
    check_size(n as f64 * (3.0 * rounds as f64 + dimension as f64 + 2.0))?;
    Ok(Box::new(move |random| {
        let periods = random_space(random, n, dimension, secret);
        let mut builder = CircuitBuilder::new(n);
        let mut wires = project(&mut builder, &periods);
        wires.resize(n, Lit::FALSE);
        for controls in [1, 1].into_iter().chain([2, 1].repeat(rounds)) {
            mix(&mut builder, random, &mut wires, controls);
        }
        Instance::with_periods(builder.finish(&wires, Names::default()), periods)
    }))
}

/// Adds to each wire in turn the product of `controls` others, which a second time would undo.
fn mix(builder: &mut CircuitBuilder, random: &mut Random, wires: &mut [Lit], controls: usize) {
    random.shuffle(wires);
    let n = wires.len();
    for target in 0..n {
        let others = (1..n).take(controls).map(|offset| wires[(target + offset) % n]);
        let factors: Vec<Lit> = others.map(|wire| wire.negated_if(random.bit())).collect();
        let product = builder.and_all(&factors);
        wires[target] = builder.xor(wires[target], product);
    }
}
