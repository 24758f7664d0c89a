//! A random layered diagram whose space of periods is exactly a planted one.
//!
//! It computes g(x + Σ xₚ·sₚ), where p runs over the pivots of the planted basis and g is a random
//! diagram over the other inputs. g is made true at an odd number of points. A period would pair
//! those points up, so g has none.

use super::family::{Family, Recipe};
use super::instance::Instance;
use super::parameters::{Kind, Parameter, Request, check_size};
use crate::Names;
use crate::bdd::{Bdd, BddBuilder, NodeId};
use crate::gf2::{Subspace, Vector};
use crate::support::random::Random;

pub(super) const FAMILY: Family = Family {
    name: "random-bdd",
    summary: "a random ordered BDD over n inputs, given as a BDD",
    parameters: &[
        Parameter {
            name: "width",
            default: "64",
            summary: "about how many nodes a level, as a number or a multiple of n",
            kind: Kind::Scaled,
        },
        DIMENSION,
    ],
    recipe,
};

pub(super) const DIMENSION: Parameter = Parameter {
    name: "dimension",
    default: "1",
    summary: "the dimension of the planted space",
    kind: Kind::Count(&[]),
};

/// A level must remember the pivot of each period that passes through it, which doubles its width.
/// So a period ends where the third one after it begins.
const OVERLAP: usize = 3;

/// The low and the high child of each node of a level of g, as positions on its next level.
type Layer = Vec<[u32; 2]>;

fn recipe(request: &Request) -> Result<Recipe, String> {
    let n = request.n;
    let width = request.count("width", 1, usize::MAX)?;
    let dimension = request.count("dimension", 0, n)?;
    check_size(n as f64 * width as f64)?;
    Ok(Box::new(move |random| {
        let (bdd, periods) = diagram(random, n, width, dimension);
        Instance::with_periods(bdd, periods)
    }))
}

/// A diagram over `n` inputs, and its space of periods.
pub(super) fn diagram(
    random: &mut Random,
    n: usize,
    width: usize,
    dimension: usize,
) -> (Bdd, Subspace) {
    let mut is_pivot = vec![false; n];
    random.permutation(n)[..dimension].iter().for_each(|&level| is_pivot[level] = true);
    let mut basis: Vec<Vector> = Vec::new();
    // For a pivot, its period's bit among the remembered; else those of the periods that flip it.
    let mut masks = Vec::new();
    let mut widths = Vec::new();
    for (level, &is_pivot) in is_pivot.iter().enumerate() {
        let open = basis.len().saturating_sub(OVERLAP)..basis.len();
        if is_pivot {
            masks.push(1 << (basis.len() % OVERLAP));
            basis.push(Vector::unit(level));
        } else {
            widths.push((width >> open.len()).max(2));
            let flipping: Vec<usize> = open.filter(|_| random.bit()).collect();
            flipping.iter().for_each(|&period| basis[period].flip(level));
            masks.push(flipping.iter().map(|period| 1 << (period % OVERLAP)).sum());
        }
    }
    let mut layers = random_layers(random, &widths);
    let root = make_odd(&mut layers);
    let mut builder = BddBuilder::over((0..n).collect());
    let root = plant(&mut builder, layers, &is_pivot, &masks)[root];
    (builder.finish(&[root], Names::default()), Subspace::span(basis))
}

/// Levels of at most these widths above the two leaves, in which every node has a parent.
fn random_layers(random: &mut Random, widths: &[usize]) -> Vec<Layer> {
    let mut width = 1;
    let layer = |&wanted: &usize| {
        let below = wanted.min(2 * width);
        let mut edges: Vec<u32> = (0..2 * width)
            .map(|edge| if edge < below { edge } else { random.below(below) } as u32)
            .collect();
        random.shuffle(&mut edges);
        width = below;
        edges.chunks(2).map(|pair| [pair[0], pair[1]]).collect()
    };
    widths.iter().chain(&[2]).skip(1).map(layer).collect()
}

/// Negates g at the point 0 if its weight is even, and gives the position of its root.
fn make_odd(layers: &mut [Layer]) -> usize {
    let is_odd = layers.iter().rev().fold(vec![false, true], |below, layer| {
        layer.iter().map(|&[low, high]| below[low as usize] != below[high as usize]).collect()
    });
    if is_odd[0] {
        return 0;
    }
    let mut on_path = 0;
    for level in 0..layers.len() {
        let [low, high] = layers[level][on_path];
        let copy_below = layers.get(level + 1).map_or(1 - low.min(1), |below| below.len() as u32);
        layers[level].push([copy_below, high]);
        on_path = low as usize;
    }
    1
}

/// Builds each node of g once for each value of the remembered pivots, and gives the top level.
fn plant(
    builder: &mut BddBuilder,
    mut layers: Vec<Layer>,
    is_pivot: &[bool],
    masks: &[usize],
) -> Vec<NodeId> {
    let mut pivots_above = is_pivot.iter().filter(|&&is_pivot| is_pivot).count();
    let mut copies = vec![vec![NodeId::FALSE, NodeId::TRUE]; 1 << OVERLAP];
    for (level, &mask) in masks.iter().enumerate().rev() {
        pivots_above -= usize::from(is_pivot[level]);
        let layer = if is_pivot[level] { None } else { layers.pop() };
        let copy = |remembered: usize| -> Vec<NodeId> {
            let Some(layer) = &layer else {
                let pairs = copies[remembered & !mask].iter().zip(&copies[remembered | mask]);
                return pairs.map(|(&low, &high)| builder.reduced_node(level, low, high)).collect();
            };
            let swap = (remembered & mask).count_ones() as usize % 2;
            let child = |edges: &[u32; 2], side: usize| copies[remembered][edges[side] as usize];
            let node =
                |edges| builder.reduced_node(level, child(edges, swap), child(edges, 1 - swap));
            layer.iter().map(node).collect()
        };
        copies = (0..1 << pivots_above.min(OVERLAP)).map(copy).collect();
    }
    copies.swap_remove(0)
}
