//! How large each flaw must be to be named. `docs/verify.md` lists these.
//!
//! They decide only what is worth mentioning: whether a file loads is for the ROM to say. The tests
//! hold them between a fresh tape, which must show no flaw, and the worn-tape ladder, whose wear
//! must be named.

/// As a part of the right speed.
pub(super) const SPEED_ERROR: f64 = 0.04;
/// Wow, or flutter, as an RMS part of the speed.
pub(super) const SPEED_VARIATION: f64 = 0.015;
/// Against the middle of the band.
pub(super) const TREBLE_DB: f64 = -3.0;
pub(super) const BASS_DB: f64 = -2.0;
pub(super) const SIGNAL_TO_NOISE_DB: f64 = 22.0;
/// Against full scale.
pub(super) const PEAK_DB: f64 = -20.0;
/// Against the signal's RMS level.
pub(super) const HUM: f64 = 0.25;
pub(super) const OFFSET: f64 = 0.3;
/// Below the usual level.
pub(super) const DROPOUT_DB: f64 = 7.0;
/// The share of the samples that lie flat.
pub(super) const FLATNESS: f64 = 0.5;
pub(super) const LEADER_SECONDS: f64 = 0.1;
/// Many TAP files are one byte short, and load all the same.
pub(super) const MISSING_BYTES: usize = 1;

/// A duller or noisier signal has single edges out of place, which would be taken for flutter.
pub(super) const SHARP_EDGE_TREBLE_DB: f64 = -10.0;
pub(super) const SHARP_EDGE_SIGNAL_TO_NOISE_DB: f64 = 12.0;

/// A peak above this has met the limit of the sound card.
pub(super) const FULL_SCALE: f64 = 0.99;
/// The halves of a short wave differ by more microseconds than this only if they were distorted.
pub(super) const UNEVENNESS: f64 = 8.0;
/// So many microseconds under the ROM's shortest wave pass: 5 samples at 44.1 kHz, 113 µs, load.
pub(super) const SHORTEST_WAVE_SLACK: f64 = 3.0;

/// The share of a file's edges that the input circuit loses or adds, where other flaws are named
/// too. Those move the count a little either way.
pub(super) const CHANGED_EDGES: f64 = 0.25;
/// The microseconds by which the circuit changes a wave: under half of turbo's step between lengths.
pub(super) const WAVE_SHIFT: f64 = 12.0;
