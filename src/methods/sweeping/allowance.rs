//! How much work a pass may put into its next question.
//!
//! A missed equivalence makes all those above it hard. So questions are paid for by the gates that
//! are copied and merged: a pass that is going well can afford hard ones, and one that has lost its
//! way soon ends, and leaves the rest to a pass with higher limits.

use super::tuning::{
    GATES_PER_PAIR, LEAST_WORK, MAX_HALVINGS, PAIRS_IN_HAND, PARTS_OF_BALANCE, WORTH_OF_A_MERGE,
};

pub(super) struct Allowance {
    /// The work that is in hand.
    balance: u64,
    per_pair: u64,
}

impl Allowance {
    pub(super) fn new(per_pair: u64) -> Self {
        Self { balance: PAIRS_IN_HAND * per_pair, per_pair }
    }

    /// Records that a gate was copied.
    pub(super) fn earn(&mut self, was_merged: bool) {
        let worth = if was_merged { WORTH_OF_A_MERGE } else { 1 };
        self.balance += worth * self.per_pair / GATES_PER_PAIR;
    }

    /// The work for a pair from a class with `unmerged` such members, unless it is too little.
    pub(super) fn for_pair(&self, unmerged: usize) -> Option<u64> {
        let most = self.per_pair >> unmerged.min(MAX_HALVINGS);
        Some(most.min(self.balance / PARTS_OF_BALANCE)).filter(|&work| work >= LEAST_WORK)
    }

    pub(super) fn spend(&mut self, work: u64) {
        self.balance = self.balance.saturating_sub(work);
    }
}
