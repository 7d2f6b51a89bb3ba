//! Shiftwork's page. It only draws: the machines run in a worker.

mod app;
mod browser;
mod components;
mod state;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    // One module serves as the page and as its first worker, so what they share is fetched once.
    if web_sys::window().is_some() {
        yew::Renderer::<app::App>::new().render();
    } else {
        shiftwork_worker::serve();
    }
}
