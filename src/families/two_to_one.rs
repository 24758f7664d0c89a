//! Simon's own promise: f(x) = f(y) exactly when x + y lies in V. A linear map with kernel V is
//! followed by invertible rounds: a layer of Toffoli gates, then dense linear maps on blocks of wires.
//!
//! Toffoli gates alone would be no obstacle, since unit propagation runs them backwards. Undoing a
//! dense map takes elimination, which clause learning does badly, and the blocks grow each round.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Kind, Parameter, Request, check_size};
use super::parts::{project, random_space};
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};
use crate::gf2::Vector;
use crate::support::random::Random;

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
    check_size(
        n as f64 * (rounds as f64 * (2.0 + (rounds as f64).min(n as f64)) + dimension as f64 + 2.0),
    )?;
    Ok(Box::new(move |random| {
        let periods = random_space(random, n, dimension, secret);
        let mut builder = CircuitBuilder::new(n);
        let mut wires = project(&mut builder, &periods);
        wires.resize(n, Lit::FALSE);
        for _ in 0..2 {
            add_products(&mut builder, random, &mut wires, 1);
        }
        for round in 1..=rounds {
            add_products(&mut builder, random, &mut wires, 2);
            random.shuffle(&mut wires);
            wires.chunks_mut(2 * round).for_each(|block| mix(&mut builder, random, block));
        }
        Instance::with_periods(builder.finish(&wires, Names::default()), periods)
    }))
}

/// Adds to each wire in turn the product of `controls` others, which a second time would undo.
fn add_products(
    builder: &mut CircuitBuilder,
    random: &mut Random,
    wires: &mut [Lit],
    controls: usize,
) {
    random.shuffle(wires);
    let n = wires.len();
    for target in 0..n {
        let others = (1..n).take(controls).map(|offset| wires[(target + offset) % n]);
        let factors: Vec<Lit> = others.map(|wire| wire.negated_if(random.bit())).collect();
        let product = builder.and_all(&factors);
        wires[target] = builder.xor(wires[target], product);
    }
}

/// Applies a random invertible linear map, with each new wire summed straight from the old ones.
fn mix(builder: &mut CircuitBuilder, random: &mut Random, wires: &mut [Lit]) {
    let old = wires.to_vec();
    let mut rows: Vec<Vector> = (0..old.len()).map(Vector::unit).collect();
    for target in 0..rows.len() {
        let others = (0..rows.len()).filter(|&other| other != target && random.bit());
        rows[target] = others.chain([target]).collect::<Vector>().combine(&rows);
    }
    for (wire, row) in wires.iter_mut().zip(rows) {
        *wire = builder.xor_all(&row.ones().map(|one| old[one]).collect::<Vec<_>>());
    }
}
