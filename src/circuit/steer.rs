//! Random points that are steered towards a goal, by the backtrace of test pattern generation.

use super::{Block, Graph, Lit, Program, Simulator, lane_of};
use crate::gf2::Vector;
use crate::random::Random;

/// For each literal, the lanes in which it is wanted true. The first wish in a lane stands.
struct Wishes(Vec<u64>);

impl Wishes {
    fn of(&self, lit: Lit) -> u64 {
        self.0[lit.code()]
    }

    fn add(&mut self, lit: Lit, lanes: u64) {
        self.0[lit.code()] |= lanes & !self.of(!lit);
    }

    /// The lanes in which to make `lit` true: as wished, and at random where there is no wish.
    fn settled(&self, lit: Lit, random: &mut Random) -> u64 {
        self.of(lit) | (random.word() & !self.of(!lit))
    }
}

impl Graph {
    /// 64 points, one word an input. Each of `goals` is passed down to the inputs in its lanes,
    /// with random choices and no second thoughts, so a point is likely but not sure to meet it.
    pub(crate) fn steered_points(&self, goals: &[(Lit, u64)], random: &mut Random) -> Vec<u64> {
        let mut wishes = Wishes(vec![0; 2 * self.node_count()]);
        goals.iter().for_each(|&(goal, lanes)| wishes.add(goal, lanes));
        for (node, gate) in self.gates().rev() {
            let (high, low) = (wishes.of(Lit::of_node(node)), wishes.of(!Lit::of_node(node)));
            let [a, b] = gate.fanins();
            if high | low == 0 {
                continue;
            }
            if gate.is_xor() {
                let b_asks = wishes.of(b) ^ high;
                let b_has_wish = wishes.of(b) | wishes.of(!b);
                let a_high = (b_has_wish & b_asks) | (!b_has_wish & wishes.settled(a, random));
                for (fanin, value) in [(a, a_high), (b, a_high ^ high)] {
                    wishes.add(fanin, (high | low) & value);
                    wishes.add(!fanin, (high | low) & !value);
                }
            } else {
                let blame_a = (wishes.of(b) | wishes.settled(!a, random)) & !wishes.of(!b);
                wishes.add(a, high);
                wishes.add(b, high);
                wishes.add(!a, low & blame_a);
                wishes.add(!b, low & !blame_a);
            }
        }
        (0..self.inputs).map(|input| wishes.settled(Lit::of_input(input), random)).collect()
    }

    /// A point where the first output is true, if steered or blind guessing finds one.
    pub(crate) fn lucky_point(&self, random: &mut Random) -> Option<Vector> {
        let steered = [(); 3].map(|()| self.steered_points(&[(self.outputs[0], !0)], random));
        let block = |input: usize| -> Block<4> {
            [steered[0][input], steered[1][input], steered[2][input], random.word()]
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
