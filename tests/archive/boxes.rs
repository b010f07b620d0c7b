//! What comes of each kind of thing in a box.

use std::io::{Cursor, Write};

use oric_tape::{Playback, Speed, Tap, TapFile, Tape};

use crate::common::{Sandbox, noise};
use crate::{RATE, Side, basic, game, list, texts};

/// A game whose BASIC loads a screen and then its code.
fn in_three_parts() -> [TapFile; 3] {
    let loader = basic("CASTLE1", "10 HIMEM#3FFF:CLOAD\"\":CLOAD\"\"\n");
    [loader, TapFile::code("SCREEN", 0x5000, noise(3, 300)), game("", 4)]
}

#[test]
fn takes_are_merged_and_each_program_comes_once() {
    let (sandbox, castle, [a, b]) =
        (Sandbox::new(), in_three_parts(), [game("A", 1), game("B", 2)]);
    let side = Side::of([&a].into_iter().chain(&castle).chain([&b, &b]));
    sandbox.record("monday.wav", &side.damaged(0, 1.0).damaged(3, 2.0).samples);
    sandbox.record("later/zz.wav", &side.damaged(0, 2.0).damaged(3, 1.0).samples);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("b.tap", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&[&[0x16; 50], &b.clone().with_name("COPY").to_bytes()[..], &[0; 9]].concat())
        .unwrap();
    sandbox.put("old.zip", zip.finish().unwrap().into_inner());
    sandbox.put("notes.txt", "From the attic");

    let catalogue = sandbox.archive(0);
    assert_eq!(texts(&catalogue["programs"], "name"), ["A", "B", "CASTLE"]);
    let castle = sandbox.program(&catalogue, &castle);
    assert!(castle["clean"] == true && castle["starts"] == true);
    assert_eq!(list(&castle["sources"]).len(), 2);
    assert_eq!(list(&sandbox.program(&catalogue, &[b])["sources"]).len(), 3);
    assert!(
        sandbox
            .read(&format!("out/{}", castle["screenshot"].as_str().unwrap()))
            .starts_with(b"\x89PNG")
    );
    assert_eq!(catalogue["passed_over"][0], "notes.txt");
    let listed = sandbox.oric(["tape", "list", "--json", "out/programs/CASTLE.tap"]).exits(0);
    listed.prints(castle["sha256"].as_str().unwrap());
}

#[test]
fn another_cassette_s_copy_is_only_inferred_from_and_versions_stay_apart() {
    let (sandbox, first) = (Sandbox::new(), game("X", 9));
    let mut second = first.clone();
    second.body_mut()[20] ^= 1;
    sandbox.record("1.wav", &Side::of([&game("A", 1), &first]).damaged(1, 1.0).samples);
    sandbox.record("2.wav", &Side::of([&game("B", 2), &first]).damaged(1, 2.0).samples);
    sandbox.record("3.wav", &Side::of([&game("A", 1), &second]).samples);
    let catalogue = sandbox.archive(1);
    assert_eq!(texts(&catalogue["programs"], "name"), ["A", "B", "X", "X"]);
    assert_eq!(sandbox.program(&catalogue, &[second])["clean"], true);
    let mended = sandbox.program(&catalogue, &[first]);
    assert_eq!(mended["clean"], false);
    assert_eq!(texts(&catalogue["record_again"], "recording"), ["1.wav", "2.wav"]);
    let tap = format!("out/{}", mended["tap"].as_str().unwrap());
    sandbox.oric(["tape", "list", &tap]).exits(1).prints("inferred from the save in ");
}

#[test]
fn tracks_are_joined_within_a_file_and_between_the_parts_of_a_program() {
    let (sandbox, castle, last) = (Sandbox::new(), in_three_parts(), game("LAST", 1));
    let Side { samples, ends } = Side::of(castle.iter().chain([&last]));
    let cuts = [0, ends[0] + 100, ends[2] - RATE as usize, samples.len()];
    for (number, [start, end]) in (9..).zip(cuts.array_windows()) {
        sandbox.record(&format!("track {number}.wav"), &samples[*start..*end]);
    }
    let catalogue = sandbox.archive(0);
    assert_eq!(texts(&catalogue["programs"], "name"), ["CASTLE", "LAST"]);
    let sources = texts(&sandbox.program(&catalogue, &castle)["sources"], "recording");
    assert_eq!(sources, ["track 9.wav", "track 10.wav + track 11.wav"]);
}

#[test]
fn a_part_that_is_loaded_only_later_is_told_by_the_listing() {
    let sandbox = Sandbox::new();
    let waits = "10 INPUT A$:IF A$<>\"GO\" THEN 10\n";
    let [by_name, any] =
        ["20 IF A THEN CLOAD\"MAZE\"\n", "20 CLOAD\"\"\n"].map(|it| format!("{waits}{it}"));
    let programs = [
        vec![basic("RULES", &by_name), game("MAZE", 1)],
        vec![basic("INTRO", &any), game("CAVE", 2)],
        vec![basic("LONELY", "10 CLOAD\"LOST\"\n")],
        vec![game("NEXT", 3)],
        vec![TapFile::code("DATA", 0x5000, noise(4, 99))],
    ];
    sandbox.put("side.tap", Tap::from_files(programs.concat()).to_bytes());
    let catalogue = sandbox.archive(1);
    let clean = programs.map(|files| sandbox.program(&catalogue, &files)["clean"] == true);
    assert_eq!(clean, [true, true, false, true, true]);
    assert_eq!(texts(&catalogue["programs"], "name"), ["CAVE", "DATA", "LONELY", "NEXT", "RULES"]);
}

#[test]
fn a_program_whose_last_part_is_missing_is_marked_and_leaves_the_next_alone() {
    let (sandbox, programs) =
        (Sandbox::new(), [in_three_parts()[..2].to_vec(), vec![game("A", 1)]]);
    sandbox.record("side.wav", &Side::of_programs(&programs).samples);
    let catalogue = sandbox.archive(1);
    let notes = programs.map(|files| list(&sandbox.program(&catalogue, &files)["notes"]).to_vec());
    assert_eq!(notes, [vec!["It asks for more tape than there is"], vec![]]);
}

#[test]
fn other_cassettes_are_not_taken_for_tracks() {
    let (sandbox, [a, b]) = (Sandbox::new(), [1, 2].map(|seed| Side::of([&game("G", seed)])));
    sandbox.record("cassette1.wav", &Side::of(&in_three_parts()[..2]).samples);
    sandbox.record("cassette2.wav", &Side::of([&game("HOTEL", 3)]).samples);
    sandbox.record("holiday.wav", &a.samples[..a.ends[0] - 2 * RATE as usize]);
    sandbox.record("zebra.wav", &b.samples[b.ends[0] - 2 * RATE as usize..]);
    let catalogue = sandbox.archive(1);
    assert_eq!(list(&catalogue["recordings"]).len(), 4);
    assert!(list(&catalogue["programs"]).iter().all(|program| program["clean"] == false));
}

#[test]
fn a_program_with_a_loader_of_its_own_keeps_its_signal() {
    let sandbox = Sandbox::new();
    let loader = TapFile::code("OWN", 0x4000, include_bytes!("../../examples/loader/loader.bin"));
    let mut samples = Side::of([&game("A", 1), &loader.with_autorun(true)]).samples;
    let data = Side::of([&TapFile::code("DATA", 0x5000, noise(2, 600))]).samples;
    // Without its leader and header, it is in no file.
    samples.extend(&data[data.len() - 4 * RATE as usize..]);
    sandbox.record("side.wav", &samples);
    let catalogue = sandbox.archive(1);
    let programs = list(&catalogue["programs"]);
    assert_eq!([&programs[0]["clean"], &programs[1]["clean"]], [true, false]);
    let signal = format!("out/{}", programs[1]["signals"][0].as_str().unwrap());
    let kept = Tape::open(sandbox.path(&signal)).unwrap().contents().unwrap();
    assert_eq!((kept.files.len(), kept.files[0].file.name()), (1, &b"OWN"[..]));
    assert!(kept.headerless[0].bytes.len() > 300);
}

#[test]
fn what_is_no_program_is_listed_and_text_stays_text() {
    let sandbox = Sandbox::new();
    let block = |bytes: &[u8]| {
        let checksum = bytes.iter().fold(0, |sum, byte| sum ^ byte);
        [&(bytes.len() as u16 + 1).to_le_bytes(), bytes, &[checksum]].concat()
    };
    let spectrum =
        [block(b"\x00\x03<i>ZX     \x09\x00\x00\xC0\x00\x80"), block(&[0xFF; 10])].concat();
    let signal =
        Tape::from_bytes("zx", spectrum).unwrap().any_signal(&Playback::default()).unwrap();
    sandbox.record("zx.wav", &Vec::from_iter(signal.samples(RATE)));
    let music = (0..5 * RATE).map(|at| (at as f32 / (5 + at / 4000 % 7) as f32).sin() / 2.0);
    sandbox.record("music.wav", &Vec::from_iter(music));
    sandbox.put("<i>ruined.wav", b"RIFF\0\0\0\0WAVEjunk");
    let hostile = basic("../<i>\x1B[2J", "10 REM </pre><i>\n");
    sandbox
        .record("a.wav", &Vec::from_iter(Tap::from(hostile).to_signal(Speed::Slow).samples(RATE)));

    let ran = sandbox.oric(["archive", "box", "out"]).exits(1).prints("1 program from 3 tapes");
    let ran = ran.warns("music.wav: no file was found").warns("warning: <i>ruined.wav: ");
    let catalogue = sandbox.archive(1);
    assert_eq!(catalogue["programs"][0]["tap"], "programs/i_2J.tap");
    assert_eq!(catalogue["recordings"][2]["foreign"][0]["machine"], "ZX Spectrum");
    let page = String::from_utf8(sandbox.read("out/index.html")).unwrap();
    assert!(page.contains("10 REM &lt;/pre&gt;&lt;i&gt;") && page.contains("&lt;i&gt;ZX"));
    assert!(!page.contains("<i>") && ![page, ran.stderr].concat().contains('\x1B'));
}
