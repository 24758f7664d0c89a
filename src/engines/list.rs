//! The engines of this build, by name.

use super::engine::Engine;
use super::{auto, bdd_paper, bitwise, collision, one_pass, quantum, sat, table};
use crate::support::text::{printable, suggestion};

const ENGINES: &[Engine] = &[
    auto::ENGINE,
    sat::VARISAT,
    #[cfg(feature = "cadical")]
    sat::CADICAL,
    bitwise::ENGINE,
    one_pass::ENGINE,
    bdd_paper::ENGINE,
    table::ENGINE,
    collision::ENGINE,
    quantum::ENGINE,
];

/// No engine of this build has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no engine `{}`; {}", printable(.0), match .0.as_str() {
    "sat-cadical" => "it needs a build with the cargo feature `cadical`, and `sat` does not".into(),
    typed => suggestion(typed, ENGINES.iter().map(|engine| engine.name)),
})]
pub struct UnknownEngine(String);

impl Default for Engine {
    /// `auto`.
    fn default() -> Self {
        auto::ENGINE
    }
}

impl Engine {
    /// Every engine of this build.
    pub fn all() -> &'static [Self] {
        ENGINES
    }

    /// The engine that has this name.
    pub fn named(name: &str) -> Result<Self, UnknownEngine> {
        let found = ENGINES.iter().find(|engine| engine.name == name);
        found.copied().ok_or_else(|| UnknownEngine(name.to_owned()))
    }
}
