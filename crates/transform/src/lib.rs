//! Terms to terms, and terms to types.
//!
//! ```
//! use shiftwork_transform::{Options, transform};
//!
//! let cps = transform("cps", "(define (twice f x) (f (f x)))", &Options::default())?;
//! assert_eq!(cps.text, "(define (twice f x k)\n  (f x (lambda (v) (f v k))))\n");
//! # Ok::<(), shiftwork_syntax::Diagnostic>(())
//! ```

mod by_name;
#[doc(hidden)]
pub mod calls;
mod cps;
mod defunctionalize;
mod direct;
mod flow;
mod library;
mod lift;
mod lower;
mod machine;
mod monad;
mod normal;
mod output;
mod pattern;
mod print;
mod record;
mod refunctionalize;
mod registry;
mod scope;
mod simulate;
mod specialize;
mod tree;
pub mod types;

pub use output::{Configuration, Note, Origin, Output, Transition};
#[doc(hidden)]
pub use registry::procedures;
pub use registry::{Options, Transformation, transform, transformations};
#[doc(hidden)]
pub use scope::names_continuation;
