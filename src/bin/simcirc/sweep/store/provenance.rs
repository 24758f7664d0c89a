//! The file beside a CSV that says how its rows came about.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::decode::decode;
use super::replace::replace_file;
use super::row::FORMAT_VERSION;
use crate::system::machine;

/// The limits of every run in a folder.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunLimits {
    pub timeout_seconds: f64,
    pub memory_bytes: u64,
}

impl RunLimits {
    pub fn timeout(self) -> Duration {
        Duration::try_from_secs_f64(self.timeout_seconds).unwrap_or_default()
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Provenance {
    format_version: u32,
    /// Where the first runs were made.
    #[serde(flatten)]
    environment: Environment,
    pub title: Option<String>,
    pub description: Option<String>,
    pub plan: Value,
    pub limits: RunLimits,
    /// By the `instance` of their rows.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, FileRecord>,
    /// The definitions of outside solvers, by the `engine` of their rows.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub solvers: BTreeMap<String, Value>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    other_environments: Vec<Environment>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier_plans: Vec<Value>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Environment {
    program_version: String,
    processor: String,
    date: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct FileRecord {
    pub path_hash: String,
    pub fingerprint: String,
}

impl Provenance {
    pub fn new(plan: Value, limits: RunLimits, files: BTreeMap<String, FileRecord>) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            environment: Environment {
                program_version: env!("CARGO_PKG_VERSION").to_owned(),
                processor: machine::processor(),
                date: format!("{:.0}", jiff::Timestamp::now()),
            },
            title: None,
            description: None,
            plan,
            limits,
            files,
            solvers: BTreeMap::new(),
            other_environments: Vec::new(),
            earlier_plans: Vec::new(),
        }
    }

    pub fn read(path: &Path) -> anyhow::Result<Option<Self>> {
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            bytes => bytes.with_context(|| format!("cannot read {}", path.display()))?,
        };
        let damaged = || format!("{} is damaged; restore it, or delete it", path.display());
        let value: Value =
            serde_json::from_str(&decode(&bytes, &mut Vec::new())?).with_context(damaged)?;
        let version = value["format_version"].as_u64().with_context(damaged)?;
        ensure!(
            (1..=u64::from(FORMAT_VERSION)).contains(&version),
            "{} has format version {version}, and this release of simcirc reads 1 to {FORMAT_VERSION}",
            path.display()
        );
        // Later versions have only added keys.
        let read: Self = serde_json::from_value(value).with_context(damaged)?;
        Ok(Some(Self { format_version: FORMAT_VERSION, ..read }))
    }

    pub fn write(&self, path: &Path) -> anyhow::Result<()> {
        replace_file(path, (serde_json::to_string_pretty(self)? + "\n").as_bytes())
    }

    /// Takes over what `earlier` records. This machine counts only if it `adds_runs`, so that a
    /// merge on a laptop does not claim a cluster's times.
    pub fn absorb(&mut self, earlier: Vec<Self>, adds_runs: bool) {
        let mut environments = Vec::new();
        for old in earlier {
            environments.push(old.environment);
            environments.extend(old.other_environments);
            self.title = self.title.take().or(old.title);
            self.description = self.description.take().or(old.description);
            for (name, record) in old.files {
                self.files.entry(name).or_insert(record);
            }
            for (name, definition) in old.solvers {
                self.solvers.entry(name).or_insert(definition);
            }
            for plan in old.earlier_plans.into_iter().chain([old.plan]) {
                if plan != self.plan && !self.earlier_plans.contains(&plan) {
                    self.earlier_plans.push(plan);
                }
            }
        }
        environments.extend(adds_runs.then(|| self.environment.clone()));
        let mut environments = environments.into_iter();
        if let Some(first) = environments.next() {
            self.environment = first;
        }
        self.other_environments.clear();
        for environment in environments {
            if self.environments().all(|known| known != environment.describe()) {
                self.other_environments.push(environment);
            }
        }
    }

    /// Each release and processor that made runs.
    pub fn environments(&self) -> impl Iterator<Item = String> {
        [&self.environment].into_iter().chain(&self.other_environments).map(Environment::describe)
    }
}

impl Environment {
    fn describe(&self) -> String {
        format!("simcirc {} on {}", self.program_version, self.processor)
    }
}
