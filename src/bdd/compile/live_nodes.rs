//! The exact number of nodes that the diagrams in use have together.
//!
//! OxiDD's own counts include the dead nodes that it has not collected yet, so they tell more of
//! the size of its table than of the function.

use oxidd::bdd::BDDFunction;
use oxidd::util::Ref;
use oxidd::{Function, InnerNode, Manager, Node};

pub(super) type BddManager<'id> = <BDDFunction as Function>::Manager<'id>;
pub(super) type BddEdge<'a, 'id> = Ref<'a, <BddManager<'id> as Manager>::Edge>;

/// OxiDD numbers the inner nodes after its two leaves.
pub(super) const LEAVES: usize = 2;

pub(super) struct LiveNodes {
    /// For each node of the manager, the live parents and the users that refer to it.
    references: Vec<u32>,
    pub(super) count: usize,
    /// How many have died since the caller last set this to zero. Some may be alive again.
    pub(super) deaths: usize,
}

impl LiveNodes {
    pub(super) fn new(capacity: usize) -> Self {
        Self { references: vec![0; LEAVES + capacity], count: 0, deaths: 0 }
    }

    pub(super) fn hold<'id>(&mut self, manager: &BddManager<'id>, edge: BddEdge<'_, 'id>) {
        let Node::Inner(node) = manager.get_node(edge) else { return };
        let references = &mut self.references[edge.node_id()];
        *references += 1;
        if *references == 1 {
            self.count += 1;
            node.children().for_each(|child| self.hold(manager, child));
        }
    }

    pub(super) fn release<'id>(&mut self, manager: &BddManager<'id>, edge: BddEdge<'_, 'id>) {
        let Node::Inner(node) = manager.get_node(edge) else { return };
        let references = &mut self.references[edge.node_id()];
        *references -= 1;
        if *references == 0 {
            self.count -= 1;
            self.deaths += 1;
            node.children().for_each(|child| self.release(manager, child));
        }
    }
}
