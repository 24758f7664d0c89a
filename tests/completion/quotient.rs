//! g after the equations is f.

use simcirc::analysis::{Options, periods, quotient};
use simcirc::gf2::{Subspace, Vector};
use simcirc::{Function, Limits, NoSuchInput};

use crate::tables::{Partial, Seeded, point};

#[test]
fn the_quotient_after_its_equations_is_the_function_and_has_no_period_left() {
    for seed in 0..60 {
        let (circuit, _) = Partial::random(&mut Seeded::new(seed), 5, 2, 0).circuits();
        let bdd = Function::from(circuit.to_bdd(&Limits::default()).unwrap().into_owned());
        let space = periods(&circuit, &Options::new()).proven;
        for f in [circuit, bdd] {
            let g = quotient(&f, &space).unwrap();
            assert_eq!(matches!(g.function, Function::Bdd(_)), matches!(f, Function::Bdd(_)));
            assert_eq!(g.function.input_count(), 5 - space.dimension());
            assert_eq!(periods(&g.function, &Options::new()).dimension(), Some(0));
            for x in (0..32).map(point) {
                let y: Vector =
                    (0..g.equations.len()).filter(|&i| g.equations[i].dot(&x)).collect();
                assert_eq!(g.function.evaluate(&y), f.evaluate(&x));
            }
        }
    }
}

#[test]
fn a_space_over_other_inputs_is_refused() {
    let (f, _) = Partial::random(&mut Seeded::new(0), 2, 1, 0).circuits();
    for bits in [0b100, 0b101] {
        assert_eq!(quotient(&f, &Subspace::span([point(bits)])), Err(NoSuchInput(2)));
    }
}
