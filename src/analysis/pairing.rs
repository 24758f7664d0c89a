//! Pairing the inputs and outputs of two functions by their names.

use hashbrown::{HashMap, HashSet};

use crate::function::Function;
use crate::support::text::some_of;

/// A function in the order of another, and what was moved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paired {
    /// The second function, with its inputs and outputs in the order of the first.
    pub function: Function,
    /// One sentence for each choice that was made.
    pub notes: Vec<&'static str>,
}

/// Two functions do not have the same input names, once each.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct NameMismatch(String);

/// Puts the outputs of `g` in the order of those of `f` if they have the same names, and with
/// `inputs_by_name` also its inputs, which then must have the same names.
pub fn paired(f: &Function, g: Function, inputs_by_name: bool) -> Result<Paired, NameMismatch> {
    let (ours, theirs) = (f.names(), g.names().clone());
    let (mut function, mut notes) = (g, Vec::new());
    if inputs_by_name && ours.inputs != theirs.inputs {
        let positions = positions_in(&ours.inputs, &theirs.inputs);
        let reordered = positions.and_then(|positions| function.reorder_inputs(&positions));
        function = reordered.ok_or_else(|| difference(&ours.inputs, &theirs.inputs))?;
        notes.push("the inputs are paired by name, and listed as in the first file");
    }
    if ours.outputs != theirs.outputs
        && let Some(positions) = positions_in(&theirs.outputs, &ours.outputs)
    {
        function = function.select_outputs(&positions).expect("they are positions of its names");
        notes.push("the outputs are paired by name");
    } else if has_moved_name(&ours.outputs, &theirs.outputs) {
        notes.push("the outputs are paired by position, since only some of their names agree");
    }
    Ok(Paired { function, notes })
}

/// Where each of `wanted` is in `names`, if both list the same names once each.
fn positions_in(names: &[String], wanted: &[String]) -> Option<Vec<usize>> {
    let mut position_of: HashMap<&String, usize> = names.iter().zip(0..).collect();
    let positions = wanted.iter().map(|name| position_of.remove(name)).collect::<Option<Vec<_>>>();
    positions.filter(|positions| positions.len() == names.len())
}

fn has_moved_name(first: &[String], second: &[String]) -> bool {
    let in_second: HashSet<&String> = second.iter().collect();
    first.iter().zip(second).any(|(ours, theirs)| ours != theirs && in_second.contains(ours))
}

fn difference(first: &[String], second: &[String]) -> NameMismatch {
    let mut causes = Vec::new();
    for (which, ours, theirs) in [("first", first, second), ("second", second, first)] {
        let theirs: HashSet<&String> = theirs.iter().collect();
        let only: Vec<&String> = ours.iter().filter(|name| !theirs.contains(name)).collect();
        if !only.is_empty() {
            causes.push(format!("only the {which} has the inputs {}", some_of(&only)));
        }
    }
    if causes.is_empty() {
        causes.push("two inputs have the same name".to_owned());
    }
    if first.len() != second.len() {
        causes.push(format!("they have {} and {} inputs", first.len(), second.len()));
    }
    NameMismatch(causes.join("; "))
}
