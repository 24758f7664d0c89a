//! Verilog, which Yosys turns into BLIF for us.

mod yosys;

use super::blif;
use super::context::Context;
use super::naming::natural_key;
use super::text::{self, Fault, Lines, Parsed, quoted, refuse};
use crate::Function;

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let source = text::decode(bytes)?.replace("\r\n", "\n").replace('\r', "\n") + "\n";
    let folder = context.folder.as_deref();
    let design = yosys::elaborate(&source, folder).map_err(|it| placed(it, &source))?;
    let Some(top) = design.top() else {
        refuse!(None, "there is no module with anything in it");
    };
    if design.outermost_modules > 1 {
        context.note(format!(
            "read the module {}, one of {} that no other contains; `(* top *)` before a module \
             chooses it",
            quoted(top),
            design.outermost_modules
        ));
    }
    let function = blif::flat_netlist(&design.blif, context).and_then(|(netlist, mut ports)| {
        // Yosys has them in no order that a user could foresee.
        ports.latches.sort_by_cached_key(|latch| natural_key(&latch.name));
        netlist.finish(ports, context)
    });
    // Lines of the BLIF mean nothing to the user.
    function.map_err(|Fault { cause, .. }| {
        // Yosys has refused all other wires with two drivers.
        let cause = match cause.split_once(" is defined twice") {
            Some((port, _)) => {
                format!("{port} is both driven and an input: split an `inout` port in two")
            }
            None => cause,
        };
        placed(Fault::at(None, cause), &source)
    })
}

/// `fault` with a line: its own, or else the first that has the first name which it quotes.
fn placed(fault: Fault, source: &str) -> Fault {
    let words = |text| str::split(text, |it: char| !it.is_alphanumeric() && it != '_');
    let first_mention = || {
        let name = words(fault.cause.split_once('`')?.1).find(|word| !word.is_empty())?;
        let mut code = Lines::new(source).filter(|(_, content)| !content.starts_with("//"));
        code.find(|&(_, content)| words(content).any(|word| word == name)).map(|it| it.0)
    };
    Fault { line: fault.line.or_else(first_mention), cause: fault.cause.clone() }
}
