//! What the emulator does with something that has been [opened](super::opening).

use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_disk::Disk;
use oric_machine::{DRIVE_NAMES, Model, Rom, RomFamily, Set};
use oric_tape::{Listing, TapeTime, text};

use super::opening::ReadSet;
use super::{Autostart, Emulator, Event, Opened, Opener, Purpose, RomRule};
use crate::folder::file_name;
use crate::listing::Program;
use crate::roms::{is_eprom, is_original};
use crate::{Command, Error, Host, Inlay, Notice};

impl Emulator {
    /// Opens a snapshot, a listing, a ROM, or tapes and disks as one set, and starts it as the policy says.
    /// With no `paths` it does nothing.
    ///
    /// # Errors
    /// If it cannot be used, or cannot take one of the user's options.
    pub fn start_with(&mut self, host: Arc<dyn Host>, paths: &[PathBuf]) -> Result<(), Error> {
        if paths.is_empty() {
            return Ok(());
        }
        let opened = self.opener(host, Purpose::Start).open(paths)?;
        self.accept(opened, Purpose::Start)
    }

    /// Says so if a recording that was not looked into when it was opened needs the other BASIC.
    pub(crate) fn explain_failure(&mut self) {
        let (rom, rule) = (self.machine.rom(), self.setup.rom_rule);
        let is_unexamined = rule == RomRule::Keep && rom.basic() != RomFamily::Oric1;
        let Some(inlay) = self.inlay.as_ref().filter(|it| is_unexamined && it.is_recording) else {
            return;
        };
        let files: Vec<_> = inlay.files().iter().map(|found| found.file.clone()).collect();
        if let Some(notice) = self.setup.roms.mismatch(&inlay.label, &files, rom) {
            self.tell(notice);
        }
    }

    /// No ROM is chosen for a tape that goes into a running machine.
    pub(crate) fn opener(&self, host: Arc<dyn Host>, purpose: Purpose) -> Opener {
        let restarts = purpose != Purpose::Insert && !self.is_awaited(purpose);
        let (setup, has_microdisc) = (self.setup.clone(), self.machine.drives().is_some());
        Opener { host, setup, policy: self.policy, purpose, restarts, has_microdisc }
    }

    fn is_awaited(&self, purpose: Purpose) -> bool {
        purpose != Purpose::Afresh && self.awaits_tape()
    }

    /// For loading the tape again from where the last attempt began.
    pub(crate) fn retry(&self) -> Purpose {
        Purpose::Retry(self.loading.start)
    }

    pub(crate) fn accept(&mut self, opened: Opened, purpose: Purpose) -> Result<(), Error> {
        let named = |path: PathBuf| move |cause| Error::of(path.display(), cause);
        match opened {
            Opened::Set(set) => self.accept_set(*set, purpose)?,
            Opened::Disks(disks) => disks.into_iter().for_each(|disk| self.insert_disk(disk)),
            Opened::Machine(moment, _) => self.resume(*moment),
            Opened::Program(path, listing) => self.enter(&path, &listing).map_err(named(path))?,
            Opened::Text(path, text) => {
                self.type_listing(&file_name(&path), &text).map_err(named(path))?
            }
            Opened::Roms(roms, are_installed) => self.accept_roms(&roms, are_installed, purpose),
            Opened::Notice(notice) => self.tell(notice),
            Opened::Several(all) => all.into_iter().try_for_each(|it| self.accept(it, purpose))?,
            Opened::Collection(paths) => self.events.push(Event::Collection(paths)),
        }
        Ok(())
    }

    /// Boots or loads `set` as if it had been opened.
    pub(crate) fn load(&mut self, Set { reels, disks }: Set) {
        let first = reels.first().map(|reel| Inlay::new(reel.label(), reel.signal()));
        self.insert(reels, first);
        if disks.is_empty() { self.load_from(TapeTime::ZERO) } else { self.boot(disks) }
    }

    fn boot(&mut self, disks: Vec<Disk>) {
        self.reset();
        self.machine.boot(self.setup.roms.eprom().clone(), disks);
    }

    /// Another program gets the machine that it expects, which has no Microdisc.
    pub(crate) fn unplug_microdisc(&mut self) {
        if self.machine.drives().is_some() {
            self.reset();
            self.machine.unplug_microdisc();
        }
    }

    /// Adds `disk` to the set, and puts it in the first drive that is empty, or else in the last.
    pub(crate) fn insert_disk(&mut self, disk: Disk) {
        let label = text::printable(&disk.label);
        let inserted = self.machine.operate_drives(|drives| {
            let (disk, contents) = (drives.add(disk), drives.contents());
            let drive_with = |wanted| contents.iter().position(|&it| it == wanted);
            let drive = drive_with(Some(disk)).or(drive_with(None)).unwrap_or(contents.len() - 1);
            drives.move_disk(disk, Some(drive));
            (disk, drive)
        });
        let Some((disk, drive)) = inserted else { return };
        let mut notice = Notice::news(format!("{label} is in drive {}.", DRIVE_NAMES[drive]));
        if drive > 0 {
            notice = notice.offering("Put it in drive A", Command::MoveDisk(disk, Some(0)));
        }
        self.tell(notice);
    }

    fn accept_set(&mut self, read: ReadSet, mut purpose: Purpose) -> Result<(), Error> {
        let ReadSet { set: Set { reels, disks }, mut first, choice, notices, .. } = read;
        if let Some(disk) = disks.first() {
            if self.setup.model == Some(Model::Oric1With16K) {
                return Err(Error::of(&disk.label, "a Microdisc needs an Oric with 48K"));
            }
            purpose = Purpose::Afresh;
        }
        let is_awaited = self.is_awaited(purpose);
        if purpose != Purpose::Insert {
            self.finish_saving();
        }
        // The title may have a machine of its own, which the opener could not know.
        let (rom, reasons) = match choice {
            (Some(_), _) if self.setup.rom_rule == RomRule::Keep => (None, Vec::new()),
            choice => choice,
        };
        let rom = rom.unwrap_or(self.setup.usual_rom().clone());
        let model = self.setup.model_for(&rom);
        let is_another = rom != *self.machine.rom() || model != self.machine.model();
        if is_another && !is_awaited && purpose != Purpose::Insert {
            self.restart(rom, model);
        }
        notices.into_iter().chain(reasons).for_each(|notice| self.tell(notice));
        first.iter_mut().for_each(|it| it.is_recording = reels.iter().any(|it| it.tap().is_none()));
        self.insert(reels, first);
        self.has_tried_other_basic &= purpose == Purpose::Insert;
        match purpose {
            _ if !disks.is_empty() => self.boot(disks),
            Purpose::Insert => {}
            Purpose::Retry(place) => self.load_again_from(place),
            Purpose::Play if is_awaited => self.tell(
                Notice::news("The Oric was waiting for a tape, so it goes on with this one.")
                    .offering("Restart and load it", Command::LoadFrom(TapeTime::ZERO)),
            ),
            Purpose::Play | Purpose::Afresh => self.load_from(TapeTime::ZERO),
            Purpose::Start => self.load_from(self.setup.position),
        }
        Ok(())
    }

    /// Someone who is watching gets the program from a tape, which is quicker than typing. So does
    /// anyone whose program no keyboard can enter. Commands that end the listing stand in for `RUN`.
    fn enter(&mut self, path: &Path, listing: &Listing) -> Result<(), String> {
        let name = file_name(path);
        if self.policy.autostart < Autostart::Run && self.type_listing(&name, listing).is_ok() {
            return Ok(());
        }
        let Some(program) = Program::of(path, listing).map_err(|cause| cause.to_string())? else {
            return self.type_listing(&name, listing);
        };
        program.check_room_in(&self.machine)?;
        self.unplug_microdisc();
        self.reset();
        self.comment_on(&name, listing);
        let inlay = Inlay::new(&name, program.reel.signal());
        self.insert(vec![program.reel], Some(inlay));
        self.type_cload();
        if !program.commands.is_empty() {
            self.leave_loading_to_user();
            self.type_text(&program.commands)?;
        }
        Ok(())
    }

    /// An original takes the free ROM's place at once, since that is what it was brought for. So does
    /// a ROM that is not installed, and one to start with.
    fn accept_roms(&mut self, roms: &[Rom], are_installed: bool, purpose: Purpose) {
        let Some(best) = roms.first().cloned() else { return };
        self.setup.roms = self.setup.roms.with(roms);
        let fate = if are_installed { "installed" } else { "in, for this run alone" };
        let others = roms[1..].iter().filter(|_| are_installed);
        let others: String = others.map(|rom| format!(" So is {}.", rom.name())).collect();
        let mut notice = Notice::news(format!("{} is {fate}.{others}", best.name()));
        if is_eprom(&best) {
            return self.tell(notice);
        }
        let is_wanted = !are_installed || purpose == Purpose::Start;
        if is_wanted {
            (self.setup.rom, self.setup.rom_rule) = (Some(best.clone()), RomRule::Keep);
        }
        if is_wanted || !is_original(self.machine.rom()) && *self.setup.roms.best() == best {
            self.change_machine(best.clone(), self.setup.model_for(&best));
        } else {
            notice =
                notice.offering("Restart with it", Command::Switch(best.clone(), best.model()));
        }
        self.tell(notice);
    }
}
