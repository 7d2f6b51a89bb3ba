//! What `web/ts` exports.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = glue)]
extern "C" {
    #[derive(Clone, PartialEq)]
    pub type Editor;

    #[wasm_bindgen(constructor)]
    pub fn new(parent: &web_sys::Element, edited: JsValue, toggled: JsValue) -> Editor;
    #[wasm_bindgen(method)]
    pub fn replace(this: &Editor, text: &str);
    #[wasm_bindgen(method, js_name = setNotation)]
    pub fn set_notation(this: &Editor, notation: &str);
    #[wasm_bindgen(method)]
    pub fn append(this: &Editor, line: &str);
    #[wasm_bindgen(method)]
    pub fn cursor(this: &Editor) -> u32;
    #[wasm_bindgen(method)]
    pub fn mark(this: &Editor, json: &str);
    #[wasm_bindgen(method)]
    pub fn point(this: &Editor, from: u32, to: u32);
    #[wasm_bindgen(method)]
    pub fn select(this: &Editor, offset: u32);

    #[wasm_bindgen(js_name = showResult)]
    pub fn show_result(
        host: &web_sys::Element,
        editor: &Editor,
        text: &str,
        pieces: &[u32],
        notes: Vec<String>,
    );
    pub fn download(name: &str, text: &str);
    #[wasm_bindgen(js_name = keepOffline)]
    pub fn keep_offline(replaced: JsValue);
    #[wasm_bindgen(js_name = noteFrames)]
    pub fn note_frames();
    #[wasm_bindgen(js_name = moveFrames)]
    pub fn move_frames();
    #[wasm_bindgen(js_name = watchFiles)]
    pub fn watch_files(opened: JsValue);
    #[wasm_bindgen(catch, js_name = fetchText)]
    pub async fn fetch_text(path: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = copyText)]
    pub async fn copy_text(text: &str) -> Result<(), JsValue>;
}
