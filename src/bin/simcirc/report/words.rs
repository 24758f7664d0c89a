//! Numbers and users' text as they appear in sentences, tables and plots.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use simcirc::support::text::{grouped, printable};

/// A time to three digits, in the unit that suits it.
pub fn seconds(time: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];
    // What rounds to 1000 of a unit belongs to the next.
    let (size, unit) =
        units.into_iter().find(|(size, _)| time >= 0.9995 * size).unwrap_or(units[0]);
    format!("{} {unit}", number(time / size))
}

/// A number to three digits, or whole and in groups of thousands when it has more.
pub fn number(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !(1e-4..1e15).contains(&value.abs()) {
        return format!("{value:.1e}");
    }
    let decimals = (2.0 - value.abs().log10().floor()).max(0.0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals > 0 {
        return text.trim_end_matches('0').trim_end_matches('.').into();
    }
    format!("{}{}", if value < 0.0 { "-" } else { "" }, grouped(value.abs().round() as usize))
}

/// The text as it must be written in HTML or SVG, between tags or in an attribute.
pub fn markup(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// At most `columns` wide. The middle goes, since paths and parameters differ at either end.
pub fn shortened(text: &str, columns: usize) -> String {
    let text = printable(text);
    if text.width() <= columns {
        return text;
    }
    let head = fitting(text.chars(), (columns - 1) / 3);
    let tail = fitting(text.chars().rev(), columns - 1 - head.width());
    format!("{head}…{}", tail.chars().rev().collect::<String>())
}

/// The text in lines at most `columns` wide.
pub fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').map(|word| shortened(word, columns)) {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= columns => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word),
        }
    }
    lines
}

fn fitting(letters: impl Iterator<Item = char>, columns: usize) -> String {
    let mut used = 0;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(0);
        used <= columns
    };
    letters.take_while(fits).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_the_unit_that_suits_them() {
        let times = [0.0, 4.2e-8, 1.234e-5, 0.000_999_9, 0.25, 4.0, 86400.0].map(seconds);
        assert_eq!(times, ["0 s", "42 ns", "12.3 µs", "1 ms", "250 ms", "4 s", "86,400 s"]);
    }

    #[test]
    fn large_numbers_are_grouped() {
        let numbers = [100.0, 999.9, -123_456.0, 1_234_567.0, 99.99].map(number);
        assert_eq!(numbers, ["100", "1,000", "-123,456", "1,234,567", "100"]);
    }

    #[test]
    fn wide_letters_count_as_two_columns() {
        assert_eq!(shortened("一二三四五六七八", 9), "一…六七八");
        assert_eq!(wrapped("一二 三四 五", 7), ["一二", "三四 五"]);
    }
}
