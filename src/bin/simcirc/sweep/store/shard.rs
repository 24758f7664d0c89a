//! The part of a plan that one process runs, and the names of its files.

use std::fmt;
use std::str::FromStr;

/// Every `count`-th instance of a plan, starting with number `index`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    pub count: usize,
    pub index: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').map(|(index, count)| (index.parse(), count.parse()));
        match numbers {
            Some((Ok(index), Ok(count))) if index < count => Ok(Self { count, index }),
            _ => Err("expected I/N with I from 0 to N - 1, as in 0/4".into()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

/// A shard, or the whole plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part(pub Option<Shard>);

impl Part {
    pub const WHOLE: Self = Self(None);

    pub fn owns(self, instance: usize) -> bool {
        self.0.is_none_or(|shard| instance % shard.count == shard.index)
    }

    /// Whether the two may run at once: whether they are different shards of one division.
    pub fn is_disjoint_from(self, other: Self) -> bool {
        self.0.zip(other.0).is_some_and(|(a, b)| a.count == b.count && a.index != b.index)
    }

    pub fn file_name(self, extension: &str) -> String {
        match self.0 {
            Some(Shard { count, index }) => format!("results-{index}-of-{count}.{extension}"),
            None => format!("results.{extension}"),
        }
    }

    /// Undoes [`Part::file_name`].
    pub fn of_file(name: &str, extension: &str) -> Option<Self> {
        let middle = name.strip_prefix("results")?.strip_suffix(extension)?;
        let part = Self(middle.replace("-of-", "/").trim_matches(['-', '.']).parse().ok());
        (part.file_name(extension) == name).then_some(part)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_count_from_zero() {
        assert_eq!("2/3".parse(), Ok(Shard { count: 3, index: 2 }));
        for text in ["3/3", "0/0", "1", "-1/2", "a/b"] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }

    #[test]
    fn only_the_names_that_a_sweep_writes_are_its_files() {
        for part in [Part::WHOLE, Part("10/12".parse().ok())] {
            assert_eq!(Part::of_file(&part.file_name("csv"), "csv"), Some(part));
        }
        for name in ["results-old.csv", "results-01-of-2.csv", "results.csv.bak", "a.csv"] {
            assert_eq!(Part::of_file(name, "csv"), None);
        }
    }
}
