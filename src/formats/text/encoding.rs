//! From bytes to text, however an editor saved it.

use std::borrow::Cow;

use super::{Parsed, line_of, refuse};

/// The text of a file that must be text and must not be empty.
pub(crate) fn decode(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    if utf16_unit(bytes).is_some() && bytes.len() % 2 == 1 {
        refuse!(None, "the file is UTF-16, and truncated in the middle of a character");
    }
    let text = decode_loosely(bytes);
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        refuse!(line_of(&text[at..], &text), "a NUL byte: the file is not text, or is damaged");
    }
    if text.trim_ascii().is_empty() {
        refuse!(None, "the file is empty");
    }
    Ok(text)
}

/// UTF-16, or else UTF-8 in which any stray byte is Latin-1, with each character in plain form.
pub(crate) fn decode_loosely(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(unit) = utf16_unit(bytes) {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        let characters =
            char::decode_utf16(units).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER));
        return characters.filter_map(plain_form).collect();
    }
    // DOS ends a file with Ctrl-Z.
    let bytes = &bytes[..bytes.iter().rposition(|&byte| byte != 0x1a).map_or(0, |last| last + 1)];
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => Cow::Borrowed(text),
        _ => bytes
            .utf8_chunks()
            .flat_map(|it| it.valid().chars().chain(it.invalid().iter().map(|&byte| byte.into())))
            .filter_map(plain_form)
            .collect(),
    }
}

/// Undoes what pasting from a paper or a web page leaves: odd blanks, minus signs, invisible marks.
pub(crate) fn plain_form(character: char) -> Option<char> {
    match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{200b}' | '\u{2060}' | '\u{feff}' => None,
        '\u{2212}' => Some('-'),
        _ => Some(character),
    }
}

/// How to read a code unit, if a byte-order mark or the zero half of a first character says UTF-16.
fn utf16_unit(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}
