//! The classic, CPS and Prolog machines.
