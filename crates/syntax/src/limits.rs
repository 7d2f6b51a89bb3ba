//! The bounds on input, past which a program is refused.

use crate::{Diagnostic, Span};

pub const SOURCE_BYTES: usize = 1 << 20;
pub const NESTING: usize = 2_000;
/// Looking a name up walks the scopes around it, and each binding of a `let*` is one.
pub const SCOPES: u32 = 10_000;
/// Each level of the CPS hierarchy is a register.
pub const LEVELS: u8 = 100;

pub fn check_size(source: &str) -> Result<(), Diagnostic> {
    if source.len() <= SOURCE_BYTES {
        return Ok(());
    }
    let message = format!("the program has {} bytes, and the limit is 1 MB", source.len());
    Err(Diagnostic::unplaced(message))
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new("this is nested too deeply: the limit is 2,000 levels", span)
}
