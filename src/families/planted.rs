//! The construction in the paper's introduction: f(x) = g(x) where the secret's first one is at a
//! zero of x, and g(x + s) elsewhere, for a random inner circuit g.
//!
//! The first output of g is a minterm plus logic that ignores one input. It is thus true at an odd
//! number of points, which no period could pair up, and V(f) is exactly {0, s}.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Kind, Parameter, Request, check_size};
use super::parts::{project, random_logic, random_space};
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};
use crate::gf2::Subspace;

pub(super) const FAMILY: Family = Family {
    name: "planted",
    summary: "one secret period planted in a random circuit of n inputs and n outputs",
    parameters: &[
        Parameter {
            name: "secret",
            default: "random",
            summary: "the period as n bits, input 0 first",
            kind: Kind::Secret,
        },
        Parameter {
            name: "gates",
            default: "8n",
            summary: "about how many inner gates, as a number or a multiple of n",
            kind: Kind::Scaled,
        },
    ],
    recipe,
};

fn recipe(request: &Request) -> Result<Recipe, String> {
    let (n, secret) = (request.n, request.secret()?);
    let gates = request.count("gates", 0, usize::MAX)?;
    check_size(gates as f64)?;
    Ok(Box::new(move |random| {
        let periods = match secret {
            Some(secret) => Subspace::span([secret]),
            None => random_space(random, n, 1, None),
        };
        let mut builder = CircuitBuilder::new(n);
        let inner = project(&mut builder, &periods);
        let literals: Vec<Lit> = inner.iter().map(|lit| lit.negated_if(random.bit())).collect();
        let minterm = builder.and_all(&literals);
        let all_but_one = inner.get(1..).unwrap_or_default();
        let even = random_logic(&mut builder, random, all_but_one, n.min(gates), 1)[0];
        let mut outputs = vec![builder.xor(minterm, even)];
        outputs.extend(random_logic(&mut builder, random, &inner, gates.saturating_sub(n), n - 1));
        Instance::with_periods(builder.finish(&outputs, Names::default()), periods)
    }))
}
