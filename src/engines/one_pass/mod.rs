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

pub(super) mod bases;
mod classes;
mod prefetch;
mod records;
mod words;

use bases::{Bases, Space};
use classes::{Classes, Key};
use multiversion::multiversion;
use prefetch::LOOKAHEAD;
use records::{Blank, Record, Records};
use words::{MAX_LANES, block, is_zero, set_block};

use super::{Engine, Method};
use crate::bdd::{Bdd, Node};
use crate::gf2::words::{add, lane_of, mask};
use crate::gf2::{Subspace, Vector};
use crate::run::Job;
use crate::{LimitReached, Limits};

pub(super) const ENGINE: Engine = Engine {
    name: "bdd",
    summary: "one pass over a BDD, with one hash look-up a node",
    method: Method::Bdd(|bdd, job: &Job| Ok(periods(bdd, &job.limits)?)),
};

pub(super) fn periods(bdd: &Bdd, limits: &Limits) -> Result<Subspace, LimitReached> {
    let n = bdd.order().len();
    let words = words::width(n);
    let mut pass = Pass {
        records: Records::new(bdd, words),
        bases: Bases::new(words),
        classes: Classes::default(),
        own: vec![0; words],
    };
    let mut roots: Vec<usize> = bdd.roots().iter().map(|root| root.index()).collect();
    roots.sort_unstable_by(|a, b| b.cmp(a));
    let (mut support, mut basis) = (vec![0; words], Bases::EMPTY);
    for level in bdd.levels() {
        limits.check_time()?;
        limits.check_memory(pass.records.bytes_with(level.len()) + pass.bases.bytes())?;
        let bit = n - 1 - level[0].level as usize;
        pass.own[bit / 64] = 1 << (bit % 64);
        add_level(&mut pass, level);
        pass.own[bit / 64] = 0;
        while let Some(root) = roots.pop_if(|root| *root < pass.records.node_count()) {
            let root = pass.records.get(root).space();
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
    classes: Classes,
    /// The unit vector of the level in work.
    own: Vec<u64>,
}

/// With a constant width, the loops over words compile to a few vector instructions.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn add_level(pass: &mut Pass, level: &[Node]) {
    match pass.own.len() {
        1 => pass.add_level::<1>(level, 1),
        2 => pass.add_level::<2>(level, 2),
        4 => pass.add_level::<4>(level, 4),
        MAX_LANES => pass.add_level::<MAX_LANES>(level, MAX_LANES),
        words => pass.add_level::<MAX_LANES>(level, words),
    }
}

impl Pass {
    /// Two loops and not one, so that each can fetch ahead what it is going to read.
    #[inline(always)]
    fn add_level<const LANES: usize>(&mut self, level: &[Node], words: usize) {
        let (below, mut new) = self.records.grow(level.len(), words);
        let blanks = self.classes.blank_keys(level.len(), words).zip(new.iter_mut());
        let own = &self.own[..words];
        for (position, (node, (key, record))) in level.iter().zip(blanks).enumerate() {
            if let Some(ahead) = level.get(position + LOOKAHEAD) {
                below.fetch(ahead.low.index());
                below.fetch(ahead.high.index());
            }
            let (low, high) = (below.get(node.low.index()), below.get(node.high.index()));
            describe::<LANES>(low, high, own, &mut self.bases, key, record);
        }
        self.classes.match_keys(words, |position, first| new.name_class_after(position, first));
    }
}

/// Works out a node's key, and all of its record but the class.
#[inline(always)]
fn describe<const LANES: usize>(
    low: Record,
    high: Record,
    own: &[u64],
    bases: &mut Bases,
    key: Key,
    record: Blank,
) {
    let flip = low.class() > high.class();
    let (first, second) = std::hint::select_unpredictable(flip, (high, low), (low, high));
    let (Blank { head, shift, support }, flip) = (record, mask(flip));
    let (first_space, second_space) = (first.space(), second.space());
    // Children nearly always have one basis, by which d is reduced before it is ever stored.
    let is_shared = first_space.basis == second_space.basis;
    let mut basis = if is_shared { first_space.basis } else { Bases::EMPTY };
    let is_in_d = |bit: usize| lane_of(first.shift(), bit) != lane_of(second.shift(), bit);
    for index in 0..own.len() / LANES {
        let read = |words| block::<LANES>(words, index);
        let (a0, a1, own) = (read(first.shift()), read(second.shift()), read(own));
        let (s0, s1) = (read(first.support()), read(second.support()));
        let rows = bases.sum_of_rows::<LANES>(basis, is_in_d, index);
        set_block::<LANES>(key.d, index, |i| ((a0[i] ^ a1[i]) & s0[i] & s1[i]) ^ rows[i]);
        set_block::<LANES>(shift, index, |i| (a0[i] | a1[i] & !s0[i] | own[i] & flip) ^ rows[i]);
        set_block::<LANES>(support, index, |i| s0[i] | s1[i] | own[i]);
    }
    if !is_shared {
        basis = bases.reconcile(first_space, second_space, key.d, shift);
    }

    if first.class() == second.class() {
        if is_zero(key.d) {
            add(support, own);
            *head = records::head(first.class(), basis);
            return key.finish(None);
        }
        // Flipping this input and adding d swaps the two children.
        add(key.d, own);
        basis = bases.push(key.d, basis);
    }
    *head = records::head(0, basis);
    key.finish(Some([first.class(), second.class()]));
}
