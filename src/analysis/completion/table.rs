//! A set of shifts as a table, and what the Walsh transform tells about it.

use crate::{LimitReached, Limits};

/// A transform of this many points fits the processor's first cache, so larger ones go by halves.
const CACHED_POINTS: usize = 1 << 12;

/// A set of vectors in a space of few dimensions. A point is a number whose bits select axes.
#[derive(Clone)]
pub(super) struct Table {
    holds: Vec<bool>,
    /// Each axis as a point of the table from which this one was derived, directly or not.
    axes: Vec<usize>,
}

impl Table {
    /// Two transforms of eight bytes a point, and the tables along one branch of the search.
    pub(super) const BYTES_PER_POINT: u64 = 24;

    /// The set of the positions at which `holds` is true. Its length is a power of two.
    pub(super) fn new(holds: Vec<bool>) -> Self {
        Self { axes: (0..holds.len().ilog2()).map(|axis| 1 << axis).collect(), holds }
    }

    pub(super) fn len(&self) -> usize {
        self.holds.iter().filter(|&&holds| holds).count()
    }

    pub(super) fn nonzero_points(&self) -> impl Iterator<Item = usize> + '_ {
        (1..self.holds.len()).filter(|&point| self.holds[point])
    }

    pub(super) fn remove(&mut self, point: usize) {
        self.holds[point] = false;
    }

    /// `point` in the coordinates of the first table.
    pub(super) fn original(&self, point: usize) -> usize {
        let selected = self.axes.iter().enumerate().filter(|&(axis, _)| point >> axis & 1 == 1);
        selected.fold(0, |sum, (_, vector)| sum ^ vector)
    }

    pub(super) fn spectrum(&self, limits: &Limits) -> Result<Vec<i64>, LimitReached> {
        spectrum(self.holds.iter().copied(), limits)
    }

    /// For each shift s, the size of A ∩ (A + s), where A is this set.
    pub(super) fn overlaps(&self, limits: &Limits) -> Result<Vec<i64>, LimitReached> {
        let mut values = self.spectrum(limits)?;
        values.iter_mut().for_each(|value| *value *= *value);
        walsh(&mut values, limits)?;
        values.iter_mut().for_each(|value| *value >>= self.axes.len());
        Ok(values)
    }

    /// A ∩ (A + `shift`) modulo `shift`. Its subspaces are those of A that hold `shift`.
    pub(super) fn divided_by(&self, shift: usize) -> Self {
        let others = (0..self.axes.len()).filter(|&axis| axis != shift.ilog2() as usize);
        let basis: Vec<usize> = others.map(|axis| 1 << axis).collect();
        self.over(&basis, |point| self.holds[point] && self.holds[point ^ shift])
    }

    /// The same set in the smallest space that holds it.
    pub(super) fn within_its_span(self) -> Self {
        let mut basis: Vec<usize> = Vec::new();
        for point in self.nonzero_points() {
            let rest = basis.iter().fold(point, |rest, vector| rest.min(rest ^ vector));
            basis.extend((rest != 0).then_some(rest));
        }
        if basis.len() == self.axes.len() { self } else { self.over(&basis, |it| self.holds[it]) }
    }

    /// The points in the span of `basis` that pass `test`, with `basis` as the axes.
    fn over(&self, basis: &[usize], test: impl Fn(usize) -> bool) -> Self {
        let mut holds = vec![test(0); 1 << basis.len()];
        let mut point = 0;
        for step in 1..holds.len() {
            // In a Gray code, each step adds one vector.
            point ^= basis[step.trailing_zeros() as usize];
            holds[step ^ step >> 1] = test(point);
        }
        Self { holds, axes: basis.iter().map(|&vector| self.original(vector)).collect() }
    }
}

/// The Walsh transform of the set with this truth table.
pub(super) fn spectrum(
    holds: impl Iterator<Item = bool>,
    limits: &Limits,
) -> Result<Vec<i64>, LimitReached> {
    let mut values: Vec<i64> = holds.map(i64::from).collect();
    walsh(&mut values, limits)?;
    Ok(values)
}

/// The Walsh transform in place. Done twice, it multiplies by the length.
pub(super) fn walsh(values: &mut [i64], limits: &Limits) -> Result<(), LimitReached> {
    if values.len() <= CACHED_POINTS {
        // Stages of a fixed length are unrolled, which the shortest ones need to be fast.
        for block in values.as_chunks_mut::<8>().0 {
            (0..3).for_each(|axis| butterflies(block, axis));
        }
        let done = if values.len() < 8 { 0 } else { 3 };
        (done..values.len().ilog2()).for_each(|axis| butterflies(values, axis));
    } else {
        let (low, high) = values.split_at_mut(values.len() / 2);
        walsh(low, limits)?;
        walsh(high, limits)?;
        butterflies(values, values.len().ilog2() - 1);
    }
    limits.check_time()
}

#[inline(always)]
fn butterflies(values: &mut [i64], axis: u32) {
    for pair in values.chunks_exact_mut(2 << axis) {
        let (low, high) = pair.split_at_mut(1 << axis);
        for (low, high) in low.iter_mut().zip(high) {
            (*low, *high) = (*low + *high, *low - *high);
        }
    }
}
