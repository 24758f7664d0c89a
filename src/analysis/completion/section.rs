//! Choosing hyperplanes whose intersection has few points of a set.
//!
//! The points in the intersection are the mean of the set's Walsh transform over the span of the
//! hyperplanes' normals. So one transform rates every choice.

use crate::{LimitReached, Limits};

/// Each point of a section is a branch of the search. Another try from another first hyperplane
/// costs about as much as a short branch, so it is worth its time while this many are left for it.
const POINTS_PER_TRY: i64 = 4;
/// Later tries seldom find what the earlier ones missed.
const MAX_TRIES: usize = 16;

/// The part of a set that lies in some hyperplanes.
pub(super) struct Section<'a> {
    spectrum: &'a [i64],
    normals: Vec<usize>,
    /// The number of points, with 0.
    size: i64,
}

impl<'a> Section<'a> {
    /// Cuts the set that has this `spectrum` with up to `most` hyperplanes, until only 0 is left.
    pub(super) fn sparse(
        spectrum: &'a [i64],
        most: usize,
        limits: &Limits,
    ) -> Result<Self, LimitReached> {
        let mut best = Self { spectrum, normals: Vec::new(), size: spectrum[0] };
        let mut firsts = Vec::new();
        while most > 0 && best.size > 1 + POINTS_PER_TRY * firsts.len() as i64 {
            let untried = (1..spectrum.len()).filter(|normal| !firsts.contains(normal));
            let first = untried.min_by_key(|&normal| spectrum[normal]);
            let Some(first) = first.filter(|_| firsts.len() < MAX_TRIES) else { break };
            firsts.push(first);
            let section = Self::starting_with(spectrum, first, most, limits)?;
            if section.size < best.size {
                best = section;
            }
        }
        Ok(best)
    }

    fn starting_with(
        spectrum: &'a [i64],
        first: usize,
        most: usize,
        limits: &Limits,
    ) -> Result<Self, LimitReached> {
        let size = (spectrum[0] + spectrum[first]) / 2;
        let mut section = Self { spectrum, normals: vec![first], size };
        while section.size > 1 && section.normals.len() < most {
            limits.check_time()?;
            section.cut();
        }
        // An early hyperplane was chosen without the later ones, so each is chosen again in turn.
        let mut in_vain = 0;
        while section.size > 1 && in_vain + 1 < section.normals.len() {
            limits.check_time()?;
            let before = section.size;
            section.normals.remove(0);
            section.cut();
            in_vain = if section.size < before { 0 } else { in_vain + 1 };
        }
        Ok(section)
    }

    pub(super) fn codimension(&self) -> usize {
        self.normals.len()
    }

    /// Whether `point` lies in all of the hyperplanes.
    pub(super) fn admits(&self, point: usize) -> bool {
        self.normals.iter().all(|normal| (normal & point).count_ones().is_multiple_of(2))
    }

    /// Adds the hyperplane that leaves the fewest points.
    fn cut(&mut self) {
        let (normal, sum) = least_sum(self.spectrum, &self.normals);
        self.normals.push(normal);
        self.size = sum >> self.normals.len();
    }
}

/// The vector outside the span of `normals` that gives the least sum of `values` over the span of
/// them all, and that sum.
fn least_sum(values: &[i64], normals: &[usize]) -> (usize, i64) {
    let Some((&first, others)) = normals.split_first() else {
        let least = (1..values.len()).min_by_key(|&at| values[at]).expect("a dimension is left");
        return (least, values[0] + values[least]);
    };
    // Modulo the first normal, each vector is one that lacks its pivot, and that bit is dropped.
    let below = (1 << first.ilog2()) - 1;
    let narrowed = |vector: usize| vector & below | vector >> 1 & !below;
    let widened = |vector: usize| vector & below | (vector & !below) << 1;
    let pair = |at| values[at] + values[at ^ first];
    let folded: Vec<i64> = (0..values.len() / 2).map(widened).map(pair).collect();
    let others: Vec<usize> = others.iter().map(|&it| narrowed(it.min(it ^ first))).collect();
    let (least, sum) = least_sum(&folded, &others);
    (widened(least), sum)
}
