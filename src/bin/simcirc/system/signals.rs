//! What Ctrl-C and other signals do to a sweep and to a solve.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Ctrl-C needs no cleaning up, only a word. A limit on file size should fail like a full disk.
pub fn prepare_for_sweep() {
    extern "C" fn say_and_die(signal: libc::c_int) {
        let message = b"\nInterrupted. The same command resumes the sweep.\n";
        // SAFETY: all three may be called in a signal handler, and the message has this length.
        unsafe {
            libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
    // SAFETY: neither call installs a handler.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        // A parent that ignores the end of its children would leave no workers to reap.
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
    }
    on_interrupt(say_and_die);
}

/// Makes the next Ctrl-C end the watchdog's time, so that what is proven can still be printed.
/// A second one ends the process.
pub fn defer_interrupt() {
    extern "C" fn remember(signal: libc::c_int) {
        IS_INTERRUPTED.store(true, Ordering::Relaxed);
        // SAFETY: `signal` may be called in a signal handler.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
    }
    on_interrupt(remember);
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// Dies of a deferred Ctrl-C, since a shell leaves a loop only then.
pub fn pass_on_interrupt() {
    if is_interrupted() {
        // SAFETY: `raise` takes only a number.
        unsafe { libc::raise(libc::SIGINT) };
    }
}

fn on_interrupt(handler: extern "C" fn(libc::c_int)) {
    // SAFETY: the handler has the signature that `signal` expects, and both of ours are safe to run
    // at any moment.
    unsafe {
        // A shell starts background jobs with Ctrl-C ignored, and they should stay so.
        if libc::signal(libc::SIGINT, libc::SIG_IGN) != libc::SIG_IGN {
            libc::signal(libc::SIGINT, handler as *const () as libc::sighandler_t);
        }
    }
}
