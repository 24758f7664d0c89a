//! What to run: `settings` `resolve` to a plan, which a `grid` spells out as runs.

pub mod files;
pub mod grid;
mod paths;
pub mod record;
pub mod resolve;
pub mod resume;
pub mod settings;
pub mod sizes;
