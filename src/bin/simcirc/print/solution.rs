//! The answer of `solve`.

use std::io::{self, Write};

use serde::Serialize;
use simcirc::analysis::{Components, Kind, Space};
use simcirc::support::text::{count, printable};
use simcirc::{Function, Names};

use super::output::Printable;
use super::saved::{SavedCertificate, SavedQuotient};
use super::space;
use super::words::{shift, sum};

/// The components of an 8-bit S-box would otherwise fill many screens.
const MAX_COMPONENTS: usize = 64;

#[derive(Serialize)]
pub struct Solution<'a> {
    #[serde(skip)]
    pub question: Question<'a>,
    pub engine: &'a str,
    #[serde(flatten)]
    pub names: &'a Names,
    #[serde(flatten)]
    pub space: &'a Space,
    /// With `--reduce`: whether C is satisfiable, or null if that is not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub satisfiable: Option<Option<bool>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per_output: Option<Vec<OfOutput<'a>>>,
    #[serde(flatten)]
    pub components: Option<Components>,
    #[serde(flatten)]
    pub quotient: Option<&'a SavedQuotient>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<&'a SavedCertificate>,
}

/// What was asked, which the text says again.
pub struct Question<'a> {
    pub function: &'a Function,
    pub title: String,
    /// The lists of `--within`.
    pub within: &'a [String],
    /// Whether the space is that of the best completion.
    pub is_completed: bool,
    /// The arguments that give `check` the same function.
    pub arguments: String,
}

#[derive(Serialize)]
pub struct OfOutput<'a> {
    pub output: &'a str,
    #[serde(flatten)]
    pub space: &'a Space,
}

impl Printable for Solution<'_> {
    fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        let Question { function, title, arguments, .. } = &self.question;
        let names = function.names();
        writeln!(out, "{title}: {function}")?;
        for part in self.per_output.iter().flatten() {
            space::describe(out, &self.subject(&printable(part.output)), part.space, names)?;
            space::steps(out, part.space)?;
        }
        let whole = if self.satisfiable.is_some() { "F(C)" } else { "f" };
        let whole = if self.per_output.is_some() { "all outputs together" } else { whole };
        space::describe(out, &self.subject(whole), self.space, names)?;
        if !self.question.is_completed {
            space::candidates(out, self.space, names, arguments)?;
        }
        if let Some(components) = &self.components {
            describe_components(out, components, names)?;
        }
        match self.satisfiable {
            Some(Some(true)) => writeln!(out, "So C is satisfiable: F(C) has no nonzero period.")?,
            Some(Some(false)) => {
                writeln!(out, "So C is unsatisfiable: F(C) does not depend on p.")?
            }
            Some(None) => writeln!(out, "This proves nothing about C.")?,
            None => {}
        }
        self.quotient.iter().try_for_each(|saved| saved.describe(out, names))?;
        space::cost(out, self.engine, self.space)?;
        space::steps(out, self.space)?;
        self.certificate.iter().try_for_each(|saved| saved.describe(out))?;
        if self.per_output.is_some() && (self.certificate.is_some() || self.quotient.is_some()) {
            writeln!(out, "What was written is about all outputs together, and not about each.")?;
        }
        Ok(())
    }
}

impl Solution<'_> {
    fn subject(&self, of: &str) -> String {
        let space = match self.space.kind() {
            Kind::LinearStructures => format!("The space of linear structures of {of}"),
            _ if self.question.is_completed => format!("The best completion's V({of})"),
            _ => format!("V({of})"),
        };
        match self.question.within {
            [] => space,
            lists => format!("{space} within {}", printable(&lists.join(","))),
        }
    }
}

fn describe_components(out: &mut dyn Write, found: &Components, names: &Names) -> io::Result<()> {
    let structures = count(found.structures as usize, "nonzero linear structure");
    let (some, all) = (found.components.len(), (1 << names.outputs.len()) - 1);
    writeln!(out, "Components: {structures} in {some} of the {all} sums of outputs.")?;
    for component in found.components.iter().take(MAX_COMPONENTS) {
        let terms = sum(component.outputs.ones(), &names.outputs);
        writeln!(out, "  {terms} has dimension {}:", component.dimension)?;
        for (vector, &negates) in component.structures.basis().iter().zip(&component.negates) {
            let effect = if negates { ", which negates it" } else { "" };
            writeln!(out, "    {}{effect}", shift(vector, names))?;
        }
    }
    if some > MAX_COMPONENTS {
        writeln!(out, "  and {} more, which --json lists", some - MAX_COMPONENTS)?;
    }
    Ok(())
}
