//! The parameters of a family: their spelling, their defaults and their limits.

use std::collections::BTreeMap;

use crate::gf2::Vector;
use crate::support::text::{printable, suggestion};

const MAX_SIZE: usize = 1_000_000;
const MAX_PARTS: f64 = 5e7;

/// One `KEY=VALUE` parameter of a family.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// The key.
    pub name: &'static str,
    /// The value when none is given.
    pub default: &'static str,
    /// What it sets, in one line.
    pub summary: &'static str,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// A whole number, or one of these words.
    Count(&'static [&'static str]),
    /// One of these words.
    Word(&'static [&'static str]),
    /// A whole number, or a multiple of n such as `8n`.
    Scaled,
    Ratio,
    /// A bit string, or `random`.
    Secret,
}

impl Kind {
    fn spelling(self, value: &str) -> Option<String> {
        let count = |text: &str| text.parse::<u32>().ok().map(|count| count.to_string());
        match self {
            Self::Count(words) | Self::Word(words) if words.contains(&value) => {
                Some(value.to_owned())
            }
            Self::Word(_) => None,
            Self::Count(_) => count(value),
            Self::Scaled => count(value).or_else(|| Some(count(value.strip_suffix('n')?)? + "n")),
            Self::Ratio => {
                let ratio = value.parse::<f64>().ok()?;
                (ratio.is_finite() && ratio.is_sign_positive()).then(|| ratio.to_string())
            }
            Self::Secret => {
                let is_bits = !value.is_empty() && value.bytes().all(|bit| b"01".contains(&bit));
                (is_bits || value == "random").then(|| value.to_owned())
            }
        }
    }

    fn expectation(self) -> String {
        match self {
            Self::Count([]) => "a whole number".to_owned(),
            Self::Count(words) => format!("{} or a whole number", words.join(", ")),
            Self::Word(words) => words.join(" or "),
            Self::Scaled => "a whole number, or a multiple of n such as 8n".to_owned(),
            Self::Ratio => "a number of 0 or more, such as 4.26".to_owned(),
            Self::Secret => "random, or a bit string such as 0110".to_owned(),
        }
    }
}

pub(super) fn settings(
    parameters: &[Parameter],
    given: &BTreeMap<String, String>,
) -> Result<BTreeMap<String, String>, String> {
    let names = || parameters.iter().map(|parameter| parameter.name);
    if let Some(key) = given.keys().find(|key| names().all(|name| name != *key)) {
        let help = suggestion(key, names());
        return Err(format!("there is no parameter `{}`; {help}", printable(key)));
    }
    let setting = |&Parameter { name, default, kind, .. }: &Parameter| {
        let value = given.get(name).map_or(default, |value| value.trim());
        let refusal =
            || format!("`{name}` must be {}, not `{}`", kind.expectation(), printable(value));
        Ok((name.to_owned(), kind.spelling(value).ok_or_else(refusal)?))
    };
    parameters.iter().map(setting).collect()
}

/// A size and well-spelled settings.
pub(super) struct Request {
    pub(super) n: usize,
    settings: BTreeMap<String, String>,
}

impl Request {
    pub(super) fn new(n: usize, settings: BTreeMap<String, String>) -> Result<Self, String> {
        if !(1..=MAX_SIZE).contains(&n) {
            return Err(format!("n must be from 1 to {MAX_SIZE}, not {n}"));
        }
        Ok(Self { n, settings })
    }

    pub(super) fn text(&self, name: &str) -> &str {
        &self.settings[name]
    }

    /// The value of a counted or scaled parameter, unless it is a word.
    pub(super) fn number(&self, name: &str) -> Option<usize> {
        let text = self.text(name);
        let (factor, unit) = text.strip_suffix('n').map_or((text, 1), |factor| (factor, self.n));
        factor.parse::<usize>().ok().map(|factor| factor.saturating_mul(unit))
    }

    /// The value of a parameter that must be a number in `least..=most`.
    pub(super) fn count(&self, name: &str, least: usize, most: usize) -> Result<usize, String> {
        let (n, text) = (self.n, self.text(name));
        self.number(name).filter(|count| (least..=most).contains(count)).ok_or_else(|| match most {
            usize::MAX => format!("`{name}` must be at least {least}, not {text}"),
            _ => format!("`{name}` must be from {least} to {most} when n is {n}, not {text}"),
        })
    }

    pub(super) fn ratio(&self, name: &str) -> f64 {
        self.text(name).parse().expect("settings are well spelled")
    }

    /// The secret, unless it is left to the seed.
    pub(super) fn secret(&self) -> Result<Option<Vector>, String> {
        match self.text("secret") {
            "random" => Ok(None),
            bits if bits.len() == self.n => {
                Ok(Some(bits.match_indices('1').map(|(input, _)| input).collect()))
            }
            bits => Err(format!("`secret` has {} bits, but n is {}", bits.len(), self.n)),
        }
    }
}

/// Refuses a member of about this many gates or nodes, if that is too many.
pub(super) fn check_size(parts: f64) -> Result<(), String> {
    if parts > MAX_PARTS {
        return Err(format!(
            "it would have {parts:.1e} gates or nodes; the limit is {MAX_PARTS:e}"
        ));
    }
    Ok(())
}
