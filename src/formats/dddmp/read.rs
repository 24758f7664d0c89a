//! Reading the nodes of a DDDMP file into a diagram without complemented edges.

use super::binary;
use super::header::{Header, edge};
use crate::Function;
use crate::bdd::{BddBuilder, NodeId};
use crate::formats::context::Context;
use crate::formats::text::{self, Lines, Parsed, quoted, refuse};

/// Of a node's line, which has five unless a name has blanks.
const MAX_WORDS: usize = 100;
/// The `.varinfo` of nodes that name their variables.
const BY_NAME: u64 = 3;

#[derive(Clone, Copy)]
enum Node {
    Leaf(bool),
    Test { rank: u32, then: i32, otherwise: i32 },
}

/// The nodes read so far, which are known to be ordered.
pub(super) struct Nodes {
    list: Vec<Node>,
    support_size: usize,
    /// By rank, the name that a node gives its variable.
    names: Vec<Option<String>>,
}

impl Nodes {
    /// The rank of the node that `edge` leads to. Leaves lie below all variables.
    pub(super) fn rank(&self, edge: i32) -> u64 {
        match self.list[edge.unsigned_abs() as usize - 1] {
            Node::Leaf(_) => self.support_size as u64,
            Node::Test { rank, .. } => rank.into(),
        }
    }

    pub(super) fn add_leaf(&mut self, value: bool) {
        self.list.push(Node::Leaf(value));
    }

    pub(super) fn add_test(
        &mut self,
        rank: u64,
        [then, otherwise]: [i32; 2],
        line: Option<u32>,
    ) -> Parsed<()> {
        let id = self.list.len() + 1;
        if rank >= self.support_size as u64 {
            refuse!(line, "node {id} tests a variable beyond the {} of `.ids`", self.support_size);
        }
        if rank >= self.rank(then).min(self.rank(otherwise)) {
            refuse!(line, "the diagram is not ordered: node {id} does not lie above its children");
        }
        self.list.push(Node::Test { rank: rank as u32, then, otherwise });
        Ok(())
    }
}

pub(in crate::formats) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let (head, binary_nodes) = binary::split(bytes);
    let text = text::decode(head)?;
    let mut lines = Lines::new(&text);
    let header = Header::parse(&mut lines)?;
    let support_size = header.support.len();
    let mut nodes = Nodes { list: Vec::new(), support_size, names: vec![None; support_size] };
    match binary_nodes {
        Some(_) if header.add_line().is_some() => {
            refuse!(header.add_line(), "an ADD is read only as text, which shows its leaves")
        }
        Some(bytes) => binary::read_nodes(bytes, header.node_count, &mut nodes)?,
        None => read_text_nodes(lines, &header, &mut nodes, context)?,
    }
    Ok(build(&header, &nodes, context))
}

fn read_text_nodes(
    lines: Lines,
    header: &Header,
    nodes: &mut Nodes,
    context: &mut Context,
) -> Parsed<()> {
    let (count, info_kind) = (header.node_count, header.variable_info());
    let mut last_line = lines.number();
    let mut lines = lines.filter(|it| !it.1.starts_with('#'));
    let (mut words, mut contradiction) = (Vec::new(), None);
    // Some writers' nodes have that column and some lack it, whatever their `.varinfo` says.
    let mut has_info = None;
    for id in 1..=count {
        let Some((line, content)) = lines.next().filter(|it| !it.1.starts_with('.')) else {
            refuse!(last_line, "the file is truncated: it has {} of {count} nodes", id - 1);
        };
        last_line = line;
        words.clear();
        words.extend(content.split_ascii_whitespace().take(MAX_WORDS + 1));
        if text::number(words[0]) != Some(id as u64) {
            refuse!(line, "expected node {id}, found {}", quoted(content));
        }
        let (info, rank, children) = match words[1..] {
            [value, "0", "0"] | [_, value, "0", "0"] => {
                nodes.add_leaf(leaf(value, line)?);
                continue;
            }
            [ref info @ .., rank, then, otherwise]
                if *has_info.get_or_insert(!info.is_empty()) != info.is_empty()
                    && (info.len() <= 1
                        || (info_kind == Some(BY_NAME) && words.len() <= MAX_WORDS)) =>
            {
                (info, rank, [then, otherwise])
            }
            _ => refuse!(
                line,
                "the node {} is truncated, or has other columns than the rest",
                quoted(content)
            ),
        };
        let (Some(rank), [Some(then), Some(otherwise)]) =
            (text::number(rank), children.map(|it| edge(it, id - 1)))
        else {
            refuse!(line, "expected a variable and two earlier nodes, found {}", quoted(content));
        };
        nodes.add_test(rank, [then, otherwise], Some(line))?;
        let variable = header.support[rank as usize];
        let expected =
            info_kind.and_then(|kind| [variable.input, variable.level].get(kind as usize).copied());
        if expected
            .zip(info.first())
            .is_some_and(|(it, word)| text::number(word) != Some(it as u64))
        {
            contradiction.get_or_insert(line);
        }
        if info_kind == Some(BY_NAME) && !info.is_empty() {
            nodes.names[rank as usize].get_or_insert_with(|| info.join(" "));
        }
    }
    if let Some(line) = contradiction {
        context.note(format!(
            "the second and third columns name different variables on line {line}: took the third, as CUDD does"
        ));
    }
    match (lines.next(), lines.next()) {
        (Some((_, end)), None) if end.eq_ignore_ascii_case(".end") => Ok(()),
        (Some((_, end)), Some((line, _))) if end.eq_ignore_ascii_case(".end") => {
            refuse!(line, "the file goes on after `.end`")
        }
        (Some((line, found)), _) => {
            refuse!(line, "expected `.end` after {count} nodes, found {}", quoted(found))
        }
        (None, _) => refuse!(last_line, "the file is truncated: `.end` is missing"),
    }
}

fn leaf(value: &str, line: u32) -> Parsed<bool> {
    match value.to_ascii_lowercase().as_str() {
        "1" | "t" | "true" | "⊤" => Ok(true),
        "0" | "f" | "false" | "⊥" => Ok(false),
        "e" | "b" => refuse!(line, "the leaf {} makes this a ZDD, and not a BDD", quoted(value)),
        number if number.parse() == Ok(1.0) => Ok(true),
        number if number.parse() == Ok(0.0) => Ok(false),
        _ => refuse!(
            line,
            "the leaf {} is neither 0 nor 1: this ADD is no Boolean function",
            quoted(value)
        ),
    }
}

/// Makes each node in those of its two polarities in which the roots reach it.
fn build(header: &Header, nodes: &Nodes, context: &mut Context) -> Function {
    let Nodes { list: nodes, names, .. } = nodes;
    let slot = |edge: i32, negate: bool| {
        2 * (edge.unsigned_abs() as usize - 1) + usize::from((edge < 0) != negate)
    };
    let mut is_needed = vec![false; 2 * nodes.len()];
    header.roots.iter().for_each(|&root| is_needed[slot(root, false)] = true);
    for own in (0..is_needed.len()).rev() {
        if let (true, Node::Test { then, otherwise, .. }) = (is_needed[own], nodes[own / 2]) {
            is_needed[slot(then, own % 2 == 1)] = true;
            is_needed[slot(otherwise, own % 2 == 1)] = true;
        }
    }
    let mut builder = BddBuilder::over(header.order());
    let mut images = vec![NodeId::FALSE; is_needed.len()];
    for own in (0..is_needed.len()).filter(|&own| is_needed[own]) {
        let negate = own % 2 == 1;
        images[own] = match nodes[own / 2] {
            Node::Leaf(value) => NodeId::leaf(value != negate),
            Node::Test { rank, then, otherwise } => {
                let [low, high] = [otherwise, then].map(|child| images[slot(child, negate)]);
                builder.push(header.support[rank as usize].level, low, high)
            }
        };
    }
    let roots: Vec<NodeId> = header.roots.iter().map(|&root| images[slot(root, false)]).collect();
    builder.finish(&roots, header.names(names, context)).into()
}
