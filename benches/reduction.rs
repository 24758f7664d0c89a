//! `sat-cadical` on F(C) beside CaDiCaL on C itself, which is the floor: solving F(C) solves C.
//! Run with `cargo bench --bench reduction`.

use std::collections::BTreeMap;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cadical_sys::{CaDiCal, Status};
use simcirc::Function;
use simcirc::engines::{Engine, Options};
use simcirc::families::Family;
use simcirc::formats::{self, Format, WriteOptions};

/// Each family with its size and its number of seeds.
const CASES: [(&str, usize, u64); 3] =
    [("random-cnf", 250, 10), ("pigeonhole", 9, 1), ("parity", 32, 5)];

/// Whether C is satisfiable, and the seconds that CaDiCaL takes to say so.
fn solve_directly(circuit: &Function) -> Result<(bool, f64)> {
    let mut text = Vec::new();
    let dimacs = Format::named("dimacs").context("DIMACS is a format")?;
    formats::write(circuit, dimacs, &mut text, &WriteOptions::default())?;
    let text = String::from_utf8(text)?;
    let words =
        text.lines().filter(|line| !line.starts_with(['c', 'p'])).flat_map(str::split_whitespace);
    let literals = words.map(str::parse).collect::<Result<Vec<i32>, _>>()?;
    let start = Instant::now();
    let mut solver = CaDiCal::new();
    literals.into_iter().for_each(|literal| solver.add(literal));
    Ok((solver.solve() == Status::SATISFIABLE, start.elapsed().as_secs_f64()))
}

fn main() -> Result<()> {
    println!("| C | seed | satisfiable | CaDiCaL on C | `sat-cadical` on F(C) | ratio |");
    println!("| --- | ---: | --- | ---: | ---: | ---: |");
    let mut runs = Vec::new();
    for (family, n, seeds) in CASES {
        for seed in 0..seeds {
            let instance = Family::named(family)?.generate(n, seed, &BTreeMap::new())?;
            let (is_satisfiable, floor) = solve_directly(&instance.function)?;
            let reduced = instance.reduced()?.function;
            let answer = Engine::named("sat-cadical")?.solve(&reduced, &Options::default());
            ensure!(answer.exists() == Some(!is_satisfiable), "they disagree on {family} {seed}");
            let ours = answer.solve_seconds.context("it was solved")?;
            let ratio = ours / floor;
            println!(
                "| `{family}` {n} | {seed} | {is_satisfiable} | {floor:.2} s | {ours:.2} s | {ratio:.2} |"
            );
            runs.push((floor, ratio));
        }
    }
    println!();
    for least in [1.0, 0.0] {
        let logs: Vec<f64> =
            runs.iter().filter(|run| run.0 >= least).map(|run| run.1.ln()).collect();
        let (count, mean) = (logs.len(), (logs.iter().sum::<f64>() / logs.len() as f64).exp());
        println!(
            "- Geometric mean over the {count} that take CaDiCaL {least} s or more: {mean:.2}"
        );
    }
    Ok(())
}
