//! `simcirc sweep`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::ensure;
use clap::ArgGroup;
use simcirc::engines::Engine;
use simcirc::families::Family;

use super::choices;
use crate::print::console::{self, Console};
use crate::sweep::plan::grid::Grid;
use crate::sweep::plan::resolve::Plan;
use crate::sweep::plan::resume::adopt_file_names;
use crate::sweep::plan::settings::{Settings, parse_count, parse_list};
use crate::sweep::plan::sizes::Sizes;
use crate::sweep::run::pool::Pool;
use crate::sweep::run::schedule::run_missing;
use crate::sweep::run::session::{Session, Survey};
use crate::sweep::store::row::Status;
use crate::sweep::store::shard::{Part, Shard};
use crate::system::signals;
use crate::system::units::{parse_seconds, parse_size};

const EXAMPLES: &str = "Examples:
  simcirc sweep --family parity -n 8..16:4 --seeds 3 --reduce --engines sat,bdd
  simcirc sweep --files examples --engines auto,table --out runs/examples
  simcirc sweep experiments/gap.toml --dry-run";

/// Run engines on many instances under limits, and write a CSV and a report
///
/// Each run is a process of its own, and each answer is checked against the other engines and what
/// the family knows. The same command again resumes; more seeds, sizes or engines extend the sweep.
#[derive(clap::Args)]
#[command(group(ArgGroup::new("plan").required(true).multiple(true)), after_help = EXAMPLES)]
pub struct Args {
    /// An experiment file, such as experiments/gap.toml. Flags override it
    #[arg(value_name = "EXPERIMENT.toml", group = "plan")]
    experiment: Option<PathBuf>,
    /// The family to generate instances from; --help lists each with its parameters
    #[arg(long, value_name = "NAME", value_parser = choices::family(), group = "plan")]
    #[arg(requires = "n", conflicts_with_all = ["experiment", "files"])]
    family: Option<Family>,
    /// Sizes, as lists and ranges with their ends: 8,12,20 or 8..64:8 or 16..4096:x2
    #[arg(short, value_name = "SIZES")]
    n: Option<Sizes>,
    /// Instances of each size, with the seeds 0 to COUNT - 1 [default: 1]
    #[arg(long, value_name = "COUNT", value_parser = parse_count)]
    seeds: Option<NonZeroUsize>,
    /// Values of a family's parameter. Every combination is run
    #[arg(long = "param", value_name = "KEY=V1,V2", value_parser = parse_param)]
    params: Vec<(String, Vec<String>)>,
    /// Files to run on, or folders to search for them
    #[arg(long, value_name = "PATH", num_args = 1.., group = "plan")]
    files: Option<Vec<PathBuf>>,
    /// Apply the reduction F(C) to each instance first
    #[arg(long)]
    reduce: bool,
    /// The engines to compare [default: auto]
    #[arg(long, alias = "engine", value_name = "E1,E2", value_delimiter = ',')]
    #[arg(value_parser = choices::engine())]
    engines: Option<Vec<Engine>>,
    /// Wall time for each run, such as 10, 0.5 or 5m [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Resident memory for each run, such as 100M or 2G [default: three quarters of the machine's,
    /// divided by the jobs]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// Runs at a time [default: 1]
    #[arg(long, short, value_name = "N", value_parser = parse_count)]
    jobs: Option<NonZeroUsize>,
    /// Run an engine's larger sizes even after every seed of a smaller one hit a limit
    #[arg(long)]
    no_skip: bool,
    /// Run only part I of N, counting from 0, into results-I-of-N.csv
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Folder for the CSV and the report [default: runs/NAME]
    #[arg(long, short, value_name = "DIR", value_parser = super::choices::folder())]
    out: Option<PathBuf>,
    /// Print the number of runs and the longest they could take, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Run nothing: merge the shards into results.csv, report, and fail if runs are missing
    #[arg(long, conflicts_with_all = ["shard", "dry_run"])]
    merge: bool,
    /// Drop the plan's rows that are `error` or `wrong`, and run them again
    #[arg(long)]
    retry: bool,
    /// Write only the CSV and its provenance
    #[arg(long)]
    no_report: bool,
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
        let name = |engine: &Engine| engine.name().to_owned();
        Settings {
            family: self.family.map(|family| family.name().to_owned()),
            n: self.n.clone(),
            seeds: self.seeds,
            params,
            files: self.files.clone(),
            reduce: self.reduce.then_some(true),
            engines: self.engines.as_ref().map(|engines| engines.iter().map(name).collect()),
            timeout: self.timeout,
            memory: self.memory,
            jobs: self.jobs,
            skip: self.no_skip.then_some(false),
            out: self.out.clone(),
            ..Settings::default()
        }
    }
}

pub fn run(args: Args) -> super::Outcome {
    let mut plan = Plan::new(&args.settings(), args.experiment.as_deref())?;
    adopt_file_names(&mut plan)?;
    let grid = Grid::new(&plan, Part(args.shard));
    let mut console = Console::new();
    plan.notes.iter().for_each(|note| console.note(note));
    if args.dry_run {
        let survey = Survey::take(&plan, &grid, args.retry)?;
        console::print_forecast(&plan, &survey.ledger, survey.limits()?);
        return Ok(ExitCode::SUCCESS);
    }

    ensure!(!args.merge || plan.out.is_dir(), "there is no folder {} to merge", plan.out.display());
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
