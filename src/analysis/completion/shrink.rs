//! Taking away the dimensions that need no search, while the forbidden shifts are still a BDD.

use super::table::Table;
use crate::Names;
use crate::bdd::{Bdd, BddBuilder, NodeId};
use crate::function::others;
use crate::gf2::words::lane_of;
use crate::gf2::{Subspace, Vector};
use crate::methods::truth_table::TruthTable;

/// The shifts that are forbidden, in the dimensions that are left.
pub(super) struct Forbidden {
    /// Its input i is tested on level i, so that the pivot of a vector is its topmost one.
    bdd: Bdd,
    /// The shift that each input stands for.
    axes: Vec<Vector>,
}

impl Forbidden {
    /// The shifts on which `bdd` is 1, where its input i stands for the input `support[i]`.
    pub(super) fn new(bdd: &Bdd, support: &[usize]) -> Self {
        let axes = bdd.order().iter().map(|&input| Vector::unit(support[input])).collect();
        Self { bdd: without_levels(bdd, &[], None), axes }
    }

    pub(super) fn axes(&self) -> &[Vector] {
        &self.axes
    }

    pub(super) fn bdd(&self) -> &Bdd {
        &self.bdd
    }

    /// Applies each reduction once, given the `periods` of the diagram. Gives independent shifts
    /// that were taken away, and that extend any largest space in what is left to a largest one.
    pub(super) fn shrink(&mut self, periods: &Subspace) -> Vec<Vector> {
        // A period of the allowed set can be added to any space in it.
        let mut settled = Vec::from_iter(periods.basis().iter().map(|it| it.combine(&self.axes)));
        let pivots: Vec<usize> = periods.pivots().collect();
        self.bdd = without_levels(&self.bdd, &pivots, None);
        self.axes = self.axes_but(&pivots);

        // No allowed space reaches outside the span of the allowed shifts.
        self.restrict_to_span(NodeId::FALSE);

        // Every shift outside the span of the forbidden ones is allowed, so a complement of that
        // span can be added to any allowed space inside it.
        settled.extend(self.restrict_to_span(NodeId::TRUE));
        settled
    }

    /// The shifts that are allowed, as points over the axes.
    pub(super) fn allowed(&self) -> Table {
        // A truth table has the lowest level in its lowest bit, and a point has it in its highest.
        let width = self.axes.len() as u32;
        let table = TruthTable::of_bdd(&self.bdd, &Vec::from_iter((0..width).rev()));
        let mirrored = |point: usize| point.reverse_bits().unbounded_shr(usize::BITS - width);
        Table::new((0..1 << width).map(|point| !lane_of(&table.words, mirrored(point))).collect())
    }

    /// Keeps only the span of the shifts that lead to `leaf`, and gives a complement of it.
    fn restrict_to_span(&mut self, leaf: NodeId) -> Vec<Vector> {
        let span = span_of(&self.bdd, leaf);
        let pivots: Vec<usize> = span.pivots().collect();
        let complement = self.axes_but(&pivots);
        // The pivots above settle every other level, so there one branch misses the leaf.
        let dependent = others(&pivots, self.axes.len());
        self.bdd = without_levels(&self.bdd, &dependent, Some(opposite(leaf)));
        self.axes = span.basis().iter().map(|vector| vector.combine(&self.axes)).collect();
        complement
    }

    fn axes_but(&self, levels: &[usize]) -> Vec<Vector> {
        others(levels, self.axes.len()).into_iter().map(|at| self.axes[at].clone()).collect()
    }
}

fn opposite(leaf: NodeId) -> NodeId {
    NodeId::leaf(leaf == NodeId::FALSE)
}

/// The span of the points at which a reduced diagram leads to `leaf`, over its levels.
///
/// Each node has a first path to the leaf. Any point is the root's first path, changed at some
/// nodes to the other branch and its first path, and changed at will on levels that it skips.
fn span_of(bdd: &Bdd, leaf: NodeId) -> Subspace {
    let root = bdd.roots()[0];
    if root == opposite(leaf) {
        return Subspace::zero();
    }
    let level = |id: NodeId| bdd.node(id).level as usize;
    let mut is_skipped = vec![false; bdd.order().len()];
    is_skipped[..level(root)].fill(true);
    let (mut first_paths, mut generators) = (vec![Vector::zero(); 2], Vec::new());
    for (id, node) in bdd.nodes() {
        let branches = [(node.low, Vector::zero()), (node.high, Vector::unit(level(id)))];
        let mut paths = Vec::new();
        for (child, step) in branches.into_iter().filter(|it| it.0 != opposite(leaf)) {
            is_skipped[level(id) + 1..level(child)].fill(true);
            paths.push(&step ^ &first_paths[child.index()]);
        }
        if let [low, high] = &paths[..] {
            generators.push(low ^ high);
        }
        first_paths.push(paths.swap_remove(0));
    }
    generators.push(first_paths.swap_remove(root.index()));
    generators.extend((0..is_skipped.len()).filter(|&at| is_skipped[at]).map(Vector::unit));
    Subspace::span(generators)
}

/// The reduced diagram over the levels that are not `dropped`, which ascend. On those it takes the
/// low branch, unless that is the leaf to be `avoided`.
fn without_levels(bdd: &Bdd, dropped: &[usize], avoided: Option<NodeId>) -> Bdd {
    let mut builder = BddBuilder::over((0..bdd.order().len() - dropped.len()).collect());
    let mut images = vec![NodeId::FALSE, NodeId::TRUE];
    for (_, node) in bdd.nodes() {
        let (low, high) = (images[node.low.index()], images[node.high.index()]);
        images.push(match dropped.binary_search(&(node.level as usize)) {
            Ok(_) if Some(node.low) == avoided => high,
            Ok(_) => low,
            Err(above) => builder.reduced_node(node.level as usize - above, low, high),
        });
    }
    builder.finish(&[images[bdd.roots()[0].index()]], Names::default())
}
