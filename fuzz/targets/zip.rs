//! A sound zip of any members, with one byte changed. `any_file` covers those that are mere bytes.
//!
//! The input is the change, in three bytes, and then each member's name and contents.
#![no_main]

use std::io::{Cursor, Write};

use oric_tape::Source;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const MOST_MEMBERS: usize = 5;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&[low, high, change], members)) = bytes.split_first_chunk() else { return };
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut parts = oric_fuzz::parts(members, 2 * MOST_MEMBERS);
    while let (Some(name), Some(contents)) = (parts.next(), parts.next()) {
        if zip.start_file(String::from_utf8_lossy(name), stored).is_ok() {
            zip.write_all(contents).unwrap();
        }
    }
    let mut zip = zip.finish().unwrap().into_inner();
    if let Some(byte) = zip.get_mut(usize::from(u16::from_le_bytes([low, high]))) {
        *byte ^= change;
    }
    oric_fuzz::open(&zip);
    for member in Source::from_bytes("fuzz", zip).zip_members().ok().flatten().unwrap_or_default() {
        oric_fuzz::assert_printable(member.name());
        assert!(member.unpack().ok().is_none_or(|file| file.size().unwrap() == member.size()));
    }
});
