//! If an output only ever rises with an input, and does rise somewhere, then no period flips that
//! input: a period that did would carry the rise to a place where it is a fall.

use std::time::{Duration, Instant};

use crate::circuit::{Block, Graph, Program};
use crate::engines::auto::tuning::UNATE_OVERTIME;
use crate::gf2::Vector;
use crate::support::random::Random;

/// The unit constraints of those `inputs` whose paths to some output all have one sign, and on which
/// simulation shows that output to depend. `hint` may give a point where an input matters.
pub(crate) fn constraints<'a>(
    graph: &Graph,
    inputs: &[usize],
    hint: impl Fn(usize) -> Option<&'a Vector>,
    effort: Duration,
    random: &mut Random,
) -> Vec<Vector> {
    let start = Instant::now();
    let mut program = None;
    let mut constraints = Vec::new();
    for batch in inputs.chunks(64) {
        if start.elapsed() > UNATE_OVERTIME * effort {
            break;
        }
        // Lane i of every word is about the input `batch[i]`, and a short batch is repeated.
        let mut lanes_of = vec![0; graph.input_count()];
        (0..64).zip(batch.iter().cycle()).for_each(|(lane, &input)| lanes_of[input] |= 1 << lane);
        let paths = graph.paths_from(&lanes_of);
        let one_sign = |[keeping, turning]: [u64; 2]| keeping ^ turning;
        let unate: Vec<u64> = graph.outputs().iter().map(|it| one_sign(paths[it.node()])).collect();
        if unate.iter().all(|&lanes| lanes == 0) {
            continue;
        }
        let backtraced = [(); 2].map(|()| graph.sensitizing_points(&paths, &unate, random));
        let block = |input: usize| [0, backtraced[0][input], backtraced[1][input], random.word()];
        let mut points: Vec<Block<4>> = (0..graph.input_count()).map(block).collect();
        for (lane, &input) in batch.iter().enumerate() {
            hint(input)
                .into_iter()
                .flat_map(Vector::ones)
                .for_each(|one| points[one][0] |= 1 << lane);
        }
        let shifts: Vec<Block<4>> = lanes_of.iter().map(|&lanes| [lanes; 4]).collect();
        let changes = program.get_or_insert_with(|| Program::new(graph)).changes(&points, &shifts);
        let shown = changes.iter().zip(unate).map(|([a, b, c, d], unate)| (a | b | c | d) & unate);
        let shown = shown.fold(0, |all, lanes| all | lanes);
        constraints.extend(
            batch.iter().filter(|&&input| lanes_of[input] & shown != 0).map(|&it| Vector::unit(it)),
        );
    }
    constraints
}
