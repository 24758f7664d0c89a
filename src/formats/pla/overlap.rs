//! Whether a PLA gives some point of some output two different marks.

/// The search may take quadratic time, and serves only a note. So it ends after this many looks at a
/// cell, plus a few for each cell of the table, which are enough for any list of single points.
const BASE_LOOKS: usize = 1 << 22;
const LOOKS_PER_CELL: usize = 4;

pub(super) enum Overlap {
    None,
    Found,
    Unknown,
}

/// Splits the rows with the one mark and those with the other by one input after another, keeping
/// together the rows whose cubes can still meet.
pub(super) fn between<'a>(
    rows: impl Iterator<Item = &'a [u8]> + Clone,
    inputs: usize,
    marks: [u8; 2],
) -> Overlap {
    let allowed = BASE_LOOKS + LOOKS_PER_CELL * rows.clone().map(<[u8]>::len).sum::<usize>();
    let marked = |mark| rows.clone().filter(|row| row[inputs..].contains(&mark)).collect();
    let mut waiting: Vec<(usize, [Vec<&[u8]>; 2])> = vec![(0, marks.map(marked))];
    let mut looks = 0;
    while let Some((column, [first, second])) = waiting.pop() {
        if first.is_empty() || second.is_empty() {
            continue;
        }
        if looks > allowed {
            return Overlap::Unknown;
        }
        if column < inputs {
            looks += first.len() + second.len();
            for (cell, opposite) in [(b'0', b'1'), (b'1', b'0'), (b'-', b'-')] {
                let own: Vec<_> = first.iter().copied().filter(|row| row[column] == cell).collect();
                if !own.is_empty() {
                    let meets = |row: &&[u8]| cell == b'-' || row[column] != opposite;
                    waiting
                        .push((column + 1, [own, second.iter().copied().filter(meets).collect()]));
                }
            }
            continue;
        }
        let mut outputs = inputs..first[0].len();
        looks += (first.len() + second.len()) * outputs.len();
        let has = |rows: &[&[u8]], output: usize, mark| rows.iter().any(|row| row[output] == mark);
        if outputs.any(|output| has(&first, output, marks[0]) && has(&second, output, marks[1])) {
            return Overlap::Found;
        }
    }
    Overlap::None
}
