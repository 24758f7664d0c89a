//! The few SVG elements that plots are made of. They carry plain attributes and no style sheet or
//! id, so a plot looks the same in a page, in a README and in a drawing program.

use foldhash::HashSet;
use unicode_width::UnicodeWidthStr;

use super::style::Style;
use crate::report::words::markup;

pub type Position = (f64, f64);

pub const FONT_SIZE: f64 = 13.0;
pub const INK: &str = "#1a1a1a";
pub const FAINT_INK: &str = "#555555";

/// A generous average for Helvetica, since the viewer's font is unknown.
pub const LETTER_WIDTH: f64 = 0.55 * FONT_SIZE;

pub fn text_width(text: &str) -> f64 {
    text.width() as f64 * LETTER_WIDTH
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Bold,
    Solid,
    Dashed,
    Dotted,
    Thin,
}

#[derive(Default)]
pub struct Canvas(pub String);

impl Canvas {
    pub fn text(&mut self, (x, y): Position, attributes: &str, text: &str) {
        let attributes = format!("x=\"{x:.0}\" y=\"{y:.0}\" {attributes}");
        self.0 += &format!("<text {}>{}</text>\n", attributes.trim_end(), markup(text));
    }

    pub fn rectangle(&mut self, (x, y): Position, (width, height): Position, attributes: &str) {
        self.0 += &format!(
            "<rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" {attributes}/>\n"
        );
    }

    /// One element for all of `lines`, without the corners that nobody could see.
    pub fn lines(&mut self, lines: &[Vec<Position>], colour: &str, stroke: Stroke) {
        let mut drawn = HashSet::default();
        let mut data = String::new();
        for line in lines {
            let mut line = line.clone();
            line.dedup_by_key(|corner| pixel(*corner, 1.0));
            let pixels: Vec<_> = line.iter().map(|&corner| pixel(corner, 2.0)).collect();
            if line.len() > 1 && drawn.insert(pixels) {
                let corners: Vec<_> = line.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
                data += &format!("M{}", corners.join(" "));
            }
        }
        let stroke = match stroke {
            Stroke::Bold => r#"stroke-width="3.5""#,
            Stroke::Solid => r#"stroke-width="1.8""#,
            Stroke::Dashed => r#"stroke-width="1.5" stroke-dasharray="6 3""#,
            Stroke::Dotted => r#"stroke-width="1.5" stroke-dasharray="1.5 3""#,
            Stroke::Thin => r#"stroke-width="1""#,
        };
        self.path(&data, &format!("fill=\"none\" stroke=\"{colour}\" {stroke}"));
    }

    /// One element for all markers, without those that others would cover.
    pub fn markers(&mut self, centres: &[Position], style: Style, radius: f64, is_hollow: bool) {
        let outline = style.marker.outline(radius);
        let mut drawn = HashSet::default();
        let visible = centres.iter().filter(|&&centre| drawn.insert(pixel(centre, radius)));
        let data: String = visible.map(|(x, y)| format!("M{x:.1} {y:.1}{outline}")).collect();
        let fill = if is_hollow { "#ffffff" } else { style.colour };
        self.path(&data, &format!("class=\"marks\" fill=\"{fill}\" stroke=\"{}\"", style.colour));
    }

    fn path(&mut self, data: &str, attributes: &str) {
        if !data.is_empty() {
            self.0 += &format!("<path {attributes} d=\"{data}\"/>\n");
        }
    }
}

fn pixel((x, y): Position, size: f64) -> (i32, i32) {
    ((x / size).round() as i32, (y / size).round() as i32)
}
