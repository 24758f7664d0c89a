//! A plan as its provenance records it.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::resolve::{Instances, Plan, Series};
use crate::sweep::store::provenance::{FileRecord, Provenance, RunLimits};

pub fn provenance(
    plan: &Plan,
    limits: RunLimits,
    files: BTreeMap<String, FileRecord>,
) -> Provenance {
    let series: Vec<Value> = plan.series.iter().map(describe).collect();
    let record = json!({ "series": series, "jobs": plan.jobs, "skip": plan.skip });
    let mut provenance = Provenance::new(record, limits, files);
    provenance.title.clone_from(&plan.title);
    provenance.description.clone_from(&plan.description);
    provenance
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
