//! OpenQASM 2.

use std::io::Write;

use super::{WriteError, WriteOptions};
use crate::Function;

pub(super) fn write(_: &Function, _: &mut dyn Write, _: &WriteOptions) -> Result<(), WriteError> {
    Err(std::io::Error::from(std::io::ErrorKind::Unsupported).into())
}
