//! Scales and their ticks.

use crate::report::words::{number, seconds};

/// What an axis measures, which decides its scale and its labels.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    /// Logarithmic, over whole decades.
    Time,
    /// Logarithmic, over whole decades.
    Amount,
    /// Logarithmic, with ticks at values that were run. Linear if one of them is not positive.
    Size,
    /// Like `Size` if the values span a wide range, and otherwise linear.
    Parameter,
    /// Linear from 0, with whole ticks.
    Tally,
    /// From 0 to 100%.
    Share,
}

/// The ratio of greatest to least value from which a parameter gets a logarithmic axis.
const WIDE_RANGE: f64 = 16.0;

pub struct Axis {
    is_logarithmic: bool,
    /// The ends, as logarithms if the axis is logarithmic.
    ends: (f64, f64),
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis that holds `values`. It may have more ticks than there is room to label.
    pub fn new(quantity: Quantity, mut values: Vec<f64>) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        let (least, greatest) = (*values.first().unwrap_or(&1.0), *values.last().unwrap_or(&1.0));
        let least_positive = values.iter().copied().find(|&value| value > 0.0).unwrap_or(1.0);
        match quantity {
            Quantity::Time => Self::decades(least_positive, greatest, seconds),
            Quantity::Amount => Self::decades(least_positive, greatest, amount),
            Quantity::Size if least > 0.0 => Self::sizes(&values),
            Quantity::Parameter if least > 0.0 && greatest >= WIDE_RANGE * least => {
                Self::sizes(&values)
            }
            Quantity::Size | Quantity::Parameter => {
                let is_whole = values.iter().all(|value| value.fract() == 0.0);
                Self::linear(least, greatest, if is_whole { 1.0 } else { 1e-9 })
            }
            Quantity::Tally => Self::linear(0.0, greatest, 1.0),
            Quantity::Share => {
                let tick = |percent| (f64::from(percent) / 100.0, format!("{percent}%"));
                let ticks = [0, 25, 50, 75, 100].map(tick).into();
                Self { is_logarithmic: false, ends: (-0.04, 1.04), ticks }
            }
        }
    }

    fn decades(least: f64, greatest: f64, label: fn(f64) -> String) -> Self {
        let low = least.log10().floor().max(-12.0);
        let high = greatest.max(least).log10().ceil().max(low + 1.0);
        let stride = ((high - low) / 9.0).ceil() as usize;
        let ticks = (low as i32..=high as i32).step_by(stride).map(|power| 10f64.powi(power));
        let ticks = ticks.map(|value| (value, label(value))).collect();
        Self { is_logarithmic: true, ends: padded(low, high, 0.02), ticks }
    }

    fn sizes(values: &[f64]) -> Self {
        let ends = padded(
            values.first().map_or(0.0, |v| v.log10()),
            values.last().map_or(0.0, |v| v.log10()),
            0.05,
        );
        let ticks = values.iter().map(|&value| (value, value.to_string())).collect();
        Self { is_logarithmic: true, ends, ticks }
    }

    fn linear(least: f64, greatest: f64, finest_step: f64) -> Self {
        let rough = ((greatest - least) / 7.0).max(finest_step);
        let unit = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|m| m * unit >= rough).unwrap_or(10.0) * unit;
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let first = (least / step - 1e-6).ceil();
        let ticks = (0..8).map(|index| (first + f64::from(index)) * step);
        let ticks = ticks.filter(|&value| value <= greatest + step * 1e-6);
        let label = |value: f64| {
            if least == greatest { least.to_string() } else { format!("{value:.decimals$}") }
        };
        let ticks = ticks.map(|value| (value, label(value))).collect();
        Self { is_logarithmic: false, ends: padded(least, greatest, 0.05), ticks }
    }

    /// From 0 at the low end to 1 at the high end. On a logarithmic axis, zero is at the low end.
    pub fn fraction(&self, value: f64) -> f64 {
        self.unclamped(value).clamp(0.0, 1.0)
    }

    pub fn holds(&self, value: f64) -> bool {
        (0.0..=1.0).contains(&self.unclamped(value))
    }

    fn unclamped(&self, value: f64) -> f64 {
        let scaled = if self.is_logarithmic { value.max(0.0).log10() } else { value };
        (scaled - self.ends.0) / (self.ends.1 - self.ends.0)
    }
}

fn padded(low: f64, high: f64, share: f64) -> (f64, f64) {
    let margin = if high > low { (high - low) * share } else { low.abs().max(1.0) };
    (low - margin, high + margin)
}

/// A power of ten, like `100` or `10 M`.
fn amount(value: f64) -> String {
    let prefixes = [(1e12, " T"), (1e9, " G"), (1e6, " M"), (1e3, " k")];
    let (size, prefix) = prefixes.into_iter().find(|(size, _)| value >= *size).unwrap_or((1.0, ""));
    number(value / size) + prefix
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_axis_places_zeros_single_values_and_extremes() {
        use Quantity::*;
        let cases: [&[f64]; 6] =
            [&[], &[0.0], &[4.26], &[0.0, 1e-5, 3.0], &[-2.0, 1e19], &[1e-300]];
        for quantity in [Time, Amount, Size, Parameter, Tally, Share] {
            for values in cases {
                let axis = Axis::new(quantity, values.to_vec());
                let places: Vec<_> = values.iter().map(|&value| axis.fraction(value)).collect();
                assert!(places.iter().all(|place| (0.0..=1.0).contains(place)), "{values:?}");
                assert!(places.is_sorted() && axis.ticks.iter().all(|tick| axis.holds(tick.0)));
            }
        }
    }

    #[test]
    fn ticks_are_round() {
        let labels = |quantity, values: &[f64]| {
            let ticks = Axis::new(quantity, values.to_vec()).ticks;
            ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(", ")
        };
        assert_eq!(labels(Quantity::Time, &[0.0, 2e-4, 0.03]), "100 µs, 1 ms, 10 ms, 100 ms");
        assert_eq!(labels(Quantity::Parameter, &[3.0, 4.26, 5.0]), "3.0, 3.5, 4.0, 4.5, 5.0");
        assert_eq!(labels(Quantity::Tally, &[3.0]), "0, 1, 2, 3");
    }
}
