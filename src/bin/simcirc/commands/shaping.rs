//! The flags that make the function that is meant out of the one that was given.

use anyhow::{anyhow, bail};
use simcirc::circuit::Circuit;
use simcirc::support::text::{count, printable, some_of};
use simcirc::{Function, Names};

use crate::print::messages::tell;
use crate::print::words::shell_word;

#[derive(clap::Args)]
#[command(next_help_heading = "Changing the function, in this order")]
pub struct Shaping {
    /// Keep only this output, by name or by position from 0, or those of a list like 'out*'; may be repeated
    #[arg(long = "output", value_name = "NAME|POSITION")]
    outputs: Vec<String>,
    /// Set inputs to the bits of a number, lowest first, as in 'key*=0x2b' or @0..3=9; may be repeated
    #[arg(long = "fix", value_name = "INPUTS=VALUE")]
    fixed: Vec<String>,
    /// Take F(C), which has a nonzero period exactly if the circuit C is unsatisfiable
    #[arg(long)]
    pub reduce: bool,
}

impl Shaping {
    pub fn apply(&self, function: Function) -> anyhow::Result<Function> {
        Ok(self.apply_to_both(function, None)?.0)
    }

    /// Also selects and fixes in the function's don't-cares.
    pub fn apply_to_both(
        &self,
        function: Function,
        dont_cares: Option<Circuit>,
    ) -> anyhow::Result<(Function, Option<Circuit>)> {
        let names = function.names();
        let outputs = self.outputs.iter().map(|wanted| positions_of_outputs(names, wanted));
        let outputs = outputs.collect::<anyhow::Result<Vec<_>>>()?.concat();
        let values = names.assign_inputs(&self.fixed).map_err(|cause| anyhow!("--fix: {cause}"))?;
        let narrowed = |mut function: Function| -> anyhow::Result<Function> {
            if !outputs.is_empty() {
                function = function.select_outputs(&outputs)?;
            }
            Ok(if values.is_empty() { function } else { function.fix_inputs(&values)? })
        };
        let dont_cares = dont_cares.map(|open| narrowed(open.into())).transpose()?;
        let mut function = narrowed(function)?;
        if self.reduce {
            let reduced = function.to_circuit().reduction();
            function =
                reduced.map_err(|cause| anyhow!("{cause}; choose one with --output"))?.into();
        }
        Ok((function, dont_cares.map(|open| open.to_circuit().into_owned())))
    }

    /// What to call the result, if `title` is what was given.
    pub fn title(&self, title: &str) -> String {
        let fixed = format!("{title} with {}", printable(&self.fixed.join(" and ")));
        let title = if self.fixed.is_empty() { title } else { &fixed };
        if self.reduce { format!("F(C) of {title}") } else { title.to_owned() }
    }

    pub fn arguments(&self) -> String {
        let outputs = self.outputs.iter().map(|output| format!(" --output {}", shell_word(output)));
        let fixed = self.fixed.iter().map(|text| format!(" --fix {}", shell_word(text)));
        outputs.chain(fixed).collect::<String>() + if self.reduce { " --reduce" } else { "" }
    }
}

/// A name comes first, because netlists often name their signals by numbers.
fn positions_of_outputs(names: &Names, wanted: &str) -> anyhow::Result<Vec<usize>> {
    let (listed, names) = (names.select_outputs(wanted), &names.outputs);
    let named: Vec<usize> = (0..names.len()).filter(|&at| names[at] == wanted).collect();
    let position = wanted.strip_prefix('@').unwrap_or(wanted).parse::<usize>().ok();
    let position = position.filter(|&position| position < names.len());
    let wanted = printable(wanted);
    match (&named[..], position) {
        (&[named], Some(position)) if named != position => {
            tell!("note: taking `{wanted}` as a name; write @{position} for the position");
            Ok(vec![named])
        }
        (&[named], _) => Ok(vec![named]),
        ([], Some(position)) => Ok(vec![position]),
        ([], None) => listed.ok_or_else(|| {
            let (have, names) = (count(names.len(), "output"), some_of(names));
            anyhow!("no output has the name or position `{wanted}`; counting from 0, the {have}: {names}")
        }),
        (several, _) => {
            bail!("the outputs at {several:?} are all named `{wanted}`; give a position")
        }
    }
}
