//! Telling a file's format from its content. A guess is certain, or comes with a note, or is a
//! refusal that names the readings.

use super::context::Context;
use super::table::Format;
use super::text::{self, Lines, Parsed, refuse, strip_prefix_any_case};
use super::truth::{self, Shape};
use super::{anf, bristol, formula, sbox};

pub(super) fn by_content(bytes: &[u8], context: &mut Context) -> Parsed<Format> {
    let name = match by_keyword(bytes) {
        Some(name) => Some(name),
        None => without_keywords(&text::decode(bytes)?, context)?,
    };
    let Some(format) = name.and_then(Format::named) else {
        let readable = Format::list(Format::can_read);
        refuse!(
            None,
            "neither the extension nor the content tells the format; name one of {readable}"
        );
    };
    Ok(format)
}

/// The format whose keywords the file has, if that is not `tried`.
pub(super) fn other_than(tried: Format, bytes: &[u8]) -> Option<Format> {
    let name = by_keyword(bytes)?;
    let is_aiger = |name| matches!(name, "aiger" | "aag");
    Format::named(name).filter(|&it| it != tried && !(is_aiger(name) && is_aiger(tried.name())))
}

fn by_keyword(bytes: &[u8]) -> Option<&'static str> {
    if bytes.starts_with(b"aig ") {
        return Some("aiger");
    }
    let text = text::decode_loosely(bytes);
    if bristol::is_circuit(&text) {
        return Some("bristol");
    }
    let has_module_end = std::cell::LazyCell::new(|| text.contains("endmodule"));
    Lines::new(&text).find_map(|(_, line)| {
        let (first, rest) = text::first_word(line);
        let opens = |keyword| {
            strip_prefix_any_case(line, keyword).is_some_and(|it| it.trim_start().starts_with('('))
        };
        if opens("input") || opens("output") || rest == "= gnd" {
            return Some("bench");
        }
        let second = text::first_word(rest).0.to_ascii_lowercase();
        match first.to_ascii_lowercase().as_str() {
            "aag" if text::number(&second).is_some() => Some("aag"),
            "p" if second.ends_with("cnf") => Some("dimacs"),
            ".ver" | ".mode" | ".nnodes" => Some("dddmp"),
            ".model" | ".inputs" | ".outputs" | ".names" => Some("blif"),
            ".i" | ".o" | ".mv" => Some("pla"),
            "module" | "(*" if *has_module_end => Some("verilog"),
            "digraph" => Some("dot"),
            _ => None,
        }
    })
}

fn without_keywords(text: &str, context: &mut Context) -> Parsed<Option<&'static str>> {
    let lines = || Lines::new(text).map(|(_, line)| line);
    let is_clause = |line: &str| {
        line.strip_suffix(" 0").is_some_and(|literals| {
            literals.split_ascii_whitespace().all(|it| it.parse().is_ok_and(|it: i64| it != 0))
        })
    };
    if lines().nth(1).is_some() && lines().all(is_clause) {
        refuse!(None, "each line ends in 0, as clauses do; name the format, dimacs or sbox");
    }
    if truth::is_sage_function(text) {
        return Ok(Some("truth"));
    }
    if Shape::of(text).is_some_and(suggests_truth_tables) {
        context.note(
            "read each line as the truth table of an output; for an S-box, name the format sbox",
        );
        return Ok(Some("truth"));
    }
    Ok(table_or_formula(text, context))
}

/// Lines of one word each are also a look-up table, whose reader then has its own note.
fn suggests_truth_tables(Shape { rows, points, is_binary }: Shape) -> bool {
    match (rows, points) {
        (_, ..4) => false,
        // Papers write a 4-bit S-box as 16 hexadecimal digits.
        (1, _) => is_binary || points != 64,
        // No table has such a number of entries, or such large ones.
        _ if !rows.is_power_of_two() => is_binary || points > 8 || rows < points,
        (_, 65..) => true,
        _ if is_binary => rows < points,
        _ => rows <= 8 && points > 8,
    }
}

/// `a & b` would pass for a table of two hex digits.
fn table_or_formula(text: &str, context: &mut Context) -> Option<&'static str> {
    let bytes = text.as_bytes();
    let has_sign = text.contains(|character| "=(!~&^|+*¬∧⊕∨".contains(character));
    let formula = has_sign.then(|| formula::read(bytes, &mut Context::default()).ok()).flatten();
    if let Some(formula) = formula {
        if formula.input_count() == 0 && sbox::has_entries(text) {
            context.note("read the file as a formula; for a table, name the format sbox");
        }
        return Some("formula");
    }
    // Only `*` and `+` together are usual enough in polynomials to guess at one.
    if text.contains('+') && text.contains('*') && anf::read(bytes, &mut Context::default()).is_ok()
    {
        context.note("read polynomials, in which `+` is xor; if it means or, write `|`");
        return Some("anf");
    }
    if sbox::has_entries(text) { Some("sbox") } else { has_sign.then_some("formula") }
}
