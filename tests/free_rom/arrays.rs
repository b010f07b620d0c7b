//! STORE and RECALL.

use oric_machine::{Machine, Rom};
use oric_tape::{Speed, Tap, Tape};

use crate::common::{User, original_rom};
use crate::driver::{answer, boot, on_both_roms, save, use_tape};

const DIM: &str = "CLEAR:DIM A(2,3),B%(300),C$(200)\n";
const FILL: &str = "A(2,3)=-1.5:A(1,0)=1E20:B%(1)=-2:B%(300)=258\n\
    C$(0)=\"FIRST\":C$(1)=STR$(PI):C$(190)=\"LAST\"\n";
const CHECKS: [(&str, &str, &str); 3] = [
    ("A", "?A(2,3);A(1,0);A(0,0)", "-1.5  1E+20  0"),
    ("B%", "?B%(1);B%(300)", "-2  258"),
    ("C$", "X=FRE(0):?C$(0);C$(1);C$(2);C$(190)", "FIRST 3.14159265LAST"),
];

fn pass_arrays(from: &Rom, to: &Rom) {
    let (writer, reader) = (&mut boot(from.clone()), &mut boot(to.clone()));
    writer.enter(DIM).enter(FILL);
    for speed in ["", ",S"] {
        for (array, line, printed) in CHECKS {
            let signal = save(writer, &format!("STORE {array},\"N\"{speed}"));
            reader.enter(DIM).insert_tape(array, signal);
            use_tape(reader, &format!("RECALL {array},\"N\"{speed}"));
            assert_eq!((answer(reader, line), reader.failures()), (printed.into(), vec![]));
        }
    }
}

#[test]
fn it_recalls_its_own_arrays() {
    pass_arrays(&Rom::free(), &Rom::free());
}

#[test]
#[ignore = "needs the original ROM"]
fn arrays_pass_both_ways_with_basic_1_1() {
    pass_arrays(&Rom::free(), &original_rom("basic11b"));
    pass_arrays(&original_rom("basic11b"), &Rom::free());
}

fn stored(oric: &mut Machine, line: &str) -> Tap {
    Tape::from(save(oric, line)).contents().unwrap().tap
}

fn the_header_has_the_kind_and_the_size(oric: &mut Machine) {
    let tap = stored(oric, "DIM A%(1):A%(1)=258:STORE A%,\"N\"").to_bytes();
    let [.., 0x24, 0x80, 0, 0x40, 0, _, _, 0, 10, _, b'N', 0, 0, 0, 1, 2] = tap[..] else {
        panic!("{tap:02X?}");
    };
}

fn recall_passes_over_other_kinds_and_needs_room(oric: &mut Machine) {
    oric.enter("DIM A(2),A$(2):A(1)=7:A$(1)=\"S\"\n");
    let tapes = ["CSAVE\"N\"", "STORE A$,\"N\"", "STORE A,\"N\""].map(|line| stored(oric, line));
    let tape = Tap::parse(&tapes.map(|tap| tap.to_bytes()).concat()).encode(Speed::Fast);
    let cases = [
        ("DIM B(5):B(3)=9:RECALL B,\"\":?B(1);B(3)", " 7  9"),
        ("DIM C$(2):RECALL C$,\"N\":?C$(1)", "S"),
        ("DIM D(1):RECALL D,\"N\"", "?OUT OF MEMORY ERROR"),
        ("RECALL E,\"N\"", "?OUT OF DATA ERROR"),
        ("STORE B,\"N\",AUTO", "?SYNTAX ERROR"),
    ];
    for (line, printed) in cases {
        oric.insert_tape("three", tape.clone());
        assert_eq!(answer(oric, line), printed, "{line}");
    }
}

on_both_roms!(the_header_has_the_kind_and_the_size, recall_passes_over_other_kinds_and_needs_room,);
