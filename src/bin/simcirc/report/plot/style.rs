//! Colours and markers. An engine has the same pair in every plot, and either tells it apart.

use std::f64::consts::TAU;

/// From the colour-blind-safe palettes of Okabe and Ito and of Paul Tol. The SAT engines are warm
/// and the BDD engines blue.
const ENGINES: [(&str, Style); 9] = [
    ("auto", Style::new("#000000", Marker::Star(5, 0.5))),
    ("bdd", Style::new("#0072b2", Marker::Circle)),
    ("bdd-paper", Style::new("#56b4e9", Marker::Polygon(4, 0.0))),
    ("bitwise", Style::new("#cc79a7", Marker::Polygon(3, 0.5))),
    ("collision", Style::new("#882255", Marker::Polygon(3, 0.25))),
    ("quantum", Style::new("#332288", Marker::Star(4, 0.45))),
    ("sat", Style::new("#e69f00", Marker::Polygon(3, 0.0))),
    ("sat-cadical", Style::new("#d55e00", Marker::Polygon(4, 0.125))),
    ("table", Style::new("#009e73", Marker::Polygon(3, 0.75))),
];

/// For engines of another release, and for lines that are not engines.
const OTHERS: [Style; 6] = [
    Style::new("#999933", Marker::Polygon(5, 0.0)),
    Style::new("#44aa99", Marker::Star(6, 0.55)),
    Style::new("#aa4499", Marker::Polygon(5, 0.5)),
    Style::new("#555555", Marker::Star(3, 0.35)),
    Style::new("#117733", Marker::Polygon(6, 0.0)),
    Style::new("#cc6677", Marker::Star(8, 0.6)),
];

#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub colour: &'static str,
    pub marker: Marker,
}

impl Style {
    /// The two forms of one function.
    pub const AS_BDD: Self = Self::new("#0072b2", Marker::Circle);
    pub const AS_CIRCUIT: Self = Self::new("#d55e00", Marker::Polygon(4, 0.0));

    const fn new(colour: &'static str, marker: Marker) -> Self {
        Self { colour, marker }
    }

    /// `all` are the engines of the whole report.
    pub fn of_engine(engine: &str, all: &[&str]) -> Self {
        let known = |name: &str| ENGINES.iter().find(|(known, _)| *known == name);
        let unknown_before = || all.iter().filter(|&&name| name < engine && known(name).is_none());
        known(engine).map_or_else(|| Self::other(unknown_before().count()), |(_, style)| *style)
    }

    /// The same marker, for a line in the background.
    pub fn greyed(self) -> Self {
        Self { colour: "#8c8c8c", ..self }
    }

    pub fn other(index: usize) -> Self {
        OTHERS[index % OTHERS.len()]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Marker {
    Circle,
    /// The corners, and the share of a full turn from the top to the first.
    Polygon(u8, f64),
    /// The points, and the inner radius as a share of the outer.
    Star(u8, f64),
}

impl Marker {
    /// Path data for the outline, relative to its centre, about as large as a circle of `radius`.
    pub fn outline(self, radius: f64) -> String {
        let (corners, turn, outer, inner) = match self {
            Self::Circle => {
                let (arc, across) = (format!("a{radius} {radius} 0 1 0"), 2.0 * radius);
                return format!("m-{radius} 0{arc} {across} 0{arc} -{across} 0z");
            }
            Self::Polygon(corners, turn) => (corners, turn, 0.6 + 2.3 / f64::from(corners), 1.0),
            Self::Star(points, inner) => (2 * points, 0.0, 1.5, inner),
        };
        let (mut path, mut last) = (String::from("m"), (0.0, 0.0));
        for corner in 0..corners {
            let (sin, cos) = (TAU * (turn + f64::from(corner) / f64::from(corners))).sin_cos();
            let length = radius * outer * if corner % 2 == 1 { inner } else { 1.0 };
            let next = ((length * sin * 10.0).round(), (-length * cos * 10.0).round());
            path += &format!("{} {} ", (next.0 - last.0) / 10.0, (next.1 - last.1) / 10.0);
            last = next;
        }
        path.trim_end().to_owned() + "z"
    }
}
