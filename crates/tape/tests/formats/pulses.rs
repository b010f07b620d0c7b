//! ORT, CSW, TZX and the C64's TAP, from files written out by hand.

use oric_tape::scan;

use crate::{csw_v2, edge_times, refusal, sample_file, signal_of, tzx, warnings, zlib};

#[test]
fn ort_has_lengths_of_three_sizes() {
    let signal = signal_of(b"ORT\0\x01\x64\xFC\xFE\xFD\x01\x00");
    assert!(signal.starts_high());
    assert_eq!(edge_times(&signal), [200, 708, 1220]);
}

#[test]
fn ort_plays_a_section_of_tap_bytes() {
    let tap = sample_file().to_bytes();
    let signal = signal_of([&b"ORT\0\0\x64\xFF\0"[..], &[tap.len() as u8], &tap].concat());
    assert_eq!(scan(&signal)[0].file, sample_file());
}

#[test]
fn both_versions_of_csw_have_short_and_long_pulses() {
    let data = [2, 0, 0x2C, 1, 0, 0, 5];
    let first = [&b"Compressed Square Wave\x1A\x01\x01\x10\x27\x01\x01\0\0\0"[..], &data].concat();
    for (bytes, starts_high) in [(first, true), (csw_v2(10_000, 3, 1, &data), false)] {
        let signal = signal_of(bytes);
        assert_eq!(edge_times(&signal), [200, 30_200, 30_700]);
        assert_eq!(signal.starts_high(), starts_high);
    }
}

#[test]
fn a_tzx_direct_recording_is_one_level_a_bit() {
    // 350 T-states are 100 µs. Four bits of the last byte count.
    let direct = b"\x15\x5E\x01\0\0\x04\x02\0\0\x33\x8F";
    let signal = signal_of(tzx(&[b"\x30\x02Hi", direct]));
    assert_eq!(edge_times(&signal)[..4], [200, 400, 600, 900]);
    assert_eq!(signal.duration().micros_ceil(), 1300);
}

#[test]
fn a_tzx_loop_repeats_its_blocks() {
    let signal = signal_of(tzx(&[b"\x24\x03\0", b"\x13\x02\x5E\x01\xBC\x02", b"\x25"]));
    assert_eq!(edge_times(&signal), [100, 300, 400, 600, 700, 900]);
}

#[test]
fn a_zero_in_a_c64_tap_depends_on_the_version() {
    let length = |version: u8| {
        let head = [&b"C64-TAPE-RAW"[..], &[version, 0, 0, 0, 4, 0, 0, 0]].concat();
        signal_of([&head[..], &[0, 0xA0, 0x08, 0x0F]].concat()).duration().as_secs_f64()
    };
    assert!((length(1) - 1.01).abs() < 0.001, "{}", length(1));
    assert!(length(0) < 0.05);
}

#[test]
fn a_file_of_pulses_that_is_cut_short_is_read_with_a_warning() {
    let cut = [
        b"ORT\0\0\x64\xFD\x01".to_vec(),
        csw_v2(10_000, 9, 1, &[2, 2]),
        tzx(&[b"\x15\x5E\x01\0\0\x08\x09\0\0\x33"]),
        b"C64-TAPE-RAW\x01\0\0\0\x09\0\0\0\x30\x30".to_vec(),
    ];
    for bytes in cut {
        assert!(warnings(&bytes).contains("cut short"), "{bytes:?}");
        assert!(signal_of(&bytes).edges().count() > 0);
    }
}

#[test]
fn a_file_that_breaks_its_format_is_refused_with_the_cause() {
    let cases = [
        (b"ORT\0".to_vec(), "ends inside its header"),
        (b"ORT\0\0\xFE".to_vec(), "$FE is no code of ORT"),
        (csw_v2(0, 1, 1, &[1]), "sample rate is zero"),
        (csw_v2(8000, 1, 7, &[1]), "7 is no compression"),
        (csw_v2(8000, 1, 2, b"not zlib"), "damaged"),
        (b"Compressed Square Wave\x1A\x03\0".to_vec(), "version 3 of CSW"),
        (b"C64-TAPE-RAW\x02\0\0\0\0\0\0\0".to_vec(), "version 2"),
        (b"RIFF\0\0\0\0WAVEdata\0\0\0\0".to_vec(), "does not say what its samples are"),
        (b"RIFF\0\0\0\0WAVE".to_vec(), "ends before its samples start"),
        (b"fLaC\0\0".to_vec(), "ends before its sound starts"),
        (b"PK\x03\x04 and no more".to_vec(), "damaged"),
    ];
    for (bytes, cause) in cases {
        let message = refusal(bytes);
        assert!(message.starts_with("test: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_stray_code_in_an_ort_costs_no_pulse() {
    for bytes in [b"ORT\0\0\x64\x32\xFE", b"ORT\0\0\x64\xFE\x32"] {
        assert_eq!(edge_times(&signal_of(bytes)), [200, 300]);
        assert!(warnings(bytes).contains("$FE is no code of ORT"));
    }
}

#[test]
fn a_csw_with_a_bad_end_keeps_every_pulse() {
    let packed = zlib(&[2, 3, 4]);
    let (data, sum) = packed.split_at(packed.len() - 4);
    for (compression, bytes, warning) in [
        (2, [data, &[!sum[0]], &sum[1..]].concat(), "fail their check"),
        (2, data.to_vec(), "cut short"),
        (2, [&packed[..], b"junk"].concat(), "4 bytes after its last pulse"),
        (1, vec![2, 3, 4, 0, 0xFF, 0xFF, 0xFF, 0xFF], "5 bytes after its last pulse"),
    ] {
        let csw = csw_v2(10_000, 3, compression, &bytes);
        assert_eq!(edge_times(&signal_of(&csw)), [200, 500, 900], "{warning}");
        assert!(warnings(&csw).contains(warning), "{}", warnings(&csw));
    }
}
