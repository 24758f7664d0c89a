//! Finding a table's entries among the code or the typesetting around them.

use crate::formats::text::{Parsed, line_of, quoted, refuse, strip_prefix_any_case};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Word(&'a str),
    Open,
    Close,
    Equals,
}

/// The tokens of `rest`, a slice of `file`, without comments and separators.
#[derive(Clone)]
struct Tokens<'a> {
    file: &'a str,
    rest: &'a str,
}

const fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.'
}

impl<'a> Tokens<'a> {
    #[inline(always)]
    fn next(&mut self) -> Parsed<Option<Token<'a>>> {
        loop {
            let bytes = self.rest.as_bytes();
            let is_separator = |byte: u8| byte == b',' || byte.is_ascii_whitespace();
            let Some(start) = bytes.iter().position(|&byte| !is_separator(byte)) else {
                return Ok(None);
            };
            let length = bytes[start..].iter().take_while(|&&byte| is_in_word(byte)).count();
            let (word, rest) = self.rest[start..].split_at(length);
            self.rest = rest;
            if length > 0 {
                return Ok(Some(Token::Word(word)));
            }
            if let Some(token) = self.sign()? {
                return Ok(Some(token));
            }
        }
    }

    /// Takes what is no word: a bracket, `=`, a comment, or a rule of a typeset table.
    #[inline(never)]
    fn sign(&mut self) -> Parsed<Option<Token<'a>>> {
        let rest = self.rest;
        let (token, length) = match rest.as_bytes() {
            [b'(' | b'[' | b'{', ..] => (Some(Token::Open), 1),
            [b')' | b']' | b'}', ..] => (Some(Token::Close), 1),
            [b'=', ..] => (Some(Token::Equals), 1),
            [b'#', ..] | [b'/', b'/', ..] => (None, rest.find(['\n', '\r']).unwrap_or(rest.len())),
            [b'/', b'*', ..] => match rest[2..].find("*/") {
                Some(end) => (None, end + 4),
                None => refuse!(self.line(), "this comment is never closed"),
            },
            [b'-', b'-', ..] => (None, rest.len() - rest.trim_start_matches('-').len()),
            _ if rest.starts_with("\\hline") => (None, "\\hline".len()),
            [b';' | b'|' | b'&' | b'\\' | b'"' | b'\'' | b'!', ..] => (None, 1),
            _ => {
                self.rest = &rest[rest.ceil_char_boundary(1)..];
                let sign = quoted(&rest[..rest.ceil_char_boundary(1)]);
                refuse!(self.line(), "unexpected {sign}: a table holds only integers from 0 up")
            }
        };
        self.rest = &rest[length..];
        Ok(token)
    }

    fn line(&self) -> u32 {
        line_of(self.rest, self.file)
    }

    /// Skips a declaration such as `const uint8_t S[16] =`, if there is one.
    fn skip_declaration(&mut self) {
        let (mut ahead, mut depth) = (self.clone(), 0);
        if memchr::memchr(b'=', self.rest.as_bytes()).is_none() {
            return;
        }
        // Types have signs of their own, but a long run of faults is no declaration.
        let mut faults = 0;
        while faults < 16 {
            match ahead.next() {
                Ok(Some(Token::Equals)) if depth == 0 => return *self = ahead,
                Ok(Some(Token::Open)) => depth += 1,
                Ok(Some(Token::Close)) => depth -= 1,
                Ok(Some(_)) => {}
                Ok(None) => return,
                Err(_) => faults += 1,
            }
        }
    }
}

/// Whether `word` is an integer in some radix, rather than a name.
fn is_numeral(word: &str) -> bool {
    word.as_bytes()[0].is_ascii_digit() || word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Calls `visit` with each entry of `part`, a slice of `file`.
pub(super) fn for_each<'a>(
    part: &'a str,
    file: &'a str,
    mut visit: impl FnMut(&'a str) -> Parsed<()>,
) -> Parsed<()> {
    let mut tokens = Tokens { file, rest: part };
    tokens.skip_declaration();
    let (mut depth, mut has_entries) = (0usize, false);
    // A word such as `np.array` or `new int[]`, which a bracket must follow.
    let mut constructor = None;
    // Whether brackets that held entries have all closed, which ends the table.
    let mut is_closed = false;
    while let Some(token) = tokens.next()? {
        match token {
            Token::Word(word) if is_numeral(word) && constructor.is_none() => {
                if is_closed {
                    refuse!(tokens.line(), "a second table starts here; a file holds one");
                }
                has_entries = true;
                visit(word)?;
            }
            Token::Word(word) if !has_entries && !is_numeral(word) => constructor = Some(word),
            Token::Word("dtype") => while tokens.next()? == Some(Token::Equals) {},
            Token::Word(_) | Token::Equals if is_closed => {
                refuse!(tokens.line(), "the file goes on after its table; a file holds one")
            }
            Token::Word(word) => {
                refuse!(
                    tokens.line(),
                    "expected an integer, found {}",
                    quoted(constructor.unwrap_or(word))
                )
            }
            Token::Equals => refuse!(tokens.line(), "a second `=`; a file holds one table"),
            Token::Open => (depth, constructor) = (depth + 1, None),
            Token::Close if depth == 0 => refuse!(tokens.line(), "this bracket closes nothing"),
            Token::Close => (depth, is_closed) = (depth - 1, depth == 1 && has_entries),
        }
    }
    if depth > 0 {
        refuse!(tokens.line(), "the table is truncated: a bracket is never closed");
    }
    Ok(())
}

/// Splits a paper's two rows `x 0 1 2 …` and `S(x) C 5 6 …`, and gives each without its label.
pub(super) fn labelled_rows(file: &str) -> Option<(&str, &str)> {
    let mut tokens = Tokens { file, rest: file };
    let is_x = |token| matches!(token, Token::Word("x" | "X"));
    if !is_x(tokens.next().ok()??) {
        return None;
    }
    let indices = tokens.rest;
    let label = loop {
        match tokens.next().ok()?? {
            Token::Word(word) if !is_numeral(word) => break word,
            Token::Word(_) => {}
            _ => return None,
        }
    };
    let indices = &indices[..indices.len() - tokens.rest.len() - label.len()];
    let argument = ["(x)", "[x]"].iter().find_map(|it| strip_prefix_any_case(tokens.rest, it));
    Some((indices, argument.unwrap_or(tokens.rest)))
}
