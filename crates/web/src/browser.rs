//! The few things that are asked of JavaScript, and stand-ins for where there is none.

pub(crate) use self::world::{date, milliseconds, random, show_progress};

#[cfg(target_family = "wasm")]
mod world {
    #[wasm_bindgen::prelude::wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = performance, js_name = now)]
        pub(crate) fn milliseconds() -> f64;

        #[wasm_bindgen(js_namespace = Date, js_name = now)]
        pub(crate) fn date() -> f64;

        #[wasm_bindgen(js_namespace = Math)]
        pub(crate) fn random() -> f64;

        #[wasm_bindgen(js_name = showProgress)]
        pub(crate) fn show_progress(done: f32);
    }
}

#[cfg(not(target_family = "wasm"))]
mod world {
    use std::time::UNIX_EPOCH;

    pub(crate) use self::date as milliseconds;

    pub(crate) fn date() -> f64 {
        UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64() * 1e3
    }

    pub(crate) fn random() -> f64 {
        date().fract()
    }

    pub(crate) fn show_progress(_: f32) {}
}
