//! The plain decoder of the ROM's format, the rescue decoder, and the restoring of what it finds.
#![no_main]

use std::sync::LazyLock;

use oric_tape::{Input, Playback, Speed, Tap, TapFile, Tape, TapeTime};

/// These hold some sync bytes, the header and the body.
const KEPT_EDGES: usize = 1100;
/// The rescue decoder's work grows with the length of the tape.
const MOST_HALVES: usize = 400;

/// A good file with a short leader.
static GOOD: LazyLock<Vec<TapeTime>> = LazyLock::new(|| {
    let good = Tap::from(TapFile::code("A", 0x4000, [0x55; 6])).encode(Speed::Fast);
    let times: Vec<TapeTime> = good.edges().map(|edge| edge.time).collect();
    let kept = &times[times.len() - KEPT_EDGES..];
    kept.iter().map(|&time| time - kept[0]).collect()
});

// The first byte says where the good file is cut off, and the rest are half-waves to follow it.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&cut, halves)) = bytes.split_first() else { return };
    let good = GOOD[..KEPT_EDGES - 4 * usize::from(cut)].iter().copied();
    let signal = oric_fuzz::signal(good, &halves[..halves.len().min(MOST_HALVES)]);
    oric_tape::first_speed(&signal);
    assert!(oric_tape::decode(&signal).files.iter().all(|file| file.header_start <= file.end));
    Tape::from(signal).any_signal(&Playback::default().with_input(Input::Restored)).unwrap();
});
