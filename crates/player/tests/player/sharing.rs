//! What leaves by a link or as a site, and what may come by one.

use oric_player::{Carrier, Shareable};
use oric_tape::{Encoding, Source, Tape, Tokenised};

use super::*;

fn saying(text: &str) -> TapFile {
    Tokenised::new("GAME", &format!("10 PRINT \"{text}\"+\"!\"\n")).unwrap().file
}

fn shareable(session: &Session) -> Vec<Shareable> {
    Shareable::all_in(session.player.machine(), &session.player.view().roms)
}

/// Somebody else opens what is shared first.
fn pass_on(session: &Session, names: &[&str], carrier: Carrier) -> Session {
    let (mut friend, files) = (Session::new(), shareable(session).remove(0).files);
    assert_eq!(files.iter().map(|file| &file.0).collect::<Vec<_>>(), names);
    for (name, bytes) in &files {
        carrier.admit(&Source::from_bytes(name, bytes.clone())).unwrap();
    }
    let paths = files.iter().map(|(name, bytes)| friend.write(name, bytes)).collect();
    friend.order(Command::PlayAsSet(paths));
    friend
}

#[test]
fn a_program_is_shared_as_it_was_typed_or_changed() {
    let mut session = Session::new();
    assert!(shareable(&session).is_empty());
    session.open_tap([saying("GONE")]).expect("GONE!").order(Command::Reset).wait(3.0);
    session.enter("10 ?6*7\nCSAVE\"A\"\n").wait(10.0);
    pass_on(&session, &["program.tap"], Carrier::Link).expect(" 42");

    session.open_tap([saying("OLD")]).expect("OLD!");
    pass_on(&session, &["game.tap"], Carrier::Link).expect("OLD!");
    session.wait(1.0).enter("20 ?6*8\n");
    pass_on(&session, &["program.tap"], Carrier::Link).expect("OLD!").expect(" 48");
}

#[test]
fn a_recording_is_shared_as_a_tap_only_if_that_loses_nothing() {
    // A short program is not worth a turbo loader, and would stay in the ROM's format.
    let remarks = (20..120).map(|line| format!("{line} REM {}\n", "X".repeat(30)));
    let listing = format!("10 PRINT \"HEARD\"+\"!\"\n{}", String::from_iter(remarks));
    let tap = Tap::from(Tokenised::new("GAME", &listing).unwrap().file);
    let turbo = Tape::from(tap.clone()).encoded(Encoding::Turbo).unwrap();
    for (signal, name, carrier) in [
        (tap.encode(Speed::Fast), "game.tap", Carrier::Link),
        (tap.encode(Speed::Slow), "game.ort", Carrier::Server),
        (turbo.signal(&Default::default()).unwrap(), "game.ort", Carrier::Server),
    ] {
        let mut session = Session::new();
        session.open_wav(&signal).expect("HEARD!");
        pass_on(&session, &[name], carrier).expect("HEARD!");
    }
}

#[test]
fn a_set_is_shared_whole_and_in_order() {
    let mut session = Session::new();
    let tapes = [("a1.tap", "ONE"), ("a2.tap", "TWO")];
    let paths = tapes.map(|(name, text)| session.write(name, saying(text).to_bytes()));
    session.order(Command::PlayAsSet(paths.into())).expect("ONE!").order(Command::ChooseFromSet(1));
    let mut friend = pass_on(&session, &["a1-part1.tap", "a1-part2.tap"], Carrier::Link);
    assert_eq!(friend.expect("ONE!").player.machine().deck().set().len(), 2);
}

#[test]
fn a_link_brings_no_rom_and_nothing_that_unpacks() {
    let refusal = |carrier: Carrier, bytes: &[u8]| {
        carrier.admit(&Source::from_bytes("game.tap", bytes)).unwrap_err().to_string()
    };
    for carrier in [Carrier::Link, Carrier::Server] {
        assert!(refusal(carrier, Rom::free().bytes()).ends_with("may not bring a ROM"));
        assert!(refusal(carrier, &Machine::new(Rom::free()).snapshot()).contains("a snapshot"));
    }
    let mut csw = Cursor::new(Vec::new());
    let signal = Tap::from(saying("A")).encode(Speed::Fast);
    oric_tape::Format::Csw.write(&signal, 44_100, &mut csw).unwrap();
    assert!(refusal(Carrier::Link, csw.get_ref()).contains("only a TAP, a disk or a listing"));
    assert!(refusal(Carrier::Link, &[0x16; 300_000]).contains("more than a link may bring"));
}
