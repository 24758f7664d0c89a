//! The bases of the classes' spaces, as shared lists of packed rows.
//!
//! A basis is in reduced echelon form, with a row's highest bit as its pivot and the highest pivot
//! first. Equal lists are stored once, so the long bases of parity cost one row a level.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashTable};

use super::words::{block, is_zero};
use crate::gf2::words::{add, lane_of, mask};

/// The span of a basis and of the unit vectors outside the support.
#[derive(Clone, Copy)]
pub(crate) struct Space<'a> {
    pub(crate) support: &'a [u64],
    pub(crate) basis: u32,
}

/// More eliminations than this are not remembered.
const MAX_CACHED_WORDS: usize = 1 << 20;

pub(crate) struct Bases {
    words: usize,
    /// For each list but the empty one: its pivot and the rest of the list, then its first row.
    cells: Vec<u64>,
    lists: HashTable<u32>,
    eliminations: HashMap<Vec<u64>, Elimination>,
    cached_words: usize,
    scratch: Vec<u64>,
}

/// A pivot, a left half and a right half.
type Row = (usize, Vec<u64>, Vec<u64>);

/// Two bases, cut to their common support and eliminated together.
struct Elimination {
    /// The cut rows, each with what adding it to d adds to the shift.
    rows: Vec<Row>,
    intersection: u32,
}

impl Bases {
    pub(crate) const EMPTY: u32 = 0;

    pub(crate) fn new(words: usize) -> Self {
        Self {
            words,
            cells: vec![0; 1 + words],
            lists: HashTable::new(),
            eliminations: HashMap::new(),
            cached_words: 0,
            scratch: Vec::new(),
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        8 * self.cells.len() as u64
    }

    pub(crate) fn rows(&self, basis: u32) -> impl Iterator<Item = &[u64]> {
        self.pivoted_rows(basis).map(|(_, row)| row)
    }

    /// The basis that has `row`, whose pivot is the highest, before `rest`.
    pub(super) fn push(&mut self, row: &[u64], rest: u32) -> u32 {
        let stride = 1 + self.words;
        let new = self.cells.len() / stride;
        self.cells.push((pivot(row).unwrap_or(0) as u64) << 32 | u64::from(rest));
        self.cells.extend(row);
        let cell = |list: u32| &self.cells[list as usize * stride..][..stride];
        let wanted = cell(new as u32);
        let entry = self.lists.entry(
            FixedState::default().hash_one(wanted),
            |&list| cell(list) == wanted,
            |&list| FixedState::default().hash_one(cell(list)),
        );
        let list = *entry.or_insert(new as u32).get();
        self.cells.truncate(stride * (new + usize::from(list as usize == new)));
        list
    }

    /// The basis of the intersection, whose support is the union of the two.
    pub(crate) fn intersection(&mut self, first: Space, second: Space) -> u32 {
        if first.basis == second.basis {
            return first.basis;
        }
        self.reconcile(first, second, &mut vec![0; self.words], &mut vec![0; self.words])
    }

    /// One block of the sum of the rows whose pivots a vector has. Adding that reduces the vector.
    #[inline(always)]
    pub(super) fn sum_of_rows<const LANES: usize>(
        &self,
        basis: u32,
        has: impl Fn(usize) -> bool,
        index: usize,
    ) -> [u64; LANES] {
        let mut sum = [0; LANES];
        for (pivot, row) in self.pivoted_rows(basis) {
            // Without a branch, which would be a toss-up.
            let (taken, row) = (mask(has(pivot)), block::<LANES>(row, index));
            sum = std::array::from_fn(|lane| sum[lane] ^ row[lane] & taken);
        }
        sum
    }

    #[inline(always)]
    fn pivoted_rows(&self, mut basis: u32) -> impl Iterator<Item = (usize, &[u64])> {
        std::iter::from_fn(move || {
            (basis != Self::EMPTY).then(|| {
                let cell = &self.cells[basis as usize * (1 + self.words)..][..1 + self.words];
                basis = cell[0] as u32;
                ((cell[0] >> 32) as usize, &cell[1..])
            })
        })
    }

    /// Reduces `d`, which lies in the common support, modulo both spaces. What that takes from
    /// `first`, and outside its support from `second`, goes to `shift`. Gives the intersection.
    pub(crate) fn reconcile(
        &mut self,
        first: Space,
        second: Space,
        d: &mut [u64],
        shift: &mut [u64],
    ) -> u32 {
        if is_zero(first.support) {
            return second.basis;
        }
        self.scratch.clear();
        self.scratch.push(u64::from(first.basis) << 32 | u64::from(second.basis));
        self.scratch.extend(first.support.iter().chain(second.support));
        if !self.eliminations.contains_key(&self.scratch) {
            if self.cached_words > MAX_CACHED_WORDS {
                self.eliminations.clear();
                self.cached_words = 0;
            }
            let elimination = self.eliminate(first, second);
            self.cached_words += (elimination.rows.len() + 1) * (2 * self.words + 8);
            self.eliminations.insert(self.scratch.clone(), elimination);
        }
        let elimination = &self.eliminations[&self.scratch];
        for (pivot, cut, step) in &elimination.rows {
            if lane_of(d, *pivot) {
                add(d, cut);
                add(shift, step);
            }
        }
        elimination.intersection
    }

    /// The Zassenhaus algorithm: a sum of rows that vanishes on the common support lies in both.
    fn eliminate(&mut self, first: Space, second: Space) -> Elimination {
        let masked = |row: &[u64], support: &[u64], invert: u64| -> Vec<u64> {
            row.iter().zip(support).map(|(row, support)| row & (support ^ invert)).collect()
        };
        let ours = self.rows(first.basis).map(|row| (masked(row, second.support, 0), row.to_vec()));
        let theirs = self.rows(second.basis);
        let theirs =
            theirs.map(|row| [0, !0].map(|invert| masked(row, first.support, invert)).into());
        let (rows, common) = echelon(ours.chain(theirs));
        Elimination { rows, intersection: self.span(common) }
    }

    /// The basis of the span of `rows`.
    pub(crate) fn span(&mut self, rows: Vec<Vec<u64>>) -> u32 {
        let (rows, _) = echelon(rows.into_iter().map(|row| (row, Vec::new())));
        let mut basis = Self::EMPTY;
        for (_, mut row, _) in rows.into_iter().rev() {
            for (pivot, lower) in self.pivoted_rows(basis) {
                if lane_of(&row, pivot) {
                    add(&mut row, lower);
                }
            }
            basis = self.push(&row, basis);
        }
        basis
    }
}

/// The rows whose left halves are independent, highest pivot first, and the right halves of the
/// sums whose left halves vanish.
fn echelon(halves: impl Iterator<Item = (Vec<u64>, Vec<u64>)>) -> (Vec<Row>, Vec<Vec<u64>>) {
    let (mut rows, mut vanished) = (Vec::<Row>::new(), Vec::new());
    for (mut left, mut right) in halves {
        loop {
            let Some(pivot) = pivot(&left) else { break vanished.push(right) };
            match rows.binary_search_by(|row| pivot.cmp(&row.0)) {
                Ok(found) => {
                    add(&mut left, &rows[found].1);
                    add(&mut right, &rows[found].2);
                }
                Err(gap) => break rows.insert(gap, (pivot, left, right)),
            }
        }
    }
    (rows, vanished)
}

fn pivot(row: &[u64]) -> Option<usize> {
    let word = row.iter().rposition(|&word| word != 0)?;
    Some(64 * word + row[word].ilog2() as usize)
}
