//! The numbers that tune `auto`, each with its reason. They change how long an answer takes, and
//! never the answer. Costs are rough times on one core, of which only the ratios matter much.

use std::ops::RangeInclusive;
use std::time::Duration;

// Threads and memory.

/// Most circuits are settled sooner than more threads would pay.
pub(super) const TIME_ALONE: Duration = Duration::from_millis(5);
/// More threads than this would only repeat each other's tactics.
pub(super) const MAX_THREADS: usize = 8;
/// One part in so many of the memory is kept from the tables, for the graphs and the solvers. A
/// tactic that keeps its work between turns may hold as much.
pub(super) const MEMORY_PARTS: u64 = 4;

// The schedule.

/// The cheap rules settle most circuits within this time, and should not have to
/// share it with the slow methods.
pub(super) const GRACE: Duration = Duration::from_millis(20);
/// The least share of the time after that for SAT, and for the BDD of all outputs. Each is well
/// over a quarter, so that neither takes four times as long as it would alone.
pub(super) const SAT_SHARE: f64 = 0.4;
pub(super) const BDD_SHARE: f64 = 0.3;
/// The same for the last candidates, once that BDD seems to have blown up. It keeps a share, because
/// some diagrams stall for long and then finish.
pub(super) const LAST_SAT_SHARE: f64 = 0.6;
pub(super) const LAST_BDD_SHARE: f64 = 0.2;
/// While two solvers work on the last candidates, they have equal parts of what the BDD leaves of this.
pub(super) const SHARES_WITH_TWO_SOLVERS: f64 = 0.94;
/// Simulation is owed this much for the last candidates. In wide arithmetic it finds a witness long
/// before a solver does.
pub(super) const LAST_SIMULATION_SHARE: f64 = 0.04;
/// A promising search is owed this much, which SAT and the BDD can spare. With the last candidates
/// they cannot. It then finishes within four times its own time.
pub(super) const PROMISING_SHARE: f64 = 0.25;
/// A tactic of known cost waits until each of the others has cost one part in so many of that.
/// Together they have then had about as long as it needs.
pub(super) const PATIENCE: u32 = 16;
/// A first turn lasts this long, and so long for each node: about one pass over the graph.
pub(super) const FIRST_EFFORT: Duration = Duration::from_micros(20);
pub(super) const EFFORT_PER_NODE: Duration = Duration::from_nanos(20);
/// A later turn adds one part in so many of the time wasted. Turns then grow fast enough for any
/// method to finish, and the last one keeps the others waiting only a little.
pub(super) const EFFORT_GROWTH: u32 = 3;
/// The same for the proofs of the last candidates. They lose nothing by a pause, and long turns would
/// keep each far below its share while the others have theirs.
pub(super) const PROOF_EFFORT_GROWTH: u32 = 24;
/// A failure weighs one more for each such time that its tactic has wasted, and for each so many
/// fresh starts that failed. What works at all mostly works soon. Each success allows as many again.
pub(super) const PENALTY_TIME: Duration = Duration::from_millis(100);
pub(super) const PENALTY_FAILURES: u32 = 24;
/// A miter that only refutes one candidate weighs this many more, so that it leaves CEGAR most of
/// the share of SAT.
pub(super) const WITNESS_PENALTY: u32 = 3;
/// A success costs one part in so many of its time, so that what works is used more. The same part
/// counts towards the time of which SAT and the BDD are owed their shares.
pub(super) const SUCCESS_DISCOUNT: u32 = 4;
/// Work that has an end costs one part in so many of its time. That gets it out of the others' way
/// soon. With more, the cheap rules would stand still for seconds on a large graph.
pub(super) const FINITE_DISCOUNT: u32 = 4;
/// So does the BDD of all outputs before it is owed its share. It is the quickest proof for most
/// small circuits.
pub(super) const EARLY_BDD_DISCOUNT: u32 = 3;
/// A problem that has shrunk to this share is a new one, on which what failed may work. Starting
/// again no more often than that takes at most four times the work.
pub(super) const NEW_PROBLEM: f64 = 0.75;
/// Costs are then divided by this.
pub(super) const DECAY: u32 = 4;

// SAT.

/// A solver gets nowhere in less than this, and so long for each gate to load.
pub(super) const SOLVER_START: Duration = Duration::from_millis(1);
pub(super) const SOLVER_START_PER_GATE: Duration = Duration::from_micros(4);
/// SAT is owed nothing until so many times its tactic's delay is spent, as it must first load the graph.
pub(super) const SAT_PATIENCE: u32 = 8;
/// CEGAR waits for one part in so many of that, since simulation mostly refutes sooner.
pub(super) const CEGAR_PATIENCE: u32 = 4;
/// A miter waits for one part in so many, and its turns are at least that long. That is about the
/// time to build it.
pub(super) const PROOF_PATIENCE: u32 = 16;
/// varisat cannot pause while it loads, which takes it a tenth of a second for this many gates.
pub(super) const MAX_GATES_ON_VARISAT: usize = 1 << 17;
/// A new search is refined with this many of the latest rare points. Each is a copy of the graph.
pub(super) const CEGAR_FIRST_POINTS: usize = 3;
/// It also takes this many of the latest hard points: both ends of two witnesses.
pub(super) const CEGAR_HARD_POINTS: usize = 4;
/// A paused search keeps its clauses until the dimension has shrunk to this share.
pub(super) const CEGAR_RESTART: f64 = 0.875;

// BDDs.

/// The nodes visited between two looks at the clock: a slice should be a small part of a turn.
pub(super) const BDD_SLICES: RangeInclusive<u64> = 1 << 9..=1 << 17;
pub(super) const EFFORT_PER_BDD_VISIT: Duration = Duration::from_nanos(256);
/// One output of several is put off after this long, and gets so many times longer when it is due
/// again. The work that is thrown away is then a third of the last try.
pub(super) const FIRST_BDD_ALLOWANCE: Duration = Duration::from_millis(2);
pub(super) const BDD_ALLOWANCE_GROWTH: u32 = 4;
/// The BDD of all outputs is owed no time while the gates left are this many times those that the
/// last doubling of its time compiled. That is first judged after this long.
pub(super) const HOPELESS_BDD_PACE: usize = 64;
pub(super) const LEAST_BDD_TRIAL: Duration = Duration::from_millis(20);
/// For the last candidates it keeps its share at least this long. A small diagram may stall and
/// then finish, and should not wait for the solvers to catch up with their larger shares.
pub(super) const LEAST_LAST_BDD_TRIAL: Duration = Duration::from_millis(80);
/// A local derivative has this many outputs simplified by a BDD, if they have at most so many gates
/// and take at most so many visits. More would cost more than the rules that follow.
pub(super) const SIMPLIFIED_OUTPUTS: usize = 2;
pub(super) const MAX_SIMPLIFIED_GATES: usize = 400;
pub(super) const MAX_SIMPLIFYING_VISITS: u64 = 3200;

// Tables and signatures.

/// The reach of the engine `table`, at 128 MiB an output.
pub(super) const MAX_TABLE_INPUTS: usize = 30;
/// Outputs that read the same inputs are simulated together, in tables of up to this size in all.
pub(super) const MAX_GROUP_BYTES: u64 = 1 << 28;
/// A gate is simulated at this many points a nanosecond, and finding a table's periods takes as
/// long as so many gates.
pub(super) const TABLE_POINTS_PER_NANOSECOND: u64 = 256;
pub(super) const TABLE_OVERHEAD_GATES: u64 = 100;
/// Small tables that keep settling outputs may go on for so many times their effort.
pub(super) const TABLE_OVERTIME: u32 = 8;
/// The table of an output waits until each other tactic has had a part in so many of its cost, or else
/// this long. Few tactics apply to a small graph, and a BDD is often ten times as quick there.
pub(super) const OUTPUT_TABLE_PATIENCE: u32 = 4;
pub(super) const OUTPUT_TABLE_DELAY: Duration = Duration::from_millis(1);
/// The same as `PATIENCE`, where other outputs are too wide. Tables then cannot be the whole proof.
pub(super) const PARTIAL_TABLE_PATIENCE: u32 = 1;
/// Up to this dimension a coset's table fits any turn, and needs no tactic of its own.
pub(super) const SMALL_TABLE_DIMENSION: usize = 10;
/// Up to this dimension a table is cheaper than a derivative or a partition.
pub(super) const CHEAP_TABLE_DIMENSION: usize = 12;
/// The reach of the engine `collision`, at 512 MiB.
pub(super) const MAX_SIGNATURE_DIMENSION: usize = 48;
/// Leaving out fewer shifts than this does not pay for the derivative's second copy of the graph.
pub(super) const LEAST_DERIVATIVE_SAVING: usize = 4;
/// Sorting takes this many nanoseconds a half point, and a probe one for so many gates.
pub(super) const SIGNATURE_SORTING: usize = 80;
pub(super) const SIGNATURE_GATES_PER_NANOSECOND: usize = 500;
/// Later probes come in batches of about this many evaluations, which outweigh their sorting.
pub(super) const PROBE_BATCH_POINTS: usize = 1 << 14;
pub(super) const PROBE_BATCHES: RangeInclusive<usize> = 3..=64;

// Simulation and propagation.

/// Guided simulation that keeps refuting may go on for so many times its effort.
pub(super) const SIMULATION_OVERTIME: u32 = 16;
/// A descent that finds no witness in this many generations has taken a wrong turn.
pub(super) const MAX_BARREN_GENERATIONS: usize = 3;
/// After this many generations without a new witness, only one backtrace in so many is made. Each costs
/// about as much as that many generations without.
pub(super) const BACKTRACE_PATIENCE: usize = 12;
/// With more unrefuted candidates than this, each has too few lanes for all to meet a rare point soon,
/// so all are tried at the rarest. With fewer, witnesses of their own make more telling cosets.
pub(super) const FEW_TARGETS: usize = 256;
/// The bits flipped in each 64 children, few enough for most to stay as rare as their parent.
pub(super) const MUTATIONS: usize = 24;
/// Looking for unate inputs may take so many times the effort, as one batch is a whole pass.
pub(super) const UNATE_OVERTIME: u32 = 4;
/// Partitions that keep giving constraints may go on for so many times their effort.
pub(super) const PARTITION_OVERTIME: u32 = 32;
/// Values that this many simulations do not tell apart are left alone.
pub(super) const MAX_PARTITION_RUNS: usize = 8;
/// A supposition is followed up for this many facts, which takes it through a full adder.
pub(super) const MAX_CONSEQUENCES: usize = 12;
/// The values at this many of the latest rare points are tried for forced inputs.
pub(super) const RARE_VALUES: usize = 2;
/// Choosing the corner of a constant subcube simulates the graph once for each input.
pub(super) const MAX_SUBCUBE_INPUTS: usize = 512;
/// It counts the unknown values at one gate in this many, which is enough to rank the inputs.
pub(super) const GATES_PER_SAMPLE: usize = 7;
/// A subcube is pursued if simulation promises to rule out this share of the dimensions, as a whole
/// word does. With less it is a scatter of bits, and as hard as f.
pub(super) const LEAST_SUBCUBE_GAIN: f64 = 0.3;
/// The same holds if simulation fails to refute more than this share of the fixed inputs.
pub(super) const MOST_UNREFUTED_SHIFTS: f64 = 0.25;
/// Constancy gets one part in so many of a solver's least time, since it is easy or else hopeless.
/// The tactic also waits that long, which lets the algebra go first.
pub(super) const CONSTANCY_PARTS: u32 = 4;
/// It also gets so many times the effort, because a proof that is cut short is lost.
pub(super) const CONSTANCY_OVERTIME: u32 = 3;
/// A subcube that must lose more inputs than this to be constant is a scatter too.
pub(super) const MAX_SUBCUBE_REPAIRS: usize = 2;
/// The search for parallel subcubes then gets so many times that least time.
pub(super) const SUBCUBE_ALLOWANCE: u32 = 8;
/// At first its solver may have the gates of this many copies of f. More would be no gain on CEGAR.
pub(super) const FIRST_SUBCUBE_COPIES: f64 = 3.5;

// Algebra.

/// Sums can share so much that spelling each out is quadratic. This many visits a node end that.
pub(super) const SUM_VISITS_PER_NODE: usize = 64;
/// Shift classes, polynomials and layers wait until each other tactic has had this long, and so
/// long for each gate. Most circuits are settled by then, and have none of these.
pub(super) const ALGEBRA_DELAY: Duration = Duration::from_millis(1);
pub(super) const ALGEBRA_DELAY_PER_GATE: Duration = Duration::from_nanos(150);
/// Without a limit of the user's, shift classes and polynomials stop at this many bytes each.
pub(super) const MAX_ALGEBRA_BYTES: u64 = 1 << 28;
/// One gate's shift class can take an elimination, which is cubic in the inputs.
pub(super) const MAX_CLASS_INPUTS: usize = 2048;
/// The most pairs of terms in one product: a dense linear times a dense quadratic of 100 inputs.
pub(super) const MAX_PRODUCT_TERMS: usize = 1 << 18;
/// The most terms looked at for one polynomial's periods, which a dense cubic of 128 inputs needs.
pub(super) const MAX_DERIVATIVE_TERMS: usize = 1 << 26;
/// Peeling goes on for so many times its effort, since taking in its result costs an elimination.
pub(super) const PEELING_OVERTIME: u32 = 32;
/// The same where all of f may be injective, so that peeling alone may settle it: many whole layers.
pub(super) const INJECTIVE_OVERTIME: u32 = 512;
/// The most outputs in one block of an injective layer. S-boxes have up to 9.
pub(super) const MAX_BLOCK_OUTPUTS: usize = 12;
/// The most additions of words for a linear layer, which cannot be paused. This allows a dense
/// matrix on 3000 outputs, and takes a fraction of a second.
pub(super) const MAX_ELIMINATION_WORDS: usize = 1 << 30;
