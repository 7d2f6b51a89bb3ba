//! Type inference for `shift` and `reset`.
