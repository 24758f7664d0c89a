//! Writing DDDMP in the form that CUDD keeps: reduced, with one leaf, and no complemented
//! then-edge.

use std::fmt::Display;
use std::io::{self, Write};

use hashbrown::HashMap;

use super::{Variable, order_around};
use crate::Function;
use crate::bdd::Bdd;
use crate::formats::naming::{distinct, escaped};
use crate::formats::writing::{WriteOptions, Written};

/// A level, a then-edge and an else-edge. The first is node 2, after the leaf.
type Node = (usize, i64, i64);

pub(in crate::formats) fn write(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Written {
    let bdd = function.to_bdd(&options.limits)?;
    let (nodes, roots) = with_complemented_edges(&bdd);
    let mut levels: Vec<usize> = nodes.iter().rev().map(|node| node.0).collect();
    levels.dedup();
    let mut support: Vec<Variable> =
        levels.iter().map(|&level| Variable { input: bdd.order()[level], level }).collect();
    support.sort_unstable_by_key(|variable| variable.input);
    let as_words = |names: &[String]| distinct(names.iter().map(|it| escaped(it, |it| it == ' ')));
    let names = as_words(&bdd.names().inputs);
    let order = order_around(&support, names.len());

    options.write_comment(out, "# ")?;
    writeln!(out, ".ver DDDMP-2.0\n.mode A\n.varinfo 0\n.nnodes {}", nodes.len() + 1)?;
    writeln!(out, ".nvars {}\n.nsuppvars {}", names.len(), support.len())?;
    write_list(out, ".suppvarnames", support.iter().map(|variable| &names[variable.input]))?;
    write_list(out, ".orderedvarnames", order.iter().map(|&input| &names[input]))?;
    write_list(out, ".ids", support.iter().map(|variable| variable.input))?;
    write_list(out, ".permids", support.iter().map(|variable| variable.level))?;
    writeln!(out, ".nroots {}", roots.len())?;
    write_list(out, ".rootids", roots)?;
    write_list(out, ".rootnames", as_words(&bdd.names().outputs))?;
    writeln!(out, ".nodes\n1 T 1 0 0")?;
    for (id, (level, then, otherwise)) in (2u64..).zip(nodes) {
        let rank = levels.partition_point(|&other| other < level);
        writeln!(out, "{id} {} {rank} {then} {otherwise}", order[level])?;
    }
    Ok(writeln!(out, ".end")?)
}

/// The nodes from the deepest level up, and the edges to the roots.
fn with_complemented_edges(bdd: &Bdd) -> (Vec<Node>, Vec<i64>) {
    let (mut nodes, mut ids) = (Vec::new(), HashMap::new());
    let mut edges = vec![-1i64, 1];
    for (_, node) in bdd.nodes() {
        let (then, otherwise) = (edges[node.high.index()], edges[node.low.index()]);
        if then == otherwise {
            edges.push(then);
            continue;
        }
        let sign = then.signum();
        let regular = (node.level as usize, sign * then, sign * otherwise);
        let id = ids.entry(regular).or_insert_with(|| {
            nodes.push(regular);
            nodes.len() as i64 + 1
        });
        edges.push(sign * *id);
    }
    (nodes, bdd.roots().iter().map(|root| edges[root.index()]).collect())
}

fn write_list(
    out: &mut dyn Write,
    key: &str,
    items: impl IntoIterator<Item: Display>,
) -> io::Result<()> {
    write!(out, "{key}")?;
    items.into_iter().try_for_each(|item| write!(out, " {item}"))?;
    writeln!(out)
}
