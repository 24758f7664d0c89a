//! `bdd-paper`: the algorithm of the paper's Theorem 3, which compares all pairs of nodes on a
//! level. Vectors here have one coordinate for each level.
//!
//! It departs from the printed proof in two places. The diagram is reduced first, because Lemma
//! 2(2) fails for a node p(A, A). And where an edge skips levels, the child's space gains their
//! unit vectors and is not only padded with zeros.

use hashbrown::HashMap;

use super::{Engine, Method};
use crate::bdd::{Bdd, Node, NodeId};
use crate::gf2::{Coset, Subspace, Vector};
use crate::run::{Job, Stop};
use crate::{LimitReached, Limits, NoSuchOutput};

pub(super) const ENGINE: Engine = Engine {
    name: "bdd-paper",
    summary: "the paper's algorithm on a BDD, over all pairs of nodes on a level",
    method: Method::Bdd(solve),
};

fn solve(bdd: &Bdd, job: &Job) -> Result<Subspace, Stop> {
    let bdd = bdd.reduced();
    let pairs = Pairs::of(&bdd, &job.limits)?;
    let mut common = Subspace::full(bdd.order().len());
    for &root in bdd.roots() {
        job.limits.check_time()?;
        common = common.intersection(&pairs.space(root, 0));
    }
    Ok(common.spread(bdd.order()))
}

/// The paper's V(T, U) = { s : T(x) = U(x + s) for all x }, or `None` if that is empty, where T and
/// U are the roots at these two positions. To ask about inner nodes, build a diagram that has them
/// as roots. The time is quadratic in the width.
///
/// ```
/// use simcirc::Names;
/// use simcirc::bdd::{BddBuilder, NodeId};
/// use simcirc::engines::shifts_between;
/// use simcirc::gf2::Vector;
///
/// let mut builder = BddBuilder::new(vec![0])?;
/// let r = builder.node(0, NodeId::FALSE, NodeId::TRUE)?;
/// let not_r = builder.node(0, NodeId::TRUE, NodeId::FALSE)?;
/// let shifts = shifts_between(&builder.finish(&[r, not_r], Names::default()), 0, 1)?;
/// assert_eq!(shifts.unwrap().point(), &Vector::unit(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn shifts_between(bdd: &Bdd, t: usize, u: usize) -> Result<Option<Coset>, NoSuchOutput> {
    NoSuchOutput::check(&[t, u], bdd.roots().len())?;
    let bdd = bdd.select_outputs(&[t, u]).reduced();
    let pairs = Pairs::of(&bdd, &Limits::default()).expect("there are no limits to reach");
    let shifts = pairs.shifts(bdd.roots()[0], bdd.roots()[1], 0);
    let order = bdd.order();
    Ok(shifts.map(|coset| Coset::new(&coset.point().spread(order), coset.space().spread(order))))
}

struct Pairs<'a> {
    bdd: &'a Bdd,
    /// V(T) for each node T, over its level and those below.
    spaces: Vec<Subspace>,
    /// One member of V(T, U) for each T < U that have any.
    members: HashMap<(NodeId, NodeId), Vector>,
}

impl<'a> Pairs<'a> {
    fn of(bdd: &'a Bdd, limits: &Limits) -> Result<Self, LimitReached> {
        let mut pairs = Self { bdd, spaces: vec![Subspace::zero(); 2], members: HashMap::new() };
        let mut on_level: Vec<(NodeId, Node)> = Vec::new();
        let mut bytes = 0;
        for (id, node) in bdd.nodes() {
            limits.check_time()?;
            if on_level.last().is_some_and(|(_, last)| last.level != node.level) {
                on_level.clear();
            }
            for &(other_id, other) in &on_level {
                if let Some(member) = pairs.member(other, node) {
                    bytes += member.bytes();
                    pairs.members.insert((other_id, id), member);
                }
            }
            let space = pairs.own_space(node);
            bytes += space.basis().iter().map(Vector::bytes).sum::<u64>();
            pairs.spaces.push(space);
            limits.check_memory(bytes + pairs.table_bytes())?;
            on_level.push((id, node));
        }
        Ok(pairs)
    }

    /// The size of the two tables, without the vectors in them.
    fn table_bytes(&self) -> u64 {
        (self.members.allocation_size() + self.spaces.capacity() * size_of::<Subspace>()) as u64
    }

    /// V(T) over the levels from `top` down.
    fn space(&self, node: NodeId, top: usize) -> Subspace {
        let skipped = (top..self.bdd.node(node).level as usize).map(Vector::unit);
        Subspace::span(skipped.chain(self.spaces[node.index()].basis().iter().cloned()))
    }

    fn are_shifts(&self, t: NodeId, u: NodeId) -> bool {
        t == u || self.members.contains_key(&(t.min(u), t.max(u)))
    }

    /// V(T, U) over the levels from `top` down.
    fn shifts(&self, t: NodeId, u: NodeId, top: usize) -> Option<Coset> {
        let member =
            if t == u { &Vector::zero() } else { self.members.get(&(t.min(u), t.max(u)))? };
        Some(Coset::new(member, self.space(t, top)))
    }

    /// A member of V(T, U) for two nodes on one level, with a 0 for that level if possible.
    fn member(&self, t: Node, u: Node) -> Option<Vector> {
        let level = t.level as usize;
        let below = |low: NodeId, high: NodeId| {
            if !self.are_shifts(t.low, low) || !self.are_shifts(t.high, high) {
                return None;
            }
            let lows = self.shifts(t.low, low, level + 1)?;
            Some(lows.intersection(&self.shifts(t.high, high, level + 1)?)?.point().clone())
        };
        below(u.low, u.high).or_else(|| Some(&below(u.high, u.low)? ^ &Vector::unit(level)))
    }

    fn own_space(&self, node: Node) -> Subspace {
        let level = node.level as usize;
        let common =
            self.space(node.low, level + 1).intersection(&self.space(node.high, level + 1));
        match self.shifts(node.low, node.high, level + 1) {
            Some(swap) => common.sum(&Subspace::span([swap.point() ^ &Vector::unit(level)])),
            None => common,
        }
    }
}
