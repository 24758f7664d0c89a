//! The nodes of `.mode B`.
//!
//! A node is one byte of codes, `0vvttnee`, and then the numbers that they call for. The codes `v`,
//! `t` and `e` say how the variable and the two children are given, and `n` complements the second.

use super::read::Nodes;
use crate::formats::text::{Parsed, refuse};

const LEAF: u8 = 0;
const ABSOLUTE: u8 = 1;
const RELATIVE: u8 = 2;

/// The text of a file, and in binary mode the bytes after its `.nodes` line.
pub(super) fn split(bytes: &[u8]) -> (&[u8], Option<&[u8]>) {
    let (mut end, mut is_binary) = (0, false);
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        end += line.len();
        match line.trim_ascii().split_at_checked(5) {
            Some((key, mode)) if key.eq_ignore_ascii_case(b".mode") => {
                is_binary = mode.trim_ascii().eq_ignore_ascii_case(b"B");
            }
            _ if !line.trim_ascii().eq_ignore_ascii_case(b".nodes") => {}
            _ if is_binary => return (&bytes[..end], Some(&bytes[end..])),
            _ => break,
        }
    }
    (bytes, None)
}

pub(super) fn read_nodes(mut bytes: &[u8], count: usize, nodes: &mut Nodes) -> Parsed<()> {
    for id in 1..=count as u64 {
        match node(&mut bytes, id, nodes) {
            Some(None) => nodes.add_leaf(true),
            Some(Some((rank, children))) => nodes.add_test(rank, children, None)?,
            None => refuse!(None, "the file is truncated or damaged at node {id} of {count}"),
        }
    }
    if !bytes.trim_ascii().eq_ignore_ascii_case(b".end") {
        refuse!(None, "the file is truncated or damaged: `.end` does not follow its {count} nodes");
    }
    Ok(())
}

/// Takes a node: its rank and children, unless it is the leaf. Gives `None` for damage.
fn node(bytes: &mut &[u8], id: u64, nodes: &Nodes) -> Option<Option<(u64, [i32; 2])>> {
    let codes = byte(bytes)?;
    let variable_code = codes >> 5 & 3;
    if variable_code == LEAF {
        return Some(None);
    }
    let mut operand =
        |code| if matches!(code, ABSOLUTE | RELATIVE) { number(bytes) } else { Some(1) };
    let variable = operand(variable_code)?;
    let mut child = |code| {
        let operand = operand(code)?;
        let child = if code <= ABSOLUTE { operand } else { id.checked_sub(operand)? };
        (1..id).contains(&child).then_some(child as i32)
    };
    let (then, otherwise) = (child(codes >> 3 & 3)?, child(codes & 3)?);
    let rank = match variable_code {
        ABSOLUTE => variable,
        _ => nodes.rank(then).min(nodes.rank(otherwise)).checked_sub(variable)?,
    };
    Some(Some((rank, [then, if codes & 4 == 0 { otherwise } else { -otherwise }])))
}

/// Seven bits a byte, the highest first, above a lowest bit that says whether more follow.
fn number(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for _ in 0..5 {
        let byte = byte(bytes)?;
        value = value << 7 | u64::from(byte >> 1);
        if byte & 1 == 0 {
            return Some(value);
        }
    }
    None
}

/// A zero escapes the bytes that a transfer as text would change.
fn byte(bytes: &mut &[u8]) -> Option<u8> {
    match *bytes.split_off_first()? {
        0 => [0x00, 0x0a, 0x0d, 0x1a].get(usize::from(*bytes.split_off_first()?)).copied(),
        plain => Some(plain),
    }
}
