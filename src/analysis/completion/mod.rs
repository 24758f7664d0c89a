//! The best completion of don't-cares.
