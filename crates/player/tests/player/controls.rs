use oric_machine::Key;
use oric_player::{Bindings, Pad, Suggestion, Switch};

use super::*;

impl Session {
    pub(super) fn hold(&mut self, switches: &[Switch], seconds: f64) -> &mut Self {
        self.player.set_gamepads(vec![Pad::from_iter(switches.iter().copied())]);
        self.wait(seconds).player.set_gamepads(vec![Pad::default()]);
        self.wait(0.1)
    }

    pub(super) fn suggestion(&mut self) -> Suggestion {
        self.order(Command::SuggestBindings).player.view().suggestion.unwrap()
    }
}

/// Scans only `keys`, and counts at $10 and up how often it finds each one down. Like many games
/// it reads port B to change the row, with the new column already selected.
#[rustfmt::skip]
fn scanner(keys: &[Key]) -> TapFile {
    let to_ay = |value: u8, pcr: u8| {
        [0xA9, value, 0x8D, 0x0F, 0x03, 0xA9, pcr, 0x8D, 0x0C, 0x03, 0xA9, 0xDD, 0x8D, 0x0C, 0x03]
    };
    let mut code = vec![0x78];                                                      // SEI
    for (&key, counter) in keys.iter().zip(0x10..) {
        let (row, column) = (key as u8 / 8, key as u8 % 8);
        code.extend([to_ay(14, 0xFF), to_ay(!(1 << column), 0xFD)].concat());
        code.extend([0xAD, 0x00, 0x03, 0x29, 0xF0, 0x09, row, 0x8D, 0x00, 0x03]);   // the row
        code.extend([0xAD, 0x00, 0x03, 0x29, 0x08, 0xF0, 0x02, 0xE6, counter]);     // INC if down
    }
    code.extend([0x4C, 0x00, 0x40]);
    TapFile::code("SCAN", 0x4000, code).with_autorun(true)
}

#[test]
fn a_switch_presses_its_own_key_or_else_the_usual_one() {
    let mut session = Session::new();
    let digits = [(Switch::Left, Key::Num4), (Switch::Y, Key::Num2), (Switch::Up, Key::Slash)];
    session.order(Command::Bind(Bindings::from_iter(digits))).order(Command::Type("?8".into()));
    session.wait(1.0).hold(&[Switch::Left], 0.1).hold(&[Switch::Up], 0.0);
    // A key of its own comes before a joystick.
    session.order(Command::Plug(Port::Ijk)).hold(&[Switch::Y], 0.1).hold(&[Switch::Start], 0.1);
    let view = session.expect("?84/2").expect("42").player.view();
    let legends = [Switch::Left, Switch::Down, Switch::A].map(|switch| view.legend(switch));
    assert_eq!(legends, ["4", "Joystick", "Fire"]);
}

#[test]
fn a_held_key_is_let_go_of_when_its_switch_gets_another() {
    let mut session = Session::new();
    session.open_tap([scanner(&[Key::Space])]).wait(10.0);
    session.player.set_gamepads(vec![Pad::from_iter([Switch::A])]);
    session.wait(0.1).order(Command::Bind(Bindings::from_iter([(Switch::A, Key::Z)])));
    let count = session.wait(0.1).ram(0x10, 1)[0];
    assert!((0..9).all(|_| session.wait(0.02).ram(0x10, 1)[0] == count));
}

#[test]
fn the_keys_that_a_game_scans_are_suggested_and_the_game_is_not_disturbed() {
    let keys = [Key::Return, Key::A, Key::O, Key::P, Key::Q];
    let mut session = Session::new();
    let before = session.open_tap([scanner(&keys)]).wait(10.0).player.machine().clone();
    let suggestion = session.suggestion();
    let switches = [Switch::A, Switch::Down, Switch::Left, Switch::Right, Switch::Up];
    assert_eq!(suggestion.keys, keys);
    assert_eq!(suggestion.bindings, Some(switches.into_iter().zip(keys).collect()));
    assert!(*session.player.machine() == before);
}

#[test]
fn under_the_rom_s_scan_the_keys_that_change_the_picture_are_suggested() {
    let game = "1 X=20:CLS\n2 K$=KEY$:X=X+(K$=\"Z\")-(K$=\"X\"):PLOT X,9,\"*\"\n\
                3 T=T+1:PLOT 2+(T AND 31),3,\"-\":IF K$=\" \" THEN PLOT X,8,\"!\"\n4 GOTO 2\n";
    let mut session = Session::new();
    let suggestion =
        session.enter(game).order(Command::Type("RUN\n".into())).wait(9.0).suggestion();
    assert_eq!(suggestion.keys, [Key::Space, Key::X, Key::Z], "{}", suggestion.text);
    let guess = [(Switch::Left, Key::Z), (Switch::Right, Key::X), (Switch::A, Key::Space)];
    assert_eq!(suggestion.bindings, Some(Bindings::from_iter(guess)));
}

#[test]
fn nothing_is_suggested_where_every_key_counts_or_none_does() {
    let mut session = Session::new();
    let at_prompt = session.suggestion();
    let when_deaf = session.open_tap([scanner(&[])]).wait(10.0).suggestion();
    assert!(at_prompt.text.contains("none stands out"), "{at_prompt:?}");
    assert!(when_deaf.text.contains("reads no key"), "{when_deaf:?}");
    assert_eq!([at_prompt.bindings, when_deaf.bindings], [None, None]);
}

/// Runs a game in BASIC whose figure is moved by `moves`, and stands at a wall on its right.
fn suggestion_for(moves: &str) -> Suggestion {
    let game = format!(
        "1 X=20:Y=9:CLS\n2 K=ASC(KEY$+\"?\"):IF K=63 THEN 5\n3 PLOT X,Y,32:{moves}\n\
         4 IF X>20 THEN X=20\n5 PLOT X,Y,42:GOTO 2\n"
    );
    let mut session = Session::new();
    session.enter(&game).order(Command::Type("RUN\n".into())).wait(3.0).suggestion()
}

#[test]
fn a_key_that_a_wall_blocks_is_found_too() {
    let suggestion = suggestion_for("X=X+(K=8)-(K=9):Y=Y-(K=10)");
    assert_eq!(suggestion.keys, [Key::Down, Key::Left, Key::Right]);
    assert_eq!(suggestion.bindings.unwrap().key(Switch::Down, false), Some(Key::Down));
}

#[test]
fn up_presses_nothing_where_its_key_is_another_for_left() {
    let bindings = suggestion_for("X=X+(K=8 OR K=11)-(K=9)").bindings.unwrap();
    let keys = [Switch::Up, Switch::Right].map(|switch| bindings.key(switch, false));
    assert_eq!(keys, [None, Some(Key::Right)]);
}
