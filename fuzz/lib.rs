//! What the fuzz targets share.

use std::sync::LazyLock;

use oric_tape::{Playback, Signal, SignalBuilder, Speed, Tap, TapFile, Tape, TapeTime};

/// Plays the file that `signature` and `rest` make. It may be refused, in words fit for a terminal.
pub fn play(signature: &[u8], rest: &[u8]) {
    let played = Tape::from_bytes("fuzz", [signature, rest].concat()).and_then(|tape| {
        tape.warnings().iter().for_each(|warning| assert_printable(warning));
        tape.any_signal(&Playback::default())
    });
    if let Err(error) = played {
        assert_eq!(error.file(), "fuzz");
        assert_printable(&error.to_string());
    }
}

/// Panics if `text` could steer a terminal.
pub fn assert_printable(text: &str) {
    assert!(!text.contains(char::is_control), "{text:?}");
}

/// A signal whose half-waves are `halves`, in units of 4 µs, after `start`.
pub fn signal(start: impl IntoIterator<Item = TapeTime>, halves: &[u8]) -> Signal {
    let mut builder = SignalBuilder::new(false);
    start.into_iter().for_each(|time| builder.edge_at(time));
    halves.iter().for_each(|&half| builder.edge_after(TapeTime::from_micros(4 * u64::from(half))));
    builder.finish()
}

/// A good file with a short leader, cut off where the first byte says, and then any half-waves.
pub fn spoilt_file(bytes: &[u8]) -> Signal {
    /// These hold some sync bytes, the header and the body.
    const KEPT_EDGES: usize = 1800;
    static EDGES: LazyLock<Vec<TapeTime>> = LazyLock::new(|| {
        let good = Tap::from(TapFile::code("A", 0x4000, [0x55; 20])).encode(Speed::Fast);
        let times: Vec<TapeTime> = good.edges().map(|edge| edge.time).collect();
        let kept = &times[times.len() - KEPT_EDGES..];
        kept.iter().map(|&time| time - kept[0]).collect()
    });
    let (&cut, halves) = bytes.split_first().unwrap_or((&0, &[]));
    signal(EDGES[..KEPT_EDGES - 4 * usize::from(cut)].iter().copied(), halves)
}
