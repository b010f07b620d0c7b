//! A Microdisc with the free EPROM, and the disk that counts its saves.

use oric_disk::{Disk, Place, sedoric};
use oric_machine::{Cycles, Drives, Failure, Machine, Rom, Snapshot, SnapshotError};

const LIMIT: Cycles = Cycles::from_secs(20);

fn counter() -> Disk {
    Disk::from_image("counter.dsk", oric_demo::DISK).unwrap()
}

fn booting(rom: Rom, disks: Vec<Disk>) -> Machine {
    let mut oric = Machine::new(rom);
    oric.boot(Rom::free_eprom(), disks);
    oric
}

#[track_caller]
fn type_until(oric: &mut Machine, keys: &str, text: &str) {
    oric.type_text(keys).unwrap();
    let is_done =
        |oric: &Machine| oric.keys_to_type() == 0 && oric.awaits_key() && oric.shows(text);
    assert!(oric.run_until(LIMIT, is_done), "{}", oric.screen_text());
}

fn count_on(oric: &Machine) -> u8 {
    oric.drives().unwrap().disks()[0].sector(Place::default(), 4).unwrap()[0]
}

#[test]
fn it_boots_and_saves_on_either_basic_and_basic_works_afterwards() {
    for rom in [Rom::free(), Rom::free_1_0()] {
        let mut oric = booting(rom, vec![counter()]);
        type_until(&mut oric, "SS", "SAVES ON THIS DISK: 2");
        type_until(&mut oric, "QHIMEM#97FF:PRINT 6*7\n", "42");
        assert_eq!((count_on(&oric), oric.failures()), (2, vec![]));
        let written = oric.operate_drives(Drives::take_written).unwrap();
        assert_eq!(Vec::from_iter(written.iter().map(|it| it.earlier)), [counter().version()]);
    }
}

#[test]
fn a_protected_disk_is_not_written() {
    let mut disk = counter();
    disk.is_protected = true;
    let mut oric = booting(Rom::free(), vec![disk]);
    type_until(&mut oric, "S", "SAVES ON THIS DISK: 0");
    assert!(!oric.drives().unwrap().has_changed());
}

#[test]
fn an_empty_drive_and_a_disk_with_no_system_are_named() {
    let mut oric = booting(Rom::free(), Vec::new());
    oric.run_for(LIMIT);
    assert!(matches!(oric.failures()[..], [Failure::NoDisk { drive: 'A', .. }]));
    assert!(oric.shows("Waiting for a disk") && oric.drive_at_work().is_none());
    oric.operate_drives(|drives| (drives.add(counter()), drives.move_disk(0, Some(0))));
    type_until(&mut oric, "", "SAVES");
    oric.type_text("B").unwrap();
    oric.run_for(LIMIT);
    assert!(matches!(oric.failures()[..], [Failure::NoDisk { drive: 'B', .. }]));

    let mut oric = booting(Rom::free(), vec![sedoric::data_disk("DATA", 21)]);
    oric.run_for(LIMIT);
    assert!(oric.shows("This disk has no system") && oric.failures() == [Failure::NoBoot]);
}

#[test]
fn a_snapshot_in_mid_write_resumes_cycle_for_cycle_with_or_without_its_set() {
    let mut oric = booting(Rom::free(), vec![counter()]);
    type_until(&mut oric, "", "SAVES");
    oric.type_text("S").unwrap();
    while !oric.is_writing_disk() {
        oric.run_for(Cycles(3000));
    }
    let mut bare = oric.clone();
    let set = oric_machine::Set::unpack(&bare.take_set().pack()).unwrap();
    let resumed =
        |oric: &Machine| Snapshot::from_bytes(&oric.snapshot()).unwrap().resume(Rom::free());
    let mut copies = [resumed(&oric).unwrap(), resumed(&bare).unwrap()];
    copies[1].give_back_set(set, 0);
    for _ in 0..100 {
        assert!(copies.iter().all(|copy| *copy == oric));
        copies.iter_mut().chain([&mut oric]).for_each(Machine::run_frame);
    }
    assert!(oric.shows("DISK: 1") && !oric.is_writing_disk());
}

#[test]
fn a_snapshot_names_any_other_eprom_and_does_not_carry_it() {
    let mut image = Rom::free_eprom().bytes().to_vec();
    image[0x1000] ^= 1;
    let (eprom, mut oric) = (Rom::eprom(&image).unwrap(), Machine::new(Rom::free()));
    oric.boot(eprom.clone(), vec![counter()]);
    let resumed =
        |eprom: &Rom| Snapshot::from_bytes(&oric.snapshot())?.with_eprom(eprom).resume(Rom::free());
    assert_eq!(resumed(&Rom::free_eprom()).err(), Some(SnapshotError::WrongRom(eprom.hash())));
    assert!(resumed(&eprom).unwrap() == oric);
}

/// It was taken after one save.
#[test]
fn a_version_2_snapshot_with_a_disk_goes_on() {
    let snapshot = Snapshot::from_bytes(include_bytes!("../fixtures/v2-disk.oricsnap"));
    let mut oric = snapshot.unwrap().resume(Rom::free()).unwrap();
    type_until(&mut oric, "S", "SAVES ON THIS DISK: 2");
    oric.restart(Rom::free(), oric.model());
    type_until(&mut oric, "", "SAVES ON THIS DISK: 2");
}

#[test]
fn a_program_may_boot_again_through_the_eprom_and_another_jump_there_is_named() {
    let jumping_to = |address: u16| {
        let mut oric = booting(Rom::free(), vec![counter()]);
        type_until(&mut oric, "Q", "Ready");
        // SEI; LDA #4; STA $0314, which pages the EPROM in; JMP address
        let code = [&b"\x78\xA9\x04\x8D\x14\x03\x4C"[..], &address.to_le_bytes()].concat();
        (0x4000..).zip(code).for_each(|(at, byte)| _ = oric.poke(at, byte));
        oric.type_text("CLS:CALL#4000\n").unwrap();
        oric.run_for(LIMIT);
        oric
    };
    let booted = jumping_to(0xEB7E);
    assert!(booted.shows("SAVES ON THIS DISK") && booted.failures().is_empty());
    let failures = jumping_to(0xF000).failures();
    assert!(matches!(failures[..], [Failure::NoEpromRoutine { address: 0xF000, .. }]));
}
