//! Sedoric's file system: a sound disk with some bytes of its tables changed, read and then added to.
#![no_main]

use std::sync::LazyLock;

use oric_disk::sedoric::{self, File};
use oric_disk::{Disk, Place};
use oric_tape::TapFile;

/// The track and sector of the label, the bitmaps, the directory and the first descriptor.
const TABLES: [(u8, u8); 5] = [(20, 1), (20, 2), (20, 3), (20, 4), (0, 9)];

fn file(name: &str) -> File {
    File::of_tape(&TapFile::code(name, 0x400, [1; 600]), "").unwrap()
}

static ORIGINAL: LazyLock<Disk> = LazyLock::new(|| {
    let mut disk = sedoric::data_disk("FUZZ", 21);
    (0..15).for_each(|number| sedoric::add(&mut disk, &file(&format!("F{number}"))).unwrap());
    disk
});

libfuzzer_sys::fuzz_target!(|changes: Vec<(u8, u8, u8)>| {
    let mut disk = ORIGINAL.clone();
    for (table, at, byte) in changes.into_iter().take(32) {
        let (cylinder, number) = TABLES[usize::from(table) % TABLES.len()];
        let place = Place { side: 0, cylinder };
        let mut bytes = disk.sector(place, number).unwrap().to_vec();
        bytes[usize::from(at)] = byte;
        disk.write_sector(place, number, &bytes);
    }
    oric_fuzz::assert_printable(&sedoric::volume_name(&disk).unwrap());
    let Ok(files) = sedoric::files(&disk) else { return };
    for File { name, blocks, .. } in &files {
        oric_fuzz::assert_printable(&name.to_string());
        blocks.iter().flatten().for_each(|block| _ = block.to_tape(*name));
    }
    if sedoric::add(&mut disk, &file("NEW")).is_ok() {
        _ = sedoric::files(&disk);
    }
});
