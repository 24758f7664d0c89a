//! One pair of axes with its data. A run without a value has no place on the y axis, so it goes
//! into a band above the frame.

use foldhash::HashSet;

use super::axis::Axis;
use super::style::Style;
use super::svg::{Canvas, FAINT_INK, INK, LETTER_WIDTH, Position, Stroke, text_width};
use crate::report::summary::Stop;
use crate::report::words::shortened;

/// Room for the turned title of the y axis and, clear of it, a label like `1,000 s` in a wide font.
const LEFT: f64 = 86.0;
const RIGHT: f64 = 14.0;
const TOP: f64 = 46.0;
const BOTTOM: f64 = 46.0;
/// How much wider a text may be in bold.
const BOLD_STRETCH: f64 = 1.2;
const BAND_ROW: f64 = 12.0;
pub const MARKER_RADIUS: f64 = 3.4;

pub struct Chart {
    pub title: String,
    pub subtitle: String,
    pub x_label: String,
    pub traces: Vec<Trace>,
    pub guides: Vec<Guide>,
    /// Drawn as a line across the chart.
    pub time_limit: Option<f64>,
    /// The x axis reaches at least this far.
    pub x_reach: Option<f64>,
}

pub struct Trace {
    pub label: String,
    pub style: Style,
    pub join: Join,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Join {
    /// A line with a marker at each point, hollow if the line is dashed.
    Line(Stroke),
    /// A line through too many points to mark each.
    Curve,
    Scatter,
    HollowScatter,
}

pub struct Point {
    pub x: f64,
    pub y: Result<f64, Stop>,
    /// A bar between two values. An infinite upper end reaches into the band.
    pub spread: Option<(f64, f64)>,
}

/// A curve to compare the data with. It does not widen the axes.
pub struct Guide {
    pub label: String,
    pub stroke: Stroke,
    pub points: Vec<Position>,
}

/// The letter beside a marker in the band, and what it stands for.
pub fn letter(stop: Stop) -> Option<(&'static str, &'static str)> {
    match stop {
        Stop::Memory => Some(("M", "memory limit")),
        Stop::OutOfReach => Some(("R", "beyond the engine's reach")),
        Stop::Skipped => Some(("S", "skipped")),
        Stop::Wrong => Some(("W", "wrong answer")),
        Stop::Error => Some(("E", "error")),
        Stop::Time(_) => None,
    }
}

impl Trace {
    /// The points in the band. The sizes skipped after a stop would only repeat it.
    pub fn stops(&self) -> impl Iterator<Item = (f64, Stop)> {
        self.points.iter().enumerate().filter_map(|(index, point)| {
            let stop = point.y.err()?;
            let follows_stop = index > 0 && self.points[index - 1].y.is_err();
            let repeats = follows_stop && matches!(stop, Stop::Skipped | Stop::OutOfReach);
            (!repeats).then_some((point.x, stop))
        })
    }

    pub fn is_hollow(&self) -> bool {
        matches!(self.join, Join::Line(Stroke::Dashed) | Join::HollowScatter)
    }
}

impl Chart {
    fn points(&self) -> impl Iterator<Item = &Point> {
        self.traces.iter().flat_map(|trace| &trace.points)
    }

    pub fn is_empty(&self) -> bool {
        self.points().next().is_none()
    }

    pub fn x_values(&self) -> Vec<f64> {
        self.points().map(|point| point.x).chain(self.x_reach).collect()
    }

    pub fn y_values(&self) -> impl Iterator<Item = f64> {
        let spreads = self.points().filter_map(|point| point.spread).flat_map(<[f64; 2]>::from);
        let values = self.points().filter_map(|point| point.y.ok()).chain(spreads);
        values.chain(self.time_limit).filter(|value| value.is_finite())
    }

    pub fn band_height(&self) -> f64 {
        let is_open = |point: &Point| point.spread.is_some_and(|(_, high)| high.is_infinite());
        match self.traces.iter().filter(|trace| trace.stops().next().is_some()).count() {
            0 if !self.points().any(is_open) => 0.0,
            rows => rows.max(1) as f64 * BAND_ROW + 8.0,
        }
    }
}

/// Where a chart is drawn.
pub struct Frame<'a> {
    pub corner: Position,
    pub size: Position,
    pub band_height: f64,
    pub x_axis: &'a Axis,
    pub y_axis: &'a Axis,
    pub y_label: &'a str,
    pub y_is_time: bool,
}

impl Frame<'_> {
    fn left(&self) -> f64 {
        self.corner.0 + LEFT
    }

    fn right(&self) -> f64 {
        self.corner.0 + self.size.0 - RIGHT
    }

    fn top(&self) -> f64 {
        self.corner.1 + TOP + self.band_height
    }

    fn bottom(&self) -> f64 {
        self.corner.1 + self.size.1 - BOTTOM
    }

    fn x(&self, value: f64) -> f64 {
        self.left() + self.x_axis.fraction(value) * (self.right() - self.left())
    }

    fn y(&self, value: f64) -> f64 {
        self.bottom() - self.y_axis.fraction(value) * (self.bottom() - self.top())
    }

    fn across(&self, y: f64) -> Vec<Position> {
        vec![(self.left(), y), (self.right(), y)]
    }

    pub fn draw(&self, canvas: &mut Canvas, chart: &Chart) {
        self.draw_labels(canvas, chart);
        self.draw_axes(canvas);
        if let Some(limit) = chart.time_limit {
            canvas.lines(&[self.across(self.y(limit))], FAINT_INK, Stroke::Thin);
        }
        for guide in &chart.guides {
            let pieces = guide.points.split(|&(_, y)| !self.y_axis.holds(y));
            let place =
                |piece: &[Position]| piece.iter().map(|&(x, y)| (self.x(x), self.y(y))).collect();
            canvas.lines(&pieces.map(place).collect::<Vec<_>>(), FAINT_INK, guide.stroke);
        }
        let mut band_y = self.top() - 4.0 - BAND_ROW / 2.0;
        for trace in &chart.traces {
            self.draw_trace(canvas, trace, band_y);
            if trace.stops().next().is_some() {
                self.draw_stops(canvas, trace, band_y);
                band_y -= BAND_ROW;
            }
        }
    }

    fn draw_labels(&self, canvas: &mut Canvas, chart: &Chart) {
        let centre = self.left().midpoint(self.right());
        let columns = (self.size.0 / (BOLD_STRETCH * LETTER_WIDTH)) as usize;
        let mut centred = |y: f64, attributes: &str, text: &str| {
            let text = shortened(text, columns);
            // A long title moves left, over the labels of the y axis.
            let rightmost = self.corner.0 + self.size.0 - BOLD_STRETCH * text_width(&text) / 2.0;
            let attributes = format!("text-anchor=\"middle\" {attributes}");
            canvas.text((centre.min(rightmost), y), &attributes, &text);
        };
        let title_y = self.corner.1 + if chart.subtitle.is_empty() { 36.0 } else { 21.0 };
        centred(title_y, "font-weight=\"bold\"", &chart.title);
        if !chart.subtitle.is_empty() {
            centred(title_y + 16.0, &format!("fill=\"{FAINT_INK}\""), &chart.subtitle);
        }
        centred(self.bottom() + 36.0, "", &chart.x_label);
        let (x, y) = (self.corner.0 + 14.0, self.top().midpoint(self.bottom()));
        let turned = format!("text-anchor=\"middle\" transform=\"rotate(-90 {x:.0} {y:.0})\"");
        canvas.text((x, y), &turned, self.y_label);
    }

    fn draw_axes(&self, canvas: &mut Canvas) {
        let width = self.right() - self.left();
        let mut grid = Vec::new();
        for (value, label) in &self.y_axis.ticks {
            grid.push(self.across(self.y(*value)));
            canvas.text((self.left() - 5.0, self.y(*value) + 4.0), "text-anchor=\"end\"", label);
        }
        // From the right, since the largest size matters most.
        let mut taken_from = f64::INFINITY;
        for (value, label) in self.x_axis.ticks.iter().rev() {
            let (x, half_width) = (self.x(*value), text_width(label) / 2.0);
            if x + half_width + 6.0 <= taken_from {
                grid.push(vec![(x, self.top()), (x, self.bottom())]);
                canvas.text((x, self.bottom() + 17.0), "text-anchor=\"middle\"", label);
                taken_from = x - half_width;
            }
        }
        canvas.lines(&grid, "#e6e6e6", Stroke::Thin);
        if self.band_height > 0.0 {
            let band_top = self.top() - self.band_height;
            canvas.rectangle(
                (self.left(), band_top),
                (width, self.band_height),
                "fill=\"#ececec\"",
            );
            let attributes = format!("text-anchor=\"end\" font-size=\"12\" fill=\"{FAINT_INK}\"");
            let y = band_top + self.band_height / 2.0 + 2.0;
            canvas.text((self.left() - 5.0, y), &attributes, "unsolved");
        }
        let outline = format!("fill=\"none\" stroke=\"{INK}\" stroke-width=\"0.8\"");
        canvas.rectangle((self.left(), self.top()), (width, self.bottom() - self.top()), &outline);
    }

    fn draw_trace(&self, canvas: &mut Canvas, trace: &Trace, band_y: f64) {
        let (style, colour) = (trace.style, trace.style.colour);
        let place = |point: &Point| (self.x(point.x), point.y.map_or(band_y, |y| self.y(y)));
        let bar = |point: &Point| {
            let (low, high) = point.spread?;
            let top = if high.is_finite() { self.y(high) } else { self.top() - 5.0 };
            Some(vec![(self.x(point.x), self.y(low)), (self.x(point.x), top)])
        };
        let mut points: Vec<_> = trace.points.iter().collect();
        if matches!(trace.join, Join::Line(_)) {
            // Of thousands of sizes, one for each pixel can be seen.
            points.dedup_by_key(|point| (self.x(point.x).round(), point.y.is_ok()));
        }
        canvas.lines(
            &points.iter().copied().filter_map(bar).collect::<Vec<_>>(),
            colour,
            Stroke::Thin,
        );

        let pieces = points.split(|point| point.y.is_err());
        let pieces: Vec<Vec<_>> =
            pieces.map(|piece| piece.iter().copied().map(place).collect()).collect();
        let mut centres = pieces.concat();
        match trace.join {
            Join::Line(stroke) => {
                canvas.lines(&pieces, colour, stroke);
                // A line up to the band says "longer than this", which only suits times.
                let is_limit = |point: &Point| self.y_is_time && point.y.is_err_and(Stop::is_limit);
                let leaps =
                    trace.points.windows(2).filter(|pair| pair[0].y.is_ok() && is_limit(&pair[1]));
                let leaps: Vec<Vec<_>> =
                    leaps.map(|pair| pair.iter().map(place).collect()).collect();
                canvas.lines(&leaps, colour, Stroke::Dotted);
            }
            Join::Curve => {
                canvas.lines(&pieces, colour, Stroke::Solid);
                centres = centres
                    .iter()
                    .copied()
                    .rev()
                    .step_by(centres.len().div_ceil(8).max(1))
                    .collect();
            }
            Join::Scatter | Join::HollowScatter => {}
        }
        let radius = if trace.join == Join::Scatter { 2.6 } else { MARKER_RADIUS };
        canvas.markers(&centres, style, radius, trace.is_hollow());
    }

    fn draw_stops(&self, canvas: &mut Canvas, trace: &Trace, band_y: f64) {
        let centres: Vec<_> = trace.stops().map(|(x, _)| (self.x(x), band_y)).collect();
        canvas.markers(&centres, trace.style, MARKER_RADIUS, true);
        let mut lettered = HashSet::default();
        for (x, stop) in trace.stops() {
            let Some((letter, _)) = letter(stop) else { continue };
            if lettered.insert(((self.x(x) / 8.0) as i32, letter)) {
                let colour =
                    if matches!(stop, Stop::Wrong | Stop::Error) { "#c00000" } else { INK };
                let attributes = format!("font-size=\"10\" font-weight=\"bold\" fill=\"{colour}\"");
                canvas.text((self.x(x) + 5.0, band_y + 4.0), &attributes, letter);
            }
        }
    }
}
