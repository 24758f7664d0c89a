//! Seeded families of functions, each with its answer where that is known by construction.
//!
//! A family, a size, a seed and the parameters name one function on every machine and in every
//! release.
//!
//! ```
//! use simcirc::families::Family;
//!
//! let parameters = [("secret".to_owned(), "0110".to_owned())].into();
//! let instance = Family::named("two-to-one")?.generate(4, 0, &parameters)?;
//! assert_eq!(instance.periods.unwrap().basis()[0].ones().collect::<Vec<_>>(), [1, 2]);
//! # Ok::<(), simcirc::families::FamilyError>(())
//! ```

mod block_cipher;
mod ciphers;
mod disguised;
mod family;
mod hidden_weighted_bit;
mod instance;
mod multiplier;
mod parameters;
mod parity;
mod parts;
mod pigeonhole;
mod planted;
mod random_bdd;
mod random_circuit;
mod random_cnf;
mod two_to_one;

use std::collections::BTreeMap;

pub use family::Family;
use family::Recipe;
pub use instance::Instance;
pub use parameters::Parameter;
use parameters::Request;

use crate::support::random::Random;
use crate::support::text::{printable, suggestion};

const FAMILIES: &[Family] = &[
    random_cnf::FAMILY,
    random_circuit::FAMILY,
    parity::FAMILY,
    pigeonhole::FAMILY,
    hidden_weighted_bit::FAMILY,
    multiplier::FAMILY,
    random_bdd::FAMILY,
    planted::FAMILY,
    two_to_one::FAMILY,
    disguised::FAMILY,
    ciphers::EVEN_MANSOUR,
    ciphers::FEISTEL,
    ciphers::CBC_MAC,
];

/// Why a family has no such member.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FamilyError {
    /// No family has this name.
    #[error("there is no family `{}`; {}", printable(.0), suggestion(.0, FAMILIES.iter().map(|family| family.name)))]
    Unknown(String),
    /// The size or a parameter does not suit the family.
    #[error("{family}: {cause}")]
    Unsuitable {
        /// The family's name.
        family: &'static str,
        /// What is wrong, in words.
        cause: String,
    },
}

impl Family {
    /// Every family.
    pub fn all() -> &'static [Self] {
        FAMILIES
    }

    /// The family that has this name.
    pub fn named(name: &str) -> Result<Self, FamilyError> {
        let found = FAMILIES.iter().find(|family| family.name == name);
        found.copied().ok_or_else(|| FamilyError::Unknown(name.to_owned()))
    }

    /// The name on the command line and in a sweep's rows.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the members are and what n counts, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The parameters besides the size and the seed.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }

    /// The `given` parameters in their one spelling, with the defaults of the others.
    pub fn settings(
        &self,
        given: &BTreeMap<String, String>,
    ) -> Result<BTreeMap<String, String>, FamilyError> {
        parameters::settings(self.parameters, given).map_err(|cause| self.unsuitable(cause))
    }

    /// Whether [`Family::generate`] would succeed, without its cost.
    pub fn check(&self, n: usize, given: &BTreeMap<String, String>) -> Result<(), FamilyError> {
        self.recipe_for(n, given).map(drop)
    }

    /// The member of size `n` for this seed and these parameters.
    pub fn generate(
        &self,
        n: usize,
        seed: u64,
        given: &BTreeMap<String, String>,
    ) -> Result<Instance, FamilyError> {
        Ok(self.recipe_for(n, given)?(&mut Random::new(seed)))
    }

    fn recipe_for(
        &self,
        n: usize,
        given: &BTreeMap<String, String>,
    ) -> Result<Recipe, FamilyError> {
        let request = Request::new(n, self.settings(given)?);
        request.and_then(|request| (self.recipe)(&request)).map_err(|cause| self.unsuitable(cause))
    }

    fn unsuitable(&self, cause: String) -> FamilyError {
        FamilyError::Unsuitable { family: self.name, cause }
    }
}
