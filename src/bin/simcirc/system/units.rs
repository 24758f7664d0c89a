//! Times and amounts of memory as people write and read them.

use std::time::Duration;

/// Far beyond any run, and small enough to add to any clock.
const LONGEST_SECONDS: f64 = 1e9;

const SIZE_PREFIXES: [&str; 5] = ["", "k", "m", "g", "t"];

/// Reads a time like `10`, `0.5`, `250ms`, `90s`, `5m` or `2h`. A bare number is seconds.
pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let malformed = || "expected seconds like 10 or 0.5, or a time like 250ms, 5m or 2h".to_owned();
    let (number, unit) = split_unit(text).ok_or_else(malformed)?;
    let seconds = match unit.as_str() {
        "ms" => number / 1e3,
        "" | "s" | "sec" => number,
        "m" | "min" => number * 60.0,
        "h" => number * 3600.0,
        _ => return Err(malformed()),
    };
    if !(1e-9..=LONGEST_SECONDS).contains(&seconds) {
        return Err(format!("a time must be above 0 and at most {LONGEST_SECONDS} seconds"));
    }
    Ok(Duration::from_secs_f64(seconds))
}

/// Reads an amount of memory like `100M`, `2G` or `1.5GiB`. Every unit is a power of 1024, as for
/// Slurm and `ulimit`, and a bare number is bytes.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let malformed = || "expected a size like 100M, 2G or 1.5GiB".to_owned();
    let (number, unit) = split_unit(text).ok_or_else(malformed)?;
    let prefix = unit.strip_suffix("ib").or_else(|| unit.strip_suffix('b')).unwrap_or(&unit);
    let power = SIZE_PREFIXES.iter().position(|&known| known == prefix).ok_or_else(malformed)?;
    let bytes = number * 1024f64.powi(power as i32);
    if !(2f64.powi(20)..2f64.powi(63)).contains(&bytes) {
        return Err("a size must be at least 1M and below 2^63 bytes; write it like 100M".into());
    }
    Ok(bytes as u64)
}

fn split_unit(text: &str) -> Option<(f64, String)> {
    let text = text.trim();
    let number = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    Some((number.trim().parse().ok()?, text[number.len()..].to_ascii_lowercase()))
}

/// Writes an amount of memory like `100M` or `1.5G`, to two decimals.
pub fn format_size(bytes: u64) -> String {
    let power = (bytes.max(1).ilog(1024) as usize).min(SIZE_PREFIXES.len() - 1);
    let number = bytes as f64 / 1024f64.powi(power as i32);
    format!("{}{}", (number * 100.0).round() / 100.0, SIZE_PREFIXES[power].to_uppercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_with_or_without_a_unit() {
        let cases = [("10", 10.0), ("0.5", 0.5), ("250ms", 0.25), ("5 min", 300.0), ("2H", 7200.0)];
        for (text, seconds) in cases {
            assert_eq!(parse_seconds(text), Ok(Duration::from_secs_f64(seconds)));
        }
        for text in ["", "0", "-1", "inf", "NaN", "1e300", "1,5", "3 weeks"] {
            assert!(parse_seconds(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_are_powers_of_1024() {
        let cases = [("100M", 100 << 20), ("2g", 2 << 30), ("1.5GiB", 3 << 29), ("4 MB", 4 << 20)];
        for (text, bytes) in cases {
            assert_eq!(parse_size(text), Ok(bytes));
            assert_eq!(parse_size(&format_size(bytes)), Ok(bytes));
            assert_eq!(parse_size(&bytes.to_string()), Ok(bytes));
        }
        for text in ["", "100", "0G", "-1G", "G", "1X", "1e30T"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
