//! Checks that a tape survives a poor cassette deck. `main` can be a `#[test]` as it stands.
//!
//! `cargo run --example verify`

use oric::lab::Lab;
use oric::machine::Rom;
use oric::tape::{Input, Playback, Wear};

fn main() -> Result<(), oric::tape::Error> {
    let tape = oric::player::demo();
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
