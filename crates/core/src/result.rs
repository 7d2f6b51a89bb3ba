//! The values of top-level forms.

use crate::data::{Style, write};
use crate::store::Store;
use crate::value::Value;

/// Prints the value of a top-level form.
pub fn print_result(store: &mut Store, value: Value) {
    if value != Value::VOID {
        let line = write(store, value, Style::Write) + "\n";
        store.print(&line);
    }
}
