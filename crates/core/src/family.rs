//! The CEK machine and those that add registers to it.
//!
//! `shared` takes the transitions that all their figures have in common. Whatever involves more
//! than the current context it hands back as a `Control`, and each machine's own `step` has an arm
//! for each such transition of its figure.

mod binding;
mod call;
mod cek;
mod code;
mod context;
mod control;
mod correspondence;
mod environment;
mod frame_view;
mod hierarchy;
mod layer;
mod marked;
mod marks;
mod meta;
mod meta_context;
mod reduction;
mod rules;
mod shared;
pub mod term_view;
mod theorem;
mod tower;
mod trail;
mod trail_list;
mod variables;
mod view;

use crate::registry::MachineInfo;
use crate::survey::{Feature, Need};
pub use layer::{State, holes};
pub use theorem::{Theorem, Verdict, in_lock_step, theorem};

pub static MACHINES: &[&MachineInfo] = &[
    &cek::CEK,
    &meta::META,
    &trail::TRAIL,
    &marks::MARKS,
    &hierarchy::HIERARCHY,
    &cek::CK,
    &meta::META_SUBST,
    &hierarchy::HIERARCHY_SUBST,
    &reduction::REDUCTION,
];

/// The simplest machine for these needs; if none will do, one that can say what is missing.
pub fn simplest(needs: &[Need]) -> &'static MachineInfo {
    let dynamic = needs.iter().any(|need| need.feature == Feature::Dynamic);
    let delimited = if dynamic { &trail::TRAIL } else { &meta::META };
    // Only `reduction` has both levels and operators other than `shift` and `control`.
    let choices =
        [&cek::CEK, delimited, &hierarchy::HIERARCHY, &marks::MARKS, &reduction::REDUCTION];
    choices.into_iter().find(|machine| machine.lacks(needs).is_none()).unwrap_or(&marks::MARKS)
}
