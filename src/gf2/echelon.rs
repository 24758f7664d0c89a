//! Gaussian elimination on rows of two halves, the working form of the Zassenhaus algorithm.

use std::collections::BTreeMap;

use super::Vector;

/// Rows `(left | right)` whose left halves have distinct pivots.
#[derive(Default)]
pub(super) struct Echelon {
    rows: BTreeMap<usize, (Vector, Vector)>,
}

impl Echelon {
    /// Adds rows to `(left | right)` until its left half is zero or has a new pivot.
    pub(super) fn reduce(&self, mut left: Vector, mut right: Vector) -> (Vector, Vector) {
        while let Some(row) = left.lowest().and_then(|pivot| self.rows.get(&pivot)) {
            left ^= &row.0;
            right ^= &row.1;
        }
        (left, right)
    }

    /// Adds a row, or returns what is left of its right half if its left half is dependent.
    pub(super) fn insert(&mut self, mut left: Vector, mut right: Vector) -> Option<Vector> {
        while let Some(pivot) = left.lowest() {
            let Some(row) = self.rows.get_mut(&pivot) else {
                self.rows.insert(pivot, (left, right));
                return None;
            };
            // Keeping the row that reaches further spares x₀ + xᵢ a walk through all earlier rows.
            if left.highest() > row.0.highest() {
                (left, right) = std::mem::replace(row, (left, right));
            }
            left ^= &row.0;
            right ^= &row.1;
        }
        Some(right)
    }

    /// The left halves in reduced row echelon form.
    pub(super) fn into_canonical_basis(self) -> Vec<Vector> {
        let pivots: Vec<usize> = self.rows.keys().copied().collect();
        let mut basis: Vec<Vector> = self.rows.into_values().map(|(left, _)| left).collect();
        for row in (0..basis.len()).rev() {
            let later = basis[row].ones().skip(1).filter_map(|one| pivots.binary_search(&one).ok());
            let correction = Vector::sum(later.map(|other| &basis[other]));
            basis[row] ^= &correction;
        }
        basis
    }
}
