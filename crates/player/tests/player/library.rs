//! A collection of games goes into the library, and is played from there.

use std::io::Write;

use oric_player::{Entry, Librarian};

use super::*;

impl Session {
    /// A librarian that has been given what the player has collected.
    fn librarian(&mut self) -> Librarian {
        let mut librarian = Librarian::new(self.host.clone(), RomShelf::default());
        librarian.add(self.player.take_collection().unwrap_or_default());
        librarian
    }

    pub(super) fn entries(&mut self) -> Vec<Entry> {
        let mut librarian = self.librarian();
        while librarian.work() {}
        librarian.entries()
    }

    pub(super) fn write_zip(&self, members: &[(&str, Vec<u8>)]) -> PathBuf {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in members {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(bytes).unwrap();
        }
        self.write("all.zip", zip.finish().unwrap().into_inner())
    }
}

fn names(entries: &[Entry]) -> Vec<&str> {
    entries.iter().map(|entry| entry.name.as_str()).collect()
}

fn game(text: &str) -> Vec<u8> {
    program(text).to_bytes()
}

#[test]
fn a_folder_is_listed_at_once_and_then_known_by_its_contents() {
    let mut session = Session::new();
    session.write("games/Zork.tap", game("ZORK"));
    session.write("games/zz/copy of zork.tap", [vec![0x16; 200], game("ZORK")].concat());
    session.write("games/alpha_10.tap", game("TEN"));
    session.write("games/alpha_2.tap", game("TWO"));
    session.write("games/broken.tap", "");
    session.write("games/notes.txt", "no game");
    let before = session.host.games_below("games".as_ref());

    let mut librarian = session.order(Command::Open("games".into())).librarian();
    let listed = librarian.entries();
    assert_eq!(names(&listed), ["alpha 2", "alpha 10", "broken", "copy of zork", "Zork"]);
    while librarian.work() {}
    let entries = librarian.entries();
    assert_eq!(names(&entries), ["alpha 2", "alpha 10", "Zork"]);
    let told = librarian.take_notices().remove(0).text;
    assert!(told.contains("1 file: games/broken.tap: this is an empty file"), "{told}");
    let pictures = entries.iter().map(|it| session.host.get(it.picture.as_ref().unwrap()).unwrap());
    assert_eq!(pictures.collect::<std::collections::BTreeSet<_>>().len(), 3);
    assert_eq!(session.host.games_below("games".as_ref()), before);
    assert!(entries[1].matches("10 ALPHA") && !entries[0].matches("10 alpha"));

    session.order(listed[0].open.clone()).expect("TWO");
    session.write("games/Zork.tap", "the user's file is gone");
    session.order(entries[2].open.clone()).expect("ZORK");
    assert_eq!(names(&session.entries()), ["Zork", "alpha 2", "alpha 10"]);
}

#[test]
fn unrelated_games_join_the_library_and_the_tapes_of_one_are_a_set() {
    const CLOAD: u8 = 0xB6;
    let loader = TapFile::basic("", [9, 5, 10, 0, CLOAD, b'"', b'"', 0, 0, 0, 0]).to_bytes();
    let data = TapFile::code("", 0x4000, [1, 2, 3]).to_bytes();
    for (files, is_set) in [
        ([("alpha.tap", game("A")), ("beta.tap", game("B"))], false),
        ([("game1.tap", game("A")), ("game2.tap", game("B"))], false),
        ([("q part1.tap", game("A")), ("q part2.tap", game("B"))], true),
        ([("intro.tap", loader), ("main.tap", game("B"))], true),
        ([("alpha.tap", game("A")), ("levels.tap", data)], true),
    ] {
        for is_zipped in [false, true] {
            let mut session = Session::new();
            let paths = match is_zipped {
                true => vec![session.write_zip(&files)],
                false => files.iter().map(|(name, bytes)| session.write(name, bytes)).collect(),
            };
            let in_deck = session.order(Command::OpenSet(paths)).wait(0.1).player.view().deck.set;
            let expected = if is_set { (2, 1) } else { (0, 2) };
            assert_eq!((in_deck.0.len(), session.entries().len()), expected, "{}", files[0].0);
        }
    }
}

#[test]
fn a_title_is_played_from_a_zip_before_it_has_been_read() {
    let mut session = Session::new();
    let names: Vec<_> = (0..1200).map(|number| format!("g/{number}.tap")).collect();
    let members: Vec<_> = names.iter().map(|name| (&name[..], game(&name[2..]))).collect();
    let zip = session.write_zip(&members);
    let mut librarian = session.order(Command::Open(zip)).librarian();
    assert!(librarian.work() && librarian.work());
    let entries = librarian.entries();
    assert_eq!(entries.len(), 1200);
    session.order(entries[1100].open.clone()).expect("1100.tap");
}

#[test]
fn a_title_is_removed_only_after_a_question_and_then_whole() {
    let mut session = Session::new();
    session.open_game("ALPHA").enter("CSAVE\"\"\n").order(Command::TakeSnapshot).told();
    let entry = session.entries().remove(0);
    session.order(Command::AskToRemove(entry.title.unwrap(), entry.name));
    let question = session.player.take_notices().remove(0);
    session.take_offer(&question, "Remove it").wait(5.0);
    assert_eq!(
        session.host.games_below("library".as_ref()).unwrap(),
        [Path::new("library/latest")]
    );
}

#[test]
fn a_tape_a_rom_and_a_text_that_are_chosen_at_once_are_each_used() {
    let (mut session, mut rom) = (Session::new(), Rom::free().bytes().to_vec());
    rom[0x100] ^= 1;
    let files = [("a.rom", rom.clone()), ("a.tap", game("ALPHA")), ("a.txt", "?6*7\n".into())];
    let paths = files.map(|(name, bytes)| session.write(name, bytes));
    session.order(Command::OpenSet(paths.into())).expect("ALPHA");
    assert_eq!(session.player.machine().rom().bytes(), rom);
    let offer = session.player.take_notices().pop().unwrap();
    session.wait(1.0).take_offer(&offer, "Type it in").expect(" 42");
}
