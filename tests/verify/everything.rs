//! Arrays, and programs with loaders of their own.

use oric_lab::{Format, Lab, Verdict};
use oric_machine::{Cycles, Machine, Rom};
use oric_tape::{Header, Speed, Tap, TapFile, Tape};

use crate::common::{media, noise, original_rom};
use crate::{Halves, sample_file};

/// The arrays of each type that the free ROM stores.
fn stored_arrays() -> Tap {
    let mut oric = Machine::new(Rom::free());
    let lines = [
        "DIM A(3,2),B%(9),C$(4):A(1,1)=PI:B%(7)=-5:C$(1)=\"ONE\":C$(4)=\"FOUR\"",
        "STORE A,\"A\":STORE B%,\"B\":STORE C$,\"C\"",
    ];
    oric.type_text(&(lines.join("\n") + "\n")).unwrap();
    oric.run_for(Cycles::from_secs(30));
    let mut tap = Tap::default();
    oric.take_saves().iter().for_each(|saved| tap.append(oric_tape::decode(saved).tap));
    assert_eq!(tap.files().len(), 3);
    tap
}

fn verdicts(lab: &Lab, tape: impl Into<Tape>) -> Vec<Verdict> {
    lab.verify(&tape.into()).unwrap().files.iter().map(|file| file.loads[0].verdict).collect()
}

fn assert_recalls(rom: Rom) {
    let (arrays, lab) = (stored_arrays(), Lab::new([rom]));
    for speed in [Speed::Fast, Speed::Slow] {
        assert_eq!(verdicts(&lab, arrays.encode(speed)), [Verdict::Loaded; 3]);
    }
    for array in arrays.files() {
        let mut body = array.body().to_vec();
        *body.last_mut().unwrap() ^= 3;
        let other = TapFile::new(array.header(), array.name(), body);
        let lab = lab.clone().expecting(array.clone().into());
        assert_eq!(verdicts(&lab, Tap::from(other).encode(Speed::Fast)), [Verdict::LoadedWrong]);
    }
}

#[test]
fn arrays_go_through_recall() {
    assert_recalls(Rom::free());
}

#[test]
fn a_file_that_only_claims_to_be_an_array_is_not_tried() {
    let code = TapFile::code("ODD", 0x4000, noise(1, 20));
    let odd = TapFile::new(Header { file_type: 0x60, ..code.header() }, code.name(), code.body());
    assert_eq!(verdicts(&Lab::new([Rom::free()]), Tap::from(odd)), [Verdict::NotTried]);
}

#[test]
#[ignore = "needs the original ROMs"]
fn basic_1_1_recalls_arrays_and_1_0_cannot() {
    assert_recalls(original_rom("basic11b"));
    assert_eq!(
        verdicts(&Lab::new([original_rom("basic10")]), stored_arrays()),
        [Verdict::NotTried; 3]
    );
}

/// Reads the 256 bytes after a $55 with the ROM's routines, and at once spoils the first.
#[rustfmt::skip]
const LOADER: &[u8] = &[
    0x20, 0x6A, 0xE7, //       JSR start_tape
    0x20, 0x35, 0xE7, //       JSR find_leader
    0x20, 0xC9, 0xE6, // mark: JSR read_byte
    0xC9, 0x55,       //       CMP #$55
    0xD0, 0xF9,       //       BNE mark
    0xA2, 0x00,       //       LDX #0
    0x20, 0xC9, 0xE6, // load: JSR read_byte
    0x9D, 0x00, 0x50, //       STA $5000,X
    0xE8,             //       INX
    0xD0, 0xF7,       //       BNE load
    0xEE, 0x00, 0x50, //       INC $5000
    0x4C, 0x3D, 0xE9, //       JMP stop_tape
];

#[test]
fn a_tapes_own_loader_is_judged_by_memory_and_has_margins() {
    let game = TapFile::code(sample_file().name(), 0x5000, noise(4, 256));
    let tape = |body: &[u8]| {
        let loader = TapFile::code(game.name(), 0x4000, LOADER).with_autorun(true);
        let mut tape = Halves::of(&loader, Speed::Fast);
        [&[0x16; 200][..], &[0x55], body].concat().into_iter().for_each(|byte| tape.byte(byte));
        Tape::from(tape.signal())
    };
    let lab = Lab::new([Rom::free()]).expecting(game.clone().into());
    let report = lab.clone().with_margins().verify(&tape(game.body())).unwrap();
    assert!(report.is_right() && report.files[1].format == Format::Own, "{report}");
    assert!(
        report.margins[0]
            .speed_error
            .as_ref()
            .is_some_and(|it| it.contains(&0.1) && !it.contains(&0.3))
    );
    assert_eq!(verdicts(&lab, tape(&noise(5, 256))), [Verdict::Loaded, Verdict::LoadedWrong]);
    assert_eq!(verdicts(&lab, tape(&game.body()[..100])), [Verdict::Loaded, Verdict::Hung]);
}

#[test]
#[ignore = "needs the original ROM and the Tap2CD recording"]
fn a_tap2cd_recording_is_judged() {
    let tape = Tape::open(media("signals/oricium-tap2cd.tap")).unwrap();
    // The recording is of the last file alone.
    let expected = Tap::from(tape.tap().unwrap().files().last().unwrap().clone());
    let lab = Lab::new([original_rom("basic11b")]).expecting(expected);
    let report = lab.verify(&Tape::open(media("signals/oricium-tap2cd.wav")).unwrap()).unwrap();
    assert!(report.is_right(), "{report}");
}
