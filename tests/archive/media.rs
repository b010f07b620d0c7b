//! A box of the titles and the classics.

use std::fs;

use oric_tape::{Tap, TapFile, content_hash};
use serde_json::Value;

use crate::common::{Sandbox, media, titles};
use crate::{Side, list};

#[test]
#[ignore = "needs the original ROMs and the media"]
fn each_title_comes_out_once_and_exact() {
    let classics = fs::read_dir(media("classics")).unwrap().map(|entry| entry.unwrap().path());
    let mut paths = Vec::from_iter(titles().into_iter().chain(classics));
    paths.sort_by_key(|path| path.file_name().unwrap().to_ascii_lowercase());
    let read = |path| Tap::parse(&fs::read(path).unwrap()).files().to_vec();
    let programs: Vec<Vec<TapFile>> = paths.iter().map(read).collect();

    // Four to a side. The first has two damaged takes, and the second is cut into tracks.
    let sandbox = Sandbox::new();
    for (number, side) in programs.chunks(4).map(Side::of_programs).enumerate() {
        match number {
            0 => [("x.wav", 2.0), ("y.wav", 5.0)].into_iter().for_each(|(name, seconds)| {
                sandbox.record(name, &side.damaged(0, seconds).damaged(1, seconds).samples);
            }),
            1 => (1..).zip(side.samples.chunks(side.samples.len() / 3 + 1)).for_each(
                |(track, it)| {
                    sandbox.record(&format!("cut/{track}.wav"), it);
                },
            ),
            _ => sandbox.record(&format!("cassette {number}.wav"), &side.samples),
        }
    }
    let mut version = programs[0].clone();
    version[0].body_mut()[999] ^= 1;
    sandbox
        .record("friend.wav", &Side::of_programs(&[programs[9].clone(), version.clone()]).samples);

    let mut command = sandbox.command();
    command.env("ORIC_ROMS", media("roms")).args(["archive", "box", "out"]).status().unwrap();
    let catalogue: Value = serde_json::from_slice(&sandbox.read("out/catalogue.json")).unwrap();
    let entries = list(&catalogue["programs"]);
    let count =
        |files: &[TapFile]| entries.iter().filter(|it| it["sha256"] == content_hash(files)).count();
    let wrong = paths.iter().zip(&programs).filter(|(_, files)| count(files) != 1);
    let wrong: Vec<_> = wrong.map(|(path, _)| path.file_name().unwrap()).collect();
    assert_eq!(programs.iter().filter(|files| files.len() > 1).count(), 17);
    // Its loader runs out of tape on the originals too, so the trial cannot tell what it has read.
    assert_eq!(wrong, ["LOADER2.tap"]);
    assert_eq!(count(&version), 1);
    let others = paths.iter().zip(&programs).find(|(path, _)| path.ends_with(wrong[0])).unwrap().1;
    assert_eq!(entries.len(), programs.len() + others.len());
}
