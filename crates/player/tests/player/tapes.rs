use oric_machine::Model;
use oric_tape::{Encoding, SignalBuilder, TapeTime};

use super::*;

#[test]
fn a_tape_of_either_speed_loads_flat_out_and_runs() {
    for speed in [Speed::Fast, Speed::Slow] {
        let mut session = Session::new();
        session.open_wav(&signal_of(program("HELLO"), speed)).until_tape_is(TapeActivity::Loading);
        assert_eq!(session.wait(1.0).player.pace(), Pace::FlatOut);
        session.expect("HELLO").wait(1.0);
        assert_eq!(session.player.pace(), Pace::Normal);
        assert_eq!(session.player.view().advice, None);
    }
}

#[test]
fn of_a_set_only_the_tape_in_the_deck_is_a_signal() {
    use oric_machine::{Machine, Rom};
    use oric_tape::{Playback, Tape};

    let taps = [1, 2, 3].map(|it| Tap::from(TapFile::code("PART", 0x1000 * it, pattern(20_000))));
    let mut set = oric_player::FileSet::from(Tape::from(taps[0].clone()));
    set.tapes.extend(taps[1..].iter().cloned().map(Tape::from));
    let mut machine = Machine::new(Rom::free());
    machine.insert_set(set.read(&Playback::default()).unwrap());
    let first = std::sync::Arc::downgrade(machine.deck().tape().unwrap());
    for place in [2, 0, 1] {
        let snapshot = oric_machine::Snapshot::from_bytes(&machine.snapshot()).unwrap();
        machine.choose_from_set(place);
        assert!(first.upgrade().is_none());
        let mut resumed = snapshot.resume(Rom::free()).unwrap();
        resumed.choose_from_set(place);
        let expected = taps[place].encode(Speed::Fast);
        assert!([&machine, &resumed].iter().all(|it| **it.deck().tape().unwrap() == expected));
    }
}

#[test]
fn in_real_time_the_tape_is_heard() {
    let mut session = Session::with(|settings| settings.fast_tape = false);
    session.open_tap([program("HELLO")]).until_tape_is(TapeActivity::Loading).wait(1.0);
    assert_eq!(session.player.pace(), Pace::Normal);
    session.player.set_audible(true);
    let mut speaker = oric_machine::Speaker::new(48_000.0);
    assert!(session.wait(0.1).player.listen(&mut speaker).any(|sample| sample.abs() > 0.015));
}

#[test]
fn files_that_do_not_start_are_loaded_one_after_another() {
    let mut session = Session::new();
    session
        .open_tap([TapFile::code("DATA", 0x4000, pattern(50)), program("HELLO")])
        .expect("HELLO");
    assert_eq!(session.ram(0x4000, 50), pattern(50));
}

#[test]
fn the_tape_stays_in_across_a_reset_and_winds_to_a_file() {
    let mut session = Session::new();
    session.open_tap([program("FIRST"), program("SECOND"), program("THIRD")]).expect("FIRST");
    let before = session.player.view().deck;
    let after = session.order(Command::Reset).player.view().deck;
    assert!(after.inlay == before.inlay && after.position == before.position);
    let third = after.inlay.unwrap().files()[2].leader_start;
    session.order(Command::WindTo(third)).enter("CLOAD\"\"\nRUN\n").expect("THIRD");
}

#[test]
fn another_model_loads_the_tape_again() {
    let mut session = Session::new();
    session.open_tap([program("HELLO")]).expect("HELLO");
    session.order(Command::Switch(Rom::free(), Model::Oric1));
    assert!(!session.player.machine().shows("HELLO"));
    assert_eq!(session.expect("HELLO").player.view().model, Model::Oric1);
}

#[test]
fn a_stopped_or_finished_tape_is_explained_and_does_not_race() {
    let mut session = Session::new();
    session.open_tap([program("HELLO")]).order(Command::SetPlaying(false));
    session.until_tape_is(TapeActivity::Starved).wait(1.0);
    assert_eq!(session.player.pace(), Pace::Normal);
    session.take_advice("Play").expect("HELLO");
    session.enter("NEW\nCLS\n").order(Command::Type("CLOAD\"\"\n".into()));
    session.take_advice("Rewind").until_tape_is(TapeActivity::Idle).enter("RUN\n").expect("HELLO");
}

/// A loader that never calls the ROM, and never stops: it counts edges in $10.
#[rustfmt::skip]
const EDGE_COUNTER: [u8; 23] = [
    0x78,                               // SEI
    0xA9, 0x50, 0x8D, 0x00, 0x03,       // motor on
    0xAD, 0x0D, 0x03, 0x29, 0x10,       // wait for CB1
    0xF0, 0xF9,
    0xAD, 0x00, 0x03,                   // acknowledge it
    0xE6, 0x10,                         // INC $10
    0x4C, 0x06, 0x40, 0, 0,             // and again
];

#[test]
fn a_loader_of_a_game_s_own_runs_flat_out_and_can_be_wound_back_in_mid_file() {
    let loader = TapFile::code("LOADER", 0x4000, EDGE_COUNTER).with_autorun(true);
    let mut tape = SignalBuilder::new(false);
    tape.append(&signal_of(loader, Speed::Fast));
    (0..100_000).for_each(|n| tape.edge_after(TapeTime::from_micros(150 + n % 3 * 100)));
    let mut session = Session::new();
    session
        .open_wav(&tape.finish())
        .until(|it| it.machine().deck().position().as_secs_f64() > 15.0);
    assert_eq!(session.player.pace(), Pace::FlatOut);

    let before = session.player.view().deck.position;
    let after = session.order(Command::WindBack).player.view().deck.position;
    assert_eq!((before - after).as_secs_f64(), 5.0);
    assert_eq!(session.wait(1.0).player.pace(), Pace::FlatOut);
    assert_eq!(session.until_tape_is(TapeActivity::Starved).player.pace(), Pace::Normal);
}

#[test]
fn a_turbo_tape_that_has_missed_a_block_carries_on_when_wound_back() {
    let mut seed = 1_u32;
    let noise = std::iter::repeat_with(|| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 24) as u8
    });
    let body: Vec<u8> = noise.take(30_000).collect();
    let tape = Tap::from(TapFile::code("BIG", 0x1000, body.clone())).encode(Encoding::Turbo);
    for is_wound_at_once in [true, false] {
        let mut session = Session::new();
        session.open_wav(&tape).until(|it| it.machine().ram()[0x1000..0x1400] == body[..0x400]);
        assert_eq!(session.player.pace(), Pace::FlatOut);
        session.order(Command::WindOn).expect("rewind");
        if is_wound_at_once {
            session.order(Command::WindBack).order(Command::WindBack);
        } else {
            session.take_advice("Rewind");
        }
        session.until(|it| it.machine().awaits_key()).wait(2.0);
        assert!(session.ram(0x1000, body.len()) == body);
        assert_eq!((session.player.pace(), session.player.view().advice), (Pace::Normal, None));
        assert_eq!(session.outputs(), [""; 0]);
    }
}

#[test]
fn a_recording_that_fails_is_offered_restored() {
    // The ROM tells long waves from short by a fixed time, so it cannot follow a slow deck.
    let dragging = signal_of(program("HELLO"), Speed::Fast).at_speed(0.72);
    let mut session = Session::new();
    session.open_wav(&dragging).take_advice("Restore it and try again").expect("HELLO");
    assert_eq!(session.wait(2.0).player.view().advice, None);
}

#[test]
fn the_deck_lists_a_turbo_tape_s_file_and_not_its_loader() {
    let file = TapFile::code("BIG", 0x1000, pattern(5000));
    let mut session = Session::new();
    session.open_wav(&Tap::from(file.clone()).encode(Encoding::Turbo));
    let inlay = session.player.view().deck.inlay.unwrap();
    let [found] = inlay.files() else { panic!("{:?}", inlay.files()) };
    assert!(found.is_turbo && found.file.body() == file.body());
}

#[test]
fn the_deck_lists_a_set_and_goes_through_it() {
    let mut session = Session::new();
    let data = TapFile::code("DATA", 0x4000, pattern(50));
    let paths = [("part10", program("HELLO")), ("part2", data)]
        .map(|(name, file)| session.write(name, file.to_bytes()));
    session.order(Command::OpenSet(paths.into()));
    assert_eq!(session.player.view().deck.set, (vec!["part2".into(), "part10".into()], 0));
    assert!(session.expect("HELLO").told().contains("Tape 2 of 2 goes in: part10"));
    assert_eq!(session.ram(0x4000, 50), pattern(50));

    // Another machine starts again from the first tape.
    session.order(Command::Switch(Rom::free(), Model::Oric1));
    assert_eq!(session.player.view().deck.inlay.unwrap().label, "part2");
    session.expect("HELLO").order(Command::ChooseFromSet(0));
    assert_eq!(session.player.view().deck.inlay.unwrap().files()[0].file.name(), b"DATA");
}

#[test]
fn the_deck_shows_a_tap_at_the_speed_that_it_has_taken() {
    let mut session = Session::new();
    let path = session.write("a.tap", program("HELLO").to_bytes());
    session.order(Command::Insert(path)).enter("CLOAD\"\",S\nRUN\n").expect("HELLO");
    assert_eq!(session.player.view().deck.inlay.unwrap().files()[0].speed, Speed::Slow);
}

#[test]
fn text_that_waits_for_a_program_does_not_hurry_it() {
    let mut session = Session::new();
    session.order(Command::Type("WAIT 500\nPRINT 6*7\n".into())).wait(3.0);
    assert!(session.player.view().typing_is_held_up && session.player.pace() == Pace::Normal);
    session.expect("42");
}
