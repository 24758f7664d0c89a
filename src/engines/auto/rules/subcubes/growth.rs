//! Growing a subcube for as long as simulation shows no change on it.

use super::subcube::{Subcube, WORDS};
use crate::circuit::{Block, Lit};
use crate::engines::auto::tuning::GATES_PER_SAMPLE;
use crate::gf2::words::{lane_of, mask};
use crate::support::random::Random;
use crate::{LimitReached, Limits};

/// In which order the inputs are freed. The aim is to keep a word together: one factor is freed, and
/// not a few bits of both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Forwards,
    Backwards,
    /// Those first that leave the most gates constant, which suits inputs that were shuffled.
    Simplest,
}

impl Subcube {
    pub(crate) fn grow(
        &mut self,
        order: Order,
        random: &mut Random,
        limits: &Limits,
    ) -> Result<(), LimitReached> {
        let inputs = 0..self.graph.input_count();
        let mut others: Vec<usize> = inputs.filter(|input| !self.free.contains(input)).collect();
        match order {
            Order::Forwards => {}
            Order::Backwards => others.reverse(),
            Order::Simplest => random.shuffle(&mut others),
        }
        while !others.is_empty() {
            limits.check_time()?;
            others = self.harmless(&others, random);
            if order == Order::Simplest && !self.free.is_empty() {
                others = self.simplest_first(&others);
            }
            let batch = others.len().min(self.free.len().clamp(1, 64));
            let joining = self.harmless_together(&others[..batch], random);
            self.free.extend(&others[..joining]);
            others.drain(..batch.min(joining + 1));
        }
        Ok(())
    }

    /// Those of `inputs` that could each be freed too.
    fn harmless(&self, inputs: &[usize], random: &mut Random) -> Vec<usize> {
        let mut harmless = Vec::new();
        for batch in inputs.chunks(64) {
            let flips = batch.iter().enumerate().map(|(lane, &input)| (input, [1 << lane; WORDS]));
            let changed = self.changed_in_any_word(flips, random);
            let is_kept = |&(lane, _): &(usize, &usize)| changed >> lane & 1 == 0;
            harmless.extend(batch.iter().enumerate().filter(is_kept).map(|(_, &input)| input));
        }
        harmless
    }

    /// How many of the first `inputs`, which are at most 64, could be freed together.
    fn harmless_together(&self, inputs: &[usize], random: &mut Random) -> usize {
        let flips = |(lane, &input): (usize, &usize)| {
            (input, std::array::from_fn(|_| (random.word() | 1 << lane) & !0 << lane))
        };
        let flips: Vec<_> = inputs.iter().enumerate().map(flips).collect();
        inputs.len().min(self.changed_in_any_word(flips, random).trailing_zeros() as usize)
    }

    /// The lanes in which f changes under `flips`. The free inputs mostly flip in the first words,
    /// and seldom in the last.
    fn changed_in_any_word(
        &self,
        flips: impl IntoIterator<Item = (usize, Block<WORDS>)>,
        random: &mut Random,
    ) -> u64 {
        let drawn = |&input: &usize| {
            let [a, b, c, d, e, f] = [(); 6].map(|()| random.word());
            (input, [a | b | c | d, c | e | f, a, e, f, b & c, d & e & f, a & b & c & d & e])
        };
        let changed = self.changed(self.free.iter().map(drawn).chain(flips));
        changed.into_iter().fold(0, |all, word| all | word)
    }

    /// `inputs`, by how many gates three-valued simulation leaves unknown when each is freed too.
    fn simplest_first(&self, inputs: &[usize]) -> Vec<usize> {
        // For each node, its value at the corner and the lanes in which it is unknown.
        let mut nodes = vec![(false, 0u64); self.graph.node_count()];
        self.corner.ones().for_each(|one| nodes[one + 1].0 = true);
        self.free.iter().for_each(|&input| nodes[input + 1].1 = !0);
        let mut ranked = Vec::new();
        for batch in inputs.chunks(64) {
            batch.iter().enumerate().for_each(|(lane, &input)| nodes[input + 1].1 = 1 << lane);
            let mut counts = [0usize; 64];
            for (node, gate) in self.graph.gates() {
                let of = |it: Lit| (nodes[it.node()].0 != it.is_negated(), nodes[it.node()].1);
                let [(a, unknown_a), (b, unknown_b)] = gate.fanins().map(of);
                nodes[node] = match gate.is_xor() {
                    true => (a != b, unknown_a | unknown_b),
                    false => (a && b, unknown_a & (unknown_b | mask(b)) | unknown_b & mask(a)),
                };
                let unknown = nodes[node].1;
                if node % GATES_PER_SAMPLE == 0 && unknown != 0 && unknown != !0 {
                    (0..64).for_each(|lane| counts[lane] += usize::from(lane_of(&[unknown], lane)));
                }
            }
            batch.iter().for_each(|&input| nodes[input + 1].1 = 0);
            ranked.extend(counts.into_iter().zip(batch.iter().copied()));
        }
        ranked.sort_by_key(|&(count, _)| count);
        ranked.into_iter().map(|(_, input)| input).collect()
    }
}
