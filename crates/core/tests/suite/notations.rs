//! Infix notation, and text as it arrives.
