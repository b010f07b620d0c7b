//! The disks of the media, and Sedoric, on free and original ROMs.

use std::fs;
use std::process::Command;

use oric_disk::{Disk, System, sedoric};
use oric_machine::{Cycles, Machine, Rom};
use oric_tape::TapFile;
use rayon::prelude::*;

use crate::common::{Sandbox, User, bench_script, media, noise, original_rom};

const BOOTING_TIME: Cycles = Cycles::from_secs(45);
/// How much sooner or later another pairing may show the same picture.
const LEEWAY: Cycles = Cycles::from_secs(8);
/// Of 53,760. The fonts differ, and what moves is never quite in step.
const MOST_OTHER_PIXELS: usize = 5000;
/// What they show on the originals, as the text screen has it.
const WORDS: [(&str, &str); 8] = [
    ("alchimie", "SEDORIC V3.0"),
    ("exos-tesseract", "Sending SLAVE.COM"),
    ("oricdos", "Tansoft Disc Version"),
    ("oricium12", "?FILE NOT FOUND ERROR"),
    ("sedoric3", "WELCOME TO SEDORIC DOS V3.0"),
    ("sedoric3-slave", "DOS is altered"),
    ("sedoric4-edsk", "WELCOME TO SEDORIC DOS V4.0"),
    ("swiv", "Searching"),
];

fn disk(name: &str) -> Disk {
    Disk::from_image(name, &fs::read(media(&format!("disks/{name}.dsk"))).unwrap()).unwrap()
}

fn booting(rom: &Rom, eprom: &Rom, disks: &[Disk]) -> Machine {
    let mut oric = Machine::new(rom.clone());
    oric.boot(eprom.clone(), disks.into());
    oric
}

fn other_pixels(a: &Machine, b: &Machine) -> usize {
    a.picture().colours().zip(b.picture().colours()).filter(|(a, b)| a != b).count()
}

#[test]
#[ignore = "needs the original ROMs and the media"]
fn every_disk_for_a_microdisc_shows_the_same_on_each_pairing() {
    let stem = |entry: fs::DirEntry| entry.path().file_stem().unwrap().to_str().unwrap().to_owned();
    let names = fs::read_dir(media("disks")).unwrap().flatten().map(stem);
    let (disks, others): (Vec<_>, Vec<_>) =
        names.map(|name| disk(&name)).partition(|disk| disk.system() == System::Microdisc);
    let mut others = Vec::from_iter(others.iter().map(|it| (it.label.as_str(), it.system())));
    others.sort_by_key(|it| it.0);
    let expected =
        [("bddos", System::ByteDrive), ("ftdos", System::Jasmin), ("stratsed", System::Telestrat)];
    assert_eq!((disks.len(), &others[..]), (41, &expected[..]));

    let (basic, eprom) = (original_rom("basic11b"), original_rom("microdis"));
    disks.par_iter().for_each(|disk| {
        let (name, disks) = (disk.label.as_str(), std::slice::from_ref(disk));
        let mut original = booting(&basic, &eprom, disks);
        original.run_for(BOOTING_TIME);
        assert_eq!(
            original.failures().is_empty(),
            !["oricium12", "swiv"].contains(&name),
            "{name}"
        );
        assert!(WORDS.iter().all(|&(disk, words)| disk != name || original.shows(words)), "{name}");
        let pairings = [
            (&basic, &Rom::free_eprom()),
            (&Rom::free(), &eprom),
            (&Rom::free(), &Rom::free_eprom()),
        ];
        for (rom, eprom) in
            pairings.into_iter().filter(|(rom, _)| name != "oricdos" || !rom.is_free())
        {
            let mut other = booting(rom, eprom, disks);
            other.run_for(BOOTING_TIME - LEEWAY);
            let is_same = other
                .run_until(LEEWAY + LEEWAY, |it| other_pixels(it, &original) < MOST_OTHER_PIXELS);
            let pairing = format!("{name} on {} and {}", rom.name(), eprom.name());
            assert!(is_same && other.failures().len() == original.failures().len(), "{pairing}");
        }
    });
}

#[test]
#[ignore = "needs the media"]
fn every_disk_runs_on_for_minutes_with_no_original_rom() {
    // These fail on the originals too, or need an original BASIC.
    let faulty = ["a0xb", "bddos", "ftdos", "oricdos", "oricium12", "stratsed", "swiv"];
    let stem = |entry: fs::DirEntry| entry.path().file_stem().unwrap().to_str().unwrap().to_owned();
    let names = fs::read_dir(media("disks")).unwrap().flatten().map(stem);
    names.filter(|name| !faulty.contains(&name.as_str())).par_bridge().for_each(|name| {
        let mut oric = booting(&Rom::free(), &Rom::free_eprom(), &[disk(&name)]);
        oric.run_for(Cycles::from_secs(200));
        assert_eq!(oric.failures(), [], "{name}");
    });
}

#[test]
#[ignore = "needs the original ROMs and the media"]
fn sedoric_s_commands_do_the_same_on_the_free_roms() {
    let disks = [disk("edge")];
    for (name, free) in [("basic11b", Rom::free()), ("basic10", Rom::free_1_0())] {
        let mut orics = [(original_rom(name), original_rom("microdis")), (free, Rom::free_eprom())]
            .map(|(rom, eprom)| booting(&rom, &eprom, &disks));
        orics.iter_mut().for_each(|oric| _ = oric.expect("Ready").enter(""));
        for case in include_str!("sedoric.txt").split("\n\n") {
            let [original, free] = orics.clone().map(|mut oric| {
                oric.enter(&format!("{}\n", case.trim_end())).run_for(Cycles::from_secs(1));
                (oric.enter("").screen_text(), oric.failures().len())
            });
            assert!(original == free, "{case}\non {name}:\n{}\nand here:\n{}", original.0, free.0);
        }
    }
}

#[test]
#[ignore = "needs the media"]
fn init_formats_a_disk_that_boots() {
    let mut oric =
        booting(&Rom::free(), &Rom::free_eprom(), &[disk("sedoric4"), Disk::new("", [])]);
    oric.expect("Ready").enter("INIT B,17,42,D\n");
    for (question, answer) in
        [("Format", "Y"), ("Name", "MINE\n"), ("Init statement", "\n"), ("Master", "Y")]
    {
        oric.expect(question).enter(answer);
    }
    oric.expect("another").enter("N");
    let made = Disk::from_image("", &oric.drives().unwrap().disks()[1].to_image()).unwrap();
    assert_eq!(made.extent(), (2, 42));
    assert!(sedoric::volume_name(&made).unwrap().starts_with("MINE "));
    booting(&Rom::free(), &Rom::free_eprom(), &[made])
        .expect("Ready")
        .enter("DIR\n")
        .expect("MINE");
}

/// There are enough for the directory to outgrow its own sectors, and two need several descriptors.
fn many_files() -> Vec<TapFile> {
    let length = |n| [122 * 256, 33_000].get(n as usize).copied().unwrap_or(300);
    (0..90).map(|n| TapFile::code(format!("F{n}"), 0x1000, noise(n, length(n)))).collect()
}

#[test]
#[ignore = "needs the media"]
fn sedoric_lists_loads_and_adds_to_what_is_made() {
    for (mut disks, drive) in
        [(vec![disk("edge"), sedoric::data_disk("DATA", 42)], "B"), (vec![disk("sedoric4")], "A")]
    {
        let (files, made) = (many_files(), disks.last_mut().unwrap());
        let before = sedoric::files(made).unwrap().len();
        files
            .iter()
            .for_each(|it| sedoric::add(made, &sedoric::File::of_tape(it, "").unwrap()).unwrap());
        let mut oric = booting(&Rom::free(), &Rom::free_eprom(), &disks);
        oric.expect("Ready").enter(&format!("SAVE\"{drive}-NEW\",A#1000,E#3000\n"));
        for n in [0, 1, 89] {
            oric.enter(&format!("LOAD\"{drive}-F{n}\"\n"));
            assert!(oric.ram()[0x1000..].starts_with(files[n].body()), "{n}");
        }
        oric.enter(&format!("DIR\"{drive}-F89.COM\"\n")).expect(&format!("{} Files", before + 91));
        let after = sedoric::files(oric.drives().unwrap().disks().last().unwrap()).unwrap();
        assert!(after.len() == before + 91 && after.iter().all(|file| file.blocks.is_ok()));
    }
}

#[test]
#[ignore = "needs MAME, the original ROMs and the media"]
fn mame_reads_what_is_written() {
    let (sandbox, file) = (Sandbox::new(), TapFile::code("MADE", 0x1000, noise(5, 3000)));
    sandbox.write("a.tap", file.to_bytes());
    // MAME cannot read this format.
    let from = media("disks/xenon1-oricdisk.dsk").display().to_string();
    sandbox.oric(["disk", "make", "made.dsk", "a.tap", "--from", &from]).exits(0);
    let keys = r#"LOAD"MADE":SAVE"SAVED",A#1000,E#1BB7\n"#;
    sandbox.oric(["run", "made.dsk", "--type", keys, "--write-disk", "saved.dsk"]).exits(0);
    let mut mame = Command::new(bench_script("peers/mame-disk.sh"));
    mame.args(["saved.dsk", "18", "ram", "LOAD\"SAVED\""]).current_dir(sandbox.path(""));
    assert!(mame.output().unwrap().status.success());
    assert!(sandbox.read("ram")[0x1000..].starts_with(file.body()));
}
