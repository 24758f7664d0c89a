//! The time and peak memory of reading large files, and how they grow at ten times the size.
//!
//! Run with `cargo bench --bench reading`. Each reading has a process of its own, so that its peak
//! memory is its own; that figure needs Linux.
//!
//! The sizes take turns, and a file is read as often as it is smaller than the largest. The fastest
//! of several runs would favour the small file, which can finish within a quiet moment.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use simcirc::formats::{self, ReadOptions};

const ROUNDS: u64 = 5;
const CHAIN_INPUTS: u64 = 16;

type Generator = fn(u64, &mut dyn Write) -> io::Result<()>;

const CASES: [(&str, Generator, &[u64]); 6] = [
    ("chain.bench", chain, &[1_000_000, 10_000_000]),
    ("random.cnf", random_cnf, &[1_000_000, 10_000_000]),
    ("random.sbox", random_table, &[1 << 22]),
    ("random.truth", random_truth_tables, &[100, 1000]),
    ("cubic.anf", random_polynomials, &[500_000, 5_000_000]),
    ("chain.bristol", bristol_chain, &[1_000_000, 10_000_000]),
];

/// Each gate reads the one before it, and the last gate comes first.
fn chain(gates: u64, out: &mut dyn Write) -> io::Result<()> {
    (0..CHAIN_INPUTS).try_for_each(|input| writeln!(out, "INPUT(x{input})"))?;
    writeln!(out, "OUTPUT(g{gates})")?;
    for gate in (1..=gates).rev() {
        let kind = ["XOR", "NAND", "XNOR", "OR", "XOR"][gate as usize % 5];
        writeln!(out, "g{gate} = {kind}(g{}, x{})", gate - 1, gate % CHAIN_INPUTS)?;
    }
    writeln!(out, "g0 = NOT(x0)")
}

/// Three literals a clause, and four clauses a variable.
fn random_cnf(clauses: u64, out: &mut dyn Write) -> io::Result<()> {
    let (mut random, variables) = (ChaCha8Rng::seed_from_u64(0), clauses / 4);
    writeln!(out, "p cnf {variables} {clauses}")?;
    for _ in 0..clauses {
        for word in [(); 3].map(|()| random.next_u64()) {
            write!(out, "{}{} ", ["", "-"][word as usize % 2], 1 + word / 2 % variables)?;
        }
        writeln!(out, "0")?;
    }
    Ok(())
}

fn random_table(entries: u64, out: &mut dyn Write) -> io::Result<()> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    (0..entries).try_for_each(|_| writeln!(out, "{}", random.next_u64() % entries))
}

/// Each row is an output of 16 inputs, the most that the IWLS contests have.
fn random_truth_tables(rows: u64, out: &mut dyn Write) -> io::Result<()> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for _ in 0..rows {
        (0..(1 << 16) / 64).try_for_each(|_| write!(out, "{:064b}", random.next_u64()))?;
        writeln!(out)?;
    }
    Ok(())
}

/// A thousand monomials a line, each of three among a thousand variables.
fn random_polynomials(monomials: u64, out: &mut dyn Write) -> io::Result<()> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for monomial in 1..=monomials {
        let [a, b, c] = [(); 3].map(|()| random.next_u64() % 1000);
        write!(out, "x{a}*x{b}*x{c}{}", if monomial % 1000 == 0 { "\n" } else { " + " })?;
    }
    Ok(())
}

/// Each gate reads the one before it.
fn bristol_chain(gates: u64, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{gates} {}\n1 {CHAIN_INPUTS}\n1 1\n", CHAIN_INPUTS + gates)?;
    for gate in 0..gates {
        let (wire, kind) = (CHAIN_INPUTS + gate, ["XOR", "AND", "XOR"][gate as usize % 3]);
        writeln!(out, "2 1 {} {} {wire} {kind}", wire - 1, gate % CHAIN_INPUTS)?;
    }
    Ok(())
}

/// Reads `path`, and prints the seconds and the peak memory in KiB.
fn read_once(path: &str) -> Result<()> {
    let start = Instant::now();
    let _loaded = formats::read_path(Path::new(path), &ReadOptions::default())?;
    let seconds = start.elapsed().as_secs_f64();
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    println!("{seconds} {}", peak.unwrap_or("NaN"));
    Ok(())
}

/// The seconds and the megabytes of one reading.
fn measure(path: &Path) -> Result<(f64, f64)> {
    let output = Command::new(std::env::current_exe()?).arg("--read").arg(path).output()?;
    let figures = String::from_utf8(output.stdout)?;
    let failure = || String::from_utf8_lossy(&output.stderr).into_owned();
    let (seconds, peak) = figures.trim().split_once(' ').with_context(failure)?;
    Ok((seconds.parse()?, peak.parse::<f64>()? * 1024.0 / 1e6))
}

/// The mean seconds and the most megabytes at each of the ascending `sizes`.
fn compare(name: &str, generate: Generator, sizes: &[u64]) -> Result<Vec<(f64, f64)>> {
    let folder = tempfile::tempdir()?;
    let path = |size: u64| folder.path().join(format!("{size}-{name}"));
    for &size in sizes {
        let mut file = BufWriter::new(File::create(path(size))?);
        generate(size, &mut file)?;
        file.into_inner()?.sync_all()?;
    }
    let mut figures = vec![(0.0, 0.0); sizes.len()];
    for _ in 0..ROUNDS {
        for (&size, (mean, most)) in sizes.iter().zip(&mut figures) {
            let readings = sizes[sizes.len() - 1] / size;
            for _ in 0..readings {
                let (seconds, memory) = measure(&path(size))?;
                *mean += seconds / (ROUNDS * readings) as f64;
                *most = memory.max(*most);
            }
        }
    }
    Ok(figures)
}

fn main() -> Result<()> {
    if let Some(path) = std::env::args().skip_while(|argument| argument != "--read").nth(1) {
        return read_once(&path);
    }
    println!("{:13} {:>10} {:>8} {:>8}   growth", "file", "size", "seconds", "MB");
    for (name, generate, sizes) in CASES {
        let mut smaller = None;
        for (size, (seconds, memory)) in sizes.iter().zip(compare(name, generate, sizes)?) {
            let growth = smaller.replace((seconds, memory)).map(|before| {
                format!("   time × {:.1}, memory × {:.1}", seconds / before.0, memory / before.1)
            });
            let growth = growth.unwrap_or_default();
            println!("{name:13} {size:>10} {seconds:>8.3} {memory:>8.0}{growth}");
        }
    }
    Ok(())
}
