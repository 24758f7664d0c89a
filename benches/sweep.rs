//! What a sweep costs beyond its runs: `cargo bench --bench sweep`.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use tempfile::TempDir;

const TRIVIAL_RUNS: usize = 1000;
const FOLDER_SEEDS: usize = 5000;

fn main() {
    let trivial = format!("--family parity -n 2 --engines table --seeds {TRIVIAL_RUNS}");
    let overhead = best_of_three(|| fresh_sweep(&trivial)) / TRIVIAL_RUNS as f64;
    println!("time for a trivial run:          {:.2} ms", overhead * 1e3);

    // Every seed gives the same instance, so the runs divide evenly between the jobs.
    let busy = "--family pigeonhole -n 7 --reduce --engines sat --seeds 24";
    let [one, two] = [1, 2].map(|jobs| best_of_three(|| fresh_sweep(&format!("{busy} -j {jobs}"))));
    println!("throughput with two jobs:        {:.2}× ({one:.2} s, {two:.2} s)", one / two);

    let folder = TempDir::new().unwrap();
    let plan = "sweep --out . --family random-cnf -n 4..13 --reduce --engines sat,bdd";
    simcirc(folder.path(), plan);
    let rows = multiply_seeds(&folder.path().join("results.csv"));
    let resume = format!("{plan} --seeds {FOLDER_SEEDS} --no-report");
    let resumed = best_of_three(|| simcirc(folder.path(), &resume));
    println!("resuming a folder of {rows} rows: {resumed:.2} s");
    let reported = best_of_three(|| simcirc(folder.path(), "report ."));
    println!("reporting on it:                 {reported:.2} s");
}

fn best_of_three(measure: impl Fn() -> f64) -> f64 {
    (0..3).map(|_| measure()).fold(f64::INFINITY, f64::min)
}

fn fresh_sweep(flags: &str) -> f64 {
    simcirc(TempDir::new().unwrap().path(), &format!("sweep --out . {flags}"))
}

/// The seconds that the whole command takes.
fn simcirc(folder: &Path, arguments: &str) -> f64 {
    let mut command = Command::new(env!("CARGO_BIN_EXE_simcirc"));
    let start = Instant::now();
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    start.elapsed().as_secs_f64()
}

/// Repeats the rows of seed 0 for every seed, since running them would take minutes.
fn multiply_seeds(csv: &Path) -> usize {
    let text = fs::read_to_string(csv).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    let for_seed = |seed| {
        rows.replace(",0,random-cnf", &format!(",{seed},random-cnf"))
            .replace("seed=0", &format!("seed={seed}"))
    };
    let rows: String = (0..FOLDER_SEEDS).map(for_seed).collect();
    fs::write(csv, format!("{header}\n{rows}")).unwrap();
    rows.lines().count()
}
