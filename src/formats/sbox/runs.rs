//! Seeing a table in its surroundings, without knowing their language.
//!
//! A run is a row of numerals that lie equally deep in brackets of one kind, with no name or
//! operator between them. A declaration's sizes and a call's other arguments make short runs, and
//! the table is the longest.

use super::tokens::{Kind, Token, Tokens};
use crate::formats::text::{Parsed, bounds, offset_of, quoted, refuse};

#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    /// From the first numeral to the last.
    pub(super) text: &'a str,
    pub(super) length: usize,
    /// The number of arrows between its numerals.
    pub(super) arrows: usize,
    /// The number of innermost brackets that it is spread over, which is 0 outside all brackets.
    pub(super) groups: usize,
    /// The token before it.
    pub(super) before: Option<Token<'a>>,
    /// The tokens after it.
    after: [Option<Token<'a>>; 2],
    nesting: Nesting,
}

/// Where a token stands among the brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Nesting {
    depth: usize,
    /// Not a string: this is compared for every entry, and comparing empty strings is slow with AVX-512.
    innermost: Option<u8>,
}

impl Nesting {
    fn inside(brackets: &[&str]) -> Self {
        let innermost = brackets.last().and_then(|bracket| bracket.bytes().next());
        Self { depth: brackets.len(), innermost }
    }
}

impl<'a> Run<'a> {
    /// A string of many digits outweighs the sizes in its declaration.
    pub(super) fn weight(&self) -> usize {
        if self.length == 1 { self.text.len().div_ceil(4) } else { self.length }
    }

    /// Whether it fills square brackets alone, as the size in `S[16]` does.
    pub(super) fn is_size(&self) -> bool {
        self.nesting.innermost == Some(b'[') && self.length == self.groups
    }

    /// Refuses a run that is only a piece of a table, cut off by what is no entry.
    pub(super) fn check_ends(&self, tokens: &Tokens, is_last_in_file: bool) -> Parsed<()> {
        let depth = self.nesting.depth;
        let is_start = |it: &Token| match it.kind {
            Kind::Open => true,
            Kind::Sign => depth == 0 && it.text == "=",
            _ => depth == 0,
        };
        let is_end = |it: &Token| match it.kind {
            Kind::Close => true,
            Kind::Name if depth > 0 => self.after[1].is_some_and(|next| next.text == "="),
            _ => depth == 0 && !is_last_in_file,
        };
        match self.before.filter(|it| !is_start(it)).or(self.after[0].filter(|it| !is_end(it))) {
            Some(Token { text, .. }) => {
                refuse!(tokens.line(text), "expected an integer from 0 up, found {}", quoted(text))
            }
            None => Ok(()),
        }
    }
}

/// Far more than stand around any table.
const MAX_RUNS: usize = 1 << 16;

/// All runs of `file`, in order.
pub(super) fn find<'a>(file: &'a str, mut tokens: Tokens<'a>) -> Parsed<Vec<Run<'a>>> {
    let (mut runs, mut brackets) = (Vec::<Run>::new(), Vec::<&str>::new());
    // Whether the last run can go on, and what has stood since its last numeral.
    let (mut is_open, mut has_arrow, mut has_bracket) = (false, false, false);
    let mut before = None;
    while let Some(token) = tokens.next() {
        let Token { kind, text } = token;
        if kind == Kind::Numeral {
            let nesting = Nesting::inside(&brackets);
            match runs.last_mut().filter(|run| is_open && run.nesting == nesting) {
                Some(run) => {
                    run.text = &file[offset_of(run.text, file)..offset_of(text, file) + text.len()];
                    run.length += 1;
                    run.arrows += usize::from(has_arrow);
                    run.groups += usize::from(has_bracket);
                    run.after = [None; 2];
                    bounds::ENTRIES.check(run.length as u64, None)?;
                    (has_arrow, has_bracket, before) = (false, false, Some(token));
                    continue;
                }
                None => note_follower(&mut runs, token),
            }
            if runs.len() == MAX_RUNS {
                refuse!(tokens.line(text), "expected one table, found numbers among other text");
            }
            let (groups, after) = (nesting.depth.min(1), [None; 2]);
            runs.push(Run { text, length: 1, arrows: 0, groups, before, after, nesting });
            (is_open, has_arrow, has_bracket) = (true, false, false);
        } else {
            note_follower(&mut runs, token);
            match kind {
                Kind::Open => {
                    brackets.push(text);
                    bounds::NESTING.check(brackets.len() as u64, None)?;
                    has_bracket = true;
                }
                Kind::Close if brackets.pop().is_none() => {
                    refuse!(tokens.line(text), "this bracket closes nothing")
                }
                Kind::Close => is_open &= !brackets.is_empty(),
                // After a letter or two it is a label's colon, as in `f: 0 1 1 0`.
                Kind::Arrow if brackets.is_empty() && is_label(runs.last()) => is_open = false,
                Kind::Unclosed => refuse!(tokens.line(text), "this comment is never closed"),
                Kind::Arrow => has_arrow = true,
                _ => {
                    let nesting = Nesting::inside(&brackets);
                    let is_cut = |run: &&mut Run| is_open && has_bracket && run.nesting == nesting;
                    if let Some(run) = runs.last_mut().filter(is_cut) {
                        // The run's next row starts with this.
                        run.after = [Some(token), None];
                    }
                    is_open = false;
                }
            }
        }
        before = Some(token);
    }
    match brackets.last() {
        Some(open) => {
            refuse!(tokens.line(open), "the table is truncated: a bracket is never closed")
        }
        None => Ok(runs),
    }
}

fn note_follower<'a>(runs: &mut [Run<'a>], token: Token<'a>) {
    if let Some(slot) = runs.last_mut().and_then(|run| run.after.iter_mut().find(|it| it.is_none()))
    {
        *slot = Some(token);
    }
}

fn is_label(run: Option<&Run>) -> bool {
    run.is_some_and(|run| run.length == 1 && !run.text.starts_with(|it: char| it.is_ascii_digit()))
}
