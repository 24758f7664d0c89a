//! What a run asks about its instance.

use serde::{Deserialize, Serialize};

/// The default asks for the whole space of periods.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(default)]
pub struct Question {
    /// Only whether the space has a nonzero vector.
    pub decide: bool,
    /// Linear structures in place of periods.
    pub linear: bool,
    pub dont_care: DontCare,
}

impl Question {
    /// The flags that ask it, like `--decide --linear`. The default has none.
    pub fn flags(self) -> String {
        let dont_care = format!("--dont-care {}", self.dont_care.name());
        let flags = [
            self.decide.then_some("--decide"),
            self.linear.then_some("--linear"),
            (self.dont_care != DontCare::Zero).then_some(&dont_care),
        ];
        flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

/// What the don't-cares of a file count as.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum DontCare {
    #[default]
    Zero,
    One,
    /// Whichever values give the largest space.
    Best,
}

impl DontCare {
    pub const ALL: [Self; 3] = [Self::Zero, Self::One, Self::Best];

    pub fn name(self) -> &'static str {
        match self {
            Self::Zero => "zero",
            Self::One => "one",
            Self::Best => "best",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|value| value.name().eq_ignore_ascii_case(name))
    }
}
