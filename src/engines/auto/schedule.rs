//! Sharing one thread's time among its tactics.
//!
//! No one can tell beforehand which tactic will work, so the one that has cost the least goes next,
//! with more effort the longer it has failed. That alone would leave a slow and sure method one
//! share among many. So SAT and the BDD of all outputs are each owed a share of all the time, and a
//! tactic of known cost is owed its turn once the others have had as long.

use std::time::Duration;

use super::knowledge::{Knowledge, News};
use super::shares::Shares;
use super::tactic::{Kind, Tactic};
use super::tuning::{
    DECAY, EARLY_BDD_DISCOUNT, EFFORT_GROWTH, EFFORT_PER_NODE, FINITE_DISCOUNT, FIRST_EFFORT,
    GRACE, LAST_SIMULATION_SHARE, NEW_PROBLEM, PATIENCE, PENALTY_FAILURES, PENALTY_TIME,
    PROOF_EFFORT_GROWTH, SAT_PATIENCE, SUCCESS_DISCOUNT, WITNESS_PENALTY,
};

/// It is told how long each turn took, and never looks at the clock itself.
pub(super) struct Schedule<'a> {
    accounts: Vec<Account<'a>>,
    /// The dimension of the candidate space when the costs last decayed.
    dimension: usize,
    /// Whether only the last candidates were left when the current turn began.
    has_last_candidates: bool,
    /// The time of which shares are owed: all turns, with a discount for those that ruled out.
    spent: Duration,
}

/// A tactic and its record.
struct Account<'a> {
    tactic: Box<dyn Tactic + 'a>,
    /// Its time so far, with failures weighing more than successes.
    cost: Duration,
    /// How often it has narrowed the candidates.
    successes: u32,
    /// The attempts since its last success, and roughly their time.
    failures: u32,
    wasted: Duration,
    /// The time of all its turns.
    spent: Duration,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(tactics: Vec<Box<dyn Tactic + 'a>>) -> Self {
        let zero = Duration::ZERO;
        let account = |tactic| Account {
            tactic,
            cost: zero,
            successes: 0,
            failures: 0,
            wasted: zero,
            spent: zero,
        };
        let accounts = tactics.into_iter().map(account).collect();
        Self { accounts, dimension: usize::MAX, has_last_candidates: false, spent: zero }
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(Kind) -> bool) {
        self.accounts.retain(|account| is_kept(account.tactic.kind()));
    }

    /// The position of the tactic whose turn it is and its effort, unless none applies.
    pub(super) fn next(&mut self, knowledge: &Knowledge) -> Option<(usize, Duration)> {
        let dimension = knowledge.candidates.dimension();
        if dimension as f64 <= self.dimension as f64 * NEW_PROBLEM {
            self.dimension = dimension;
            self.accounts.iter_mut().for_each(Account::decay);
        }
        let had_last_candidates =
            std::mem::replace(&mut self.has_last_candidates, knowledge.has_last_candidates());
        let is_proof_interrupted = had_last_candidates && !self.has_last_candidates;
        let shares = Shares::among(self.accounts.iter().map(|it| &*it.tactic as _), knowledge);
        let waiting = self.accounts.iter().enumerate().filter_map(|(position, account)| {
            let delay = account.tactic.delay(knowledge)?;
            let is_owed = self.is_owed(account, delay, &shares);
            // A constraint has changed the basis, and its new vectors should not hold up the proof.
            let is_urgent = is_proof_interrupted && account.tactic.refutes_cheaply();
            Some((!is_urgent, !is_owed, account.cost + delay, position))
        });
        let (.., position) = waiting.min()?;
        let Account { tactic, wasted, .. } = &self.accounts[position];
        let is_proof = self.has_last_candidates && shares.of(tactic.kind()) > 0.0;
        let growth = if is_proof { PROOF_EFFORT_GROWTH } else { EFFORT_GROWTH };
        let one_pass = FIRST_EFFORT + EFFORT_PER_NODE * knowledge.graph.node_count() as u32;
        // Without a cap, because a tactic that starts anew must some day be given long enough.
        Some((position, one_pass + *wasted / growth))
    }

    pub(super) fn tactic(&mut self, position: usize) -> &mut (dyn Tactic + 'a) {
        &mut *self.accounts[position].tactic
    }

    /// Records that a turn of the tactic at `position` took `time` and brought `news`.
    pub(super) fn charge(&mut self, position: usize, time: Duration, news: News) {
        let account = &mut self.accounts[position];
        let price = match account.tactic.kind() {
            Kind::Finite | Kind::Promising => time / FINITE_DISCOUNT,
            Kind::Bdd if self.spent < GRACE => time / EARLY_BDD_DISCOUNT,
            _ => time,
        };
        account.spent += time;
        // A rule that keeps ruling out may soon be done, unless a proof is needed anyway.
        let is_on_course = news == News::Major && !self.has_last_candidates;
        self.spent = match (account.tactic.kind(), news) {
            // The cheap rules should see what a long turn has left, before its shares fall due.
            (Kind::Large, News::Major) => self.spent.saturating_sub(time / SUCCESS_DISCOUNT),
            _ if is_on_course => self.spent + time / SUCCESS_DISCOUNT,
            _ => self.spent + time,
        };
        // Simulation finds witnesses far more cheaply, so one is no success for a solver.
        let is_costly_witness = news == News::Witness && account.tactic.kind() == Kind::Sat;
        if news == News::None || is_costly_witness {
            let penalty = if is_costly_witness { WITNESS_PENALTY } else { account.penalty() };
            account.cost += price * (1 + penalty);
            account.failures += 1;
            account.wasted += time;
            return;
        }
        // There may be thousands of outputs to settle, each with a larger table than the last.
        let is_slow_success = news == News::Minor && account.tactic.kind() == Kind::Large;
        account.cost += if is_slow_success { price } else { price / SUCCESS_DISCOUNT };
        account.failures = 0;
        account.wasted /= 2;
        // One step inwards often opens the way for the next of its kind.
        if news == News::Major {
            account.cost /= 2;
            account.successes += 1;
        }
    }

    /// Whether `account` goes before the tactics that have cost less.
    fn is_owed(&self, account: &Account, delay: Duration, shares: &Shares) -> bool {
        let is_behind = |had, share| had < self.spent.saturating_sub(GRACE).mul_f64(share);
        let others_have_had = |each: Duration| GRACE.max(PATIENCE * each) <= self.spent;
        match account.tactic.kind() {
            // Many short turns would only take from the proof of the last candidates.
            Kind::Large if self.has_last_candidates && PATIENCE * delay < GRACE => false,
            Kind::Large => others_have_had(account.cost + delay),
            // Rules that keep ruling out a little stay cheap, and would keep it waiting for ever.
            Kind::Finite if !self.has_last_candidates => others_have_had(account.spent + delay),
            _ if self.has_last_candidates && account.tactic.refutes_cheaply() => {
                is_behind(account.spent, LAST_SIMULATION_SHARE)
            }
            // Loading a large graph is not worth it before more time is spent.
            Kind::Sat | Kind::SecondSolver if SAT_PATIENCE * delay > self.spent => false,
            kind => {
                let of_kind = self.accounts.iter().filter(|other| other.tactic.kind() == kind);
                let had = of_kind.map(|other| other.spent).sum();
                delay <= self.spent && is_behind(had, shares.of(kind))
            }
        }
    }
}

impl Account<'_> {
    /// How many times over its next failure counts.
    fn penalty(&self) -> u32 {
        let for_time = self.wasted.div_duration_f64(PENALTY_TIME) as u32;
        match self.tactic.kind() {
            Kind::Fresh | Kind::Large => {
                for_time + self.failures / PENALTY_FAILURES / (1 + self.successes)
            }
            Kind::Cumulative
            | Kind::Finite
            | Kind::Promising
            | Kind::Bdd
            | Kind::BlownUpBdd
            | Kind::SecondSolver => for_time,
            Kind::Sat => 0,
        }
    }

    fn decay(&mut self) {
        (self.cost, self.failures, self.wasted) = (self.cost / DECAY, 0, self.wasted / DECAY);
    }
}
