//! The Scheme and Racket libraries.
