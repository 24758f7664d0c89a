//! The fields before `.nodes`: counts, the variable order, and names.

use hashbrown::{HashMap, HashSet};

use super::{Variable, order_around};
use crate::Names;
use crate::formats::context::Context;
use crate::formats::text::bounds::{self, Bound};
use crate::formats::text::{self, Lines, Parsed, quoted, refuse};

const KEYS: &str = "\
    .ver .add .mode .varinfo .dd .nnodes .nvars .nsuppvars .varnames .suppvarnames .orderedvarnames \
    .ids .permids .auxids .nroots .rootids .rootnames";

pub(super) struct Header<'a> {
    fields: Fields<'a>,
    pub(super) node_count: usize,
    input_count: usize,
    /// By rank.
    pub(super) support: Vec<Variable>,
    /// The same variables as the file lists them.
    listed: Vec<Variable>,
    pub(super) roots: Vec<i32>,
}

/// Each key with its line and its words.
struct Fields<'a>(HashMap<&'static str, (u32, Vec<&'a str>)>);

impl<'a> Fields<'a> {
    fn parse(lines: &mut Lines<'a>) -> Parsed<Self> {
        let mut fields = HashMap::<_, (u32, Vec<&str>)>::new();
        let mut last_key = None;
        for (line, content) in lines.by_ref().filter(|it| !it.1.starts_with('#')) {
            let (first, mut words) = text::first_word(content);
            match first.to_ascii_lowercase().as_str() {
                ".nodes" => return Ok(Self(fields)),
                key if key.starts_with('.') => {
                    last_key = KEYS.split(' ').find(|&known| known == key);
                    if last_key.is_some_and(|key| fields.contains_key(key)) {
                        refuse!(line, "`{key}` is given twice");
                    }
                }
                // A list may go on over several lines.
                _ => words = content,
            }
            let Some(key) = last_key else {
                refuse!(
                    line,
                    "expected a field such as `.ver` or `.nodes`, found {}",
                    quoted(first)
                );
            };
            fields
                .entry(key)
                .or_insert((line, Vec::new()))
                .1
                .extend(words.split_ascii_whitespace());
        }
        refuse!(lines.number(), "the file is truncated: it ends before `.nodes`")
    }

    fn words(&self, key: &str) -> &[&'a str] {
        self.0.get(key).map_or(&[], |field| &field.1)
    }

    fn count(&self, key: &str, bound: Bound) -> Parsed<usize> {
        match self.0.get(key) {
            Some((line, words)) => bound.parse(&words.join(" "), *line),
            None => refuse!(None, "the header has no `{key}`"),
        }
    }

    /// The `length` items of the list `key`, each of which `parse` must accept as `what`.
    fn list<T>(
        &self,
        key: &str,
        length: usize,
        what: &str,
        mut parse: impl FnMut(&str) -> Option<T>,
    ) -> Parsed<Vec<T>> {
        let (line, words) = (self.0.get(key).map(|field| field.0), self.words(key));
        if words.len() != length {
            refuse!(line, "`{key}` should list {length}, and lists {}", words.len());
        }
        let item = |word: &&str| match parse(word) {
            Some(item) => Ok(item),
            None => refuse!(line, "{} in `{key}` is not {what}", quoted(word)),
        };
        words.iter().map(item).collect()
    }
}

/// An edge to one of the first `nodes` nodes.
pub(super) fn edge(word: &str, nodes: usize) -> Option<i32> {
    word.parse().ok().filter(|edge: &i32| (1..=nodes).contains(&(edge.unsigned_abs() as usize)))
}

impl<'a> Header<'a> {
    /// Reads `lines` up to and including `.nodes`.
    pub(super) fn parse(lines: &mut Lines<'a>) -> Parsed<Self> {
        let fields = Fields::parse(lines)?;
        let node_count = fields.count(".nnodes", bounds::NODES)?;
        let input_count = fields.count(".nvars", bounds::INPUTS)?;
        let support_size = fields.count(".nsuppvars", bounds::INPUTS)?;
        let root_count = fields.count(".nroots", bounds::OUTPUTS)?;
        let places = |key: &str| {
            let mut seen = HashSet::new();
            fields.list(key, support_size, "a new number below `.nvars`", |word| {
                word.parse().ok().filter(|&place: &usize| place < input_count && seen.insert(place))
            })
        };
        let inputs = places(".ids")?;
        let levels = places(if fields.0.contains_key(".permids") { ".permids" } else { ".ids" })?;
        let listed: Vec<_> = inputs
            .into_iter()
            .zip(levels)
            .map(|(input, level)| Variable { input, level })
            .collect();
        let mut support = listed.clone();
        support.sort_unstable_by_key(|variable| variable.level);
        let roots = fields.list(".rootids", root_count, "a node", |word| edge(word, node_count))?;
        Ok(Self { fields, node_count, input_count, support, listed, roots })
    }

    /// What a node's line says of its variable before the rank: 0 its id, 1 its level, 4 nothing.
    pub(super) fn variable_info(&self) -> Option<u64> {
        self.fields.words(".varinfo").first().and_then(|word| text::number(word))
    }

    /// The line that makes this an ADD, whose leaves are numbers.
    pub(super) fn add_line(&self) -> Option<u32> {
        self.fields.0.get(".add").map(|field| field.0)
    }

    /// The input on each level. The file gives no level for an input that is never tested.
    pub(super) fn order(&self) -> Vec<usize> {
        order_around(&self.support, self.input_count)
    }

    /// Version 1 calls the support's names `.varnames`. In version 3 that field names all inputs,
    /// by id in some writers and by level in others, so it is trusted only where it fits the rest.
    ///
    /// `by_rank` has the names that the nodes give.
    pub(super) fn names(&self, by_rank: &[Option<String>], context: &mut Context) -> Names {
        let of_length = |key, length| Some(self.fields.words(key)).filter(|it| it.len() == length);
        let by_level = of_length(".orderedvarnames", self.input_count);
        let by_id = of_length(".varnames", self.input_count);
        let pick = |all: &[&'a str], place: fn(&Variable) -> usize| -> Vec<&'a str> {
            self.listed.iter().map(|variable| all[place(variable)]).collect()
        };
        let tested = of_length(".suppvarnames", self.listed.len())
            .map(<[_]>::to_vec)
            .or_else(|| by_level.map(|all| pick(all, |it| it.level)))
            .or_else(|| of_length(".varnames", self.listed.len()).map(<[_]>::to_vec))
            .or_else(|| by_id.map(|all| pick(all, |it| it.input)))
            .unwrap_or_default();

        let mut names = vec![None; self.input_count];
        self.listed.iter().zip(&tested).for_each(|(it, &name)| names[it.input] = Some(name));
        let all = by_id.filter(|all| pick(all, |it| it.input) == tested).or(by_level).or(by_id);
        let tested: HashSet<&str> = tested.into_iter().collect();
        let mut others = all.unwrap_or_default().iter().copied().filter(|it| !tested.contains(it));
        names.iter_mut().filter(|name| name.is_none()).for_each(|name| *name = others.next());

        let ordered = self.fields.words(".orderedvarnames");
        let regrouped;
        if ordered.len() > self.input_count {
            let mut known = vec![None; self.input_count];
            self.support
                .iter()
                .zip(by_rank)
                .for_each(|(it, name)| known[it.level] = name.as_deref());
            regrouped = names_with_blanks(ordered, &known);
            for (input, name) in self.order().into_iter().zip(&regrouped) {
                names[input] = name.as_deref().or(names[input]);
            }
        }

        context.named_inputs = names.iter().all(Option::is_some);
        let or_default = |(id, name): (usize, Option<&str>)| {
            name.map_or_else(|| format!("x{id}"), str::to_owned)
        };
        let outputs = of_length(".rootnames", self.roots.len()).unwrap_or_default();
        Names {
            inputs: names.into_iter().enumerate().map(or_default).collect(),
            outputs: outputs.iter().map(|&name| name.to_owned()).collect(),
        }
    }
}

/// The name on each level, as far as the `known` ones tell where in `words` the others end.
fn names_with_blanks(mut words: &[&str], known: &[Option<&str>]) -> Vec<Option<String>> {
    let mut names: Vec<Option<String>> = known.iter().map(|name| name.map(str::to_owned)).collect();
    let mut gap_start = 0;
    for level in (0..=known.len()).filter(|&level| known.get(level) != Some(&None)) {
        let gap = &mut names[gap_start..level];
        let own: Vec<&str> =
            known.get(level).into_iter().flatten().flat_map(|it| it.split(' ')).collect();
        let is_at = |&at: &usize| {
            if own.is_empty() { at == words.len() } else { words[at..].starts_with(&own) }
        };
        let Some(at) = (gap.len()..=words.len()).find(is_at) else { break };
        match gap {
            [only] => *only = Some(words[..at].join(" ")),
            _ if gap.len() == at => {
                gap.iter_mut().zip(words).for_each(|(name, &word)| *name = Some(word.into()))
            }
            _ => {}
        }
        (words, gap_start) = (&words[at + own.len()..], level + 1);
    }
    names
}
