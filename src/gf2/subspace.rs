//! Subspaces in canonical form.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Vector;
use super::echelon::Echelon;

/// A subspace, held as its one basis in reduced row echelon form, so that equal spaces are equal
/// values: a vector's pivot is its lowest one, no other vector holds it, and pivots ascend.
///
/// ```
/// use simcirc::gf2::{Subspace, Vector};
///
/// let plane = Subspace::span([Vector::from_iter([0, 1]), Vector::from_iter([1, 2])]);
/// assert_eq!(plane.basis(), [Vector::from_iter([0, 2]), Vector::from_iter([1, 2])]);
/// assert_eq!(plane.intersection(&Subspace::full(2)).basis(), [Vector::from_iter([0, 1])]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Subspace {
    basis: Vec<Vector>,
}

impl Subspace {
    /// The space {0}.
    pub fn zero() -> Self {
        Self::default()
    }

    /// All vectors of `width` coordinates.
    pub fn full(width: usize) -> Self {
        Self { basis: (0..width).map(Vector::unit).collect() }
    }

    /// The smallest space that holds all of `vectors`.
    pub fn span(vectors: impl IntoIterator<Item = Vector>) -> Self {
        let mut echelon = Echelon::default();
        for vector in vectors {
            echelon.insert(vector, Vector::zero());
        }
        Self { basis: echelon.into_canonical_basis() }
    }

    /// The canonical basis.
    pub fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// The number of vectors in a basis.
    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// Whether `vector` lies in the space.
    pub fn contains(&self, vector: &Vector) -> bool {
        self.remainder(vector).is_zero()
    }

    /// The smallest space that holds both.
    pub fn sum(&self, other: &Self) -> Self {
        Self::span(self.basis.iter().chain(&other.basis).cloned())
    }

    /// The vectors in both spaces, by the Zassenhaus algorithm.
    pub fn intersection(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { self.zassenhaus(other).1 }
    }

    /// The vectors of `width` coordinates that are orthogonal to the whole space.
    pub fn annihilator(&self, width: usize) -> Self {
        let mut pivots_holding = vec![Vec::new(); width];
        for (pivot, vector) in self.pivots().zip(&self.basis) {
            for one in vector.ones().take_while(|&one| one < width) {
                pivots_holding[one].push(pivot);
            }
        }
        // Last column first: vectors that share a pivot then cancel in one step each.
        let columns = pivots_holding.into_iter().enumerate().rev();
        let free = columns.filter(|(column, pivots)| pivots.last() != Some(column));
        Self::span(free.map(|(column, pivots)| pivots.into_iter().chain([column]).collect()))
    }

    /// The pivots of the basis, ascending.
    pub(crate) fn pivots(&self) -> impl Iterator<Item = usize> + '_ {
        self.basis.iter().filter_map(Vector::lowest)
    }

    /// The same space with coordinate i moved to `positions[i]`.
    pub(crate) fn spread(&self, positions: &[usize]) -> Self {
        Self::span(self.basis.iter().map(|vector| vector.spread(positions)))
    }

    /// The one member of `vector + self` that is zero at every pivot.
    pub(crate) fn remainder(&self, vector: &Vector) -> Vector {
        let rows = vector
            .ones()
            .filter_map(|one| self.basis.binary_search_by_key(&Some(one), Vector::lowest).ok());
        Vector::sum(rows.map(|row| &self.basis[row]).chain([vector]))
    }

    /// The remainders of this space's members modulo `other`.
    pub(crate) fn modulo(&self, other: &Self) -> Self {
        Self::span(self.basis.iter().map(|vector| other.remainder(vector)))
    }

    /// Eliminates the rows `(u | u)` for u in `self` and `(w | 0)` for w in `other`. The left
    /// halves span the sum; the right halves of the rows that vanish span the intersection.
    pub(super) fn zassenhaus(&self, other: &Self) -> (Echelon, Self) {
        let mut echelon = Echelon::default();
        let ours = self.basis.iter().map(|u| (u.clone(), u.clone()));
        let theirs = other.basis.iter().map(|w| (w.clone(), Vector::zero()));
        let vanished = ours.chain(theirs).filter_map(|(left, right)| echelon.insert(left, right));
        let intersection = Self::span(vanished);
        (echelon, intersection)
    }
}

/// The basis, like `span({0, 2}, {1})`.
impl fmt::Display for Subspace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let basis: Vec<String> = self.basis.iter().map(Vector::to_string).collect();
        write!(formatter, "span({})", basis.join(", "))
    }
}

/// As the list of the vectors of the basis.
impl Serialize for Subspace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.basis.serialize(serializer)
    }
}

/// From any list of vectors, as their span.
impl<'de> Deserialize<'de> for Subspace {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<Vector>::deserialize(deserializer).map(Self::span)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::*;
    use crate::gf2::Coset;

    /// Seven coordinates, spread over several words.
    const COORDINATES: [usize; 7] = [0, 1, 63, 64, 127, 128, 200];

    fn vectors() -> impl Strategy<Value = Vector> {
        (0..128u32).prop_map(|bits| {
            (0..7).filter(|i| bits >> i & 1 == 1).map(|i| COORDINATES[i]).collect()
        })
    }

    fn generators() -> impl Strategy<Value = Vec<Vector>> {
        proptest::collection::vec(vectors(), 0..7)
    }

    fn members(point: &Vector, generators: &[Vector]) -> HashSet<Vector> {
        generators.iter().fold(HashSet::from([point.clone()]), |so_far, generator| {
            so_far.iter().flat_map(|member| [member.clone(), member ^ generator]).collect()
        })
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn the_basis_is_canonical(generators in generators(), probe in vectors()) {
            let space = Subspace::span(generators.clone());
            let expected = members(&Vector::zero(), &generators);
            prop_assert_eq!(&members(&Vector::zero(), space.basis()), &expected);
            prop_assert_eq!(space.contains(&probe), expected.contains(&probe));
            prop_assert_eq!(&Subspace::span(expected), &space);
            prop_assert!(space.pivots().is_sorted());
            for pivot in space.pivots() {
                prop_assert_eq!(space.basis().iter().filter(|v| v.get(pivot)).count(), 1);
            }
        }

        #[test]
        fn cosets_intersect_as_sets(a in vectors(), u in generators(), b in vectors(), w in generators()) {
            let expected = &members(&a, &u) & &members(&b, &w);
            let (u, w) = (Subspace::span(u), Subspace::span(w));
            let common = u.intersection(&w);
            prop_assert_eq!(common.dimension() + u.sum(&w).dimension(), u.dimension() + w.dimension());
            prop_assert!(common.basis().iter().all(|v| u.contains(v) && w.contains(v)));
            let found = Coset::new(&a, u).intersection(&Coset::new(&b, w));
            let found = found.map(|coset| members(coset.point(), coset.space().basis()));
            prop_assert_eq!(found.unwrap_or_default(), expected);
        }

        #[test]
        fn the_annihilator_is_all_that_is_orthogonal(generators in generators()) {
            let space = Subspace::span(generators);
            let annihilator = space.annihilator(201);
            prop_assert_eq!(space.dimension() + annihilator.dimension(), 201);
            prop_assert!(annihilator.basis().iter().all(|y| space.basis().iter().all(|s| !y.dot(s))));
        }
    }
}
