//! Managers and threads that are sure to fit in the address space.
//!
//! OxiDD panics if it cannot start its worker, and aborts the process if an allocation fails. Both
//! happen under `ulimit -v`, so all that a manager can come to need is asked for beforehand.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{env, hint, panic, thread};

use oxidd::bdd::BDDManagerRef;

use crate::LimitReached;
use crate::circuit::Graph;

/// What OxiDD reserves for its worker, unless `OXIDD_STACK_SIZE` gives other bytes. We never use
/// that worker, but a library cannot soundly set a variable of its process.
const OXIDD_STACK: usize = 1 << 30;
/// glibc reserves 64 MiB of heap for each of three threads: OxiDD's worker, its collector, and ours.
const THREAD_HEAPS: usize = 200 << 20;
/// As `BYTES_PER_NODE` of the limit, but with the cache and the unique table just doubled.
const RESERVED_PER_NODE: usize = 64;
/// An empty unique table for a level, or the diagram and the count of readers of a gate.
const RESERVED_PER_SIGNAL: usize = 128;
/// OxiDD recurses once a level, in frames that are far larger when they are not optimised.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 8 << 10 } else { 1 << 10 };
const LEAST_STACK: usize = 1 << 20;

/// A dropped manager gives its memory back only when its threads have ended, which nothing tells.
const WAITS: usize = 10;
const WAIT: Duration = Duration::from_millis(20);

/// A manager and its capacity: `wanted` nodes, or fewer if only those fit, but over `outgrown`.
pub(super) fn new_manager(
    graph: &Graph,
    wanted: usize,
    outgrown: usize,
) -> Result<(BDDManagerRef, usize), LimitReached> {
    /// Keeps two compilations from counting on the same space for their stacks and tables.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);

    let worker_stack = env::var("OXIDD_STACK_SIZE").ok().and_then(|bytes| bytes.parse().ok());
    let fixed = THREAD_HEAPS + stack_size(graph) + RESERVED_PER_SIGNAL * graph.node_count();
    let fits = |capacity: &usize| {
        let bytes = capacity.saturating_mul(RESERVED_PER_NODE).saturating_add(fixed);
        can_allocate(&[worker_stack.unwrap_or(OXIDD_STACK), bytes])
    };
    for _ in (0..WAITS).take_while(|_| !fits(&wanted)) {
        // glibc keeps the stack of an ended thread until another ends, so a thread does the waiting.
        on_deep_stack(graph, || thread::sleep(WAIT))?;
    }
    let halvings = std::iter::successors(Some(wanted), |capacity| Some(capacity / 2));
    let capacity = halvings.take_while(|&capacity| capacity > outgrown).find(fits);
    let capacity = capacity.ok_or(LimitReached::Memory)?;
    Ok((oxidd::bdd::new_manager(capacity, (capacity / 4).max(1), 1), capacity))
}

/// Runs `work` on a thread whose stack suits the diagrams of `graph`.
pub(super) fn on_deep_stack<T: Send>(
    graph: &Graph,
    work: impl FnOnce() -> T + Send,
) -> Result<T, LimitReached> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(stack_size(graph)).spawn_scoped(scope, work);
        let thread = thread.map_err(|_| LimitReached::Memory)?;
        Ok(thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}

/// Whether blocks of all these sizes could be had at once. It touches none of their pages, and
/// goes past the program's own allocator, which may end the process when it fails.
pub(super) fn can_allocate(sizes: &[usize]) -> bool {
    let Some((&size, others)) = sizes.split_first() else { return true };
    let Ok(layout) = Layout::array::<u8>(size.max(1)) else { return false };
    // SAFETY: The size is not zero. `black_box` only keeps the unused block from being optimised out.
    let block = hint::black_box(unsafe { System.alloc(layout) });
    if block.is_null() {
        return false;
    }
    let fits = can_allocate(others);
    // SAFETY: The block came from this allocator with this layout, and is freed once.
    unsafe { System.dealloc(block, layout) };
    fits
}

fn stack_size(graph: &Graph) -> usize {
    LEAST_STACK + STACK_PER_LEVEL * graph.input_count()
}
