//! Word-parallel simulation.

use multiversion::multiversion;

use super::{Graph, Lit};
use crate::gf2::Vector;
use crate::gf2::words::{add, input_word, lane_of, mask};

/// One signal at 64·`WORDS` points.
pub(crate) type Block<const WORDS: usize> = [u64; WORDS];

/// A gate whose operands are slots of the simulator.
#[derive(Clone, Copy)]
struct Step {
    operands: [Lit; 2],
    target: u32,
    is_xor: bool,
}

/// A graph scheduled onto few slots. A slot is reused once its signal has been read for the last
/// time, so that the working set of even a large circuit stays in the cache.
pub(crate) struct Program {
    steps: Vec<Step>,
    outputs: Vec<Lit>,
    inputs: usize,
    slots: usize,
}

impl Program {
    pub(crate) fn new(graph: &Graph) -> Self {
        let mut reads_left = graph.fanout_counts();
        let mut slot_of: Vec<Lit> = (0..graph.first_gate()).map(Lit::of_node).collect();
        let mut slots = slot_of.len();
        let mut free = Vec::new();
        let mut steps = Vec::with_capacity(graph.gate_count());
        for (_, gate) in graph.gates() {
            let operands = gate.fanins().map(|fanin| fanin.through(&slot_of));
            for node in gate.fanins().map(Lit::node) {
                reads_left[node] -= 1;
                if reads_left[node] == 0 && node >= graph.first_gate() {
                    free.push(slot_of[node].node());
                }
            }
            let target = free.pop().unwrap_or(slots);
            slots = slots.max(target + 1);
            slot_of.push(Lit::of_node(target));
            steps.push(Step { operands, target: target as u32, is_xor: gate.is_xor() });
        }
        let outputs = graph.outputs().iter().map(|output| output.through(&slot_of)).collect();
        Self { steps, outputs, inputs: graph.input_count(), slots }
    }

    /// For each output, the lanes in which it changes when `shifts` are added to `points`. Both
    /// have a block for each input.
    pub(crate) fn changes<const WORDS: usize>(
        &self,
        points: &[Block<WORDS>],
        shifts: &[Block<WORDS>],
    ) -> Vec<Block<WORDS>> {
        let mut simulator = Simulator::<WORDS>::new(self);
        let mut changes = vec![[0; WORDS]; self.outputs.len()];
        for blocks in [points, shifts] {
            blocks.iter().enumerate().for_each(|(input, block)| add(simulator.input(input), block));
            simulator.run();
            changes.iter_mut().enumerate().for_each(|(at, sum)| add(sum, &simulator.output(at)));
        }
        changes
    }

    /// For each of `shifts`, whether the outputs at `point` plus that shift are those at `point`.
    pub(crate) fn keeps_value(&self, point: &Vector, shifts: &[&Vector]) -> Vec<bool> {
        const WORDS: usize = 4;
        let mut simulator = Simulator::<WORDS>::new(self);
        let mut kept = Vec::with_capacity(shifts.len());
        // Lane 0 holds the point itself.
        for batch in shifts.chunks(64 * WORDS - 1) {
            (0..self.inputs).for_each(|input| *simulator.input(input) = [0; WORDS]);
            point.ones().for_each(|input| *simulator.input(input) = [!0; WORDS]);
            for (lane, shift) in (1..).zip(batch) {
                shift.ones().for_each(|one| simulator.input(one)[lane / 64] ^= 1 << (lane % 64));
            }
            simulator.run();
            let mut changed = [0; WORDS];
            for block in (0..self.outputs.len()).map(|output| simulator.output(output)) {
                (0..WORDS).for_each(|word| changed[word] |= block[word] ^ mask(block[0] & 1 == 1));
            }
            kept.extend((1..=batch.len()).map(|lane| !lane_of(&changed, lane)));
        }
        kept
    }
}

/// Keeps a block on cache lines of its own, so that no vector load straddles two.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Slot<const WORDS: usize>(Block<WORDS>);

/// Runs a [`Program`] on 64·`WORDS` points at once. Inputs keep their values between runs.
pub(crate) struct Simulator<'a, const WORDS: usize> {
    program: &'a Program,
    slots: Vec<Slot<WORDS>>,
}

impl<'a, const WORDS: usize> Simulator<'a, WORDS> {
    pub(crate) fn new(program: &'a Program) -> Self {
        Self { program, slots: vec![Slot([0; WORDS]); program.slots] }
    }

    pub(crate) fn input(&mut self, input: usize) -> &mut Block<WORDS> {
        &mut self.slots[input + 1].0
    }

    /// Loads the `index`-th block of the truth table, in which input i is bit i of the position.
    pub(crate) fn load_table_block(&mut self, index: usize) {
        for input in 0..self.program.inputs {
            *self.input(input) =
                std::array::from_fn(|word| input_word(input, index * WORDS + word));
        }
    }

    pub(crate) fn run(&mut self) {
        execute(&self.program.steps, &mut self.slots);
    }

    pub(crate) fn output(&self, output: usize) -> Block<WORDS> {
        let lit = self.program.outputs[output];
        self.slots[lit.node()].0.map(|word| word ^ mask(lit.is_negated()))
    }
}

/// Both kinds of gate share one formula, because a branch on the kind would be unpredictable.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn execute<const WORDS: usize>(steps: &[Step], slots: &mut [Slot<WORDS>]) {
    for step in steps {
        let [left, right] = step.operands;
        let (a, b) = (&slots[left.node()].0, &slots[right.node()].0);
        let is_xor = mask(step.is_xor);
        let (negate_a, negate_b) = (mask(left.is_negated()) ^ is_xor, mask(right.is_negated()));
        let mut result = [0; WORDS];
        for word in 0..WORDS {
            let (x, y) = (a[word] ^ negate_a, b[word] ^ negate_b);
            result[word] = (x & y) | (is_xor & !(x | y));
        }
        slots[step.target as usize].0 = result;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;
    use crate::testing::random_graph;

    #[test]
    fn every_lane_equals_plain_evaluation() {
        for seed in 0..50 {
            let mut random = Random::new(seed);
            let graph = random_graph(&mut random, 9, 4);
            let program = Program::new(&graph);
            let mut simulator = Simulator::<2>::new(&program);
            let inputs: Vec<Block<2>> = (0..9).map(|_| [random.word(), random.word()]).collect();
            (0..9).for_each(|input| *simulator.input(input) = inputs[input]);
            simulator.run();
            for lane in 0..128 {
                let holds = |block: Block<2>| lane_of(&block, lane);
                let point = (0..9).filter(|&input| holds(inputs[input])).collect();
                let value: Vector = (0..4).filter(|&out| holds(simulator.output(out))).collect();
                assert_eq!(value, graph.evaluate(&point));
            }
        }
    }
}
