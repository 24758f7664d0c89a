//! A layer of S-boxes: a few outputs that are a function of no more signals, and whose table on
//! those signals has no value twice.
//!
//! The outputs of one block are found as those that share gates which reach no others. Its inputs
//! are the smallest cut below them.

use std::collections::BTreeSet;

use crate::circuit::{Graph, Lit};
use crate::engines::auto::tuning::MAX_BLOCK_OUTPUTS;
use crate::methods::truth_table::TruthTable;
use crate::{LimitReached, Limits};

/// Positions of outputs, ascending.
type Block = Vec<usize>;

/// The graph in which each injective block has its inputs in place of its outputs.
pub(crate) fn peel(graph: &Graph, limits: &Limits) -> Result<Option<Graph>, LimitReached> {
    let reached = outputs_reached(graph);
    let mut is_peeled = vec![false; graph.outputs().len()];
    let mut outputs = Vec::new();
    for block in blocks(&reached, is_peeled.len()) {
        limits.check_time()?;
        if block.iter().any(|&output| is_peeled[output]) {
            continue;
        }
        let roots: Vec<Lit> = block.iter().map(|&output| graph.outputs()[output]).collect();
        let is_private = |node: usize| {
            reached[node].as_ref().is_some_and(|all| all.iter().all(|it| block.contains(it)))
        };
        let leaves = graph.deepest_cut(&roots, is_private);
        let layer = graph.between(&leaves, &roots);
        // Linear blocks are left to the rule for sums, which might else put them back.
        if layer.gates().any(|(_, gate)| !gate.is_xor())
            && TruthTable::collisions(&TruthTable::of_graph(&layer, limits)?).next().is_none()
        {
            block.iter().for_each(|&output| is_peeled[output] = true);
            outputs.extend(leaves.into_iter().map(Lit::of_node));
        }
    }
    if outputs.is_empty() {
        return Ok(None);
    }
    outputs.extend(graph.outputs().iter().zip(is_peeled).filter(|it| !it.1).map(|it| *it.0));
    Ok(Some(graph.cone(&outputs)))
}

/// For each node, the outputs that it reaches, unless those are too many for a block.
fn outputs_reached(graph: &Graph) -> Vec<Option<Block>> {
    let mut reached = vec![Some(Block::new()); graph.node_count()];
    for (position, output) in graph.outputs().iter().enumerate() {
        if !output.is_constant() {
            unite(&mut reached[output.node()], Some(&[position]));
        }
    }
    for (node, gate) in graph.gates().rev() {
        let (earlier, later) = reached.split_at_mut(node);
        for fanin in gate.fanins() {
            unite(&mut earlier[fanin.node()], later[0].as_deref());
        }
    }
    reached
}

fn unite(ours: &mut Option<Block>, theirs: Option<&[usize]>) {
    *ours = ours.take().zip(theirs).and_then(|(mut union, theirs)| {
        union.extend(theirs);
        union.sort_unstable();
        union.dedup();
        (union.len() <= MAX_BLOCK_OUTPUTS).then_some(union)
    });
}

/// The blocks that form as outputs which share a node are joined, narrowly shared nodes first.
fn blocks(reached: &[Option<Block>], outputs: usize) -> Vec<Block> {
    let shared = reached.iter().flatten().filter(|set| set.len() > 1);
    let shared: BTreeSet<(usize, &Block)> = shared.map(|set| (set.len(), set)).collect();
    let mut block_of: Vec<Block> = (0..outputs).map(|output| vec![output]).collect();
    let mut blocks = Vec::new();
    for (_, set) in shared {
        let mut union = Some(Block::new());
        set.iter().for_each(|&output| unite(&mut union, Some(&block_of[output])));
        if let Some(union) = union.filter(|union| *union != block_of[set[0]]) {
            union.iter().for_each(|&output| block_of[output].clone_from(&union));
            blocks.push(union);
        }
    }
    blocks
}
