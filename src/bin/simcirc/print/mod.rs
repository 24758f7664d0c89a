//! All that the commands print.

pub mod console;
pub mod messages;
pub mod output;
pub mod saved;
pub mod shifts;
pub mod solution;
pub mod space;
pub mod spinner;
pub mod verdict;
pub mod words;
