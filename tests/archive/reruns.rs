//! What a later run reads, keeps and replaces.

use std::fs::{self, File};
use std::process::Command;

use crate::common::Sandbox;
use crate::{Side, game, list, texts};

/// Fills a recording with noise behind the archive's back, so that reading it again would show.
fn spoil(sandbox: &Sandbox, name: &str) {
    let (path, before) = (sandbox.path(name), sandbox.path(name).metadata().unwrap());
    fs::write(&path, vec![0x55; before.len() as usize]).unwrap();
    File::options()
        .write(true)
        .open(path)
        .unwrap()
        .set_modified(before.modified().unwrap())
        .unwrap();
}

#[test]
fn a_new_take_is_all_that_is_read_and_it_replaces_what_was_in_doubt() {
    let (sandbox, side) = (Sandbox::new(), Side::of([&game("A", 1), &game("B", 2)]));
    sandbox.record("1.wav", &side.damaged(0, 1.0).samples);
    sandbox.archive(1);
    sandbox.oric(["tape", "list", "out/programs/A.tap"]).exits(1);
    spoil(&sandbox, "box/1.wav");
    sandbox.record("retake.wav", &side.damaged(0, 2.0).samples[..side.ends[0]]);
    assert_eq!(sandbox.program(&sandbox.archive(0), &[game("A", 1)])["tap"], "programs/A.tap");
    assert_eq!(fs::read_dir(sandbox.path("out/programs")).unwrap().count(), 2);
    fs::remove_file(sandbox.path("out/programs/B.tap")).unwrap();
    sandbox.program(&sandbox.archive(0), &[game("B", 2)]);
}

#[test]
fn what_the_user_has_edited_renamed_or_added_survives() {
    let (sandbox, games) =
        (Sandbox::new(), ["A", "B", "C"].map(|it| game(it, it.as_bytes()[0].into())));
    sandbox.record("1.wav", &Side::of(&games).samples);
    sandbox.archive(0);
    let edit = "tape edit out/programs/A.tap out/programs/Mended.tap --poke 4010=0";
    sandbox.oric(edit.split(' ')).exits(0);
    fs::rename(sandbox.path("out/programs/B.tap"), sandbox.path("out/programs/Better #1.tap"))
        .unwrap();
    sandbox.write("out/programs/C.tap", game("C", 7).to_bytes());
    sandbox.write("out/programs/D.tap", game("D", 8).to_bytes());
    sandbox.record("2.wav", &Side::of([&game("D", 9)]).samples);
    for _ in 0..2 {
        let catalogue = sandbox.archive(0);
        assert_eq!(texts(&catalogue["programs"], "name"), ["Better #1", "C", "D", "D", "Mended"]);
        let sources = list(&catalogue["programs"]).iter().map(|it| list(&it["sources"]).len());
        assert_eq!(Vec::from_iter(sources), [1, 1, 0, 1, 1]);
        for kept in [game("C", 7), game("D", 8)] {
            assert_eq!(sandbox.program(&catalogue, &[kept])["edited"], true);
        }
        sandbox.put("more.txt", "so that all is worked out again");
    }
}

#[test]
fn a_collection_may_be_within_its_box_and_never_goes_over_other_files() {
    let sandbox = Sandbox::new();
    sandbox.put("a.tap", game("A", 1).to_bytes());
    for _ in 0..2 {
        sandbox.oric(["archive", "box", "box/out"]).exits(0).prints("1 program from 1 tape,");
    }
    sandbox.oric(["archive", "box", "."]).exits(2).warns("the recordings are in this folder");
    sandbox.oric(["archive", "box/a.tap", "out"]).exits(2).warns("box/a.tap: ");
    fs::create_dir(sandbox.path("site")).unwrap();
    sandbox.write("site/index.html", "mine");
    sandbox.oric(["archive", "box", "site"]).exits(2).warns("is no part of an archive");
    assert_eq!(sandbox.read("site/index.html"), b"mine");
}

#[test]
#[ignore = "needs GNU parallel"]
fn two_workers_read_the_recordings_as_the_manual_says() {
    let (sandbox, manual) = (Sandbox::new(), include_str!("../../docs/archiving.md"));
    for seed in 1..=4 {
        sandbox.record(&format!("side {seed}.wav"), &Side::of([&game("A", seed)]).samples);
    }
    let command = manual.lines().find(|line| line.starts_with("find box")).unwrap();
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_oric")).parent().unwrap().display();
    let script = format!("export PATH={programs}:$PATH; {}", command.replace("one,two", "1/:,1/:"));
    let mut shell = Command::new("sh");
    assert!(shell.args(["-c", &script]).current_dir(sandbox.path("")).status().unwrap().success());
    (1..=4).for_each(|seed| spoil(&sandbox, &format!("box/side {seed}.wav")));
    assert_eq!(list(&sandbox.archive(0)["programs"]).len(), 4);
}

#[test]
fn a_doubtful_tap_stays_so_when_it_is_renamed_and_a_good_take_settles_it_in_the_box() {
    let (sandbox, side) = (Sandbox::new(), Side::of([&game("A", 1)]));
    sandbox.record("1.wav", &side.damaged(0, 1.0).samples);
    sandbox.archive(1);
    for name in ["A.tap", "A.tap.doubts.json"] {
        sandbox.put(name, sandbox.read(&format!("out/programs/{name}")));
    }
    fs::rename(sandbox.path("out/programs/A.tap"), sandbox.path("out/programs/Mine.tap")).unwrap();
    sandbox.record("2.wav", &side.samples);
    let catalogue = sandbox.archive(1);
    assert_eq!(texts(&catalogue["programs"], "name"), ["A", "Mine"]);
    assert_eq!(list(&sandbox.program(&catalogue, &[game("A", 1)])["sources"]).len(), 3);
    sandbox.oric(["tape", "list", "out/programs/Mine.tap"]).exits(1).prints("doubtful");

    fs::create_dir(sandbox.path("empty")).unwrap();
    sandbox.oric(["archive", "empty", "out"]).exits(2).warns("there is no tape");
    assert!(sandbox.path("out/programs/A.tap").exists());
}

#[cfg(unix)]
#[test]
fn linked_folders_are_read_but_for_the_collection_and_a_loop() {
    let sandbox = Sandbox::new();
    sandbox.put("a.tap", game("A", 1).to_bytes());
    fs::create_dir(sandbox.path("drive")).unwrap();
    sandbox.write("drive/b.tap", game("B", 2).to_bytes());
    sandbox.archive(0);
    for folder in ["drive", "out", "box"] {
        std::os::unix::fs::symlink(sandbox.path(folder), sandbox.path("box").join(folder)).unwrap();
    }
    assert_eq!(texts(&sandbox.archive(0)["recordings"], "name"), ["a.tap", "drive/b.tap"]);
    sandbox.oric(["verify", "box"]).prints("b.tap");
}
