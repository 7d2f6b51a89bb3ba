//! The page's dealings with the browser.

pub mod address;
pub mod bridge;
pub mod glue;
pub mod highlights;
pub mod keys;
pub mod measure;
pub mod storage;

/// Milliseconds since 1970.
pub fn now() -> u64 {
    js_sys::Date::now() as u64
}
