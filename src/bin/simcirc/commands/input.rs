//! The flags that say which function is meant: a file to read, or a family's member to generate.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use anyhow::{anyhow, bail};
use simcirc::Function;
use simcirc::families::Family;
use simcirc::formats::{self, Format, Loaded, ReadOptions};

use super::choices;
use simcirc::support::text::{count, printable};

#[derive(Clone, Copy, clap::ValueEnum)]
enum DontCare {
    Zero,
    One,
}

#[derive(clap::Args)]
pub struct Reading {
    /// The file's format [default: by its extension, or else by its content]
    #[arg(long, value_parser = choices::read_format())]
    format: Option<Format>,
    /// What the don't-cares of a PLA count as
    #[arg(long, value_name = "VALUE", default_value = "zero")]
    dont_care: DontCare,
}

impl Reading {
    /// The flag that changes the function, if it was given.
    pub fn arguments(&self) -> &str {
        if matches!(self.dont_care, DontCare::One) { " --dont-care one" } else { "" }
    }

    /// Reads a file, or standard input for `-`, and passes on the reader's notes.
    pub fn load(&self, path: &Path) -> anyhow::Result<Loaded> {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.dont_care = match self.dont_care {
            DontCare::Zero => formats::DontCare::Zero,
            DontCare::One => formats::DontCare::One,
        };
        let loaded = match path == "-" {
            true => formats::read(io::stdin().lock(), &file_name(path), &options)?,
            false => formats::read_path(path, &options)?,
        };
        loaded.notes.iter().for_each(|note| eprintln!("note: {}: {note}", file_name(path)));
        Ok(loaded)
    }
}

pub fn file_name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { printable(&path.to_string_lossy()) }
}

/// A family's member, by all that fixes it.
pub struct Member {
    family: Family,
    n: usize,
    seed: u64,
    settings: BTreeMap<String, String>,
}

impl Member {
    pub fn new(
        family: Family,
        n: usize,
        seed: u64,
        parameters: &[(String, String)],
    ) -> anyhow::Result<Self> {
        let mut given = BTreeMap::new();
        for (key, value) in parameters {
            if given.insert(key.clone(), value.clone()).is_some() {
                bail!("the parameter `{}` is given twice", printable(key));
            }
        }
        Ok(Self { family, n, seed, settings: family.settings(&given)? })
    }

    pub fn generate(&self) -> anyhow::Result<Function> {
        Ok(self.family.generate(self.n, self.seed, &self.settings)?.function)
    }

    /// The arguments of `generate` that make it again.
    pub fn arguments(&self) -> String {
        let settings = self.settings.iter().map(|(key, value)| format!(" --param {key}={value}"));
        let settings: String = settings.collect();
        format!("{} -n {} --seed {}{settings}", self.family.name(), self.n, self.seed)
    }
}

pub fn key_and_value(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE, such as ratio=4.26")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

#[derive(clap::Args)]
pub struct Shaping {
    /// Keep only this output, by name or by position from 0; may be repeated
    #[arg(long = "output", value_name = "NAME|POSITION")]
    outputs: Vec<String>,
    /// Take F(C), which has a nonzero period exactly if the circuit C is unsatisfiable
    #[arg(long)]
    pub reduce: bool,
}

impl Shaping {
    pub fn apply(&self, mut function: Function) -> anyhow::Result<Function> {
        if !self.outputs.is_empty() {
            let names = &function.names().outputs;
            let positions = self.outputs.iter().map(|wanted| position_of_output(names, wanted));
            function = function.select_outputs(&positions.collect::<anyhow::Result<Vec<_>>>()?)?;
        }
        if self.reduce {
            let reduced = function.to_circuit().reduction();
            function =
                reduced.map_err(|cause| anyhow!("{cause}; choose one with --output"))?.into();
        }
        Ok(function)
    }

    pub fn arguments(&self) -> String {
        let outputs = self.outputs.iter().map(|output| format!(" --output {output}"));
        outputs.collect::<String>() + if self.reduce { " --reduce" } else { "" }
    }
}

/// A name comes first, because netlists often name their signals by numbers.
fn position_of_output(names: &[String], wanted: &str) -> anyhow::Result<usize> {
    let named: Vec<usize> = (0..names.len()).filter(|&at| names[at] == wanted).collect();
    let position = wanted.strip_prefix('@').unwrap_or(wanted).parse::<usize>().ok();
    let position = position.filter(|&position| position < names.len());
    let wanted = printable(wanted);
    match (&named[..], position) {
        (&[named], Some(position)) if named != position => {
            eprintln!("note: taking `{wanted}` as a name; write @{position} for the position");
            Ok(named)
        }
        (&[named], _) => Ok(named),
        ([], Some(position)) => Ok(position),
        ([], None) => {
            let (have, names) = (count(names.len(), "output"), some_of(names));
            bail!(
                "no output has the name or position `{wanted}`; counting from 0, the {have}: {names}"
            )
        }
        (several, _) => {
            bail!("the outputs at {several:?} are all named `{wanted}`; give a position")
        }
    }
}

/// The first few of `names`, for a message.
pub fn some_of(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<String> = names.iter().take(8).map(|name| printable(name.as_ref())).collect();
    shown.join(", ") + if names.len() > shown.len() { ", …" } else { "" }
}

/// Like `3 inputs, 1 output, 7 gates`.
pub fn shape(function: &Function) -> String {
    let size = match function {
        Function::Bdd(bdd) => count(bdd.node_count(), "BDD node"),
        other => count(other.to_circuit().gate_count(), "gate"),
    };
    let (inputs, outputs) = (function.input_count(), function.output_count());
    format!("{}, {}, {size}", count(inputs, "input"), count(outputs, "output"))
}
