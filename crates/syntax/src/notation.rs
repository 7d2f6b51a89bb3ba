use serde::{Deserialize, Serialize};

/// The concrete syntax that a program is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Notation {
    Scheme,
}

impl Notation {
    pub const ALL: &[Notation] = &[Notation::Scheme];

    /// The name that `--notation` and links use.
    pub fn id(self) -> &'static str {
        match self {
            Notation::Scheme => "scheme",
        }
    }

    /// The notation that a file's extension stands for.
    pub fn of_extension(extension: &str) -> Option<Notation> {
        matches!(extension, "scm" | "rkt" | "ss").then_some(Notation::Scheme)
    }

    /// The notation that `source` most likely uses.
    pub fn detect(_source: &str) -> Notation {
        Notation::Scheme
    }
}
