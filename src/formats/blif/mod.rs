//! BLIF, the Berkeley logic interchange format.

mod dont_cares;
mod flatten;
mod model;
mod write;

pub(super) use write::write;

use super::context::{Context, DontCare};
use super::text::{self, Parsed};
use crate::Function;

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let models = model::parse_all(&text, context.dont_care == DontCare::Best)?;
    let mut top = flatten::flatten(models, context)?;
    if let Some(network) = top.dont_cares.take() {
        context.dont_cares = dont_cares::build(*network, &top)?;
    }
    if context.dont_cares.is_some() {
        context.note("the external don't-cares (`.exdc`) are left open");
    }
    top.netlist.finish(top.ports, context)
}
