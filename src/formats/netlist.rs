//! Signals that may be read before they are defined, and the circuit that they make.

use std::fmt::Display;
use std::hash::BuildHasher;
use std::ops::Not;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::context::Context;
use super::naming::natural_key;
use super::text::{Fault, Parsed, bounds, quoted, refuse};
use crate::circuit::{Circuit, CircuitBuilder, Lit};
use crate::{Function, Names};

/// What a file calls a signal.
pub(super) trait Label: Copy + Eq + Display {
    /// A hash under which labels that count up, as `n41` and `n42`, get consecutive values. Files
    /// name their signals so, and this spares a large one a cache miss for each.
    fn local_hash(self, hasher: &RandomState) -> u32;
}

impl Label for &str {
    fn local_hash(self, hasher: &RandomState) -> u32 {
        let (stem, serial) = match self.as_bytes() {
            [stem @ .., tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => {
                (stem, (tens - b'0') * 10 + (ones - b'0'))
            }
            whole => (whole, 0),
        };
        (hasher.hash_one(stem) as u32).wrapping_add(serial.into())
    }
}

/// The [`Label::local_hash`] of a label that is a number.
pub(super) fn serial_hash(number: u32, hasher: &RandomState) -> u32 {
    (hasher.hash_one(number / 64) as u32).wrapping_add(number % 64)
}

/// A signal of a [`Netlist`], or its negation.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Signal(u32);

impl Signal {
    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// This signal in a copy of its netlist that [`Netlist::append`] put at `offset`.
    pub(super) fn moved(self, offset: u32) -> Self {
        Self(self.0 + 2 * offset)
    }

    fn at(index: usize) -> Self {
        Self(2 * index as u32)
    }

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn through(self, images: &[Lit]) -> Lit {
        images[self.index()].negated_if(self.0 & 1 == 1)
    }
}

impl Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// What drives a signal. Gates take any number of fan-ins, so `And` is also a buffer and true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Driver {
    Input,
    And,
    Nand,
    Or,
    Nor,
    Xor,
    Xnor,
    /// Of a condition, the value if it holds, and the value otherwise.
    Mux,
}

#[derive(Clone, Copy)]
struct Node {
    driver: Option<Driver>,
    /// Of the definition, or until then of the first mention.
    line: u32,
    fanins_start: u32,
    fanins_end: u32,
}

pub(super) struct Latch {
    pub(super) name: String,
    pub(super) state: Signal,
    pub(super) next: Signal,
}

/// The labelled signals through which a netlist meets the outside.
#[derive(Default)]
pub(super) struct Ports {
    pub(super) inputs: Vec<Signal>,
    pub(super) outputs: Vec<Signal>,
    pub(super) latches: Vec<Latch>,
}

impl Ports {
    /// The inputs, and then the state.
    pub(super) fn cut_inputs(&self) -> impl Iterator<Item = Signal> {
        self.inputs.iter().copied().chain(self.latches.iter().map(|latch| latch.state))
    }

    /// The outputs, and then the next state.
    pub(super) fn cut_outputs(&self) -> impl Iterator<Item = Signal> {
        self.outputs.iter().copied().chain(self.latches.iter().map(|latch| latch.next))
    }
}

pub(super) struct Netlist<L> {
    nodes: Vec<Node>,
    labels: Vec<Option<L>>,
    fanins: Vec<Signal>,
    /// Each labelled signal with its hash, so that probing and growing need not visit the labels.
    by_label: HashTable<(u32, Signal)>,
    hasher: RandomState,
    /// Whether equal gates stay apart in the circuit, which is quicker to build.
    pub(super) is_unshared: bool,
}

impl<L> Default for Netlist<L> {
    fn default() -> Self {
        let (nodes, labels, fanins) = Default::default();
        Self {
            nodes,
            labels,
            fanins,
            by_label: HashTable::new(),
            hasher: RandomState::default(),
            is_unshared: false,
        }
    }
}

/// The table takes its position from the low bits, and tells neighbours apart by the top ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) | u64::from(hash.wrapping_mul(0x9e37_79b1)) << 32
}

impl<L: Label> Netlist<L> {
    /// The signal called `label`, which is new if `line` is the first to mention it.
    pub(super) fn signal(&mut self, label: L, line: u32) -> Parsed<Signal> {
        let (hash, next) = (label.local_hash(&self.hasher), Signal::at(self.nodes.len()));
        let same = |it: &(u32, Signal)| it.0 == hash && self.labels[it.1.index()] == Some(label);
        match self.by_label.entry(widen(hash), same, |it| widen(it.0)) {
            Entry::Occupied(found) => return Ok(found.get().1),
            Entry::Vacant(gap) => gap.insert((hash, next)),
        };
        self.push(Some(label), line)
    }

    /// The signal called `label`, if any line has mentioned it.
    pub(super) fn find(&self, label: L) -> Option<Signal> {
        let same = |it: &(u32, Signal)| self.labels[it.1.index()] == Some(label);
        self.by_label.find(widen(label.local_hash(&self.hasher)), same).map(|it| it.1)
    }

    /// The label under which `signal` is found, which a signal of an appended copy has not.
    pub(super) fn own_label(&self, signal: Signal) -> Option<L> {
        self.labels[signal.index()].filter(|&label| self.find(label) == Some(signal))
    }

    /// The line that defines `signal`, or else the first that mentions it.
    pub(super) fn line(&self, signal: Signal) -> u32 {
        self.nodes[signal.index()].line
    }

    /// Defines the signal called `label`.
    pub(super) fn define(
        &mut self,
        label: L,
        driver: Driver,
        fanins: &[Signal],
        line: u32,
    ) -> Parsed<Signal> {
        let signal = self.signal(label, line)?;
        let Node { driver: earlier, line: first, .. } = self.nodes[signal.index()];
        if earlier.is_some() {
            let (first, again) = (first.min(line), first.max(line));
            refuse!(again, "{} is defined twice, first on line {first}", self.quote(signal));
        }
        self.drive(signal, driver, fanins, line);
        Ok(signal)
    }

    /// A gate without a label.
    pub(super) fn gate(&mut self, driver: Driver, fanins: &[Signal], line: u32) -> Parsed<Signal> {
        let signal = self.push(None, line)?;
        self.drive(signal, driver, fanins, line);
        Ok(signal)
    }

    /// Gives `signal` a driver in place of any that it has.
    pub(super) fn drive(&mut self, signal: Signal, driver: Driver, fanins: &[Signal], line: u32) {
        let fanins_start = self.fanins.len() as u32;
        self.fanins.extend(fanins);
        let fanins_end = self.fanins.len() as u32;
        self.nodes[signal.index()] = Node { driver: Some(driver), line, fanins_start, fanins_end };
    }

    pub(super) fn is_defined(&self, signal: Signal) -> bool {
        self.nodes[signal.index()].driver.is_some()
    }

    pub(super) fn is_gate(&self, signal: Signal) -> bool {
        self.nodes[signal.index()].driver.is_some_and(|driver| driver != Driver::Input)
    }

    /// The signals that have a label, in the order of their first mention.
    pub(super) fn labelled(&self) -> impl Iterator<Item = (Signal, L)> {
        self.labels
            .iter()
            .enumerate()
            .filter_map(|(index, &label)| Some((Signal::at(index), label?)))
    }

    /// The signals that were mentioned and not defined, with their labels.
    pub(super) fn undefined(&self) -> impl Iterator<Item = (Signal, L)> {
        self.labelled().filter(|&(signal, _)| !self.is_defined(signal))
    }

    /// A test of whether a gate reads a signal, or it is among `others`.
    pub(super) fn reads<I: IntoIterator<Item = Signal>>(
        &self,
        others: I,
    ) -> impl Fn(Signal) -> bool + use<I, L> {
        let mut is_read = vec![false; self.nodes.len()];
        self.fanins.iter().copied().chain(others).for_each(|it| is_read[it.index()] = true);
        move |signal| is_read[signal.index()]
    }

    /// A test of whether a signal is one of `roots` or feeds one.
    pub(super) fn cone<I: Iterator<Item = Signal>>(
        &self,
        roots: I,
    ) -> impl Fn(Signal) -> bool + use<I, L> {
        let mut is_inside = vec![false; self.nodes.len()];
        let mut waiting: Vec<Signal> = roots.collect();
        while let Some(signal) = waiting.pop() {
            if !std::mem::replace(&mut is_inside[signal.index()], true) {
                let Node { fanins_start, fanins_end, .. } = self.nodes[signal.index()];
                waiting.extend(&self.fanins[fanins_start as usize..fanins_end as usize]);
            }
        }
        move |signal| is_inside[signal.index()]
    }

    /// The number of signals and connections.
    pub(super) fn size(&self) -> u64 {
        (self.nodes.len() + self.fanins.len()) as u64
    }

    /// Adds a copy of `other` whose labels cannot be looked up, and gives the offset of its signals.
    pub(super) fn append(&mut self, other: &Self) -> u32 {
        let (offset, shift) = (self.nodes.len() as u32, self.fanins.len() as u32);
        self.nodes.extend(other.nodes.iter().map(|&node| Node {
            fanins_start: node.fanins_start + shift,
            fanins_end: node.fanins_end + shift,
            ..node
        }));
        self.labels.extend(&other.labels);
        self.fanins.extend(other.fanins.iter().map(|fanin| fanin.moved(offset)));
        offset
    }

    /// The circuit between `ports`, named by their labels, with the latches cut.
    pub(super) fn finish(self, ports: Ports, context: &mut Context) -> Parsed<Function> {
        context.note_latches(ports.latches.len());
        context.named_inputs = true;
        let inputs: Vec<Signal> = ports.cut_inputs().collect();
        let outputs: Vec<Signal> = ports.cut_outputs().collect();
        let names = self.names(&ports);
        self.build(&inputs, &outputs, names).map(Function::from)
    }

    /// The names of `ports`, with the latches cut.
    pub(super) fn names(&self, ports: &Ports) -> Names {
        let name = |&signal: &Signal| self.name(signal);
        let states = ports.latches.iter().map(|latch| latch.name.clone());
        let next_states = ports.latches.iter().map(|latch| format!("{}_next", latch.name));
        Names {
            inputs: ports.inputs.iter().map(name).chain(states).collect(),
            outputs: ports.outputs.iter().map(name).chain(next_states).collect(),
        }
    }

    /// The circuit from `inputs`, which are all the signals driven as such, to `outputs`.
    pub(super) fn build(
        mut self,
        inputs: &[Signal],
        outputs: &[Signal],
        names: Names,
    ) -> Parsed<Circuit> {
        self.by_label = HashTable::new();
        bounds::OUTPUTS.check(outputs.len() as u64, None)?;
        let start =
            if self.is_unshared { CircuitBuilder::without_sharing } else { CircuitBuilder::new };
        let mut builder = start(bounds::INPUTS.check(inputs.len() as u64, None)?);
        if let Some(index) = self.nodes.iter().position(|node| node.driver.is_none()) {
            refuse!(
                self.nodes[index].line,
                "{} is used but never defined",
                self.quote(Signal::at(index))
            );
        }
        let mut images = vec![Lit::FALSE; self.nodes.len()];
        for (position, input) in inputs.iter().enumerate() {
            images[input.index()] = Lit::of_input(position);
        }
        let mut terms = Vec::new();
        self.in_order(|index, driver, fanins| {
            terms.clear();
            terms.extend(fanins.iter().map(|fanin| fanin.through(&images)));
            images[index] = match driver {
                Driver::Input => images[index],
                Driver::And => builder.and_all(&terms),
                Driver::Nand => !builder.and_all(&terms),
                Driver::Or => builder.or_all(&terms),
                Driver::Nor => !builder.or_all(&terms),
                Driver::Xor => builder.xor_all(&terms),
                Driver::Xnor => !builder.xor_all(&terms),
                Driver::Mux => builder.mux(terms[0], terms[1], terms[2]),
            };
            bounds::check_gates(&builder).map(drop)
        })?;
        drop(self);
        let outputs: Vec<Lit> = outputs.iter().map(|output| output.through(&images)).collect();
        Ok(builder.finish(&outputs, names))
    }

    /// Visits every signal after its fan-ins, depth first on a stack of its own.
    fn in_order(
        &self,
        mut visit: impl FnMut(usize, Driver, &[Signal]) -> Parsed<()>,
    ) -> Parsed<()> {
        let mut entered = vec![false; self.nodes.len()];
        let mut visited = vec![false; self.nodes.len()];
        // Each signal on the way down, with the place of the next fan-in to look at.
        let mut path: Vec<(u32, u32)> = Vec::new();
        for root in 0..self.nodes.len() {
            if !std::mem::replace(&mut entered[root], true) {
                path.push((root as u32, self.nodes[root].fanins_start));
            }
            while let Some((index, place)) = path.last_mut() {
                let (index, node) = (*index as usize, self.nodes[*index as usize]);
                if *place < node.fanins_end {
                    let fanin = self.fanins[*place as usize].index();
                    *place += 1;
                    if !std::mem::replace(&mut entered[fanin], true) {
                        path.push((fanin as u32, self.nodes[fanin].fanins_start));
                    } else if !visited[fanin] {
                        return Err(self.cycle(&path, fanin));
                    }
                } else {
                    if let Some(driver) = node.driver {
                        let fanins = node.fanins_start as usize..node.fanins_end as usize;
                        visit(index, driver, &self.fanins[fanins])?;
                    }
                    visited[index] = true;
                    path.pop();
                }
            }
        }
        Ok(())
    }

    fn cycle(&self, path: &[(u32, u32)], start: usize) -> Fault {
        let members = path.iter().map(|step| step.0 as usize).skip_while(|&it| it != start);
        let labelled = members.filter(|&index| self.labels[index].is_some());
        let index = labelled.min_by_key(|&index| self.nodes[index].line).unwrap_or(start);
        Fault::at(
            self.nodes[index].line,
            format!("a cycle: {} depends on itself", self.quote(Signal::at(index))),
        )
    }

    fn push(&mut self, label: Option<L>, line: u32) -> Parsed<Signal> {
        let signal = Signal::at(self.nodes.len());
        self.nodes.push(Node { driver: None, line, fanins_start: 0, fanins_end: 0 });
        self.labels.push(label);
        bounds::SIGNALS.check(self.nodes.len() as u64, line)?;
        Ok(signal)
    }

    /// The one gate without a label that can be an output is a formula's bare expression.
    pub(super) fn name(&self, signal: Signal) -> String {
        self.labels[signal.index()].map_or_else(|| "f".to_owned(), |label| label.to_string())
    }

    pub(super) fn quote(&self, signal: Signal) -> String {
        quoted(&self.name(signal))
    }
}

impl Netlist<&str> {
    /// Makes inputs of the undefined signals that pass `test`, and gives them in natural order.
    pub(super) fn undefined_as_inputs(&mut self, test: impl Fn(Signal) -> bool) -> Vec<Signal> {
        let mut free: Vec<_> = self.undefined().filter(|it| test(it.0)).collect();
        free.sort_by_cached_key(|&(_, name)| (natural_key(name), name));
        free.iter().for_each(|&(signal, _)| self.drive(signal, Driver::Input, &[], 0));
        free.into_iter().map(|(signal, _)| signal).collect()
    }
}
