//! Long work that leaves the interpreter free, and that Ctrl-C ends.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use simcirc::Canceller;

/// How often Python gets to handle signals.
const TICK: Duration = Duration::from_millis(20);
/// How long cancelled work is waited for. One huge step may take longer, and then ends by itself.
const TIME_TO_STOP: Duration = Duration::from_millis(300);
/// As much as the main thread has on most systems, which is what the library is tested with.
const STACK_BYTES: usize = 8 << 20;

/// Runs `work` on a thread of its own. If a signal's handler raises, the work is cancelled.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Canceller) -> T + Send + 'static,
) -> PyResult<T> {
    let (canceller, (sender, receiver)) = (Canceller::new(), mpsc::channel());
    let obeyed = canceller.clone();
    thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(work(&obeyed))))
        .map_err(|cause| PyMemoryError::new_err(format!("cannot start a thread: {cause}")))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("simcirc panicked, which is a bug in it"));
                }
            }
            // At the interpreter's exit nobody is left to ask, and the work goes down with it.
            if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
                canceller.cancel();
                receiver.recv_timeout(TIME_TO_STOP).ok();
                return Err(raised);
            }
        }
    })
}
