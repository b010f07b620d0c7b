//! The two things that are asked of JavaScript, and stand-ins for where there is none.

#[cfg(target_family = "wasm")]
#[wasm_bindgen::prelude::wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub(crate) fn milliseconds() -> f64;

    #[wasm_bindgen(js_name = showProgress)]
    pub(crate) fn show_progress(done: f32);
}

#[cfg(not(target_family = "wasm"))]
pub(crate) fn milliseconds() -> f64 {
    use std::sync::LazyLock;
    use std::time::Instant;

    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64() * 1e3
}

#[cfg(not(target_family = "wasm"))]
pub(crate) fn show_progress(_: f32) {}
