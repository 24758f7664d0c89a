//! Which numerals of a file are its table's entries, and which only say where an entry belongs.

use hashbrown::HashSet;

use super::numerals::value;
use super::runs::{self, Run};
use super::tokens::{Kind, Token, Tokens};
use crate::formats::context::Context;
use crate::formats::text::{self, Lines, Parsed, offset_of, quoted, refuse};
use crate::support::text::count;

/// Fewer numbers in a row count up from 0 by chance too often.
const MIN_INDICES: usize = 4;

/// The entries of a table, from that of input 0 up.
pub(super) struct Entries<'a> {
    pub(super) tokens: Tokens<'a>,
    source: Source<'a>,
    /// The number of lists of which the table is a list, or 1.
    pub(super) rows: usize,
}

enum Source<'a> {
    /// All numerals of this text. A large table is read faster twice than stored.
    Text(&'a str),
    Listed(Vec<&'a str>),
}

impl<'a> Entries<'a> {
    #[inline]
    pub(super) fn for_each(&self, visit: impl FnMut(&'a str) -> Parsed<()>) -> Parsed<()> {
        match &self.source {
            Source::Listed(words) => words.iter().copied().try_for_each(visit),
            Source::Text(text) => self.tokens.numerals(text).try_for_each(visit),
        }
    }

    pub(super) fn find(file: &'a str, context: &mut Context) -> Parsed<Self> {
        let tokens = Tokens::new(file);
        let runs = runs::find(file, tokens.clone())?;
        let finder = Finder { file, tokens: tokens.clone() };
        let Some(table) = runs.iter().rev().max_by_key(|run| run.weight()) else {
            refuse!(None, "the table has 0 entries");
        };
        if let Some(values) = finder.labelled_rows(&runs, context)? {
            return Ok(Self { tokens, source: Source::Listed(values), rows: 1 });
        }
        let is_rival = |run: &&Run| {
            !std::ptr::eq(*run, table) && !run.is_size() && run.weight() >= table.weight().min(4)
        };
        let rival = runs.iter().find(is_rival);
        // A stray word cuts a table in two, and is then the better thing to report.
        table.check_ends(&tokens, rival.is_none_or(|it| it.length < table.length))?;
        if let Some(rival) = rival {
            let second = std::cmp::max_by_key(rival.text, table.text, |it| offset_of(it, file));
            refuse!(tokens.line(second), "a second table starts here; a file holds one");
        }
        finder.note_operations(table, context);
        Ok(match finder.indexed(table, context)? {
            Some(values) => Self { tokens, source: Source::Listed(values), rows: 1 },
            None => {
                finder.note_plain_list(table, &runs, context)?;
                Self { tokens, source: Source::Text(table.text), rows: table.groups.max(1) }
            }
        })
    }
}

struct Finder<'a> {
    file: &'a str,
    tokens: Tokens<'a>,
}

impl<'a> Finder<'a> {
    /// The values of a paper's rows `x 0 1 2 …` and `S(x) C 5 6 …`, of which there may be several pairs.
    fn labelled_rows(
        &self,
        runs: &[Run<'a>],
        context: &mut Context,
    ) -> Parsed<Option<Vec<&'a str>>> {
        let rows: Vec<&Run> = runs.iter().filter(|run| run.groups == 0 && run.length > 1).collect();
        let (pairs @ [[first, _], ..], []) = rows.as_chunks::<2>() else { return Ok(None) };
        let Some(label) = first.before else { return Ok(None) };
        let is_x = label.text.eq_ignore_ascii_case("x");
        let column =
            |at: usize| pairs.iter().flat_map(move |pair| self.tokens.numerals(pair[at].text));
        if pairs.iter().any(|[above, below]| above.length != below.length) || !counts_up(column(0))
        {
            if is_x {
                let last = column(1).count() - 1;
                refuse!(
                    self.tokens.line(label.text),
                    "the row `x` does not count from 0 to {last}"
                );
            }
            return Ok(None);
        }
        for (at, row) in rows.iter().enumerate() {
            row.check_ends(&self.tokens, at + 1 == rows.len())?;
        }
        if !is_x {
            context.note("took the first row for the index, since it counts from 0");
        }
        Ok(Some(column(1).collect()))
    }

    /// The values of a dictionary, of two columns, or of two rows without labels.
    fn indexed(&self, table: &Run<'a>, context: &mut Context) -> Parsed<Option<Vec<&'a str>>> {
        let (mut text, half) = (table.text, table.length / 2);
        if table.arrows > 0 {
            return match self.by_key(text).filter(|_| table.length == 2 * table.arrows) {
                None => refuse!(
                    self.tokens.line(text),
                    "expected pairs `key: value` with each key from 0 to {} once",
                    half - 1
                ),
                values => Ok(values),
            };
        }
        if table.length % 2 == 1 {
            // The heading `x,f` ends in a hexadecimal digit.
            match text.split_once(['\n', '\r']) {
                Some((heading, rest)) if heading.trim_ascii().chars().all(char::is_alphabetic) => {
                    text = rest
                }
                _ => return Ok(None),
            }
        }
        let has_rows = |rows: usize, length: usize| match table.groups {
            0 => self.line_lengths(text).all(|it| it == length),
            groups => groups == rows,
        };
        let has_heading = table.groups == 0 && table.before.is_some();
        if half < if has_heading { 2 } else { MIN_INDICES } {
            return Ok(None);
        }
        let column = |at| self.tokens.numerals(text).skip(at).step_by(2);
        if has_heading && !counts_up(column(0)) && counts_up(column(1)) && has_rows(half, 2) {
            context.note("took the second column for the index, since it counts from 0");
            return Ok(Some(column(0).collect()));
        }
        let in_columns = || has_rows(half, 2) && (has_heading || counts_up(column(0)));
        if let Some(values) = in_columns().then(|| self.by_key(text)).flatten() {
            if !has_heading {
                context.note("took the first column for the index, since it counts from 0");
            }
            return Ok(Some(values));
        }
        if half >= MIN_INDICES
            && counts_up(self.tokens.numerals(text).take(half))
            && has_rows(2, half)
        {
            // Then the two rows together may be one permutation.
            let is_above = |word| value(word, 10).or(value(word, 16)) >= Some(half as u64);
            if !self.tokens.numerals(text).skip(half).all(is_above) {
                context.note("took the first row for the index, since it counts from 0");
                return Ok(Some(self.tokens.numerals(text).skip(half).collect()));
            } else if !counts_up(self.tokens.numerals(text)) {
                context.note("read both rows as entries; if the first is an index, label them `x` and `S(x)`");
            }
        }
        Ok(None)
    }

    /// Every second numeral, at the place that the one before it gives, if that fills each place once.
    fn by_key(&self, text: &'a str) -> Option<Vec<&'a str>> {
        let words: Vec<&str> = self.tokens.numerals(text).collect();
        let pairs = words.as_chunks().0;
        [10, 16].into_iter().find_map(|radix| {
            let mut values = vec![None; pairs.len()];
            for &[key, word] in pairs {
                *values.get_mut(usize::try_from(value(key, radix)?).ok()?)? = Some(word);
            }
            values.into_iter().collect()
        })
    }

    /// Code after a table, such as `[::-1]` or `* 2`, may make another of it.
    fn note_operations(&self, table: &Run<'a>, context: &mut Context) {
        let rest = &self.file[offset_of(table.text, self.file) + table.text.len()..];
        let mut tokens = self.tokens.of(rest);
        while let Some(Token { kind, text }) = tokens.next() {
            let mut ahead = tokens.clone();
            let is_keyword = kind == Kind::Name && ahead.next().is_some_and(|it| it.text == "=");
            if is_keyword && ahead.next().is_some_and(|it| it.kind != Kind::Open) {
                tokens = ahead;
            } else if kind != Kind::Close {
                let line =
                    Lines::new(&self.file[offset_of(text, self.file)..]).next().unwrap_or_default();
                context.note(format!("ignored what follows the table, from {} on", quoted(line.1)));
                break;
            }
        }
    }

    /// Whether there are two columns, with no number twice in the first.
    fn may_have_keys(&self, table: &Run<'a>) -> bool {
        let mut keys = HashSet::new();
        table.length > 2
            && self.line_lengths(table.text).all(|length| length == 2)
            && self.tokens.numerals(table.text).step_by(2).all(|key| keys.insert(value(key, 16)))
    }

    /// The number of numerals on each line that has any.
    fn line_lengths(&self, text: &'a str) -> impl Iterator<Item = usize> {
        Lines::new(text)
            .map(|(_, line)| self.tokens.numerals(line).count())
            .filter(|&length| length > 0)
    }

    /// Says what speaks against reading every numeral of `table` as an entry.
    fn note_plain_list(
        &self,
        table: &Run<'a>,
        runs: &[Run<'a>],
        context: &mut Context,
    ) -> Parsed<()> {
        if table.groups > 0 {
            let earlier = runs.iter().take_while(|&run| !std::ptr::eq(run, table));
            let sizes =
                earlier.filter(|run| run.is_size()).flat_map(|run| self.tokens.numerals(run.text));
            let declared = sizes.filter_map(text::number).fold(1, u64::saturating_mul);
            if declared > table.length as u64 && table.length > 1 {
                let found = count(table.length, "value");
                context.note(format!(
                    "the declaration has room for {declared}, but read only the {found} given"
                ));
            }
            return Ok(());
        }
        match counting_bits(table.text) {
            // Four rows of a real table start so once in 256 times.
            Some(2) => {
                context.note("read every number as an entry; if rows list inputs, write a PLA")
            }
            Some(inputs @ 3..) => refuse!(
                None,
                "the rows count up in binary, as in a truth table: start the file with `.i {inputs}` \
                 and `.o` to make it a PLA, or put brackets around it if every number is an entry"
            ),
            _ => {}
        }
        let mut lengths = self.line_lengths(table.text);
        let heading = table.before.filter(|it| it.text != "=" && table.length > 2);
        if let Some(Token { text, .. }) = heading {
            context.note(format!("read every number after {} as an entry", quoted(text)));
        } else if self.may_have_keys(table) {
            context.note(
                "read both columns as entries; an index column must count from 0 under a heading",
            );
        } else if lengths.next().zip(lengths.next()).is_some_and(|(first, second)| first < second) {
            context
                .note("read the first line as entries too, though it is shorter than the second");
        }
        Ok(())
    }
}

/// Whether `words` are 0, 1, 2, … in decimal or hexadecimal.
fn counts_up<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    words
        .zip(0..)
        .all(|(word, index)| [10, 16].into_iter().any(|radix| value(word, radix) == Some(index)))
}

/// n, if `text` has 2ⁿ rows that start with their own number in n bits and then go on.
fn counting_bits(text: &str) -> Option<usize> {
    let rows = || {
        let lines = Lines::new(text).uncommented();
        lines.map(|(_, row)| row.bytes().filter(|byte| !b" \t,;|&\\".contains(byte)))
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
