//! The table of formats.

use std::fmt;
use std::io::Write;
use std::path::Path;

use super::compression::Compression;
use super::context::Context;
use super::text::Parsed;
use super::writing::{WriteOptions, Written};
use super::{
    aiger, anf, bench, blif, bristol, dddmp, dimacs, dot, formula, pla, qasm, sbox, truth, verilog,
};
use crate::Function;

pub(super) type Reader = fn(&[u8], &mut Context) -> Parsed<Function>;
pub(super) type Writer = fn(&Function, &mut dyn Write, &WriteOptions) -> Written;

/// A file format.
#[derive(Clone, Copy)]
pub struct Format {
    name: &'static str,
    /// Besides the name itself.
    extensions: &'static [&'static str],
    pub(super) reader: Option<Reader>,
    pub(super) writer: Option<Writer>,
    /// Whether the writer first compiles a circuit to a BDD.
    pub(super) holds_diagram: bool,
    summary: &'static str,
}

#[rustfmt::skip]
const FORMATS: &[Format] = &[
    row("dimacs", &["cnf"], Some(dimacs::read), Some(dimacs::write), "DIMACS CNF"),
    row("aiger", &["aig"], Some(aiger::read), Some(aiger::write_binary), "binary AIGER"),
    row("aag", &[], Some(aiger::read), Some(aiger::write_ascii), "ASCII AIGER"),
    row("bench", &[], Some(bench::read), Some(bench::write), "ISCAS BENCH netlist"),
    row("blif", &[], Some(blif::read), Some(blif::write), "Berkeley logic interchange format"),
    row("pla", &[], Some(pla::read), None, "Espresso PLA"),
    row("dddmp", &["bdd"], Some(dddmp::read), Some(dddmp::write), "BDD as CUDD and OxiDD store it").of_diagrams(),
    row("formula", &[], Some(formula::read), None, "formulas, one `name = expression` a line"),
    row("sbox", &[], Some(sbox::read), None, "look-up table of 2^n integers"),
    row("truth", &[], Some(truth::read), Some(truth::write), "truth tables as ABC writes them, a row an output"),
    row("anf", &[], Some(anf::read), None, "polynomials over GF(2), one a line"),
    row("bristol", &[], Some(bristol::read), Some(bristol::write), "Bristol circuit"),
    row("verilog", &["v", "sv"], Some(verilog::read), None, "Verilog, through Yosys"),
    row("dot", &["gv"], None, Some(dot::write), "Graphviz drawing of the circuit or BDD"),
    row("qdimacs", &[], None, Some(dimacs::write_question), "QBF that is true if a nonzero period exists"),
    row("qasm", &[], None, Some(qasm::write), "Simon's quantum circuit in OpenQASM 2"),
];

const fn row(
    name: &'static str,
    extensions: &'static [&'static str],
    reader: Option<Reader>,
    writer: Option<Writer>,
    summary: &'static str,
) -> Format {
    Format { name, extensions, reader, writer, holds_diagram: false, summary }
}

impl Format {
    const fn of_diagrams(self) -> Self {
        Self { holds_diagram: true, ..self }
    }

    /// Every format.
    pub fn all() -> &'static [Self] {
        FORMATS
    }

    /// The format with this name or extension, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix('.').unwrap_or(name);
        let is_meant = |known: &&str| known.eq_ignore_ascii_case(name);
        let matches = |it: &&Self| is_meant(&it.name) || it.extensions.iter().any(is_meant);
        FORMATS.iter().find(matches).copied()
    }

    /// The format that the extension of `path` names, looking past `.gz`, `.bz2` and `.xz`.
    pub fn of_path(path: &Path) -> Option<Self> {
        let is_packed = Compression::of_path(path).is_some();
        let path = if is_packed { Path::new(path.file_stem()?) } else { path };
        Self::named(path.extension()?.to_str()?)
    }

    /// The name, as `--format` and `--to` take it.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What the format is, in a few words.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Whether files of this format can be read.
    pub fn can_read(self) -> bool {
        self.reader.is_some()
    }

    /// Whether files of this format can be written.
    pub fn can_write(self) -> bool {
        self.writer.is_some()
    }

    /// The names of the formats that pass `test`, for a message.
    pub(super) fn list(test: fn(Self) -> bool) -> String {
        let names: Vec<_> = FORMATS.iter().filter(|&&it| test(it)).map(|it| it.name).collect();
        names.join(", ")
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Format {}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name)
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Format").field(&self.name).finish()
    }
}
