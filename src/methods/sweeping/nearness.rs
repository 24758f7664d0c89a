//! Choosing which member of its class a gate is compared with.
//!
//! A signal that is rarely true, deep in arithmetic, stays in the class of a constant that it does
//! not equal. Its twin in the other circuit joins that class, and must be compared with it and not
//! with the leader. Twins are known by the nodes that they share a few levels down.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::classes::Classes;
use super::tuning::{MAX_MEMBERS, NEIGHBOURHOOD_DEPTH};
use crate::circuit::{Block, Graph, Lit};

/// The nodes a few levels below a signal, as bits modulo 256.
#[derive(Clone, Copy, Default)]
pub(super) struct Neighbourhood(Block<4>);

impl Neighbourhood {
    pub(super) fn of(graph: &Graph, lit: Lit) -> Self {
        let mut neighbourhood = Self::default();
        neighbourhood.add(graph, lit.node(), NEIGHBOURHOOD_DEPTH);
        neighbourhood
    }

    fn add(&mut self, graph: &Graph, node: usize, depth: u32) {
        self.0[node / 64 % 4] |= 1 << (node % 64);
        if let Some(gate) = graph.gate(node).filter(|_| depth > 0) {
            gate.fanins().into_iter().for_each(|fanin| self.add(graph, fanin.node(), depth - 1));
        }
    }

    fn shared_with(self, other: Self) -> u32 {
        self.0.iter().zip(other.0).map(|(ours, theirs)| (ours & theirs).count_ones()).sum()
    }
}

/// The gates of a pass that were neither merged nor told apart from their leaders.
#[derive(Default)]
pub(super) struct Unmerged {
    by_leader: HashMap<usize, Vec<(usize, Neighbourhood)>>,
}

impl Unmerged {
    pub(super) fn is_empty(&self) -> bool {
        self.by_leader.values().all(Vec::is_empty)
    }

    pub(super) fn add(&mut self, classes: &Classes, node: usize, around: Neighbourhood) {
        let Some(leader) = classes.leader(node) else { return };
        let members = self.by_leader.entry(leader.node()).or_default();
        if members.len() < MAX_MEMBERS {
            members.push((node, around));
        }
    }

    /// Follows a refinement of the classes.
    pub(super) fn regroup(&mut self, classes: &Classes) {
        let mut moved = Vec::new();
        for (&leader, members) in &mut self.by_leader {
            let has_left = |node| classes.leader(node).map(Lit::node) != Some(leader);
            moved.extend(members.extract_if(.., |(node, _)| has_left(*node)));
        }
        moved.into_iter().for_each(|(node, around)| self.add(classes, node, around));
    }

    /// The literals that `node` may equal, which are the `leader` and the unmerged gates that follow
    /// it, with the nearest to `around` first.
    pub(super) fn by_nearness(
        &self,
        classes: &Classes,
        (node, around): (usize, Neighbourhood),
        leader: (Lit, Neighbourhood),
    ) -> Vec<Lit> {
        let others = self.by_leader.get(&leader.0.node()).into_iter().flatten();
        let others = others.map(|&(other, around)| (classes.aligned(other, node), around));
        let mut members: Vec<_> = [leader].into_iter().chain(others).collect();
        members.sort_by_cached_key(|&(_, theirs)| Reverse(theirs.shared_with(around)));
        members.into_iter().map(|(lit, _)| lit).collect()
    }
}
