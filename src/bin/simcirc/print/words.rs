//! Files, functions and vectors as they appear in a line of text.

use std::path::Path;

use simcirc::Names;
use simcirc::gf2::Vector;
use simcirc::support::text::printable;

/// A vector of at most this many inputs is also shown as bits.
const MAX_BITS: usize = 64;

pub fn file_name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { printable(&path.to_string_lossy()) }
}

/// `text` as one argument of a command that is shown to be copied into a shell.
pub fn shell_word(text: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-+./:,@=".contains(letter);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    format!("'{}'", printable(text).replace('\'', r"'\''"))
}

/// The inputs that a vector flips, after its bits if those are few.
pub fn shift(vector: &Vector, names: &Names) -> String {
    let flipped =
        if vector.is_zero() { "nothing".to_owned() } else { listed(vector.ones(), &names.inputs) };
    format!("{}flip {flipped}", bits(vector, names).map(|bits| bits + "  ").unwrap_or_default())
}

/// The inputs that are 1 at a point, after its bits if those are few.
pub fn point(vector: &Vector, names: &Names) -> String {
    let ones = match vector.is_zero() {
        true => "all inputs are 0".to_owned(),
        false => format!("1 at {}", listed(vector.ones(), &names.inputs)),
    };
    bits(vector, names).map(|bits| bits + "  ").unwrap_or_default() + &ones
}

/// A nonzero vector as `--period` takes it.
pub fn shift_argument(vector: &Vector, names: &Names) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("@{first}..{last}"),
        _ => format!("@{}", run[0]),
    };
    let ones: Vec<usize> = vector.ones().collect();
    let runs = ones.chunk_by(|one, next| one + 1 == *next);
    bits(vector, names).unwrap_or_else(|| runs.map(range).collect::<Vec<_>>().join(","))
}

/// A bit for each of `inputs` inputs, with input 0 leftmost.
pub fn bit_string(vector: &Vector, inputs: usize) -> String {
    (0..inputs).map(|input| if vector.get(input) { '1' } else { '0' }).collect()
}

fn bits(vector: &Vector, Names { inputs, .. }: &Names) -> Option<String> {
    (1..=MAX_BITS).contains(&inputs.len()).then(|| bit_string(vector, inputs.len()))
}

/// The names at `positions`, with blanks between them.
pub fn listed(positions: impl IntoIterator<Item = usize>, names: &[String]) -> String {
    joined(positions, names, " ")
}

/// The names at `positions` as a sum.
pub fn sum(positions: impl IntoIterator<Item = usize>, names: &[String]) -> String {
    joined(positions, names, " ^ ")
}

fn joined(positions: impl IntoIterator<Item = usize>, names: &[String], between: &str) -> String {
    positions.into_iter().map(|at| printable(&names[at])).collect::<Vec<_>>().join(between)
}
