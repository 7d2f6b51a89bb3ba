//! Terms to terms, and terms to types.
//!
//! ```
//! let cps = shiftwork_transform::transform("cps", "(define (twice f x) (f (f x)))", None)?;
//! assert_eq!(cps.text, "(define (twice f x k)\n  (f x (lambda (v) (f v k))))\n");
//! # Ok::<(), shiftwork_syntax::Diagnostic>(())
//! ```

mod by_name;
mod cps;
mod direct;
mod library;
mod lower;
mod monad;
mod normal;
mod output;
mod print;
mod registry;
mod simulate;
mod tree;
pub mod types;

pub use output::{Note, Origin, Output};
pub use registry::{Transformation, transform, transformations};
