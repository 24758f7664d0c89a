//! The values that flags take. Those from the library's tables show in help and completions.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use simcirc::engines::Engine;
use simcirc::families::Family;
use simcirc::formats::{DontCare, Format};

#[derive(Clone)]
pub struct Choice<T> {
    parse: fn(&str) -> Result<T, String>,
    listed: fn() -> Vec<PossibleValue>,
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Choice<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new((self.listed)().into_iter()))
    }
}

pub fn engine() -> Choice<Engine> {
    Choice {
        parse: |name| Engine::named(name).map_err(|error| error.to_string()),
        listed: || {
            Engine::all()
                .iter()
                .map(|engine| PossibleValue::new(engine.name()).help(engine.summary()))
                .collect()
        },
    }
}

pub fn family() -> Choice<Family> {
    Choice {
        parse: |name| Family::named(name).map_err(|error| error.to_string()),
        listed: || Family::all().iter().map(family_value).collect(),
    }
}

fn family_value(family: &Family) -> PossibleValue {
    let mut help = family.summary().to_owned();
    for parameter in family.parameters() {
        help += &format!("\n* {}={}: {}", parameter.name, parameter.default, parameter.summary);
    }
    PossibleValue::new(family.name()).help(help)
}

pub fn dont_care() -> impl TypedValueParser<Value = DontCare> {
    let best = "the completion with the most periods, also for the .exdc of a BLIF";
    let values = [PossibleValue::new("zero"), "one".into(), PossibleValue::new("best").help(best)];
    PossibleValuesParser::new(values).map(|value| match value.as_str() {
        "one" => DontCare::One,
        "best" => DontCare::Best,
        _ => DontCare::Zero,
    })
}

/// A folder to write to, which is neither standard output nor named like one of its files.
pub fn folder() -> impl TypedValueParser<Value = PathBuf> {
    let refusal = "several files are written, so this must be a folder";
    PathBufValueParser::new().try_map(move |path| {
        let is_like_a_file = path.extension().is_some_and(|it| it == "html" || it == "csv");
        if path == *"-" || is_like_a_file && !path.is_dir() { Err(refusal) } else { Ok(path) }
    })
}

pub fn read_format() -> Choice<Format> {
    Choice { parse: |name| format(name, Format::can_read), listed: || formats(Format::can_read) }
}

pub fn written_format() -> Choice<Format> {
    Choice { parse: |name| format(name, Format::can_write), listed: || formats(Format::can_write) }
}

fn format(name: &str, suits: fn(Format) -> bool) -> Result<Format, String> {
    Format::named(name).filter(|&format| suits(format)).ok_or_else(|| {
        let listed = formats(suits);
        let names: Vec<&str> = listed.iter().map(PossibleValue::get_name).collect();
        format!("the choices are {}", names.join(", "))
    })
}

fn formats(suits: fn(Format) -> bool) -> Vec<PossibleValue> {
    let suitable = Format::all().iter().filter(|&&format| suits(format));
    suitable.map(|format| PossibleValue::new(format.name()).help(format.summary())).collect()
}
