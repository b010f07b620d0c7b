//! Disks boot, and what is written to them is never lost.

use oric_disk::{Disk, Place, sedoric};
use oric_player::{Carrier, Shareable};

use super::*;

const COUNTER: &str = "counter.dsk";

impl Session {
    #[track_caller]
    fn boot(&mut self, saves: u8) -> &mut Self {
        let path = self.write(COUNTER, oric_demo::DISK);
        self.order(Command::Open(path)).expect("SAVES").counts(saves)
    }

    fn save(&mut self) -> &mut Self {
        self.enter("S").wait(1.5)
    }

    #[track_caller]
    fn counts(&mut self, saves: u8) -> &mut Self {
        assert!(self.shows(&format!("DISK: {saves}")), "{}", self.player.machine().screen_text());
        self
    }

    /// The count on each disk in the folder of saves.
    fn exports(&self) -> Vec<u8> {
        let names = self.outputs().into_iter().filter(|name| name.ends_with(".dsk"));
        let disks = names.map(|name| Disk::from_image("", &self.output(&name)).unwrap());
        disks.map(|disk| disk.sector(Place::default(), 4).unwrap()[0]).collect()
    }
}

/// The same program, on a disk that is known as another.
fn other_counter(saves: u8) -> Vec<u8> {
    let mut image = oric_demo::DISK.to_vec();
    image[4 * 256] = saves;
    image
}

#[test]
fn a_save_is_there_at_the_next_start_and_the_user_s_file_is_as_it_was() {
    let mut session = Session::new();
    session.boot(0).save().save().counts(2);
    let mut later = session.another();
    later.boot(2).order(Command::Reset).expect("SAVES").counts(2);
    let title = later.entries().remove(0);
    assert!(title.name == "counter" && title.picture.is_some());
    session.another().order(title.open).expect("SAVES").counts(2);
    assert_eq!(session.host.get(COUNTER.as_ref()).unwrap(), oric_demo::DISK);
    assert!(session.exports().is_empty());
}

#[test]
fn a_kill_in_mid_write_leaves_the_disk_as_before_and_the_state_finishes_it() {
    let mut session = Session::new();
    session.boot(0).order(Command::Type("S".into()));
    while !session.player.machine().is_writing_disk() {
        session.step();
    }
    let state = session.order(Command::SetHidden(true)).player.view().stored_state.unwrap();
    session.another().boot(0);
    session.another().order(Command::Resume(state)).wait(3.0).counts(1);
    session.another().boot(1);
}

#[test]
fn a_write_is_let_finish_before_a_reset_an_opening_or_the_end() {
    for command in [Command::Reset, Command::OpenDemo, Command::Open(COUNTER.into()), Command::Quit]
    {
        let mut session = Session::new();
        session.boot(0).order(Command::Type("S".into())).until(|it| it.machine().is_writing_disk());
        session.order(command).another().boot(1);
    }
}

#[test]
fn going_back_takes_the_disk_along_and_later_saves_are_set_aside() {
    let mut session = Session::new();
    session.boot(0).order(Command::TakeSnapshot).save().save().save();
    session.order(Command::ResumeLatestSnapshot).order(Command::Reset).expect("SAVES").counts(0);
    session.another().boot(3);
    assert!(session.save().told().contains("had other writes too"));
    assert_eq!(session.exports(), [3]);

    session.save().counts(2);
    (0..25).for_each(|_| session.player.step_back());
    assert_eq!(
        session.player.machine().drives().unwrap().disks()[0].sector(Place::default(), 4).unwrap()
            [0],
        1
    );
}

#[test]
fn two_windows_lose_neither_s_save() {
    let mut first = Session::new();
    let mut second = first.another();
    first.boot(0);
    second.boot(0).save().save();
    first.save().another().boot(1);
    assert_eq!(first.exports(), [2]);
}

#[test]
fn it_is_exported_protected_and_taken_back_to_the_original() {
    let mut session = Session::new();
    session.boot(0).save().order(Command::ExportDisk(0)).order(Command::ProtectDisk(0, true));
    session.save().counts(1).another().boot(1).save().counts(1);
    session.order(Command::ProtectDisk(0, false)).save().host.set_full("saves", true);
    session.order(Command::RevertDisk(0)).wait(5.0).counts(2).host.set_full("saves", false);
    session.order(Command::RevertDisk(0)).expect("SAVES").counts(0).another().boot(0);
    assert_eq!(session.exports(), [1, 2]);
}

#[test]
fn a_full_library_holds_a_save_until_there_is_room() {
    let mut session = Session::new();
    session.boot(0).host.set_full("library", true);
    assert!(session.save().player.view().advice.unwrap().text.contains("no room"));
    session.host.set_full("library", false);
    session.wait(4.0).another().boot(1);
}

#[test]
fn disks_are_changed_and_one_that_was_written_to_stays_with_the_title() {
    let mut session = Session::new();
    session.boot(0).order(Command::Type("B".into())).wait(1.0);
    assert!(session.player.view().advice.unwrap().text.contains("a disk in drive B"));
    let other = session.write("other.dsk", other_counter(7));
    session.order(Command::Insert(other)).expect("DISK: 7").order(Command::InsertBlankDisk);
    session.order(Command::MoveDisk(1, Some(0))).save().counts(8);
    let drives = session.player.view().drives.unwrap();
    assert_eq!(drives.contents, [Some(1), Some(0), Some(2), None]);
    assert_eq!(
        (drives.disks[2].label.as_str(), &drives.disks[2].files),
        ("Blank disk 1", &Some(vec![]))
    );
    session.another().boot(0).enter("B").counts(8);
}

#[test]
fn a_data_disk_needs_a_system_and_then_goes_in_a_free_drive() {
    let mut session = Session::new();
    let data = session.write("data.dsk", sedoric::data_disk("", 21).to_image());
    assert!(session.order(Command::Open(data.clone())).told().contains("no system on it"));
    assert!(session.boot(0).order(Command::Open(data)).told().contains("data.dsk is in drive B"));
}

#[test]
fn the_host_runs_flat_out_only_while_the_drive_works() {
    for (fast_tape, pace) in [(true, Pace::FlatOut), (false, Pace::Normal)] {
        let mut session = Session::with(|settings| settings.fast_tape = fast_tape);
        let path = session.write(COUNTER, oric_demo::DISK);
        session.order(Command::Open(path)).until(|it| it.machine().drive_at_work().is_some());
        assert_eq!(
            (session.player.pace(), session.player.view().drives.unwrap().at_work),
            (pace, Some(0))
        );
        assert_eq!(session.expect("SAVES").wait(0.3).player.pace(), Pace::Normal);
    }
}

#[test]
fn a_tape_loads_and_saves_beside_a_disk_and_another_game_has_no_microdisc() {
    let mut session = Session::new();
    let zip = session
        .write_zip(&[("a.tap", program("TAPE").to_bytes()), ("A.DSK", oric_demo::DISK.into())]);
    session
        .order(Command::Open(zip))
        .expect("SAVES")
        .enter("QCLOAD\"\"\n")
        .enter("CSAVE\"AGAIN\"\nRUN\n");
    assert!(session.shows("TAPE") && session.outputs().contains(&"AGAIN-001.tap".into()));
    assert!(session.open_game("OTHER").player.view().drives.is_none());
    assert!(session.order(Command::Undo).player.machine().drives().is_some());
}

#[test]
fn disks_that_each_boot_are_a_collection_unless_their_names_make_a_set() {
    for (names, titles) in
        [(["a.dsk", "b.dsk"], 2), (["Saga (Disk 1).dsk", "Saga (Disk 2).dsk"], 1)]
    {
        let mut session = Session::new();
        let zip = session.write_zip(&[(names[0], other_counter(1)), (names[1], other_counter(2))]);
        assert_eq!(session.order(Command::Open(zip)).wait(5.0).shows("DISK: 1"), titles == 1);
        assert_eq!(session.entries().len(), titles);
    }
}

#[test]
fn what_is_shared_is_the_disk_as_it_came() {
    let mut session = Session::new();
    session.boot(0).save().order(Command::InsertBlankDisk);
    let game = Shareable::all_in(session.player.machine(), &RomShelf::default()).remove(0);
    let [(name, bytes)] = &game.files[..] else { panic!() };
    Carrier::Link.admit(&oric_tape::Source::from_bytes(name, &bytes[..])).unwrap();
    let mut visitor = Session::new();
    let path = visitor.write(name, bytes);
    visitor.order(Command::Open(path)).expect("DISK: 0");
}

/// The fixture is what the library held of the disk after one save.
#[test]
fn a_kept_disk_of_version_1_opens_whole() {
    let mut session = Session::new();
    let id = Disk::from_image("", oric_demo::DISK).unwrap().id();
    if std::env::var_os("ORIC_WRITE_FIXTURE").is_some() {
        let kept =
            session.another().boot(0).save().host.get(format!("library/disks/{id}").as_ref());
        std::fs::write("tests/fixtures/disk-v1", kept.unwrap()).unwrap();
    }
    session.write(&format!("library/disks/{id}"), std::fs::read("tests/fixtures/disk-v1").unwrap());
    session.boot(1);
}
