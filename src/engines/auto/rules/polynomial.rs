//! Polynomials over GF(2) of low degree: the algebraic normal form.

use hashbrown::HashSet;
use hashbrown::hash_set::Entry;

use crate::gf2::Vector;

/// As many factors as fit in 16 bytes. An S-box of 8 bits needs no more.
const MAX_DEGREE: usize = 8;
pub(crate) const MAX_INPUTS: usize = u16::MAX as usize;

/// A product of inputs. It lists their numbers plus one, descending, and then zeros.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial([u16; MAX_DEGREE]);

impl Monomial {
    const ONE: Self = Self([0; MAX_DEGREE]);

    pub(crate) fn degree(self) -> usize {
        self.inputs().count()
    }

    pub(crate) fn inputs(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().map_while(|factor| usize::from(factor).checked_sub(1))
    }

    /// The product, unless its degree is too high.
    fn times(self, other: Self) -> Option<Self> {
        let (mut product, mut ours, mut theirs) = (Self::ONE, 0, 0);
        for position in 0.. {
            let [a, b] = [self.0.get(ours), other.0.get(theirs)].map(|it| *it.unwrap_or(&0));
            if a.max(b) == 0 {
                break;
            }
            *product.0.get_mut(position)? = a.max(b);
            ours += usize::from(a >= b);
            theirs += usize::from(b >= a);
        }
        Some(product)
    }

    /// Without the factors whose positions are the ones of `positions`.
    fn without(self, positions: u32) -> Self {
        let kept = (0..MAX_DEGREE).filter(|at| positions >> at & 1 == 0).map(|at| self.0[at]);
        let mut rest = Self::ONE;
        rest.0.iter_mut().zip(kept).for_each(|(slot, factor)| *slot = factor);
        rest
    }
}

/// A sum of monomials.
#[derive(Clone, Default)]
pub(crate) struct Polynomial(HashSet<Monomial>);

impl Polynomial {
    /// A monomial and its share of a hash table that is half full.
    pub(crate) const BYTES_PER_TERM: u64 = 2 * (size_of::<Monomial>() as u64 + 1);

    pub(crate) fn input(input: usize) -> Self {
        let mut term = Monomial::ONE;
        term.0[0] = input as u16 + 1;
        Self(HashSet::from_iter([term]))
    }

    pub(crate) fn term_count(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = Monomial> + '_ {
        self.0.iter().copied()
    }

    pub(crate) fn add(&mut self, other: &Self) {
        other.terms().for_each(|term| self.toggle(term));
    }

    /// The product of two polynomials, each plus one if negated, unless its degree is too high.
    pub(crate) fn product(factors: [(&Self, bool); 2]) -> Option<Self> {
        let [ours, theirs] = factors.map(|(polynomial, is_negated)| {
            polynomial.terms().chain(is_negated.then_some(Monomial::ONE)).collect::<Vec<_>>()
        });
        let mut product = Self::default();
        for a in ours {
            for &b in &theirs {
                product.toggle(a.times(b)?);
            }
        }
        Some(product)
    }

    /// p(x) + p(x + `shift`), unless that means looking at more terms than are left.
    pub(crate) fn derivative(&self, shift: &Vector, terms_left: &mut usize) -> Option<Self> {
        *terms_left = terms_left.checked_sub(self.term_count())?;
        let mut is_flipped = vec![false; shift.highest().map_or(0, |highest| highest + 2)];
        shift.ones().for_each(|one| is_flipped[one + 1] = true);
        let mut derivative = Self::default();
        for term in self.terms() {
            let is_flipped = |&at: &usize| is_flipped.get(usize::from(term.0[at])) == Some(&true);
            let flipped = (0..MAX_DEGREE).filter(is_flipped).fold(0u32, |all, at| all | 1 << at);
            // Multiplying out leaves a term for each nonempty set of the flipped factors.
            let mut dropped = flipped;
            while dropped != 0 {
                *terms_left = terms_left.checked_sub(1)?;
                derivative.toggle(term.without(dropped));
                dropped = (dropped - 1) & flipped;
            }
        }
        Some(derivative)
    }

    fn toggle(&mut self, term: Monomial) {
        match self.0.entry(term) {
            Entry::Occupied(found) => _ = found.remove(),
            Entry::Vacant(gap) => _ = gap.insert(),
        }
    }
}
