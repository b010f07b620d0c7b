//! Sizes far above real use, beyond which a file is refused instead of filling the memory.

use std::ops::RangeInclusive;

use oric_signal::TapeTime;

use super::Cause;

const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;

/// The most bytes in a TAP file: eight hours at the ROM's fast speed.
pub const TAP_BYTES: u64 = 4 * MIB;
/// The most bytes in an ORT, CSW or TZX file, and that a CSW may unpack to.
pub const UNPACKED_BYTES: u64 = 128 * MIB;
/// The most bytes that a tape in a zip may unpack to.
pub const ZIPPED_BYTES: u64 = 1024 * MIB;
/// The longest tape, in hours.
pub const HOURS: u64 = 6;
/// The most edges in a signal: [`HOURS`] of the ROM's quickest tone, with room to spare.
pub const EDGES: usize = 128 << 20;
/// The sample rates that are read and written, in hertz.
pub(crate) const SAMPLE_RATES: RangeInclusive<u32> = 4_000..=768_000;
/// The most channels in a recording.
pub(crate) const CHANNELS: usize = 32;

const DURATION: TapeTime = TapeTime::from_micros(HOURS * 3600 * 1_000_000);

/// Refuses what is not within a limit, which `limit` puts into words.
pub(super) fn check(is_within: bool, limit: impl FnOnce() -> String) -> Result<(), Cause> {
    if is_within { Ok(()) } else { Err(Cause::TooLarge(limit())) }
}

pub(crate) fn check_bytes(bytes: u64, limit: u64, of: &str) -> Result<(), Cause> {
    check(bytes <= limit, || match (limit % MIB, limit % KIB) {
        (0, _) => format!("{} MiB for {of}", limit / MIB),
        (_, 0) => format!("{} KiB for {of}", limit / KIB),
        _ => format!("{limit} bytes for {of}"),
    })
}

pub(crate) fn check_duration(duration: TapeTime) -> Result<(), Cause> {
    check(duration <= DURATION, || format!("{HOURS} hours of tape"))
}

pub(crate) fn check_edges(edges: usize) -> Result<(), Cause> {
    check(edges <= EDGES, || format!("{EDGES} edges"))
}

pub(crate) fn check_sample_rate(rate: u32) -> Result<(), Cause> {
    if SAMPLE_RATES.contains(&rate) {
        return Ok(());
    }
    let (least, most) = SAMPLE_RATES.into_inner();
    Err(Cause::Unsupported(format!("a sample rate of {rate} Hz is outside {least} to {most} Hz")))
}
