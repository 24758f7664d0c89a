//! The file beside a CSV that says how its rows came about.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decode::decode;
use super::job::RunLimits;
use super::plan::{Instances, Plan, Series};
use super::replace::replace_file;
use super::row::FORMAT_VERSION;
use crate::system::machine;

#[derive(Clone, Serialize, Deserialize)]
pub struct Provenance {
    format_version: u32,
    /// Where the first runs were made.
    #[serde(flatten)]
    environment: Environment,
    title: Option<String>,
    description: Option<String>,
    plan: Value,
    pub limits: RunLimits,
    /// By the `instance` of their rows.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, FileRecord>,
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
    pub fn new(plan: &Plan, limits: RunLimits, files: BTreeMap<String, FileRecord>) -> Self {
        let series: Vec<Value> = plan.series.iter().map(describe).collect();
        Self {
            format_version: FORMAT_VERSION,
            environment: Environment {
                program_version: env!("CARGO_PKG_VERSION").to_owned(),
                processor: machine::processor(),
                date: format!("{:.0}", jiff::Timestamp::now()),
            },
            title: plan.title.clone(),
            description: plan.description.clone(),
            plan: json!({ "series": series, "jobs": plan.jobs, "skip": plan.skip }),
            limits,
            files,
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
            version == u64::from(FORMAT_VERSION),
            "{} has format version {version}, and this release of simcirc reads {FORMAT_VERSION}",
            path.display()
        );
        serde_json::from_value(value).map(Some).with_context(damaged)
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

fn describe(series: &Series) -> Value {
    let mut value = match &series.instances {
        Instances::Generated { family, variants, sizes, seeds } => {
            json!({ "family": family.name(), "params": variants, "n": sizes, "seeds": seeds })
        }
        Instances::Files(files) => json!({ "file_count": files.len() }),
    };
    value["reduce"] = series.reduce.into();
    value["engines"] = series.engines.iter().map(|engine| engine.name()).collect();
    value
}
