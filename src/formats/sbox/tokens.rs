//! The words and signs of a file with a table in it, whatever its language.

use crate::formats::text::line_of;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// An integer in some radix, or a Boolean.
    Numeral,
    Name,
    Open,
    Close,
    /// `:`, `=>` or `->`, as between a key and its value.
    Arrow,
    Sign,
    /// A comment that lacks its end.
    Unclosed,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
}

/// LaTeX commands whose arguments hold no entry.
const LAYOUT: &[&str] = &["begin", "end", "caption", "label", "cline", "cmidrule", "multicolumn"];

/// The tokens of a slice of `file`, without comments, separators, casts and LaTeX commands.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    file: &'a str,
    rest: &'a str,
    is_latex: bool,
    /// How many commands such as `\texttt{` wait for their `}`.
    open_commands: usize,
}

const fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.'
}

pub(super) fn boolean(word: &str) -> Option<bool> {
    [false, true]
        .into_iter()
        .find(|&it| word.eq_ignore_ascii_case(if it { "true" } else { "false" }))
}

fn is_numeral(word: &str) -> bool {
    word.starts_with(|it: char| it.is_ascii_digit())
        || word.bytes().all(|byte| byte.is_ascii_hexdigit())
        || boolean(word).is_some()
}

impl<'a> Tokens<'a> {
    pub(super) fn new(file: &'a str) -> Self {
        let is_latex = file.contains('&');
        Self { file, rest: file, is_latex, open_commands: 0 }
    }

    /// The tokens of `part`, a slice of the same file.
    pub(super) fn of(&self, part: &'a str) -> Self {
        Self { rest: part, open_commands: 0, ..*self }
    }

    /// The numerals of `part`, a slice of the same file.
    pub(super) fn numerals(&self, part: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.of(part).filter(|token| token.kind == Kind::Numeral).map(|token| token.text)
    }

    pub(super) fn line(&self, part: &str) -> u32 {
        line_of(part, self.file)
    }

    /// `f(x)`, `S-box` and Verilog's `4'd3` all start like numerals or hold one.
    fn word(&self, length: usize) -> (Option<Kind>, usize) {
        let (word, rest) = self.rest.split_at(length);
        let is_joined = match rest.as_bytes() {
            [b'\'', next, ..] => next.is_ascii_alphanumeric(),
            [b'-', next, ..] => next.is_ascii_alphanumeric() && !is_numeral(word),
            _ => false,
        };
        if is_joined {
            let tail = rest.bytes().skip(1).take_while(|&it| is_in_word(it) || it == b'-').count();
            return (Some(Kind::Name), length + 1 + tail);
        }
        let is_entry = is_numeral(word) && !rest.starts_with(['(', '[']);
        (Some(if is_entry { Kind::Numeral } else { Kind::Name }), length)
    }

    /// The kind and the length of what is no word. It has no kind if it is to be skipped.
    #[inline(never)]
    fn sign(&mut self) -> (Option<Kind>, usize) {
        let rest = self.rest;
        let line_end = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        match rest.as_bytes() {
            [b'(', ..] => cast_length(rest).map_or((Some(Kind::Open), 1), |length| (None, length)),
            [b'[' | b'{', ..] => (Some(Kind::Open), 1),
            [b'}', ..] if self.open_commands > 0 => {
                self.open_commands -= 1;
                (None, 1)
            }
            [b')' | b']' | b'}', ..] => (Some(Kind::Close), 1),
            [b'=' | b'-', b'>', ..] => (Some(Kind::Arrow), 2),
            [b':', ..] => (Some(Kind::Arrow), 1),
            [b'#', ..] | [b'/', b'/', ..] => (None, line_end()),
            [b'%', ..] if self.is_latex => (None, line_end()),
            [b'$', ..] if self.is_latex => (None, 1),
            [b'/', b'*', ..] => match rest[2..].find("*/") {
                Some(end) => (None, end + 4),
                None => (Some(Kind::Unclosed), rest.len()),
            },
            [b'-', b'-', ..] => (None, rest.len() - rest.trim_start_matches('-').len()),
            [b'\\', b'\\', ..] => (None, 2),
            [b'\\', b'a'..=b'z' | b'A'..=b'Z', ..]
                if self.is_latex || rest.starts_with("\\hline") =>
            {
                (None, self.command_length())
            }
            // An escape in a string, such as `\x1f`.
            [b'\\', next, ..] if next.is_ascii_alphanumeric() => (Some(Kind::Sign), 1),
            [b';' | b'|' | b'&' | b'\\' | b'"' | b'\'' | b'!', ..] => (None, 1),
            _ => (Some(Kind::Sign), rest.ceil_char_boundary(1)),
        }
    }

    fn command_length(&mut self) -> usize {
        let mut after = self.rest[1..].trim_start_matches(|it: char| it.is_ascii_alphabetic());
        if LAYOUT.contains(&&self.rest[1..self.rest.len() - after.len()]) {
            while after.starts_with(['{', '[', '(']) {
                after = after_group(after);
            }
        } else if let Some(inside) = after.strip_prefix('{') {
            self.open_commands += 1;
            after = inside;
        }
        self.rest.len() - after.len()
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let bytes = self.rest.as_bytes();
            let is_separator = |byte: u8| byte == b',' || byte.is_ascii_whitespace();
            let start = bytes.iter().position(|&byte| !is_separator(byte))?;
            self.rest = &self.rest[start..];
            let length = bytes[start..].iter().take_while(|&&byte| is_in_word(byte)).count();
            let is_plain =
                bytes[start].is_ascii_digit() && bytes.get(start + length) != Some(&b'\'');
            let (kind, length) = match length {
                0 => self.sign(),
                _ if is_plain => (Some(Kind::Numeral), length),
                _ => self.word(length),
            };
            let (text, rest) = self.rest.split_at(length);
            self.rest = rest;
            if let Some(kind) = kind {
                return Some(Token { kind, text });
            }
        }
    }
}

/// The text after the bracket that closes the one with which `text` starts.
fn after_group(text: &str) -> &str {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i32::from(b"{[(".contains(&byte)) - i32::from(b"}])".contains(&byte));
        depth == 0
    });
    &text[end.map_or(text.len(), |end| end + 1)..]
}

/// The length of `(byte)`, `(unsigned char)` or the `(x)` of a label.
fn cast_length(text: &str) -> Option<usize> {
    let length = text.bytes().skip(1).take_while(|&it| is_in_word(it) || it == b' ').count();
    let mut words = text[1..=length].split_ascii_whitespace();
    (text[1 + length..].starts_with(')') && !words.any(is_numeral)).then_some(length + 2)
}
