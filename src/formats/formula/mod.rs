//! Formulas: definitions, a bare expression, and optional lists of the inputs and outputs.

mod expression;
mod tokens;

use self::tokens::{Kind, Token, Tokens};
use super::context::Context;
use super::netlist::{Driver, Netlist, Ports, Signal};
use super::text::{self, Parsed, refuse};
use crate::Function;

#[derive(Default)]
struct Formulas<'a> {
    netlist: Netlist<&'a str>,
    inputs: Option<Vec<Signal>>,
    outputs: Option<Vec<Signal>>,
    definitions: Vec<Signal>,
    /// The line of the expression without a name.
    bare_expression: Option<u32>,
}

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let mut tokens = Tokens::new(&text)?;
    let mut formulas = Formulas::default();
    while tokens.ahead.kind != Kind::End {
        if tokens.ahead.kind == Kind::Semicolon {
            tokens.take()?;
            continue;
        }
        formulas.statement(&mut tokens)?;
        if !tokens.at_break() {
            refuse!(tokens.ahead.line, "expected an operator, found {}", tokens.ahead.describe());
        }
    }
    formulas.finish(context)
}

impl<'a> Formulas<'a> {
    fn statement(&mut self, tokens: &mut Tokens<'a>) -> Parsed<()> {
        let mut after_first = tokens.clone();
        let Token { kind, text: name, line } = after_first.take()?;
        let keyword = name.to_ascii_lowercase();
        let starts_list =
            matches!(after_first.ahead.kind, Kind::Name | Kind::Colon) || after_first.at_break();
        if matches!(keyword.as_str(), "inputs" | "outputs") && starts_list {
            *tokens = after_first;
            return self.list(keyword == "inputs", tokens);
        }
        let signal = if kind == Kind::Name && after_first.ahead.kind == Kind::Equals {
            *tokens = after_first;
            tokens.take()?;
            let value = expression::parse(tokens, &mut self.netlist)?;
            if matches!(keyword.as_str(), "inputs" | "outputs") && tokens.ahead.kind == Kind::Comma
            {
                refuse!(line, "write the list without `=`, as in `{keyword} a, b`");
            }
            self.netlist.define(name, Driver::And, &[value], line)?
        } else {
            let value = expression::parse(tokens, &mut self.netlist)?;
            if tokens.ahead.kind == Kind::Equals {
                refuse!(line, "only a name can stand before `=`, as in `f = a & b`");
            }
            if tokens.at_break() && self.bare_expression.replace(line).is_some() {
                refuse!(line, "a second expression without a name: write `name = expression`");
            }
            self.netlist.gate(Driver::And, &[value], line)?
        };
        self.definitions.push(signal);
        Ok(())
    }

    fn list(&mut self, of_inputs: bool, tokens: &mut Tokens<'a>) -> Parsed<()> {
        let list = if of_inputs { &mut self.inputs } else { &mut self.outputs };
        let list = list.get_or_insert_default();
        let mut after_comma = false;
        while !tokens.at_break() || (after_comma && tokens.ahead.kind == Kind::Name) {
            let token @ Token { kind, text, line } = tokens.take()?;
            after_comma = kind == Kind::Comma;
            match kind {
                Kind::Comma | Kind::Colon => {}
                Kind::Name if of_inputs => {
                    list.push(self.netlist.define(text, Driver::Input, &[], line)?);
                }
                Kind::Name => list.push(self.netlist.signal(text, line)?),
                _ => refuse!(line, "expected a name, found {}", token.describe()),
            }
        }
        Ok(())
    }

    fn finish(self, context: &mut Context) -> Parsed<Function> {
        let Self { mut netlist, inputs, outputs, definitions, bare_expression } = self;
        let is_read = netlist.reads([]);
        let outputs = match (outputs, bare_expression) {
            (Some(_), Some(line)) => {
                refuse!(line, "with an `outputs` line, an expression needs a name")
            }
            (Some(outputs), None) => outputs,
            (None, _) if definitions.is_empty() => refuse!(None, "there is no formula"),
            (None, _) => definitions.into_iter().filter(|&it| !is_read(it)).collect(),
        };
        let inputs = match inputs {
            Some(inputs) => inputs,
            None => {
                // A name that only the `outputs` line has is a slip, and stays undefined.
                let slip =
                    outputs.iter().copied().find(|&it| !is_read(it) && !netlist.is_defined(it));
                netlist.undefined_as_inputs(|signal| Some(signal) != slip)
            }
        };
        netlist.finish(Ports { inputs, outputs, latches: Vec::new() }, context)
    }
}
