//! With the original ROMs and real titles, from `ORIC_TEST_MEDIA` or `~/.cache/oric-test-media`.

use std::{env, fs};

use oric_player::Switch;

use super::*;

fn media(name: &str) -> PathBuf {
    let default = || env::home_dir().unwrap().join(".cache/oric-test-media");
    env::var_os("ORIC_TEST_MEDIA").map_or_else(default, PathBuf::from).join(name)
}

impl Session {
    fn open_media(&mut self, path: &Path) -> &mut Self {
        let name = self.write(path.file_name().unwrap().to_str().unwrap(), fs::read(path).unwrap());
        self.order(Command::Open(name))
    }
}

fn session_on(name: &str) -> Session {
    let path = media(&format!("roms/{name}.rom"));
    let (rom, mut session) = (Rom::from_bytes(&fs::read(&path).unwrap()).unwrap(), Session::new());
    // Only a ROM that is installed stays chosen when a tape is opened.
    session.open_media(&path).wait(0.5);
    session.order(Command::Switch(rom.clone(), rom.model())).expect("Ready").wait(0.5);
    session
}

#[test]
#[ignore = "needs the original ROM and the titles"]
fn every_title_loads_and_slows_down_with_no_false_alarm_and_no_false_save() {
    let titles: Vec<_> = fs::read_dir(media("titles")).unwrap().flatten().collect();
    assert!(!titles.is_empty());
    for title in titles.iter().map(fs::DirEntry::path) {
        let mut session = session_on("basic11b");
        session.open_media(&title).until_tape_is(TapeActivity::Loading);
        let mut calm_seconds = 0;
        while calm_seconds < 10 {
            assert!(session.player.machine().now() < Cycles::from_secs(3000), "{title:?} races on");
            let is_calm = session.wait(1.0).player.pace() == Pace::Normal;
            calm_seconds = if is_calm { calm_seconds + 1 } else { 0 };
        }
        // A few were made for another ROM, or want more tape than they have.
        let machine = &session.player.machine();
        let is_stuck = machine.is_halted() || machine.tape_activity() == TapeActivity::Starved;
        assert_eq!(session.player.view().advice.is_some(), is_stuck, "{title:?}");
        assert_eq!(session.outputs(), [""; 0], "{title:?}");
    }
}

#[test]
#[ignore = "needs the original ROMs"]
fn either_original_takes_quick_keys_saves_loads_and_prints() {
    for name in ["basic10", "basic11b"] {
        let mut session = session_on(name);
        let text = "10 PRINT 11*44;\"AA:;:\"";
        text.chars().for_each(|character| _ = session.tap("KeyA", character));
        session.wait(5.0).expect(text).enter("\nCSAVE\"MINE\",S\n");
        assert_eq!(session.outputs(), ["MINE-001.tap", "MINE-001.wav"], "{name}");
        session.enter("NEW\nCLOAD\"\",S\nRUN\n").expect("484");
        session.order(Command::Open("saves/MINE-001.wav".into())).expect("484");

        session.order(Command::Plug(Port::Printer)).enter("LPRINT \"HELLO\"\nLLIST\n");
        let paper = session.paper();
        assert!(paper.starts_with("HELLO\n") && paper.contains(text), "{name}: {paper:?}");
    }
}

#[test]
#[ignore = "needs the original ROMs"]
fn either_original_s_failure_brings_the_offer_to_restore() {
    for name in ["basic10", "basic11b"] {
        let dragging = signal_of(program("HELLO"), Speed::Fast).at_speed(0.72);
        session_on(name)
            .open_wav(&dragging)
            .take_advice("Restore it and try again")
            .expect("HELLO");
    }
}

#[test]
#[ignore = "needs the original ROMs and the titles"]
fn a_title_for_the_oric_1_gets_one_or_is_offered_one() {
    let mut session = Session::new();
    session.open_media(&media("roms/basic11b.rom")).open_media(&media("roms/basic10.rom"));
    let [atmos, oric1] = session.host.installed.lock().unwrap().clone().try_into().unwrap();
    assert_eq!(session.player.view().rom, atmos);
    session.open_media(&media("titles/hunch-o.tap"));
    assert!(session.told().contains("BASIC 1.0 was chosen") && session.player.view().rom == oric1);

    session.order(Command::Switch(atmos.clone(), atmos.model()));
    session.open_media(&media("titles/hunch-o.tap"));
    session.wait(400.0).take_advice("Try it on an Oric-1").wait(400.0);
    assert_eq!((session.player.view().rom, session.player.view().advice), (oric1, None));
    assert!(session.player.machine().deck().position().as_secs_f64() > 10.0);
}

#[test]
#[ignore = "needs the original ROM and the titles"]
fn games_start_by_the_keys_beside_the_stick_and_get_controls_that_suit_them() {
    let (space, enter) = (("Space", " "), ("Enter", "Enter"));
    let titles = [
        ("hunchbk", vec![space, space], ["LEFT", "DOWN", "NONE", "UP"]),
        ("MANICMINER_proper", vec![enter; 3], ["LEFT", "RIGHT", "NONE", "SPACE"]),
        ("Tetriskov", vec![("Digit1", "1")], ["LEFT", "RIGHT", "UP", "SPACE"]),
    ];
    for (title, keys, legends) in titles {
        let mut session = session_on("basic11b");
        session.open_media(&media(&format!("titles/{title}.tap"))).wait(400.0);
        for (place, meaning) in keys {
            session.order(Command::KeyDown(Press::new(place, meaning))).wait(0.3);
            session.order(Command::KeyUp(place.into())).wait(5.0);
        }
        let suggestion = session.suggestion();
        let view = session.order(Command::Bind(suggestion.bindings.expect(title))).player.view();
        let switches = [Switch::Left, Switch::Right, Switch::Up, Switch::A];
        assert_eq!(switches.map(|it| view.legend(it)), legends, "{title}: {}", suggestion.text);
    }
}

#[test]
#[ignore = "needs the original ROMs"]
fn basic_is_stepped_by_statement_on_the_originals() {
    for name in ["basic10", "basic11b", "basic122"] {
        let image = fs::read(media(&format!("roms/{name}.rom"))).unwrap();
        crate::source::check_basic_on(Rom::from_bytes(&image).unwrap());
    }
}
