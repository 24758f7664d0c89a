//! One expression, parsed by operator precedence on stacks of its own.

use super::tokens::{Kind, Token, Tokens};
use crate::formats::netlist::{Driver, Netlist, Signal};
use crate::formats::text::{Parsed, bounds, quoted, refuse};

/// `nand(a, b)` would pass for a test of an input called `nand`.
const NOT_CONDITIONS: &[&str] = &[
    "nand", "nor", "xnor", "nxor", "implies", "imp", "iff", "equiv", "eq", "add", "mul", "min",
    "max",
];

/// What waits for the operand that is being read.
#[derive(Clone, Copy)]
enum Pending {
    Not,
    Binary(Driver, Signal),
    /// An open bracket, with its line.
    Bracket(Bracket, u32),
}

#[derive(Clone, Copy)]
enum Bracket {
    Group,
    /// After `p(`.
    Then(Signal),
    /// After `p(A,`.
    Otherwise(Signal, Signal),
}

fn precedence(driver: Driver) -> u8 {
    match driver {
        Driver::And => 3,
        Driver::Xor => 2,
        _ => 1,
    }
}

/// Reads as far as the expression goes, which is past a line's end if a bracket is open or an
/// operator stands on either side of it.
pub(super) fn parse<'a>(tokens: &mut Tokens<'a>, netlist: &mut Netlist<&'a str>) -> Parsed<Signal> {
    let mut parser = Parser { tokens, netlist, pending: Vec::new() };
    let mut value = parser.operand()?;
    loop {
        let ahead = parser.tokens.ahead;
        if let Kind::Binary(driver) = ahead.kind {
            let left = parser.apply_pending(value, precedence(driver))?;
            parser.pending.push(Pending::Binary(driver, left));
            parser.tokens.take()?;
            value = parser.operand()?;
            continue;
        }
        value = parser.apply_pending(value, 0)?;
        let Some(Pending::Bracket(bracket, opened)) = parser.pending.pop() else {
            return Ok(value);
        };
        value = parser.end_of_argument(value, bracket, opened)?;
    }
}

struct Parser<'a, 'b> {
    tokens: &'b mut Tokens<'a>,
    netlist: &'b mut Netlist<&'a str>,
    pending: Vec<Pending>,
}

impl<'a> Parser<'a, '_> {
    /// Reads up to the next name or constant, and leaves pending all that opens before it.
    fn operand(&mut self) -> Parsed<Signal> {
        loop {
            let token = self.tokens.take()?;
            let opened = match token.kind {
                Kind::Not => Pending::Not,
                Kind::Open => Pending::Bracket(Bracket::Group, token.line),
                Kind::Constant(value) => {
                    return Ok(self.netlist.gate(Driver::Or, &[], token.line)?.negated_if(value));
                }
                Kind::Name if self.tokens.ahead.kind == Kind::Open && !self.tokens.at_break() => {
                    Pending::Bracket(Bracket::Then(self.condition(token)?), token.line)
                }
                Kind::Name => return self.netlist.signal(token.text, token.line),
                _ => refuse!(
                    token.line,
                    "expected a name, 0, 1, `!` or `(`, found {}",
                    token.describe()
                ),
            };
            self.pending.push(opened);
            bounds::NESTING.check(self.pending.len() as u64, token.line)?;
        }
    }

    fn condition(&mut self, name: Token<'a>) -> Parsed<Signal> {
        if NOT_CONDITIONS.iter().any(|word| word.eq_ignore_ascii_case(name.text)) {
            let word = quoted(name.text);
            refuse!(name.line, "there is no function {word}: p(A, B) means if p then A else B");
        }
        self.tokens.take()?;
        self.netlist.signal(name.text, name.line)
    }

    /// Applies the pending operators that bind at least as tightly as `level`.
    fn apply_pending(&mut self, mut value: Signal, level: u8) -> Parsed<Signal> {
        loop {
            value = match self.pending.last() {
                Some(Pending::Not) => !value,
                Some(&Pending::Binary(driver, left)) if precedence(driver) >= level => {
                    self.netlist.gate(driver, &[left, value], self.tokens.ahead.line)?
                }
                _ => return Ok(value),
            };
            self.pending.pop();
        }
    }

    /// Takes the `)` or `,` after `value`, and gives the operand that is then at hand.
    fn end_of_argument(&mut self, value: Signal, bracket: Bracket, opened: u32) -> Parsed<Signal> {
        let token = self.tokens.take()?;
        match (bracket, token.kind) {
            (Bracket::Group, Kind::Close) => Ok(value),
            (Bracket::Then(condition), Kind::Comma) => {
                self.pending.push(Pending::Bracket(Bracket::Otherwise(condition, value), opened));
                self.operand()
            }
            (Bracket::Otherwise(condition, then), Kind::Close) => {
                self.netlist.gate(Driver::Mux, &[condition, then, value], opened)
            }
            (Bracket::Then(_), Kind::Close) => {
                refuse!(token.line, "p(A, B) takes two arguments; for a product, write `p & (A)`")
            }
            (Bracket::Otherwise(..), Kind::Comma) => refuse!(
                token.line,
                "there are no functions: p(A, B) takes two arguments, and means if p then A else B"
            ),
            (_, Kind::End | Kind::Semicolon) => refuse!(opened, "a `(` is never closed"),
            _ if token.line > opened => refuse!(
                token.line,
                "expected an operator, or the `)` for line {opened}, found {}",
                token.describe()
            ),
            _ => refuse!(token.line, "expected an operator or `)`, found {}", token.describe()),
        }
    }
}
