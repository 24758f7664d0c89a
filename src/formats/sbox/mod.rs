//! Look-up tables of 2ⁿ integers. Input i is bit i of the index, and output j bit j of the entry.

mod entries;
mod numerals;
mod runs;
mod tokens;

use hashbrown::HashSet;

use self::entries::Entries;
use self::numerals::{Spelling, value};
use super::context::Context;
use super::planes::Planes;
use super::text::{self, Parsed, bounds, quoted, refuse};
use super::truth::{self, Shape};
use crate::Function;

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let file = &*text::decode(bytes)?;
    if truth::is_sage_function(file) {
        return truth::read(bytes, context);
    }
    let entries = Entries::find(file, context)?;
    let planes = match digit_string(&entries) {
        Some(word) => split_digits(word, &entries, context)?,
        None => {
            let (planes, radix) = planes(&entries, context)?;
            note_other_readings(file, &entries, &planes, radix, context);
            planes
        }
    };
    function_of(planes)
}

pub(super) fn from_entries(entries: &[u64]) -> Parsed<Function> {
    bounds::ENTRIES.check(entries.len() as u64, None)?;
    let mut planes = Planes::default();
    entries.iter().for_each(|&entry| planes.push(entry));
    function_of(planes)
}

fn function_of(planes: Planes) -> Parsed<Function> {
    let length = planes.len();
    if !length.is_power_of_two() {
        refuse!(
            None,
            "the table has {length} entries, which is not a power of two; a table with a column for each input is read as a PLA"
        );
    }
    Ok(planes.into_bdd().into())
}

/// Whether `file` holds a list of integers, and not just letters with operators between them.
pub(super) fn has_entries(file: &str) -> bool {
    let Ok(entries) = Entries::find(file, &mut Context::default()) else {
        // Then the reader of tables has the better message, unless this is no table at all.
        return file.bytes().filter(u8::is_ascii_digit).count() > file.len() / 4;
    };
    let (mut count, mut has_number) = (0, false);
    let listed = entries.for_each(|word| {
        count += 1;
        has_number |= word.contains(|it: char| it.is_ascii_digit()) && word != "0" && word != "1";
        Ok(())
    });
    let is_long = count > 1 || digit_string(&entries).is_some();
    listed.is_ok()
        && is_long
        && (has_number || count > 2 || !file.contains(['&', '|', '!', '^', '+']))
}

/// Reads the table as decimal, which most are, and again if its spelling says otherwise.
fn planes(entries: &Entries, context: &mut Context) -> Parsed<(Planes, u32)> {
    let (mut spelling, mut planes, mut count) = (Spelling::default(), Planes::default(), 0);
    entries.for_each(|word| {
        count += 1;
        if let [digit @ b'0'..=b'9'] = word.as_bytes() {
            // The truth table of one output has nothing else, and is the longest kind.
            planes.push((digit - b'0').into());
            spelling.rules_out_binary |= *digit > b'1';
        } else {
            spelling.add(word);
            value(word, 10).into_iter().for_each(|entry| planes.push(entry));
        }
        Ok(())
    })?;
    let radix = radix(entries, &spelling, context)?;
    if radix != 10 || planes.len() != count {
        planes = Planes::default();
        entries.for_each(|word| {
            let Some(entry) = value(word, radix) else {
                refuse!(
                    entries.tokens.line(word),
                    "{} is no integer of up to 64 bits",
                    quoted(word)
                );
            };
            planes.push(entry);
            Ok(())
        })?;
    }
    Ok((planes, radix))
}

/// The radix of the entries that have no prefix.
fn radix(entries: &Entries, spelling: &Spelling, context: &mut Context) -> Parsed<u32> {
    if spelling.has_hex_letter {
        context.note("read the entries as hexadecimal, because some have the digits a to f");
        return Ok(16);
    }
    let Some(padded) = spelling.padded.filter(|_| spelling.has_two_digits) else {
        if spelling.has_two_digits && !spelling.rules_out_binary {
            context.note("read the entries as decimal; if they are binary, write 0b before each");
        }
        return Ok(10);
    };
    for (radix, name) in [(10, "decimal"), (2, "binary"), (8, "octal")] {
        if let Some(last) = covered_range(entries, radix) {
            context.note(format!("read the entries as {name}, in which they cover 0 to {last}"));
            return Ok(radix);
        }
    }
    refuse!(
        entries.tokens.line(padded),
        "the leading zero of {} leaves the radix open: drop it for decimal, write 0x, 0o or 0b, or for rows of a truth table name the format truth",
        quoted(padded)
    )
}

/// 2ᵏ − 1, if in this radix the entries take just the values from 0 to that.
fn covered_range(entries: &Entries, radix: u32) -> Option<u64> {
    let mut values = HashSet::new();
    let listed = entries.for_each(|word| {
        values.insert(value(word, radix));
        Ok(())
    });
    let count = values.len() as u64;
    let is_covered = values.iter().all(|value| value.is_some_and(|value| value < count));
    (listed.is_ok() && is_covered && count.is_power_of_two()).then(|| count - 1)
}

/// The one word of which the table consists, perhaps after a name that passes for a numeral.
fn digit_string<'a>(entries: &Entries<'a>) -> Option<&'a str> {
    let mut words = Vec::new();
    let listed = entries.for_each(|word| {
        words.push(word);
        if words.len() > 2 {
            refuse!(None, "there are more");
        }
        Ok(())
    });
    let is_digits = |word: &str| word.len() >= 16 && word.len().is_power_of_two();
    match words[..] {
        [word] if word.len() > 2 => Some(word),
        [name, word] if listed.is_ok() && name.contains(char::is_alphabetic) && name.len() < 8 => {
            Some(word).filter(|word| is_digits(word) && !name.starts_with('0'))
        }
        _ => None,
    }
}

/// Lists of S-boxes give each entry as a byte, and papers give a 4-bit S-box as 16 digits.
fn split_digits(word: &str, entries: &Entries, context: &mut Context) -> Parsed<Planes> {
    let is_hex = word.bytes().all(|it| it.is_ascii_hexdigit())
        && word.trim_start_matches("0b").bytes().any(|it| it > b'1');
    for (width, digits) in [(2, "two hexadecimal digits"), (1, "hexadecimal digit")] {
        let length = word.len() / width;
        let is_usual = word.len().is_power_of_two()
            && if width == 2 { (4..=256).contains(&length) } else { length == 16 };
        let values = || {
            (0..length).filter_map(|at| u64::from_str_radix(&word[at * width..][..width], 16).ok())
        };
        if is_hex && is_usual && values().all(|it| it < length as u64) {
            context.note(format!(
                "read each {digits} as one entry; if the word is a truth table, name the format truth"
            ));
            let mut planes = Planes::default();
            values().for_each(|entry| planes.push(entry));
            return Ok(planes);
        }
    }
    refuse!(
        entries.tokens.line(word),
        "put blanks or commas between the entries of {}, or name the format truth if it is a truth table",
        quoted(word)
    )
}

/// Notes where the numbers may as well be several S-boxes, or the rows of a truth table.
fn note_other_readings(
    file: &str,
    entries: &Entries,
    planes: &Planes,
    radix: u32,
    context: &mut Context,
) {
    let length = planes.len();
    // A taller file would have implausibly many outputs for its inputs.
    let is_wide = |shape: Shape| shape.points >= 4 && shape.rows <= shape.points * shape.points / 2;
    if length <= 1 << 10 && Shape::of(file).is_some_and(is_wide) {
        context.note("read each line as one entry; if it is a truth table, name the format truth");
    } else if length == 1 {
        context.note("read one entry, which makes a function of no inputs");
    } else if let Some(size) =
        permutation_size(entries, radix).filter(|it| (8..length).contains(it))
    {
        let parts = length / size;
        context.note(format!(
            "read {parts} permutations in a row as one table; if each is an S-box, give each a file"
        ));
    } else if entries.rows > 1 && permutation_size(entries, radix) != Some(length) {
        let rows = entries.rows;
        context.note(format!(
            "read the {rows} rows as one table; if each is an S-box, give each a file"
        ));
    }
}

/// The size of the permutations of 0, 1, 2, … that the entries are, one after another.
fn permutation_size(entries: &Entries, radix: u32) -> Option<usize> {
    /// Larger tables are not looked at, as they are no S-boxes and would take long.
    const MOST: u64 = 1 << 16;
    let mut values = Vec::new();
    let listed = entries.for_each(|word| {
        let Some(entry) = value(word, radix).filter(|&it| it.max(values.len() as u64) < MOST)
        else {
            refuse!(None, "too large");
        };
        values.push(entry as usize);
        Ok(())
    });
    let size = 1 + listed.ok().and(values.iter().max())?;
    let is_permutation = |part: &mut [usize]| {
        part.sort_unstable();
        part.iter().copied().eq(0..size)
    };
    values.chunks_mut(size).all(is_permutation).then_some(size)
}
