//! Cosets of subspaces.

use super::{Subspace, Vector};

/// The set `point + space`. Equal sets are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coset {
    point: Vector,
    space: Subspace,
}

impl Coset {
    /// The coset of `space` through `point`.
    pub fn new(point: &Vector, space: Subspace) -> Self {
        Self { point: space.remainder(point), space }
    }

    /// The one member that is zero at every pivot of the space.
    pub fn point(&self) -> &Vector {
        &self.point
    }

    /// The differences between members.
    pub fn space(&self) -> &Subspace {
        &self.space
    }

    /// The vectors in both cosets, if there are any.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        if self.space == other.space {
            return (self.point == other.point).then(|| self.clone());
        }
        // a + u = b + w has a solution exactly when a + b lies in the sum; the right half is u.
        let (echelon, common) = self.space.zassenhaus(&other.space);
        let (rest, step) = echelon.reduce(&self.point ^ &other.point, Vector::zero());
        rest.is_zero().then(|| Self::new(&(&self.point ^ &step), common))
    }
}
