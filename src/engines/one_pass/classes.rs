//! Finding the nodes of a level that have equal keys, and so are shifts of each other.

use super::prefetch::{LOOKAHEAD, prefetch};
use super::words::are_equal;

const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
/// In place of the classes of a node whose test makes no difference.
const REDUNDANT: u64 = u64::MAX;

#[derive(Default)]
pub(super) struct Classes {
    /// For each node: a hash, both children's classes in one word, and d.
    keys: Vec<u64>,
    /// An open hash table of the first node of each class: half of its hash above its position + 1.
    slots: Vec<u64>,
}

/// A key to be filled in.
pub(super) struct Key<'a> {
    head: &'a mut [u64],
    pub(super) d: &'a mut [u64],
}

impl Key<'_> {
    /// A node without `classes` already has a class, and takes no part.
    #[inline(always)]
    pub(super) fn finish(self, classes: Option<[u32; 2]>) {
        self.head[1] = classes.map_or(REDUNDANT, |[c0, c1]| u64::from(c0) << 32 | u64::from(c1));
    }
}

#[inline(always)]
fn hash(classes: u64, d: &[u64]) -> u64 {
    let rotated = d.iter().zip(0..).map(|(word, index)| word.rotate_left(7 * index));
    fold(classes ^ fold(rotated.fold(0, u64::wrapping_add)))
}

#[inline(always)]
fn fold(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(MIXER);
    (product >> 64) as u64 ^ product as u64
}

impl Classes {
    /// Starts a level of `count` nodes.
    #[inline(always)]
    pub(super) fn blank_keys(
        &mut self,
        count: usize,
        words: usize,
    ) -> impl Iterator<Item = Key<'_>> {
        self.keys.resize(count * (2 + words), 0);
        self.slots.clear();
        self.slots.resize((2 * count).next_power_of_two(), 0);
        self.keys.chunks_exact_mut(2 + words).map(|key| {
            let (head, d) = key.split_at_mut(2);
            Key { head, d }
        })
    }

    /// Tells `on_match` the position of each node, and that of the first node with the same key.
    #[inline(always)]
    pub(super) fn match_keys(&mut self, words: usize, mut on_match: impl FnMut(usize, usize)) {
        let (stride, last_slot) = (2 + words, self.slots.len() - 1);
        // Not when the key is made: reading d back at once would wait for its store.
        self.keys.chunks_exact_mut(stride).for_each(|key| key[0] = hash(key[1], &key[2..]));
        let slot_of = |hash: u64| (hash >> 32) as usize & last_slot;
        for (position, key) in self.keys.chunks_exact(stride).enumerate() {
            if let Some(&ahead) = self.keys.get((position + LOOKAHEAD) * stride) {
                prefetch(&self.slots, slot_of(ahead));
            }
            if key[1] == REDUNDANT {
                continue;
            }
            let (tag, mut slot) = (key[0] << 32, slot_of(key[0]));
            let first = loop {
                if self.slots[slot] == 0 {
                    self.slots[slot] = tag | (position as u64 + 1);
                    break position;
                }
                let member = (self.slots[slot] ^ tag).wrapping_sub(1);
                if member >> 32 == 0
                    && are_equal(&self.keys[member as usize * stride..][..stride], key)
                {
                    break member as usize;
                }
                slot = (slot + 1) & last_slot;
            };
            on_match(position, first);
        }
    }
}
