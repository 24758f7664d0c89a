//! Small functions hidden among too many inputs for a truth table, so that the answer is known.

use simcirc::Function;
use simcirc::analysis::{Options, best_completion, completed};
use simcirc::circuit::{Circuit, CircuitBuilder, Lit};
use simcirc::gf2::Vector;

use crate::tables::{Partial, Seeded};

const WIDTH: usize = 28;
const SMALL: usize = 6;

/// Independent sums of inputs, one for each input. The first `SMALL` have every input between them.
fn coordinates(seed: u64, builder: &mut CircuitBuilder) -> Vec<Lit> {
    let random = &mut Seeded::new(seed);
    let mut sums = builder.inputs();
    (1..WIDTH).for_each(|last| sums.swap(last, random.below(last + 1)));
    for later in 1..WIDTH {
        let earlier = random.below(later.min(SMALL));
        sums[earlier] = builder.xor(sums[earlier], sums[later]);
    }
    sums
}

/// Checks the dimension, and the completion at random points.
fn assert_best(function: &Function, dont_cares: &Circuit, expected: usize, random: &mut Seeded) {
    let best = best_completion(function, dont_cares, &Options::new()).unwrap();
    assert_eq!(best.dimension(), Some(expected), "{:?}", best.detail);
    let completion = completed(function, dont_cares, &best.proven, &Options::new()).unwrap();
    for x in (0..20).map(|_| random.vector(WIDTH)).chain([Vector::zero()]) {
        let values = completion.evaluate(&x);
        let (changed, open) = (&values ^ &function.evaluate(&x), dont_cares.evaluate(&x));
        assert_eq!(&changed & &open, changed);
        assert!(best.basis().iter().all(|period| completion.evaluate(&(&x ^ period)) == values));
    }
}

#[test]
fn coordinates_that_nothing_reads_add_to_the_best_dimension() {
    for seed in 0..6 {
        let random = &mut Seeded::new(seed);
        let partial = Partial::random(random, SMALL, 1 + seed as usize % 2, 100);
        let (function, dont_cares) = partial.circuits_over(WIDTH, |builder| {
            (coordinates(seed, builder)[..SMALL].to_vec(), Lit::FALSE)
        });
        assert_best(&function, &dont_cares, partial.best_of_all_spaces() + WIDTH - SMALL, random);
    }
}

#[test]
fn coordinates_that_are_zero_at_every_care_point_add_to_the_best_dimension() {
    for seed in 0..6 {
        let random = &mut Seeded::new(seed);
        let partial = Partial::sparse(random, SMALL, 16);
        let (function, dont_cares) = partial.circuits_over(WIDTH, |builder| {
            let sums = coordinates(seed, builder);
            let tilted: Vec<Lit> =
                (SMALL..WIDTH).map(|at| builder.xor(sums[at], sums[at % 3])).collect();
            (sums[..SMALL].to_vec(), builder.or_all(&tilted))
        });
        assert_best(&function, &dont_cares, partial.best_of_all_spaces() + WIDTH - SMALL, random);
    }
}

#[test]
fn inputs_that_may_not_flip_add_nothing() {
    for seed in 0..6 {
        let random = &mut Seeded::new(seed);
        let partial = Partial::sparse(random, SMALL, 16);
        let (function, dont_cares) = partial.circuits_over(WIDTH, |builder| {
            let x = builder.inputs();
            ((0..SMALL).map(|at| builder.xor(x[2 * at], x[2 * at + 1])).collect(), Lit::FALSE)
        });
        let options = Options::new().within((0..SMALL).map(|at| 2 * at));
        let best = best_completion(&function, &dont_cares, &options).unwrap();
        assert_eq!(best.dimension(), Some(partial.best_of_all_spaces()));
        assert!(best.basis().iter().flat_map(Vector::ones).all(|input| input % 2 == 0));
        assert!(completed(&function, &dont_cares, &best.proven, &options).is_ok());
    }
}
