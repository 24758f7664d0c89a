//! From a hierarchy of models to one netlist.

use hashbrown::{HashMap, HashSet};

use super::model::{Instance, Model};
use crate::formats::context::{Context, DontCare};
use crate::formats::netlist::{Driver, Latch, Signal};
use crate::formats::text::{Parsed, bounds, quoted, refuse};

/// An instance with its names looked up.
struct Link {
    model: usize,
    line: u32,
    /// Each input of the inner model, and the outer signal that drives it.
    inputs: Vec<(Signal, Signal)>,
    /// Each outer signal that the instance drives, and the inner output that does so.
    outputs: Vec<(Signal, Signal)>,
}

/// The top model, with a copy of every subcircuit in it.
pub(super) fn flatten<'a>(mut models: Vec<Model<'a>>, context: &mut Context) -> Parsed<Model<'a>> {
    let mut by_name = HashMap::new();
    for (index, model) in models.iter().enumerate() {
        if by_name.insert(model.name, index).is_some() {
            refuse!(model.line, "the model {} is defined twice", quoted(model.name));
        }
    }
    let top = choose_top(&models, context)?;
    let links = link_all(&mut models, &by_name, top)?;
    let is_left_out = |at: usize| at != top || context.dont_care != DontCare::Best;
    if (0..models.len())
        .any(|at| models[at].has_dont_cares && links[at].is_some() && is_left_out(at))
    {
        let whose = if is_left_out(top) { "" } else { " of subcircuits" };
        context.note(format!("left out the external don't-cares (`.exdc`){whose}"));
    }

    let links_of = |model: usize| links[model].iter().flatten().rev();
    let mut flat = std::mem::take(&mut models[top]);
    let mut copies = vec![0; models.len()];
    // Each link that is still to be made, with the offset of the copy that it sits in.
    let mut waiting: Vec<(&Link, u32)> = links_of(top).map(|link| (link, 0)).collect();
    while let Some((link, outer)) = waiting.pop() {
        let model = &models[link.model];
        let inner = flat.netlist.append(&model.netlist);
        for (pairs, to, from) in [(&link.inputs, inner, outer), (&link.outputs, outer, inner)] {
            for (driven, driver) in pairs {
                flat.netlist.drive(driven.moved(to), Driver::And, &[driver.moved(from)], link.line);
            }
        }
        flat.ports.latches.extend(model.ports.latches.iter().map(|latch| Latch {
            name: format!("{}[{}].{}", model.name, copies[link.model], latch.name),
            state: latch.state.moved(inner),
            next: latch.next.moved(inner),
        }));
        bounds::OUTPUTS.check(flat.ports.latches.len() as u64, link.line)?;
        copies[link.model] += 1;
        waiting.extend(links_of(link.model).map(|link| (link, inner)));
    }
    Ok(flat)
}

/// The first model that no other contains, which by the format's rules is the very first.
fn choose_top(models: &[Model], context: &mut Context) -> Parsed<usize> {
    let contained: HashSet<&str> = models
        .iter()
        .flat_map(|outer| outer.instances.iter().map(|it| it.model).filter(|&it| it != outer.name))
        .collect();
    let is_outermost =
        |&at: &usize| !models[at].is_black_box && !contained.contains(models[at].name);
    let mut outermost = (0..models.len()).filter(is_outermost);
    let top = outermost.next().unwrap_or(0);
    let Model { name, line, is_black_box, .. } = models[top];
    if is_black_box {
        refuse!(line, "the model {} is a `.blackbox`, without logic", quoted(name));
    }
    if top > 0 || outermost.next().is_some() {
        context.note(format!("read the model {}, the first that no other contains", quoted(name)));
    }
    Ok(top)
}

/// The links of each model that `top` reaches. The size of the whole is checked before any of it
/// is made, because a few lines can double it many times over.
fn link_all(
    models: &mut [Model],
    by_name: &HashMap<&str, usize>,
    top: usize,
) -> Parsed<Vec<Option<Vec<Link>>>> {
    let mut links: Vec<Option<Vec<Link>>> = models.iter().map(|_| None).collect();
    // What one copy of a model adds. A model that has links and no size yet is on the path.
    let mut sizes: Vec<Option<u64>> = vec![None; models.len()];
    let mut path = vec![(top, 0)];
    while let Some((outer, done)) = path.pop() {
        if links[outer].is_none() {
            let instances = std::mem::take(&mut models[outer].instances);
            let made = instances.iter().map(|instance| link(models, by_name, outer, instance));
            links[outer] = Some(made.collect::<Parsed<_>>()?);
        }
        let own = links[outer].as_deref().unwrap_or_default();
        if let Some(&Link { model, line, .. }) = own.get(done) {
            path.push((outer, done + 1));
            match (&links[model], sizes[model]) {
                (None, _) => path.push((model, 0)),
                (_, None) => {
                    refuse!(line, "the model {} contains itself", quoted(models[model].name))
                }
                _ => {}
            }
        } else {
            let size = |it: &Link| {
                sizes[it.model].unwrap_or(0) + (it.inputs.len() + it.outputs.len()) as u64
            };
            let inside: u64 = own.iter().map(size).sum();
            bounds::FLATTENED.check(inside, models[outer].line)?;
            sizes[outer] = Some(1 + inside + models[outer].netlist.size());
        }
    }
    Ok(links)
}

fn link<'a>(
    models: &mut [Model<'a>],
    by_name: &HashMap<&str, usize>,
    outer: usize,
    instance: &Instance<'a>,
) -> Parsed<Link> {
    let (line, name) = (instance.line, quoted(instance.model));
    let Some(&model) = by_name.get(instance.model) else {
        let is_word_cell = instance.model.starts_with('$');
        let advice = if is_word_cell {
            "; in Yosys, run `synth` or `techmap` before `write_blif`"
        } else {
            ""
        };
        refuse!(line, "the model {name} is not in this file{advice}");
    };
    if models[model].is_black_box {
        refuse!(line, "the model {name} is a `.blackbox`, without logic");
    }
    if model == outer {
        refuse!(line, "the model {name} contains itself");
    }
    let mut unconnected: HashSet<Signal> = models[model].ports.inputs.iter().copied().collect();
    let outputs: HashSet<Signal> = models[model].ports.outputs.iter().copied().collect();
    let mut link = Link { model, line, inputs: Vec::new(), outputs: Vec::new() };
    for &(port, signal) in &instance.connections {
        let inner = models[model].netlist.find(port);
        let netlist = &mut models[outer].netlist;
        match inner {
            Some(input) if unconnected.remove(&input) => {
                link.inputs.push((input, netlist.signal(signal, line)?));
            }
            Some(output) if outputs.contains(&output) => {
                // A placeholder, until there is a copy to drive it.
                link.outputs.push((netlist.define(signal, Driver::Or, &[], line)?, output));
            }
            _ => refuse!(line, "{} is no port of the model {name}, or is tied twice", quoted(port)),
        }
    }
    if let Some(&input) = models[model].ports.inputs.iter().find(|&it| unconnected.contains(it)) {
        let input = models[model].netlist.quote(input);
        refuse!(line, "the input {input} of the model {name} is not connected");
    }
    Ok(link)
}
