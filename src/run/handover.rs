//! Taking turns between the thread of some pausable work and the thread that owns it.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

#[derive(Debug, Default)]
pub(super) struct Handover {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Paused,
    Running {
        pause_at: Option<Instant>,
    },
    Ended,
}

impl Handover {
    /// For the owner: waits while the work has a turn, and tells whether it has ended.
    pub(super) fn run_until(&self, pause_at: Option<Instant>) -> bool {
        if *self.lock() == State::Paused {
            self.change_to(State::Running { pause_at });
        }
        *self.wait_while(|state| matches!(state, State::Running { .. })) == State::Ended
    }

    /// For the work: if its turn is over, waits for the next.
    pub(super) fn pause_if_due(&self) {
        if matches!(*self.lock(), State::Running { pause_at: Some(at) } if Instant::now() >= at) {
            self.change_to(State::Paused);
            self.wait_for_turn();
        }
    }

    pub(super) fn wait_for_turn(&self) {
        drop(self.wait_while(|state| *state == State::Paused));
    }

    pub(super) fn end(&self) {
        self.change_to(State::Ended);
    }

    fn change_to(&self, state: State) {
        *self.lock() = state;
        self.changed.notify_all();
    }

    fn wait_while(&self, holds: impl FnMut(&mut State) -> bool) -> MutexGuard<'_, State> {
        self.changed.wait_while(self.lock(), holds).unwrap_or_else(PoisonError::into_inner)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
