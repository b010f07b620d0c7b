//! `oric verify`, the decoder and `oric archive`, on long recordings and on many.

use std::fs;

use oric_native::output::{Existing, Output};
use oric_tape::{Tap, TapFile, Wear};
use rayon::prelude::*;

use crate::common::{Sandbox, noise};
use crate::{CORE, Cost, ORIC, measure, random_file};

/// As much as five minutes hold.
const FILE_LENGTH: usize = 43_500;

fn write_recording(sandbox: &Sandbox, name: &str, files: u32, length: usize) {
    write_worn(sandbox, name, Tap::from_files((0..files).map(|seed| random_file(seed, length))));
}

fn write_worn(sandbox: &Sandbox, name: &str, tap: Tap) {
    let worn = Wear::default().low_pass(4500.0).wow(0.005).hiss(30.0).play(&tap.into()).unwrap();
    Output::create(sandbox.path(name), Existing::Replace)
        .unwrap()
        .fill(|file| worn.write_wav(file))
        .unwrap();
}

pub(crate) fn lengths(sandbox: &Sandbox) {
    println!("| Recording | `oric verify` | `oric tape list` |\n|---|---|---|");
    for files in [1, 10] {
        write_recording(sandbox, "tape.wav", files, FILE_LENGTH);
        let [verify, list] =
            [&[ORIC, "verify", "tape.wav"][..], &[ORIC, "tape", "list", "tape.wav"]].map(
                |command| {
                    let cost = measure(sandbox, CORE, 3, command);
                    format!("{:.2} s, {:.0} MB", cost.seconds, cost.megabytes)
                },
            );
        println!("| {} minutes | {verify} | {list} |", 5 * files);
    }
}

pub(crate) fn folder(sandbox: &Sandbox) {
    const TAPES: usize = 16;
    (0..TAPES)
        .for_each(|number| write_recording(sandbox, &format!("{number}.wav"), 1, FILE_LENGTH / 5));
    let [one, two] =
        ["0", "0,1"].map(|cores| measure(sandbox, cores, 3, &[ORIC, "verify", "."]).seconds);
    println!("{TAPES} recordings of a minute: {one:.2} s on one core, {two:.2} s on two");
}

/// Sides of two games each, which start and then keep the processor busy. No two are the same.
pub(crate) fn archive(sandbox: &Sandbox) {
    // INC $70; BNE *-2; INC $BB80; JMP $0500
    const BUSY: &[u8] = b"\xE6\x70\xD0\xFC\xEE\x80\xBB\x4C\x00\x05";
    let game = |seed: u32| {
        let code = [BUSY, &noise(seed, FILE_LENGTH / 2)].concat();
        TapFile::code(format!("GAME {seed}"), 0x0500, code).with_autorun(true)
    };
    println!(
        "| Sides | `oric archive` | `oric tape list` of each | The same, two at once | A rerun |"
    );
    println!("|---|---|---|---|---|");
    fs::create_dir(sandbox.path("box")).unwrap();
    for sides in [0..20, 20..200] {
        sides.clone().into_par_iter().for_each(|side| {
            let tap = Tap::from_files([game(2 * side), game(2 * side + 1)]);
            write_worn(sandbox, &format!("box/{side}.wav"), tap);
        });
        let archive = [ORIC, "archive", "box", &format!("out{}", sides.end)].map(String::from);
        let archive = archive.each_ref().map(String::as_str);
        let [first, rerun] = [(); 2].map(|()| measure(sandbox, "0,1", 1, &archive));
        let [one, two] = [1, 2].map(|jobs| {
            let list = format!("ls box/* | xargs -n1 -P{jobs} {ORIC} tape list");
            measure(sandbox, "0,1", 1, &["sh", "-c", &list]).seconds
        });
        let Cost { seconds, megabytes } = first;
        let (count, rerun) = (sides.end, rerun.seconds);
        println!(
            "| {count} | {seconds:.1} s, {megabytes:.0} MB | {one:.1} s | {two:.1} s | {rerun:.2} s |"
        );
    }
}
