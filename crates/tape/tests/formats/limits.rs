//! Each stated limit gives a refusal that names it.

use std::io::Write;

use oric_tape::{Playback, Speed, Tap, TapFile, Tape, limits};

use crate::{csw_v2, refusal, sample_file, tzx};

fn assert_refused(bytes: impl AsRef<[u8]>, limit: &str) {
    let message = refusal(bytes);
    assert!(message.contains(limit), "{message}");
}

fn wav_header(channels: u16, rate: u32) -> Vec<u8> {
    let format = [&[1, 0][..], &channels.to_le_bytes(), &rate.to_le_bytes(), &[0; 6], &[8, 0]];
    [&b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0"[..], &format.concat(), b"data\xFF\xFF\xFF\xFF"].concat()
}

#[test]
fn a_tap_has_a_size() {
    assert_refused(vec![0x16; limits::TAP_BYTES as usize + 1], "4 MiB for a TAP");
}

#[test]
fn a_small_tap_may_still_play_for_too_long() {
    assert_refused(sample_file().to_bytes().repeat(20_000), "6 hours");

    let tape = Tape::from(Tap::from_files(vec![TapFile::code("A", 0, [0; 50_000]); 12]));
    let error = tape.signal(&Playback::default().with_speed(Speed::Slow)).unwrap_err();
    assert!(error.to_string().contains("6 hours"), "{error}");
}

#[test]
fn a_few_pulses_may_last_too_long() {
    assert_refused(csw_v2(1, 1, 1, &[0, 0xFF, 0xFF, 0xFF, 0xFF]), "6 hours");
    assert_refused(tzx(&[b"\x24\xFF\xFF", b"\x20\xFF\xFF", b"\x25"]), "6 hours");
}

#[test]
fn a_tzx_cannot_loop_over_nothing_for_ever() {
    assert_refused(tzx(&[b"\x24\xFF\xFF", &[0x22; 100], b"\x25"]), "blocks for a TZX");
}

#[test]
fn a_csw_unpacks_only_so_far() {
    let mut packed = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    (0..=limits::UNPACKED_BYTES >> 20).for_each(|_| packed.write_all(&[1; 1 << 20]).unwrap());
    assert_refused(csw_v2(44_100, 0, 2, &packed.finish().unwrap()), "128 MiB for what a CSW");
}

#[test]
fn a_zip_unpacks_only_so_far() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("a.tap", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&[0x16; 100_000]).unwrap();
    let mut bytes = zip.finish().unwrap().into_inner();
    let entry = bytes.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    let mut claim = |len: u32| {
        bytes[entry + 24..][..4].copy_from_slice(&len.to_le_bytes());
        bytes.clone()
    };
    assert_refused(claim(2 << 30), "1024 MiB for a tape in a zip");
    assert_refused(claim(90_000), "damaged");
}

#[test]
fn a_recording_has_a_rate_channels_and_a_length() {
    assert_refused(wav_header(1, 1000), "1000 Hz is outside 4000 to 768000 Hz");
    assert_refused(wav_header(33, 8000), "32 channels");
    assert_refused(wav_header(0, 8000), "no channels");

    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&wav_header(1, 4000)).unwrap();
    file.as_file().set_len(4000 * 3600 * (limits::HOURS + 1)).unwrap();
    assert!(Tape::open(file.path()).unwrap_err().to_string().contains("6 hours"));
}
