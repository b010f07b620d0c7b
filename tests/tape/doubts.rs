//! Doubt that travels beside a TAP, and `oric tape edit`.

use std::fs;

use oric_tape::{Tap, TapFile};

use crate::common::{Sandbox, noise};
use crate::odd_recordings::zip;
use crate::sound::{RATE, recording, wav};
use crate::{files_in, fixture};

fn game() -> TapFile {
    TapFile::code("GAME", 0x4000, noise(1, 600))
}

/// A sandbox with `good.tap`, and `worn.wav` of which a few bytes are lost.
fn worn() -> Sandbox {
    let (sandbox, mut samples) = (Sandbox::new(), recording(&game()));
    let at = samples.len() - 2 * RATE as usize;
    samples[at..at + 600].fill(0.0);
    sandbox.write("worn.wav", wav(&samples));
    sandbox.write("good.tap", game().to_bytes());
    sandbox
}

#[test]
fn every_command_that_reads_a_rescued_tap_knows_its_doubts() {
    let sandbox = worn();
    let heard = sandbox.list("worn.wav", 1);
    sandbox.tape("convert worn.wav a.tap").exits(1);
    sandbox.tape("extract a.tap out").exits(1);
    sandbox.tape("convert good.tap a.tap joined.tap").exits(1);
    for (name, file) in [("a.tap", 0), ("out/01-GAME.tap", 0), ("joined.tap", 1)] {
        let listed = sandbox.list(name, 1);
        assert_eq!(listed["files"][file]["doubtful"], heard["files"][0]["doubtful"], "{name}");
    }
    sandbox.oric(["verify", "a.tap"]).exits(1).prints("rescued with doubts");
    sandbox.oric(["run", "a.tap"]).warns("1 file in doubt, as a.tap.doubts.json says");
    sandbox.oric(["disk", "make", "a.dsk", "a.tap"]).exits(1);
    // Sound that is written afresh is clear, but no surer.
    sandbox.tape("convert a.tap a.wav").exits(1);
    sandbox.tape("convert worn.wav a.wav b.tap").exits(1);
    assert_eq!(sandbox.list("a.wav", 1)["files"][0]["doubtful"], heard["files"][0]["doubtful"]);
    sandbox.tape("convert good.tap good.wav").exits(0);
    sandbox.tape("convert a.tap good.wav c.tap").exits(0);
    assert_eq!(files_in(&sandbox.read("c.tap")), [game()]);
}

#[test]
fn doubts_follow_a_renamed_tap_and_never_another() {
    let sandbox = worn();
    sandbox.tape("convert worn.wav a.tap").exits(1);
    fs::rename(sandbox.path("a.tap"), sandbox.path("b.tap")).unwrap();
    sandbox.list("b.tap", 1);
    sandbox.list("good.tap", 0);
    let members = ["b.tap", "a.tap.doubts.json"].map(|name| (name, sandbox.read(name)));
    sandbox.write("a.zip", zip(&members.each_ref().map(|(name, bytes)| (*name, &bytes[..]))));
    sandbox.list("a.zip", 1);
    sandbox.tape("convert good.tap a.tap").exits(2).warns("a.tap.doubts.json: the file exists");
    sandbox.write("a.tap", game().to_bytes());
    sandbox.tape("list a.tap").exits(0).warns("is of another TAP");
    sandbox.write("a.tap.doubts.json", "{");
    sandbox.tape("list a.tap").exits(2).warns("a.tap.doubts.json: these doubts cannot be read");
    sandbox.tape("convert good.tap a.tap --force").exits(0);
    assert!(!sandbox.path("a.tap.doubts.json").exists());
}

#[test]
fn doubts_of_version_1_are_read_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", crate::common::SMALLEST_TAP);
    sandbox.write("a.tap.doubts.json", fixture("doubts-v1.json"));
    let notes = ["2 doubtful bytes: $4001-$4002", "save in b.wav at 0:02.0", "edited: $4003"];
    notes.iter().fold(sandbox.tape("list a.tap").exits(1), |ran, note| ran.prints(note));
}

#[test]
fn poking_each_doubtful_byte_makes_a_tap_clean_and_edited() {
    let sandbox = worn();
    let run = &sandbox.list("worn.wav", 1)["files"][0]["doubtful"][0];
    let [first, last] = ["start", "end"].map(|key| run[key].as_u64().unwrap() as usize);
    let poke = |at: usize| format!(" --poke {at:X}={:X}", game().body()[at - 0x4000]);
    sandbox.tape(&format!("edit worn.wav a.tap{}", poke(first))).exits(1);
    let rest = String::from_iter((first + 1..=last).map(poke));
    sandbox.tape(&format!("edit a.tap b.tap --name NEW --autorun{rest}")).exits(0);
    assert_eq!(files_in(&sandbox.read("b.tap")), [game().with_name("NEW").with_autorun(true)]);
    let listed = sandbox.list("b.tap", 0);
    assert_eq!(
        (&listed["files"][0]["edited"][0], &listed["files"][0]["header_edited"]),
        (run, &true.into())
    );
    assert_eq!(listed["sha256"], sandbox.list("good.tap", 0)["sha256"]);
}

#[test]
fn an_edit_that_is_unclear_is_refused_and_another_changes_nothing_else() {
    let sandbox = Sandbox::new();
    let tap =
        [b"junk", &Tap::from_files([game(), game().with_autorun(true)]).to_bytes()[..]].concat();
    sandbox.write("a.tap", &tap);
    for (options, cause) in [
        ("b.tap --name X", "it has 2 files; name one with --file"),
        ("b.tap --file 3 --autorun", "there is no file 3"),
        (
            "b.tap --file 1 --poke 3FFF=0",
            "$3FFF is not in \"GAME\", which has 600 bytes from $4000",
        ),
        ("b.tap --file 1 --poke 4000=100", "from 00 to FF"),
        ("b.wav --file 1 --autorun", "written to a .tap"),
        ("a.tap --file 1 --autorun --force", "never written to"),
    ] {
        sandbox.tape(&format!("edit a.tap {options}")).exits(2).warns(cause);
    }
    assert_eq!(sandbox.names(), ["a.tap"]);
    sandbox.tape("edit a.tap b.tap --file 2 --no-autorun").exits(0);
    assert_eq!(tap.iter().zip(sandbox.read("b.tap")).filter(|(a, b)| *a != b).count(), 1);
}

#[test]
fn a_listing_that_is_corrected_keeps_its_name_and_autorun() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bas", "10 PRINT \"HULLO\"\n");
    sandbox.oric(["tape", "make", "a.bas", "a.tap", "--name", "My \"game\"", "--autorun"]).exits(0);
    sandbox.tape("extract a.tap . --basic").exits(0);
    let text = String::from_utf8(sandbox.read("01-My_game.bas")).unwrap();
    sandbox.write("mended.bas", text.replace("HULLO", "HELLO").replace('\n', "\r\n"));
    assert_eq!(sandbox.tape("make mended.bas b.tap").exits(0).stderr, "");
    let file = files_in(&sandbox.read("b.tap")).remove(0);
    assert_eq!((file.name(), file.autoruns()), (&b"My \"game\""[..], true));
    assert_eq!(file.basic_lines(), ["10 PRINT \"HELLO\""]);
}
