//! Checking an answer against what is known without solving.

use super::space::Space;
use crate::families::Instance;
use crate::function::Kind;
use crate::gf2::{Subspace, Vector};

/// Bounds on V(f) that follow from how f was built.
///
/// ```
/// use simcirc::analysis::{self, Contradiction, Known, Options};
/// use simcirc::families::Family;
///
/// let family = Family::named("two-to-one")?;
/// let with_secret = |bits: &str| family.generate(3, 0, &[("secret".into(), bits.into())].into());
/// let (instance, other) = (with_secret("011")?, with_secret("110")?);
/// let answer = analysis::periods(&instance.function, &Options::new());
/// assert_eq!(Known::of(&instance).check(&answer), Ok(()));
/// assert_eq!(Known::of(&other).check(&answer), Err(Contradiction::FalsePeriod));
/// # Ok::<(), simcirc::families::FamilyError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Known {
    at_least: Subspace,
    at_most: Option<Subspace>,
}

/// Why an answer cannot be right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Contradiction {
    /// It has a period too many.
    #[error("it claims a period that the function cannot have, by its construction")]
    FalsePeriod,
    /// It has a period too few.
    #[error("it rules out a period that the function has, by its construction")]
    MissedPeriod,
}

impl Known {
    /// What the family of `instance` knows.
    pub fn of(instance: &Instance) -> Self {
        Self { at_least: instance.certain_periods(), at_most: instance.periods.clone() }
    }

    /// The same for what [`Instance::reduced`] gives. By the paper's Theorem 1, F(C) can have no
    /// period but the one that flips p, whatever C is.
    pub fn of_reduction(reduced: &Instance) -> Self {
        let mut known = Self::of(reduced);
        known.at_most.get_or_insert_with(|| Subspace::span([Vector::unit(0)]));
        known
    }

    /// Checks periods or linear structures. What a run proved before a limit is checked too.
    pub fn check(&self, space: &Space) -> Result<(), Contradiction> {
        // A linear structure is a period exactly if it negates no output.
        let is_period = |at: usize| space.flips.as_ref().is_none_or(|flips| flips[at].is_zero());
        let is_allowed = |vector| self.at_most.as_ref().is_none_or(|most| most.contains(vector));
        if space.basis().iter().enumerate().any(|(at, it)| is_period(at) && !is_allowed(it)) {
            return Err(Contradiction::FalsePeriod);
        }
        let is_kept = |period| space.upper_bound().is_none_or(|bound| bound.contains(period));
        let has_room = space.dimension_at_most >= self.at_least.dimension();
        let fits = has_room && self.at_least.basis().iter().all(is_kept);
        if fits { Ok(()) } else { Err(Contradiction::MissedPeriod) }
    }

    /// Checks the bare claim that a nonzero vector of this `kind` `exists`, or that none does.
    pub fn check_existence(&self, kind: Kind, exists: bool) -> Result<(), Contradiction> {
        let has_no_period = self.at_most.as_ref().is_some_and(|most| most.dimension() == 0);
        match exists {
            true if has_no_period && kind == Kind::Periods => Err(Contradiction::FalsePeriod),
            false if self.at_least.dimension() > 0 => Err(Contradiction::MissedPeriod),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Contradiction::{FalsePeriod, MissedPeriod};
    use super::*;
    use crate::analysis::{Options, linear_structures, periods};
    use crate::formats::parse_expression;
    use crate::function::Function;

    fn function(formula: &str) -> Function {
        parse_expression(&format!("inputs a b c; {formula}")).unwrap().function
    }

    fn exactly(basis: &[&[usize]]) -> Known {
        let space = Subspace::span(basis.iter().map(|ones| ones.iter().copied().collect()));
        Known { at_least: space.clone(), at_most: Some(space) }
    }

    #[test]
    fn a_false_period_or_a_missed_one_is_a_contradiction() {
        let known = exactly(&[&[0, 2], &[1]]);
        let check = |formula| known.check(&periods(&function(formula), &Options::new()));
        assert_eq!(check("a ^ c"), Ok(()));
        assert_eq!(check("a & c"), Err(MissedPeriod));
        assert_eq!(check("c"), Err(FalsePeriod));
        let one_period = periods(&function("a ^ c"), &Options::new().decide(true));
        assert_eq!(known.check(&one_period), Ok(()));
    }

    #[test]
    fn a_linear_structure_that_negates_an_output_is_no_false_period() {
        let structures = linear_structures(&function("a & b ^ c"), &Options::new());
        assert_eq!(exactly(&[]).check(&structures), Ok(()));
        assert_eq!(exactly(&[&[0]]).check(&structures), Err(MissedPeriod));
    }

    #[test]
    fn a_reduction_has_at_most_the_period_that_flips_p() {
        let known = Known::of_reduction(&function("a").into());
        let check = |formula| known.check(&periods(&function(formula), &Options::new()));
        assert_eq!([check("a & b & c"), check("b & c")], [Ok(()); 2]);
        assert_eq!(check("(a ^ b) & c"), Err(FalsePeriod));
    }

    #[test]
    fn a_bare_yes_or_no_is_checked_too() {
        assert_eq!(exactly(&[]).check_existence(Kind::Periods, true), Err(FalsePeriod));
        assert_eq!(exactly(&[]).check_existence(Kind::LinearStructures, true), Ok(()));
        assert_eq!(exactly(&[&[1]]).check_existence(Kind::Periods, false), Err(MissedPeriod));
        assert_eq!(exactly(&[&[1]]).check_existence(Kind::Periods, true), Ok(()));
    }
}
