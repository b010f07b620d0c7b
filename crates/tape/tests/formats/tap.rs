//! TAP files, and the signal that they become.

use oric_tape::{Encoding, FileKind, Header, Note, Signal, Speed, Tap, TapFile, Tape, scan};

use crate::{edge_times, sample_file};

fn half_waves(signal: &Signal) -> Vec<u64> {
    edge_times(signal).windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn holds(halves: &[u64], part: &[u64]) -> bool {
    halves.windows(part.len()).any(|window| window == part)
}

/// The byte $24 as the ROM frames it.
const MARKER_BITS: [u8; 13] = [0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 1, 1];

#[test]
fn the_fast_format_is_the_roms_waveform() {
    let halves = half_waves(&Tap::from(sample_file()).encode(Speed::Fast));
    let marker = MARKER_BITS.map(|bit| if bit == 1 { [210, 210] } else { [210, 418] }).concat();
    assert!(holds(&halves, &[&marker[..], &[210], &[210, 418]].concat()));
}

#[test]
fn the_slow_format_is_the_roms_waveform() {
    let halves = half_waves(&Tap::from(sample_file()).encode(Speed::Slow));
    let marker =
        MARKER_BITS.map(|bit| if bit == 1 { vec![210; 16] } else { vec![418; 8] }).concat();
    assert!(holds(&halves, &[&marker[..], &[210], &[418; 8]].concat()));
}

#[test]
fn f16_is_whole_samples_from_end_to_end() {
    let signal = Tap::from(TapFile::code("A", 0x500, [0xA5; 20_000])).encode(Encoding::F16);
    let samples: Vec<f32> = signal.samples(44_100).collect();
    assert!(samples.iter().all(|sample| sample.abs() > 0.99));
    let runs = samples.chunk_by(|a, b| a.signum() == b.signum()).map(<[f32]>::len);
    let mut lengths: Vec<_> = runs.filter(|&len| len < 1000).collect();
    lengths.sort();
    lengths.dedup();
    assert_eq!(lengths, [3, 21]);
}

#[test]
fn a_taps_positions_are_where_its_leaders_play() {
    let tap = Tap::from_files([TapFile::code("A", 0x500, [7; 500]), sample_file()]);
    let listed = Tape::from(tap.clone()).contents().unwrap().files;
    let found = scan(&tap.encode(Speed::Fast));
    assert_eq!((listed.len(), found.len()), (2, 2));
    for (listed, found) in listed.iter().zip(&found) {
        assert!((listed.position.as_secs_f64() - found.leader_start.as_secs_f64()).abs() < 0.05);
    }
}

#[test]
fn joining_pads_a_file_that_is_one_byte_short() {
    let whole = sample_file().to_bytes();
    let mut tap = Tap::parse(&whole[..whole.len() - 1]);
    assert_eq!(tap.files()[0].notes(), [Note::Padded]);
    tap.append(sample_file().into());
    let joined = Tap::parse(&tap.to_bytes());
    assert_eq!(joined.files()[0].body(), [0x11, 0x22, 0x33, 0]);
    assert_eq!(joined.files()[1], sample_file());
}

#[test]
fn a_file_that_is_cut_short_does_not_swallow_the_next() {
    let long = TapFile::code("LONG", 0x500, [1; 1000]).to_bytes();
    let tap = Tap::parse(&[&long[..100], &sample_file().to_bytes()].concat());
    assert_eq!(tap.files()[0].notes(), [Note::CutShort(long.len() - 100)]);
    assert_eq!(tap.files()[1], sample_file());
}

#[test]
fn an_arrays_length_is_not_its_span() {
    // Three integers in one dimension take 5 + 2 + 6 bytes of memory.
    let header =
        Header { spare: [0x80, 0, 0], file_type: 0x40, autorun: 0, end: 0xFFFF, start: 12 };
    let array = TapFile::new(header, "N", [1, 2, 3, 4, 5, 6]);
    assert_eq!((array.kind(), array.address(), array.notes()), (FileKind::Array, None, vec![]));
    let tap = Tap::from_files([array, sample_file()]);
    assert_eq!(Tap::parse(&tap.to_bytes()), tap);
}

#[test]
fn basic_is_listed_with_keywords_outside_strings_only() {
    let program = b"\x0E\x05\x0A\x00\xBA\"\xBA\x1B\":\x9D\\\x00\x16\x05\xE8\x03\x97 10\x00\x00\x00";
    let lines = TapFile::basic("B", *program).basic_lines();
    assert_eq!(lines, [r#"10 PRINT"\xBA\x1B":REM\\"#, "1000 GOTO 10"]);
    assert!(TapFile::code("C", 0x501, *program).basic_lines().is_empty());
}

#[test]
fn bad_parity_is_found_at_its_byte() {
    let signal = Tap::from(TapFile::code("A", 0x500, [0xFF; 40])).encode(Speed::Fast);
    let found = &scan(&signal)[0];
    // One short half-wave in the middle of byte 20 becomes a long one.
    let target = found.body_start.as_micros_f64() + 20.3 * (27.0 * 210.0 + 208.0);
    let mut builder = oric_tape::SignalBuilder::new(false);
    for time in edge_times(&signal) {
        let delay = if time as f64 > target { 208 } else { 0 };
        builder.edge_at(oric_tape::TapeTime::from_micros(time + delay));
    }
    assert_eq!(scan(&builder.finish())[0].parity_errors, [20]);
}

#[test]
fn a_poor_leader_is_enough_before_a_likely_header() {
    let file = &sample_file().to_bytes()[4..];
    let leaders: [(&[u8], usize); 4] =
        [(b"\x16", 0), (b"\x16\x16\x16\x16U", 1), (b"\x16\x16\x16\0\0\x16", 3), (b"\x16U", 1)];
    for (leader, junk) in leaders {
        let bytes = [leader, file, leader, file].concat();
        let tap = Tap::parse(&bytes);
        assert_eq!(tap.to_bytes(), bytes);
        assert_eq!(
            tap.files()[1].notes(),
            Vec::from_iter((junk > 0).then_some(Note::JunkInLeader(junk)))
        );
        let played: Vec<_> = scan(&tap.encode(Speed::Fast)).into_iter().map(|it| it.file).collect();
        assert_eq!(played, [sample_file(), sample_file()]);
    }
}

/// Lines 10, 20 and 30, each `REMAB`.
const THREE_LINES: [u8; 26] =
    *b"\x09\x05\x0A\0\x9DAB\0\x11\x05\x14\0\x9DAB\0\x19\x05\x1E\0\x9DAB\0\0\0";

#[test]
fn a_listing_goes_on_after_lost_bytes_and_marks_them() {
    for (lost, numbers) in [
        (5..6, vec!["10", "20", "30"]),
        (4..10, vec!["10", "20", "30"]),
        (8..10, vec!["10", "20", "30"]),
        (8..15, vec!["10", "30"]),
        (0..2, vec!["10", "20", "30"]),
        (16..18, vec!["10", "20", "30"]),
    ] {
        let mut program = THREE_LINES;
        program[lost].fill(0);
        let file = TapFile::basic("", program);
        let lines = file.basic_lines();
        let (marks, listed): (Vec<_>, Vec<_>) = lines.iter().partition(|it| it.contains("damaged"));
        assert_eq!(listed.iter().map(|line| &line[..2]).collect::<Vec<_>>(), numbers, "{lines:?}");
        assert!(!marks.is_empty() && matches!(file.notes()[..], [Note::BrokenLines(_)]));
    }
}

#[test]
fn wrong_links_and_code_after_a_program_are_no_damage() {
    let mut program = [&THREE_LINES[..], b"\xA9\x01\x60\0\0\x4C\0\x05"].concat();
    (program[0], program[9]) = (0xFF, 0x77);
    let file = TapFile::basic("", program);
    assert_eq!(file.basic_lines(), ["10 REMAB", "20 REMAB", "30 REMAB"]);
    assert_eq!(file.notes(), []);
}

#[test]
fn an_array_that_claims_more_than_all_memory_has_every_address_in_doubt() {
    let bytes = b"\x16\x16\x16\x24\0\xFF\x40\0\xFF\xFF\xFF\xFF\0A\0\x08\0\x11\xD5\x80\0";
    let listed = oric_tape::Tape::from(Tap::parse(bytes)).contents().unwrap().files.remove(0);
    assert!(listed.file.missing() > 1 << 16 && listed.doubtful_bytes() == 1 << 16);
}
