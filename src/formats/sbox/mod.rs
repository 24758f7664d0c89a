//! Look-up tables of 2ⁿ integers. Input i is bit i of the index, and output j bit j of the entry.

mod entries;
mod planes;

use hashbrown::HashSet;

use self::planes::Planes;
use super::context::Context;
use super::text::{self, Lines, Parsed, bounds, line_of, quoted, refuse};
use crate::Function;

/// The entries of a file.
#[derive(Clone, Copy)]
struct Table<'a> {
    file: &'a str,
    part: &'a str,
}

/// What the spelling of the entries says about their radix.
#[derive(Default)]
struct Spelling<'a> {
    count: usize,
    /// The last entry that is more than a decimal digit.
    last_long: &'a str,
    has_hex_letter: bool,
    /// An entry such as `08`.
    padded: Option<&'a str>,
    /// Whether an entry without a prefix is 10 or more, so that the radix matters.
    has_two_digits: bool,
}

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let file = &*text::decode(bytes)?;
    match counting_bits(file) {
        // Four rows of a real table start so once in 256 times.
        Some(2) => context.note("read every number as an entry; if rows list inputs, write a PLA"),
        Some(inputs @ 3..) => refuse!(
            None,
            "the rows count up in binary, as in a truth table: start the file with `.i {inputs}` \
             and `.o` to make it a PLA, or put brackets around it if every number is an entry"
        ),
        _ => {}
    }
    let rows = entries::labelled_rows(file);
    let table = Table { file, part: rows.map_or(file, |rows| rows.1) };
    let planes = table.planes(context)?;
    let length = planes.len();
    if !length.is_power_of_two() {
        refuse!(None, "the table has {length} entries, which is not a power of two");
    }
    match rows {
        Some((part, _)) if (Table { file, part }).counts_up(1) != Some(length) => {
            refuse!(line_of(part, file), "the row `x` does not count from 0 to {}", length - 1)
        }
        None if table.may_have_indices(length) => context.note(
            "read every number as an entry; if the first row or column is an index, take it out",
        ),
        _ => {}
    }
    Ok(planes.into_bdd().into())
}

/// Whether `file` is a list of integers, and not just letters with operators between them.
pub(super) fn has_entries(file: &str) -> bool {
    let part = entries::labelled_rows(file).map_or(file, |rows| rows.1);
    let (mut count, mut has_number) = (0, false);
    let listed = entries::for_each(part, file, |word| {
        count += 1;
        has_number |= word.contains(|it: char| it.is_ascii_digit()) && word != "0" && word != "1";
        Ok(())
    });
    listed.is_ok() && (has_number || (count > 1 && !file.contains(['&', '|', '!'])))
}

/// n, if `file` has 2ⁿ rows that start with their own number in n bits and then go on.
fn counting_bits(file: &str) -> Option<usize> {
    let rows = || {
        let lines = Lines::new(file).uncommented();
        lines.map(|(_, row)| row.bytes().filter(|byte| !b" \t,;|".contains(byte)))
    };
    let bits = 1 + rows().nth(1)?.take(32).position(|digit| digit != b'0')?;
    let mut count = 0u64;
    for mut row in rows() {
        let digits = (0..bits).rev().map(|bit| b'0' + (count >> bit & 1) as u8);
        if !row.by_ref().take(bits).eq(digits) || row.next().is_none() {
            return None;
        }
        count += 1;
    }
    (count == 1 << bits).then_some(bits)
}

impl<'a> Table<'a> {
    fn for_each(self, visit: impl FnMut(&'a str) -> Parsed<()>) -> Parsed<()> {
        entries::for_each(self.part, self.file, visit)
    }

    /// Reads the table as decimal, which most are, and again if its spelling says otherwise.
    fn planes(self, context: &mut Context) -> Parsed<Planes> {
        let (mut spelling, mut planes) = (Spelling::default(), Planes::default());
        self.for_each(|word| {
            spelling.count += 1;
            if let [digit @ b'0'..=b'9'] = word.as_bytes() {
                // The truth table of one output has nothing else, and is the longest kind.
                planes.push((digit - b'0').into());
            } else {
                spelling.add(word);
                value(word, 10).into_iter().for_each(|entry| planes.push(entry));
            }
            bounds::ENTRIES.check(spelling.count as u64, None).map(drop)
        })?;
        if spelling.count == 1 && spelling.last_long.len() > 2 {
            return self.digit_string(spelling.last_long, context);
        }
        let radix = self.radix(&spelling, context)?;
        if radix == 10 && planes.len() == spelling.count {
            return Ok(planes);
        }
        planes = Planes::default();
        self.for_each(|word| match value(word, radix) {
            Some(entry) => {
                planes.push(entry);
                Ok(())
            }
            None => {
                refuse!(line_of(word, self.file), "{} is no integer of up to 64 bits", quoted(word))
            }
        })?;
        Ok(planes)
    }

    /// The radix of the entries that have no prefix.
    fn radix(self, spelling: &Spelling, context: &mut Context) -> Parsed<u32> {
        if spelling.has_hex_letter {
            context.note("read the entries as hexadecimal, because some have the digits a to f");
            return Ok(16);
        }
        let Some(padded) = spelling.padded.filter(|_| spelling.has_two_digits) else {
            return Ok(10);
        };
        for (radix, name) in [(10, "decimal"), (2, "binary"), (8, "octal")] {
            if let Some(last) = self.covered_range(radix) {
                context
                    .note(format!("read the entries as {name}, in which they cover 0 to {last}"));
                return Ok(radix);
            }
        }
        refuse!(
            line_of(padded, self.file),
            "the leading zero of {} leaves the radix open: drop it for decimal, or write 0x, 0o or 0b",
            quoted(padded)
        )
    }

    /// 2ᵏ − 1, if in this radix the entries take just the values from 0 to that.
    fn covered_range(self, radix: u32) -> Option<u64> {
        let mut values = HashSet::new();
        let listed = self.for_each(|word| {
            values.insert(value(word, radix));
            Ok(())
        });
        let count = values.len() as u64;
        let is_covered = values.iter().all(|value| value.is_some_and(|value| value < count));
        (listed.is_ok() && is_covered && count.is_power_of_two()).then(|| count - 1)
    }

    /// Papers give a 4-bit S-box as one word of 16 hex digits.
    fn digit_string(self, word: &str, context: &mut Context) -> Parsed<Planes> {
        let mut planes = Planes::default();
        word.chars().map_while(|digit| digit.to_digit(16)).for_each(|it| planes.push(it.into()));
        if word.len() != 16 || planes.len() != 16 || prefixed(word).is_some() {
            refuse!(
                line_of(word, self.file),
                "put blanks or commas between the entries of {}",
                quoted(word)
            );
        }
        context.note("read each of the 16 hexadecimal digits as one entry");
        Ok(planes)
    }

    /// The number of entries, if those at multiples of `stride` are 0, 1, 2, … in decimal or hex.
    fn counts_up(self, stride: u64) -> Option<usize> {
        let mut count = 0;
        let listed = self.for_each(|word| {
            let is_next = |radix| value(word, radix) == Some(count / stride);
            if count % stride == 0 && !is_next(10) && !is_next(16) {
                refuse!(None, "out of step");
            }
            count += 1;
            Ok(())
        });
        listed.ok().map(|()| count as usize)
    }

    /// Whether there are two rows or two columns, of which just the first counts from 0.
    fn may_have_indices(self, length: usize) -> bool {
        let rows = || Lines::new(self.file).uncommented().map(|(_, part)| Self { part, ..self });
        let in_a_row =
            || rows().nth(2).is_none() && rows().any(|it| it.counts_up(1) == Some(length / 2));
        let in_a_column = || self.counts_up(2).is_some() && rows().count() == length / 2;
        length >= 16 && self.counts_up(1).is_none() && (in_a_row() || in_a_column())
    }
}

impl<'a> Spelling<'a> {
    #[inline]
    fn add(&mut self, word: &'a str) {
        self.last_long = word;
        if prefixed(word).is_none() {
            let digits = without_suffix(word);
            self.has_hex_letter |= digits.bytes().any(|byte| byte.is_ascii_alphabetic());
            self.has_two_digits |= digits.trim_start_matches('0').len() > 1;
            if digits.len() > 1 && digits.starts_with('0') {
                self.padded.get_or_insert(word);
            }
        }
    }
}

/// The radix that `word` states, and its digits. Plain `0b` is a byte in hex.
fn prefixed(word: &str) -> Option<(u32, &str)> {
    match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some((16, &word[2..])),
        [b'0', b'o' | b'O', ..] => Some((8, &word[2..])),
        [b'0', b'b', _, ..] if word[2..].bytes().all(|digit| b"01_".contains(&digit)) => {
            Some((2, &word[2..]))
        }
        _ => None,
    }
}

/// Without C's `u` and `l`.
fn without_suffix(word: &str) -> &str {
    word.trim_end_matches(['u', 'U', 'l', 'L'])
}

/// The value of `word`, whose own prefix goes before `radix`. In a table of bare hex, though, `0b10`
/// is four hex digits.
#[inline]
fn value(word: &str, radix: u32) -> Option<u64> {
    let stated = prefixed(word).filter(|&(stated, _)| (stated, radix) != (2, 16));
    let (radix, digits) = stated.unwrap_or((radix, word));
    match without_suffix(digits) {
        digits if digits.contains('_') => u64::from_str_radix(&digits.replace('_', ""), radix).ok(),
        digits => u64::from_str_radix(digits, radix).ok(),
    }
}
