//! `oric tape extract`.

use crate::common::{SMALLEST_TAP, Sandbox};
use crate::list::program;
use crate::smallest;

fn three_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", [&program().to_bytes(), SMALLEST_TAP, SMALLEST_TAP].concat());
    sandbox
}

#[test]
fn files_of_one_name_are_kept_apart() {
    let sandbox = three_files();
    sandbox.tape("convert a.tap a.wav").exits(0);
    for tape in ["a.tap", "a.wav"] {
        let ran = sandbox.tape(&format!("extract {tape} new/{tape}")).exits(0);
        let written: Vec<_> = ran.stdout.lines().map(|path| sandbox.read(path)).collect();
        assert_eq!(written, [program(), smallest(), smallest()].map(|file| file.to_bytes()));
        ran.prints("01-HELLO.tap").prints("02-A.tap").prints("03-A.tap");
    }
}

#[test]
fn bodies_and_listings_can_be_had() {
    let sandbox = three_files();
    sandbox.tape("extract a.tap . --raw --basic").exits(0);
    assert_eq!(sandbox.read("01-HELLO.bas"), b"REM CSAVE\"HELLO\",AUTO\n10 PRINT\"HI\"\n");
    assert_eq!(sandbox.read("02-A.bin"), smallest().body());
}

#[test]
fn one_taken_name_stops_them_all() {
    let sandbox = three_files();
    sandbox.write("03-A.tap", "mine");
    sandbox.tape("extract a.tap .").exits(2).warns("03-A.tap: the file exists already");
    assert_eq!(sandbox.names(), ["03-A.tap", "a.tap"]);
    assert_eq!(sandbox.read("03-A.tap"), b"mine");
    sandbox.tape("extract a.tap . --force").exits(0);
    assert_eq!(sandbox.read("03-A.tap"), smallest().to_bytes());
}

#[test]
fn the_tape_itself_is_never_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("01-A.tap", SMALLEST_TAP);
    sandbox.tape("extract 01-A.tap . --force").exits(2).warns("this is an input");
    assert_eq!(sandbox.read("01-A.tap"), SMALLEST_TAP);
}
