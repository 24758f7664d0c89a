//! One function in two forms: a random BDD g with a planted space, and the circuit g + Z, where the
//! mask Z is false everywhere. A period of g is a period of the circuit only because Z is false,
//! and the masks are formulas for which that is hard to see.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::multiplier::multiply;
use super::parameters::{Kind, Parameter, Request, check_size};
use super::{pigeonhole, random_bdd};
use crate::circuit::{CircuitBuilder, Lit};
use crate::support::random::Random;

pub(super) const FAMILY: Family = Family {
    name: "disguised",
    summary: "a random BDD g, given as that BDD or as the circuit g + Z, where Z of size n is never true",
    parameters: &[
        Parameter {
            name: "given",
            default: "circuit",
            summary: "the form of the function: circuit or bdd",
            kind: Kind::Word(&["circuit", "bdd"]),
        },
        Parameter {
            name: "mask",
            default: "pigeonhole",
            summary: "Z: pigeonhole for n + 1 pigeons in n holes, or commutativity for a·b ≠ b·a on n bits",
            kind: Kind::Word(&["pigeonhole", "commutativity"]),
        },
        Parameter {
            name: "width",
            // SAT finds the periods of so narrow a g at once, so the hardness is the mask's.
            default: "4",
            summary: "about how many nodes a level of g, as a number or a multiple of n",
            kind: Kind::Scaled,
        },
        random_bdd::DIMENSION,
    ],
    recipe,
};

#[derive(Clone, Copy)]
enum Mask {
    Pigeonhole,
    Commutativity,
}

impl Mask {
    fn input_count(self, n: usize) -> usize {
        match self {
            Self::Pigeonhole => n.saturating_mul(n + 1),
            Self::Commutativity => 2 * n,
        }
    }

    fn rough_gate_count(self, n: usize) -> f64 {
        match self {
            Self::Pigeonhole => (n as f64).powi(3),
            Self::Commutativity => 12.0 * (n as f64).powi(2),
        }
    }

    fn build(self, builder: &mut CircuitBuilder, random: &mut Random, n: usize) -> Lit {
        let mut inputs = builder.inputs();
        match self {
            // In their natural order the clauses compile in about n²·2ⁿ steps, which is within reach
            // at 14 holes. Shuffling hides that order of both the inputs and the conjunctions.
            Self::Pigeonhole => {
                random.shuffle(&mut inputs);
                let mut clauses = pigeonhole::clauses(builder, &inputs, n);
                random.shuffle(&mut clauses);
                builder.and_all(&clauses)
            }
            Self::Commutativity => {
                let (a, b) = inputs.split_at(n);
                let (one_way, other_way) = (multiply(builder, a, b), multiply(builder, b, a));
                let differences = builder.xor_each(&one_way, &other_way);
                builder.or_all(&differences)
            }
        }
    }
}

fn recipe(request: &Request) -> Result<Recipe, String> {
    let mask = match request.text("mask") {
        "pigeonhole" => Mask::Pigeonhole,
        _ => Mask::Commutativity,
    };
    let (n, is_circuit) = (request.n, request.text("given") == "circuit");
    let inputs = mask.input_count(n);
    let width = request.count("width", 1, usize::MAX)?;
    let dimension = request.count("dimension", 0, inputs)?;
    let nodes = inputs as f64 * width as f64;
    check_size(if is_circuit { 3.0 * nodes + mask.rough_gate_count(n) } else { nodes })?;
    Ok(Box::new(move |random| {
        // g is drawn first, so that a seed gives both forms the same one.
        let (bdd, periods) = random_bdd::diagram(random, inputs, width, dimension);
        if !is_circuit {
            return Instance::with_periods(bdd, periods);
        }
        let mut builder = CircuitBuilder::new(inputs);
        let g = builder.embed(bdd.expand().graph(), &builder.inputs())[0];
        let never = mask.build(&mut builder, random, n);
        let output = builder.xor(g, never);
        Instance::with_periods(builder.finish(&[output], bdd.names().clone()), periods)
    }))
}
