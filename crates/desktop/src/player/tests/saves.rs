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
    let tap = Tap::parse(&fs::read(session.output(FILES[0])).unwrap());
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
fn a_save_leaves_a_game_s_tape_in_and_is_offered_when_wanted() {
    let mut session = Session::new();
    session.open_tap([program("HELLO")]).expect("HELLO").enter(SAVE);
    assert_eq!(session.player.view().deck.cassette.unwrap().label, "game.tap");
    session.order(Command::Type("NEW\nCLOAD\"\"\n".into())).take_advice("Play your last save");
    session.until_tape_is(TapeActivity::Idle).enter("RUN\n").expect("42");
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
    assert_saved_once(
        elsewhere.order(Command::Open(session.output("oric-001.oricsnap"))).wait(20.0),
    );
}

#[test]
fn a_save_that_cannot_be_written_waits_for_another_try() {
    let mut session = Session::new();
    let obstacle = session.write("out", "");
    let advice = session.enter(SAVE).player.view().advice.unwrap();
    assert!(advice.text.contains(obstacle.to_str().unwrap()), "{advice:?}");
    assert!(!session.order(Command::Reset).order(Command::Quit).player.has_quit());

    fs::remove_file(obstacle).unwrap();
    assert_saved_once(session.take_advice("Try again"));
    assert!(session.order(Command::Quit).player.has_quit());
}

#[test]
fn choosing_another_folder_writes_what_was_waiting() {
    let mut session = Session::new();
    session.write("out", "");
    let folder = Some(session.place.path().join("other"));
    session.enter(SAVE).order(Command::Configure(Settings { folder, ..Settings::default() }));
    assert_saved_once(&session);
}
