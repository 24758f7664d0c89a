//! Every question that a user asks, each one call with a typed answer over the function's own
//! inputs.
//!
//! ```
//! use simcirc::analysis::{self, Options};
//! use simcirc::gf2::Vector;
//!
//! let f = simcirc::formats::parse_expression("f = a & b; g = b ^ c")?.function;
//! assert_eq!(analysis::has_period(&f, &Options::new()), Some(false));
//!
//! // Flipping c negates g, wherever it is done.
//! let structures = analysis::linear_structures(&f, &Options::new());
//! assert_eq!(structures.basis(), [Vector::unit(2)]);
//! assert_eq!(structures.flips, Some(vec![Vector::unit(1)]));
//! # Ok::<(), simcirc::formats::ReadError>(())
//! ```
//!
//! A call keeps its limits by itself, and leaves no thread behind. Time and cancelling are looked
//! at between steps, the longest of which is one operation on a large BDD. Memory bounds tables and
//! diagrams, but not the SAT solvers. For hard limits, watch a [`Task`] from another thread.
//! `docs/library.md` has the details.

mod certify;
mod check;
mod completion;
mod components;
mod options;
mod pairing;
mod per_output;
mod periods;
mod quotient;
mod search;
mod shifts;
mod side_by_side;
mod space;
mod task;
mod verdict;

pub use certify::{Certification, CertifyError, certify, prepare_to_certify};
pub use check::{Checked, check};
pub use completion::{CompletionError, best_completion, best_completion_per_output, completed};
pub use components::{ComponentSpace, Components, components};
pub use options::Options;
pub use pairing::{NameMismatch, Paired, paired};
pub use per_output::{PerOutput, per_output};
pub use periods::{has_period, linear_structures, periods};
pub use quotient::{Quotient, quotient};
pub use shifts::{Shifts, shifts};
pub use space::Space;
pub use task::Task;
pub use verdict::{Contradiction, Known};

pub use crate::function::Kind;
pub use crate::methods::components::ComponentError;
pub use crate::run::{Stats, Status, Step};
