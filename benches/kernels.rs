//! The inner loops of the engines: the one-pass BDD algorithm, simulation, signatures and the
//! Hadamard transform. Run with `cargo bench --bench kernels`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Result, ensure};
use hashbrown::HashMap;
use simcirc::Function;
use simcirc::engines::{Answer, Engine, Options};
use simcirc::families::{Family, Instance};

const RUNS: usize = 7;

/// The system's allocator, which also keeps the peak of the bytes in use.
struct Counting;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(freed: usize, taken: usize) {
    IN_USE.fetch_sub(freed, Relaxed);
    PEAK.fetch_max(IN_USE.fetch_add(taken, Relaxed) + taken, Relaxed);
}

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        // SAFETY: the pointer came from `System` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        // SAFETY: the pointer came from `System` with this layout.
        unsafe { System.realloc(pointer, layout, size) }
    }
}

fn generate(family: &str, n: usize, parameters: &[(&str, usize)]) -> Result<Instance> {
    let given = parameters.iter().map(|(key, value)| (key.to_string(), value.to_string()));
    Ok(Family::named(family)?.generate(n, 0, &given.collect())?)
}

fn fastest(mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    (0..RUNS).try_fold(f64::INFINITY, |best, _| {
        let start = Instant::now();
        work().map(|()| best.min(start.elapsed().as_secs_f64()))
    })
}

fn solve(engine: &str, instance: &Instance) -> Result<Answer> {
    let answer = Engine::named(engine)?.solve(&instance.function, &Options::default());
    ensure!(Some(&answer.periods) == instance.periods.as_ref(), "{engine} is wrong");
    Ok(answer)
}

/// What any method that hashes each node must pay. A table that has its full size from the start is
/// the floor, and one that grows is what a BDD package has.
fn insert_keys(count: usize, capacity: usize) -> Result<()> {
    let mut table = HashMap::with_capacity(capacity);
    (0..count as u32).for_each(|key| _ = table.insert((key, key.rotate_left(9), key / 64), key));
    ensure!(black_box(table).len() == count);
    Ok(())
}

struct Diagram {
    instance: Instance,
    nodes: usize,
    peak_bytes: usize,
}

fn random_diagram(n: usize, width: usize) -> Result<Diagram> {
    let before = IN_USE.load(Relaxed);
    let instance = generate("random-bdd", n, &[("width", width), ("dimension", 2)])?;
    PEAK.store(0, Relaxed);
    let nodes = solve("bdd", &instance)?.stats.get("bdd_nodes").unwrap_or(0) as usize;
    Ok(Diagram { instance, nodes, peak_bytes: PEAK.load(Relaxed) - before })
}

/// The mean seconds a node, for each diagram and each kind of work. They take turns and get about
/// as many nodes each, so that a slow spell of the machine falls on all alike.
fn seconds_a_node<const KINDS: usize>(
    diagrams: &[Diagram],
    kinds: [fn(&Diagram) -> Result<()>; KINDS],
) -> Result<Vec<[f64; KINDS]>> {
    let most_nodes = diagrams.iter().map(|diagram| diagram.nodes).max().unwrap_or(0);
    let mut means = vec![[0.0; KINDS]; diagrams.len()];
    for _ in 0..RUNS {
        for (kind, work) in kinds.iter().enumerate() {
            for (diagram, mean) in diagrams.iter().zip(&mut means) {
                let (repeats, start) = (most_nodes / diagram.nodes, Instant::now());
                (0..repeats).try_for_each(|_| work(diagram))?;
                let nodes = RUNS * repeats * diagram.nodes;
                mean[kind] += start.elapsed().as_secs_f64() / nodes as f64;
            }
        }
    }
    Ok(means)
}

fn one_pass() -> Result<()> {
    println!(
        "| inputs | nodes | ns a node | time for 10× the nodes | ÷ a hash insertion | ÷ one into a sized table | bytes a node |"
    );
    println!("|{}", " ---: |".repeat(7));
    for (n, first_width) in [(64, 200), (500, 21)] {
        let diagrams = [1, 10, 100, 1000].map(|factor| random_diagram(n, factor * first_width));
        let diagrams: Vec<Diagram> = diagrams.into_iter().collect::<Result<_>>()?;
        let means = seconds_a_node(
            &diagrams,
            [
                |diagram| solve("bdd", &diagram.instance).map(drop),
                |diagram| insert_keys(diagram.nodes, 0),
                |diagram| insert_keys(diagram.nodes, diagram.nodes),
            ],
        )?;
        let mut smaller = None;
        for (Diagram { nodes, peak_bytes, .. }, [time, growing, sized]) in
            diagrams.iter().zip(means)
        {
            let insertions = format!("{:.2} | {:.2}", time / growing, time / sized);
            let growth =
                smaller.replace(time).map(|before| format!("{:.1}×", 10.0 * time / before));
            let (growth, nanoseconds) = (growth.unwrap_or_default(), time * 1e9);
            let bytes = *peak_bytes as f64 / *nodes as f64;
            println!("| {n} | {nodes} | {nanoseconds:.1} | {growth} | {insertions} | {bytes:.0} |");
        }
    }
    Ok(())
}

fn word_parallel() -> Result<()> {
    println!("\n| engine on `two-to-one` | inputs | gates | queries | seconds |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for (engine, n) in [("table", 24), ("collision", 40), ("quantum", 24)] {
        let instance = generate("two-to-one", n, &[])?;
        let queries = solve(engine, &instance)?.stats.get("queries");
        let queries = queries.map(|count| count.to_string()).unwrap_or_default();
        let seconds = fastest(|| solve(engine, &instance).map(drop))?;
        let gates = Function::to_circuit(&instance.function).gate_count();
        println!("| `{engine}` | {n} | {gates} | {queries} | {seconds:.3} |");
    }
    Ok(())
}

fn main() -> Result<()> {
    one_pass()?;
    word_parallel()
}
