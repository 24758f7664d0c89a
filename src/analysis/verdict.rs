//! Checking an answer against what is known without solving.
