use oric_player::{KeyMode, Pad, Switch};

use super::*;

/// A key's place and meaning.
type HostKey<'a> = (&'a str, &'a str);

impl Session {
    fn down(&mut self, (place, meaning): HostKey) -> &mut Self {
        self.order(Command::KeyDown(Press::new(place, meaning)))
    }

    fn up(&mut self, (place, _): HostKey) -> &mut Self {
        self.order(Command::KeyUp(place.into()))
    }

    /// So briefly that no time passes.
    pub(super) fn tap(&mut self, place: &str, character: char) -> &mut Self {
        let key = (place, &*character.to_string());
        self.down(key).up(key)
    }

    /// What has been typed since the prompt.
    fn typed(&mut self) -> String {
        let screen = self.wait(3.0).player.machine().screen_text();
        screen.rsplit("Ready").next().unwrap().split_whitespace().collect()
    }
}

#[test]
fn an_azerty_keyboard_types_what_is_on_its_keys() {
    let (mut session, shift) = (Session::new(), ("ShiftLeft", "Shift"));
    session.tap("KeyQ", 'a').tap("Digit3", '"').down(shift);
    session.tap("Comma", '.').tap("Digit1", '1').tap("KeyM", '?').up(shift);
    assert_eq!(session.tap("Comma", ';').typed(), "A\".1?;");
}

#[test]
fn azerty_s_accented_letters_are_the_digits_of_their_keys() {
    let mut session = Session::new();
    session.tap("Digit2", 'é').tap("Digit7", 'è').tap("Digit9", 'ç').tap("Digit0", 'à');
    assert_eq!(session.typed(), "2790");
}

#[test]
fn the_false_ctrl_that_windows_sends_before_alt_gr_makes_no_control_codes() {
    let (control, alt_gr) = (("ControlLeft", "Control"), ("AltRight", "AltGraph"));
    let mut session = Session::new();
    session.down(control).down(alt_gr).tap("Digit5", '[').tap("Digit0", '@').tap("Minus", ']');
    assert_eq!(session.up(control).up(alt_gr).typed(), "[@]");
}

#[test]
fn a_sign_that_is_typed_with_left_alt_comes_without_funct() {
    let (mut session, alt) = (Session::new(), ("AltLeft", "Alt"));
    session.down(alt).wait(0.1).tap("Digit3", '#').tap("KeyL", '@').tap("Digit5", '[').up(alt);
    assert_eq!(session.tap("Digit3", '3').typed(), "#@[3");
}

#[test]
fn by_position_a_key_is_the_oric_s_in_that_place() {
    let mut session = Session::with(|settings| settings.keys = KeyMode::Position);
    assert_eq!(session.tap("KeyQ", 'a').wait(0.2).tap("Digit3", '"').typed(), "Q3");
}

#[test]
fn quick_doubled_and_overlapping_keys_all_arrive() {
    let mut session = Session::new();
    let (a, b) = (("KeyA", "a"), ("KeyB", "b"));
    session.tap("KeyL", 'l').tap("KeyL", 'l');
    session.down(a).down(b).up(a).down(a).up(b).up(a);
    assert_eq!(session.typed(), "LLABA");
}

#[test]
fn two_characters_of_one_oric_key_both_arrive() {
    let mut session = Session::new();
    let (semicolon, colon) = (("Comma", ";"), ("Period", ":"));
    for _ in 0..6 {
        session.down(semicolon).up(semicolon).down(colon).up(colon);
        session.down(semicolon).down(colon).up(semicolon).up(colon);
    }
    assert_eq!(session.typed(), ";:".repeat(12));
}

#[test]
fn a_key_never_gets_the_shift_of_the_one_before() {
    // The keys change at each point of the ROM's scan in turn.
    for start in (0..30_000).step_by(150) {
        let mut session = Session::new();
        let end = session.player.machine().now() + Cycles(start);
        while session.player.machine().now() < end {
            session.player.run(end - session.player.machine().now());
        }
        session.tap("Digit5", '(').tap("Equal", '=');
        (0..200).for_each(|_| _ = session.player.run(Cycles(1_000)));
        assert!(session.player.machine().shows("(="), "at {start}");
    }
}

#[test]
fn nothing_stays_held_when_the_window_loses_the_keyboard() {
    let mut session = Session::new();
    session.down(("KeyA", "a")).order(Command::SetHurrying(true)).wait(0.1);
    assert_eq!(session.order(Command::ReleaseAll).typed(), "A");
    assert_eq!(session.player.pace(), Pace::Normal);
}

#[test]
fn a_long_listing_in_utf_16_arrives_whole_whatever_is_pressed_meanwhile() {
    let lines: String = (1..=150).map(|line| format!("{line} A=A+{line}\r\n")).collect();
    let text = format!("\u{FEFF}{lines}200 PRINT \"Sum\";A\r\nRUN");
    let mut session = Session::new();
    let path = session
        .write("sum.bas", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(session.order(Command::TypeFile(path)).wait(5.0).player.pace(), Pace::FlatOut);
    session.tap("Digit9", '9').wait(100.0).expect("11325").expect("Sum");
}

#[test]
fn a_character_that_the_oric_lacks_is_named_and_nothing_is_typed() {
    let mut session = Session::new();
    assert!(session.order(Command::Type("PRINT \"é\"".into())).told().contains('é'));
    assert_eq!(session.typed(), "");
}

/// Selects the left socket of the interface in `port`, and copies port A to $10 for ever.
#[rustfmt::skip]
fn stick_reader(port: Port) -> TapFile {
    let select = if port == Port::Ijk { 0x40 } else { 0x80 };
    TapFile::code("STICK", 0x4000, [
        0x78,                               // SEI
        0xA9, 0x00, 0x8D, 0x00, 0x03,       // strobe low
        0xA9, 0xC0, 0x8D, 0x03, 0x03,       // PA6 and PA7 are outputs
        0xA9, select, 0x8D, 0x0F, 0x03,
        0xAD, 0x0F, 0x03, 0x85, 0x10,       // port A to $10
        0x4C, 0x10, 0x40,
    ]).with_autorun(true)
}

#[test]
fn keys_and_gamepads_work_either_joystick() {
    for (port, left, fire) in [(Port::Ijk, 0x02, 0x04), (Port::Altai, 0x01, 0x20)] {
        let mut session = Session::new();
        session.open_tap([stick_reader(port)]).wait(10.0);
        let at_rest = session.order(Command::Plug(port)).wait(0.1).ram(0x10, 1)[0];
        session.down(("ArrowLeft", "ArrowLeft"));
        assert_eq!(session.wait(0.1).ram(0x10, 1)[0] ^ at_rest, left);
        session.player.set_gamepads(vec![Pad::from_iter([Switch::B])]);
        assert_eq!(session.wait(0.1).ram(0x10, 1)[0] ^ at_rest, left | fire);
    }
}

#[test]
fn a_paste_is_read_as_a_listing_is() {
    let mut session = Session::new();
    let text = "Try this:\n```\n10 READ A,B:PRINT “IS”;A*B\n20 DATA 6,\n7\nRUN\n```";
    let told = session.order(Command::Type(text.into())).told();
    assert!(told.contains("line 1 (Try this:)") && told.contains("line 5: "), "{told}");
    session.expect("IS 42");
}

#[test]
fn a_pasted_line_that_basic_has_no_room_for_is_told_of() {
    let mut session = Session::new();
    let lines: String = (1..=9).map(|number| format!("{number} REM{}\n", "X".repeat(40))).collect();
    session.enter("HIMEM #600\n").enter(&lines);
    assert!(session.told().contains("?OUT OF MEMORY ERROR"));
}
