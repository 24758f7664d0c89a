//! Injective layers. If g is injective, g ∘ h has the periods of h, so g can be peeled off. Doing so
//! again and again takes a block cipher's rounds apart, as its decryption would.
//!
//! Each way of peeling gives a graph whose outputs determine the old ones and are determined by them,
//! or `None` if it finds nothing. Inputs that no candidate flips are the same at x and at x + s, so
//! they count as known.

pub(crate) mod blocks;
pub(crate) mod determined;
pub(crate) mod sums;
