//! `bdd`: V(f) of a diagram in one pass, with one hash look-up a node.
//!
//! "T is a shift of U" is an equivalence, so a node's class can be named by hashing where the paper
//! compares pairs. (LIMDDs, by Vinkhuijzen and others, rest on the same idea.) Each node T gets a
//! class c and a shift a with T(x) = R_c(x + a), and the space V_c of the class's periods. If its
//! children have (c0, a0) and (c1, a1) with c0 ≤ c1, its class is fixed by its level, c0, c1, and
//! the remainder d of a0 + a1 modulo V_c0 + V_c1.
//!
//! Vectors are packed words in which the lowest bit is the deepest level. A space is a support,
//! outside which every input is free, and a basis inside it, which is nearly always empty.

mod bases;
mod records;

use std::hash::{BuildHasher, Hasher};

use bases::{Bases, Space};
use foldhash::fast::FixedState;
use records::{Record, Records};

use super::{Engine, Job, Method};
use crate::bdd::{Bdd, Node};
use crate::gf2::{Subspace, Vector};
use crate::{LimitReached, Limits};

pub(super) const ENGINE: Engine = Engine {
    name: "bdd",
    summary: "one pass over a BDD, with one hash look-up a node",
    method: Method::Bdd(|bdd, job: &Job| Ok(periods(bdd, &job.limits)?)),
};

/// The first word of the key of a node whose test makes no difference.
const REDUNDANT: u64 = u64::MAX;

pub(super) fn periods(bdd: &Bdd, limits: &Limits) -> Result<Subspace, LimitReached> {
    let n = bdd.order().len();
    let words = n.div_ceil(64).max(1);
    let mut pass = Pass {
        records: Records::new(bdd, words),
        bases: Bases::new(words),
        keys: Vec::new(),
        slots: Vec::new(),
    };
    let mut roots: Vec<usize> = bdd.roots().iter().map(|root| root.index()).collect();
    roots.sort_unstable_by(|a, b| b.cmp(a));
    let (mut support, mut basis) = (vec![0; words], Bases::EMPTY);
    for level in bdd.levels() {
        limits.check_time()?;
        limits.check_memory(pass.records.bytes_with(level.len()) + pass.bases.bytes())?;
        let bit = n - 1 - level[0].level as usize;
        // With a constant width, the loops over words compile to straight code.
        match words {
            1 => pass.add_level(level, bit, 1),
            2 => pass.add_level(level, bit, 2),
            _ => pass.add_level(level, bit, words),
        }
        while let Some(root) = roots.pop_if(|root| *root < pass.records.node_count()) {
            let root = pass.records.get(root).space;
            basis = pass.bases.intersection(Space { support: &support, basis }, root);
            support.iter_mut().zip(root.support).for_each(|(ours, theirs)| *ours |= theirs);
        }
    }
    let input_at: Vec<usize> = bdd.order().iter().rev().copied().collect();
    let support = Vector::from_words(&support);
    let free = (0..n).filter(|&bit| !support.get(bit)).map(Vector::unit);
    let vectors = free.chain(pass.bases.rows(basis).map(Vector::from_words));
    Ok(Subspace::span(vectors.map(|vector| vector.spread(&input_at))))
}

struct Pass {
    records: Records,
    bases: Bases,
    /// For each node of the level: c0 and c1 in one word, then d.
    keys: Vec<u64>,
    /// An open hash table of the level's classes: half a hash, and the position of the first member
    /// counted from 1.
    slots: Vec<[u32; 2]>,
}

impl Pass {
    /// Two loops and not one, so that the cache misses of many nodes overlap in each.
    #[inline(always)]
    fn add_level(&mut self, level: &[Node], bit: usize, words: usize) {
        self.keys.resize(level.len() * (1 + words), 0);
        let (below, mut new) = self.records.grow(level.len(), words);
        let keys = self.keys.chunks_exact_mut(1 + words);
        for ((node, key), record) in level.iter().zip(keys).zip(new.iter_mut()) {
            let (low, high) = (below.get(node.low.index()), below.get(node.high.index()));
            describe(low, high, bit, &mut self.bases, key, record);
        }

        self.slots.clear();
        self.slots.resize((2 * level.len()).next_power_of_two(), [0; 2]);
        let last_slot = self.slots.len() - 1;
        let key_at = |position: usize| &self.keys[position * (1 + words)..][..1 + words];
        for position in 0..level.len() {
            let key = key_at(position);
            if key[0] == REDUNDANT {
                continue;
            }
            let hash = hash_words(key);
            let (tag, mut slot) = ((hash >> 32) as u32, hash as usize & last_slot);
            let first = loop {
                match self.slots[slot] {
                    [_, 0] => {
                        self.slots[slot] = [tag, position as u32 + 1];
                        break position;
                    }
                    [found, member] if found == tag && key_at(member as usize - 1) == key => {
                        break member as usize - 1;
                    }
                    _ => slot = (slot + 1) & last_slot,
                }
            };
            new.name_class_after(position, first);
        }
    }
}

/// Works out a node's key, and all of its record but the class.
#[inline(always)]
fn describe(
    low: Record,
    high: Record,
    bit: usize,
    bases: &mut Bases,
    key: &mut [u64],
    record: records::Blank,
) {
    let flip = low.class > high.class;
    let (first, second) = std::hint::select_unpredictable(flip, (high, low), (low, high));
    let (s0, s1) = (first.space.support, second.space.support);
    let (classes, d) = key.split_first_mut().expect("a key starts with the classes");
    *classes = u64::from(first.class) << 32 | u64::from(second.class);
    for word in 0..d.len() {
        d[word] = (first.shift[word] ^ second.shift[word]) & s0[word] & s1[word];
        record.shift[word] = first.shift[word] | (second.shift[word] & !s0[word]);
        record.support[word] = s0[word] | s1[word];
    }
    let mut basis = bases.reconcile(first.space, second.space, d, record.shift);
    let (word, own) = (bit / 64, 1 << (bit % 64));
    if first.class == second.class {
        if d.iter().all(|&word| word == 0) {
            *classes = REDUNDANT;
            return record.finish(first.class, basis);
        }
        // Flipping this input and adding d swaps the two children.
        d[word] |= own;
        basis = bases.push(d, basis);
    }
    record.shift[word] |= u64::from(flip) << (bit % 64);
    record.support[word] |= own;
    record.finish(0, basis);
}

#[inline(always)]
fn hash_words(words: &[u64]) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    words.iter().for_each(|&word| hasher.write_u64(word));
    hasher.finish()
}
