//! `oric [TAPE]`, with no display and on a virtual one.

#[path = "../common/mod.rs"]
mod common;
mod headless;
#[cfg(all(feature = "desktop", target_os = "linux"))]
mod xvfb;
