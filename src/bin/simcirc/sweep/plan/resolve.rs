//! The plan of a sweep: flags laid over an experiment file, checked and with defaults filled in.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use simcirc::engines::Engine;
use simcirc::families::Family;
use simcirc::support::text::{printable, suggestion};

use super::experiment::Experiment;
use super::files::{self, InputFile};
use super::settings::Settings;
use super::solvers::{Definition, Program, Reads};
use crate::sweep::store::question::{DontCare, Question};

/// The driver keeps about 200 bytes a run in memory.
const MOST_RUNS: usize = 10_000_000;

pub type Params = BTreeMap<String, String>;

#[derive(Default)]
pub struct Plan {
    pub title: Option<String>,
    pub description: Option<String>,
    pub series: Vec<Series>,
    /// The outside solvers that some series runs.
    pub solvers: BTreeMap<String, Definition>,
    /// Those of them whose program is there.
    pub programs: BTreeMap<String, Program>,
    /// A limit that is not given is the folder's, or else the default.
    pub timeout: Option<Duration>,
    pub memory: Option<u64>,
    pub jobs: usize,
    pub skip: bool,
    pub out: PathBuf,
    /// Whether it was read from a provenance, which has only the names of its files.
    pub is_restored: bool,
    /// Choices made on the way that the user should hear of.
    pub notes: BTreeSet<String>,
}

/// Some engines on some instances.
pub struct Series {
    pub instances: Instances,
    pub reduce: bool,
    pub question: Question,
    pub engines: Vec<String>,
}

pub enum Instances {
    /// One instance for each variant, size and seed.
    Generated {
        family: Family,
        variants: Vec<Params>,
        sizes: Vec<usize>,
        seeds: usize,
    },
    Files(Vec<InputFile>),
}

impl Plan {
    /// The plan of `flags` alone, or of the experiment file with `flags` overriding it.
    pub fn new(flags: &Settings, experiment: Option<&Experiment>) -> anyhow::Result<Self> {
        let Some(experiment @ Experiment { path, settings }) = experiment else {
            let name = flags.family.as_deref().unwrap_or("files");
            return Self::layered(&Settings::default(), flags, name);
        };
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut plan =
            Self::layered(flags, settings, &name).with_context(|| path.display().to_string())?;
        for (name, definition) in &plan.solvers {
            plan.programs.extend(definition.find(experiment.folder()).map(|it| (name.clone(), it)));
        }
        Ok(plan)
    }

    fn layered(flags: &Settings, top: &Settings, name: &str) -> anyhow::Result<Self> {
        let mut notes = BTreeSet::new();
        let mut series = Vec::new();
        let listed = if top.series.is_empty() { std::slice::from_ref(top) } else { &top.series };
        for (position, own) in listed.iter().enumerate() {
            let resolved = Series::new([flags, own, top], &mut notes);
            series.push(match listed.len() {
                1 => resolved?,
                _ => resolved.with_context(|| format!("series {}", position + 1))?,
            });
        }
        check_all_used(flags, &series)?;
        check_all_used(top, &series)?;
        let is_run = |name: &String| series.iter().any(|series| series.engines.contains(name));
        let (solvers, idle): (BTreeMap<_, _>, BTreeMap<_, _>) =
            top.solvers.clone().into_iter().partition(|(name, _)| is_run(name));
        for name in idle.keys().filter(|_| flags.engines.is_none()) {
            notes.insert(format!("the solver `{name}` is not run, as no `engines` lists it"));
        }
        let out = flags.out.as_ref().or(top.out.as_ref());
        let plan = Self {
            title: top.title.clone(),
            description: top.description.clone(),
            series,
            solvers,
            timeout: flags.timeout.or(top.timeout),
            memory: flags.memory.or(top.memory),
            jobs: flags.jobs.or(top.jobs).map_or(1, NonZeroUsize::get),
            skip: flags.skip.or(top.skip).unwrap_or(true),
            out: out.cloned().unwrap_or_else(|| Path::new("runs").join(name)),
            notes,
            ..Self::default()
        };
        plan.check_size()?;
        Ok(plan)
    }

    pub fn check_size(&self) -> anyhow::Result<()> {
        let runs = self.series.iter().map(Series::run_count).fold(0, usize::saturating_add);
        ensure!(runs <= MOST_RUNS, "the plan has more than {MOST_RUNS} runs: split it");
        Ok(())
    }

    /// Names every program that is missing.
    pub fn check_programs(&self) -> anyhow::Result<()> {
        let missing = self.solvers.iter().filter(|(name, _)| !self.programs.contains_key(*name));
        let missing: Vec<_> = missing
            .map(|(name, it)| format!("`{}` for the engine {name}", it.program_name()))
            .collect();
        ensure!(
            missing.is_empty(),
            "cannot find the program {}. A program must be executable, and on the PATH or at a \
             path from the experiment file. --engines chooses other engines",
            missing.join(", nor ")
        );
        Ok(())
    }

    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut InputFile> {
        self.series.iter_mut().flat_map(|series| match &mut series.instances {
            Instances::Files(files) => files.as_mut_slice(),
            Instances::Generated { .. } => &mut [],
        })
    }
}

/// A setting for all series applies to those that can take it, and must not be lost on them all.
fn check_all_used(settings: &Settings, series: &[Series]) -> anyhow::Result<()> {
    let families: Vec<Family> = series.iter().filter_map(Series::family).collect();
    if settings.files.is_some() && families.len() == series.len() {
        bail!("files are given, but the plan runs only families");
    }
    if (settings.n.is_some() || settings.seeds.is_some()) && families.is_empty() {
        bail!("sizes or seeds are given, but the plan runs only files");
    }
    for (key, values) in &settings.params {
        if !families.iter().any(|&family| takes(family, key)) {
            // The family's own refusal suggests the right name.
            if let Some(family) = families.first() {
                family.settings(&Params::from([(key.clone(), values[0].clone())]))?;
            }
            bail!("no family of the plan has a parameter `{key}`");
        }
    }
    Ok(())
}

fn takes(family: Family, key: &str) -> bool {
    family.parameters().iter().any(|parameter| parameter.name == key)
}

/// The flags, a series and the top of its file. The first that has a setting wins.
type Layers<'a> = [&'a Settings; 3];

impl Series {
    fn new(layers: Layers, notes: &mut BTreeSet<String>) -> anyhow::Result<Self> {
        let [flags, own, top] = layers;
        let kind = if own.family.is_some() || own.files.is_some() { own } else { top };
        let instances = match (&kind.family, &kind.files) {
            (Some(family), None) => generated(Family::named(family)?, layers)?,
            (None, Some(listed)) => {
                let generates = own.n.is_some() || own.seeds.is_some() || !own.params.is_empty();
                ensure!(!generates, "files have no sizes, seeds or parameters");
                let paths = flags.files.as_ref().unwrap_or(listed);
                ensure!(!paths.is_empty(), "this experiment runs on your files: add --files PATH");
                Instances::Files(files::collect(paths, notes)?)
            }
            _ => bail!("give either `family` or `files`"),
        };
        let default = ["auto".to_owned()];
        let names = layers.iter().find_map(|layer| layer.engines.as_deref()).unwrap_or(&default);
        let mut engines = Vec::new();
        for name in names {
            let engine = engine_or_stand_in(name, top, notes)?;
            if !engines.contains(&engine) {
                engines.push(engine);
            }
        }
        let is_set =
            |key: fn(&Settings) -> Option<bool>| layers.into_iter().find_map(key).unwrap_or(false);
        let question = Question {
            decide: is_set(|layer| layer.decide),
            linear: is_set(|layer| layer.linear),
            dont_care: layers.iter().find_map(|layer| layer.dont_care).unwrap_or_default(),
        };
        let series = Self { instances, reduce: is_set(|layer| layer.reduce), question, engines };
        series.check_question(top)?;
        if series.family().is_some() && question.dont_care != DontCare::Zero {
            notes.insert("a family has no don't-cares, so `dont_care` changes only files".into());
        }
        Ok(series)
    }

    fn check_question(&self, top: &Settings) -> anyhow::Result<()> {
        let is_best = self.question.dont_care == DontCare::Best;
        ensure!(
            !(is_best && self.reduce),
            "--dont-care best cannot go with --reduce: F(C) needs a circuit that has all its values"
        );
        ensure!(
            !(is_best && self.question.linear),
            "--dont-care best cannot go with --linear: it finds the completion with the most periods"
        );
        let reads_qbf =
            |name: &&String| top.solvers.get(*name).is_some_and(|it| it.reads == Reads::Qdimacs);
        if let Some(name) = self.engines.iter().find(reads_qbf) {
            ensure!(
                self.question.decide,
                "`{name}` reads qdimacs and so says only whether there is a period: set \
                 decide = true, or add --decide"
            );
            ensure!(!is_best, "`{name}` reads qdimacs, which cannot ask for the best completion");
        }
        Ok(())
    }

    fn family(&self) -> Option<Family> {
        match self.instances {
            Instances::Generated { family, .. } => Some(family),
            Instances::Files(_) => None,
        }
    }

    pub fn run_count(&self) -> usize {
        let instances = match &self.instances {
            Instances::Generated { variants, sizes, seeds, .. } => {
                (variants.len() * sizes.len()).saturating_mul(*seeds)
            }
            Instances::Files(files) => files.len(),
        };
        instances.saturating_mul(self.engines.len())
    }
}

/// Fails unless `name` is an engine of this build, or a solver that the `experiment` defines.
pub fn check_engine(name: &str, experiment: &Settings) -> anyhow::Result<()> {
    let solvers = &experiment.solvers;
    match Engine::named(name) {
        Err(unknown) if solvers.is_empty() || name == "sat-cadical" => Err(unknown.into()),
        Err(_) if !solvers.contains_key(name) => {
            let built_in = Engine::all().iter().map(|engine| -> &str { engine.name() });
            let advice = suggestion(name, solvers.keys().map(String::as_str).chain(built_in));
            bail!("there is no engine `{}`; {advice}", printable(name))
        }
        _ => Ok(()),
    }
}

/// An experiment file should run in every build. `--engines` is checked before it gets here.
fn engine_or_stand_in(
    name: &str,
    top: &Settings,
    notes: &mut BTreeSet<String>,
) -> anyhow::Result<String> {
    if name == "sat-cadical" && !cfg!(feature = "cadical") {
        notes.insert("this build lacks the `cadical` feature, so sat replaces sat-cadical".into());
        return Ok("sat".into());
    }
    check_engine(name, top).map(|()| name.to_owned())
}

fn generated(family: Family, layers: Layers) -> anyhow::Result<Instances> {
    let [flags, own, top] = layers;
    let sizes = layers.iter().find_map(|layer| layer.n.clone());
    let sizes = sizes.with_context(|| format!("{} needs sizes: give `n`", family.name()))?.0;
    let seeds = layers.iter().find_map(|layer| layer.seeds).map_or(1, NonZeroUsize::get);

    let applies = |(key, _): &(&String, _)| takes(family, key);
    let (from_top, from_flags) = (top.params.iter(), flags.params.iter());
    let choices: BTreeMap<_, _> =
        from_top.filter(applies).chain(&own.params).chain(from_flags.filter(applies)).collect();
    let count =
        choices.values().map(|values| values.len()).fold(sizes.len(), usize::saturating_mul);
    ensure!(count <= MOST_RUNS, "the plan has more than {MOST_RUNS} runs: split it");
    let mut variants = vec![Params::new()];
    for (key, values) in choices {
        let with = |params: &Params, value: &String| {
            params.clone().into_iter().chain([(key.clone(), value.clone())]).collect()
        };
        variants = (variants.iter())
            .flat_map(|params| values.iter().map(move |value| with(params, value)))
            .collect();
    }
    for params in &mut variants {
        *params = family.settings(params)?;
        sizes.iter().try_for_each(|&n| family.check(n, params))?;
    }
    Ok(Instances::Generated { family, variants, sizes, seeds })
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn plan(flags: &str, experiment: &str) -> anyhow::Result<Plan> {
        Plan::layered(&Settings::parse(flags)?, &Settings::parse(experiment)?, "test")
    }

    const TWO_SERIES: &str = "seeds = 2\ntimeout = 5\nengines = ['sat', 'bdd']\n\
        [[series]]\nfamily = 'random-cnf'\nn = [4, 8]\nparams = { ratio = [1, 2, 3] }\n\
        [[series]]\nfamily = 'parity'\nn = 4\nseeds = 3\nengines = ['table']";

    #[test]
    fn flags_override_a_series_which_overrides_the_top_of_its_file() {
        let counts = |plan: &Plan| plan.series.iter().map(Series::run_count).collect::<Vec<_>>();
        let plain = plan("", TWO_SERIES).unwrap();
        assert_eq!(counts(&plain), [24, 3]);
        assert_eq!(plain.out, Path::new("runs/test"));
        let flags = "seeds = 1\ntimeout = 7\nout = 'here'\nparams = { ratio = 4 }";
        let overridden = plan(flags, TWO_SERIES).unwrap();
        assert_eq!(counts(&overridden), [4, 1]);
        assert_eq!(overridden.timeout, Some(Duration::from_secs(7)));
        assert_eq!(overridden.out, Path::new("here"));
    }

    #[test]
    fn a_setting_is_never_ignored() {
        for (flags, experiment, cause) in [
            ("params = { ration = 4 }", TWO_SERIES, "ration"),
            ("files = ['a.cnf']", TWO_SERIES, "only families"),
            ("seeds = 99999999999", TWO_SERIES, "more than"),
            ("", "files = []", "--files"),
            ("", "family = 'parity'", "needs sizes"),
            ("", "n = 4", "either"),
            ("dont_care = 'best'\nreduce = true", TWO_SERIES, "cannot go with --reduce"),
            ("dont_care = 'best'\nlinear = true", TWO_SERIES, "cannot go with --linear"),
            ("", "family = 'parity'\nn = 4\nengines = 'bd'", "bdd"),
        ] {
            let error = plan(flags, experiment).err().expect(cause);
            assert!(format!("{error:#}").contains(cause), "{error:#}");
        }
    }

    #[test]
    fn an_experiment_with_cadical_runs_in_every_build() {
        let plan = plan("", "family = 'parity'\nn = 4\nengines = 'sat,sat-cadical'").unwrap();
        let expected = if cfg!(feature = "cadical") { (2, 0) } else { (1, 1) };
        assert_eq!((plan.series[0].engines.len(), plan.notes.len()), expected);
    }
}
