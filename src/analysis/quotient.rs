//! The function that is left when the periods are divided out.

use crate::function::others;
use crate::gf2::{Subspace, Vector};
use crate::{Function, NoSuchInput};

/// A function f written as g(y), where each yᵢ is a sum of inputs of f.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quotient {
    /// g, a diagram if f is one. Each input has the name of the last input of f in its sum.
    pub function: Function,
    /// For each input of g, the inputs of f whose sum it is.
    pub equations: Vec<Vector>,
}

/// Divides `periods` out of `function`, which leaves one input fewer for each of their dimensions.
///
/// `periods` may be any subspace of V(f), as every answer holds even at a limit. That is not
/// checked again: with another space, g(y) is f only where the pivots of its basis are 0.
///
/// ```
/// use simcirc::analysis::{self, Options};
/// use simcirc::formats::parse_expression;
/// use simcirc::gf2::Vector;
///
/// let f = parse_expression("q & (p ^ r)")?.function;
/// let periods = analysis::periods(&f, &Options::new());
/// let g = analysis::quotient(&f, &periods.proven)?;
/// assert_eq!(g.equations, [Vector::from_iter([1]), Vector::from_iter([0, 2])]);
/// assert_eq!(g.function.names().inputs, ["q", "r"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn quotient(function: &Function, periods: &Subspace) -> Result<Quotient, NoSuchInput> {
    // Adding the vectors at whose pivots x is 1 clears all pivots, and does not change f.
    let mut sums: Vec<Vec<usize>> = (0..function.input_count()).map(|input| vec![input]).collect();
    for (pivot, vector) in periods.pivots().zip(periods.basis()) {
        for one in vector.ones().skip(1) {
            sums.get_mut(one).ok_or(NoSuchInput(one))?.push(pivot);
        }
    }
    let pivots: Vec<usize> = periods.pivots().collect();
    let cleared: Vec<(usize, bool)> = pivots.iter().map(|&pivot| (pivot, false)).collect();
    let kept = others(&pivots, sums.len()).into_iter();
    Ok(Quotient {
        function: function.fix_inputs(&cleared)?,
        equations: kept.map(|input| sums[input].iter().copied().collect()).collect(),
    })
}
