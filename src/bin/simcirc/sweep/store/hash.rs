//! The hash behind the names that a folder keeps.

use simcirc::gf2::Subspace;
use simcirc::support::hash::fnv1a;

pub fn stable_hash(text: &str) -> u64 {
    fnv1a(text.bytes())
}

/// `h` and the [`stable_hash`] of the basis as compact JSON, such as `[[0,2]]`. The letter keeps a
/// spreadsheet from reading a number.
pub fn basis_hash(space: &Subspace) -> String {
    format!("h{:016x}", stable_hash(&serde_json::json!(space).to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hash_is_fixed_for_good() {
        assert_eq!(stable_hash("foobar"), 0x8594_4171_f739_67e8);
        assert_eq!(basis_hash(&Subspace::zero()), "h09612b07b5ecb5a5");
        let one_period = Subspace::span([[0, 2].into_iter().collect()]);
        assert_eq!(basis_hash(&one_period), "h589cfae0392be289");
    }
}
