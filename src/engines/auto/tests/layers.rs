//! Peeling injective layers.

use hashbrown::HashSet;

use super::cases::{add_products, cipher, look_up, small};
use crate::Limits;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::engines::auto::rules::layers::{blocks, determined, sums};
use crate::gf2::Vector;
use crate::support::random::Random;
use crate::testing::{point, random_graph};

type Rule = fn(&Graph, &[bool]) -> Option<Graph>;

const BLOCKS: Rule = |graph, _| blocks::peel(graph, &Limits::default()).unwrap();
const RULES: [Rule; 3] = [determined::peel, BLOCKS, sums::peel];

/// Whether two points that agree where nothing can flip have one value in both graphs or in neither.
fn have_the_same_collisions(a: &Graph, b: &Graph, can_flip: &[bool]) -> bool {
    let fixed: Vector = (0..can_flip.len()).filter(|&input| !can_flip[input]).collect();
    let rows =
        (0..1 << can_flip.len()).map(point).map(|x| [&x & &fixed, a.evaluate(&x), b.evaluate(&x)]);
    let rows: HashSet<[Vector; 3]> = rows.collect();
    [1, 2].iter().all(|&at| {
        rows.iter().map(|row| (&row[0], &row[at])).collect::<HashSet<_>>().len() == rows.len()
    })
}

/// Four random signals under a table, a round of products and a few sums, each there or not.
fn layered(inputs: usize, random: &mut Random) -> Graph {
    let mut builder = CircuitBuilder::new(inputs);
    let mut wires = builder.embed(&random_graph(random, inputs, 4), &builder.inputs());
    if random.bit() {
        let mut table = random.permutation(16);
        if random.bit() {
            table[random.below(16)] = random.below(16);
        }
        wires = look_up(&mut builder, &table, &wires);
    }
    if random.bit() {
        add_products(&mut builder, &mut wires, random);
    }
    for _ in 0..random.below(8) {
        let target = random.below(4);
        wires[target] = builder.xor(wires[target], wires[random.below(4)]);
    }
    builder.into_graph(&wires)
}

fn peeled_bare(mut graph: Graph) -> Graph {
    let can_flip = vec![true; graph.input_count()];
    while let Some(peeled) = RULES.iter().find_map(|rule| rule(&graph, &can_flip)) {
        graph = peeled;
    }
    graph
}

#[test]
fn peeling_keeps_which_points_have_equal_values() {
    let mut successes = [0; 3];
    for (graph, _, mut random) in small(600) {
        let can_flip: Vec<bool> = (0..graph.input_count()).map(|_| random.below(6) > 0).collect();
        for graph in [layered(can_flip.len(), &mut random), graph] {
            for (rule, successes) in RULES.iter().zip(&mut successes) {
                let Some(peeled) = rule(&graph, &can_flip) else { continue };
                assert!(have_the_same_collisions(&graph, &peeled, &can_flip), "{graph:?}");
                *successes += 1;
            }
        }
    }
    assert!(successes.iter().all(|&count| count > 30), "{successes:?}");
}

#[test]
fn a_table_is_peeled_unless_one_pair_collides() {
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let mut table = random.permutation(32);
        let graph_of = |table: &[usize]| {
            let mut builder = CircuitBuilder::new(5);
            let inputs = builder.inputs();
            let outputs = look_up(&mut builder, table, &inputs);
            builder.into_graph(&outputs)
        };
        assert_eq!(peeled_bare(graph_of(&table)).gate_count(), 0);
        let entry = random.below(32);
        table[entry] = table[(entry + 1 + random.below(31)) % 32];
        let near_miss = graph_of(&table);
        assert!(have_the_same_collisions(&near_miss, &peeled_bare(near_miss.clone()), &[true; 5]));
    }
}

#[test]
fn rounds_of_tables_products_and_sums_are_peeled_down_to_the_inputs() {
    let (mut random, width) = (Random::new(1), 40);
    let mut builder = CircuitBuilder::new(width);
    let mut wires = builder.inputs();
    for _ in 0..3 {
        add_products(&mut builder, &mut wires, &mut random);
        wires = builder.embed(&cipher(width, 1, &mut random), &wires);
        // A triangular matrix is invertible.
        let old = wires.clone();
        for (row, wire) in wires.iter_mut().enumerate() {
            let terms: Vec<Lit> =
                (0..=row).filter(|&at| at == row || random.bit()).map(|at| old[at]).collect();
            *wire = builder.xor_all(&terms);
        }
    }
    let bare = peeled_bare(builder.into_graph(&wires));
    assert_eq!((bare.gate_count(), bare.reads()), (0, vec![true; width]));
}
