//! The network after `.exdc`, whose ports are tied by name to those of its model.

use hashbrown::HashSet;

use super::model::Model;
use crate::circuit::{Circuit, Lit};
use crate::formats::netlist::{Driver, Signal};
use crate::formats::text::{Parsed, refuse};

/// Where each output of `top` is open, unless that is nowhere.
pub(super) fn build<'a>(network: Model<'a>, top: &Model<'a>) -> Parsed<Option<Circuit>> {
    let Model { mut netlist, ports, instances, .. } = network;
    if !instances.is_empty() || !ports.latches.is_empty() {
        refuse!(None, "`.exdc` may hold only `.names`, and has a `.subckt` or a `.latch`");
    }
    let declared: HashSet<Signal> = ports.inputs.iter().copied().collect();
    let mut inputs = Vec::new();
    for input in top.ports.cut_inputs() {
        // The latches of subcircuits, which come last, have no name here.
        let label = top.netlist.own_label(input);
        let known = label.and_then(|it| netlist.find(it)).filter(|it| declared.contains(it));
        inputs.push(match (known, label) {
            (Some(signal), _) => signal,
            (None, Some(label)) => netlist.define(label, Driver::Input, &[], top.line)?,
            (None, None) => netlist.gate(Driver::Input, &[], top.line)?,
        });
    }
    let is_input: HashSet<Signal> = inputs.iter().copied().collect();
    let is_listed: HashSet<Signal> = ports.outputs.iter().copied().collect();
    let is_output =
        |it: &Signal| !is_input.contains(it) && (is_listed.is_empty() || is_listed.contains(it));
    let nowhere = netlist.gate(Driver::Or, &[], top.line)?;
    let namesake = |output| netlist.find(top.netlist.own_label(output)?).filter(is_output);
    let outputs: Vec<Signal> =
        top.ports.cut_outputs().map(|output| namesake(output).unwrap_or(nowhere)).collect();

    let tied: HashSet<&Signal> = inputs.iter().chain(&outputs).collect();
    if let Some(&stray) = ports.inputs.iter().chain(&ports.outputs).find(|it| !tied.contains(it)) {
        let name = netlist.quote(stray);
        refuse!(netlist.line(stray), "`.exdc` has the port {name}, which its model lacks");
    }
    let circuit = netlist.build(&inputs, &outputs, top.netlist.names(&top.ports))?;
    let has_any = circuit.graph().outputs().iter().any(|&root| root != Lit::FALSE);
    Ok(has_any.then_some(circuit))
}
