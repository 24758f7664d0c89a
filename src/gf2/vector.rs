//! Bit vectors of any length.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, BitXorAssign};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use smallvec::{SmallVec, smallvec};

use crate::support::random::Random;

/// Pairs of a word's position and its bits. Most vectors have one or two, and allocating those would
/// take half the time of a small problem.
type Words = SmallVec<[(usize, u64); 2]>;

/// A vector over GF(2), with as many trailing zeros as its context needs.
///
/// Only the nonzero 64-bit words are stored, so that a basis of a million unit vectors is small.
///
/// ```
/// use simcirc::gf2::Vector;
///
/// let sum = &Vector::from_iter([0, 2]) ^ &Vector::from_iter([2, 700]);
/// assert_eq!(sum.ones().collect::<Vec<_>>(), [0, 700]);
/// ```
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Vector {
    /// By ascending position.
    words: Words,
}

impl Vector {
    /// The vector of zeros.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The vector whose only one is at `index`.
    pub fn unit(index: usize) -> Self {
        Self { words: smallvec![(index / 64, 1 << (index % 64))] }
    }

    /// The vector whose coordinate i is bit i % 64 of word i / 64.
    pub(crate) fn from_words(words: &[u64]) -> Self {
        let words = words.iter().copied().enumerate();
        Self { words: words.filter(|&(_, bits)| bits != 0).collect() }
    }

    /// The memory that the vector takes.
    pub(crate) fn bytes(&self) -> u64 {
        let allocated = if self.words.spilled() { self.words.capacity() } else { 0 };
        (size_of::<Self>() + allocated * size_of::<(usize, u64)>()) as u64
    }

    /// The first 64 coordinates.
    pub(crate) fn first_word(&self) -> u64 {
        self.words.first().filter(|&&(position, _)| position == 0).map_or(0, |&(_, bits)| bits)
    }

    /// Whether every coordinate is zero.
    pub fn is_zero(&self) -> bool {
        self.words.is_empty()
    }

    /// The coordinate at `index`.
    pub fn get(&self, index: usize) -> bool {
        self.words
            .binary_search_by_key(&(index / 64), |&(position, _)| position)
            .is_ok_and(|found| self.words[found].1 >> (index % 64) & 1 == 1)
    }

    /// Negates the coordinate at `index`.
    pub fn flip(&mut self, index: usize) {
        let bit = 1 << (index % 64);
        match self.words.binary_search_by_key(&(index / 64), |&(position, _)| position) {
            Ok(found) if self.words[found].1 == bit => drop(self.words.remove(found)),
            Ok(found) => self.words[found].1 ^= bit,
            Err(gap) => self.words.insert(gap, (index / 64, bit)),
        }
    }

    /// The indices of the ones, ascending.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.words.iter().flat_map(|&(position, bits)| {
            std::iter::successors(Some(bits), |&rest| Some(rest & (rest - 1)).filter(|&r| r != 0))
                .map(move |rest| position * 64 + rest.trailing_zeros() as usize)
        })
    }

    /// The number of ones.
    pub fn weight(&self) -> usize {
        self.words.iter().map(|(_, bits)| bits.count_ones() as usize).sum()
    }

    /// The index of the first one, which is the vector's pivot in a basis.
    pub fn lowest(&self) -> Option<usize> {
        let &(position, bits) = self.words.first()?;
        Some(position * 64 + bits.trailing_zeros() as usize)
    }

    /// The index of the last one.
    pub fn highest(&self) -> Option<usize> {
        let &(position, bits) = self.words.last()?;
        Some(position * 64 + bits.ilog2() as usize)
    }

    /// The inner product.
    pub fn dot(&self, other: &Self) -> bool {
        (self & other).weight() % 2 == 1
    }

    /// The vector whose coordinate `positions[i]` is coordinate i of this one.
    pub(crate) fn spread(&self, positions: &[usize]) -> Self {
        self.ones().map(|index| positions[index]).collect()
    }

    /// The vector whose coordinate i is coordinate `count` + i of this one.
    pub(crate) fn without_first(&self, count: usize) -> Self {
        self.ones().filter_map(|index| index.checked_sub(count)).collect()
    }

    /// The sum of the `rows` that this vector's ones select: a vector-matrix product.
    pub(crate) fn combine(&self, rows: &[Self]) -> Self {
        Self::sum(self.ones().map(|index| &rows[index]))
    }

    /// Adds any number of vectors in one sort, where pairwise merging would be quadratic.
    pub(crate) fn sum<'a>(terms: impl IntoIterator<Item = &'a Self>) -> Self {
        let words = terms.into_iter().flat_map(|term| term.words.iter().copied());
        Self::gather(words.collect(), |ours, theirs| ours ^ theirs)
    }

    fn gather(mut words: Words, join: impl Fn(u64, u64) -> u64) -> Self {
        words.sort_unstable_by_key(|&(position, _)| position);
        words.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = join(kept.1, next.1);
            }
            same
        });
        words.retain(|&mut (_, bits)| bits != 0);
        words.shrink_to_fit();
        Self { words }
    }

    fn merge(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        const END: (usize, u64) = (usize::MAX, 0);
        let (first, second) = (self.words.as_slice(), other.words.as_slice());
        let mut words = Words::with_capacity(first.len().max(second.len()));
        let (mut left, mut right) = (0, 0);
        while left < first.len() || right < second.len() {
            let ours = first.get(left).unwrap_or(&END);
            let theirs = second.get(right).unwrap_or(&END);
            let position = ours.0.min(theirs.0);
            let bits_here = |word: &(usize, u64)| if word.0 == position { word.1 } else { 0 };
            let bits = operation(bits_here(ours), bits_here(theirs));
            if bits != 0 {
                words.push((position, bits));
            }
            left += usize::from(ours.0 == position);
            right += usize::from(theirs.0 == position);
        }
        Self { words }
    }
}

/// The derived form would copy the words one at a time.
impl Clone for Vector {
    fn clone(&self) -> Self {
        Self { words: Words::from_slice(&self.words) }
    }
}

impl Random {
    pub(crate) fn vector(&mut self, width: usize) -> Vector {
        let mut words: Vec<u64> = (0..width.div_ceil(64)).map(|_| self.word()).collect();
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> (width.wrapping_neg() % 64);
        }
        Vector::from_words(&words)
    }
}

/// Collects the indices of the ones, in any order.
impl FromIterator<usize> for Vector {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        let mut words = Words::new();
        for index in indices {
            match words.last_mut() {
                Some((position, bits)) if *position == index / 64 => *bits |= 1 << (index % 64),
                _ => words.push((index / 64, 1 << (index % 64))),
            }
        }
        Self::gather(words, |ours, theirs| ours | theirs)
    }
}

impl BitXor for &Vector {
    type Output = Vector;

    fn bitxor(self, other: Self) -> Vector {
        self.merge(other, |ours, theirs| ours ^ theirs)
    }
}

impl BitAnd for &Vector {
    type Output = Vector;

    fn bitand(self, other: Self) -> Vector {
        self.merge(other, |ours, theirs| ours & theirs)
    }
}

impl BitOr for &Vector {
    type Output = Vector;

    fn bitor(self, other: Self) -> Vector {
        self.merge(other, |ours, theirs| ours | theirs)
    }
}

impl BitXorAssign<&Vector> for Vector {
    fn bitxor_assign(&mut self, other: &Vector) {
        if !other.is_zero() {
            *self = &*self ^ other;
        }
    }
}

impl fmt::Debug for Vector {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.ones()).finish()
    }
}

/// The indices of the ones, like `{0, 2}`.
impl fmt::Display for Vector {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

/// As the list of the indices of the ones.
impl Serialize for Vector {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.ones().collect::<Vec<_>>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Vector {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<usize>::deserialize(deserializer).map(Self::from_iter)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::btree_set;
    use proptest::prelude::*;

    use super::*;

    fn vector<'a>(ones: impl IntoIterator<Item = &'a usize>) -> Vector {
        ones.into_iter().copied().collect()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn vectors_behave_as_sets(a in btree_set(0..300usize, 0..40), b in btree_set(0..300usize, 0..40)) {
            let (u, v) = (vector(&a), vector(b.iter().rev()));
            prop_assert_eq!(u.ones().collect::<BTreeSet<_>>(), a.clone());
            prop_assert_eq!(&u ^ &v, vector(a.symmetric_difference(&b)));
            prop_assert_eq!(&u & &v, vector(a.intersection(&b)));
            prop_assert_eq!(&u | &v, vector(a.union(&b)));
            prop_assert_eq!(Vector::sum([&u, &v, &u]), v.clone());
            prop_assert_eq!((u.lowest(), u.highest()), (a.first().copied(), a.last().copied()));
            prop_assert!((0..300).all(|index| u.get(index) == a.contains(&index)));
            let mut flipped = u.clone();
            b.iter().for_each(|&index| flipped.flip(index));
            prop_assert_eq!(flipped, &u ^ &v);
        }
    }
}
