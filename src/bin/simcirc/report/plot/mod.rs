//! The plots: which there are, and what each takes from the panels.

mod axis;
mod chart;
mod figure;
mod style;
mod svg;

use std::collections::{BTreeMap, BTreeSet};

use self::axis::Quantity;
use self::chart::{Chart, Guide, Join, Point, Trace};
use self::figure::Figure;
use self::style::Style;
use self::svg::Stroke;
use super::growth::Trend;
use super::panel::{Panel, Step, Variable};
use super::summary::{Measure, Stop, starts_from_bdd};
use crate::sweep::store::row::{Row, Status};

/// In every plot, so that a stale one can be told from a user's file of the same name.
pub const SIGNATURE: &str = "<desc>Drawn by simcirc report</desc>";

pub struct Plot {
    pub file: &'static str,
    pub heading: &'static str,
    pub caption: &'static str,
    /// `None` if the data have nothing for this plot.
    pub svg: Option<String>,
}

pub fn plots(panels: &[Panel], trends: &[Trend]) -> Vec<Plot> {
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
    vec![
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
            trends.iter().filter_map(|trend| plotter.fitted(trend)).collect(),
        ),
    ]
}

struct Plotter<'a> {
    engines: Vec<&'a str>,
}

impl Plotter<'_> {
    fn trace(&self, engine: &str, join: Join, points: Vec<Point>) -> Trace {
        let label = if engine == "quantum" { "quantum (simulated)" } else { engine }.into();
        Trace { label, style: Style::of_engine(engine, &self.engines), join, points }
    }

    /// The medians of `measure` along the panel. Files have no order, so no line joins them.
    fn medians(&self, panel: &Panel, engine: &str, measure: Measure) -> Trace {
        let point = |step: &Step| {
            let was_compiled =
                || step.summary(engine, Measure::Build).is_some_and(|b| b.median.is_ok());
            let summary = step.summary(engine, measure)?;
            let open =
                |(low, high)| (low, if summary.has_unfinished { f64::INFINITY } else { high });
            let point = Point { x: step.x?, y: summary.median, spread: summary.range.map(open) };
            (measure != Measure::Solve || was_compiled()).then_some(point)
        };
        let join = if panel.variable == Variable::File {
            Join::Scatter
        } else {
            Join::Line(Stroke::Solid)
        };
        self.trace(engine, join, panel.steps.iter().filter_map(point).collect())
    }

    fn times(&self, panel: &Panel) -> (Quantity, Chart) {
        let traces = panel.engines.iter().map(|engine| self.medians(panel, engine, Measure::Total));
        (x_quantity(panel), timed(panel, traces.collect()))
    }

    fn stages(&self, panel: &Panel) -> (Quantity, Chart) {
        let stages = |&engine: &&str| {
            let stage = panel.build_stage(engine)?;
            let [build, solve] =
                [Measure::Build, Measure::Solve].map(|m| self.medians(panel, engine, m));
            let join = if build.join == Join::Scatter {
                Join::HollowScatter
            } else {
                Join::Line(Stroke::Dashed)
            };
            let build = Trace { label: format!("{}: {stage}", build.label), join, ..build };
            Some([build, Trace { label: format!("{}: solve", solve.label), ..solve }])
        };
        (
            x_quantity(panel),
            timed(panel, panel.engines.iter().filter_map(stages).flatten().collect()),
        )
    }

    fn queries(&self, panel: &Panel) -> (Quantity, Chart) {
        let counts = |engine: &&&str| panel.runs(engine).iter().any(|row| row.queries.is_some());
        let traces =
            panel.engines.iter().filter(counts).map(|e| self.medians(panel, e, Measure::Queries));
        let mut chart = chart(panel, traces.collect());
        // The curves are about the function's inputs, which not every family counts by n.
        let inputs = |step: &Step| step.rows.iter().find_map(|row| row.inputs).map(|i| i as f64);
        let is_n = |step: &Step| inputs(step).is_none() || inputs(step) == step.x;
        if !matches!(panel.variable, Variable::Parameter(_)) && panel.steps.iter().all(is_n) {
            chart.guides.push(guide(&chart, "2^(n/2)", Stroke::Dashed, |n| (n / 2.0).exp2()));
            chart.guides.push(guide(&chart, "n", Stroke::Dotted, |n| n));
        }
        (Quantity::Parameter, chart)
    }

    fn nodes(&self, panel: &Panel) -> (Quantity, Chart) {
        let point = |row: &Row| {
            let y = Measure::FromBdd.of(row).ok_or_else(|| Stop::of(&[row]));
            let counts = starts_from_bdd(row) && row.status != Status::Skipped;
            Some(Point { x: row.bdd_nodes.filter(|_| counts)? as f64, y, spread: None })
        };
        let points = |engine| panel.runs(engine).into_iter().filter_map(point).collect();
        let traces = panel.engines.iter().map(|e| self.trace(e, Join::Scatter, points(e)));
        (Quantity::Amount, Chart { x_label: "BDD nodes".into(), ..timed(panel, traces.collect()) })
    }

    fn cactus(&self, panel: &Panel) -> (Quantity, Chart) {
        let trace = |engine: &&str| {
            let runs = panel.runs(engine);
            let mut times: Vec<_> = runs.iter().filter_map(|row| Measure::Total.of(row)).collect();
            times.sort_unstable_by(f64::total_cmp);
            let point =
                |(time, solved): (f64, u32)| Point { x: solved.into(), y: Ok(time), spread: None };
            self.trace(engine, Join::Curve, times.into_iter().zip(1..).map(point).collect())
        };
        let instances = panel.instances();
        let chart = Chart {
            x_label: format!("instances solved, of {instances}"),
            x_reach: Some(instances as f64),
            time_limit: panel.time_limit(),
            ..chart(panel, panel.engines.iter().map(trace).collect())
        };
        (Quantity::Tally, chart)
    }

    fn fitted(&self, trend: &Trend) -> Option<(Quantity, Chart)> {
        let growth = trend.growth.filter(|_| trend.measure == Measure::Total)?;
        let mut trace = self.medians(trend.panel, trend.engine, Measure::Total);
        trace.join = Join::Scatter;
        // Sizes that were never run would squeeze the fitted ones into a corner.
        trace.points.retain(|point| !matches!(point.y, Err(Stop::Skipped | Stop::OutOfReach)));
        let mut chart = timed(trend.panel, vec![trace]);
        chart.title = format!("{} on {}", trend.engine, chart.title);
        chart.guides = vec![
            guide(&chart, "exponential", Stroke::Dashed, |n| growth.exponential.time_at(n)),
            guide(&chart, "power law", Stroke::Dotted, |n| growth.power_law.time_at(n)),
        ];
        Some((Quantity::Size, chart))
    }
}

/// A chart for each swept parameter, with a line for each size.
fn yes_shares(panels: &[Panel]) -> Vec<(Quantity, Chart)> {
    let swept = panels.iter().filter(|panel| matches!(panel.variable, Variable::Parameter(_)));
    let sizes: BTreeSet<_> = swept.clone().map(|panel| panel.n).collect();
    let mut charts: BTreeMap<_, Chart> = BTreeMap::new();
    for panel in swept {
        let point = |step: &Step| {
            let (least, greatest) = step.yes_share();
            let point = Point {
                x: step.x?,
                y: Ok(least.midpoint(greatest)),
                spread: Some((least, greatest)),
            };
            (greatest - least < 1.0).then_some(point)
        };
        let trace = Trace {
            label: format!("n={}", panel.n.unwrap_or(0)),
            style: Style::other(sizes.range(..panel.n).count()),
            join: Join::Line(Stroke::Solid),
            points: panel.steps.iter().filter_map(point).collect(),
        };
        let empty = || Chart { subtitle: panel.params.clone(), ..chart(panel, Vec::new()) };
        let key = (panel.family, panel.reduced, panel.variable, &panel.params);
        charts.entry(key).or_insert_with(empty).traces.push(trace);
    }
    // A family whose answer is planted has nothing to show here.
    let is_planted = |chart: &Chart| chart.y_values().all(|share| share >= 0.5);
    let shown =
        charts.into_iter().filter(|((_, reduced, ..), chart)| *reduced || !is_planted(chart));
    shown.map(|(_, chart)| (Quantity::Parameter, chart)).collect()
}

fn x_quantity(panel: &Panel) -> Quantity {
    match panel.variable {
        Variable::Size | Variable::File => Quantity::Size,
        Variable::Parameter(_) => Quantity::Parameter,
    }
}

fn chart(panel: &Panel, traces: Vec<Trace>) -> Chart {
    let x_label = match panel.variable {
        Variable::Size => "size n",
        Variable::File => "inputs n",
        Variable::Parameter(key) => key,
    };
    let (title, subtitle, x_label) = (panel.subject(), panel.setting(), x_label.into());
    Chart { title, subtitle, x_label, traces, guides: Vec::new(), time_limit: None, x_reach: None }
}

/// A chart of times, which shows the time limit if it has unsolved runs and one of them hit it.
fn timed(panel: &Panel, traces: Vec<Trace>) -> Chart {
    let timeouts = panel.rows().filter(|row| row.status == Status::Timeout);
    let time_limit = timeouts.filter_map(|row| row.timeout_seconds).reduce(f64::max);
    let chart = chart(panel, traces);
    Chart { time_limit: time_limit.filter(|_| chart.band_height() > 0.0), ..chart }
}

/// `curve` over the range of the chart's data.
fn guide(chart: &Chart, label: &str, stroke: Stroke, curve: impl Fn(f64) -> f64) -> Guide {
    const PIECES: u8 = 60;
    let sizes = chart.x_values().into_iter().filter(|&size| size > 0.0);
    let (least, greatest) = sizes.fold((f64::MAX, 1.0), |(a, b), size| (size.min(a), size.max(b)));
    let size = |piece| least * (greatest / least).powf(f64::from(piece) / f64::from(PIECES));
    let points = (0..=PIECES).map(size).map(|size| (size, curve(size))).collect();
    Guide { label: label.into(), stroke, points }
}
