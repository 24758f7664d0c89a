//! BLIF, the Berkeley logic interchange format.

mod flatten;
mod model;
mod write;

pub(super) use write::write;

use super::read::Context;
use super::text::{self, Parsed};
use crate::Function;

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let top = flatten::flatten(model::parse_all(&text)?, context)?;
    top.netlist.finish(top.ports, context)
}
