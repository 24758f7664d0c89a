//! A point that shows that a shift is no period of a diagram.

use hashbrown::HashSet;

use super::{Bdd, NodeId};
use crate::gf2::Vector;
use crate::{LimitReached, Limits};

impl Bdd {
    /// A point x with f(x) ≠ f(x + `shift`), unless that is a period. It walks the diagram at x and
    /// at x + `shift` in step, and visits each pair of nodes once.
    pub(crate) fn witness(
        &self,
        shift: &Vector,
        limits: &Limits,
    ) -> Result<Option<Vector>, LimitReached> {
        let mut visited: HashSet<[NodeId; 2]> = HashSet::new();
        // The inputs that are 1 on the way to the pair in hand.
        let mut ones = Vec::new();
        // Each pair with the length of `ones` above it, and the input that is 1 on its last edge.
        let mut pending: Vec<_> = self.roots.iter().map(|&root| ([root; 2], 0, None)).collect();
        while let Some((pair, above, last_one)) = pending.pop() {
            ones.truncate(above);
            ones.extend(last_one);
            if pair.iter().all(|id| id.is_leaf()) {
                if pair[0] != pair[1] {
                    return Ok(Some(ones.into_iter().collect()));
                }
            } else if visited.insert(pair) {
                limits.check_time()?;
                limits.check_memory(visited.allocation_size() as u64)?;
                let level = self.node(pair[0]).level.min(self.node(pair[1]).level);
                let input = self.order[level as usize];
                let child = |id: NodeId, value: bool| match self.node(id) {
                    node if node.level != level => id,
                    node if value => node.high,
                    node => node.low,
                };
                for value in [false, true] {
                    let children =
                        [child(pair[0], value), child(pair[1], value != shift.get(input))];
                    pending.push((children, ones.len(), value.then_some(input)));
                }
            }
        }
        Ok(None)
    }
}
