//! Lists and ranges of sizes, as `-n` takes them.

use std::str::FromStr;

const MOST_SIZES: usize = 1_000_000;

/// Sizes in ascending order, each once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sizes(pub Vec<usize>);

impl FromStr for Sizes {
    type Err = String;

    /// Reads `8,12,20`, `8..12`, `8..64:8`, `16..4096:x2` or a mix. A range includes its ends.
    fn from_str(text: &str) -> Result<Self, String> {
        let mut sizes = Vec::new();
        for item in text.split(',') {
            sizes.extend(range(item.trim())?.take(MOST_SIZES + 1));
            if sizes.len() > MOST_SIZES {
                return Err(format!("more than {MOST_SIZES} sizes; give a step, as in 8..4096:x2"));
            }
        }
        sizes.sort_unstable();
        sizes.dedup();
        Ok(Self(sizes))
    }
}

fn range(item: &str) -> Result<impl Iterator<Item = usize>, String> {
    let number = |text: &str| {
        text.trim().parse::<usize>().map_err(|_| {
            format!("{item:?} is not a size or a range like 8..12, 8..64:8 or 16..4096:x2")
        })
    };
    let (first, rest) = item.split_once("..").unwrap_or((item, item));
    let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
    let (first, last) = (number(first)?, number(last.strip_prefix('=').unwrap_or(last))?);
    let (factor, increment) = match step.trim().strip_prefix(['x', 'X', '*']) {
        Some(factor) => (number(factor)?, 0),
        None => (1, number(step)?),
    };
    let next = move |&size: &usize| size.checked_mul(factor)?.checked_add(increment);
    if last < first {
        return Err(format!("the range {item} ends before it starts"));
    }
    if next(&first).is_some_and(|second| second <= first) {
        return Err(format!("the step of the range {item} does not make it grow"));
    }
    Ok(std::iter::successors(Some(first), next).take_while(move |&size| size <= last))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_include_their_ends() {
        let sizes = |text: &str| text.parse::<Sizes>().unwrap().0;
        assert_eq!(sizes("20, 8,12,8"), [8, 12, 20]);
        assert_eq!(sizes("0..2,7"), [0, 1, 2, 7]);
        assert_eq!(sizes("8..32:8"), [8, 16, 24, 32]);
        assert_eq!(sizes("16..100:x2"), [16, 32, 64]);
        assert_eq!(sizes(&format!("1..{}:x2", usize::MAX)).len(), usize::BITS as usize);
    }

    #[test]
    fn absurd_ranges_are_refused_with_the_cause() {
        for (text, cause) in [
            ("", "not a size"),
            ("8..", "not a size"),
            ("-3", "not a size"),
            ("8:2", "not a size"),
            ("99999999999999999999999", "not a size"),
            ("64..8", "ends before"),
            ("8..64:0", "grow"),
            ("8..64:x1", "grow"),
            ("0..64:x2", "grow"),
            ("1..999999999999", "more than"),
        ] {
            assert!(text.parse::<Sizes>().unwrap_err().contains(cause), "{text}");
        }
    }
}
