//! Nothing is lost by leaving, or by replacing the machine.

use oric_machine::{Key, Model};
use oric_player::{Switch, TitleId};

use super::*;

const TYPED: &str = "10 REM MINE\n";

impl Session {
    fn go_on(&mut self) -> &mut Self {
        self.player.offer_to_go_on();
        self.take_advice("Go on from there")
    }

    #[track_caller]
    fn assert_lists(&mut self, text: &str) {
        assert!(self.enter("CLS:LIST\n").shows(text), "{}", self.player.machine().screen_text());
    }
}

#[test]
fn the_machine_that_was_closed_comes_back_exactly_and_waits_for_a_key() {
    // At some of these moments the tape's signal is high, and at others low.
    for frames in 200..208 {
        let mut session = Session::new();
        session.open_tap([TapFile::code("A", 0x1000, pattern(2000))]);
        session.until_tape_is(TapeActivity::Loading).wait(f64::from(frames) / 50.0);

        let mut next = session.order(Command::Quit).another();
        assert_eq!(next.go_on().player.pace(), Pace::Paused);
        assert!(next.player.machine() == session.player.machine());
        next.order(Command::KeyDown(Press::new("ShiftLeft", "Shift")));
        assert_eq!(next.player.pace(), Pace::FlatOut);
        assert_eq!(next.wait(15.0).ram(0x1000, 2000), pattern(2000));
    }
}

#[test]
fn a_kill_loses_three_seconds_at_most_and_nothing_that_was_typed() {
    let mut session = Session::new();
    session.enter(TYPED).wait(0.3).another().go_on().assert_lists("MINE");
    session.order(Command::Type("20 I=I+1:PRINT I:GOTO 20\nRUN\n".into())).wait(10.0);
    let stored = session.another().go_on().player.machine().now();
    assert!((session.player.machine().now() - stored).as_secs_f64() <= 3.0);
}

#[test]
fn a_load_that_was_left_still_runs_when_it_has_come_in() {
    let mut session = Session::new();
    session.open_tap([program("HELLO")]).until_tape_is(TapeActivity::Loading).order(Command::Quit);
    session.another().go_on().order(Command::GoOn).expect("HELLO");
}

#[test]
fn a_window_that_was_only_opened_and_closed_changes_nothing() {
    let mut session = Session::new();
    session.enter(TYPED).order(Command::Quit);
    session.another().wait(10.0).order(Command::OpenDemo).wait(10.0).order(Command::Quit);
    session.another().go_on().assert_lists("MINE");
}

#[test]
fn neither_a_stray_key_nor_many_short_runs_displace_long_work() {
    let mut session = Session::new();
    session.enter(TYPED).wait(30.0).order(Command::Quit);
    let mut stray = session.another();
    stray.player.offer_to_go_on();
    assert!(stray.enter("\n").wait(1.0).player.view().advice.is_some());
    stray.another().go_on().assert_lists("MINE");
    for _ in 0..12 {
        stray.order(Command::Reset).enter("REM SHORT\n");
    }
    let states = stray.order(Command::Reset).player.view().states;
    let longest = states.iter().find(|state| state.label(0).contains("at 0:3")).unwrap();
    stray.order(Command::Resume(longest.path.clone())).assert_lists("MINE");
    assert_eq!(states.len(), 10);
}

#[test]
fn a_prompt_at_rest_is_not_stored_again() {
    let mut session = Session::new();
    let path = session.enter(TYPED).wait(4.0).player.view().stored_state.unwrap();
    let stored = session.host.get(&path);
    assert!(session.wait(10.0).host.get(&path) == stored);
}

#[test]
fn a_game_that_was_left_in_the_middle_is_offered_under_any_name_and_leader() {
    let mut session = Session::new();
    session.open_game("ALPHA").enter(TYPED).open_game("BETA").order(Command::Quit);

    let mut next = session.another();
    assert_eq!(next.open_game("GAMMA").player.view().advice, None);
    next.open_game("BETA").take_advice("Go on from there");
    let wav = signal_of(program("ALPHA"), Speed::Slow);
    next.open_wav(&wav).take_advice("Go on from there").assert_lists("MINE");
    assert_eq!(next.player.view().title_name, "ALPHA");
}

#[test]
fn two_windows_each_keep_their_own() {
    let mut first = Session::new();
    let mut second = first.another();
    first.enter("10 REM FIRST\n").wait(1.0);
    second.enter("10 REM SECOND\n").wait(1.0);
    let mut later = first.another();
    let states = later.player.view().states;
    for (state, text) in states.iter().zip(["SECOND", "FIRST"]) {
        later.order(Command::Resume(state.path.clone())).assert_lists(text);
    }
    assert_eq!(states.len(), 2);
}

#[test]
fn reloading_again_and_again_pushes_out_no_other_run_and_fills_no_disk() {
    let mut session = Session::new();
    session.enter("10 REM OLD\n").order(Command::Reset).wait(2.0).enter(TYPED).order(Command::Quit);
    for _ in 0..12 {
        session.another().go_on().enter("REM\n").order(Command::Quit);
    }
    let mut last = session.another();
    let states = last.player.view().states;
    assert_eq!(states.len(), 2);
    last.order(Command::Resume(states[1].path.clone())).assert_lists("OLD");
    assert!(last.host.games_below("library".as_ref()).unwrap().len() < 20);
}

#[test]
fn a_full_disk_is_told_of_damages_nothing_and_is_made_up_for() {
    let mut session = Session::new();
    session.enter(TYPED).wait(1.0).host.set_full("library", true);
    session.open_game("ALPHA").enter("20 REM MORE\n").wait(4.0);
    assert!(session.player.view().advice.unwrap().text.contains("there is no room"));
    session.another().go_on().assert_lists("MINE");

    session.host.set_full("library", false);
    assert_eq!(session.wait(4.0).player.view().advice, None);
    let mut next = session.another();
    next.go_on().assert_lists("MORE");
    assert_eq!(next.player.view().deck.set.0, ["ALPHA.tap"]);
}

#[test]
fn a_damaged_or_later_state_is_named_and_changes_nothing() {
    let mut session = Session::new();
    let path = session.enter(TYPED).wait(1.0).player.view().stored_state.unwrap();
    let whole = session.host.get(&path).unwrap();
    let later = br#"{"version":2,"record":[]}"#;
    for (bytes, cause) in [(&whole[..500], "damaged"), (b"", "damaged"), (later, "newer oric")] {
        session.host.put(&path, bytes);
        assert!(session.order(Command::Resume(path.clone())).told().contains(cause));
        assert!(session.shows("MINE"));
    }
}

#[test]
fn a_hidden_game_waits_unless_a_line_is_open() {
    let mut session = Session::new();
    session.open_game("ALPHA").order(Command::SetHidden(true)).order(Command::SetHidden(false));
    assert_eq!(session.player.pace(), Pace::Paused);
    session.player.set_gamepads(vec![[Switch::A].into_iter().collect()]);
    session.player.set_line_out(true);
    assert_eq!(session.order(Command::SetHidden(true)).player.pace(), Pace::Normal);
}

#[test]
fn the_button_that_chose_a_game_is_not_the_game_s_and_start_goes_on() {
    let (mut session, pad) = (Session::new(), |switch| vec![[switch].into_iter().collect()]);
    session.open_game("ALPHA").enter(TYPED).order(Command::SetHidden(true));
    session.player.set_gamepads(pad(Switch::A));
    session.order(Command::SetHidden(false)).open_game("ALPHA").player.set_gamepads(pad(Switch::A));
    assert!(!session.shows("MINE"));
    session.player.set_gamepads(Vec::new());
    session.player.set_gamepads(pad(Switch::Start));
    session.assert_lists("MINE");
}

#[test]
fn whatever_replaces_the_machine_can_be_undone() {
    let mut rom = Rom::free().bytes().to_vec();
    rom[0x100] ^= 1;
    for replacement in 0..6 {
        let mut session = Session::new();
        let snapshot = session.player.machine().snapshot();
        let command = match replacement {
            0 => Command::Reset,
            1 => Command::Switch(Rom::free(), Model::Oric1),
            2 => Command::Open(session.write("a.tap", program("A").to_bytes())),
            3 => Command::Open(session.write("a.bas", "10 PRINT\n")),
            4 => Command::Open(session.write("a.rom", &rom)),
            _ => Command::Open(session.write("a.oricsnap", snapshot)),
        };
        let before = session.open_game("ALPHA").enter(TYPED).player.machine().clone();
        assert!(!session.order(command).wait(3.0).shows("MINE"), "{replacement}");
        assert!(*session.order(Command::Undo).player.machine() == before, "{replacement}");
        assert_eq!(session.player.view().title_name, "ALPHA");
        assert_eq!(session.player.view().undo, None);
        assert_eq!(session.open_game("ALPHA").player.machine().model(), Model::Atmos);
    }
}

#[test]
fn the_latest_snapshot_is_the_title_s_own() {
    let mut session = Session::new();
    session.open_game("ALPHA").enter(TYPED).order(Command::TakeSnapshot).open_game("BETA");
    assert!(session.order(Command::ResumeLatestSnapshot).told().contains("no snapshot of BETA"));
    session.order(Command::TakeSnapshot);
    session.another().open_game("ALPHA").order(Command::ResumeLatestSnapshot).assert_lists("MINE");
}

#[test]
fn a_title_keeps_its_model_joystick_and_controls() {
    let mut session = Session::new();
    let bindings: oric_player::Bindings = [(Switch::Left, Key::Z)].into_iter().collect();
    session.open_game("ALPHA").order(Command::Switch(Rom::free(), Model::Oric1));
    session.order(Command::Plug(Port::Ijk)).order(Command::Bind(bindings.clone()));
    let other = session.open_game("BETA").order(Command::Plug(Port::Nothing)).player.view();
    assert_eq!((other.model, other.bindings), (Model::Atmos, Default::default()));

    let again = session.another().open_game("ALPHA").player.view();
    assert_eq!((again.model, again.port, again.bindings), (Model::Oric1, Port::Ijk, bindings));
}

#[test]
fn a_snapshot_s_joystick_lasts_only_until_the_next_tape() {
    let mut session = Session::new();
    let path = session.write("a.oricsnap", session.player.machine().snapshot());
    session.order(Command::Plug(Port::Altai)).order(Command::Open(path));
    assert_eq!(session.player.view().port, Port::Nothing);
    assert_eq!(session.open_game("ALPHA").player.view().port, Port::Altai);
}

#[test]
fn a_model_that_is_chosen_with_no_original_does_not_pin_the_free_rom() {
    let mut session = Session::new();
    let settings = session.order(Command::Switch(Rom::free_1_0(), Model::Oric1)).player.settings();
    assert_eq!((&settings.rom, settings.model), (&None, Some(Model::Oric1)));
}

#[test]
fn typing_takes_the_machine_from_the_demo() {
    let mut session = Session::new();
    session.order(Command::OpenDemo).expect("ORIC DEMO TAPE").enter("PRINT 6*7\n").expect(" 42");
    session.enter(TYPED).assert_lists("MINE");
    session.order(Command::OpenDemo).expect("ORIC DEMO TAPE").player.open_line_in("", 48_000, 1);
    session.expect("BYTES FREE");
}

/// The fixture was written by this test's steps, as `ORIC_WRITE_FIXTURE=1` does again.
#[test]
fn a_library_of_version_1_opens_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/library-v1");
    let session = Session::new();
    if std::env::var_os("ORIC_WRITE_FIXTURE").is_some() {
        let mut maker = Session::new();
        maker.open_game("ALPHA").order(Command::Switch(Rom::free(), Model::Oric1)).wait(5.0);
        maker.order(Command::Plug(Port::Ijk)).enter("10 REM SAVED\nCSAVE\"\"\n");
        maker.order(Command::Bind([(Switch::A, Key::Z)].into_iter().collect()));
        maker.enter("10 REM SNAP\n").order(Command::TakeSnapshot).enter(TYPED).order(Command::Quit);
        std::fs::create_dir_all(&folder).unwrap();
        for path in maker.host.games_below("library".as_ref()).unwrap() {
            let name = path.to_str().unwrap().replace('/', "+");
            std::fs::write(folder.join(name), maker.host.get(&path).unwrap()).unwrap();
        }
    }
    for file in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap().replace('+', "/");
        session.write(&name, std::fs::read(file.path()).unwrap());
    }
    let mut later = session.another();
    later.go_on().assert_lists("MINE");
    later.order(Command::ResumeLatestSnapshot).assert_lists("SNAP");
    let card = later.names_in("library/cards").remove(0);
    let view = later.order(Command::OpenTitle(TitleId::parse(&card).unwrap())).player.view();
    assert_eq!((view.model, view.port), (Model::Oric1, Port::Ijk));
    assert_eq!(view.legend(Switch::A), "Z");
    later.expect("ALPHA").enter("CLOAD\"\"\n").assert_lists("SAVED");
    assert_eq!(later.open_game("ALPHA").player.view().model, Model::Oric1);
}
