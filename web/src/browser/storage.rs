//! Drafts in local storage, each under a key of its own so that two tabs lose nothing of each other's.

use crate::state::Draft;
use web_sys::Storage;

const PREFIX: &str = "shiftwork.v1.draft.";

fn storage() -> Option<Storage> {
    gloo::utils::window().local_storage().ok()?
}

pub fn drafts() -> Vec<Draft> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let draft = |key: String| serde_json::from_str(&storage.get_item(&key).ok()??).ok();
    keys.filter(|key| key.starts_with(PREFIX)).filter_map(draft).collect()
}

/// Whether there was room for it.
pub fn save(draft: &Draft) -> bool {
    let saved = || {
        storage()?
            .set_item(&format!("{PREFIX}{}", draft.id), &serde_json::to_string(draft).ok()?)
            .ok()
    };
    saved().is_some()
}

pub fn delete(id: u64) {
    storage().map(|storage| storage.remove_item(&format!("{PREFIX}{id}")));
}
