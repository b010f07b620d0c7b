//! Every block of TZX 1.20.

use oric_tape::limits;

use crate::{edge_times, signal_of, tzx, warnings, zlib};

const T_STATES_PER_100_MICROS: u16 = 350;

/// A tone of one pulse, of so many times 100 µs.
fn pulse(length: u16) -> Vec<u8> {
    [&[0x12][..], &(length * T_STATES_PER_100_MICROS).to_le_bytes(), &[1, 0]].concat()
}

/// A block that starts with its length.
fn sized(id: u8, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&[id][..], &(body.len() as u32).to_le_bytes(), &body].concat()
}

fn jump(blocks: i16) -> Vec<u8> {
    [&[0x23][..], &blocks.to_le_bytes()].concat()
}

#[track_caller]
fn assert_plays(blocks: &[&[u8]], edges: &[u64], warning: &str) {
    let (bytes, said) = (tzx(blocks), warnings(tzx(blocks)));
    assert_eq!(edge_times(&signal_of(bytes)), edges, "{blocks:02X?}");
    assert!(said.contains(warning) && said.is_empty() == warning.is_empty(), "{said:?}");
}

#[test]
fn a_block_with_no_signal_is_passed_by_its_length() {
    let custom = [&b"\x35"[..], &[b' '; 16], b"\x01\0\0\0X"].concat();
    let counting_itself = [&b"\x17\x17\0\0\0"[..], &[0; 15], b"\x01\0\0X"].concat();
    let cases: [(&[u8], &str); 16] = [
        (b"\x20\0\0", ""),
        (b"\x21\x01G\x22", ""),
        (b"\x2A\0\0\0\0", ""),
        (b"\x30\x02Hi", ""),
        (b"\x31\x05\x02Hi", ""),
        (b"\x32\x04\0\x01\0\x01T", ""),
        (b"\x33\x01\0\0\0", ""),
        (&custom, ""),
        (b"\x5AXTape!\x1A\x01\x14", ""),
        (&sized(0x16, &[&[0; 33], b"\x01\0\0X"]), "$16, a Commodore 64's data"),
        (&counting_itself, "$17, a Commodore 64's data"),
        (b"\x28\x05\0\x01\x01\0\x01A", "$28, a menu"),
        (b"\x34\0\0\0\0\0\0\0\0", "$34"),
        (b"\x40\0\x02\0\0AB", "$40"),
        (&sized(0x60, &[b"AB"]), "$60, which is unknown"),
        (&sized(0x19, &[]), "$19 is damaged"),
    ];
    for (block, warning) in cases {
        assert_plays(&[&pulse(1), block, &pulse(2)], &[100, 300], warning);
    }
}

#[test]
fn padding_is_no_block() {
    for byte in [0x00, 0x1A, b' ', 0xFF] {
        assert_plays(&[&pulse(1), &[byte; 40]], &[100], "in no TZX block");
    }
}

#[test]
fn jumps_are_taken_unless_they_never_end() {
    assert_plays(&[&jump(2), &pulse(1), &pulse(2), &jump(1)], &[200], "");
    assert_plays(&[&jump(3), &pulse(1), &jump(3), &pulse(2), &jump(-3)], &[200, 300], "");
    for (blocks, warning) in [(0, "for ever"), (-1, "for ever"), (9, "out of"), (-9, "out of")] {
        assert_plays(&[&pulse(1), &jump(blocks), &pulse(2)], &[100, 300], warning);
    }
    assert_plays(&[b"\x24\x02\0", &pulse(1), b"\x25", &jump(-3)], &[100, 200], "for ever");
}

#[test]
fn calls_return_and_do_not_nest() {
    let calls = b"\x26\x02\0\x05\0\x03\0";
    let blocks: [&[u8]; 7] = [calls, &pulse(4), &jump(5), &pulse(1), b"\x27", &pulse(2), b"\x27"];
    assert_plays(&blocks, &[200, 300, 700], "");
    assert_plays(&[b"\x26\x01\0\0\0", &pulse(1)], &[100], "inside another");
    assert_plays(&[b"\x27", &pulse(1)], &[100], "has no call");
}

#[test]
fn a_level_can_be_set() {
    let signal = signal_of(tzx(&[&sized(0x2B, &[&[1]]), &pulse(1)]));
    assert_eq!(signal.edges().last().map(|edge| edge.rising), Some(false));
}

#[test]
fn a_csw_block_is_plain_or_compressed() {
    for (compression, data) in [(1, vec![1, 2, 3]), (2, zlib(&[1, 2, 3]))] {
        let block = sized(0x18, &[b"\0\0\x10\x27\0", &[compression], b"\x03\0\0\0", &data]);
        assert_plays(&[&block], &[100, 300, 600], "");
    }
}

#[test]
fn a_generalized_block_spells_its_pilot_and_its_data() {
    let sizes = b"\0\0\x01\0\0\0\x01\x01\x03\0\0\0\x02\x03";
    let pilot = b"\0\x5E\x01\0\x02\0";
    // 200 µs; 100 and 300 µs; and 100 µs with no edge before it. Then those three, in two bits each.
    let alphabet = b"\0\xBC\x02\0\0\0\x5E\x01\x1A\x04\x01\x5E\x01\0\0";
    let block = sized(0x19, &[sizes, pilot, alphabet, &[0b00_01_10_00]]);
    assert_plays(&[&block], &[100, 200, 400, 500, 900], "");
}

#[test]
fn a_tone_after_a_direct_recording_is_exact() {
    let direct = b"\x15\x5E\x01\0\0\x02\x01\0\0\x40";
    assert_plays(&[direct, &pulse(2), &pulse(3)], &[100, 400, 700], "");
}

#[test]
fn a_direct_recording_may_have_more_samples_than_a_signal_has_edges() {
    let len = limits::EDGES / 8 / 2 + 1000;
    let samples = [vec![0xFF; len - 1], vec![0]].concat();
    let block = [&b"\x15\x4F\0\0\0\x08"[..], &len.to_le_bytes()[..3], &samples].concat();
    let seconds = signal_of(tzx(&[&block, &block])).duration().as_secs_f64();
    assert!((seconds - (len * 16 * 79) as f64 / 3.5e6).abs() < 0.001, "{seconds}");
}
