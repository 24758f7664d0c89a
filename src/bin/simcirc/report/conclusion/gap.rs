//! The gap between the two forms of a function, in words.

use crate::report::gap::{Comparison, Gap};
use crate::report::panel::Panel;
use crate::report::summary::{Measure, Stop};
use crate::report::words::seconds;
use simcirc::support::text::count;

/// One short sentence, and one that says which functions and engines it is about.
pub fn sentences(gap: &Gap) -> Option<[String; 2]> {
    let Comparison { step, bdd, circuit } = gap.comparison()?;
    let (place, bdd) = (gap.circuit.place(step), seconds(bdd));
    let circuit = match circuit {
        Ok(time) => format!("{} as a circuit, with the best engine for each", seconds(time)),
        Err(stop) => {
            let cost = match stop {
                Stop::Time(Some(limit)) => format!("over {}", seconds(limit)),
                Stop::Memory => "more memory than allowed".into(),
                _ => "more time than allowed".into(),
            };
            format!("{cost} as a circuit, even for the best engine")
        }
    };
    let headline =
        format!("At {place} the same function takes {bdd} to solve as a BDD, and {circuit}.");

    let engines = &gap.circuit.engines;
    let reach = |panel: &Panel| {
        let solved = panel.steps.iter().rev().find_map(|step| {
            let time = step.best_summary(Measure::Total)?.median.ok()?;
            Some(format!("{} in {}", panel.place(step), seconds(time)))
        });
        solved.unwrap_or_else(|| "none".into())
    };
    let context = format!(
        "The functions are {} ({}), and the circuits went to {}: {}. The last that are mostly \
         solved are {} as a circuit, and {} as a BDD.",
        gap.circuit.subject(),
        gap.setting(),
        count(engines.len(), "engine"),
        engines.join(", "),
        reach(gap.circuit),
        reach(gap.bdd),
    );
    Some([headline, context])
}
