//! Any bytes as a turbo file, with one edge moved. What is read back is never wrong.
#![no_main]

use oric_tape::{Encoding, SignalBuilder, Tap, TapFile, TapeTime};

/// Enough for a loader to be worth while.
const LEAST_LENGTH: usize = 600;
/// Writing and reading take time for each.
const MOST_BYTES: usize = 600;

libfuzzer_sys::fuzz_target!(|input: (u8, u16, u8, &[u8])| {
    let (page, edge_from_end, delay, bytes) = input;
    let body = [&bytes[..bytes.len().min(MOST_BYTES)], &[0; LEAST_LENGTH]].concat();
    let start = 0xC000 - 0x100 * u16::from(page % 0x80) - body.len() as u16;
    let file = TapFile::code("A", start, body);
    let signal = Tap::from(file.clone()).encode(Encoding::Turbo);

    let moved = signal.edges().count().saturating_sub(edge_from_end.into());
    let mut spoilt = SignalBuilder::new(signal.starts_high());
    for (index, edge) in signal.edges().enumerate() {
        let delay = if index == moved { delay.into() } else { 0 };
        spoilt.edge_at(edge.time + TapeTime::from_micros(delay));
    }
    spoilt.hold_until(signal.duration());

    for found in oric_tape::listed_files(&spoilt.finish()).iter().filter(|found| found.is_turbo) {
        assert!(file.body().starts_with(found.file.body()));
        assert_eq!(found.file.missing() == 0, found.file.body() == file.body());
    }
});
