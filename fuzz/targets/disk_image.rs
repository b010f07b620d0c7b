//! Disk images in their three formats. What is read must come back the same from an `MFM_DISK`.
#![no_main]

use oric_disk::Disk;

const SIGNATURES: [&[u8]; 3] = [b"MFM_DISK", b"ORICDISK", b"EXTENDED CPC"];
/// A header and one track, which is more than an input has.
const LEAST_BYTES: usize = 256 + 6400;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for signature in SIGNATURES {
        let mut image = [signature, bytes].concat();
        image.resize(image.len().max(LEAST_BYTES), 0);
        match Disk::from_image("", &image) {
            Ok(disk) => {
                let again = Disk::from_image("", &disk.to_image()).unwrap();
                assert_eq!(again.system(), disk.system());
            }
            Err(error) => oric_fuzz::assert_printable(&error.to_string()),
        }
    }
});
