//! The worker with the complete core: every machine and notation, the exports and the workbench.

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    shiftwork_worker::serve();
}
