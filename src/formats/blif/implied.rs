//! What a BLIF file may leave unsaid: Yosys's cells and constants, its ports, and unused nets.

use hashbrown::HashSet;

use super::cells::{self, Cell};
use super::model::Model;
use crate::formats::context::Context;
use crate::formats::netlist::{Driver, Signal};
use crate::formats::text::Parsed;
use crate::support::text::count;

/// Yosys's name for an `x`.
const UNDEFINED: &str = "$undef";

/// Puts logic in the place of each instance of a Yosys cell that the file does not define.
pub(super) fn expand_cells(models: &mut [Model], context: &mut Context) -> Parsed<()> {
    let defined: HashSet<&str> =
        models.iter().filter(|it| !it.is_black_box).map(|it| it.name).collect();
    let mut has_asynchronous = false;
    for model in models {
        for instance in std::mem::take(&mut model.instances) {
            let is_defined = defined.contains(instance.model);
            match if is_defined { Cell::Unknown } else { cells::add(&instance, model)? } {
                Cell::Unknown => model.instances.push(instance),
                cell => has_asynchronous |= cell == Cell::Asynchronous,
            }
        }
        let Model { netlist, ports, .. } = model;
        ports.latches.sort_by_key(|latch| netlist.line(latch.state));
    }
    if has_asynchronous {
        context.note("asynchronous resets and level-sensitive latches act on the next state only");
    }
    Ok(())
}

/// Settles the ports and the undefined nets of the flattened model.
pub(super) fn complete(top: &mut Model, context: &mut Context) {
    let Model { netlist, ports, has_inputs, has_outputs, .. } = top;
    let mut undefined = Vec::new();
    for (signal, name) in netlist.undefined().collect::<Vec<_>>() {
        match name {
            "$true" => netlist.drive(signal, Driver::And, &[], 0),
            "$false" | UNDEFINED => netlist.drive(signal, Driver::Or, &[], 0),
            _ => undefined.push(signal),
        }
    }
    let is_read = netlist.reads(ports.latches.iter().map(|latch| latch.next));
    if !*has_outputs {
        let is_end = |&(signal, name): &(Signal, &str)| {
            let is_constant = matches!(name, "$true" | "$false" | UNDEFINED);
            let is_own_gate = netlist.is_gate(signal) && netlist.own_label(signal).is_some();
            is_own_gate && !is_constant && !is_read(signal)
        };
        ports.outputs = netlist.labelled().filter(is_end).map(|it| it.0).collect();
        if !ports.outputs.is_empty() {
            context.note("there is no `.outputs`: took the signals that nothing reads");
        }
    }
    if !*has_inputs {
        let is_start = |it: &mut Signal| is_read(*it) && netlist.own_label(*it).is_some();
        ports.inputs = undefined.extract_if(.., is_start).collect();
        ports.inputs.iter().for_each(|&input| netlist.drive(input, Driver::Input, &[], 0));
        if !ports.inputs.is_empty() {
            context.note(
                "there is no `.inputs`: took the signals that nothing drives, as they first occur",
            );
        }
    }

    let unknowns: Vec<Signal> =
        netlist.labelled().filter(|it| it.1 == UNDEFINED).map(|it| it.0).collect();
    if undefined.is_empty() && unknowns.is_empty() {
        return;
    }
    let matters = netlist.cone(ports.cut_outputs());
    if unknowns.into_iter().any(&matters) {
        context.note("undefined values (`x`, `z` and wires without a driver) count as 0");
    }
    undefined.retain(|&signal| !matters(signal));
    undefined.iter().for_each(|&signal| netlist.drive(signal, Driver::Or, &[], 0));
    if let Some(&first) = undefined.first() {
        let (nets, first) = (count(undefined.len(), "undefined net"), netlist.quote(first));
        context.note(format!("ignored {nets} that no output depends on, such as {first}"));
    }
}
