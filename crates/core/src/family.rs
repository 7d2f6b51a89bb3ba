//! The CEK machine and those that add registers to it.
//!
//! `shared` takes the transitions that all their figures have in common. Whatever involves more
//! than the current context it hands back as a `Control`, and each machine's own `step` has an arm
//! for each such transition of its figure.

mod call;
mod cek;
mod code;
mod context;
mod environment;
mod frame_view;
mod meta;
mod meta_context;
mod rules;
mod shared;
mod trail;
mod trail_list;
mod view;

use crate::registry::MachineInfo;
use crate::survey::{Feature, Need};

pub static MACHINES: &[&MachineInfo] = &[&cek::CEK, &meta::META, &trail::TRAIL];

/// The simplest machine for these needs; if none will do, one that can say what is missing.
pub fn simplest(needs: &[Need]) -> &'static MachineInfo {
    let dynamic = needs.iter().any(|need| need.feature == Feature::Dynamic);
    let delimited = if dynamic { &trail::TRAIL } else { &meta::META };
    [&cek::CEK, delimited].into_iter().find(|m| m.lacks(needs).is_none()).unwrap_or(delimited)
}
