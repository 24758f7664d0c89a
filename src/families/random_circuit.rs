//! Random layers of and gates and xor gates. Left to itself such a circuit almost never has a
//! period, so some are hidden behind a linear map of the inputs. Chance may add others.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Kind, Parameter, Request, check_size};
use super::parts::{project, random_logic, random_space};
use crate::circuit::CircuitBuilder;
use crate::{Function, Names};

pub(super) const FAMILY: Family = Family {
    name: "random-circuit",
    summary: "random and and xor gates over n inputs",
    parameters: &[
        Parameter {
            name: "gates",
            default: "8n",
            summary: "about how many gates, as a number or a multiple of n",
            kind: Kind::Scaled,
        },
        Parameter {
            name: "outputs",
            default: "1",
            summary: "how many outputs, as a number or a multiple of n",
            kind: Kind::Scaled,
        },
        Parameter {
            name: "hidden",
            default: "random",
            summary: "independent periods to hide; random is 0, 1 or 2",
            kind: Kind::Count(&["random"]),
        },
    ],
    recipe,
};

fn recipe(request: &Request) -> Result<Recipe, String> {
    let n = request.n;
    let gates = request.count("gates", 0, usize::MAX)?;
    let outputs = request.count("outputs", 1, usize::MAX)?;
    let hidden = request.number("hidden").map(|_| request.count("hidden", 0, n)).transpose()?;
    check_size(gates as f64 + outputs as f64 + hidden.unwrap_or(2) as f64 * n as f64)?;
    Ok(Box::new(move |random| {
        let mut builder = CircuitBuilder::new(n);
        let hidden = hidden.unwrap_or_else(|| random.below(3).min(n / 3));
        let signals = project(&mut builder, &random_space(random, n, hidden, None));
        let gates_left = gates.saturating_sub(builder.graph().gate_count());
        let roots = random_logic(&mut builder, random, &signals, gates_left, outputs);
        Instance::from(Function::from(builder.finish(&roots, Names::default())))
    }))
}
