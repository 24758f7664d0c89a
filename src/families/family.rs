//! What a file must give to define a family.

use super::instance::Instance;
use super::parameters::{Parameter, Request};
use crate::support::random::Random;

/// Builds a member whose size and parameters have been checked.
pub(super) type Recipe = Box<dyn FnOnce(&mut Random) -> Instance>;

/// A family of functions, with one member for each size, seed and choice of parameters.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
    pub(super) parameters: &'static [Parameter],
    pub(super) recipe: fn(&Request) -> Result<Recipe, String>,
}
