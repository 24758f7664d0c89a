//! Statistics, plots and the page for a sweep.
