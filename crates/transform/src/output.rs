//! What a transformation gives.

use serde::{Deserialize, Serialize};
use shiftwork_syntax::Span;

/// A program, and how it answers to the one that it was made from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Output {
    /// Scheme, ready to run.
    pub text: String,
    pub origins: Vec<Origin>,
    /// Remarks on pieces of `text`, such as that one is an administrative redex.
    pub notes: Vec<Note>,
    /// Remarks on pieces of the source, such as what an analysis found there.
    pub source_notes: Vec<Note>,
}

/// A piece of the result, and the piece of the source that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Origin {
    pub result: Span,
    pub source: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    pub span: Span,
    pub text: String,
}
