//! The machine with the original ROMs and other people's tapes. All of it needs the third-party media.

#[path = "../common/mod.rs"]
mod common;
mod diagnostic;
mod disks;
mod saving;
mod timing;
mod titles;

use oric_machine::{Cycles, Machine};

use common::{Sandbox, User, media, original_rom};

const BOTH_ROMS: [&str; 2] = ["basic10", "basic11b"];

#[test]
#[ignore = "needs the original ROMs"]
fn known_roms_are_recognised_and_the_best_is_the_default() {
    let sandbox = Sandbox::new();
    sandbox.oric(["rom".as_ref(), "add".as_ref(), media("roms").as_os_str()]).exits(0);
    let listed = sandbox.oric(["rom", "list"]).prints("* atmos     BASIC 1.1b");
    let listed = listed.prints("oric1     BASIC 1.0").prints("* disk      Microdisc EPROM");
    assert!(!listed.stdout.contains("Unknown"));
    sandbox.oric(["run", "--until-text", "ORIC EXTENDED BASIC V1.1"]).exits(0);
    sandbox.oric(["run", "--rom", "oric1", "--until-text", "47870 BYTES FREE"]).exits(0);
    sandbox
        .oric(["run", "--rom", "oric1", "--model", "16k", "--until-text", "15102 BYTES FREE"])
        .exits(0);
}

#[test]
#[ignore = "needs the original ROMs"]
fn a_long_listing_is_typed_with_nothing_lost() {
    const TEXT: &str = "Mixed Case !#$%&()*+<>?:@^{}| aAbBcC";
    for rom in BOTH_ROMS {
        let mut oric = Machine::new(original_rom(rom));
        oric.enter(&(1..=100).map(|line| format!("{line} PRINT \"{TEXT}\"\n")).collect::<String>());
        oric.run_for(Cycles::from_secs(1));
        let copies =
            oric.ram()[0x500..0x9000].windows(TEXT.len()).filter(|bytes| *bytes == TEXT.as_bytes());
        assert_eq!(copies.count(), 100, "{rom}");
    }
}

#[test]
#[ignore = "needs the original ROMs"]
fn no_key_that_comes_first_is_taken_for_unread() {
    for rom in BOTH_ROMS {
        let mut fresh = Machine::new(original_rom(rom));
        fresh.enter("\n");
        for first in (' '..='}').filter(|it| !"_`".contains(*it)) {
            let mut oric = fresh.clone();
            oric.type_text(&format!("\"{first}12")).unwrap();
            let is_typed = oric.run_until(Cycles::from_secs(3), |oric| oric.keys_to_type() == 0);
            assert!(is_typed && oric.keys_overtyped() == 0, "{rom}: {first}");
        }
    }
}
