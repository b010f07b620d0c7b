//! What the fuzz targets share.

use oric_player::Media;
use oric_tape::{Playback, Signal, SignalBuilder, Source, Tape, TapeTime};

/// Divides an input that has several parts. No text has it, and no signature.
const SEPARATOR: u8 = 0xFE;

/// At most so many parts of `bytes`.
pub fn parts(bytes: &[u8], most: usize) -> impl Iterator<Item = &[u8]> {
    bytes.splitn(most, |&byte| byte == SEPARATOR)
}

/// Opens a file as the player does. It may be refused, in words fit for a terminal.
pub fn open(bytes: &[u8]) {
    match Media::from_source(Source::from_bytes("fuzz", bytes)) {
        // A TAP has been read by now, and encoding it would take far longer.
        Ok(Media::Set(set)) => {
            set.passed_over.iter().for_each(|cause| assert_printable(cause));
            set.tapes.into_iter().filter(|tape| tape.tap().is_none()).map(Ok).for_each(play_tape);
        }
        Ok(_) => {}
        Err(error) => assert_printable(&error.to_string()),
    }
}

/// Plays the file that `signature` and `rest` make. It may be refused, in words fit for a terminal.
pub fn play(signature: &[u8], rest: &[u8]) {
    play_tape(Tape::from_bytes("fuzz", [signature, rest].concat()));
}

fn play_tape(tape: Result<Tape, oric_tape::Error>) {
    let played = tape.and_then(|tape| {
        tape.all_warnings().iter().for_each(|warning| assert_printable(warning));
        tape.any_signal(&Playback::default())
    });
    if let Err(error) = played {
        assert!(error.to_string().starts_with("fuzz"), "{error}");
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
