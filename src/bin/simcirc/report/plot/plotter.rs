//! The charts that the panels give.

use std::collections::{BTreeMap, BTreeSet};

use super::axis::Quantity;
use super::chart::{Chart, Guide, Join, Point, Trace};
use super::style::Style;
use super::svg::Stroke;
use crate::report::gap::Gap;
use crate::report::growth::Trend;
use crate::report::panel::{Panel, Step, Variable};
use crate::report::summary::{Measure, Stop, Summary, starts_from_bdd};
use crate::sweep::store::row::{Row, Status};

pub struct Plotter<'a> {
    /// Those of the whole report.
    pub engines: Vec<&'a str>,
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
            let point = median_point(step, step.summary(engine, measure)?)?;
            (measure != Measure::Solve || was_compiled()).then_some(point)
        };
        let join = if panel.variable == Variable::File {
            Join::Scatter
        } else {
            Join::Line(Stroke::Solid)
        };
        self.trace(engine, join, panel.steps.iter().filter_map(point).collect())
    }

    pub fn times(&self, panel: &Panel) -> (Quantity, Chart) {
        let traces = panel.engines.iter().map(|engine| self.medians(panel, engine, Measure::Total));
        (x_quantity(panel), timed(panel, traces.collect()))
    }

    pub fn stages(&self, panel: &Panel) -> (Quantity, Chart) {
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

    pub fn gap(&self, gap: &Gap) -> (Quantity, Chart) {
        let single = |&engine: &&str| {
            let mut trace = self.medians(gap.circuit, engine, Measure::Total);
            trace.points.iter_mut().for_each(|point| point.spread = None);
            let (label, style) = (format!("on the circuit: {}", trace.label), trace.style.greyed());
            Trace { label, style, join: Join::Line(Stroke::Dashed), ..trace }
        };
        let best = |(panel, form, style): (&Panel, &str, Style)| {
            let point = |step: &Step| median_point(step, step.best_summary(Measure::Total)?);
            let label = format!("given as a {form} (best engine)");
            let points = panel.steps.iter().filter_map(point).collect();
            Trace { label, style, join: Join::Line(Stroke::Bold), points }
        };
        let forms = [(gap.circuit, "circuit", Style::AS_CIRCUIT), (gap.bdd, "BDD", Style::AS_BDD)];
        let singles = gap.circuit.engines.iter().map(single);
        let mut traces: Vec<_> = singles.chain(forms.map(best)).collect();
        traces.iter_mut().for_each(drop_sizes_not_run);
        (x_quantity(gap.circuit), Chart { subtitle: gap.setting(), ..timed(gap.circuit, traces) })
    }

    pub fn counts(&self, panel: &Panel, measure: Measure) -> (Quantity, Chart) {
        let traces = panel.engines_with(measure).map(|engine| self.medians(panel, engine, measure));
        (x_quantity(panel), chart(panel, traces.collect()))
    }

    pub fn queries(&self, panel: &Panel) -> (Quantity, Chart) {
        let (_, mut chart) = self.counts(panel, Measure::Queries);
        // The curves are about the function's inputs, which not every family counts by n. One more,
        // which selects between two halves, does not change them.
        let inputs = |step: &Step| step.rows.iter().find_map(|row| row.inputs).map(|i| i as f64);
        let is_n = |step: &Step| {
            inputs(step).zip(step.x).is_none_or(|(inputs, n)| inputs == n || inputs == n + 1.0)
        };
        if !matches!(panel.variable, Variable::Parameter(_)) && panel.steps.iter().all(is_n) {
            chart.guides.push(guide(&chart, "2^(n/2)", Stroke::Dashed, |n| (n / 2.0).exp2()));
            chart.guides.push(guide(&chart, "n", Stroke::Dotted, |n| n));
        }
        (Quantity::Parameter, chart)
    }

    pub fn nodes(&self, panel: &Panel) -> (Quantity, Chart) {
        let point = |row: &Row| {
            let y = Measure::FromBdd.of(row).ok_or_else(|| Stop::of(&[row]));
            let counts = starts_from_bdd(row) && row.status != Status::Skipped;
            Some(Point { x: row.bdd_nodes.filter(|_| counts)? as f64, y, spread: None })
        };
        let points = |engine| panel.runs(engine).into_iter().filter_map(point).collect();
        let traces = panel.engines.iter().map(|e| self.trace(e, Join::Scatter, points(e)));
        (Quantity::Amount, Chart { x_label: "BDD nodes".into(), ..timed(panel, traces.collect()) })
    }

    pub fn cactus(&self, panel: &Panel) -> (Quantity, Chart) {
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

    pub fn fitted(&self, trend: &Trend) -> Option<(Quantity, Chart)> {
        let growth = trend.growth.filter(|_| trend.measure != Measure::FromBdd)?;
        let mut trace = self.medians(trend.panel, trend.engine, trend.measure);
        trace.join = Join::Scatter;
        // They would squeeze the fitted sizes into a corner.
        drop_sizes_not_run(&mut trace);
        let frame = if trend.measure.is_work() { chart } else { timed };
        let mut chart = frame(trend.panel, vec![trace]);
        chart.title = format!("{} on {}", trend.subject(), chart.title);
        chart.guides = vec![
            guide(&chart, "exponential", Stroke::Dashed, |n| growth.exponential.value_at(n)),
            guide(&chart, "power law", Stroke::Dotted, |n| growth.power_law.value_at(n)),
        ];
        Some((Quantity::Size, chart))
    }
}

/// A chart for each swept parameter, with a line for each size.
pub fn yes_shares(panels: &[Panel]) -> Vec<(Quantity, Chart)> {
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
        let key = (panel.family, panel.reduced, panel.question, panel.variable, &panel.params);
        charts.entry(key).or_insert_with(empty).traces.push(trace);
    }
    // A family whose answer is planted has nothing to show here.
    let is_planted = |chart: &Chart| chart.y_values().all(|share| share >= 0.5);
    let shown =
        charts.into_iter().filter(|((_, reduced, ..), chart)| *reduced || !is_planted(chart));
    shown.map(|(_, chart)| (Quantity::Parameter, chart)).collect()
}

fn median_point(step: &Step, summary: Summary) -> Option<Point> {
    let open = |(low, high)| (low, if summary.has_unfinished { f64::INFINITY } else { high });
    Some(Point { x: step.x?, y: summary.median, spread: summary.range.map(open) })
}

fn drop_sizes_not_run(trace: &mut Trace) {
    trace.points.retain(|point| !matches!(point.y, Err(Stop::Skipped | Stop::OutOfReach)));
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
