//! A plan as its provenance records it, and the way back.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use serde_json::json;
use simcirc::families::Family;

use super::files::InputFile;
use super::resolve::{Instances, Params, Plan, Series};
use crate::sweep::store::folder::Folder;
use crate::sweep::store::provenance::{FileRecord, Provenance, RunLimits};
use crate::sweep::store::question::Question;
use crate::sweep::store::shard::Part;

#[derive(Serialize, Deserialize)]
struct PlanRecord {
    series: Vec<SeriesRecord>,
    jobs: usize,
    skip: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct SeriesRecord {
    #[serde(flatten)]
    instances: InstancesRecord,
    reduce: bool,
    #[serde(flatten)]
    question: Question,
    engines: Vec<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum InstancesRecord {
    Generated {
        family: String,
        params: Vec<Params>,
        n: Vec<usize>,
        seeds: usize,
    },
    Files {
        file_count: usize,
        /// Version 1 has only their number.
        files: Option<Vec<String>>,
    },
}

pub fn provenance(
    plan: &Plan,
    limits: RunLimits,
    files: BTreeMap<String, FileRecord>,
) -> Provenance {
    let series = plan.series.iter().map(SeriesRecord::of).collect();
    let record = PlanRecord { series, jobs: plan.jobs, skip: plan.skip };
    let mut provenance = Provenance::new(json!(record), limits, files);
    provenance.title.clone_from(&plan.title);
    provenance.description.clone_from(&plan.description);
    provenance.solvers = plan.solvers.iter().map(|(name, it)| (name.clone(), json!(it))).collect();
    provenance
}

/// The plan that was last run in the folder `out`. If its shards had different ones, it is all of
/// them together. It is good for merging and not for running, since its files are only names.
pub fn restore(out: &Path) -> anyhow::Result<Plan> {
    let folder = Folder(out.to_owned());
    let mut parts = folder.parts()?;
    // A sweep of the whole deletes the shards' files, so any that are here came after it.
    if parts.len() > 1 {
        parts.retain(|&part| part != Part::WHOLE);
    }
    let provenances = folder.provenances(&parts)?;
    let advice =
        || format!("cannot take the plan from {}; give it as to the shards", out.display());
    let latest = provenances.last().context("it has no provenance").with_context(advice)?;
    let (mut records, mut jobs, mut skip) = (Vec::new(), 1, true);
    for provenance in &provenances {
        let plan = PlanRecord::deserialize(&provenance.plan).with_context(advice)?;
        (jobs, skip) = (plan.jobs, plan.skip);
        for series in plan.series {
            if !records.contains(&series) {
                records.push(series);
            }
        }
    }
    let names = provenances.iter().flat_map(|provenance| provenance.files.keys()).collect();
    let series = records.into_iter().map(|record| record.restore(&names));
    let plan = Plan {
        title: latest.title.clone(),
        description: latest.description.clone(),
        series: series.collect::<anyhow::Result<_>>().with_context(advice)?,
        jobs,
        skip,
        out: out.to_owned(),
        is_restored: true,
        ..Plan::default()
    };
    plan.check_size()?;
    Ok(plan)
}

impl SeriesRecord {
    fn of(series: &Series) -> Self {
        let instances = match &series.instances {
            Instances::Generated { family, variants, sizes, seeds } => InstancesRecord::Generated {
                family: family.name().to_owned(),
                params: variants.clone(),
                n: sizes.clone(),
                seeds: *seeds,
            },
            Instances::Files(files) => InstancesRecord::Files {
                file_count: files.len(),
                files: Some(files.iter().map(|file| file.name.clone()).collect()),
            },
        };
        let Series { reduce, question, .. } = *series;
        Self { instances, reduce, question, engines: series.engines.clone() }
    }

    /// `known` are the files of all series that some shard has begun.
    fn restore(self, known: &BTreeSet<&String>) -> anyhow::Result<Series> {
        let instances = match self.instances {
            InstancesRecord::Generated { family, params, n, seeds } => {
                let family = Family::named(&family)?;
                Instances::Generated { family, variants: params, sizes: n, seeds }
            }
            InstancesRecord::Files { file_count, files } => {
                let names = files.unwrap_or_else(|| known.iter().copied().cloned().collect());
                ensure!(names.len() == file_count, "it does not say which files the plan has");
                let file = |name: String| InputFile {
                    path: name.clone().into(),
                    real: name.clone().into(),
                    name,
                };
                Instances::Files(names.into_iter().map(file).collect())
            }
        };
        Ok(Series {
            instances,
            reduce: self.reduce,
            question: self.question,
            engines: self.engines,
        })
    }
}
