//! `oric run` and `oric rom`, with nothing but the free ROM.

mod arguments;
mod choice;
#[path = "../common/mod.rs"]
mod common;
mod debug;
mod disks;
mod failures;
mod listings;
mod loading;
mod outputs;
mod roms;
mod scripts;
mod sets;
mod timeless;
mod typing;

use oric_tape::TapFile;

/// `CLOAD"":PRINT"OK"`, tokenised.
const CHAIN: &[u8] = b"\xB6\"\":\xBA\"OK\"";

/// A program of one tokenised line, which starts by itself.
fn program(statements: &[u8]) -> TapFile {
    let link = (0x0506 + statements.len() as u16).to_le_bytes();
    TapFile::basic("", [&link[..], &[10, 0], statements, &[0; 4]].concat()).with_autorun(true)
}

/// The path of an original ROM.
fn original(name: &str) -> String {
    common::media(&format!("roms/{name}.rom")).to_str().unwrap().into()
}
