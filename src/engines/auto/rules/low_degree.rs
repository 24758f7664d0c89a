//! The exact periods of an output of low algebraic degree, by linear algebra.
//!
//! Write D_s for the derivative p(x) + p(x + s). Then D_(s+t) = D_s + D_t + D_s D_t, and a second
//! derivative has a lower degree than the first (Lai, *Higher order derivatives and differential
//! cryptanalysis*, 1994). So on any space of shifts, the terms of the highest degree that occurs in
//! their derivatives are linear in s. A period makes them vanish, which leaves a subspace whose
//! derivatives have a lower degree. After at most as many eliminations as p has degrees, only the
//! periods are left.

use hashbrown::HashMap;

use super::polynomial::{Monomial, Polynomial};
use crate::circuit::{Gate, Graph, Lit};
use crate::engines::auto::tuning::{MAX_DERIVATIVE_TERMS, MAX_PRODUCT_TERMS};
use crate::gf2::{Subspace, Vector};
use crate::{LimitReached, Limits};

/// The polynomials of a graph's nodes, which are added in order.
pub(crate) struct Polynomials {
    /// `None` for a node whose polynomial is too large, or no longer needed.
    of_nodes: Vec<Option<Polynomial>>,
    reads_left: Vec<u32>,
    terms: usize,
    max_terms: usize,
}

/// Parity constraints on the periods of one output.
#[derive(Default)]
pub(crate) struct Bound {
    pub(crate) constraints: Vec<Vector>,
    /// Whether every shift that meets them is a period.
    pub(crate) is_exact: bool,
}

impl Polynomials {
    pub(crate) fn new(graph: &Graph, memory: u64) -> Self {
        let inputs = (0..graph.input_count()).map(Polynomial::input);
        Self {
            of_nodes: [Polynomial::default()].into_iter().chain(inputs).map(Some).collect(),
            reads_left: graph.fanout_counts(),
            terms: graph.input_count(),
            max_terms: (memory / Polynomial::BYTES_PER_TERM) as usize,
        }
    }

    pub(crate) fn add_gate(&mut self, gate: Gate) {
        let [a, b] = gate.fanins();
        let polynomial = if gate.is_xor() { self.sum(a, b) } else { self.product(a, b) };
        for node in [a.node(), b.node()] {
            self.reads_left[node] -= 1;
            if self.reads_left[node] == 0 {
                self.take(node);
            }
        }
        let polynomial = polynomial.filter(|new| self.terms + new.term_count() <= self.max_terms);
        self.terms += polynomial.as_ref().map_or(0, Polynomial::term_count);
        self.of_nodes.push(polynomial);
    }

    /// What the polynomial of `output` shows, which is nothing if it has none.
    pub(crate) fn bound(&self, output: Lit, limits: &Limits) -> Result<Bound, LimitReached> {
        let Some(polynomial) = &self.of_nodes[output.node()] else { return Ok(Bound::default()) };
        let support: Vector = polynomial.terms().flat_map(Monomial::inputs).collect();
        let support: Vec<usize> = support.ones().collect();
        let (mut shifts, mut terms_left) = (Subspace::full(support.len()), MAX_DERIVATIVE_TERMS);
        let is_exact = 'eliminating: loop {
            let mut leading = LeadingTerms::default();
            for (index, shift) in shifts.basis().iter().enumerate() {
                limits.check_time()?;
                match polynomial.derivative(&shift.spread(&support), &mut terms_left) {
                    Some(derivative) => leading.add(index, &derivative),
                    None => break 'eliminating false,
                }
            }
            if leading.holders.is_empty() {
                break true;
            }
            let sums =
                Subspace::span(leading.holders.into_values()).annihilator(shifts.dimension());
            shifts = Subspace::span(sums.basis().iter().map(|sum| sum.combine(shifts.basis())));
        };
        let constraints = shifts.annihilator(support.len()).spread(&support).basis().to_vec();
        Ok(Bound { constraints, is_exact })
    }

    /// A long sum grows in place if it is read for the last time, and so is never copied.
    fn sum(&mut self, a: Lit, b: Lit) -> Option<Polynomial> {
        let size = |lit: Lit| Some(self.of_nodes[lit.node()].as_ref()?.term_count());
        let [long, short] = if size(a)? >= size(b)? { [a, b] } else { [b, a] }.map(Lit::node);
        let mut sum =
            if self.reads_left[long] == 1 { self.take(long) } else { self.of_nodes[long].clone() }?;
        sum.add(self.of_nodes[short].as_ref()?);
        Some(sum)
    }

    fn product(&self, a: Lit, b: Lit) -> Option<Polynomial> {
        let factor = |lit: Lit| Some((self.of_nodes[lit.node()].as_ref()?, lit.is_negated()));
        let (a, b) = (factor(a)?, factor(b)?);
        let pairs = a.0.term_count().saturating_mul(b.0.term_count());
        if pairs <= MAX_PRODUCT_TERMS { Polynomial::product([a, b]) } else { None }
    }

    fn take(&mut self, node: usize) -> Option<Polynomial> {
        self.of_nodes[node].take().inspect(|old| self.terms -= old.term_count())
    }
}

/// The terms of the highest degree in some polynomials.
#[derive(Default)]
struct LeadingTerms {
    degree: usize,
    /// For each such term, the indices of the polynomials that have it.
    holders: HashMap<Monomial, Vector>,
}

impl LeadingTerms {
    fn add(&mut self, index: usize, polynomial: &Polynomial) {
        for term in polynomial.terms() {
            if term.degree() > self.degree {
                self.degree = term.degree();
                self.holders.clear();
            }
            if term.degree() == self.degree {
                self.holders.entry(term).or_default().flip(index);
            }
        }
    }
}
