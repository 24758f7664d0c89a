//! The flags that say where a function comes from: a file, a formula or a family.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use clap::ArgGroup;
use simcirc::Function;
use simcirc::circuit::Circuit;
use simcirc::families::{Family, Instance};
use simcirc::formats::{self, DontCare, Format, Loaded, ReadOptions};
use simcirc::support::text::{printable, some_of};

use super::choices;
use super::outcome::usage_error;
use crate::print::messages::tell;
use crate::print::words::{file_name, shell_word};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("origin").required(true)), next_help_heading = "The function")]
pub struct Source {
    /// The file to read, or - for standard input
    #[arg(group = "origin")]
    pub file: Option<PathBuf>,
    /// A formula such as 'q & (p ^ r)', in place of a file
    #[arg(long, group = "origin", value_name = "FORMULA")]
    expr: Option<String>,
    /// A family to generate from, in place of a file
    #[arg(long, group = "origin", requires = "n", value_parser = choices::family())]
    family: Option<Family>,
    /// The size of the family's member
    #[arg(short, conflicts_with_all = ["file", "expr"])]
    n: Option<usize>,
    /// The seed of the family's member
    #[arg(long, default_value_t = 0, conflicts_with_all = ["file", "expr"])]
    seed: u64,
    /// A parameter of the family; may be repeated
    #[arg(long = "param", value_name = "KEY=VALUE", value_parser = key_and_value)]
    #[arg(conflicts_with_all = ["file", "expr"])]
    parameters: Vec<(String, String)>,
    #[command(flatten)]
    pub reading: Reading,
}

/// A function as the user gave it.
pub struct Given {
    pub function: Function,
    pub dont_cares: Option<Circuit>,
    pub is_sbox: bool,
    /// What to call it.
    pub title: String,
    /// The arguments that give it again.
    pub arguments: String,
}

impl Source {
    pub fn load(&self) -> anyhow::Result<Given> {
        let given = |function, title, arguments| Given {
            function,
            dont_cares: None,
            is_sbox: false,
            title,
            arguments,
        };
        let stated = self.reading.format.map_or_else(String::new, |it| format!(" --format {it}"));
        match (&self.file, &self.expr, self.family.zip(self.n)) {
            (Some(path), ..) => {
                let (name, typed) = (file_name(path), path.to_string_lossy());
                let is_formula = !path.exists() && typed.contains(['&', '|', '^']);
                ensure!(!is_formula, "there is no file {name}; a formula goes after --expr");
                let Loaded { function, format, dont_cares, .. } = self.reading.load(path)?;
                let arguments = shell_word(&typed) + &stated + self.reading.arguments();
                Ok(Given {
                    dont_cares,
                    is_sbox: format.name() == "sbox",
                    ..given(function, name, arguments)
                })
            }
            (_, Some(formula), _) => {
                let loaded = match self.reading.format {
                    Some(_) => {
                        formats::read(formula.as_bytes(), "expression", &self.reading.options())?
                    }
                    None => formats::parse_expression(formula)?,
                };
                loaded.notes.iter().for_each(|note| tell!("note: {note}"));
                // The inputs are inferred, so a slip in a name would otherwise go unseen.
                let title = match &loaded.function.names().inputs[..] {
                    [] => "the formula".to_owned(),
                    inputs => format!("the formula in {}", some_of(inputs)),
                };
                Ok(given(loaded.function, title, format!("--expr {}{stated}", shell_word(formula))))
            }
            (.., Some((family, n))) => {
                let member = Member::new(family, n, self.seed, &self.parameters)?;
                Ok(given(
                    member.generate()?.function,
                    member.arguments(),
                    format!("--family {}", member.arguments()),
                ))
            }
            _ => bail!("give a file, --expr or --family"),
        }
    }
}

#[derive(clap::Args)]
pub struct Reading {
    /// The file's format [default: by its extension, or else by its content]
    #[arg(long, value_parser = choices::read_format())]
    format: Option<Format>,
    /// What the don't-cares of a PLA count as
    #[arg(long, value_name = "VALUE", default_value = "zero", value_parser = choices::dont_care())]
    pub dont_care: DontCare,
}

impl Reading {
    /// The flag that changes the function, if it was given.
    pub fn arguments(&self) -> &str {
        match self.dont_care {
            DontCare::One => " --dont-care one",
            DontCare::Best => " --dont-care best",
            _ => "",
        }
    }

    /// For the commands that need one function, and search for no completion.
    pub fn refuse_best(&self) -> anyhow::Result<()> {
        let cause = "--dont-care best is a search, which only `solve` and `sweep` make; \
                     `solve --dont-care best --quotient FILE` writes the quotient of the completion that it finds";
        if self.dont_care == DontCare::Best { Err(usage_error(cause)) } else { Ok(()) }
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.format, options.dont_care) = (self.format, self.dont_care);
        options
    }

    /// Reads a file, or standard input for `-`, and passes on the reader's notes.
    pub fn load(&self, path: &Path) -> anyhow::Result<Loaded> {
        let options = self.options();
        let loaded = match path == "-" {
            true => formats::read(io::stdin().lock(), &file_name(path), &options)?,
            false => formats::read_path(path, &options)?,
        };
        loaded.notes.iter().for_each(|note| tell!("note: {}: {note}", file_name(path)));
        Ok(loaded)
    }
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

    pub fn generate(&self) -> anyhow::Result<Instance> {
        Ok(self.family.generate(self.n, self.seed, &self.settings)?)
    }

    /// The arguments of `generate` that make it again.
    pub fn arguments(&self) -> String {
        let settings = self
            .settings
            .iter()
            .map(|(key, value)| format!(" --param {key}={}", shell_word(value)));
        let settings: String = settings.collect();
        format!("{} -n {} --seed {}{settings}", self.family.name(), self.n, self.seed)
    }
}

pub fn key_and_value(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE, such as ratio=4.26")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}
