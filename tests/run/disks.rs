//! `oric run` with a disk, and `oric disk`.

use std::io::Write;

use oric_machine::Rom;
use oric_tape::{Tap, TapFile};
use serde_json::{Value, json};

use crate::common::{Sandbox, noise};
use crate::program;

const COUNTER: &[u8] = include_bytes!("../../assets/counter.dsk");

fn with_counter() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.dsk", COUNTER);
    sandbox
}

#[test]
fn writes_go_to_the_disk_that_is_named_and_never_to_the_input() {
    let sandbox = with_counter();
    sandbox.oric(["run", "a.dsk", "--type", "S"]).exits(0).warns("--write-disk FILE");
    let ran = sandbox.oric(["run", "a.dsk", "--type", "SS", "--write-disk", "b.dsk"]).exits(0);
    assert_eq!(ran.stderr, "");
    sandbox.oric(["run", "b.dsk", "--screen-text"]).exits(0).prints("SAVES ON THIS DISK: 2");
    sandbox.oric(["run", "a.dsk", "--write-disk", "b.dsk"]).exits(2).warns("exists already");
    sandbox.oric(["run", "a.dsk", "--write-disk", "a.dsk", "--force"]).exits(2).warns("an input");
    sandbox.oric(["run", "--write-disk", "c.dsk"]).exits(2).warns("needs a disk");
    assert!(sandbox.read("a.dsk") == COUNTER && sandbox.read("b.dsk").starts_with(b"MFM_DISK"));
}

#[test]
fn a_disk_is_known_by_its_contents_and_in_a_zip() {
    let sandbox = Sandbox::new();
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in [("readme.txt", &b"Hello"[..]), ("game.img", COUNTER)] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    for bytes in [COUNTER.into(), zip.finish().unwrap().into_inner()] {
        sandbox.write("game.tap", bytes);
        sandbox.oric(["run", "game.tap", "--until-text", "SAVES"]).exits(0);
    }
}

#[test]
fn what_cannot_boot_is_refused_by_name() {
    let sandbox = with_counter();
    sandbox.oric(["disk", "make", "data.dsk"]).exits(0);
    let mut jasmin = COUNTER.to_vec();
    jasmin[256..][..20].copy_from_slice(b"\x8D\xF4\x03.................");
    let images = [
        (sandbox.read("data.dsk"), "no system on it"),
        (sandbox.read("data.dsk")[..256 + 6400].into(), "cut short by 83 tracks"),
        (COUNTER[..700].into(), "cut short"),
        (jasmin, "a Jasmin disk"),
        (noise(1, 5000), "not a disk image"),
        ([COUNTER, &[0; 5 << 20]].concat(), "too large"),
    ];
    for (image, words) in images {
        sandbox.write("bad.dsk", image);
        sandbox.oric(["run", "bad.dsk"]).exits(2).warns("bad.dsk").warns(words);
    }
    sandbox.oric(["run", "a.dsk", "--model", "16k"]).exits(2).warns("48K");
    sandbox.oric(["run", "a.dsk", "--type", "B"]).exits(1).warns("a disk in drive B");
    sandbox.oric(["run", "data.dsk", "a.dsk", "--type", "B"]).exits(0);
}

#[test]
fn an_eprom_is_named_and_a_snapshot_asks_for_it() {
    let sandbox = with_counter();
    let mut image = Rom::free_eprom().bytes().to_vec();
    image[0x1000] ^= 1;
    sandbox.write("own.rom", image);
    sandbox
        .oric(["run", "a.dsk", "--disk-rom", "own.rom", "--type", "S", "--snapshot", "s"])
        .exits(0);
    sandbox.oric(["run", "s"]).exits(2).warns("needs the ROM");
    sandbox
        .oric(["run", "s", "--disk-rom", "own.rom", "--type", "S", "--until-text", "DISK: 2"])
        .exits(0);
    sandbox.oric(["run", "a.dsk", "--disk-rom", "a.dsk"]).exits(2).warns("8192 bytes");
}

#[test]
fn the_debugger_s_history_has_the_disk() {
    let sandbox = with_counter();
    sandbox.write(
        "script",
        "watch BA00\ncontinue\ncontinue\ndelete\nstep 900000\ngoto 100\nstep 900000\nscreen\n",
    );
    let ran = sandbox.oric(["debug", "a.dsk", "--type", "S", "--script", "script"]);
    ran.exits(0).prints("SAVES ON THIS DISK: 1");
}

#[test]
fn tapes_go_to_a_disk_and_back() {
    let sandbox = Sandbox::new();
    let files = [program(b"\xBA1"), TapFile::code("../\x1B[2Jpic.hrs", 0xA000, noise(2, 8000))];
    sandbox.write("my game.tap", Tap::from_files(files.clone()).to_bytes());
    sandbox.oric(["disk", "make", "one.dsk", "my game.tap"]).exits(0).prints("2 files");
    sandbox.oric(["disk", "make", "one.dsk"]).exits(2).warns("exists already");
    sandbox.oric(["disk", "make", "my game.tap", "--force"]).exits(2).warns("comes first");
    let again = ["disk", "make", "two.dsk", "my game.tap", "--from", "one.dsk"];
    sandbox.oric(again).exits(0).warns("so this one is MYGAME2.COM");

    let listing = sandbox.oric(["disk", "list", "one.dsk", "--json"]).exits(0).stdout;
    let second = &serde_json::from_str::<Value>(&listing).unwrap()["files"][1];
    let facts = ["name", "type", "start", "end", "length"].map(|field| second[field].clone());
    assert_eq!(json!(facts), json!(["2JPIC.HRS", "code", 0xA000, 0xBF3F, 8000]));
    // Of 2 x 42 x 17, the system keeps 16. Each file has a descriptor, beside 1 and 32 of data.
    sandbox.oric(["disk", "list", "one.dsk"]).prints("2 files, 1377 sectors free");
    sandbox.oric(["disk", "list", "two.dsk"]).exits(0).prints("\"ONE\", a data disk, 4 files");

    sandbox.oric(["disk", "extract", "one.dsk", "out"]).exits(0);
    for (name, file) in ["01-MYGAME_COM", "02-2JPIC_HRS"].iter().zip(files) {
        let back = Tap::parse(&sandbox.read(&format!("out/{name}.tap"))).files()[0].clone();
        assert_eq!((back.header(), back.body()), (file.header(), file.body()));
    }
}

#[test]
fn a_file_that_is_cut_short_does_not_go_on_a_disk() {
    let sandbox = with_counter();
    sandbox.write("cut.tap", &TapFile::code("CUT", 0x400, [1; 900]).to_bytes()[..500]);
    sandbox
        .oric(["disk", "make", "b.dsk", "cut.tap"])
        .exits(1)
        .warns("is left out")
        .prints("0 files");
    sandbox.oric(["disk", "list", "a.dsk"]).exits(2).warns("no Sedoric directory");
}
