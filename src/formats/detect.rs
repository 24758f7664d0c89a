//! Telling a file's format from its content.

use super::context::Context;
use super::table::Format;
use super::text::{self, Lines, Parsed, refuse, strip_prefix_any_case};
use super::{formula, sbox};

/// What is often found under the name of a circuit, by its first bytes.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"<!doctype", "an HTML page, perhaps from a failed download"),
    (b"<html", "an HTML page, perhaps from a failed download"),
    (b"version https://git-lfs", "a Git LFS pointer; fetch the file that it stands for"),
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive; unpack it first"),
    (b"\x1f\x9d", "a .Z archive; unpack it first"),
    (b"\x1f\x8b", "an archive inside an archive; unpack it first"),
];

pub(super) fn refuse_foreign(bytes: &[u8]) -> Parsed<()> {
    let start = bytes.trim_ascii_start();
    for (magic, what) in FOREIGN {
        if start.get(..magic.len()).is_some_and(|start| start.eq_ignore_ascii_case(magic)) {
            refuse!(None, "this is {what}");
        }
    }
    if bytes.get(257..).is_some_and(|at| at.starts_with(b"ustar")) && bytes.contains(&0) {
        refuse!(None, "this is a tar archive; unpack it first");
    }
    Ok(())
}

pub(super) fn by_content(bytes: &[u8]) -> Parsed<Format> {
    let name = match by_keyword(bytes) {
        Some(name) => Some(name),
        None => without_keywords(&text::decode(bytes)?)?,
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
    Lines::new(&text::decode_loosely(bytes)).find_map(|(_, line)| {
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
            "digraph" => Some("dot"),
            _ => None,
        }
    })
}

fn without_keywords(text: &str) -> Parsed<Option<&'static str>> {
    let lines = || Lines::new(text).map(|(_, line)| line);
    if text.contains("endmodule") && lines().any(|line| text::first_word(line).0 == "module") {
        refuse!(None, "this is Verilog; ABC or Yosys can write it as AIGER or BLIF");
    }
    let is_clause = |line: &str| {
        line.strip_suffix(" 0").is_some_and(|literals| {
            literals.split_ascii_whitespace().all(|it| it.parse().is_ok_and(|it: i64| it != 0))
        })
    };
    if lines().nth(1).is_some() && lines().all(is_clause) {
        refuse!(None, "each line ends in 0, as clauses do; name the format, dimacs or sbox");
    }
    Ok(table_or_formula(text))
}

/// `a & b` would pass for a table of two hex digits.
fn table_or_formula(text: &str) -> Option<&'static str> {
    let has_sign = text.contains(|character| "=(!~&^|+¬∧⊕∨".contains(character));
    let is_formula = || has_sign && formula::read(text.as_bytes(), &mut Context::default()).is_ok();
    if sbox::has_entries(text) && !is_formula() {
        Some("sbox")
    } else {
        has_sign.then_some("formula")
    }
}
