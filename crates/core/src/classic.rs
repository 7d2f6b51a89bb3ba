//! The classic machines for the pure language, and the one for arithmetic.
