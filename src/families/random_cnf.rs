//! Uniform random k-CNF: ratio·n clauses, each over k distinct variables with random signs.
//! For k = 3 about half are satisfiable at a ratio near 4.26, and those are the hardest.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Kind, Parameter, Request, check_size};
use crate::circuit::{CircuitBuilder, Lit};
use crate::{Function, Names};

pub(super) const FAMILY: Family = Family {
    name: "random-cnf",
    summary: "uniform random k-CNF over n variables",
    parameters: &[
        Parameter { name: "k", default: "3", summary: "literals a clause", kind: Kind::Count(&[]) },
        Parameter {
            name: "ratio",
            default: "4.26",
            summary: "clauses a variable",
            kind: Kind::Ratio,
        },
    ],
    recipe,
};

fn recipe(request: &Request) -> Result<Recipe, String> {
    let (n, k) = (request.n, request.count("k", 1, request.n)?);
    let clause_count = (request.ratio("ratio") * n as f64).round();
    check_size(clause_count * k as f64)?;
    Ok(Box::new(move |random| {
        let mut builder = CircuitBuilder::new(n);
        let mut variables = builder.inputs();
        let mut clause = || {
            let literal = |position: usize| {
                variables.swap(position, position + random.below(n - position));
                variables[position].negated_if(random.bit())
            };
            let literals: Vec<Lit> = (0..k).map(literal).collect();
            builder.or_all(&literals)
        };
        let clauses: Vec<Lit> = (0..clause_count as usize).map(|_| clause()).collect();
        let formula = builder.and_all(&clauses);
        Instance::from(Function::from(builder.finish(&[formula], Names::default())))
    }))
}
