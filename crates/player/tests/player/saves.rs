use oric_player::Save;
use oric_tape::{SignalBuilder, TapeTime};

use super::*;

const SAVE: &str = "10 PRINT 6*7\nCSAVE\"MINE\"\n";
const FILES: [&str; 2] = ["MINE-001.tap", "MINE-001.wav"];

fn in_mid_save() -> Session {
    let mut session = Session::new();
    session.order(Command::Type(SAVE.into())).until_tape_is(TapeActivity::Saving).wait(0.3);
    session
}

#[track_caller]
fn assert_saved_once(session: &Session) {
    let mut outputs = session.outputs();
    outputs.retain(|name| !name.ends_with("oricsnap"));
    assert_eq!(outputs, FILES);
    let tap = Tap::parse(&session.output(FILES[0]));
    assert_eq!(tap.files()[0].basic_lines().concat().trim(), "10 PRINT 6*7");
}

#[test]
fn a_save_is_kept_unasked_and_loads_straight_back() {
    let mut session = Session::new();
    assert!(session.enter(SAVE).told().contains("MINE-001.wav and .tap"));
    assert_saved_once(&session);
    session.enter("NEW\nCLOAD\"\"\nRUN\n").expect("42");
    assert_saved_once(&session);
    session.enter("CSAVE\"MINE\"\n");
    assert_eq!(session.outputs().len(), 4);
}

#[test]
fn a_save_leaves_a_game_s_tape_in_and_goes_in_when_it_is_wanted() {
    let mut session = Session::new();
    session.open_tap([program("HELLO")]).expect("HELLO").enter(SAVE);
    assert_eq!(session.player.view().deck.inlay.unwrap().label, "game.tap");
    session.enter("NEW\nCLOAD\"\"\nRUN\n").expect("42");
    assert_eq!(session.player.view().deck.set.0, ["game.tap", "Your saves"]);
}

#[test]
fn a_title_finds_its_own_latest_save_of_any_name_on_a_later_day() {
    let mut session = Session::new();
    let save = |name: &str, number: u8| format!("10 PRINT {number}*1000\nCSAVE\"{name}\"\n");
    session.open_game("ALPHA").enter(&save("A", 1)).enter(&save("A", 2)).enter(&save("B", 3));
    session.open_game("BETA").enter(&save("A", 4));

    let mut later = session.another();
    later.open_game("ALPHA");
    for (name, expected) in [("", "3000"), ("A", "2000"), ("", "3000")] {
        later.enter(&format!("CLS:CLOAD\"{name}\"\n")).enter("RUN\n");
        assert!(later.shows(expected), "{}", later.player.machine().screen_text());
    }
}

#[test]
fn a_game_with_no_saves_is_only_offered_those_of_the_folder() {
    let mut session = Session::new();
    session.write("saves/OLD-001.tap", program("FROM LAST YEAR").to_bytes());
    session.another().enter("CLOAD\"PROG\"\nRUN\n").expect("FROM LAST YEAR");

    session.open_game("ALPHA").order(Command::Type("CLOAD\"\"\n".into())).wait(10.0);
    assert_eq!(session.player.machine().tape_activity(), TapeActivity::Starved);
    session.take_advice("Play your saves").until_tape_is(TapeActivity::Idle);
    session.enter("RUN\n").expect("FROM LAST YEAR");
}

#[test]
fn whatever_interrupts_a_save_lets_it_finish() {
    let snapshot = Machine::new(Rom::free()).snapshot();
    for interruption in 0..5 {
        let mut session = in_mid_save();
        let command = match interruption {
            0 => Command::Quit,
            1 => Command::Reset,
            2 => Command::Switch(Rom::free(), oric_machine::Model::Oric1),
            3 => Command::Open(session.write("a.tap", Tap::from(program("A")).to_bytes())),
            _ => Command::Open(session.write("a.oricsnap", &snapshot)),
        };
        assert_saved_once(session.order(command));
        assert_saved_once(session.wait(10.0));
    }
}

#[test]
fn rewinding_neither_loses_nor_repeats_a_save() {
    let mut session = in_mid_save();
    assert_ne!(session.order(Command::SetRewinding(true)).player.pace(), Pace::Rewinding);
    session.until_tape_is(TapeActivity::Idle).wait(1.0).order(Command::SetRewinding(true));
    (0..1000).for_each(|_| session.player.step_back());
    assert_saved_once(session.order(Command::SetRewinding(false)).wait(20.0));
}

#[test]
fn a_snapshot_from_mid_save_does_not_repeat_the_save() {
    let mut session = in_mid_save();
    session.order(Command::TakeSnapshot);
    for _ in 0..2 {
        assert_saved_once(session.order(Command::ResumeLatestSnapshot).wait(20.0));
    }
    // Where it has not been kept, it is.
    let mut elsewhere = Session::new();
    let path = elsewhere.write("snapshot", session.output("oric-001.oricsnap"));
    assert_saved_once(elsewhere.order(Command::Open(path)).wait(20.0));
}

#[test]
fn a_save_that_cannot_be_written_waits_for_another_try() {
    let mut session = Session::new();
    session.host.set_full("saves", true);
    let advice = session.enter(SAVE).player.view().advice.unwrap();
    assert!(advice.text.contains("MINE-001.wav: there is no room"), "{advice:?}");
    assert!(!session.order(Command::Reset).order(Command::Quit).player.has_quit());

    session.host.set_full("saves", false);
    assert_saved_once(session.take_advice("Try again"));
    assert!(session.order(Command::Quit).player.has_quit());
}

#[test]
fn a_save_that_is_waiting_goes_to_another_folder_or_to_the_last_resort() {
    let mut elsewhere = Settings::default();
    elsewhere.folder = Some("other".into());
    for (command, folder) in
        [(Command::Configure(elsewhere), "other"), (Command::QuitAnyway, "spare")]
    {
        let mut session = Session::new();
        session.host.set_full("saves", true);
        assert_eq!(session.enter(SAVE).order(command).names_in(folder), FILES);
    }
}

#[test]
fn a_save_takes_a_number_that_neither_format_has() {
    let mut session = Session::new();
    session.write("saves/MINE-001.tap", "mine");
    session.write("saves/MINE-002.wav", "mine");
    assert_eq!(session.enter(SAVE).outputs()[2..], ["MINE-003.tap", "MINE-003.wav"]);
}

#[test]
fn a_name_from_the_tape_stays_a_name_in_the_folder() {
    let mut session = Session::new();
    for name in ["../../X", "/ETC/X", "..", ""] {
        session.enter(&format!("CSAVE\"{name}\",A#400,E#40F\n"));
    }
    let stems = ["ETC_X-001", "X-001", "oric-save-001", "oric-save-002"];
    let names = stems.map(|stem| [format!("{stem}.tap"), format!("{stem}.wav")]);
    assert_eq!(session.outputs(), names.concat());
}

/// Runs the motor, and writes waves whose lengths go round and round.
#[rustfmt::skip]
const OWN_FORMAT: [u8; 36] = [
    0x78, 0xA0, 0x00,                   // SEI; LDY #0
    0xA9, 0x00, 0x8D, 0x0B, 0x03,       // PB7 is the port's
    0xA9, 0x50,                         // the motor
    0x49, 0x80, 0x8D, 0x00, 0x03,       // an edge
    0x48, 0x98, 0x09, 0x80, 0xAA, 0x68, // X = Y | $80
    0xCA, 0xD0, 0xFD,                   // wait
    0x88, 0xD0, 0xEF,                   // 256 times
    0xA9, 0x10, 0x8D, 0x00, 0x03,       // motor off
    0x58, 0x60, 0, 0,
];

#[test]
fn a_format_of_a_game_s_own_is_kept_as_sound_alone_and_the_user_is_told() {
    let mut session = Session::new();
    session.open_tap([TapFile::code("", 0x4000, OWN_FORMAT).with_autorun(true)]).wait(15.0);
    assert_eq!(session.outputs(), ["game-save-001.wav"]);
    assert!(session.told().contains("a TAP cannot hold it"));
}

#[test]
fn bad_parity_is_a_loss_in_a_tap() {
    let good = signal_of(TapFile::code("A", 0x4000, [0; 200]), Speed::Fast);
    assert_eq!(Save::new(&good).loss_in_tap(), None);
    // Far into the body, the long half of a byte's fourth 0 becomes short.
    let times: Vec<_> = good.edges().map(|edge| edge.time).collect();
    let halves: Vec<_> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let is_long = |&at: &usize| halves[at] > TapeTime::from_micros(300);
    let longs: Vec<_> = (0..halves.len()).filter(is_long).collect();
    let (victim, mut bad) =
        (longs[longs.len() - 9 * 50 + 4], SignalBuilder::new(!good.starts_high()));
    for (at, &half) in halves.iter().enumerate() {
        bad.edge_after(if at == victim { TapeTime::from_micros(210) } else { half });
    }
    let bad = bad.finish();
    let save = Save::new(&bad);
    assert!(save.tap().is_some() && save.loss_in_tap().unwrap().contains("1 byte with bad parity"));
}
