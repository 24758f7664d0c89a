//! Inputs, their values and shifts, as people write them.

use crate::Names;
use crate::gf2::Vector;
use crate::support::text::{count, printable, some_of};

/// Why a text names no inputs, values or shift.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SelectionError {
    /// An item of the list, and the first of the inputs that there are.
    #[error("`{}` matches no input; {}", printable(.0), .1)]
    NoMatch(String, String),
    /// An input that is given two values.
    #[error("the input `{}` is fixed twice", printable(.0))]
    FixedTwice(String),
    /// A text that is not `INPUTS=VALUE` with a whole number.
    #[error("`{}` is not INPUTS=VALUE with a value like 12, 0xc or 0b1100", printable(.0))]
    NoValue(String),
    /// A value like `0010`, which may be meant as a decimal number or as bits in either order.
    #[error(
        "`{0}` could be bits or a decimal number: write 0b{0}, where the last bit is the first input's"
    )]
    BareBits(String),
    /// Several assignments in one text.
    #[error("`{}` has more than one `=`: give each assignment by itself", printable(.0))]
    SeveralValues(String),
    /// The bits that a value needs, and the inputs that are to hold it.
    #[error("the value has {}, which is too wide for {}", count(*.0, "bit"), count(*.1, "input"))]
    TooWide(usize, usize),
    /// The length of a bit string, and the number of inputs.
    #[error("the shift has {}, but the function has {}", count(*.0, "bit"), count(*.1, "input"))]
    WrongLength(usize, usize),
}

impl Names {
    /// The positions of the inputs in `list`, in its order. Its items are separated by commas: names,
    /// patterns with `*` and `?`, positions such as `@3`, and ranges such as `@0..63` with both ends.
    ///
    /// ```
    /// let f = simcirc::formats::parse_expression("inputs a, key0, key1; f = a ^ key0 & key1")?.function;
    /// assert_eq!(f.names().select_inputs("key*,@0")?, [1, 2, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn select_inputs(&self, list: &str) -> Result<Vec<usize>, SelectionError> {
        // A name may have a comma or a blank in it.
        let whole = self.matching(|name| name == list);
        if !whole.is_empty() {
            return Ok(whole);
        }
        let items = list.split(',').map(|item| self.select_item(item.trim()));
        Ok(items.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The same for outputs, unless an item matches none.
    pub fn select_outputs(&self, list: &str) -> Option<Vec<usize>> {
        Self { inputs: self.outputs.clone(), outputs: Vec::new() }.select_inputs(list).ok()
    }

    /// The values that texts like `key*=0x2b7e` give to inputs, for [`Function::fix_inputs`]. The
    /// first input of a list gets the lowest bit.
    ///
    /// [`Function::fix_inputs`]: crate::Function::fix_inputs
    pub fn assign_inputs(
        &self,
        assignments: &[impl AsRef<str>],
    ) -> Result<Vec<(usize, bool)>, SelectionError> {
        let (mut values, mut is_fixed) = (Vec::new(), vec![false; self.inputs.len()]);
        for text in assignments.iter().map(AsRef::as_ref) {
            let no_value = || SelectionError::NoValue(text.to_owned());
            let (list, digits) = text.rsplit_once('=').ok_or_else(no_value)?;
            let value = number(digits).ok_or_else(no_value)?;
            let inputs = self.select_inputs(list).map_err(|cause| match list.contains('=') {
                true => SelectionError::SeveralValues(text.to_owned()),
                false => cause,
            })?;
            let digits = digits.trim();
            let is_like_bits =
                digits.len() > 1 && (digits.starts_with('0') || digits.len() == inputs.len());
            if is_like_bits && is_bits(digits) && !value.is_zero() {
                return Err(SelectionError::BareBits(digits.to_owned()));
            }
            if let Some(highest) = value.highest().filter(|&highest| highest >= inputs.len()) {
                return Err(SelectionError::TooWide(highest + 1, inputs.len()));
            }
            for (bit, input) in inputs.into_iter().enumerate() {
                if std::mem::replace(&mut is_fixed[input], true) {
                    return Err(SelectionError::FixedTwice(self.inputs[input].clone()));
                }
                values.push((input, value.get(bit)));
            }
        }
        Ok(values)
    }

    /// The shift that `text` means: a bit for each input with input 0 leftmost, or else a list of
    /// the inputs to flip, as for [`Names::select_inputs`].
    pub fn parse_shift(&self, text: &str) -> Result<Vector, SelectionError> {
        let is_bits = is_bits(text);
        if is_bits && text.len() == self.inputs.len() {
            return Ok(text.match_indices('1').map(|(input, _)| input).collect());
        }
        match self.select_inputs(text) {
            Err(_) if is_bits => Err(SelectionError::WrongLength(text.len(), self.inputs.len())),
            inputs => Ok(inputs?.into_iter().collect()),
        }
    }

    fn select_item(&self, item: &str) -> Result<Vec<usize>, SelectionError> {
        let mut found = self.matching(|name| name == item);
        if found.is_empty() {
            found = self.range(item).unwrap_or_else(|| self.matching(|name| fits(item, name)));
        }
        if !found.is_empty() {
            return Ok(found);
        } else if item.contains(char::is_whitespace) {
            // That is how an answer lists the inputs that a vector flips.
            let words = item.split_whitespace().map(|word| self.select_item(word));
            return Ok(words.collect::<Result<Vec<_>, _>>()?.concat());
        }
        let known = match self.inputs.len() {
            0 => "there are none".to_owned(),
            all => format!("@0..{} are {}", all - 1, some_of(&self.inputs)),
        };
        Err(SelectionError::NoMatch(item.to_owned(), known))
    }

    /// The positions of `@3`, `@0..7` or `@7..0`, if all of them exist.
    fn range(&self, item: &str) -> Option<Vec<usize>> {
        let ends = item.strip_prefix('@')?;
        let (first, last) = ends.split_once("..").unwrap_or((ends, ends));
        let position = |text: &str| text.parse().ok().filter(|&at| at < self.inputs.len());
        let (first, last) = (position(first)?, position(last.trim_start_matches('@'))?);
        Some(if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() })
    }

    fn matching(&self, is_meant: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.inputs.len()).filter(|&input| is_meant(&self.inputs[input])).collect()
    }
}

fn is_bits(text: &str) -> bool {
    text.bytes().all(|letter| matches!(letter, b'0' | b'1'))
}

/// Whether `name` fits `pattern`. Brackets stand for themselves, since buses have them in their names.
fn fits(pattern: &str, name: &str) -> bool {
    let (pattern, name): (Vec<char>, Vec<char>) =
        (pattern.chars().collect(), name.chars().collect());
    // For each length, whether the pattern so far fits the start of the name that is so long.
    let mut fitting: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    for wanted in pattern {
        if wanted == '*' {
            (0..name.len()).for_each(|length| fitting[length + 1] |= fitting[length]);
            continue;
        }
        for (length, &letter) in name.iter().enumerate().rev() {
            fitting[length + 1] = fitting[length] && (wanted == '?' || wanted == letter);
        }
        fitting[0] = false;
    }
    fitting[name.len()]
}

/// The bits of a decimal, `0x` or `0b` number of any length.
fn number(text: &str) -> Option<Vector> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let prefixed = [("0x", 16), ("0b", 2), ("", 10)].into_iter();
    let (digits, radix) =
        prefixed.filter_map(|(it, radix)| Some((text.strip_prefix(it)?, radix))).next()?;
    let mut words = vec![0u64];
    for digit in digits.chars() {
        let mut carry = u128::from(digit.to_digit(radix)?);
        for word in &mut words {
            carry += u128::from(*word) * u128::from(radix);
            (*word, carry) = (carry as u64, carry >> 64);
        }
        words.extend((carry > 0).then_some(carry as u64));
    }
    (!digits.is_empty()).then(|| Vector::from_words(&words))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(inputs: &str) -> Names {
        Names { inputs: inputs.split(';').map(String::from).collect(), outputs: Vec::new() }
    }

    #[test]
    fn lists_have_names_patterns_positions_and_ranges() {
        let names = names("a;k[0];k[1];k[10];x,y;*");
        for (list, positions) in [
            ("k[1], a", &[2, 0][..]),
            ("k*", &[1, 2, 3]),
            ("k[?]", &[1, 2]),
            ("*0]", &[1, 3]),
            ("@3..1,@5", &[3, 2, 1, 5]),
            ("a k[0]", &[0, 1]),
            ("x,y", &[4]),
            ("*", &[5]),
        ] {
            assert_eq!(names.select_inputs(list).unwrap(), positions, "{list}");
        }
        for list in ["", "a,", "b", "a,b*", "@6", "@0..6", "@-1", "k"] {
            assert!(
                matches!(names.select_inputs(list), Err(SelectionError::NoMatch(..))),
                "{list}"
            );
        }
    }

    #[test]
    fn the_first_input_gets_the_lowest_bit() {
        let names = names("a;b;c");
        for text in ["c,a,b=6", "c,a,b=0x6", "@2,@0..1=0B0_110"] {
            assert_eq!(names.assign_inputs(&[text]).unwrap(), [(2, false), (0, true), (1, true)]);
        }
        assert_eq!(number("36893488147419103233"), Some(Vector::from_iter([0, 65])));
        assert_eq!(names.assign_inputs(&["a,b=4"]), Err(SelectionError::TooWide(3, 2)));
        assert_eq!(
            names.assign_inputs(&["a=1", "*=1"]),
            Err(SelectionError::FixedTwice("a".into()))
        );
        for text in ["a", "a=", "a=0x", "a=-1", "a=ff"] {
            assert_eq!(names.assign_inputs(&[text]), Err(SelectionError::NoValue(text.into())));
        }
    }

    #[test]
    fn a_value_that_could_be_bits_is_not_taken_as_decimal() {
        let names = names("a;b;c;d");
        for digits in ["0010", "01", "1010"] {
            let refusal = Err(SelectionError::BareBits(digits.into()));
            assert_eq!(names.assign_inputs(&[format!("*={digits}")]), refusal);
        }
        let ten = [(0, false), (1, true), (2, false), (3, true)];
        assert_eq!(names.assign_inputs(&["*=10"]).unwrap(), ten);
        assert_eq!(names.assign_inputs(&["a,b=00"]).unwrap(), [(0, false), (1, false)]);
        assert!(matches!(names.assign_inputs(&["a=1,b=0"]), Err(SelectionError::SeveralValues(_))));
    }

    #[test]
    fn a_shift_is_bits_if_it_has_one_for_each_input() {
        let names = names("1;10;011");
        assert_eq!(names.parse_shift("011"), Ok(Vector::from_iter([1, 2])));
        assert_eq!(names.parse_shift("10"), Ok(Vector::unit(1)));
        assert_eq!(names.parse_shift("0110"), Err(SelectionError::WrongLength(4, 3)));
    }
}
