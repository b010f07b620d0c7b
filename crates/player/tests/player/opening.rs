use super::*;

#[test]
fn everything_is_known_by_its_contents_whatever_it_is_called() {
    let mut session = Session::new();
    let tape = session.write("tape.txt", program("TAPE").to_bytes());
    let listing = session.write("listing.tap", "10 PRINT 6*7\r\nRUN");
    session.order(Command::Open(tape)).expect("TAPE").order(Command::Open(listing)).expect("42");
    let snapshot = session.write("snapshot.wav", session.player.machine().snapshot());
    session.order(Command::Reset).wait(1.0).order(Command::Open(snapshot));
    assert!(session.player.machine().shows("42"));
}

#[test]
fn text_that_is_not_basic_is_typed_only_if_the_user_says_so() {
    let mut session = Session::new();
    let page = session.write("game.tap", "<html>\n<p>404 Not Found</p>\n</html>\n");
    let notice = session.order(Command::Open(page)).player.take_notices().remove(0);
    assert!(notice.text.contains("game.tap: this is text"), "{notice:?}");
    assert_eq!(session.player.machine().keys_to_type(), 0);
    session.take_offer(&notice, "Type it in").expect("404 NOT FOUND");
}

#[test]
fn the_demo_opens_by_name() {
    Session::new().order(Command::Open("demo".into())).expect("ORIC DEMO TAPE");
}

#[test]
fn a_rom_that_is_not_in_the_catalogue_runs_without_being_installed() {
    let mut image = Rom::free().bytes().to_vec();
    let prompt = image.windows(5).position(|bytes| bytes == b"Ready").unwrap();
    image[prompt..][..5].copy_from_slice(b"Hello");
    let mut session = Session::new();
    let path = session.write("mine", image);
    assert!(session.order(Command::Open(path)).expect("Hello").told().contains("this run alone"));
    assert!(session.host.installed.lock().unwrap().is_empty());
}

#[test]
fn a_tape_or_rubbish_of_a_rom_s_size_is_no_rom() {
    let mut session = Session::new();
    let mut tap = program("TAPE").to_bytes();
    tap.resize(Rom::SIZE, 0xC0);
    let (tape, rubbish) = (session.write("a", tap), session.write("b", [0xFF; Rom::SIZE]));
    session.order(Command::Open(tape)).expect("TAPE").told();
    assert!(session.order(Command::Open(rubbish)).told().contains("b: this is"));
    assert_eq!(session.player.view().rom, Rom::free());
}

#[test]
fn a_file_that_cannot_be_used_is_named_and_changes_nothing() {
    let mut session = Session::new();
    let snapshot = session.enter("PRINT 6*7\n").player.machine().snapshot();
    let files = [
        (session.write("cut.oricsnap", &snapshot[..snapshot.len() / 2]), "damaged"),
        (session.write("empty.tap", ""), "empty"),
        ("missing.tap".into(), "no such file"),
    ];
    for (path, cause) in files {
        let told = session.order(Command::Open(path.clone())).told();
        assert!(told.contains(path.to_str().unwrap()) && told.contains(cause), "{told}");
        assert!(session.player.machine().snapshot() == snapshot);
    }
}

#[test]
fn a_snapshot_of_the_first_free_rom_resumes_on_it_and_a_reset_brings_today_s() {
    let mut session = Session::new();
    let snapshot = include_bytes!("../../../machine/tests/fixtures/v1-saving.oricsnap");
    let path = session.write("old", snapshot);
    session.order(Command::Open(path)).expect("Done 42");
    assert_eq!(session.player.view().rom.name(), "Earlier free ROM");
    session.order(Command::Reset).wait(1.0).enter("PRINT 1/4\n").expect(".25");
}

#[test]
fn a_listing_is_loaded_and_run_though_no_keyboard_could_enter_it() {
    let mut session = Session::new();
    let listing =
        session.write("long.bas", format!("10 a=0{}:print \"\\x41\";a\n", ":a=a+7".repeat(30)));
    session.order(Command::Open(listing)).expect("A 210");
}

#[test]
fn a_faulty_listing_is_named_with_its_line_and_leaves_the_machine_alone() {
    let mut session = Session::new();
    let listing = session.write("bad.bas", "10 END\n20 ?\"é\"\n\x1A\n");
    let notice = session.order(Command::Open(listing)).player.take_notices().remove(0);
    assert!(notice.text.contains("bad.bas: line 2"), "{notice:?}");
    assert!(session.player.machine().deck().tape().is_none());
}

/// It prints 42 after a CALL that no reading of the tape can find.
fn calling(address: u16) -> TapFile {
    let (call, plus, print, times) = (0xBF, 0xCC, 0xBA, 0xCE);
    let rest = [b':', print, b'6', times, b'7'];
    program_of(&[&[call, b'A', plus], address.to_string().as_bytes(), &rest].concat())
        .with_autorun(true)
}

#[test]
fn a_wild_entry_brings_the_other_free_rom_which_the_title_keeps() {
    let cls_of_basic_1_0 = 0xCC0A;
    let mut session = Session::new();
    session.open_tap([calling(cls_of_basic_1_0)]).expect("42");
    assert_eq!(*session.player.machine().rom(), Rom::free_1_0());
    assert!(session.told().contains("$CC0A"));
    assert_eq!(session.player.view().advice, None);
    session.order(Command::Reset).expect("BASIC 1.0");
}

#[test]
fn a_wild_entry_on_both_pauses_and_says_how_to_add_an_original() {
    let mut session = Session::new();
    session.open_tap([calling(0xC123)]).until(|player| player.pace() == Pace::Paused);
    let advice = session.player.view().advice.unwrap().text;
    assert!(advice.contains("$C123") && advice.contains("basic1"), "{advice}");
}
