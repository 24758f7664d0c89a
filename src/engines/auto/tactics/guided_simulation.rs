//! Simulation that refutes candidates. It rules out no whole direction, but its witnesses are the
//! points through which cosets are telling, and it spares the SAT solver the easy candidates.
//!
//! The low bits of a comparison matter only where the high bits tie, which random points never do.
//! So the search descends: most points are bred from the rarest witnesses so far, by drawing anew the
//! inputs of the shifts that have none yet. A descent that stalls is begun again from the top.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use hashbrown::HashSet;

use crate::LimitReached;
use crate::circuit::{Block, Graph};
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::tactic::{Tactic, Turn};
use crate::engines::auto::tuning::{
    BACKTRACE_PATIENCE, FEW_TARGETS, MAX_BARREN_GENERATIONS, MUTATIONS, SIMULATION_OVERTIME,
};
use crate::gf2::Vector;
use crate::gf2::words::lane_of;
use crate::support::random::Random;

const WORDS: usize = 8;
const LANES: usize = 64 * WORDS;
/// The words before this one hold backtraced and blind points, and each later one a parent's children.
const FIRST_BRED: usize = 3;

#[derive(Default)]
pub(super) struct GuidedSimulation {
    /// The shifts that a descent starts with.
    ladder: Vec<Vector>,
    /// Those that have no witness in this descent.
    targets: Vec<Vector>,
    /// The latest shifts with their witnesses, rarest last.
    parents: Vec<(Vector, Vector)>,
    barren_generations: usize,
    rare_points_seen: usize,
    /// The generations since the last new witness.
    fruitless_generations: usize,
}

impl Tactic for GuidedSimulation {
    fn rule(&self) -> &'static str {
        "guided simulation"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let Turn { knowledge, effort, .. } = *turn;
        let unseen = &knowledge.rare_points[self.rare_points_seen..];
        self.parents.extend(unseen.iter().map(|point| (Vector::zero(), Vector::clone(point))));
        self.rare_points_seen = knowledge.rare_points.len();
        if self.ladder.is_empty() {
            self.ladder = knowledge.candidates.basis().to_vec();
        }
        let mut unrefuted: HashSet<&Vector> = knowledge.unrefuted().collect();
        let mut witnesses = Vec::new();
        let (start, mut last_success) = (Instant::now(), Instant::now());
        self.targets.retain(|target| !unrefuted.contains(target));
        self.targets.extend(knowledge.unrefuted().cloned());
        while !unrefuted.is_empty()
            && last_success.elapsed() < effort
            && start.elapsed() < SIMULATION_OVERTIME * effort
        {
            turn.job.limits.check_time()?;
            if self.barren_generations >= MAX_BARREN_GENERATIONS {
                let others = self.ladder.iter().filter(|shift| !unrefuted.contains(shift));
                self.targets = others.chain(unrefuted.iter().copied()).cloned().collect();
                (self.parents, self.barren_generations) = (Vec::new(), 0);
            }
            self.barren_generations += 1;
            self.fruitless_generations += 1;
            for (shift, witness) in self.generation(knowledge, turn.random) {
                self.barren_generations = 0;
                if unrefuted.remove(&shift) {
                    witnesses.push((shift.clone(), witness.clone()));
                    (last_success, self.fruitless_generations) = (Instant::now(), 0);
                }
                self.parents.push((shift, witness));
            }
            if self.barren_generations == 0 && unrefuted.len() > FEW_TARGETS {
                let refuted = self.refuted_by_rarest(knowledge);
                witnesses.extend(refuted.into_iter().filter(|(shift, _)| unrefuted.remove(shift)));
            }
        }
        Ok(Finding { witnesses, ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        knowledge.unrefuted().next().map(|_| Duration::ZERO)
    }

    fn refutes_cheaply(&self) -> bool {
        true
    }
}

impl GuidedSimulation {
    /// Tries one target in each lane. Takes out those refuted, and gives them rarest last.
    fn generation(&mut self, knowledge: &Knowledge, random: &mut Random) -> Vec<(Vector, Vector)> {
        random.shuffle(&mut self.targets);
        let mut shifts = vec![[0; WORDS]; knowledge.graph.input_count()];
        for (lane, target) in (0..LANES).zip(self.targets.iter().cycle()) {
            target.ones().for_each(|one| shifts[one][lane / 64] |= 1 << (lane % 64));
        }
        let points = self.points(knowledge, &shifts, random);
        let mut changed = [0; WORDS];
        for block in knowledge.program().changes(&points, &shifts) {
            changed.iter_mut().zip(block).for_each(|(all, word)| *all |= word);
        }
        let (count, mut refuted) = (self.targets.len(), Vec::new());
        for index in (0..count.min(LANES)).rev() {
            let hits: Vec<usize> =
                (index..LANES).step_by(count).filter(|&it| lane_of(&changed, it)).collect();
            if let Some(&lane) = hits.last() {
                let witness = (0..points.len()).filter(|&at| lane_of(&points[at], lane)).collect();
                refuted.push((hits.len(), (self.targets.swap_remove(index), witness)));
            }
        }
        refuted.sort_by_key(|&(hits, _)| Reverse(hits));
        refuted.into_iter().map(|(_, found)| found).collect()
    }

    /// Takes out the targets that either end of the rarest witness refutes. Where f has a rare value,
    /// that is most of them.
    fn refuted_by_rarest(&mut self, knowledge: &Knowledge) -> Vec<(Vector, Vector)> {
        let mut refuted = Vec::new();
        for point in
            self.parents.last().into_iter().flat_map(|(shift, at)| [at.clone(), at ^ shift])
        {
            let kept =
                knowledge.program().keeps_value(&point, &self.targets.iter().collect::<Vec<_>>());
            let mut kept = kept.into_iter();
            let changing = self.targets.extract_if(.., |_| kept.next() == Some(false));
            refuted.extend(changing.map(|shift| (shift, point.clone())));
        }
        refuted
    }

    fn points(
        &mut self,
        Knowledge { graph, .. }: &Knowledge,
        shifts: &[Block<WORDS>],
        random: &mut Random,
    ) -> Vec<Block<WORDS>> {
        // A backtrace costs more than simulating, so it rests while breeding does well, and
        // mostly also once it has long failed.
        let is_needed =
            self.parents.is_empty() || self.barren_generations >= MAX_BARREN_GENERATIONS;
        let is_due = self.fruitless_generations < BACKTRACE_PATIENCE
            || random.below(BACKTRACE_PATIENCE) == 0;
        let [along_paths, cornered] = match is_needed && is_due {
            true => backtraced(graph, shifts, random),
            false => [(); 2].map(|()| shifts.iter().map(|_| random.word()).collect()),
        };
        let mut points: Vec<Block<WORDS>> = vec![[0; WORDS]; graph.input_count()];
        for (input, block) in points.iter_mut().enumerate() {
            let is_drawn = self.parents.is_empty() || shifts[input] != [0; WORDS];
            block[..FIRST_BRED].copy_from_slice(&[
                along_paths[input],
                cornered[input],
                random.word(),
            ]);
            for word in &mut block[FIRST_BRED..] {
                // A quarter of the lanes keep the parent as it is, but for a rare mutation.
                *word = if is_drawn { random.word() & 0xeeee_eeee_eeee_eeee } else { 0 };
                *word ^=
                    u64::from(random.below(graph.input_count()) < MUTATIONS) << random.below(64);
            }
        }
        self.parents.drain(..self.parents.len().saturating_sub(WORDS - FIRST_BRED));
        for (word, (shift, witness)) in (FIRST_BRED..WORDS).zip(self.parents.iter().rev().cycle()) {
            witness.ones().for_each(|one| points[one][word] ^= !0);
            // Either end of the parent's shift may be the one that ties further.
            let other_end = random.word();
            shift.ones().for_each(|one| points[one][word] ^= other_end);
        }
        points
    }
}

/// Points that sensitize a path for the shifts of the first word, and points that pass narrow gates.
fn backtraced(graph: &Graph, shifts: &[Block<WORDS>], random: &mut Random) -> [Vec<u64>; 2] {
    let paths = graph.paths_from(&shifts.iter().map(|block| block[0]).collect::<Vec<_>>());
    let reached = graph.outputs().iter().map(|it| paths[it.node()][0] | paths[it.node()][1]);
    let along_paths = graph.sensitizing_points(&paths, &reached.collect::<Vec<_>>(), random);
    [along_paths, graph.backtraced_points(&graph.narrow_gates(4 << random.below(3)), random)]
}
