//! Notes and errors on standard error.

/// As `eprintln!`, which would panic when nobody reads the messages any more.
macro_rules! tell {
    ($($arguments:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stderr(), $($arguments)*);
    }};
}

pub(crate) use tell;
