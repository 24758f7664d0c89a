//! A small BDD package for trying a variable order within a budget.
//!
//! OxiDD cannot pause an operation, and starts threads for each manager. `auto` races several
//! orders in slices of microseconds, so it has this: complemented edges, one if-then-else, and a
//! compacting collector that keeps the tables small enough for the cache.

use super::{BddBuilder, NodeId};

/// Twice a node's index, plus one if complemented. Node 0 is the constant false.
pub(crate) type Edge = u32;

pub(crate) const FALSE: Edge = 0;
pub(crate) const TRUE: Edge = 1;
const FIRST_CAPACITY: usize = 1 << 9;

/// Its low edge is never complemented, and its children have smaller indices.
#[derive(Clone, Copy)]
struct Node {
    level: u32,
    low: Edge,
    high: Edge,
    /// The next node in the same bucket, or 0.
    next: u32,
}

pub(crate) struct Manager {
    nodes: Vec<Node>,
    buckets: Vec<u32>,
    /// The three operands and the result of recent operations.
    cache: Vec<[Edge; 4]>,
    /// How many more nodes an operation may visit before it gives up.
    pub(crate) steps_left: u64,
}

fn hash(a: u32, b: u32, c: u32) -> usize {
    let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ u64::from(c) ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as usize
}

impl Manager {
    pub(crate) const BYTES_PER_NODE: u64 = 64;

    pub(crate) fn new() -> Self {
        let nodes = vec![Node { level: u32::MAX, low: FALSE, high: FALSE, next: 0 }];
        let mut manager = Self { nodes, buckets: Vec::new(), cache: Vec::new(), steps_left: 0 };
        manager.rehash(FIRST_CAPACITY);
        manager
    }

    pub(crate) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn variable(&mut self, level: usize) -> Edge {
        self.node(level as u32, FALSE, TRUE)
    }

    /// If `f` then `g` else `h`, unless the steps run out. It recurses once a level.
    pub(crate) fn ite(&mut self, mut f: Edge, mut g: Edge, mut h: Edge) -> Option<Edge> {
        if f <= TRUE {
            return Some(if f == TRUE { g } else { h });
        }
        if g ^ f <= 1 {
            g ^= f ^ TRUE;
        }
        if h ^ f <= 1 {
            h ^= f;
        }
        if g == h {
            return Some(g);
        } else if g <= TRUE && h <= TRUE {
            return Some(f ^ h);
        }
        // One spelling for each operation, so that the cache recognises it.
        if g <= TRUE || (h > TRUE && f & 1 == 1) {
            (f, g, h) = (f ^ 1, h, g);
        }
        let negate = h & 1;
        (g, h) = (g ^ negate, h ^ negate);
        if h == FALSE && f > g {
            (f, g) = (g, f);
        }
        let key = hash(f, g, h);
        let [a, b, c, result] = self.cache[key & (self.cache.len() - 1)];
        if [a, b, c] == [f, g, h] {
            return Some(result ^ negate);
        }
        self.steps_left = self.steps_left.checked_sub(1)?;
        let [a, b, c] = [f, g, h].map(|edge| self.nodes[edge as usize / 2].level);
        let level = a.min(b).min(c);
        let [[f0, f1], [g0, g1], [h0, h1]] = [f, g, h].map(|edge| self.cofactors(edge, level));
        let low = self.ite(f0, g0, h0)?;
        let high = self.ite(f1, g1, h1)?;
        let result = self.node(level, low, high);
        let slot = key & (self.cache.len() - 1);
        self.cache[slot] = [f, g, h, result];
        Some(result ^ negate)
    }

    /// The low and the high branch of `edge` on `level`, if it tests nothing above.
    #[inline(always)]
    pub(crate) fn cofactors(&self, edge: Edge, level: u32) -> [Edge; 2] {
        let node = self.nodes[edge as usize / 2];
        if node.level == level { [node.low ^ edge & 1, node.high ^ edge & 1] } else { [edge; 2] }
    }

    /// Drops what `roots` do not reach, and renumbers them.
    pub(crate) fn collect(&mut self, roots: &mut [Edge]) {
        let mut images = vec![0; self.nodes.len()];
        roots.iter().for_each(|&root| images[root as usize / 2] = 1);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if images[index] == 1 {
                images[node.low as usize / 2] = 1;
                images[node.high as usize / 2] = 1;
            }
        }
        images[0] = FALSE;
        let mut kept = 1;
        for index in 1..self.nodes.len() {
            if images[index] == 1 {
                let Node { level, low, high, .. } = self.nodes[index];
                let [low, high] = [low, high].map(|edge| images[edge as usize / 2] ^ edge & 1);
                self.nodes[kept] = Node { level, low, high, next: 0 };
                images[index] = 2 * kept as Edge;
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        roots.iter_mut().for_each(|root| *root = images[*root as usize / 2] ^ *root & 1);
        self.cache.fill([0; 4]);
        self.rehash(self.buckets.len());
    }

    /// Copies the diagrams of `roots` into `builder`, `ascent` levels higher and without complements.
    pub(crate) fn export(
        mut self,
        mut roots: Vec<Edge>,
        ascent: usize,
        builder: &mut BddBuilder,
    ) -> Vec<NodeId> {
        self.collect(&mut roots);
        let mut images = vec![NodeId::FALSE, NodeId::TRUE];
        for node in &self.nodes[1..] {
            for negate in [0, 1] {
                let [low, high] =
                    [node.low, node.high].map(|edge| images[(edge ^ negate) as usize]);
                images.push(builder.push(node.level as usize - ascent, low, high));
            }
        }
        roots.iter().map(|&root| images[root as usize]).collect()
    }

    /// The level that `edge` tests, or `u32::MAX` for a constant.
    pub(crate) fn level(&self, edge: Edge) -> u32 {
        self.nodes[edge as usize / 2].level
    }

    pub(crate) fn node(&mut self, level: u32, low: Edge, high: Edge) -> Edge {
        if low == high {
            return low;
        }
        let negate = low & 1;
        let (low, high) = (low ^ negate, high ^ negate);
        let bucket = hash(low, high, level) & (self.buckets.len() - 1);
        let mut index = self.buckets[bucket];
        while index != 0 {
            let node = self.nodes[index as usize];
            if (node.level, node.low, node.high) == (level, low, high) {
                return 2 * index + negate;
            }
            index = node.next;
        }
        index = self.nodes.len() as u32;
        self.nodes.push(Node { level, low, high, next: self.buckets[bucket] });
        self.buckets[bucket] = index;
        if 2 * self.nodes.len() > self.buckets.len() {
            self.rehash(2 * self.buckets.len());
        }
        2 * index + negate
    }

    fn rehash(&mut self, capacity: usize) {
        self.buckets.clear();
        self.buckets.resize(capacity, 0);
        for (index, node) in self.nodes.iter_mut().enumerate().skip(1) {
            let bucket = &mut self.buckets[hash(node.low, node.high, node.level) & (capacity - 1)];
            node.next = std::mem::replace(bucket, index as u32);
        }
        self.widen_cache(capacity / 4);
    }

    /// Makes room for at least this many operations in the cache.
    pub(crate) fn widen_cache(&mut self, entries: usize) {
        // An entry belongs in its old slot or in that slot's twin in the new half, so it goes in both.
        self.cache.resize(self.cache.len().max(1), [0; 4]);
        while self.cache.len() < entries {
            self.cache.extend_from_within(..);
        }
    }
}
