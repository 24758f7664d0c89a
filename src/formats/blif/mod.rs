//! BLIF, the Berkeley logic interchange format.

mod cells;
mod dont_cares;
mod flatten;
mod implied;
mod model;
mod write;

pub(super) use write::write;

use super::context::{Context, DontCare};
use super::netlist::{Netlist, Ports};
use super::text::{self, Parsed};
use crate::Function;

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let (netlist, ports) = flat_netlist(&text, context)?;
    netlist.finish(ports, context)
}

/// The top model with all its subcircuits copied in.
pub(super) fn flat_netlist<'a>(
    text: &'a str,
    context: &mut Context,
) -> Parsed<(Netlist<&'a str>, Ports)> {
    let mut models = model::parse_all(text, context.dont_care == DontCare::Best)?;
    implied::expand_cells(&mut models, context)?;
    let mut top = flatten::flatten(models, context)?;
    implied::complete(&mut top, context);
    if let Some(network) = top.dont_cares.take() {
        context.dont_cares = dont_cares::build(*network, &top)?;
    }
    if context.dont_cares.is_some() {
        context.note("the external don't-cares (`.exdc`) are left open");
    }
    Ok((top.netlist, top.ports))
}
