//! `simcirc sweep`.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::ensure;
use clap::ArgGroup;
use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::error::ErrorKind;
use simcirc::families::Family;

use super::choices;
use crate::print::console::{self, Console};
use crate::sweep::plan::experiment::{Experiment, built_in_names};
use crate::sweep::plan::grid::Grid;
use crate::sweep::plan::record;
use crate::sweep::plan::resolve::{Plan, check_engine};
use crate::sweep::plan::resume::adopt_file_names;
use crate::sweep::plan::settings::{Settings, parse_count, parse_list};
use crate::sweep::plan::sizes::Sizes;
use crate::sweep::run::pool::Pool;
use crate::sweep::run::schedule::run_missing;
use crate::sweep::run::session::{Session, Survey};
use crate::sweep::store::question::DontCare;
use crate::sweep::store::row::Status;
use crate::sweep::store::shard::{Part, Shard};
use crate::system::signals;
use crate::system::units::{parse_seconds, parse_size};

const EXAMPLES: &str = "Examples:
  simcirc sweep gap
  simcirc sweep --family parity -n 8..16:4 --seeds 3 --reduce --engines sat,bdd
  simcirc sweep --files examples/adder.blif examples/agree.bench -o runs/examples
  simcirc sweep experiments/simon.toml --dry-run
  simcirc sweep --merge -o runs/examples";

const INSTANCES: &str = "Instances";
const QUESTION: &str = "Question";
const RUNS: &str = "Engines and limits";
const FOLDER: &str = "Results";

/// Run engines on many instances under limits, and write a CSV and a report
///
/// Each run is a process of its own, and each answer is checked against the other engines and what
/// the family knows. The same command again resumes; more seeds, sizes or engines extend the sweep.
#[derive(clap::Args)]
#[command(group(ArgGroup::new("plan").required(true).multiple(true)), after_help = EXAMPLES)]
pub struct Args {
    #[arg(value_name = "NAME|EXPERIMENT.toml", group = "plan", help = experiment_help())]
    experiment: Option<PathBuf>,
    /// The family to generate instances from; --help lists each with its parameters
    #[arg(long, value_name = "NAME", value_parser = choices::family(), group = "plan")]
    #[arg(requires = "n", conflicts_with_all = ["experiment", "files"], help_heading = INSTANCES)]
    family: Option<Family>,
    /// Sizes, as lists and ranges with their ends: 8,12,20 or 8..64:8 or 16..4096:x2
    #[arg(short, value_name = "SIZES", help_heading = INSTANCES)]
    n: Option<Sizes>,
    /// Instances of each size, with the seeds 0 to COUNT - 1 [default: 1]
    #[arg(long, value_name = "COUNT", value_parser = parse_count, help_heading = INSTANCES)]
    seeds: Option<NonZeroUsize>,
    /// Values of a family's parameter. Every combination is run
    #[arg(long = "param", value_name = "KEY=V1,V2", value_parser = parse_param)]
    #[arg(help_heading = INSTANCES)]
    params: Vec<(String, Vec<String>)>,
    /// Files to run on, or folders to search for them
    #[arg(long, value_name = "PATH", num_args = 1.., group = "plan", help_heading = INSTANCES)]
    files: Option<Vec<PathBuf>>,
    /// Apply the reduction F(C) to each instance first
    #[arg(long, help_heading = INSTANCES)]
    reduce: bool,
    /// Ask only whether there is a nonzero period, and fill the column `exists`
    #[arg(long, help_heading = QUESTION)]
    decide: bool,
    /// Ask for linear structures in place of periods
    #[arg(long, help_heading = QUESTION)]
    linear: bool,
    /// What the don't-cares of a file count as; best takes the values that give the largest space
    /// [default: zero]
    #[arg(long, value_name = "VALUE", value_parser = dont_care(), help_heading = QUESTION)]
    dont_care: Option<DontCare>,
    /// The engines to compare, of these and of the experiment's solvers [default: auto]
    #[arg(long, alias = "engine", value_name = "E1,E2", value_delimiter = ',')]
    #[arg(value_parser = EngineName, help_heading = RUNS)]
    engines: Option<Vec<String>>,
    /// Wall time for each run, such as 10, 0.5 or 5m [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = RUNS)]
    timeout: Option<Duration>,
    /// Resident memory for each run, such as 100M or 2G [default: three quarters of the machine's,
    /// divided by the jobs]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = RUNS)]
    memory: Option<u64>,
    /// Runs at a time [default: 1]
    #[arg(long, short, value_name = "N", value_parser = parse_count, help_heading = RUNS)]
    jobs: Option<NonZeroUsize>,
    /// Run an engine's larger sizes even after every seed of a smaller one hit a limit
    #[arg(long, help_heading = RUNS)]
    no_skip: bool,
    /// Run only part I of N, counting from 0, into results-I-of-N.csv
    #[arg(long, value_name = "I/N", help_heading = FOLDER)]
    shard: Option<Shard>,
    /// Folder for the CSV and the report [default: runs/NAME]
    #[arg(long, short, value_name = "DIR", value_parser = super::choices::folder())]
    #[arg(help_heading = FOLDER)]
    out: Option<PathBuf>,
    /// Print the number of runs and the longest they could take, and write nothing
    #[arg(long, help_heading = FOLDER)]
    dry_run: bool,
    /// Run nothing: merge the shards into results.csv, report, and fail if runs are missing. Without
    /// a plan, it is the one that was run in --out
    #[arg(long, group = "plan", conflicts_with_all = ["shard", "dry_run"], help_heading = FOLDER)]
    merge: bool,
    /// Drop the plan's rows that are `error` or `wrong`, and run them again
    #[arg(long, help_heading = FOLDER)]
    retry: bool,
    /// Write only the CSV and its provenance
    #[arg(long, help_heading = FOLDER)]
    no_report: bool,
}

fn experiment_help() -> String {
    let names = built_in_names().collect::<Vec<_>>().join(", ");
    format!("An experiment file, or one that is built in: {names}. Flags override it")
}

/// Lists the built-in engines and takes any name, since the experiment may define more.
#[derive(Clone)]
struct EngineName;

impl TypedValueParser for EngineName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let listed: Vec<_> = choices::engine().possible_values()?.collect();
        Some(Box::new(listed.into_iter()))
    }
}

fn dont_care() -> impl TypedValueParser<Value = DontCare> {
    let names = PossibleValuesParser::new(DontCare::ALL.map(DontCare::name));
    names.try_map(|name| DontCare::named(&name).ok_or("unknown value"))
}

fn parse_param(text: &str) -> Result<(String, Vec<String>), String> {
    let (key, values) = text.split_once('=').ok_or("expected KEY=V1,V2, as in ratio=3,4.26")?;
    Ok((key.trim().to_owned(), parse_list(values)?))
}

impl Args {
    fn settings(&self) -> Settings {
        let mut params: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for (key, values) in &self.params {
            params.entry(key.clone()).or_default().extend_from_slice(values);
        }
        Settings {
            family: self.family.map(|family| family.name().to_owned()),
            n: self.n.clone(),
            seeds: self.seeds,
            params,
            files: self.files.clone(),
            reduce: self.reduce.then_some(true),
            decide: self.decide.then_some(true),
            linear: self.linear.then_some(true),
            dont_care: self.dont_care,
            engines: self.engines.clone(),
            timeout: self.timeout,
            memory: self.memory,
            jobs: self.jobs,
            skip: self.no_skip.then_some(false),
            out: self.out.clone(),
            ..Settings::default()
        }
    }

    fn plan(&self) -> anyhow::Result<Plan> {
        let flags = self.settings();
        if self.experiment.is_none() && self.family.is_none() && self.files.is_none() {
            let Some(out) = &self.out else { misused("--merge needs --out DIR, or the plan") };
            if flags != (Settings { out: self.out.clone(), ..Settings::default() }) {
                misused(
                    "--merge takes the plan from the folder; to change it, give the whole plan",
                );
            }
            check_mergeable(out)?;
            return record::restore(out);
        }
        let experiment = self.experiment.as_deref().map(Experiment::find).transpose()?;
        let no_solvers = Settings::default();
        let defined = experiment.as_ref().map_or(&no_solvers, |experiment| &experiment.settings);
        for name in self.engines.iter().flatten() {
            if let Err(unknown) = check_engine(name, defined) {
                misused(&format!("invalid value for '--engines': {unknown}"));
            }
        }
        Plan::new(&flags, experiment.as_ref())
    }
}

/// Exits as clap does for the mistakes that it can see itself.
fn misused(cause: &str) -> ! {
    clap::Error::raw(ErrorKind::ValueValidation, format!("{cause}\n")).exit()
}

fn check_mergeable(out: &Path) -> anyhow::Result<()> {
    ensure!(out.is_dir(), "there is no folder {} to merge", out.display());
    Ok(())
}

pub fn run(args: Args) -> super::Outcome {
    let mut plan = args.plan()?;
    adopt_file_names(&mut plan)?;
    let grid = Grid::new(&plan, Part(args.shard));
    let mut console = Console::new();
    plan.notes.iter().for_each(|note| console.note(note));
    if args.dry_run {
        let survey = Survey::take(&plan, &grid, args.retry)?;
        plan.check_programs().unwrap_or_else(|missing| console.note(&missing.to_string()));
        console::print_forecast(&plan, &survey.ledger, survey.limits()?);
        return Ok(ExitCode::SUCCESS);
    }

    if args.merge { check_mergeable(&plan.out) } else { plan.check_programs() }?;
    signals::prepare_for_sweep();
    let mut session =
        Session::open(&plan, &grid, args.retry, !args.merge, &mut |event| console.show(event))?;
    if !args.merge {
        console.begin(&plan, &session.ledger, session.limits);
        run_missing(&mut session, &mut Pool::default(), plan.jobs, &mut |event| {
            console.show(event)
        })?;
    }
    let tally = session.ledger.tally();
    console.end(&tally, &plan.out.join(grid.part.file_name("csv")));
    if !args.no_report && !tally.is_empty() {
        super::report::summarize(&session.folder.tables()?, &plan.out)?;
    }

    let count = |status| tally.get(&status).copied().unwrap_or(0);
    let (wrong, errors) = (count(Status::Wrong), count(Status::Error));
    ensure!(
        wrong + errors == 0,
        "runs failed: {wrong} wrong, {errors} error. The CSV's `detail` says why, and --retry runs \
         them again"
    );
    let missing = session.ledger.missing().len();
    ensure!(missing == 0, "runs are missing: {missing}. Run the sweep or its shards again");
    Ok(ExitCode::SUCCESS)
}
