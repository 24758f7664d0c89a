use std::time::{Duration, Instant};

use super::solver::{CircuitSolver, Outcome};
use super::tuning::{SMALL_WINDOW, WIDE_WINDOWS};
use super::window::Window;
use super::{SweptQuery, guessed_shift, swept};
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::{Subspace, Vector};
use crate::run::Job;
use crate::sat::{Verdict, miter};
use crate::support::random::Random;
use crate::testing::{point, random_graph};
use crate::{LimitReached, Limits};

const LONG: Duration = Duration::from_secs(3600);

/// The value of every node at every point.
fn node_tables(graph: &Graph) -> Vec<Vec<Lit>> {
    (0..1 << graph.input_count()).map(|x| graph.node_values(&point(x))).collect()
}

fn random_literal(graph: &Graph, random: &mut Random) -> Lit {
    Lit::of_node(random.below(graph.node_count())).negated_if(random.bit())
}

/// The product of the two halves of `inputs`. Each full adder has one of two forms, by `random`.
fn product(builder: &mut CircuitBuilder, inputs: &[Lit], random: &mut Random) -> Vec<Lit> {
    let (left, right) = inputs.split_at(inputs.len() / 2);
    let mut sum = vec![Lit::FALSE; inputs.len()];
    for (row, &factor) in left.iter().enumerate() {
        let mut carry = Lit::FALSE;
        for (column, &other) in right.iter().enumerate() {
            let mut terms = [sum[row + column], builder.and(factor, other), carry];
            random.shuffle(&mut terms);
            let [a, b, c] = terms;
            let (odd, both, either) = (builder.xor(a, b), builder.and(a, b), builder.or(a, b));
            sum[row + column] = builder.xor(odd, c);
            carry =
                if random.bit() { builder.mux(odd, c, a) } else { builder.mux(c, either, both) };
        }
        sum[row + right.len()] = carry;
    }
    sum
}

/// A choice by input 0 between two forms of a multiplier, one of them shifted and perhaps `wrong_at`
/// a point. Gives also the shift that is a period unless it is.
fn two_multipliers(inputs: usize, wrong_at: Option<&Vector>, seed: u64) -> (Graph, Vector) {
    let mut random = Random::new(seed);
    let mut builder = CircuitBuilder::new(inputs + 1);
    let (all, mut shift) = (builder.inputs(), random.vector(inputs + 1));
    if !shift.get(0) {
        shift.flip(0);
    }
    let negated_at =
        |ones: &Vector| (1..=inputs).map(|at| all[at].negated_if(ones.get(at))).collect::<Vec<_>>();
    let mut first = product(&mut builder, &all[1..], &mut random);
    let second = product(&mut builder, &negated_at(&shift), &mut random);
    if let Some(point) = wrong_at {
        let is_elsewhere = builder.or_all(&negated_at(point));
        first[inputs / 2] = builder.xor(first[inputs / 2], !is_elsewhere);
    }
    let outputs: Vec<Lit> =
        first.into_iter().zip(second).map(|(a, b)| builder.mux(all[0], a, b)).collect();
    (builder.into_graph(&outputs), shift)
}

fn verdict(graph: Graph) -> Verdict {
    SweptQuery::new(graph, &Job::default()).unwrap().pursue(None).unwrap()
}

#[test]
fn the_solver_agrees_with_truth_tables_and_its_models_hold_whatever_the_free_inputs_are() {
    let (mut models, mut refutations) = (0, 0);
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let graph = match seed % 2 {
            0 => random_graph(&mut random, 8, 4),
            _ => miter(&two_multipliers(8, None, seed).0, &Subspace::span([point(seed as usize)])),
        };
        let (tables, mut solver) = (node_tables(&graph), CircuitSolver::default());
        for _ in 0..40 {
            let goals = [(); 2].map(|()| random_literal(&graph, &mut random));
            let all_hold =
                |lits: &[Lit], row: &[Lit]| lits.iter().all(|it| it.through(row) == Lit::TRUE);
            match solver.solve(&graph, goals, u64::MAX, &Limits::default()).unwrap().0 {
                Outcome::Satisfied(inputs) => {
                    let mut rows = tables.iter().filter(|row| all_hold(&inputs, row)).peekable();
                    assert!(rows.peek().is_some() && rows.all(|row| all_hold(&goals, row)));
                    models += 1;
                }
                Outcome::Unsatisfiable => {
                    assert!(!tables.iter().any(|row| all_hold(&goals, row)), "seed {seed}");
                    refutations += 1;
                }
                Outcome::Undecided => panic!("there was no limit"),
            }
        }
    }
    assert!(models > 200 && refutations > 100, "{models} and {refutations}");
}

#[test]
fn the_solver_alone_refutes_a_small_miter_and_finds_its_one_wrong_point() {
    for seed in 0..10 {
        let wrong_at = Random::new(seed).vector(9);
        for wrong_at in [None, Some(&wrong_at)] {
            let (graph, shift) = two_multipliers(8, wrong_at, seed);
            let miter = miter(&graph, &Subspace::span([shift]));
            let (mut solver, goals) = (CircuitSolver::default(), [miter.outputs()[0], Lit::TRUE]);
            let (outcome, _) = solver.solve(&miter, goals, u64::MAX, &Limits::default()).unwrap();
            assert_eq!(outcome == Outcome::Unsatisfiable, wrong_at.is_none(), "seed {seed}");
        }
    }
}

#[test]
fn a_window_proves_only_what_is_equal() {
    let (mut window, mut proofs) = (Window::default(), 0);
    for seed in 0..4 {
        let graph = two_multipliers(8, None, seed).0;
        let graph = miter(&graph, &Subspace::span([two_multipliers(8, None, seed).1]));
        let (tables, mut random) = (node_tables(&graph), Random::new(seed));
        for _ in 0..150 {
            // The partner agrees at some points, so that many are equal and the rest nearly so.
            let a = random_literal(&graph, &mut random);
            let rows = [(); 12].map(|()| &tables[random.below(tables.len())]);
            let agrees = |b: &Lit| *b != a && rows.iter().all(|it| a.through(it) == b.through(it));
            let Some(b) = (0..graph.node_count()).map(Lit::of_node).find(agrees) else { continue };
            let is_equal = tables.iter().all(|row| a.through(row) == b.through(row));
            for shape in WIDE_WINDOWS.into_iter().chain([SMALL_WINDOW]) {
                let is_proven = window.proves_equal(&graph, [a, b], shape);
                assert!(is_equal || !is_proven, "seed {seed}");
                proofs += usize::from(is_proven);
            }
        }
    }
    assert!(proofs > 100, "only {proofs}");
}

#[test]
fn a_swept_graph_has_the_same_outputs_and_no_two_equal_nodes() {
    for seed in 0..200 {
        let graph = random_graph(&mut Random::new(seed), 7, 1 + seed as usize % 4);
        let result = swept(&graph, LONG, &Limits::default()).unwrap();
        assert!((0..128).map(point).all(|x| result.evaluate(&x) == graph.evaluate(&x)));
        let tables = node_tables(&result);
        let up_to_sign =
            |node: usize| tables.iter().map(|it| it[node] == tables[0][node]).collect();
        let distinct: hashbrown::HashSet<Vec<bool>> =
            (0..result.node_count()).map(up_to_sign).collect();
        assert_eq!(distinct.len(), result.node_count(), "seed {seed}");
    }
}

#[test]
fn a_query_agrees_with_the_definition_of_a_period() {
    let mut periods = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let graph = random_graph(&mut random, 5, 2);
        let shift = point(1 + random.below(31));
        let differs = |x: &Vector| graph.evaluate(x) != graph.evaluate(&(x ^ &shift));
        let miter = miter(&graph, &Subspace::span([shift.clone()]));
        match verdict(miter.clone()) {
            Verdict::Satisfied(x) => assert!(miter.evaluate(&x).get(0) && differs(&x)),
            verdict => {
                assert_eq!(verdict, Verdict::Unsatisfiable);
                assert!(!(0..32).map(point).any(|x| differs(&x)));
                periods += 1;
            }
        }
    }
    assert!(periods > 20, "only {periods}");
}

#[test]
fn wide_multipliers_are_proven_equal_though_the_query_pauses_at_every_step() {
    let (graph, shift) = two_multipliers(40, None, 1);
    let miter = miter(&graph, &Subspace::span([shift]));
    let mut query = SweptQuery::new(miter, &Job::default()).unwrap();
    let mut verdicts = std::iter::repeat_with(|| query.pursue(Some(Instant::now())));
    assert_eq!(verdicts.next(), Some(Ok(Verdict::Open)));
    assert_eq!(verdicts.find(|it| *it != Ok(Verdict::Open)), Some(Ok(Verdict::Unsatisfiable)));
}

#[test]
fn a_single_wrong_point_of_a_wide_multiplier_survives_the_sweep() {
    for seed in 0..3 {
        let mut wrong_at = Random::new(seed + 100).vector(41);
        if !wrong_at.get(0) {
            wrong_at.flip(0);
        }
        let (graph, shift) = two_multipliers(40, Some(&wrong_at), seed);
        let miter = miter(&graph, &Subspace::span([shift]));
        let result = swept(&miter, LONG, &Limits::default()).unwrap();
        assert!(result.evaluate(&wrong_at).get(0));
        assert_eq!(verdict(miter), Verdict::Satisfied(wrong_at));
    }
}

#[test]
fn a_sweep_obeys_its_limits() {
    let (graph, shift) = two_multipliers(16, None, 0);
    let miter = miter(&graph, &Subspace::span([shift]));
    let late = Limits::new(Some(Duration::ZERO), None);
    assert_eq!(swept(&miter, LONG, &late), Err(LimitReached::Time));
    assert_eq!(swept(&miter, LONG, &Limits::new(None, Some(1000))), Ok(miter));
}

#[test]
fn the_shift_between_two_monotone_functions_is_guessed() {
    // The top bits of a product rise with every input, though their paths have both signs.
    for seed in 0..5 {
        let (graph, shift) = two_multipliers(4, None, seed);
        assert_eq!(guessed_shift(&graph, &mut Random::new(0)), Some(shift));
    }
    let mut builder = CircuitBuilder::new(41);
    let (all, shift) = (builder.inputs(), Vector::from_iter([0, 3, 17, 40]));
    let shifted: Vec<Lit> = (1..41).map(|at| all[at].negated_if(shift.get(at))).collect();
    let (first, second) = (builder.and_all(&all[1..]), builder.and_all(&shifted));
    let choice = builder.mux(all[0], first, second);
    assert_eq!(guessed_shift(&builder.into_graph(&[choice]), &mut Random::new(0)), Some(shift));
}
