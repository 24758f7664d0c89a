//! Algebraic normal forms as Sage prints them: a polynomial a line, with `+` for xor and `*` for and.

use super::context::Context;
use super::netlist::{Driver, Netlist, Signal};
use super::text::{self, Lines, Parsed, bounds, quoted, refuse};
use crate::{Function, Names};

#[derive(Default)]
struct Reader<'a> {
    netlist: Netlist<&'a str>,
    /// Those of the `inputs` lines.
    declared: Option<Vec<Signal>>,
    outputs: Vec<Signal>,
    /// What stands before the `=` of each output that has one, with its position and its line.
    labels: Vec<(usize, &'a str, u32)>,
    /// The monomials so far of the polynomial at hand, and the factors of the monomial at hand.
    monomials: Vec<Signal>,
    factors: Vec<Signal>,
    monomial_count: usize,
}

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let mut reader = Reader::default();
    let mut lines = Lines::new(without_list_brackets(&text)).uncommented().peekable();
    let mut goes_on = false;
    while let Some((line, content)) = lines.next() {
        let content =
            content.trim_end_matches(|it: char| ",;\\".contains(it) || it.is_whitespace());
        if !goes_on && reader.declares_inputs(content, line)? {
            continue;
        }
        let before_plus = content.strip_suffix(PLUS);
        let mut sums = before_plus.unwrap_or(content);
        if goes_on {
            sums = sums.strip_prefix(PLUS).unwrap_or(sums);
        } else if let Some((label, rest)) = sums.split_once('=') {
            reader.label(label.trim_ascii(), line)?;
            sums = rest;
        }
        for (position, sum) in sums.split([',', ';']).enumerate() {
            if position > 0 {
                reader.end_polynomial(line)?;
            }
            sum.split(PLUS).try_for_each(|monomial| reader.monomial(monomial, line))?;
        }
        goes_on =
            before_plus.is_some() || lines.peek().is_some_and(|next| next.1.starts_with(PLUS));
        if !goes_on {
            reader.end_polynomial(line)?;
        } else if lines.peek().is_none() {
            refuse!(line, "the file is truncated: it ends after a `+`");
        }
    }
    reader.finish(text.contains(TIMES), context)
}

/// Looking for equal products among more would miss the cache for each, and take most of the time.
const MOST_SHARED_MONOMIALS: usize = 1 << 18;
const PLUS: [char; 2] = ['+', '⊕'];
const TIMES: [char; 2] = ['*', '·'];

/// The text inside the brackets of a printed list or tuple, if it is one that starts on the first line.
fn without_list_brackets(text: &str) -> &str {
    let inside = |open, close| text.trim_ascii_end().strip_prefix(open)?.strip_suffix(close);
    inside('[', ']').or_else(|| inside('(', ')')).unwrap_or(text)
}

/// Letters, digits and `_`, and perhaps an index, as in `x[3]` or PolyBoRi's `x(3)`.
fn is_name(word: &str) -> bool {
    let index = word.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    let is_between = |open, close| {
        index
            .strip_prefix(open)
            .and_then(|it| it.strip_suffix(close))
            .and_then(text::number)
            .is_some()
    };
    word.starts_with(|it: char| it.is_alphabetic() || it == '_')
        && (index.is_empty() || is_between('[', ']') || is_between('(', ')'))
}

impl<'a> Reader<'a> {
    fn declares_inputs(&mut self, content: &'a str, line: u32) -> Parsed<bool> {
        let (keyword, list) = text::first_word(content);
        if !keyword.trim_end_matches(':').eq_ignore_ascii_case("inputs") {
            return Ok(false);
        }
        let declared = self.declared.get_or_insert_default();
        for name in list.split([' ', '\t', ',']).filter(|name| !name.is_empty()) {
            if !is_name(name) {
                refuse!(line, "expected the name of an input, found {}", quoted(name));
            }
            declared.push(self.netlist.define(name, Driver::Input, &[], line)?);
        }
        Ok(true)
    }

    /// Takes `y0` or `f(x0, x1)`.
    fn label(&mut self, label: &'a str, line: u32) -> Parsed<()> {
        let called = label.strip_suffix(')').and_then(|it| it.split_once('('));
        let is_plain = is_name(label) || label.contains(PLUS) || label.contains(TIMES);
        let name = called.filter(|_| !is_plain).map_or(label, |it| it.0.trim_ascii_end());
        if !is_name(name) {
            refuse!(line, "only a name can stand before `=`; write an equation as one polynomial");
        }
        self.labels.push((self.outputs.len(), name, line));
        Ok(())
    }

    fn monomial(&mut self, monomial: &'a str, line: u32) -> Parsed<()> {
        self.factors.clear();
        for factor in monomial.split(TIMES).map(str::trim_ascii) {
            // x² is x. Nobody prints the first power, so `x^1` means an xor, and is refused.
            let power = factor.split_once('^').filter(|it| text::number(it.1) > Some(1));
            let signal = match power.map_or(factor, |it| it.0) {
                "1" => continue,
                "0" => self.netlist.gate(Driver::Or, &[], line)?,
                name if is_name(name) => self.netlist.signal(name, line)?,
                "" => refuse!(line, "a term is missing beside a `+` or a `*`"),
                _ => refuse!(
                    line,
                    "expected a variable, 0 or 1, found {}; a polynomial has only `+` and `*`, and \
                     brackets or other operators need the format formula",
                    quoted(factor)
                ),
            };
            self.factors.push(signal);
        }
        self.monomials.push(self.netlist.gate(Driver::And, &self.factors, line)?);
        Ok(())
    }

    fn end_polynomial(&mut self, line: u32) -> Parsed<()> {
        self.outputs.push(self.netlist.gate(Driver::Xor, &self.monomials, line)?);
        self.monomial_count += self.monomials.len();
        self.monomials.clear();
        bounds::OUTPUTS.check(self.outputs.len() as u64, line).map(drop)
    }

    fn finish(self, has_products: bool, context: &mut Context) -> Parsed<Function> {
        let Self { mut netlist, declared, outputs, labels, monomial_count, .. } = self;
        if outputs.is_empty() {
            refuse!(None, "there is no polynomial");
        }
        let mut names = Names::default().fitted(0, outputs.len());
        for (position, name, line) in labels {
            if netlist.find(name).is_some() {
                refuse!(line, "{} names both a polynomial and a variable", quoted(name));
            }
            names.outputs[position] = name.to_owned();
        }
        let is_declared = declared.is_some();
        let inputs = declared.unwrap_or_else(|| netlist.undefined_as_inputs(|_| true));
        names.inputs = inputs.iter().map(|&input| netlist.name(input)).collect();
        if !is_declared {
            note_doubtful_names(&names.inputs, has_products, context);
        }
        context.named_inputs = true;
        netlist.is_unshared = monomial_count > MOST_SHARED_MONOMIALS;
        netlist.build(&inputs, &outputs, names).map(Function::from)
    }
}

/// `names` are in natural order.
fn note_doubtful_names(names: &[String], has_products: bool, context: &mut Context) {
    let may_be_product = |name: &&String| {
        let after_digit = name.trim_start_matches(|it: char| !it.is_numeric());
        match has_products {
            true => name.chars().next().is_some_and(|first| after_digit.contains(first)),
            false if after_digit.is_empty() => name.chars().count() > 1,
            false => after_digit.contains(char::is_alphabetic),
        }
    };
    if let Some(name) = names.iter().find(may_be_product) {
        context.note(format!("read {} as one variable; a product needs `*`", quoted(name)));
    }
    let skips = |pair: &&[String]| match (numbered(&pair[0]), numbered(&pair[1])) {
        (Some(first), Some(second)) => first.0 == second.0 && second.1.saturating_sub(first.1) > 1,
        _ => false,
    };
    if let Some(pair) = names.windows(2).find(skips) {
        let (first, second) = (quoted(&pair[0]), quoted(&pair[1]));
        context.note(format!(
            "no variable between {first} and {second} occurs, so none is an input; a line \
             `inputs …` can list them all"
        ));
    }
}

/// The stem and the number of `x3`, `x[3]` or `x(3)`.
fn numbered(name: &str) -> Option<(&str, u64)> {
    let name = name.trim_end_matches([']', ')']);
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    Some((stem, text::number(&name[stem.len()..])?))
}
