//! The constants of sweeping, with their reasons. None of them can change an answer.
//!
//! Work is counted in propagations of the circuit solver, each about as slow as copying a gate.

use std::time::Duration;

/// The work that a pass may put into one question.
#[derive(Clone, Copy)]
pub(super) struct PassLimits {
    /// For a pair of gates.
    pub(super) per_pair: u64,
    /// For the only output. Its proof ends the sweep, and must bridge what was left unmerged.
    pub(super) for_output: u64,
}

/// Nearly all that rewriting leaves is proven in the first pass, and the look-up tables of arithmetic
/// in the second. Beyond the last, a solver that never deletes a clause is the wrong tool.
pub(super) const PASSES: [PassLimits; 3] = [
    PassLimits { per_pair: 30_000, for_output: 400_000 },
    PassLimits { per_pair: 240_000, for_output: 3_000_000 },
    PassLimits { per_pair: 2_000_000, for_output: 3_000_000 },
];

/// A pass starts with the work of this many hard pairs. Arithmetic has about as many pairs that
/// differ too rarely for simulation to tell.
pub(super) const PAIRS_IN_HAND: u64 = 64;

/// It earns the work of another for this many gates copied, or a quarter as many merged.
pub(super) const GATES_PER_PAIR: u64 = 1024;
pub(super) const WORTH_OF_A_MERGE: u64 = 4;

/// One question may take this part of what is in hand, so that a few failures leave enough.
pub(super) const PARTS_OF_BALANCE: u64 = 8;

/// Each unmerged member of a class halves the work for the next, up to this many times. Such a class
/// holds rare signals, which are seldom equal unless a short proof shows it.
pub(super) const MAX_HALVINGS: usize = 4;

/// With less work than this a question is not worth asking.
pub(super) const LEAST_WORK: u64 = 500;

#[derive(Clone, Copy)]
pub(super) enum Growth {
    /// At the leaf that adds the fewest leaves, while the cut is no wider than this.
    Reconvergent { widest_cut: usize },
    /// At the latest leaf, however wide the cut gets.
    Topological,
}

#[derive(Clone, Copy)]
pub(super) struct WindowShape {
    /// The most variables of a table.
    pub(super) leaves: usize,
    /// With the leaves, these must stay below 2¹⁶.
    pub(super) gates: usize,
    pub(super) growth: Growth,
}

/// Holds one step of rewriting, or two forms of a 4-bit S-box, and costs less than a few conflicts.
pub(super) const SMALL_WINDOW: WindowShape =
    WindowShape { leaves: 8, gates: 64, growth: Growth::Reconvergent { widest_cut: 8 } };

/// The first holds several steps of rewriting, and the second a look-up table. Either is thousands
/// of conflicts for a solver.
pub(super) const WIDE_WINDOWS: [WindowShape; 2] = [
    WindowShape { leaves: 14, gates: 1024, growth: Growth::Reconvergent { widest_cut: 48 } },
    WindowShape { leaves: 12, gates: 4000, growth: Growth::Topological },
];

/// The work that the wide windows of a pair are taken for.
pub(super) const WIDE_WINDOWS_WORK: u64 = 200;

/// The nearest members of its class that a gate is compared with, in a small window and in the wide
/// ones. Its twin is nearly always among them.
pub(super) const MEMBERS_IN_SMALL_WINDOW: usize = 4;
pub(super) const MEMBERS_IN_WIDE_WINDOWS: usize = 3;

/// The levels below a gate by which its twin is known. Rewriting works on cuts this shallow.
pub(super) const NEIGHBOURHOOD_DEPTH: u32 = 3;

/// Each unmerged member of a class is ranked for each later one, so only this many are kept.
pub(super) const MAX_MEMBERS: usize = 1024;

/// The levels below a pair that the solver looks at first: those of one step of rewriting.
pub(super) const FIRST_RADIUS: u32 = 4;

/// Up to here the radius grows by a quarter, since each needless level makes a proof much harder.
/// Then it doubles, since a counterexample must reach the inputs.
pub(super) const LOCAL_RADIUS: u32 = 32;

/// Also how often the solver looks at the clock.
pub(super) const CONFLICTS_PER_RESTART: u32 = 128;

/// The least words simulated before the first pass. All of them cost less than a pass that needs
/// no proof, and each pair that they tell apart saves a question.
pub(super) const FIRST_WORDS: usize = 20;

/// Simulating 64 more points costs as much as refuting one pair, so it goes on while it splits off
/// at least this many classes.
pub(super) const WORTHWHILE_SPLITS: usize = 4;

/// The gates between two looks at the clock, where they need no proof.
pub(super) const GATES_PER_CLOCK: usize = 256;

/// What a sweep needs for each node, with its copy of the graph, its classes and its solver.
pub(super) const BYTES_PER_NODE: u64 = 200;

/// A graph is taken for two similar circuits if one gate in this many may equal an earlier gate.
pub(super) const GATES_PER_TWIN: usize = 8;

/// How long the sweep of two similar circuits runs for each gate before the general solver gets a
/// turn. Most that succeed are over by then, and loading that solver takes a quarter as long.
pub(super) const HEAD_START_PER_GATE: Duration = Duration::from_micros(16);

/// The sweep's time as a multiple of the general solver's, for two similar circuits and otherwise.
pub(super) const SHARE_WITH_TWINS: f64 = 2.0;
pub(super) const SHARE_WITHOUT_TWINS: f64 = 0.125;

/// The least turn of the sweep or the general solver, so that changing turns costs little.
pub(super) const LEAST_TURN: Duration = Duration::from_millis(2);

/// Local search has one try, which takes about 10 ms and the loading of another solver. It waits until
/// the general solver has had several times that.
pub(super) const LOCAL_SEARCH_DELAY: Duration = Duration::from_millis(40);
pub(super) const LOCAL_SEARCH_DELAY_PER_GATE: Duration = Duration::from_micros(10);
/// It is cut off at this part of that time. On some formulas, such as pigeonholes, it takes far longer.
pub(super) const LOCAL_SEARCH_SHARE: f64 = 0.3;

/// The word operations that each way of guessing a shift may take: some tens of milliseconds.
pub(super) const MAX_GUESSING_STEPS: usize = 1 << 25;

/// Two correlations count if their product, in standard deviations, is above this. By chance that
/// happens to about one pair in ten thousand.
pub(super) const SIGNIFICANT_PRODUCT: i64 = 8;
