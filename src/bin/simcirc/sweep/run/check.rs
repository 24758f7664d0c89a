//! Checking an answer against what is known, and naming it for comparison with other answers.

use simcirc::gf2::{Subspace, Vector};

use crate::sweep::store::hash::stable_hash;

/// Why an engine's result cannot be right, if it cannot. It proved `periods`, and that there are
/// at most `at_most` dimensions, so a run that was cut short is checked too.
pub fn fault(
    periods: &Subspace,
    at_most: usize,
    known: Option<&Subspace>,
    reduced: bool,
) -> Option<String> {
    if reduced && periods.basis().iter().any(|period| *period != Vector::unit(0)) {
        return Some("F(C) can have no period but the one that flips p".into());
    }
    let known = known?;
    let (dimension, hash) = (known.dimension(), basis_hash(known));
    let fits = at_most >= dimension && periods.basis().iter().all(|period| known.contains(period));
    (!fits).then(|| format!("the family's known answer has dimension {dimension}, basis {hash}"))
}

/// `h` and the [`stable_hash`] of the basis as compact JSON, such as `[[0,2]]`. The letter keeps a
/// spreadsheet from reading a number.
pub fn basis_hash(space: &Subspace) -> String {
    let basis: Vec<Vec<usize>> = space.basis().iter().map(|row| row.ones().collect()).collect();
    format!("h{:016x}", stable_hash(&serde_json::json!(basis).to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn space(basis: &[&[usize]]) -> Subspace {
        Subspace::span(basis.iter().map(|ones| ones.iter().copied().collect()))
    }

    #[test]
    fn the_hash_is_fixed_for_good() {
        assert_eq!(stable_hash("foobar"), 0x8594_4171_f739_67e8);
        assert_eq!(basis_hash(&space(&[])), "h09612b07b5ecb5a5");
        assert_eq!(basis_hash(&space(&[&[0, 2]])), "h589cfae0392be289");
    }

    #[test]
    fn a_false_period_or_a_missed_one_is_a_fault() {
        let known = space(&[&[0, 2], &[1]]);
        let is_faulty =
            |basis, at_most| fault(&space(basis), at_most, Some(&known), false).is_some();
        assert!(!is_faulty(&[&[0, 1, 2], &[1]], 2));
        assert!(!is_faulty(&[&[1]], 3));
        assert!(is_faulty(&[&[1]], 1));
        assert!(is_faulty(&[&[0], &[1]], 2));
    }

    #[test]
    fn a_reduction_has_at_most_the_period_that_flips_p() {
        let is_faulty = |basis| fault(&space(basis), 2, None, true).is_some();
        assert!(!is_faulty(&[]) && !is_faulty(&[&[0]]));
        assert!(is_faulty(&[&[0, 1]]) && is_faulty(&[&[0], &[1]]));
    }
}
