//! A linker's labels or debug file, and the debugger's commands that use them.
#![no_main]

use std::sync::LazyLock;

use oric_player::debug::Debugger;
use oric_player::{Emulator, Policy, Setup};

static SETUP: LazyLock<Setup> = LazyLock::new(Setup::default);
const COMMANDS: [&str; 7] = ["break a.c:1", "watch a", "print a", "vars", "list", "bt", "dis a"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut oric = Emulator::new(SETUP.clone(), Policy::UNWATCHED);
    let mut debugger = Debugger::new(&mut oric);
    if debugger.symbols.read(text).is_ok() {
        for command in COMMANDS {
            _ = debugger.obey(&mut oric, command, &mut || true);
        }
    }
});
