//! Packed truth tables and their periods.

use hashbrown::HashMap;

use crate::bdd::{Bdd, NodeId};
use crate::circuit::Graph;
use crate::gf2::words::{input_word, lane_of, mask};
use crate::gf2::{Subspace, Vector};
use crate::{LimitReached, Limits};

/// One output at every point. Input i is bit i of the position, and a table of fewer than six
/// inputs repeats itself to fill its word.
#[derive(Clone)]
pub(crate) struct TruthTable {
    inputs: usize,
    pub(crate) words: Vec<u64>,
}

impl TruthTable {
    pub(crate) fn bytes(inputs: usize) -> u64 {
        8 << inputs.saturating_sub(6)
    }

    /// The table of each output.
    pub(crate) fn of_graph(graph: &Graph, limits: &Limits) -> Result<Vec<Self>, LimitReached> {
        let inputs = graph.input_count();
        Ok(graph.tables(limits)?.into_iter().map(|words| Self { inputs, words }).collect())
    }

    /// The table of a diagram's first root, whose input i is tested on `levels[i]`. The levels
    /// descend, and include all that have nodes.
    pub(crate) fn of_bdd(bdd: &Bdd, levels: &[u32]) -> Self {
        let mut leaf_words = vec![0, !0];
        for (_, node) in bdd.nodes() {
            let Some(input) = levels.iter().take(6).position(|&at| at == node.level) else { break };
            let (low, high) = (leaf_words[node.low.index()], leaf_words[node.high.index()]);
            leaf_words.push(low & !input_word(input, 0) | high & input_word(input, 0));
        }
        fn fill(bdd: &Bdd, id: NodeId, levels: &[u32], leaf_words: &[u64], words: &mut [u64]) {
            if let Some(&word) = leaf_words.get(id.index()) {
                return words.fill(word);
            }
            let (node, (top, below)) = (bdd.node(id), levels.split_last().expect("a node's level"));
            let (low, high) = words.split_at_mut(words.len() / 2);
            let [low_id, high_id] =
                if node.level == *top { [node.low, node.high] } else { [id; 2] };
            fill(bdd, low_id, below, leaf_words, low);
            fill(bdd, high_id, below, leaf_words, high);
        }
        let mut words = vec![0; 1 << levels.len().saturating_sub(6)];
        fill(bdd, bdd.roots()[0], levels, &leaf_words, &mut words);
        Self { inputs: levels.len(), words }
    }

    /// Each point at which all `tables` have the values of an earlier one, after the first such.
    pub(crate) fn collisions(tables: &[Self]) -> impl Iterator<Item = [usize; 2]> + '_ {
        let mut first_with: HashMap<Vector, usize> = HashMap::new();
        (0..tables.first().map_or(0, |table| 1 << table.inputs)).filter_map(move |point| {
            let value = (0..tables.len()).filter(|&at| lane_of(&tables[at].words, point)).collect();
            let first = *first_with.entry(value).or_insert(point);
            (first != point).then_some([first, point])
        })
    }

    /// The table of f(x) + y, where y is one more input.
    pub(crate) fn plus_new_input(&self) -> Self {
        let words = match self.inputs {
            ..6 => vec![self.words[0] ^ input_word(self.inputs, 0)],
            _ => self.words.iter().copied().chain(self.words.iter().map(|word| !word)).collect(),
        };
        Self { inputs: self.inputs + 1, words }
    }

    /// Keeps a bit for every shift, and tries the first that is left. Where that fails, the two
    /// points of the failure strike out all shifts that change their values, often half each.
    pub(crate) fn periods(&self, limits: &Limits) -> Result<Subspace, LimitReached> {
        let in_range = u64::MAX >> (64 - (1 << self.inputs.min(6)));
        let mut shifts: Vec<(usize, u64)> =
            (0..self.words.len()).map(|at| (at, in_range)).collect();
        shifts[0].1 &= !1;
        self.strike_out(&mut shifts, 0);
        let mut periods = Vec::new();
        let mut start = 0usize;
        while let Some(&(word, bits)) = shifts.first() {
            if self.inputs > 12 {
                limits.check_time()?;
            }
            let shift = 64 * word + bits.trailing_zeros() as usize;
            // Points far apart tell more than neighbours do.
            start = start.wrapping_add(0x9e37_79b9) % self.words.len();
            if let Some(point) = difference(&self.words, shift, start) {
                self.strike_out(&mut shifts, point);
                self.strike_out(&mut shifts, point ^ shift);
            } else {
                periods.push(Vector::from_words(&[shift as u64]));
                shifts.retain_mut(|(word, bits)| {
                    *bits &= !input_word(shift.ilog2() as usize, *word);
                    *bits != 0
                });
            }
        }
        Ok(Subspace::span(periods))
    }

    fn strike_out(&self, shifts: &mut Vec<(usize, u64)>, point: usize) {
        let other_value = mask(self.words[point / 64] >> (point % 64) & 1 == 0);
        let mut kept = 0;
        for index in 0..shifts.len() {
            let (word, bits) = shifts[index];
            let bits = bits & (shifted(self.words[word ^ (point / 64)], point) ^ other_value);
            shifts[kept] = (word, bits);
            kept += usize::from(bits != 0);
        }
        shifts.truncate(kept);
    }
}

/// The word whose bit i is bit i + `shift` of `word`, by the low six bits of the shift.
#[inline(always)]
fn shifted(mut word: u64, shift: usize) -> u64 {
    for input in 0..6 {
        let (pattern, distance) = (input_word(input, 0), shift & (1 << input));
        word = (word & pattern) >> distance | (word & !pattern) << distance;
    }
    word
}

/// A point x with f(x) ≠ f(x + `shift`), looking from the word `start` on and then before it.
fn difference(words: &[u64], shift: usize, start: usize) -> Option<usize> {
    (start..words.len()).chain(0..start).find_map(|word| {
        let differing = words[word] ^ shifted(words[word ^ (shift / 64)], shift);
        (differing != 0).then(|| 64 * word + differing.trailing_zeros() as usize)
    })
}
