//! Simulation that refutes suspects. It rules out no whole direction, but its witnesses are the
//! points through which cosets are telling, and it spares the SAT solver the easy suspects.
//!
//! The low bits of a comparison matter only where the high bits tie, which random points never
//! do. So most points are bred from the latest witnesses, by drawing the suspects' inputs anew.

use std::time::{Duration, Instant};

use super::{Finding, Knowledge, Tactic, Turn};
use crate::LimitReached;
use crate::circuit::{Block, lane_of, mask};
use crate::gf2::Vector;
use crate::random::Random;

const WORDS: usize = 8;
const PARENTS: usize = 6;

#[derive(Default)]
pub(super) struct Hunt {
    /// The latest witnesses, latest last.
    parents: Vec<Vector>,
    rare_points_seen: usize,
}

impl Tactic for Hunt {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Turn { knowledge, effort, .. } = *turn;
        let unseen = &knowledge.rare_points[self.rare_points_seen..];
        self.parents.extend(unseen.iter().map(|point| Vector::clone(point)));
        self.rare_points_seen = knowledge.rare_points.len();
        let mut suspects: Vec<&Vector> = knowledge.suspects().collect();
        let mut witnesses = Vec::new();
        let (start, mut last_success) = (Instant::now(), Instant::now());
        while !suspects.is_empty() && last_success.elapsed() < effort && start.elapsed() < 16 * effort {
            turn.job.limits.check_time()?;
            self.parents.drain(..self.parents.len().saturating_sub(PARENTS));
            turn.random.shuffle(&mut suspects);
            let found = self.generation(knowledge, &suspects, turn.random);
            for (index, witness) in found.into_iter().rev() {
                self.parents.push(witness.clone());
                witnesses.push((suspects.swap_remove(index).clone(), witness));
                last_success = Instant::now();
            }
        }
        Ok(Finding { witnesses, ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        knowledge.suspects().next().map(|_| Duration::ZERO)
    }
}

impl Hunt {
    /// Tries one suspect in each lane, and gives those refuted by position, ascending.
    fn generation(
        &self,
        knowledge: &Knowledge,
        suspects: &[&Vector],
        random: &mut Random,
    ) -> Vec<(usize, Vector)> {
        let graph = &knowledge.graph;
        let mut shifts: Vec<Block<WORDS>> = vec![[0; WORDS]; graph.input_count()];
        for (lane, suspect) in (0..64 * WORDS).zip(suspects.iter().cycle()) {
            suspect.ones().for_each(|one| shifts[one][lane / 64] |= 1 << (lane % 64));
        }
        let paths = graph.paths_from(&shifts.iter().map(|block| block[0]).collect::<Vec<_>>());
        let reached = graph.outputs().iter().map(|it| paths[it.node()][0] | paths[it.node()][1]);
        let steered = graph.sensitizing_points(&paths, &reached.collect::<Vec<_>>(), random);

        let mut points = vec![[0; WORDS]; graph.input_count()];
        for (word, parent) in (2..WORDS).zip(self.parents.iter().rev().cycle()) {
            parent.ones().for_each(|one| points[one][word] = !0);
        }
        for (input, block) in points.iter_mut().enumerate() {
            let is_drawn = self.parents.is_empty() || shifts[input] != [0; WORDS];
            (block[0], block[1]) = (steered[input], random.word());
            for word in &mut block[2..] {
                // A third of the lanes keep the parent as it is, but for a rare mutation.
                let mutation = u64::from(random.below(graph.input_count()) < 32) << random.below(64);
                *word ^= (random.word() & mask(is_drawn) & !0x9249_2492_4924_9249) ^ mutation;
            }
        }
        let mut changed = [0; WORDS];
        for block in knowledge.program().changes(&points, &shifts) {
            changed.iter_mut().zip(block).for_each(|(all, word)| *all |= word);
        }
        let witness = |index: usize| {
            let lane = (index..64 * WORDS).step_by(suspects.len()).find(|&lane| lane_of(&changed, lane))?;
            Some((index, (0..points.len()).filter(|&input| lane_of(&points[input], lane)).collect()))
        };
        (0..suspects.len().min(64 * WORDS)).filter_map(witness).collect()
    }
}
