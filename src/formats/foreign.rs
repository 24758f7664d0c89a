//! Files that are not read, told by name and with the way out.

use super::text::{self, Lines, Parsed, refuse, strip_prefix_any_case};

/// So much of a file is enough to tell.
const HEAD_BYTES: usize = 1 << 16;

/// What is often found under the name of a circuit, by its first bytes.
const MAGIC: &[(&[u8], &str)] = &[
    (b"<!doctype", "an HTML page, perhaps from a failed download"),
    (b"<html", "an HTML page, perhaps from a failed download"),
    (b"version https://git-lfs", "a Git LFS pointer; fetch the file that it stands for"),
    (b"aig2 ", "ABC's compact AIGER; have ABC write it again, by `write_aiger` without `-c`"),
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive; unpack it first"),
    (b"\x1f\x9d", "a .Z archive; unpack it first"),
    (b"\x1f\x8b", "an archive inside an archive; unpack it first"),
];

pub(super) fn refuse_by_name(bytes: &[u8]) -> Parsed<()> {
    let start = bytes.trim_ascii_start();
    for (magic, what) in MAGIC {
        if start.get(..magic.len()).is_some_and(|start| start.eq_ignore_ascii_case(magic)) {
            refuse!(None, "this is {what}");
        }
    }
    if bytes.get(257..).is_some_and(|at| at.starts_with(b"ustar")) && bytes.contains(&0) {
        refuse!(None, "this is a tar archive; unpack it first");
    }
    let head = text::decode_loosely(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let is_whole = bytes.len() <= HEAD_BYTES;
    let statements = || Lines::new(&head).uncommented().filter(|it| !it.1.starts_with("//"));
    let Some((line, first)) = statements().next() else { return Ok(()) };
    let after = |keyword| strip_prefix_any_case(first, keyword).map(str::trim_ascii_start);
    if after("OPENQASM ").is_some_and(|version| version.starts_with(|it: char| it.is_ascii_digit()))
    {
        refuse!(
            line,
            "this is OpenQASM, which is only written; give the classical function that the oracle computes"
        );
    }
    if after("INORDER").is_some_and(|rest| rest.starts_with('='))
        && (!is_whole || head.contains("OUTORDER"))
    {
        refuse!(
            line,
            "this is ABC's EQN format; ABC converts it, by `read_eqn FILE; write_blif FILE.blif`"
        );
    }
    if is_buddy_dump(statements().map(|it| it.1), is_whole) {
        refuse!(
            line,
            "this is a BDD as BuDDy saves it; save it as DDDMP, with CUDD, OxiDD or Python's dd"
        );
    }
    Ok(())
}

/// BuDDy writes the numbers of nodes and variables, the level of each variable, and then for each
/// node its number, its variable and its two children. A constant is `0 0` and its value.
fn is_buddy_dump<'a>(lines: impl Iterator<Item = &'a str>, is_whole: bool) -> bool {
    let numbers =
        |line: &str| line.split_ascii_whitespace().map(text::number).collect::<Option<Vec<_>>>();
    let mut lines = lines.map(|line| numbers(line).unwrap_or_default());
    let (nodes, variables) = match lines.next().as_deref() {
        Some([0, 0, 0 | 1]) => return lines.next().is_none(),
        Some(&[nodes, variables]) => (nodes, variables),
        _ => return false,
    };
    let mut levels = lines.next().unwrap_or_default();
    levels.sort_unstable();
    let mut is_node: Vec<bool> = lines
        .map(|it| matches!(it[..], [id, variable, _, _] if id > 1 && variable < variables))
        .collect();
    if !is_whole {
        is_node.pop();
    }
    let is_counted = !is_whole || is_node.len() as u64 == nodes;
    levels.into_iter().eq(0..variables)
        && is_counted
        && !is_node.is_empty()
        && !is_node.contains(&false)
}
