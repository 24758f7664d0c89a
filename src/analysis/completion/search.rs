//! The largest subspace inside a tabulated set, by branch and bound.
//!
//! The bound rests on one fact: a subspace of dimension r meets every subspace of codimension r − 1
//! in a nonzero point. So it is enough to branch on the points of the set in one such subspace,
//! which is chosen to have few, and often has none.

use std::cmp::Reverse;

use super::section::Section;
use super::table::Table;
use crate::run::Stop;
use crate::{LimitReached, Limits};

/// Hears of each bound as soon as it is proven, and may end the search.
pub(super) trait Bounds {
    /// The set holds the span of these independent points.
    fn at_least(&self, rule: &'static str, basis: &[usize]) -> Result<(), Stop>;
    /// The set holds no subspace of a higher dimension.
    fn at_most(&self, rule: &'static str, dimension: usize) -> Result<(), Stop>;
}

/// Makes the two `bounds` on the largest subspace in `set` meet. The set holds 0.
pub(super) fn close(set: Table, bounds: &impl Bounds, limits: &Limits) -> Result<(), Stop> {
    let set = set.within_its_span();
    bounds.at_most("counting", set.len().ilog2() as usize)?;
    let mut least = grow_greedily(&set, bounds, limits)?;
    let most = Section::sparse(&set.spectrum(limits)?, usize::MAX, limits)?.codimension();
    bounds.at_most("hyperplanes", most)?;
    while let Some(basis) = subspace(&set, least + 1, limits)? {
        least += 1;
        bounds.at_least("branching", &basis)?;
    }
    bounds.at_most("branching", least)
}

/// Takes the shift that keeps the most points, until none is left, and gives their number.
fn grow_greedily(set: &Table, bounds: &impl Bounds, limits: &Limits) -> Result<usize, Stop> {
    let (mut rest, mut basis) = (set.clone(), Vec::new());
    loop {
        let overlaps = rest.overlaps(limits)?;
        let Some(shift) = rest.nonzero_points().min_by_key(|&it| Reverse(overlaps[it])) else {
            return Ok(basis.len());
        };
        basis.push(rest.original(shift));
        bounds.at_least("greedy", &basis)?;
        rest = rest.divided_by(shift).within_its_span();
    }
}

/// A basis of a subspace of this `dimension` in `set`, if there is one.
fn subspace(
    set: &Table,
    dimension: usize,
    limits: &Limits,
) -> Result<Option<Vec<usize>>, LimitReached> {
    if dimension == 0 {
        return Ok(Some(Vec::new()));
    }
    let Node { mut set, branches } = Node::new(set, dimension, limits)?;
    for shift in branches {
        if let Some(mut basis) = subspace(&set.divided_by(shift), dimension - 1, limits)? {
            basis.push(set.original(shift));
            return Ok(Some(basis));
        }
        set.remove(shift);
    }
    Ok(None)
}

/// One step of the search for a subspace of a given nonzero dimension.
struct Node {
    /// The points that may lie in one.
    set: Table,
    /// If there is one, then there is one that holds one of these. The most promising is first.
    branches: Vec<usize>,
}

impl Node {
    fn new(set: &Table, dimension: usize, limits: &Limits) -> Result<Self, LimitReached> {
        let size = 1 << dimension;
        let mut set = set.clone();
        // A subspace through s lies in A ∩ (A + s), so s is of no use if that is too small.
        let overlaps = loop {
            if set.len() < size {
                return Ok(Self { set, branches: Vec::new() });
            }
            set = set.within_its_span();
            let overlaps = set.overlaps(limits)?;
            let useless: Vec<usize> =
                set.nonzero_points().filter(|&it| overlaps[it] < size as i64).collect();
            if useless.is_empty() {
                break overlaps;
            }
            useless.into_iter().for_each(|point| set.remove(point));
        };
        // A period of the set can be added to any subspace in it.
        let period = set.nonzero_points().find(|&it| overlaps[it] == overlaps[0]);
        if let Some(period) = period {
            return Ok(Self { set, branches: vec![period] });
        }
        let spectrum = set.spectrum(limits)?;
        let section = Section::sparse(&spectrum, dimension - 1, limits)?;
        let mut branches: Vec<usize> =
            set.nonzero_points().filter(|&point| section.admits(point)).collect();
        branches.sort_by_key(|&point| (Reverse(overlaps[point]), point));
        Ok(Self { set, branches })
    }
}
