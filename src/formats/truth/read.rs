//! Reading rows of binary or hexadecimal digits.

use crate::Function;
use crate::formats::context::Context;
use crate::formats::planes::Planes;
use crate::formats::text::{self, Lines, Parsed, bounds, quoted, refuse, strip_prefix_any_case};
use crate::support::text::count;

struct Row<'a> {
    line: u32,
    digits: &'a str,
    is_hex: bool,
}

impl<'a> Row<'a> {
    fn parse((line, content): (u32, &'a str)) -> Parsed<Self> {
        let in_sage = sage_argument(content);
        let word = in_sage.unwrap_or(content);
        let after_prefix = strip_prefix_any_case(word, "0x");
        let digits = after_prefix.unwrap_or(word);
        // Without a branch, so that long rows go through vector instructions.
        let is_binary = digits.bytes().fold(true, |all, digit| all & (digit | 1 == b'1'));
        if digits.is_empty() || !(is_binary || digits.bytes().all(|it| it.is_ascii_hexdigit())) {
            let found = quoted(content);
            refuse!(line, "expected one word of binary or hexadecimal digits, found {found}");
        }
        Ok(Self { line, digits, is_hex: !is_binary || in_sage.or(after_prefix).is_some() })
    }

    fn digit_bits(&self) -> usize {
        if self.is_hex { 4 } else { 1 }
    }

    fn points(&self) -> usize {
        self.digits.len() * self.digit_bits()
    }

    /// The values, 64 a word, from the lowest point up.
    fn words(&self) -> Vec<u64> {
        let bits = self.digit_bits();
        // In ASCII a letter has bit 6 set, and `a` and `A` end in 1.
        let append =
            |word: u64, &digit: &u8| word << bits | u64::from((digit & 15) + 9 * (digit >> 6));
        self.digits.as_bytes().rchunks(64 / bits).map(|it| it.iter().fold(0, append)).collect()
    }
}

/// The string in `f = BooleanFunction("…")`.
fn sage_argument(content: &str) -> Option<&str> {
    let (head, argument) =
        content.trim_end_matches([';', ',']).strip_suffix(')')?.split_once('(')?;
    let called = head.rsplit(['=', ':']).next()?.trim_ascii();
    let string = argument.trim_ascii().strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?;
    called.eq_ignore_ascii_case("BooleanFunction").then_some(string)
}

/// Whether a line of the file is Sage's `BooleanFunction` of a string.
pub(in crate::formats) fn is_sage_function(text: &str) -> bool {
    text.contains(['"', '\''])
        && Lines::new(text).uncommented().any(|it| sage_argument(it.1).is_some())
}

/// The size of a file that can be read as truth tables.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Shape {
    pub(in crate::formats) rows: usize,
    pub(in crate::formats) points: usize,
    pub(in crate::formats) is_binary: bool,
}

impl Shape {
    pub(in crate::formats) fn of(text: &str) -> Option<Self> {
        let mut rows = Lines::new(text).uncommented().map(Row::parse);
        let first = rows.next()?.ok()?;
        let (mut count, mut is_binary) = (1, !first.is_hex);
        for row in rows {
            is_binary &= !row.ok().filter(|it| it.digits.len() == first.digits.len())?.is_hex;
            count += 1;
        }
        let points = first.digits.len() * if is_binary { 1 } else { 4 };
        points.is_power_of_two().then_some(Self { rows: count, points, is_binary })
    }
}

pub(in crate::formats) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let mut rows = Vec::new();
    let (is_sage, mut other_code) = (is_sage_function(&text), None);
    for (line, content) in Lines::new(&text).uncommented() {
        if !is_sage || sage_argument(content).is_some() {
            rows.push(Row::parse((line, content))?);
            bounds::OUTPUTS.check(rows.len() as u64, line)?;
        } else if !content.contains("import ") {
            other_code.get_or_insert(content);
        }
    }
    if let Some(code) = other_code.map(quoted) {
        context.note(format!("read only the lines `BooleanFunction(\"…\")`, and ignored {code}"));
    }
    let Some(&Row { line, digits, .. }) = rows.first() else {
        refuse!(None, "the file is empty but for comments");
    };
    let is_mixed = rows.iter().any(|row| row.is_hex != rows[0].is_hex);
    if is_mixed && rows.iter().all(|row| row.digits.len() == digits.len()) {
        context
            .note("read the rows of only 0 and 1 as hexadecimal, like the others of their length");
        rows.iter_mut().for_each(|row| row.is_hex = true);
    }
    let points = bounds::ENTRIES.check(rows[0].points() as u64, line)?;
    if !points.is_power_of_two() {
        refuse!(line, "the row has {}, which is not a power of two", count(points, "value"));
    }
    if let Some(row) = rows.iter().find(|row| row.points() != points) {
        let (own, first) = (count(row.points(), "value"), count(points, "value"));
        refuse!(row.line, "this row has {own}, and the first has {first}");
    }
    bounds::TABLE_BITS.check(rows.len() as u64 * points as u64, None)?;
    if points == 1 && rows.len() > 1 {
        context
            .note("read each line as a constant output; for a value a line, name the format sbox");
    }
    Ok(Planes::of_outputs(rows.iter().map(Row::words).collect(), points).into_bdd().into())
}
