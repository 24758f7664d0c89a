//! The answer of `shift`.

use std::io::{self, Write};

use serde::Serialize;
use simcirc::Names;
use simcirc::analysis::{Shifts, Status};

use super::output::Printable;
use super::space;
use super::words::shift;

#[derive(Serialize)]
pub struct ShiftAnswer<'a> {
    #[serde(skip)]
    pub files: [String; 2],
    pub engine: &'a str,
    #[serde(flatten)]
    pub names: &'a Names,
    #[serde(flatten)]
    pub shifts: &'a Shifts,
}

impl Printable for ShiftAnswer<'_> {
    fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        let periods = &self.shifts.periods;
        writeln!(out, "f is {} and g is {}.", self.files[0], self.files[1])?;
        match (&self.shifts.shift, periods.status) {
            (Some(found), _) => {
                writeln!(out, "f(x) = g(x + s) for the shift s:\n  {}", shift(found, self.names))?;
                space::describe(out, "All shifts are s + V(f), and V(f)", periods, self.names)?;
            }
            (None, Status::Solved) => {
                writeln!(out, "There is no shift: no s has f(x) = g(x + s).")?
            }
            (None, status) => {
                writeln!(out, "No shift is found or ruled out{}.", space::reason(status))?
            }
        }
        space::cost(out, self.engine, periods)
    }
}
