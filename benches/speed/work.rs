//! The work that is timed against MAME, and whose instructions are counted.

use oric_native::output::Existing;
use oric_tape::{Speed, Tap, TapFile};

use crate::common::{Sandbox, media};
use crate::{CORE, ORIC, measure, random_file};

/// The emulated length of each piece of work.
pub(crate) const SECONDS: u32 = 300;
pub(crate) const SAVE: &str = "CSAVE\"DATA\",A#500,E#94FF";
/// Titles that are busy without a key being pressed, and a time by which each has loaded.
pub(crate) const GAMES: [(&str, u32); 4] =
    [("6502oric", 100), ("METABALLS", 100), ("PSY", 280), ("SkoolDaze10", 380)];

/// Disks that MAME can read, and a time by which each has booted.
pub(crate) const DISKS: [(&str, u32); 2] = [("edge", 6), ("space1999-en", 30)];

/// Writes 36 KB as `data.tap` and `data.wav`.
pub(crate) fn write_data(sandbox: &Sandbox) -> TapFile {
    let file = random_file(1, 36 * 1024);
    sandbox.write("data.tap", file.to_bytes());
    let signal = Tap::from(file.clone()).encode(Speed::Fast);
    signal.save(sandbox.path("data.wav"), Existing::Refuse).unwrap();
    file
}

pub(crate) fn title(name: &str) -> String {
    media(&format!("titles/{name}.tap")).display().to_string()
}

pub(crate) fn disk(name: &str) -> String {
    media(&format!("disks/{name}.dsk")).display().to_string()
}

/// Writes the snapshot `game`, of the machine so many seconds after it began to load `tape`.
pub(crate) fn write_game(sandbox: &Sandbox, tape: &str, seconds: u32) {
    let seconds = seconds.to_string();
    let command = [ORIC, "run", tape, "--seconds", &seconds, "--snapshot", "game", "--force"];
    measure(sandbox, CORE, 1, &command);
}
