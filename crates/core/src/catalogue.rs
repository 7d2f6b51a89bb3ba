//! What is known of every machine without its code, so that a build which leaves most machines out
//! can still list them and choose among them.

use crate::registry::{EVERY_FAMILY as FAMILIES, MachineInfo};
use crate::survey::{Feature, Need};

#[derive(Clone, Copy)]
pub struct Listing {
    pub id: &'static str,
    pub family: &'static str,
    pub summary: &'static str,
    runs: &'static [Feature],
}

/// Copied while compiling, so that nothing here refers to a machine.
pub static CATALOGUE: [Listing; 21] = {
    let mut listings = [Listing { id: "", family: "", summary: "", runs: &[] }; _];
    let (mut group, mut index, mut filled) = (0, 0, 0);
    while group < FAMILIES.len() {
        let MachineInfo { id, family, summary, runs, .. } = *FAMILIES[group][index];
        listings[filled] = Listing { id, family, summary, runs };
        (index, filled) = (index + 1, filled + 1);
        if index == FAMILIES[group].len() {
            (group, index) = (group + 1, 0);
        }
    }
    assert!(filled == listings.len());
    listings
};

impl Listing {
    pub fn lacks<'a>(&self, needs: &'a [Need]) -> Option<&'a Need> {
        needs.iter().find(|need| !self.runs.contains(&need.feature))
    }
}

/// The simplest machine for these needs; if none will do, one that can say what is missing.
pub fn simplest(needs: &[Need]) -> &'static str {
    let dynamic = needs.iter().any(|need| need.feature == Feature::Dynamic);
    let runs = |id: &&str| {
        CATALOGUE.iter().any(|machine| machine.id == *id && machine.lacks(needs).is_none())
    };
    // Only `reduction` has both levels and operators other than `shift` and `control`.
    let choices = [
        "cek",
        if dynamic { "trail" } else { "meta" },
        "hierarchy",
        "marks",
        "reduction",
        "prolog-count",
    ];
    choices.into_iter().find(runs).unwrap_or("marks")
}
