//! Finding and installing ROMs.

use std::fs::{self, File};
use std::io::Write;

use oric_machine::Rom;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::common::{Ran, Sandbox, noise};

fn hash(image: &[u8]) -> String {
    Rom::from_bytes(image).unwrap().hash().to_string()
}

#[test]
fn with_no_rom_installed_the_free_one_is_the_default() {
    Sandbox::new().oric(["rom", "list"]).exits(0).prints("* free");
}

#[test]
fn a_missing_rom_says_where_to_put_it() {
    for name in ["atmos", "oric1"] {
        Sandbox::new()
            .oric(["run", "--rom", name])
            .exits(2)
            .warns("oric rom add")
            .warns("ORIC_ROMS");
    }
}

#[test]
fn roms_are_added_from_a_file_a_folder_or_a_zip() {
    let sandbox = Sandbox::new();
    let images = [1, 2, 3].map(|seed| noise(seed, Rom::SIZE));
    sandbox.write("one.bin", &images[0]);
    fs::create_dir(sandbox.path("folder")).unwrap();
    sandbox.write("folder/two.rom", &images[1]);
    sandbox.write("folder/notes.txt", "not a ROM");
    let mut zip = ZipWriter::new(File::create(sandbox.path("orica.zip")).unwrap());
    zip.start_file("three.rom", SimpleFileOptions::default()).unwrap();
    zip.write_all(&images[2]).unwrap();
    zip.finish().unwrap();

    sandbox.oric(["rom", "add", "one.bin", "folder", "orica.zip"]).exits(0).prints("Added");
    sandbox.oric(["rom", "add", "one.bin"]).exits(0).prints("installed already");
    images.iter().fold(sandbox.oric(["rom", "list"]), |listed, image| listed.prints(&hash(image)));
}

#[test]
fn roms_are_found_in_the_named_folder_and_in_roms() {
    let sandbox = Sandbox::new();
    let images = [("named", noise(1, Rom::SIZE)), ("roms", noise(2, Rom::SIZE))];
    for (folder, image) in &images {
        fs::create_dir(sandbox.path(folder)).unwrap();
        sandbox.write(&format!("{folder}/image.rom"), image);
    }
    let listed = Ran::from(
        sandbox.command().env("ORIC_ROMS", "named").args(["rom", "list"]).output().unwrap(),
    );
    listed.prints(&hash(&images[0].1)).prints(&hash(&images[1].1));
}

#[test]
fn an_image_of_the_wrong_size_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("short.rom", [0; 8192]);
    for args in [["rom", "add", "short.rom"], ["run", "--rom", "short.rom"]] {
        sandbox
            .oric(args)
            .exits(2)
            .warns("short.rom: an Oric ROM has 16384 bytes, and this has 8192");
    }
}
