//! A program's data in the heap: building it, taking it apart, comparing it and writing it.
//! Nothing here recurses on the data, which may be a million long or deep.

mod constant;
mod equal;
mod integer;
mod list;
mod procedure;
mod values;
mod write;

pub use constant::constant;
pub use equal::{equal, eqv};
pub use procedure::{Closure, Continuation};
pub use values::values;
pub use write::{Style, atom, show, write};
