//! The plots: which there are, and what each takes from the panels.

mod axis;
mod chart;
mod figure;
mod plotter;
mod style;
mod svg;

use std::collections::BTreeSet;

use self::axis::Quantity;
use self::figure::Figure;
pub use self::figure::SIGNATURE;
use self::plotter::{Plotter, yes_shares};
use super::gap::Gap;
use super::growth::Trend;
use super::panel::{Panel, Variable};
use super::summary::Measure;

/// The plot that the page opens with, if there is one.
pub const GAP: &str = "gap.svg";

pub struct Plot {
    pub file: &'static str,
    pub heading: &'static str,
    pub caption: &'static str,
    /// `None` if the data have nothing for this plot.
    pub svg: Option<String>,
}

pub fn plots(panels: &[Panel], gaps: &[Gap], trends: &[Trend]) -> Vec<Plot> {
    let engines: BTreeSet<_> = panels.iter().flat_map(|panel| panel.engines.clone()).collect();
    let plotter = Plotter { engines: engines.into_iter().collect() };
    let main = || panels.iter().filter(|panel| panel.is_main);
    let other_sizes = panels.iter().filter(|p| !p.is_main && p.variable == Variable::Size);
    let plot = |file, heading, caption, (y, y_label), charts| Plot {
        file,
        heading,
        caption,
        svg: Figure { y, y_label, charts }.render(heading),
    };
    let median_time = (Quantity::Time, "median time");
    let fitted = |wanted: fn(Measure) -> bool| {
        let trends = trends.iter().filter(|trend| wanted(trend.measure));
        trends.filter_map(|trend| plotter.fitted(trend)).collect()
    };
    vec![
        plot(
            GAP,
            "One function in two forms",
            "Median time for the same functions in both forms. The bold lines take the fastest \
             engine for each function, with a bar over the seeds. The grey lines are the single \
             engines on the circuits.",
            (Quantity::Time, "median time to solve"),
            gaps.iter().map(|gap| plotter.gap(gap)).collect(),
        ),
        plot(
            "overview.svg",
            "Time",
            "Median time, compiling included, with a bar from the fastest to the slowest run. When \
             both axes are logarithmic, a polynomial is a straight line and an exponential bends \
             upwards. A bar that reaches the grey band had runs without an answer.",
            median_time,
            main().map(|panel| plotter.times(panel)).collect(),
        ),
        plot(
            "time-by-size.svg",
            "Time against size",
            "The same runs against n, for each value of the swept parameter.",
            median_time,
            other_sizes.map(|panel| plotter.times(panel)).collect(),
        ),
        plot(
            "yes-share.svg",
            "Share of yes-instances",
            "The share of instances that have a nonzero period. Where no engine solved an \
             instance, a bar spans the shares that are possible, with the marker in its middle.",
            (Quantity::Share, "yes-instances"),
            yes_shares(panels),
        ),
        plot(
            "queries.svg",
            "Queries to a black box",
            "Median number of queries, beside the curves 2^(n/2) and n. The quantum engine is a \
             simulation: it counts the oracle calls that a quantum computer would make, and takes \
             exponential time to do so.",
            (Quantity::Amount, "median queries"),
            main().map(|panel| plotter.queries(panel)).collect(),
        ),
        plot(
            "conflicts.svg",
            "SAT conflicts",
            "The median number of dead ends that the SAT solver met. Unlike a time, this count is \
             the same in every run and on every machine.",
            (Quantity::Amount, "median conflicts"),
            main().map(|panel| plotter.counts(panel, Measure::Conflicts)).collect(),
        ),
        plot(
            "peak-nodes.svg",
            "BDD nodes",
            "The median of the most nodes that were alive at once while compiling a circuit, or of \
             the nodes of a BDD that was given. This count too is the same on every machine.",
            (Quantity::Amount, "median nodes"),
            main().map(|panel| plotter.counts(panel, Measure::Nodes)).collect(),
        ),
        plot(
            "compile-solve.svg",
            "Compiling against solving",
            "The median time to compile a circuit to a BDD, or to expand a BDD to a circuit, \
             beside the median time to solve the result.",
            median_time,
            main().map(|panel| plotter.stages(panel)).collect(),
        ),
        plot(
            "bdd-nodes.svg",
            "Time against BDD nodes",
            "A point for each run: its time once the BDD exists, against the size of that BDD. \
             Runs that never finished compiling have no BDD and are not here.",
            (Quantity::Time, "time, given the BDD"),
            main().map(|panel| plotter.nodes(panel)).collect(),
        ),
        plot(
            "cactus.svg",
            "Cactus plot",
            "How many instances an engine solves when each gets the time shown. Further right is \
             better, and the axis ends at the number of instances.",
            (Quantity::Time, "time for each"),
            main().map(|panel| plotter.cactus(panel)).collect(),
        ),
        plot(
            "fits.svg",
            "Fitted curves",
            "Both fits against n over the medians, for each series that has enough points.",
            median_time,
            fitted(|measure| measure == Measure::Total),
        ),
        plot(
            "work-fits.svg",
            "Fitted curves of work",
            "The same for the counts of conflicts and nodes.",
            (Quantity::Amount, "median count"),
            fitted(Measure::is_work),
        ),
    ]
}
