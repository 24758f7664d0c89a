//! The class, shift and space of the nodes, packed in one array.
//!
//! Only a window of the nodes is kept. Those below the deepest child of the levels still to come
//! are dropped, so a layered diagram needs a few levels' worth of memory, and stays in the cache.

use super::bases::{Bases, Space};
use super::prefetch::prefetch;
use crate::bdd::{Bdd, Node};

/// A head, a shift and a support.
#[derive(Clone, Copy)]
pub(super) struct Record<'a>(&'a [u64]);

impl<'a> Record<'a> {
    /// The class is named after its first node.
    #[inline(always)]
    pub(super) fn class(self) -> u32 {
        self.0[0] as u32
    }

    #[inline(always)]
    pub(super) fn shift(self) -> &'a [u64] {
        &self.0[1..=self.0.len() / 2]
    }

    #[inline(always)]
    pub(super) fn support(self) -> &'a [u64] {
        &self.0[1 + self.0.len() / 2..]
    }

    #[inline(always)]
    pub(super) fn space(self) -> Space<'a> {
        Space { support: self.support(), basis: (self.0[0] >> 32) as u32 }
    }
}

#[inline(always)]
pub(super) fn head(class: u32, basis: u32) -> u64 {
    u64::from(basis) << 32 | u64::from(class)
}

/// A record to be filled in.
pub(super) struct Blank<'a> {
    pub(super) head: &'a mut u64,
    pub(super) shift: &'a mut [u64],
    pub(super) support: &'a mut [u64],
}

pub(super) struct Records {
    /// The two leaves and then the window.
    packed: Vec<u64>,
    /// How much of `packed` is in use. The rest is kept, so that it need not be cleared again.
    length: usize,
    words: usize,
    dropped: usize,
    /// For each level still to come, top first, the first inner node that it or a higher one reads.
    first_needed: Vec<usize>,
}

const LEAVES: usize = 2;
/// Dropping moves the rest of the window, which is not worth it while all fits the cache.
const LEAST_DROPPED_WORDS: usize = 1 << 14;
const WORDS_A_LINE: usize = 8;
/// The processor sees for itself that a longer record goes on.
const MAX_FETCHED_LINES: usize = 5;

impl Records {
    pub(super) fn new(bdd: &Bdd, words: usize) -> Self {
        let first_read = |level: &[Node]| {
            let inner = |child: usize| (child as u32).wrapping_sub(LEAVES as u32);
            let children =
                level.iter().map(|node| inner(node.low.index()).min(inner(node.high.index())));
            children.fold(u32::MAX, u32::min) as usize
        };
        let mut first_needed: Vec<usize> = bdd.levels().map(first_read).collect();
        first_needed.reverse();
        for level in 1..first_needed.len() {
            first_needed[level] = first_needed[level].min(first_needed[level - 1]);
        }
        let mut packed = vec![0; LEAVES * stride(words)];
        packed[stride(words)] = head(1, Bases::EMPTY);
        Self { length: packed.len(), packed, words, dropped: 0, first_needed }
    }

    /// The nodes so far, leaves included.
    pub(super) fn node_count(&self) -> usize {
        self.dropped + self.length / stride(self.words)
    }

    /// The bytes held once a level of `count` nodes is added, with its keys.
    pub(super) fn bytes_with(&self, count: usize) -> u64 {
        8 * (self.length + 2 * count * stride(self.words)) as u64
    }

    pub(super) fn get(&self, node: usize) -> Record<'_> {
        Below { packed: &self.packed, words: self.words, dropped: self.dropped }.get(node)
    }

    /// Adds the next level, of `count` nodes. `words` is the width that was given to `new`.
    #[inline(always)]
    pub(super) fn grow(&mut self, count: usize, words: usize) -> (Below<'_>, Level<'_>) {
        let first_node = self.node_count();
        let window = first_node - LEAVES - self.dropped;
        let unneeded = self.first_needed.pop().map_or(0, |first| window.min(first - self.dropped));
        if 2 * unneeded >= window && unneeded * stride(words) >= LEAST_DROPPED_WORDS {
            let kept = (LEAVES + unneeded) * stride(words)..self.length;
            self.packed.copy_within(kept, LEAVES * stride(words));
            self.length -= unneeded * stride(words);
            self.dropped += unneeded;
        }
        let start = self.length;
        self.length += count * stride(words);
        self.packed.resize(self.length.max(self.packed.len()), 0);
        let (below, new) = self.packed[..self.length].split_at_mut(start);
        (
            Below { packed: below, words, dropped: self.dropped },
            Level { packed: new, words, first_node },
        )
    }
}

#[inline(always)]
fn stride(words: usize) -> usize {
    1 + 2 * words
}

/// The records of the finished levels.
#[derive(Clone, Copy)]
pub(super) struct Below<'a> {
    packed: &'a [u64],
    words: usize,
    dropped: usize,
}

impl<'a> Below<'a> {
    #[inline(always)]
    pub(super) fn get(self, node: usize) -> Record<'a> {
        let position = if node < LEAVES { node } else { node - self.dropped };
        Record(&self.packed[position * stride(self.words)..][..stride(self.words)])
    }

    /// Starts to bring a node's record into the cache.
    #[inline(always)]
    pub(super) fn fetch(self, node: usize) {
        let start = node.saturating_sub(self.dropped) * stride(self.words);
        // Records are not aligned, so even a short one may end in the next line.
        let last = stride(self.words) - 1;
        for line in 0..(last.div_ceil(WORDS_A_LINE) + 1).min(MAX_FETCHED_LINES) {
            prefetch(self.packed, start + last.min(WORDS_A_LINE * line));
        }
    }
}

/// The records of the level in work.
pub(super) struct Level<'a> {
    packed: &'a mut [u64],
    words: usize,
    first_node: usize,
}

impl Level<'_> {
    #[inline(always)]
    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = Blank<'_>> {
        let words = self.words;
        self.packed.chunks_exact_mut(stride(words)).map(move |record| {
            let (head, rest) = record.split_at_mut(1);
            let (shift, support) = rest.split_at_mut(words);
            Blank { head: &mut head[0], shift, support }
        })
    }

    /// Gives the record at `position`, whose class is still 0, the class of the one at `first`.
    #[inline(always)]
    pub(super) fn name_class_after(&mut self, position: usize, first: usize) {
        self.packed[position * stride(self.words)] |= (self.first_node + first) as u64;
    }
}
