//! Certificates, and the checker that trusts no engine.
