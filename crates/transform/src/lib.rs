//! Terms to terms, and terms to types.

mod output;
pub mod types;

pub use output::{Note, Origin, Output};
