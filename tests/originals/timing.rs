//! The limits of the ROM's reader, which others have found on real machines.

use oric_machine::{Cycles, Machine};
use oric_tape::{Audio, Playback, Signal, SignalBuilder, Tap, TapFile, Tape, TapeTime};

use crate::BOTH_ROMS;
use crate::common::{User, media, noise, original_rom, signal_of};

/// A file's bits, with a gap after the name.
fn bits_of(body: &[u8]) -> Vec<bool> {
    let framed = |bytes: &[u8]| -> Vec<bool> {
        let frame = |&byte: &u8| {
            0x1C00 | u16::from(byte.count_ones().is_multiple_of(2)) << 9 | u16::from(byte) << 1
        };
        bytes
            .iter()
            .map(frame)
            .flat_map(|frame| (0..13).map(move |bit| frame >> bit & 1 != 0))
            .collect()
    };
    let file = TapFile::code("T", 0x4000, body).to_bytes();
    let preamble = &file[..file.len() - body.len()];
    [framed(&[0x16; 300]), framed(preamble), vec![true; 200], framed(body), vec![true; 20]].concat()
}

fn loads(rom: &str, signal: Signal, body: &[u8]) -> bool {
    let mut oric = Machine::new(original_rom(rom));
    oric.insert_tape("test", signal);
    oric.type_text("CLOAD\"\"\n").unwrap();
    oric.run_for(Cycles::from_secs(20));
    oric.ram()[0x4000..].starts_with(body)
}

/// Whether each ROM loads a file whose 1s and 0s are waves of so many microseconds.
fn waves_load(one: u64, zero: u64) -> [bool; 2] {
    let body = noise(3, 1000);
    let mut signal = SignalBuilder::new(true);
    for bit in bits_of(&body) {
        for half in [57, if bit { one - 57 } else { zero - 57 }] {
            signal.edge_after(TapeTime::from_micros(half));
        }
    }
    let signal = signal.finish();
    BOTH_ROMS.map(|rom| loads(rom, signal.clone(), &body))
}

#[test]
#[ignore = "needs the original ROMs"]
fn waves_of_115_and_529_microseconds_load() {
    assert_eq!(waves_load(115, 529), [true; 2]);
}

#[test]
#[ignore = "needs the original ROMs"]
fn a_1_is_sure_up_to_503_microseconds_and_a_0_from_519() {
    assert_eq!(waves_load(503, 519), [true; 2]);
    assert_eq!([waves_load(508, 628), waves_load(420, 514)], [[false; 2]; 2]);
}

#[test]
#[ignore = "needs the original ROMs"]
fn waves_of_5_and_23_samples_load_and_no_shorter_ones() {
    let body = noise(4, 1000);
    for (one, zero, expected) in [(5, 23, true), (4, 23, false), (5, 22, false)] {
        let wave = |bit| {
            (0..if bit { one } else { zero }).map(|sample| if sample < 2 { 0.7 } else { -0.7 })
        };
        let audio =
            Audio::from_samples(44_100, 1, bits_of(&body).into_iter().flat_map(wave).collect());
        let signal = Tape::from(audio).signal(&Playback::default()).unwrap();
        for rom in BOTH_ROMS {
            assert_eq!(loads(rom, signal.clone(), &body), expected, "{one}/{zero} on {rom}");
        }
    }
}

#[test]
#[ignore = "needs the original ROMs and the Tap2CD recording"]
fn a_tap2cd_recording_loads_in_both_polarities() {
    let tap = Tap::parse(&std::fs::read(media("signals/oricium-tap2cd.tap")).unwrap());
    let file = tap.files().last().unwrap();
    let (start, signal) = (file.header().start, signal_of(media("signals/oricium-tap2cd.wav")));
    for signal in [signal.inverted(), signal] {
        let mut oric = Machine::new(original_rom("basic11b"));
        oric.load(signal.clone());
        assert!(oric.run_until_pc(Cycles::from_secs(60), start));
        assert!(oric.ram()[start.into()..].starts_with(file.body()));
    }
}
