//! Outside solvers as engines.
