//! What a sweep prints.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::print::messages::tell;
use crate::sweep::plan::resolve::{Instances, Plan, Series};
use crate::sweep::run::ledger::Ledger;
use crate::sweep::run::session::Event;
use crate::sweep::store::provenance::RunLimits;
use crate::sweep::store::row::{Row, Status};
use crate::system::machine;
use crate::system::units::format_size;
use simcirc::support::text::count;

/// One mistake can fail every run, and the CSV has them all.
const MOST_ERRORS_SHOWN: usize = 10;

pub struct Console {
    bar: ProgressBar,
    errors: usize,
}

impl Console {
    pub fn new() -> Self {
        Self { bar: ProgressBar::hidden(), errors: 0 }
    }

    fn say(&self, line: &str) {
        self.bar.suspend(|| tell!("{line}"));
    }

    pub fn note(&self, note: &str) {
        self.say(&format!("note: {note}"));
    }

    pub fn begin(&self, plan: &Plan, ledger: &Ledger, limits: RunLimits) {
        let (total, left) = (ledger.grid.own_runs().count(), ledger.missing().len());
        commands(plan).for_each(|line| self.say(&line));
        self.say(&workload(plan, ledger, limits));
        let (jobs, cores) = (plan.jobs.min(left), machine::cores());
        if jobs > cores {
            self.note(&format!("{jobs} jobs share {cores} cores, which inflates wall times"));
        }
        if limits.memory_bytes.saturating_mul(jobs as u64) > machine::usable_memory() {
            self.note("the memory limits add up to more than there is, so runs may be killed");
        }
        let template = "{elapsed_precise} [{bar:24}] {pos}/{len} {wide_msg}";
        let style = ProgressStyle::with_template(template).expect("the template is well-formed");
        self.bar.set_style(style.progress_chars("=> "));
        self.bar.set_length(total as u64);
        self.bar.set_position((total - left) as u64);
        self.bar.set_draw_target(ProgressDrawTarget::stderr());
        self.bar.enable_steady_tick(Duration::from_millis(250));
    }

    pub fn show(&mut self, event: Event) {
        let run = |row: &Row| format!("{} on {}", row.engine, row.instance);
        match event {
            Event::Note(note) => self.note(note),
            Event::Started(row) => self.bar.set_message(run(row)),
            Event::Recorded(row) => {
                self.bar.inc(1);
                self.errors += usize::from(row.status == Status::Error);
                if row.status == Status::Error && self.errors <= MOST_ERRORS_SHOWN {
                    // A reader's error starts with the file.
                    let names_file = row.detail.starts_with(&row.instance);
                    let place = if names_file { row.engine.clone() } else { run(row) };
                    self.say(&format!("error: {place}: {}", row.detail));
                }
            }
            Event::Wrong(row, saved) => {
                self.say(&format!("WRONG ANSWER: {}: {}", run(row), row.detail));
                self.say(&match saved {
                    Ok(path) => format!("  The instance is saved as {}", path.display()),
                    Err(error) => format!("  The instance could not be saved: {error:#}"),
                });
            }
        }
    }

    pub fn end(self, tally: &BTreeMap<Status, usize>, csv: &Path) {
        self.bar.finish_and_clear();
        let counts = tally.iter().map(|(status, count)| format!("{count} {status}"));
        let counts = counts.reduce(|all, next| format!("{all}, {next}"));
        self.say(&format!("{}: {}\n", csv.display(), counts.as_deref().unwrap_or("no runs")));
    }
}

/// The answer to `--dry-run`.
pub fn print_forecast(plan: &Plan, ledger: &Ledger, limits: RunLimits) {
    let mut lines: Vec<String> = plan.series.iter().map(describe).collect();
    lines.extend(commands(plan));
    let longest = ledger.missing().len().div_ceil(plan.jobs) as f64 * limits.timeout_seconds;
    lines.push(workload(plan, ledger, limits));
    lines.push(format!("At most {}, if every run takes its whole time.", long_time(longest)));
    writeln!(io::stdout(), "{}", lines.join("\n")).ok();
}

/// The outside programs that the plan runs.
fn commands(plan: &Plan) -> impl Iterator<Item = String> {
    plan.solvers.iter().map(|(name, it)| format!("The engine {name} runs: {}", it.command_line()))
}

fn workload(plan: &Plan, ledger: &Ledger, limits: RunLimits) -> String {
    let (total, left) = (ledger.grid.own_runs().count(), ledger.missing().len());
    let shard = ledger.grid.part.0.map_or(String::new(), |shard| format!(" in shard {shard}"));
    let resumed = if left < total { format!(", {left} still to do") } else { String::new() };
    let (jobs, seconds, memory) = (plan.jobs, limits.timeout_seconds, limits.memory_bytes);
    let (total, memory) = (count(total, "run"), format_size(memory));
    format!("{total}{shard}{resumed}, {jobs} at a time, each limited to {seconds} s and {memory}.")
}

fn describe(series: &Series) -> String {
    let instances = match &series.instances {
        Instances::Generated { family, variants, sizes, seeds } => {
            let variants = count(variants.len(), "parameter setting");
            let (sizes, seeds) = (count(sizes.len(), "size"), count(*seeds, "seed"));
            format!("{}: {variants} × {sizes} × {seeds}", family.name())
        }
        Instances::Files(files) => count(files.len(), "file"),
    };
    let flags = series.question.flags();
    let question = if flags.is_empty() { flags } else { format!(", with {flags}") };
    let reduced = if series.reduce { ", through F(C)" } else { "" };
    format!("{instances}{reduced}{question}, on {}", series.engines.join(", "))
}

/// In seconds, and in a larger unit if that reads better.
fn long_time(seconds: f64) -> String {
    let units = [(86400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let larger = units.into_iter().find(|(size, _)| seconds >= 2.0 * size);
    let larger = larger.map(|(size, unit)| format!(" ({:.1} {unit})", seconds / size));
    format!("{} s{}", seconds.ceil(), larger.unwrap_or_default())
}
