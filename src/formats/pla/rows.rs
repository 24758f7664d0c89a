//! From the rows of a PLA to its function and its don't-cares.

use std::slice::Chunks;

use super::overlap::{self, Overlap};
use crate::Names;
use crate::circuit::{Circuit, CircuitBuilder, Lit};
use crate::formats::context::{Context, DontCare};
use crate::formats::text::{Parsed, bounds};

/// Which sets of points the rows list: the letters of `.type`.
#[derive(Clone, Copy)]
pub(super) struct Type {
    on: bool,
    dont_care: bool,
    pub(super) off: bool,
    /// The rows marked 1 are summed modulo 2.
    exclusive: bool,
}

impl Type {
    pub(super) const DEFAULT: Self =
        Self { on: true, dont_care: true, off: false, exclusive: false };

    pub(super) fn named(name: &str) -> Option<Self> {
        let exclusive = name == "esop";
        let [on, dont_care, off] = ['f', 'd', 'r'].map(|letter| name.contains(letter));
        let is_known = matches!(name, "f" | "fd" | "fr" | "fdr" | "r" | "dr" | "esop");
        is_known.then_some(Self { on: on || exclusive, dont_care, off, exclusive })
    }
}

pub(super) struct Rows<'a> {
    /// One row after another: a cube over the inputs, then a mark for each output.
    pub(super) cells: &'a [u8],
    pub(super) inputs: usize,
    pub(super) outputs: usize,
    pub(super) kind: Type,
}

impl Rows<'_> {
    fn iter(&self) -> Chunks<'_, u8> {
        self.cells.chunks((self.inputs + self.outputs).max(1))
    }

    pub(super) fn build(&self, names: Names, context: &mut Context) -> Parsed<Circuit> {
        let (kind, choice) = (self.kind, context.dont_care);
        let mut builder = CircuitBuilder::new(self.inputs);
        let products = self.products(&mut builder)?;
        let needs_rest = choice != DontCare::Zero || !kind.on;
        let (mut roots, mut open_roots) = (Vec::new(), Vec::new());
        for column in self.inputs..self.inputs + self.outputs {
            let mut union = |mark: u8, is_listed: bool| {
                let marked =
                    self.iter().zip(&products).filter(|it| is_listed && it.0[column] == mark);
                let terms: Vec<Lit> = marked.map(|it| *it.1).collect();
                if kind.exclusive { builder.xor_all(&terms) } else { builder.or_all(&terms) }
            };
            let on = union(b'1', kind.on);
            let dont_care = union(b'-', kind.dont_care && needs_rest);
            let off = union(b'0', kind.off && needs_rest);
            roots.push(match (choice == DontCare::One, kind.on) {
                (false, true) => on,
                (false, false) => builder.and(!dont_care, !off),
                (true, _) if kind.off => builder.or_all(&[on, dont_care, !off]),
                (true, _) => builder.or(on, dont_care),
            });
            if choice == DontCare::Best {
                let unmarked =
                    if kind.on && kind.off { builder.and(!on, !off) } else { Lit::FALSE };
                open_roots.push(builder.or(dont_care, unmarked));
            }
            bounds::check_gates(&builder)?;
        }
        if open_roots.iter().any(|&root| root != Lit::FALSE) {
            context.dont_cares = Some(builder.clone().finish(&open_roots, names.clone()));
        }
        Ok(builder.finish(&roots, names))
    }

    fn products(&self, builder: &mut CircuitBuilder) -> Parsed<Vec<Lit>> {
        let mut literals = Vec::new();
        let product = |row: &[u8]| {
            let cared_for = row[..self.inputs].iter().enumerate().filter(|it| *it.1 != b'-');
            literals.clear();
            literals
                .extend(cared_for.map(|(at, &cell)| Lit::of_input(at).negated_if(cell == b'0')));
            bounds::check_gates(builder)?;
            Ok(builder.and_all(&literals))
        };
        self.iter().map(product).collect()
    }

    /// Says in one note what became of the don't-cares, and of points with two marks.
    pub(super) fn note_dont_cares(&self, context: &mut Context) {
        let (kind, choice) = (self.kind, context.dont_care);
        let fate = match choice {
            DontCare::Zero => "count as 0",
            DontCare::One => "count as 1",
            DontCare::Best => "are left open",
        };
        let mut note = if kind.on && kind.off {
            format!("points that no row marks 0 or 1 are don't-cares, and {fate}")
        } else if kind.dont_care && self.iter().any(|row| row[self.inputs..].contains(&b'-')) {
            format!("the table has don't-cares, which {fate}")
        } else {
            return;
        };
        let on_and_open = if choice == DontCare::Best { fate } else { "count as 1" };
        for (is_listed, mark, set, fate) in [
            (kind.dont_care, b'-', "don't-care", on_and_open),
            (kind.off, b'0', "off", "count as 1"),
        ] {
            if kind.on && is_listed {
                note += &match overlap::between(self.iter(), self.inputs, [b'1', mark]) {
                    Overlap::None => continue,
                    Overlap::Found => format!("; some points are both on and {set}, and {fate}"),
                    Overlap::Unknown => format!("; any points that are both on and {set} {fate}"),
                };
            }
        }
        context.note(note);
    }
}
