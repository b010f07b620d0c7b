//! Checks that a tape survives a poor cassette deck. `main` can be a `#[test]` as it stands.
//!
//! `cargo run --example verify`

use oric_lab::Lab;
use oric_machine::Rom;
use oric_tape::{Input, Playback, Tape, Wear};

fn main() -> Result<(), oric_tape::Error> {
    let tape = Tape::from_bytes("demo.tap", include_bytes!("../assets/demo.tap"))?;
    let files = tape.contents()?.tap;
    let lab = Lab::new([Rom::free()])
        .with_playback(Playback::default().with_input(Input::Circuit))
        .expecting(files);

    for speed in [0.95, 1.05] {
        let deck = Wear::default().speed(speed).wow(0.01).low_pass(4000.0).hiss(25.0);
        let report = lab.verify(&deck.play(&tape)?.into_audio()?.into())?;
        assert!(report.is_right(), "{report}");
        print!("{report}");
    }
    Ok(())
}
