//! The functions by which Simon's algorithm breaks three constructions, each over a small seeded
//! block cipher. Kuwakado and Morii found the attacks on Even–Mansour and Feistel. All three are
//! in Kaplan, Leurent, Leverrier and Naya-Plasencia, *Breaking Symmetric Cryptosystems using
//! Quantum Period Finding* (CRYPTO 2016).
//!
//! The block x is the first n inputs, so the first n bits of the period are the secret.

use super::block_cipher::{BlockCipher, GATES_PER_BIT, add_constant};
use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Kind, Parameter, Request, check_size};
use super::parts::random_space;
use crate::Names;
use crate::circuit::{Circuit, CircuitBuilder, Lit};
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;

const PARAMETERS: &[Parameter] = &[
    Parameter {
        name: "rounds",
        default: "4",
        summary: "rounds of the small block cipher inside",
        kind: Kind::Count(&[]),
    },
    Parameter {
        name: "secret",
        default: "random",
        summary: "what the period adds to the block, as n bits, input 0 first",
        kind: Kind::Secret,
    },
];

pub(super) const EVEN_MANSOUR: Family = Family {
    name: "even-mansour",
    summary: "E(x) + P(x) for the n-bit cipher E(x) = P(x + k1) + k2; k1 is a period",
    parameters: PARAMETERS,
    recipe: |request| recipe(request, even_mansour),
};

pub(super) const FEISTEL: Family = Family {
    name: "feistel",
    summary: "the periodic function that tells three Feistel rounds on n-bit halves from random",
    parameters: PARAMETERS,
    recipe: |request| recipe(request, feistel),
};

pub(super) const CBC_MAC: Family = Family {
    name: "cbc-mac",
    summary: "the CBC-MAC of one of two fixed n-bit blocks and then x; its period forges a tag",
    parameters: PARAMETERS,
    recipe: |request| recipe(request, cbc_mac),
};

struct Setting {
    n: usize,
    rounds: usize,
    secret: Vector,
}

fn recipe(
    request: &Request,
    construction: fn(&Setting, &mut Random) -> Instance,
) -> Result<Recipe, String> {
    let (n, secret) = (request.n, request.secret()?);
    let rounds = request.count("rounds", 1, usize::MAX)?;
    check_size(2.0 * GATES_PER_BIT * n as f64 * rounds as f64)?;
    Ok(Box::new(move |random| {
        // Drawn even if one is given, so that the seed alone decides the cipher.
        let drawn = random_space(random, n, 1, None).basis()[0].clone();
        construction(&Setting { n, rounds, secret: secret.unwrap_or(drawn) }, random)
    }))
}

/// f(x) = P(x + k1) + k2 + P(x). Any period of this derivative of P is one too, so a small or
/// weak P can have more than k1.
fn even_mansour(&Setting { n, rounds, ref secret }: &Setting, random: &mut Random) -> Instance {
    let (permutation, last_key) = (BlockCipher::new(random, n, rounds), random.vector(n));
    let mut builder = CircuitBuilder::new(n);
    let x = builder.inputs();
    let keyed = permutation.encrypt(&mut builder, &add_constant(&x, secret));
    let public = permutation.encrypt(&mut builder, &x);
    let sum = builder.xor_each(&add_constant(&keyed, &last_key), &public);
    Instance::with_period_at_least(finish(builder, &sum), secret.clone())
}

/// Three rounds (L, R) → (R + Fᵢ(L), L) take (α_b, x) to a right half of α_b + F₂(x + F₁(α_b)).
/// f(x, b) is that half plus α_b. The third round function only reaches the left half.
fn feistel(setting: &Setting, random: &mut Random) -> Instance {
    let [first, second] = [(); 2].map(|()| BlockCipher::new(random, setting.n, setting.rounds));
    chain(setting, random, &first, &second)
}

/// The tag of the message (α_b, x) is f(x, b) = E(x + E(α_b)).
fn cbc_mac(setting: &Setting, random: &mut Random) -> Instance {
    let cipher = BlockCipher::new(random, setting.n, setting.rounds);
    chain(setting, random, &cipher, &cipher)
}

/// f(x, b) = outer(x + inner(α_b)), where inner(α₀) + inner(α₁) is the secret. Since outer is a
/// permutation, the only nonzero period adds the secret to x and flips b.
fn chain(
    &Setting { n, ref secret, .. }: &Setting,
    random: &mut Random,
    inner: &BlockCipher,
    outer: &BlockCipher,
) -> Instance {
    let mut builder = CircuitBuilder::new(n + 1);
    let (x, b) = (&builder.inputs()[..n], Lit::of_input(n));
    let alpha_0 = add_constant(&vec![Lit::FALSE; n], &random.vector(n));
    let image_0 = inner.encrypt(&mut builder, &alpha_0);
    let alpha_1 = inner.decrypt(&mut builder, &add_constant(&image_0, secret));
    let choices = alpha_1.iter().zip(&alpha_0);
    let alpha: Vec<Lit> = choices.map(|(&one, &zero)| builder.mux(b, one, zero)).collect();

    let image = inner.encrypt(&mut builder, &alpha);
    let sum = builder.xor_each(x, &image);
    let outputs = outer.encrypt(&mut builder, &sum);
    let period = secret.ones().chain([n]).collect();
    Instance::with_periods(finish(builder, &outputs), Subspace::span([period]))
}

/// Names the block x0, x1, …, an input after it b, and the outputs y0, y1, ….
fn finish(builder: CircuitBuilder, outputs: &[Lit]) -> Circuit {
    let block = |letter: char| (0..outputs.len()).map(move |bit| format!("{letter}{bit}"));
    let inputs = block('x').chain(["b".into()]).take(builder.inputs().len()).collect();
    builder.finish(outputs, Names { inputs, outputs: block('y').collect() })
}
