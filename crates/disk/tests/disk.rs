//! Images and Sedoric's files, with no emulator.

use oric_disk::sedoric::{self, Error, File};
use oric_disk::{Disk, ImageError, Place, Sector, System, Track};
use oric_signal::TapFile;
use proptest::prelude::*;

const TRACK_IN_IMAGE: usize = 6400;

fn pattern(seed: usize, length: usize) -> Vec<u8> {
    (seed..seed + length).map(|n| (n * n / 7 + n) as u8).collect()
}

fn file(name: &str, length: usize) -> File {
    File::of_tape(&TapFile::code(name, 0x400, pattern(name.len(), length)), "").unwrap()
}

fn read(image: &[u8]) -> Result<Disk, ImageError> {
    Disk::from_image("", image)
}

fn header(magic: &[u8], numbers: [u32; 3]) -> Vec<u8> {
    let mut header = [magic, numbers.map(u32::to_le_bytes).as_flattened()].concat();
    header.resize(256, 0);
    header
}

/// Two sides of two tracks of two sectors. The first byte of each says where it is.
fn sectors_of(side: u8, cylinder: u8) -> [Vec<u8>; 2] {
    [1, 2].map(|number| {
        [&[side * 100 + cylinder * 10 + number], &b"\xA1\xA1\xA1\xFE"[..], &[7; 251]].concat()
    })
}

fn plain_image() -> Vec<u8> {
    let tracks = [(0, 0), (0, 1), (1, 0), (1, 1)]
        .map(|(side, cylinder)| sectors_of(side, cylinder).concat());
    [header(b"ORICDISK", [2, 2, 2]), tracks.concat()].concat()
}

/// Its sectors pass in the other order.
fn extended_image(first_number: u8) -> Vec<u8> {
    let mut image = header(b"EXTENDED CPC DSK File\r\nDisk-Info\r\n", [0; 3]);
    image[0x30..0x38].copy_from_slice(&[2, 2, 0, 0, 3, 3, 3, 3]);
    for (side, cylinder) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
        let mut table = header(b"Track-Info\r\n", [0; 3]);
        table[0x15] = 2;
        let entries =
            [first_number + 1, first_number].map(|it| [cylinder, side, it, 1, 0, 0, 0, 1]);
        table[0x18..0x28].copy_from_slice(entries.as_flattened());
        let [first, second] = sectors_of(side, cylinder);
        image.extend([table, second, first].concat());
    }
    image
}

#[test]
fn the_three_formats_give_one_disk() {
    let disk = read(&plain_image()).unwrap();
    let mfm = disk.to_image();
    let mut in_turn = mfm.clone();
    in_turn[16] = 2;
    in_turn[256 + TRACK_IN_IMAGE..][..2 * TRACK_IN_IMAGE].rotate_left(TRACK_IN_IMAGE);
    for image in [plain_image(), extended_image(1), mfm, in_turn] {
        let other = read(&image).unwrap();
        assert_eq!((other.id(), other.extent()), (disk.id(), (2, 2)));
        assert_eq!(other.sector(Place { side: 1, cylinder: 0 }, 2), Some(&sectors_of(1, 0)[1][..]));
    }
}

#[test]
fn wrong_crcs_are_mended() {
    let right = read(&plain_image()).unwrap().to_image();
    let id = right.windows(4).position(|it| it == b"\xA1\xA1\xA1\xFE").unwrap();
    // A well-known value: that of track 0, side 0, sector 1, of 256 bytes.
    assert_eq!(right[id + 8..][..2], [0xFA, 0x0C]);
    let mut wrong = right.clone();
    [id + 8, id + 44 + 4 + 256].into_iter().for_each(|at| wrong[at..][..2].fill(0xF7));
    assert!(wrong != right && read(&wrong).unwrap().to_image() == right);
}

#[test]
fn a_cut_or_foreign_image_is_named() {
    let mfm = read(&plain_image()).unwrap().to_image();
    for image in [plain_image(), extended_image(1), mfm.clone()] {
        for length in [20, 300, image.len() - 1] {
            assert_eq!(read(&image[..length]).err(), Some(ImageError::CutShort(length)));
        }
    }
    assert_eq!(Disk::tracks_missing_from(&mfm[..256 + TRACK_IN_IMAGE]), 3);
    let others = [
        (header(b"MFM_DISK", [3, 40, 1]), "3 sides"),
        (header(b"MFM_DISK", [1, u32::MAX, 1]), "4294967295 tracks"),
        (header(b"ORICDISK", [1, 1, 0]), "0 sectors"),
        (extended_image(0xC1), "Amstrad"),
        (vec![0; 178_432], "Jasmin"),
        (vec![0; 143_360], "Pravetz"),
    ];
    for (image, words) in others {
        assert!(read(&image).unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn another_interface_s_disk_is_known_by_its_first_sector() {
    let starts: [(&[u8], _); 4] = [
        (b"\xA9\x8C\x8D\xF4\x03", System::Jasmin),
        (b"\xA9\x80\x8D\x20\x03", System::ByteDrive),
        (b"\x00\x01\x2C", System::Telestrat),
        (b"", System::None),
    ];
    for (start, system) in starts {
        let data = &[start, &vec![0; 256 - start.len()]].concat();
        let track = Track::of_sectors(&[Sector { id: [0, 0, 1, 1], data, is_deleted: false }]);
        assert_eq!(Disk::new("", [(Place::default(), track.unwrap())]).system(), system);
    }
}

#[test]
fn writes_lie_over_the_original() {
    let original = read(&plain_image()).unwrap();
    let mut disk = original.clone();
    assert!(disk.write_sector(Place::default(), 1, &[9; 256]));
    assert!(disk.id() == original.id() && disk.version() != original.version());
    assert!(disk.original() == original && disk.writes().over(&original) == disk);
    assert_eq!(disk.writes().extent(), (1, 1));
}

#[test]
fn a_full_disk_and_a_taken_name_change_nothing() {
    let mut disk = sedoric::data_disk("SMALL", 21);
    ["A", "B", "C", "D"]
        .iter()
        .for_each(|name| sedoric::add(&mut disk, &file(name, 40_000)).unwrap());
    let before = disk.clone();
    assert!(matches!(sedoric::add(&mut disk, &file("E", 40_000)), Err(Error::Full(_))));
    assert!(matches!(sedoric::add(&mut disk, &file("a.com", 1)), Err(Error::Taken(_))));
    assert!(disk == before && sedoric::volume_name(&disk).unwrap() == "SMALL");
}

#[test]
fn a_loop_of_links_is_an_error() {
    let (mut disk, system_track) = (sedoric::data_disk("", 21), Place { side: 0, cylinder: 20 });
    disk.write_sector(system_track, 4, &[&[20, 4][..], &[0; 254]].concat());
    assert_eq!(sedoric::files(&disk), Err(Error::WrongLink(20, 4)));
    assert_eq!(sedoric::files(&read(&plain_image()).unwrap()), Err(Error::NotSedoric));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1983),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// 122 sectors fill a first descriptor exactly.
    #[test]
    fn files_come_back_as_they_went(
        lengths in prop::collection::vec(prop_oneof![20 => 1..700_usize, 1 => 121 * 256..124 * 256_usize], 0..100),
    ) {
        let files = Vec::from_iter(lengths.iter().enumerate().map(|(n, &it)| file(&format!("F{n}"), it)));
        let mut disk = sedoric::data_disk("", 80);
        files.iter().for_each(|file| sedoric::add(&mut disk, file).unwrap());
        prop_assert_eq!(sedoric::files(&read(&disk.to_image()).unwrap()).unwrap(), files);
    }
}
