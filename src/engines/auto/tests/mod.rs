//! Every rule, restriction and tactic against the definition of V(f). Each test also shows that what
//! it tests finds something, so that none passes by doing nothing.

mod algebra;
mod cases;
mod findings;
mod layers;
mod rules;
mod schedule;
mod threads;
