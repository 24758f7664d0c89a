//! The pigeonhole principle as a CNF: each of n + 1 pigeons sits in one of n holes, and no two
//! share a hole. It is unsatisfiable. The seed has no effect.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Request, check_size};
use crate::Names;
use crate::circuit::{CircuitBuilder, Lit};

pub(super) const FAMILY: Family = Family {
    name: "pigeonhole",
    summary: "n + 1 pigeons in n holes, as a CNF",
    parameters: &[],
    recipe,
};

fn recipe(&Request { n: holes, .. }: &Request) -> Result<Recipe, String> {
    check_size((holes as f64).powi(3))?;
    Ok(Box::new(move |_| {
        let mut builder = CircuitBuilder::new((holes + 1) * holes);
        let inputs = builder.inputs();
        let clauses = clauses(&mut builder, &inputs, holes);
        let formula = builder.and_all(&clauses);
        let seats = |pigeon| (1..=holes).map(move |hole| format!("pigeon{pigeon}_hole{hole}"));
        let inputs = (1..=holes + 1).flat_map(seats).collect();
        Instance::unsatisfiable(builder.finish(&[formula], Names { inputs, ..Names::default() }))
    }))
}

/// The clauses over `seats`, which lists the holes of each pigeon in turn.
pub(super) fn clauses(builder: &mut CircuitBuilder, seats: &[Lit], holes: usize) -> Vec<Lit> {
    let pigeons: Vec<&[Lit]> = seats.chunks(holes).collect();
    let mut clauses: Vec<Lit> = pigeons.iter().map(|seats| builder.or_all(seats)).collect();
    for hole in 0..holes {
        for (index, first) in pigeons.iter().enumerate() {
            let later = &pigeons[index + 1..];
            clauses.extend(later.iter().map(|second| !builder.and(first[hole], second[hole])));
        }
    }
    clauses
}
