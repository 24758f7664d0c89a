//! A grid of charts that share a y axis, with one legend under them where it hides nothing.

use std::collections::BTreeSet;

use super::axis::{Axis, Quantity};
use super::chart::{Chart, Frame, Join, MARKER_RADIUS, Trace, letter};
use super::svg::{Canvas, FAINT_INK, FONT_SIZE, INK, LETTER_WIDTH, Stroke, text_width};
use crate::report::words::{markup, shortened, wrapped};

/// In every plot, so that a stale one can be told from a user's file of the same name.
pub const SIGNATURE: &str = "<desc>Drawn by simcirc report</desc>";

/// More would make a file that nobody can read or open. The tables have every series.
const MAX_CHARTS: usize = 36;

const MARGIN: f64 = 10.0;
const LINE_HEIGHT: f64 = 19.0;
const SAMPLE_WIDTH: f64 = 28.0;

pub struct Figure {
    pub y: Quantity,
    pub y_label: &'static str,
    /// Each with what its x axis measures.
    pub charts: Vec<(Quantity, Chart)>,
}

enum Key<'a> {
    Trace(&'a Trace),
    Guide(Stroke),
}

impl Figure {
    /// `None` if there is nothing to draw.
    pub fn render(mut self, title: &str) -> Option<String> {
        self.charts.retain(|(_, chart)| !chart.is_empty());
        let total = Some(self.charts.len()).filter(|&total| total > 0)?;
        self.charts.truncate(MAX_CHARTS);
        let (columns, chart_width, chart_height) = match self.charts.len() {
            1 => (1, 680.0, 350.0),
            2 | 4 => (2, 436.0, 320.0),
            _ => (3, 356.0, 300.0),
        };
        let band_height = self.each().map(Chart::band_height).fold(0.0, f64::max);
        let size = (chart_width, chart_height + band_height);
        let y_axis = Axis::new(self.y, self.each().flat_map(Chart::y_values).collect());

        let mut canvas = Canvas::default();
        for (index, (x, chart)) in self.charts.iter().enumerate() {
            let corner =
                (MARGIN + (index % columns) as f64 * size.0, (index / columns) as f64 * size.1);
            let x_axis = &Axis::new(*x, chart.x_values());
            let frame = Frame {
                corner,
                size,
                band_height,
                x_axis,
                y_axis: &y_axis,
                y_label: self.y_label,
                y_is_time: self.y == Quantity::Time,
            };
            frame.draw(&mut canvas, chart);
        }
        let width = columns as f64 * size.0 + 2.0 * MARGIN;
        let charts_end = self.charts.len().div_ceil(columns) as f64 * size.1;
        let mut y = self.draw_legend(&mut canvas, width, charts_end + LINE_HEIGHT);
        let faint = format!("text-anchor=\"middle\" font-size=\"12\" fill=\"{FAINT_INK}\"");
        for line in
            self.notes(total).iter().flat_map(|n| wrapped(n, (width / LETTER_WIDTH) as usize))
        {
            y += LINE_HEIGHT;
            canvas.text((width / 2.0, y), &faint, &line);
        }
        let height = y + 1.5 * MARGIN;
        // The white sheet keeps the plot legible on a dark page.
        Some(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" fill=\"{INK}\" font-size=\"{FONT_SIZE}\" \
             font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n{SIGNATURE}\n\
             <rect width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"#ffffff\"/>\n{}</svg>\n",
            markup(title),
            canvas.0,
        ))
    }

    fn each(&self) -> impl Iterator<Item = &Chart> {
        self.charts.iter().map(|(_, chart)| chart)
    }

    fn keys(&self) -> Vec<(String, Key<'_>)> {
        let traces = self.each().flat_map(|chart| &chart.traces).filter(|t| !t.points.is_empty());
        let mut traces: Vec<_> = traces.collect();
        // Numbers by value, so that n=50 comes before n=100.
        traces.sort_by_key(|trace| {
            (trace.label.trim_end_matches(char::is_numeric), trace.label.len())
        });
        let traces = traces.into_iter().map(|trace| (trace.label.as_str(), Key::Trace(trace)));
        let guides = self.each().flat_map(|chart| &chart.guides);
        let guides = guides.map(|guide| (guide.label.as_str(), Key::Guide(guide.stroke)));
        let limit = self.each().find_map(|chart| chart.time_limit);
        let limit = limit.map(|_| ("time limit", Key::Guide(Stroke::Thin)));
        let mut seen = BTreeSet::new();
        let keys = traces.chain(guides).chain(limit).filter(|(label, _)| seen.insert(*label));
        keys.map(|(label, key)| (shortened(label, 40), key)).collect()
    }

    /// In centred lines from the baseline `top`. Returns the baseline of the last.
    fn draw_legend(&self, canvas: &mut Canvas, width: f64, top: f64) -> f64 {
        let key_width = |label: &str| SAMPLE_WIDTH + text_width(label) + 20.0;
        let mut lines: Vec<(f64, Vec<(String, Key)>)> = Vec::new();
        for (label, key) in self.keys() {
            match lines.last_mut() {
                Some((used, line)) if *used + key_width(&label) < width - 2.0 * MARGIN => {
                    *used += key_width(&label);
                    line.push((label, key));
                }
                _ => lines.push((key_width(&label), vec![(label, key)])),
            }
        }
        let mut y = top - LINE_HEIGHT;
        for (used, line) in lines {
            y += LINE_HEIGHT;
            let mut x = (width - used) / 2.0 + MARGIN;
            for (label, key) in line {
                draw_sample(canvas, &key, x, y - 4.0);
                canvas.text((x + SAMPLE_WIDTH + 5.0, y), "", &label);
                x += key_width(&label);
            }
        }
        y
    }

    fn notes(&self, total_charts: usize) -> Vec<String> {
        let traces = self.each().flat_map(|chart| &chart.traces);
        let letters: BTreeSet<_> =
            traces.flat_map(Trace::stops).map(|(_, stop)| letter(stop)).collect();
        let meaning = |letter: &Option<_>| match letter {
            Some((letter, meaning)) => format!("{letter} = {meaning}"),
            None => "plain marker = time limit".into(),
        };
        let mut notes = Vec::new();
        if !letters.is_empty() {
            let meanings: Vec<_> = letters.iter().map(meaning).collect();
            notes.push(format!("Grey band: no answer, so no value ({}).", meanings.join(", ")));
        }
        if total_charts > MAX_CHARTS {
            notes.push(format!("These are the first {MAX_CHARTS} of {total_charts} panels."));
        }
        notes
    }
}

fn draw_sample(canvas: &mut Canvas, key: &Key, x: f64, y: f64) {
    let line = [vec![(x, y), (x + SAMPLE_WIDTH, y)]];
    match *key {
        Key::Guide(stroke) => canvas.lines(&line, FAINT_INK, stroke),
        Key::Trace(trace) => {
            match trace.join {
                Join::Line(stroke) => canvas.lines(&line, trace.style.colour, stroke),
                Join::Curve => canvas.lines(&line, trace.style.colour, Stroke::Solid),
                Join::Scatter | Join::HollowScatter => {}
            }
            let centre = (x + SAMPLE_WIDTH / 2.0, y);
            canvas.markers(&[centre], trace.style, MARKER_RADIUS, trace.is_hollow());
        }
    }
}
