//! What happens when the system refuses memory, as it does under `ulimit -v`.
//!
//! Rust and C++ both abort then. Here the thread that failed waits for ever instead, and the
//! watchdog reports a memory limit with what was proven.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering};

/// The exit status of a command that met a limit.
pub const LIMIT_REACHED: u8 = 3;

/// Each of the two reserves is this part of the address space.
const RESERVE_SHARE: u64 = 16;

/// Lets a working thread get out of a lock that the watchdog needs.
static WORKERS_RESERVE: Reserve = Reserve::new();
/// Lets the watchdog's thread build and print the answer.
static WATCHDOGS_RESERVE: Reserve = Reserve::new();
static HAS_WATCHDOG: AtomicBool = AtomicBool::new(false);
static IS_EXHAUSTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IS_WATCHDOG: Cell<bool> = const { Cell::new(false) };
}

#[global_allocator]
static ALLOCATOR: NeverFailing = NeverFailing;

/// The tighter of the limits that `ulimit -v` and `ulimit -d` set, in bytes.
pub fn address_space() -> Option<u64> {
    let limit_of = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is valid for one `rlimit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur)
    };
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(limit_of).min()
}

/// Makes this thread the one that outlives a refusal. It must look at [`is_exhausted`] from now on.
pub fn become_watchdog() {
    IS_WATCHDOG.set(true);
    if HAS_WATCHDOG.swap(true, Ordering::Relaxed) {
        return;
    }
    if let Some(bytes) = address_space() {
        WORKERS_RESERVE.fill((bytes / RESERVE_SHARE) as usize);
        WATCHDOGS_RESERVE.fill((bytes / RESERVE_SHARE) as usize);
    }
    #[cfg(feature = "cadical")]
    {
        unsafe extern "C" {
            /// `std::set_new_handler`, which has this name in both C++ libraries for Unix.
            #[link_name = "_ZSt15set_new_handlerPFvvE"]
            fn set_new_handler(handler: extern "C" fn()) -> Option<extern "C" fn()>;
        }
        // SAFETY: the declaration matches the C++ standard's, and the handler does not unwind.
        unsafe { set_new_handler(make_room) };
    }
}

/// Whether the system has refused memory to any thread.
pub fn is_exhausted() -> bool {
    IS_EXHAUSTED.load(Ordering::Relaxed)
}

/// Returns only if an allocation that failed is worth another try. It allocates nothing.
extern "C" fn make_room() {
    IS_EXHAUSTED.store(true, Ordering::Relaxed);
    if HAS_WATCHDOG.load(Ordering::Relaxed) && !IS_WATCHDOG.get() {
        while !WORKERS_RESERVE.release() {
            // SAFETY: `pause` has no preconditions.
            unsafe { libc::pause() };
        }
    } else if !WATCHDOGS_RESERVE.release() {
        let message = b"error: the system has no more memory for this process; see `ulimit -v`\n";
        // SAFETY: the message has this length, and `_exit` has no preconditions.
        unsafe {
            libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
            libc::_exit(LIMIT_REACHED.into());
        }
    }
}

/// Address space that is never touched, and so is no resident memory.
struct Reserve {
    start: AtomicPtr<libc::c_void>,
    bytes: AtomicUsize,
}

impl Reserve {
    const fn new() -> Self {
        Self { start: AtomicPtr::new(libc::MAP_FAILED), bytes: AtomicUsize::new(0) }
    }

    fn fill(&self, bytes: usize) {
        let (access, flags) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
        self.bytes.store(bytes, Ordering::SeqCst);
        // SAFETY: a new anonymous mapping overlaps nothing.
        self.start.store(
            unsafe { libc::mmap(ptr::null_mut(), bytes, access, flags, -1, 0) },
            Ordering::SeqCst,
        );
    }

    /// Whether there was anything to give back.
    fn release(&self) -> bool {
        let start = self.start.swap(libc::MAP_FAILED, Ordering::SeqCst);
        // SAFETY: only one thread gets the mapping from the swap, and nothing points into it.
        start != libc::MAP_FAILED
            && unsafe { libc::munmap(start, self.bytes.load(Ordering::SeqCst)) } == 0
    }
}

struct NeverFailing;

#[inline]
fn persistently(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    loop {
        let block = allocate();
        if !block.is_null() {
            return block;
        }
        make_room();
    }
}

// SAFETY: each method passes its arguments on to the system's allocator, which leaves everything as
// it was when it fails.
unsafe impl GlobalAlloc for NeverFailing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        persistently(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        persistently(|| unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        persistently(|| unsafe { System.realloc(block, layout, bytes) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}
