//! The words and signs of a formula.

use crate::formats::netlist::Driver;
use crate::formats::text::{Lines, Parsed, quoted, refuse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Constant(bool),
    Not,
    Binary(Driver),
    Open,
    Close,
    Comma,
    Colon,
    Equals,
    Semicolon,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) line: u32,
}

impl Token<'_> {
    pub(super) fn describe(self) -> String {
        if self.kind == Kind::End { "the end".to_owned() } else { quoted(self.text) }
    }
}

/// Longer signs come before those that they start with.
const SIGNS: &[(&str, Kind)] = &[
    ("(", Kind::Open),
    (")", Kind::Close),
    (",", Kind::Comma),
    ("&&", Kind::Binary(Driver::And)),
    ("&", Kind::Binary(Driver::And)),
    ("∧", Kind::Binary(Driver::And)),
    ("*", Kind::Binary(Driver::And)),
    ("·", Kind::Binary(Driver::And)),
    ("^", Kind::Binary(Driver::Xor)),
    ("⊕", Kind::Binary(Driver::Xor)),
    ("||", Kind::Binary(Driver::Or)),
    ("|", Kind::Binary(Driver::Or)),
    ("∨", Kind::Binary(Driver::Or)),
    ("!", Kind::Not),
    ("~", Kind::Not),
    ("¬", Kind::Not),
    ("=", Kind::Equals),
    (":=", Kind::Equals),
    (":", Kind::Colon),
    (";", Kind::Semicolon),
];

const WORDS: &[(&str, Kind)] = &[
    ("0", Kind::Constant(false)),
    ("1", Kind::Constant(true)),
    ("false", Kind::Constant(false)),
    ("true", Kind::Constant(true)),
    ("not", Kind::Not),
    ("and", Kind::Binary(Driver::And)),
    ("xor", Kind::Binary(Driver::Xor)),
    ("or", Kind::Binary(Driver::Or)),
];

/// The tokens of a text, with one of look-ahead.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    lines: Lines<'a>,
    rest_of_line: &'a str,
    pub(super) ahead: Token<'a>,
    /// The line of the token that was last taken.
    line: u32,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Parsed<Self> {
        let ahead = Token { kind: Kind::End, text: "", line: 1 };
        let mut tokens = Self { lines: Lines::new(text), rest_of_line: "", ahead, line: 1 };
        tokens.take()?;
        Ok(tokens)
    }

    pub(super) fn take(&mut self) -> Parsed<Token<'a>> {
        self.line = self.ahead.line;
        let next = self.scan()?;
        Ok(std::mem::replace(&mut self.ahead, next))
    }

    /// Whether a statement can end before the token ahead.
    pub(super) fn at_break(&self) -> bool {
        self.ahead.line > self.line || matches!(self.ahead.kind, Kind::Semicolon | Kind::End)
    }

    fn scan(&mut self) -> Parsed<Token<'a>> {
        let mut rest = self.rest_of_line.trim_start();
        while rest.is_empty() || rest.starts_with('#') || rest.starts_with("//") {
            let Some((_, content)) = self.lines.next() else {
                self.rest_of_line = "";
                return Ok(Token { kind: Kind::End, text: "", line: self.line });
            };
            rest = content.trim_start();
        }
        let line = self.lines.number();
        let (kind, length) = match word_length(rest) {
            0 => sign(rest, line)?,
            length => (word(&rest[..length], line)?, length),
        };
        self.rest_of_line = &rest[length..];
        Ok(Token { kind, text: &rest[..length], line })
    }
}

/// A word is letters, digits and `_`, and after its start also `.` and indices such as `[3]`.
fn word_length(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
        let index =
            rest.strip_prefix('[').map(|it| it.trim_start_matches(|it: char| it.is_ascii_digit()));
        match index.and_then(|it| it.strip_prefix(']')).or_else(|| rest.strip_prefix('.')) {
            Some(after) if rest.len() < text.len() => rest = after,
            _ => return text.len() - rest.len(),
        }
    }
}

fn word(text: &str, line: u32) -> Parsed<Kind> {
    match WORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(text)) {
        Some(&(_, kind)) => Ok(kind),
        None if text.starts_with(|it: char| it.is_ascii_digit()) => {
            refuse!(line, "{} is no name, and the only numbers are 0 and 1", quoted(text))
        }
        None => Ok(Kind::Name),
    }
}

fn sign(text: &str, line: u32) -> Parsed<(Kind, usize)> {
    if text.starts_with("==") || text.starts_with("!=") {
        refuse!(
            line,
            "there are no comparisons: write `a ^ b` for a != b, and `!(a ^ b)` for a == b"
        );
    }
    if let Some(&(sign, kind)) = SIGNS.iter().find(|(sign, _)| text.starts_with(sign)) {
        return Ok((kind, sign.len()));
    }
    if text.starts_with('+') {
        refuse!(
            line,
            "`+` means xor to some and or to others: write `^` for xor or `|` for or, or give a polynomial as an ANF, in a file `.anf` or with `--format anf`"
        );
    }
    let character = quoted(&text[..text.ceil_char_boundary(1)]);
    refuse!(line, "unexpected {character}; the operators are ! (not), & (and), ^ (xor) and | (or)")
}
