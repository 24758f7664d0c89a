//! Ordered binary decision diagrams as flat arrays, and the ways between them and circuits.

mod builder;
mod compile;
mod expand;
pub(crate) mod manager;
mod order;
mod race;
mod witness;

pub use builder::{BddBuilder, OrderError};
pub(crate) use compile::compile;
pub(crate) use race::Race;

use crate::Names;
use crate::gf2::Vector;

/// A node of a diagram, or one of its two leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The leaf 0.
    pub const FALSE: Self = Self(0);
    /// The leaf 1.
    pub const TRUE: Self = Self(1);

    /// An index for tables over the nodes: the leaves are 0 and 1, and the inner nodes follow.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn leaf(value: bool) -> Self {
        Self(value.into())
    }

    pub(crate) fn is_leaf(self) -> bool {
        self <= Self::TRUE
    }
}

/// If the input at `level` then `high` else `low`. Level 0 is the top; leaves lie below the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) level: u32,
    pub(crate) low: NodeId,
    pub(crate) high: NodeId,
}

/// An inner node of a [`Bdd`]: if `input` then `high` else `low`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// The position of the input that it tests.
    pub input: usize,
    /// The child for the value 0.
    pub low: NodeId,
    /// The child for the value 1.
    pub high: NodeId,
}

/// An ordered BDD with one root for each output. It need not be reduced, and its edges may skip
/// levels. Build one with a [`BddBuilder`], or compile one with [`Function::to_bdd`].
///
/// [`Function::to_bdd`]: crate::Function::to_bdd
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bdd {
    /// The input at each level.
    order: Vec<usize>,
    /// The two leaves, then the reachable nodes from the deepest level up.
    nodes: Vec<Node>,
    /// Where in `nodes` each level that has any starts, and where the last ends.
    level_bounds: Vec<u32>,
    roots: Vec<NodeId>,
    names: Names,
}

impl Bdd {
    /// The names of the inputs and outputs, which also give their numbers.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The input at each level, from the top down.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The node of each output.
    pub fn roots(&self) -> &[NodeId] {
        &self.roots
    }

    /// The number of nodes, without the leaves.
    pub fn node_count(&self) -> usize {
        self.nodes.len() - 2
    }

    /// The outputs at the point `inputs`.
    pub fn evaluate(&self, inputs: &Vector) -> Vector {
        let holds = |&output: &usize| {
            let mut id = self.roots[output];
            while !id.is_leaf() {
                let node = self.node(id);
                id = if inputs.get(self.input_of(node)) { node.high } else { node.low };
            }
            id == NodeId::TRUE
        };
        (0..self.roots.len()).filter(holds).collect()
    }

    /// The inner node `id`, or `None` for a leaf.
    pub fn branch(&self, id: NodeId) -> Option<Branch> {
        let &node = self.nodes.get(id.index()).filter(|_| !id.is_leaf())?;
        Some(Branch { input: self.input_of(node), low: node.low, high: node.high })
    }

    /// Every inner node, children before their parents and by ascending [`NodeId::index`].
    pub fn branches(&self) -> impl Iterator<Item = (NodeId, Branch)> + '_ {
        self.nodes().filter_map(|(id, _)| Some((id, self.branch(id)?)))
    }

    pub(crate) fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    /// The input that an inner node tests.
    pub(crate) fn input_of(&self, node: Node) -> usize {
        self.order[node.level as usize]
    }

    /// The inner nodes from the deepest level up, so children come before their parents.
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, Node)> + '_ {
        self.nodes.iter().enumerate().skip(2).map(|(index, &node)| (NodeId(index as u32), node))
    }

    /// The same nodes as [`Bdd::nodes`], in one slice for each level that has any.
    pub(crate) fn levels(&self) -> impl Iterator<Item = &[Node]> {
        self.level_bounds.windows(2).map(|ends| &self.nodes[ends[0] as usize..ends[1] as usize])
    }

    /// The same function with equal nodes merged and redundant tests dropped.
    pub(crate) fn reduced(&self) -> Self {
        let mut builder = BddBuilder::over(self.order.clone());
        let roots = builder.embed(self, 0, false);
        builder.finish(&roots, self.names.clone())
    }

    /// The diagram of the outputs at `positions`.
    pub(crate) fn select_outputs(&self, positions: &[usize]) -> Self {
        let roots: Vec<NodeId> = positions.iter().map(|&position| self.roots[position]).collect();
        let names = self.names.with_outputs(positions);
        Self::from_nodes(self.order.clone(), &self.nodes, &roots, names)
    }

    /// Keeps what `roots` reach of `nodes`, which list children first, and sorts it by level.
    fn from_nodes(order: Vec<usize>, nodes: &[Node], roots: &[NodeId], names: Names) -> Self {
        let mut reached = vec![false; nodes.len()];
        roots.iter().for_each(|root| reached[root.index()] = true);
        let mut next_on_level = vec![0; order.len()];
        for (index, node) in nodes.iter().enumerate().skip(2).rev() {
            if reached[index] {
                reached[node.low.index()] = true;
                reached[node.high.index()] = true;
                next_on_level[node.level as usize] += 1;
            }
        }
        let mut total = 2;
        for count in next_on_level.iter_mut().rev() {
            total += std::mem::replace(count, total);
        }
        let mut level_bounds: Vec<u32> =
            next_on_level.iter().rev().chain([&total]).copied().collect();
        level_bounds.dedup();
        let mut sorted = nodes[..2].to_vec();
        sorted.resize(total as usize, nodes[0]);
        let mut images = vec![NodeId::FALSE; nodes.len()];
        images[1] = NodeId::TRUE;
        for (index, node) in nodes.iter().enumerate().skip(2).filter(|&(index, _)| reached[index]) {
            let next = &mut next_on_level[node.level as usize];
            let (low, high) = (images[node.low.index()], images[node.high.index()]);
            sorted[*next as usize] = Node { level: node.level, low, high };
            images[index] = NodeId(*next);
            *next += 1;
        }
        let names = names.fitted(order.len(), roots.len());
        let roots = roots.iter().map(|root| images[root.index()]).collect();
        Self { order, nodes: sorted, level_bounds, roots, names }
    }
}
