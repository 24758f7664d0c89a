//! Small functions, whose completions can all be tried.

use simcirc::analysis::{
    CompletionError, Options, Status, best_completion, best_completion_per_output, completed,
    periods,
};
use simcirc::gf2::Subspace;
use simcirc::{NoSuchInput, ShapeMismatch};

use crate::tables::{Partial, Seeded, point};

fn assert_best(partial: &Partial, expected: usize, options: &Options) -> Subspace {
    let (function, dont_cares) = partial.circuits();
    let best = best_completion(&function, &dont_cares, options).unwrap();
    assert_eq!(best.dimension(), Some(expected), "{partial:?}");
    best.proven
}

fn assert_completes(partial: &Partial, space: &Subspace) {
    let (function, dont_cares) = partial.circuits();
    let completion = completed(&function, &dont_cares, space, &Options::new()).unwrap();
    partial.assert_completed_by(&completion, space);
}

#[test]
fn every_partial_function_of_up_to_three_inputs_gets_its_best_completion() {
    for inputs in 0..=3 {
        for code in 0..3usize.pow(1 << inputs) {
            let value = |x| [Some(false), Some(true), None][code / 3usize.pow(x) % 3];
            let partial = Partial { inputs, outputs: vec![(0..1 << inputs).map(value).collect()] };
            let space = assert_best(&partial, partial.best_of_all_completions(!0), &Options::new());
            // Completing takes several times as long as the search.
            if code % 10 == 0 {
                assert_completes(&partial, &space);
            }
        }
    }
}

#[test]
fn seeded_functions_get_their_best_completion_for_each_output_and_together() {
    let mut beats_the_intersection = 0;
    for seed in 0..120 {
        let random = &mut Seeded::new(seed);
        let (inputs, outputs) = (3 + seed as usize % 3, 1 + random.below(3));
        let partial = Partial::random(random, inputs, outputs, 10);
        let space = assert_best(&partial, partial.best_of_all_completions(!0), &Options::new());
        assert_completes(&partial, &space);

        let (function, dont_cares) = partial.circuits();
        let options = Options::new().threads(2);
        let each = best_completion_per_output(&function, &dont_cares, &options).unwrap();
        assert_eq!((each.together.status, &each.together.proven), (Status::Solved, &space));
        let mut common = Subspace::full(inputs);
        for (output, best) in each.outputs.iter().enumerate() {
            let alone = partial.only(output);
            assert_eq!(best.dimension(), Some(alone.best_of_all_completions(!0)), "{alone:?}");
            assert_completes(&alone, &best.proven);
            common = common.intersection(&best.proven);
        }
        beats_the_intersection += usize::from(space.dimension() > common.dimension());
    }
    assert!(beats_the_intersection > 0);
}

#[test]
fn branching_finds_what_the_greedy_choice_misses() {
    let (mut improved, mut refuted) = (0, 0);
    for seed in 0..60 {
        let random = &mut Seeded::new(seed);
        let cares = 14 + random.below(10);
        let partial = Partial::sparse(random, 7, cares);
        let (function, dont_cares) = partial.circuits();
        let best = best_completion(&function, &dont_cares, &Options::new().explain(true)).unwrap();
        assert_eq!(best.dimension(), Some(partial.best_of_all_spaces()), "seed {seed}");
        assert_completes(&partial, &best.proven);
        for pair in best.steps.unwrap().windows(2).filter(|pair| pair[1].rule == "branching") {
            improved += usize::from(pair[1].dimension_at_least > pair[0].dimension_at_least);
            refuted += usize::from(pair[1].dimension_at_most < pair[0].dimension_at_most);
        }
    }
    assert!(improved > 0 && refuted > 0, "{improved} and {refuted}");
}

#[test]
fn narrower_questions_get_the_best_of_their_own() {
    for seed in 0..100 {
        let random = &mut Seeded::new(seed);
        let partial = Partial::random(random, 4, 1 + seed as usize % 2, 8);
        let mask = random.below(16);
        let expected = partial.best_of_all_completions(mask);
        let within = Options::new().within(point(mask).ones());
        let space = assert_best(&partial, expected, &within);
        assert!(space.basis().iter().all(|period| (period & &point(!mask)).is_zero()));

        let (function, dont_cares) = partial.circuits();
        let decided = best_completion(&function, &dont_cares, &within.decide(true)).unwrap();
        assert_eq!((decided.status, decided.exists()), (Status::Solved, Some(expected > 0)));
        assert!(decided.dimension_at_most >= expected);
        assert_completes(&partial, &decided.proven);
    }
}

#[test]
fn without_dont_cares_it_is_a_plain_solve() {
    for seed in 0..20 {
        let (function, dont_cares) = Partial::random(&mut Seeded::new(seed), 5, 2, 0).circuits();
        let best = best_completion(&function, &dont_cares, &Options::new()).unwrap();
        assert_eq!(best.proven, periods(&function, &Options::new()).proven);
        assert_eq!(completed(&function, &dont_cares, &best.proven, &Options::new()), Ok(function));
    }
}

#[test]
fn a_space_that_no_completion_has_is_refused() {
    let [zero, one] = [false, true].map(Some);
    let outputs = vec![vec![zero, one, None, None], vec![zero, zero, one, one]];
    let partial = Partial { inputs: 2, outputs };
    let (function, dont_cares) = partial.circuits();
    let complete =
        |bits| completed(&function, &dont_cares, &Subspace::span([point(bits)]), &Options::new());
    assert_eq!(complete(0b01), Err(CompletionError::NoCompletion));
    assert_eq!(complete(0b10), Err(CompletionError::NoCompletion));
    assert_eq!(complete(0b100), Err(NoSuchInput(2).into()));

    let mismatch = best_completion(&function, &partial.only(0).circuits().1, &Options::new());
    assert_eq!(mismatch.err(), Some(ShapeMismatch::Outputs(2, 1)));
}
