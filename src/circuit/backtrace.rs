//! Random points that are led towards a goal, by the backtrace of test pattern generation.

use super::{Block, Gate, Graph, Lit, Program, Simulator};
use crate::gf2::Vector;
use crate::gf2::words::{lane_of, mask};
use crate::support::random::Random;

/// For each literal, the lanes in which it is wanted true. The first objective in a lane stands.
struct Objectives(Vec<u64>);

impl Objectives {
    fn of(&self, lit: Lit) -> u64 {
        self.0[lit.code()]
    }

    fn add(&mut self, lit: Lit, lanes: u64) {
        self.0[lit.code()] |= lanes & !self.of(!lit);
    }

    /// The lanes in which to make `lit` true: as its objective says, and at random without one.
    fn settled(&self, lit: Lit, random: &mut Random) -> u64 {
        self.of(lit) | (random.word() & !self.of(!lit))
    }

    /// Passes the objectives for a gate on to its fan-ins, with random choices and no second thoughts.
    fn pass_down(&mut self, node: usize, gate: Gate, random: &mut Random) {
        let (high, low) = (self.of(Lit::of_node(node)), self.of(!Lit::of_node(node)));
        let [a, b] = gate.fanins();
        if high | low == 0 {
            return;
        }
        if gate.is_xor() {
            let b_has_objective = self.of(b) | self.of(!b);
            let a_high = (b_has_objective & (self.of(b) ^ high))
                | (!b_has_objective & self.settled(a, random));
            for (fanin, value) in [(a, a_high), (b, a_high ^ high)] {
                self.add(fanin, (high | low) & value);
                self.add(!fanin, (high | low) & !value);
            }
        } else {
            let blame_a = (self.of(b) | self.settled(!a, random)) & !self.of(!b);
            self.add(a, high);
            self.add(b, high);
            self.add(!a, low & blame_a);
            self.add(!b, low & !blame_a);
        }
    }

    fn into_points(self, inputs: usize, random: &mut Random) -> Vec<u64> {
        (0..inputs).map(|input| self.settled(Lit::of_input(input), random)).collect()
    }
}

impl Graph {
    /// 64 points, one word an input, each of which is likely to make one of `goals` true.
    pub(crate) fn backtraced_points(&self, goals: &[Lit], random: &mut Random) -> Vec<u64> {
        let mut objectives = Objectives(vec![0; 2 * self.node_count()]);
        for lane in (0..64).take_while(|_| !goals.is_empty()) {
            objectives.add(goals[random.below(goals.len())], 1 << lane);
        }
        self.gates().rev().for_each(|(node, gate)| objectives.pass_down(node, gate, random));
        objectives.into_points(self.inputs, random)
    }

    /// The gates that are true only if at least `inputs` inputs have certain values, such as a test
    /// for leading zeros.
    pub(crate) fn narrow_gates(&self, inputs: u8) -> Vec<Lit> {
        let mut demands = vec![0u8; 2 * self.node_count()];
        demands[2..2 * self.first_gate()].fill(1);
        for (node, gate) in self.gates().filter(|(_, gate)| !gate.is_xor()) {
            let [a, b] = gate.fanins().map(|fanin| demands[fanin.code()]);
            demands[Lit::of_node(node).code()] = a.saturating_add(b);
        }
        self.gates()
            .map(|(node, _)| Lit::of_node(node))
            .filter(|it| demands[it.code()] >= inputs)
            .collect()
    }

    /// For each node, the lanes in which it reads an input that `lanes_of` marks in them, by a path
    /// that keeps the sign and by one that turns it. A path through an xor does both.
    pub(crate) fn paths_from(&self, lanes_of: &[u64]) -> Vec<[u64; 2]> {
        let mut paths = Vec::with_capacity(self.node_count());
        paths.extend([0].iter().chain(lanes_of).map(|&lanes| [lanes, 0]));
        for (_, gate) in self.gates() {
            let [[a0, a1], [b0, b1]] = gate.fanins().map(|fanin| {
                let signs: &[u64; 2] = &paths[fanin.node()];
                [0, 1].map(|turns| signs[turns ^ usize::from(fanin.is_negated())])
            });
            let both = (a0 | a1 | b0 | b1) & mask(gate.is_xor());
            paths.push([a0 | b0 | both, a1 | b1 | both]);
        }
        paths
    }

    /// 64 points, one word an input. In each lane, one of `paths` is likely to be open all the way
    /// to one of the outputs that `targets` marks in that lane.
    pub(crate) fn sensitizing_points(
        &self,
        paths: &[[u64; 2]],
        targets: &[u64],
        random: &mut Random,
    ) -> Vec<u64> {
        let mut on_path = vec![0; self.node_count()];
        let mut lanes_left = !0;
        for output in random.permutation(self.outputs.len()) {
            on_path[self.outputs[output].node()] |= targets[output] & lanes_left;
            lanes_left &= !targets[output];
        }
        let mut objectives = Objectives(vec![0; 2 * self.node_count()]);
        // Objectives from far up can drown those near the input, so most lanes join in only later.
        let mut joining: Vec<(usize, usize)> = random
            .permutation(64)
            .into_iter()
            .zip(0..)
            .map(|(lane, rank)| (self.gates.len() >> (rank / 7usize).saturating_sub(2), lane))
            .collect();
        joining.reverse();
        let mut heeded = 0;
        for (node, gate) in self.gates().rev() {
            while let Some((_, lane)) =
                joining.pop_if(|(from, _)| node <= self.first_gate() + *from)
            {
                heeded |= 1 << lane;
            }
            objectives.pass_down(node, gate, random);
            if on_path[node] != 0 {
                let [a, b] = gate.fanins();
                let [from_a, from_b] =
                    [a, b].map(|lit| paths[lit.node()][0] | paths[lit.node()][1]);
                let by_a = from_a & (random.word() | !from_b);
                for (taken, other, lanes) in [(a, b, by_a), (b, a, !by_a)] {
                    on_path[taken.node()] |= on_path[node] & lanes;
                    objectives.add(other, on_path[node] & lanes & heeded & !mask(gate.is_xor()));
                }
            }
        }
        objectives.into_points(self.inputs, random)
    }

    /// A random input, and most often one whose longest path to an output is short.
    pub(crate) fn shallow_input(&self, random: &mut Random) -> usize {
        let mut height = vec![0u32; self.node_count()];
        for (node, gate) in self.gates().rev() {
            for fanin in gate.fanins() {
                height[fanin.node()] = height[fanin.node()].max(height[node] + 1);
            }
        }
        let mut inputs = random.permutation(self.inputs);
        inputs.sort_by_key(|&input| height[input + 1].wrapping_sub(1));
        let among = match random.below(4) {
            0 | 1 => 1,
            2 => self.inputs.min(2),
            _ => 1 << random.below(self.inputs.ilog2() as usize + 1),
        };
        inputs[random.below(among)]
    }

    /// The point at which each input has the value that decides more of the gates that read it.
    /// That is the zero of a multiplier, however its inputs are negated.
    pub(crate) fn controlling_point(&self) -> Vector {
        let mut votes = vec![0i64; self.node_count()];
        for fanin in self.gates.iter().filter(|gate| !gate.is_xor()).flat_map(|gate| gate.fanins())
        {
            votes[fanin.node()] += if fanin.is_negated() { 1 } else { -1 };
        }
        (0..self.inputs).filter(|&input| votes[input + 1] > 0).collect()
    }

    /// A point where the first output is true, if backtracing or random guessing finds one.
    pub(crate) fn guessed_point(&self, random: &mut Random) -> Option<Vector> {
        let backtraced = [(); 3].map(|()| self.backtraced_points(&self.outputs[..1], random));
        let block = |input: usize| -> Block<4> {
            [backtraced[0][input], backtraced[1][input], backtraced[2][input], random.word()]
        };
        let blocks: Vec<Block<4>> = (0..self.inputs).map(block).collect();
        let program = Program::new(self);
        let mut simulator = Simulator::new(&program);
        blocks.iter().enumerate().for_each(|(input, &block)| *simulator.input(input) = block);
        simulator.run();
        let output = simulator.output(0);
        let lane = (0..256).find(|&lane| lane_of(&output, lane))?;
        Some((0..self.inputs).filter(|&input| lane_of(&blocks[input], lane)).collect())
    }
}
