//! The address bar follows the page, without adding to the history.

use gloo::utils::{history, window};
use shiftwork_core::Link;
use wasm_bindgen::JsValue;

/// Browsers refuse to change the address much more often than this.
pub const MILLISECONDS_BETWEEN_CHANGES: u32 = 330;

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// The page's own address, without query or fragment.
pub fn base() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split(['#', '?']).next().unwrap_or_default().to_owned()
}

pub const EMBED: &str = "?embed";

pub fn is_embedded() -> bool {
    window().location().search().is_ok_and(|query| query == EMBED)
}

pub fn follow(link: &Link) {
    let _ = history().replace_state_with_url(&JsValue::NULL, "", Some(&link.encode()));
}
