//! Reading DIMACS CNF as it is really written.

use crate::circuit::{CircuitBuilder, Lit};
use crate::formats::context::Context;
use crate::formats::text::{self, Lines, Parsed, bounds, quoted, refuse};
use crate::support::text::{count, grouped};
use crate::{Function, Names};

/// In a larger file, looking for equal gates costs a cache miss each, and so most of the time.
const SHARED_LITERALS: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Header {
    variables: usize,
    clauses: usize,
}

/// All the numbers of a file. Where its clauses end is settled once they can be counted.
#[derive(Default)]
struct Body {
    /// The literals, with the constant false for each `0`.
    literals: Vec<Lit>,
    /// The places in `literals` at which a line goes on with a clause that an earlier line began.
    continuations: Vec<u32>,
    zeros: usize,
    highest_variable: usize,
}

pub(in crate::formats) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let (stated, mut body) = scan(&text::decode(bytes)?, context)?;
    let header = stated.flatten();
    let mut variables = body.highest_variable;
    match header {
        Some(header) => {
            body.settle_clauses(header.clauses, context);
            if variables > header.variables {
                let declared = count(header.variables, "variable");
                context.note(format!("the header declares {declared}, but {variables} is used"));
            }
            variables = variables.max(header.variables);
        }
        None if stated.is_some() => {
            context.note(format!("the header has no counts: took {variables} variables"))
        }
        None if body.zeros == 0 => refuse!(None, "there is no `p cnf` header and no clause"),
        None => context.note(format!("there is no `p cnf` header: took {variables} variables")),
    }

    let mut builder = match body.literals.len() {
        ..=SHARED_LITERALS => CircuitBuilder::new(variables),
        _ => CircuitBuilder::without_sharing(variables),
    };
    let mut clauses = Vec::with_capacity(body.zeros);
    for clause in body.literals.split(|&literal| literal == Lit::FALSE).take(body.zeros) {
        clauses.push(builder.or_all(clause));
        bounds::check_gates(&builder)?;
    }
    drop(body);
    if header.is_none_or(|it| it.clauses != clauses.len()) && clauses.contains(&Lit::FALSE) {
        context.note("a lone 0 was read as an empty clause, which makes the function false");
    }
    let output = builder.and_all(&clauses);
    bounds::check_gates(&builder)?;
    let inputs = (1..=variables).map(|variable| format!("x{variable}")).collect();
    Ok(builder.finish(&[output], Names { inputs, ..Names::default() }).into())
}

/// The header, which may be missing or lack its counts, and the numbers.
fn scan(text: &str, context: &mut Context) -> Parsed<(Option<Option<Header>>, Body)> {
    let (mut header, mut body) = (None, Body::default());
    let mut has_projection = false;
    // The line of a header among the clauses, and the number of literals before it.
    let mut late_header = None;
    let mut lines = Lines::new(text);
    while let Some((line, content)) = lines.next() {
        match content.as_bytes()[0].to_ascii_lowercase() {
            b'%' if content == "%" => {
                // SATLIB's trailer.
                if let Some((line, _)) = lines.find(|&(_, it)| it != "0" && !is_comment(it)) {
                    refuse!(line, "the file goes on after the `%` that ends it");
                }
            }
            _ if is_comment(content) => has_projection |= is_projection(content),
            b'p' => {
                let counts = parse_header(content, line)?;
                match header.replace(counts) {
                    Some(first) if first != counts => {
                        refuse!(line, "a second `p` header, unlike the first")
                    }
                    _ if body.literals.is_empty() => {}
                    Some(_) => late_header = Some((line, body.literals.len())),
                    None => refuse!(line, "the `p` header follows clauses"),
                }
            }
            _ => body.add_line(content, text, line)?,
        }
    }
    if body.is_in_clause() {
        body.end_clause();
    }
    if let Some((line, literals)) = late_header {
        let counts_all = header.flatten().is_some_and(|header| header.clauses == body.zeros);
        if !counts_all || literals == body.literals.len() {
            refuse!(line, "a second `p` header starts another formula; a file holds one");
        }
    }
    if has_projection {
        context.note("ignored the projection (`c ind` or `c p show`): every variable is an input");
    }
    Ok((header, body))
}

/// Whether a comment lists the variables that a model counter is to count.
fn is_projection(comment: &str) -> bool {
    let is_listed_after = |keywords: &[&str]| {
        let mut words = comment.split_ascii_whitespace();
        keywords
            .iter()
            .all(|keyword| words.next().is_some_and(|it| it.eq_ignore_ascii_case(keyword)))
            && words.next().and_then(text::number).is_some()
    };
    is_listed_after(&["c", "ind"]) || is_listed_after(&["c", "p", "show"])
}

fn is_comment(text: &str) -> bool {
    matches!(text.as_bytes(), [b'c' | b'C' | b'#' | b'%', ..] | [b'/', b'/', ..])
}

fn parse_header(content: &str, line: u32) -> Parsed<Option<Header>> {
    let mut words = content.split_ascii_whitespace();
    let mut next = || words.next().unwrap_or_default();
    match [next(), next()].map(str::to_ascii_lowercase).each_ref().map(String::as_str) {
        ["p", "cnf"] => {}
        ["p", "wcnf"] => refuse!(line, "weighted clauses (`p wcnf`) are not supported"),
        _ => refuse!(line, "expected `p cnf VARIABLES CLAUSES`, found {}", quoted(content)),
    }
    let variables = match next() {
        "" => return Ok(None),
        word => bounds::INPUTS.parse(word, line)?,
    };
    let clauses = bounds::CLAUSES.parse(next(), line)?;
    match next() {
        extra if extra.is_empty() || is_comment(extra) => Ok(Some(Header { variables, clauses })),
        extra => refuse!(line, "unexpected {} after the header's two counts", quoted(extra)),
    }
}

impl Body {
    fn is_in_clause(&self) -> bool {
        self.literals.last().is_some_and(|&last| last != Lit::FALSE)
    }

    fn end_clause(&mut self) {
        self.add(0, false);
    }

    /// Variable 0 ends the clause.
    fn add(&mut self, variable: usize, is_negated: bool) {
        self.highest_variable = self.highest_variable.max(variable);
        self.zeros += usize::from(variable == 0);
        self.literals.push(Lit::of_node(variable).negated_if(is_negated));
    }

    /// Takes the numbers of a line of `file` for as long as they are short and one blank apart, as
    /// programs write them, and gives the rest.
    fn add_plain_start<'a>(&mut self, content: &'a str, file: &str) -> &'a str {
        let onwards = &file.as_bytes()[text::offset_of(content, file)..];
        let mut taken = 0;
        while taken < content.len() {
            let is_negated = onwards[taken] == b'-';
            let digits = taken + usize::from(is_negated);
            let valid = u64::from(is_negated)..=bounds::INPUTS.most;
            let number = text::short_number(&onwards[digits..]).filter(|it| valid.contains(&it.0));
            let Some((variable, length)) = number else { return &content[taken..] };
            self.add(variable as usize, is_negated);
            taken = digits + length + 1;
        }
        ""
    }

    fn add_line(&mut self, content: &str, file: &str, line: u32) -> Parsed<()> {
        let (start, continues) = (self.literals.len(), self.is_in_clause());
        for word in self.add_plain_start(content, file).split_ascii_whitespace() {
            let sign = word.as_bytes()[0];
            let digits = &word[usize::from(sign == b'-' || sign == b'+')..];
            match text::number(digits) {
                Some(variable) if variable > 0 || sign != b'-' => {
                    self.add(bounds::INPUTS.check(variable, line)?, sign == b'-');
                }
                _ if is_comment(word) => break,
                _ => refuse!(line, "{}", why_no_literal(word)),
            }
        }
        if continues && self.literals.get(start).is_some_and(|&first| first != Lit::FALSE) {
            self.continuations.push(start as u32);
        }
        bounds::CLAUSES.check(self.zeros as u64, line).map(drop)
    }

    /// Lets the header decide whether lines end clauses, and whether lone zeros at the end are any.
    fn settle_clauses(&mut self, declared: usize, context: &mut Context) {
        let last_zeros = self.literals.iter().rev().take_while(|&&it| it == Lit::FALSE).count();
        let lone_zeros = last_zeros - usize::from(last_zeros < self.literals.len());
        let fits = |clauses: usize| (clauses - lone_zeros..=clauses).contains(&declared);
        if !fits(self.zeros) && fits(self.zeros + self.continuations.len()) {
            let lines = count(self.continuations.len(), "line");
            context.note(format!(
                "there is no final 0 on {lines}: read a clause a line, as the header's count asks"
            ));
            self.end_clauses_at_lines();
        }
        let stray = self.zeros.saturating_sub(declared).min(lone_zeros);
        if stray > 0 {
            self.zeros -= stray;
            context.note("ignored a stray 0 after the last clause");
        }
        if self.zeros != declared {
            let (declared, found) = (count(declared, "clause"), grouped(self.zeros));
            context.note(format!("the header declares {declared}, but the file has {found}"));
        }
    }

    fn end_clauses_at_lines(&mut self) {
        let (literals, mut start) = (std::mem::take(&mut self.literals), 0);
        for end in std::mem::take(&mut self.continuations) {
            self.literals.extend(&literals[start..end as usize]);
            self.end_clause();
            start = end as usize;
        }
        self.literals.extend(&literals[start..]);
    }
}

fn why_no_literal(word: &str) -> String {
    let kind = match word.to_ascii_lowercase().as_bytes() {
        b"a" | b"e" | b"d" | b"r" => "quantifier",
        b"w" | b"h" => "weight",
        [b'x'] | [b'x', b'-' | b'0'..=b'9', ..] => "xor",
        _ => return format!("expected a literal, found {}", quoted(word)),
    };
    format!("{kind} lines ({}) are not supported, only plain clauses", quoted(word))
}
