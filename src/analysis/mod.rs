//! Every question that a user asks, with its typed answer.

mod certify;
mod completion;
mod options;
mod quotient;

pub use certify::*;
pub use completion::*;
pub use options::Options;
pub use quotient::*;

pub use crate::function::Kind;
