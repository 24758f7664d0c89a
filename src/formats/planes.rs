//! A table as one packed truth table for each output, and the diagram of those.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use crate::Names;
use crate::bdd::{Bdd, BddBuilder, NodeId};

/// There are few functions of this many inputs, so an array can stand in for hashing them.
const SMALL_INPUTS: usize = 4;
/// A hash table of this many pairs fits the second-level cache.
const PAIRS_PER_PART: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Planes {
    /// Bit i of plane j is bit j of entry i.
    planes: Vec<Vec<u64>>,
    /// The entries that do not fill a word yet.
    recent: Vec<u64>,
    length: usize,
}

impl Planes {
    /// From the values of each output at `length` points, 64 a word.
    pub(super) fn of_outputs(planes: Vec<Vec<u64>>, length: usize) -> Self {
        Self { planes, recent: Vec::new(), length }
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub(super) fn push(&mut self, entry: u64) {
        self.recent.push(entry);
        self.length += 1;
        if self.recent.len() == 64 {
            self.pack();
        }
    }

    fn pack(&mut self) {
        let width = self.recent.iter().fold(1, |all, entry| all | entry).ilog2() as usize + 1;
        while self.planes.len() < width {
            self.planes.push(vec![0; (self.length - 1) / 64]);
        }
        for (bit, plane) in self.planes.iter_mut().enumerate() {
            let placed = self.recent.iter().enumerate().map(|(at, entry)| (entry >> bit & 1) << at);
            plane.push(placed.fold(0, |word, bit| word | bit));
        }
        self.recent.clear();
    }

    /// The reduced diagram of a table whose length is a power of two. The last input is on top, so
    /// that each node stands for a run of entries.
    pub(super) fn into_bdd(mut self) -> Bdd {
        if !self.recent.is_empty() {
            self.pack();
        }
        let inputs = self.length.ilog2() as usize;
        let mut builder = BddBuilder::over((0..inputs).rev().collect());
        let small = inputs.min(SMALL_INPUTS);
        let mut known = SmallFunctions::new(small, inputs);
        let mut nodes = Vec::with_capacity(self.planes.len() * (self.length >> small));
        for plane in self.planes {
            let runs = (0..self.length).step_by(1 << small).map(|at| plane[at / 64] >> (at % 64));
            nodes.extend(runs.map(|bits| known.node(small, bits as usize, &mut builder)));
        }
        for level in (0..inputs - small).rev() {
            let pairs = nodes.as_chunks().0;
            let mut joined = Vec::with_capacity(pairs.len());
            for (&[low, high], first) in pairs.iter().zip(first_occurrences(pairs)) {
                joined.push(match joined.get(first as usize) {
                    Some(&node) => node,
                    None if low == high => low,
                    None => builder.push(level, low, high),
                });
            }
            nodes = joined;
        }
        builder.finish(&nodes, Names::default())
    }
}

/// For each pair, the position of the first that equals it. The pairs are split by their hash, and
/// looked up a part at a time, since one table for millions would miss the cache at every step.
fn first_occurrences(pairs: &[impl Copy + Eq + Hash]) -> Vec<u32> {
    let part_count = pairs.len().div_ceil(PAIRS_PER_PART).next_power_of_two();
    let mut parts = vec![Vec::new(); part_count];
    let hasher = FixedState::default();
    for (position, pair) in (0u32..).zip(pairs) {
        parts[hasher.hash_one(pair) as usize & (part_count - 1)].push((*pair, position));
    }
    let (mut firsts, mut seen) = (vec![0; pairs.len()], HashMap::new());
    for part in parts {
        seen.clear();
        for (pair, position) in part {
            firsts[position as usize] = *seen.entry(pair).or_insert(position);
        }
    }
    firsts
}

/// The nodes made so far for functions of the lowest inputs.
struct SmallFunctions {
    /// By the number of inputs, and then by truth table.
    nodes: Vec<Vec<Option<NodeId>>>,
    levels: usize,
}

impl SmallFunctions {
    fn new(inputs: usize, levels: usize) -> Self {
        let mut nodes = vec![vec![Some(NodeId::FALSE), Some(NodeId::TRUE)]];
        nodes.extend((1..=inputs).map(|count| vec![None; 1 << (1 << count)]));
        Self { nodes, levels }
    }

    /// The node of the truth table over `inputs` inputs in the lowest of `bits`.
    fn node(&mut self, inputs: usize, bits: usize, builder: &mut BddBuilder) -> NodeId {
        let bits = bits & (self.nodes[inputs].len() - 1);
        if let Some(node) = self.nodes[inputs][bits] {
            return node;
        }
        let halves = [bits, bits >> (1 << (inputs - 1))];
        let [low, high] = halves.map(|half| self.node(inputs - 1, half, builder));
        let node = if low == high { low } else { builder.push(self.levels - inputs, low, high) };
        *self.nodes[inputs][bits].insert(node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_pairs_find_each_other_across_parts() {
        let (distinct, count) = (PAIRS_PER_PART as u32 + 7, 5 * PAIRS_PER_PART as u32);
        let pairs: Vec<_> = (0..count).map(|at| [at % distinct, 0]).collect();
        assert!(first_occurrences(&pairs).into_iter().eq((0..count).map(|at| at % distinct)));
    }
}
