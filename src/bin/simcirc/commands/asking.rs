//! The flags that say which space of a function is meant, and finding that space.

use anyhow::anyhow;
use simcirc::Function;
use simcirc::analysis::{self, Components, Kind, Options, PerOutput, Space, Status, Task};
use simcirc::circuit::Circuit;

use super::solving::{Solving, Timing};
use crate::system::signals;

#[derive(clap::Args)]
#[command(next_help_heading = "The question")]
pub struct Asking {
    /// Stop once a nonzero period is proven, or that there is none
    #[arg(long)]
    pub decide: bool,
    /// Only periods that flip no inputs but these, as in a,b or 'key*' or @0..63; may be repeated
    #[arg(long, value_name = "INPUTS")]
    pub within: Vec<String>,
    /// Solve each output alone, each under the time limit
    #[arg(long)]
    pub per_output: bool,
    /// Find the linear structures: every s for which f(x + s) + f(x) is constant
    #[arg(long)]
    pub linear: bool,
    /// With --linear, also those of every sum of outputs [default: for an S-box]
    #[arg(long, requires = "linear")]
    pub components: bool,
}

/// What is asked about. It is never freed, since a limit can leave a thread that reads it.
pub struct Subject {
    pub function: Function,
    /// With `--dont-care best`, if there are any.
    pub dont_cares: Option<Circuit>,
}

impl Asking {
    /// The space of all outputs together, and that of each if it is asked for.
    pub fn find(
        &self,
        Subject { function, dont_cares }: &'static Subject,
        solving: &Solving,
        options: &Options,
        timing: Timing,
    ) -> anyhow::Result<(Space, Vec<Space>)> {
        let kind = kind(self.linear);
        if !self.per_output {
            let space = solving.answer(options, timing, |options| match dont_cares {
                Some(open) => Ok(Task::best_completion(function, open, options)?),
                None => Ok(Task::space(function, kind, options)),
            })?;
            return Ok((space, Vec::new()));
        }
        let PerOutput { together, outputs, .. } =
            solving.answer(options, Timing::EachPart, |options| match dont_cares {
                Some(open) => Ok(Task::best_completion_per_output(function, open, options)?),
                None => Ok(Task::per_output(function, kind, options)),
            })?;
        Ok((together, outputs))
    }
}

pub fn kind(linear: bool) -> Kind {
    if linear { Kind::LinearStructures } else { Kind::Periods }
}

/// The positions in all `lists` of `--within`, if there is any list.
pub fn inputs_within(function: &Function, lists: &[String]) -> anyhow::Result<Option<Vec<usize>>> {
    let inputs = lists.iter().map(|list| function.names().select_inputs(list));
    let inputs =
        inputs.collect::<Result<Vec<_>, _>>().map_err(|cause| anyhow!("--within: {cause}"))?;
    let mut inputs = inputs.concat();
    inputs.sort_unstable();
    inputs.dedup();
    Ok((!lists.is_empty()).then_some(inputs))
}

/// The components, or a note on why they are left out.
pub fn components(
    function: &'static Function,
    solving: &Solving,
    options: &Options,
) -> Result<Components, String> {
    let work = |options: &Options| analysis::components(function, options);
    let cause = match solving.guard(options, "examining the components", work) {
        Ok(Ok(components)) => return Ok(components),
        // Scripts know Ctrl-C by this detail.
        _ if signals::is_interrupted() => return Err(Status::Cancelled.to_string()),
        Ok(Err(cause)) => cause.to_string(),
        Err((status, _)) => status.to_string(),
    };
    Err(format!("the components are left out: {cause}"))
}
