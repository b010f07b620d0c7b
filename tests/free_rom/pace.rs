//! How long BASIC's loops take, in emulated cycles.

use oric_machine::{Cycles, Machine};

use crate::common::{User, original_rom};
use crate::driver::{boot, free_oric};

const TURNS: u64 = 100;
const SET_UP: &str = "1 GOTO 10\n2 RETURN\n\
    10 A=0:B=3.7:C=1.3:X=10:Y=12:I=0:A$=\"\":B$=\"HELLO\":DIM M(20),N(20,20)\n900 RETURN\n";

/// The body of a FOR loop, and the cycles that a turn takes on BASIC 1.1b.
const LOOPS: [(&str, u64); 20] = [
    ("", 1439),
    ("A=B+C", 4597),
    ("A=B*C", 6951),
    ("A=B/C", 7466),
    ("A=(B+1)*2.5-C/3", 18569),
    ("A=INT(RND(1)*38)+1", 15614),
    ("A=SIN(B)", 32845),
    ("A=SQR(B)", 62049),
    ("A=B^2", 63522),
    ("N(X,Y)=M(X)", 11338),
    ("IF X>Y OR X<0 THEN A=1:B=2", 8910),
    ("GOSUB 2:GOSUB 900", 9966),
    ("POKE 1024,PEEK(48000+X)", 17119),
    ("PLOT X,Y,\"*\"", 6023),
    ("A$=KEY$", 3386),
    ("A=SCRN(X,Y)", 6677),
    ("A$=MID$(B$,2,3)+STR$(X)", 20770),
    ("PRINT \"HELLO\";X", 46123),
    ("CURSET X,Y,1", 8759),
    ("CURSET X,Y,1:DRAW 100,50,1", 41465),
];

fn cycles_a_turn(oric: &Machine, body: &str) -> u64 {
    let mut oric = oric.clone();
    let mode = if body.contains("CURSET") { "HIRES:" } else { "" };
    let line = format!("100 {mode}POKE0,1:FOR I=1 TO {TURNS}\n110 {body}\n120 NEXT:POKE0,2:END\n");
    oric.enter(&line).type_text("RUN\n").unwrap();
    let mut time_of = |mark| {
        while oric.peek(0) != mark {
            assert!(oric.now() < Cycles::from_secs(300), "{}", oric.screen_text());
            oric.run_for(Cycles(100));
        }
        oric.now().0
    };
    let start = time_of(1);
    (time_of(2) - start) / TURNS
}

/// Prints the table that the manual has.
fn assert_pace(mut oric: Machine, tolerance: f64) {
    oric.enter(SET_UP).enter("POKE0,0\n");
    let ratio = |(body, cycles): (&str, u64)| {
        let taken = cycles_a_turn(&oric, body);
        println!("| `{body}` | {cycles} | {:.2} |", taken as f64 / cycles as f64);
        taken as f64 / cycles as f64
    };
    let ratios = LOOPS.map(ratio);
    assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() <= tolerance), "{ratios:.2?}");
}

#[test]
fn every_loop_is_within_a_quarter_of_basic_1_1() {
    assert_pace(free_oric(), 0.25);
}

#[test]
#[ignore = "needs the original ROM"]
fn the_figures_are_those_of_basic_1_1() {
    assert_pace(boot(original_rom("basic11b")), 0.01);
}
