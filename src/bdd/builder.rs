//! Building diagrams node by node.

use hashbrown::HashMap;

use super::{Bdd, Node, NodeId};
use crate::Names;

/// Why a diagram is not an ordered BDD.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// The order repeats or omits an input.
    #[error("the variable order does not list each input exactly once")]
    NotAPermutation,
    /// A node is on no level of the order, or a child does not lie below it.
    #[error("the diagram is not ordered: a node on level {0} does not lie above its children")]
    Unordered(usize),
}

/// Builds a [`Bdd`] from the leaves up.
///
/// ```
/// use simcirc::Names;
/// use simcirc::bdd::{BddBuilder, NodeId};
///
/// let mut builder = BddBuilder::new(vec![0, 1])?;
/// let second = builder.node(1, NodeId::FALSE, NodeId::TRUE)?;
/// let both = builder.node(0, NodeId::FALSE, second)?;
/// assert_eq!(builder.finish(&[both], Names::default()).node_count(), 2);
/// # Ok::<(), simcirc::bdd::OrderError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BddBuilder {
    order: Vec<usize>,
    nodes: Vec<Node>,
    shared: HashMap<Node, NodeId>,
}

impl BddBuilder {
    /// Starts a diagram that tests input `order[level]` on each level.
    pub fn new(order: Vec<usize>) -> Result<Self, OrderError> {
        let mut seen = vec![false; order.len()];
        let mut is_new =
            |input: usize| seen.get_mut(input).is_some_and(|s| !std::mem::replace(s, true));
        if !order.iter().all(|&input| is_new(input)) {
            return Err(OrderError::NotAPermutation);
        }
        Ok(Self::over(order))
    }

    /// As [`BddBuilder::new`], for an `order` that is a permutation by construction.
    pub(crate) fn over(order: Vec<usize>) -> Self {
        let level = order.len() as u32;
        let leaves = [NodeId::FALSE, NodeId::TRUE].map(|id| Node { level, low: id, high: id });
        Self { order, nodes: leaves.to_vec(), shared: HashMap::new() }
    }

    /// Adds "if the input at `level` then `high` else `low`" just as given, without reducing.
    pub fn node(&mut self, level: usize, low: NodeId, high: NodeId) -> Result<NodeId, OrderError> {
        let lies_below = |child: NodeId| {
            self.nodes.get(child.index()).is_some_and(|child| child.level as usize > level)
        };
        if !lies_below(low) || !lies_below(high) {
            return Err(OrderError::Unordered(level));
        }
        Ok(self.push(level, low, high))
    }

    /// The diagram with these roots, without the nodes that they do not reach.
    pub fn finish(self, roots: &[NodeId], names: Names) -> Bdd {
        let Self { order, nodes, shared } = self;
        drop(shared);
        Bdd::from_nodes(order, &nodes, roots, names)
    }

    /// As [`BddBuilder::node`], for children that lie below `level` by construction.
    pub(crate) fn push(&mut self, level: usize, low: NodeId, high: NodeId) -> NodeId {
        debug_assert!([low, high].iter().all(|id| self.nodes[id.index()].level as usize > level));
        self.nodes.push(Node { level: level as u32, low, high });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// As [`BddBuilder::push`], but drops a redundant test and shares equal nodes.
    pub(crate) fn reduced_node(&mut self, level: usize, low: NodeId, high: NodeId) -> NodeId {
        if low == high {
            return low;
        }
        let next = NodeId(self.nodes.len() as u32);
        let id = *self.shared.entry(Node { level: level as u32, low, high }).or_insert(next);
        if id == next { self.push(level, low, high) } else { id }
    }

    /// Copies `bdd` in reduced form, `descent` levels lower and negated or not, and gives its roots.
    pub(crate) fn embed(&mut self, bdd: &Bdd, descent: usize, negate: bool) -> Vec<NodeId> {
        let mut images = vec![NodeId::leaf(negate), NodeId::leaf(!negate)];
        for (_, node) in bdd.nodes() {
            let (low, high) = (images[node.low.index()], images[node.high.index()]);
            images.push(self.reduced_node(node.level as usize + descent, low, high));
        }
        bdd.roots().iter().map(|root| images[root.index()]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagram_that_is_not_ordered_is_refused() {
        assert_eq!(BddBuilder::new(vec![0, 0]).err(), Some(OrderError::NotAPermutation));
        assert_eq!(BddBuilder::new(vec![0, 2]).err(), Some(OrderError::NotAPermutation));
        let mut builder = BddBuilder::new(vec![1, 0]).unwrap();
        let top = builder.node(0, NodeId::FALSE, NodeId::TRUE).unwrap();
        assert_eq!(builder.node(1, top, NodeId::TRUE), Err(OrderError::Unordered(1)));
        assert_eq!(builder.node(0, NodeId::TRUE, top), Err(OrderError::Unordered(0)));
        assert_eq!(builder.node(2, NodeId::FALSE, NodeId::TRUE), Err(OrderError::Unordered(2)));
    }
}
