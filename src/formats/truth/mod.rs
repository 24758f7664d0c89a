//! Truth tables as ABC writes them: a row an output, the highest point first, and input 0 the lowest
//! bit of a point's number.

mod read;
mod write;

pub(super) use read::{Shape, is_sage_function, read};
pub(super) use write::write;
