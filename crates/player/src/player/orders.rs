//! What each command does.

use oric_tape::TapeTime;

use super::{Player, pasting};
use crate::emulator::{Opener, Purpose};
use crate::folder::file_name;
use crate::media::DEMO_NAME;
use crate::{Command, Notice, Pick, SNAPSHOT_EXTENSION, TitleId, order};

const WINDING_STEP: TapeTime = TapeTime::from_micros(5_000_000);
const CHANGE_OF_MACHINE: &str = "the change of machine";

impl Player {
    /// Does as it is told.
    pub fn obey(&mut self, command: Command) {
        let emulator = &mut self.emulator;
        let position = emulator.machine().deck().position();
        match command {
            Command::Open(path) => self.open(vec![path]),
            Command::OpenSet(mut paths) => {
                paths.sort_by(|a, b| order::natural(a, b));
                self.open(paths);
            }
            Command::Insert(path) => self.open_with(path, Purpose::Insert, Opener::open_set),
            Command::TypeFile(path) => self.open_with(path, Purpose::Play, Opener::open_text),
            Command::InstallRoms(path) => self.open_with(path, Purpose::Play, Opener::open_roms),
            Command::OpenDemo => self.open_demo(),
            Command::PlayAsSet(paths) => self.play_as_set(paths),
            Command::Collect(paths) => self.collect(paths),
            Command::OpenTitle(title) => self.open_title(title),
            Command::OpenFound(found) => self.open_found(found),
            Command::AskToRemove(title, name) => self.ask_to_remove(title, &name),
            Command::Remove(title) => self.remove_title(title),
            Command::LoadRestored => self.open_restored(),

            Command::ChooseFromSet(tape) => emulator.choose_from_set(tape),
            Command::LoadFrom(position) => {
                self.replace("loading", None, |player| player.emulator.load_from(position))
            }
            Command::SetPlaying(playing) => emulator.machine_mut().set_playing(playing),
            Command::WindTo(position) => emulator.wind_to(position),
            Command::WindBack => emulator.wind_to(position - WINDING_STEP),
            Command::WindOn => emulator.wind_to(position + WINDING_STEP),
            Command::Eject => emulator.insert(Vec::new(), None),
            Command::InsertBlank => self.insert_blank(),
            Command::InsertSaves => self.insert_saves(),
            Command::RetrySaves => self.write_saves(),

            Command::MoveDisk(disk, drive) => {
                emulator.machine_mut().operate_drives(|drives| drives.move_disk(disk, drive));
            }
            Command::ProtectDisk(disk, on) => self.change_disk(disk, |disk| disk.is_protected = on),
            Command::ExportDisk(disk) => _ = self.export_disk(disk),
            Command::RevertDisk(disk) => self.revert_disk(disk),
            Command::InsertBlankDisk => self.insert_blank_disk(),

            Command::KeyDown(press) => self.press(&press),
            Command::KeyUp(place) => self.controls.release(&place),
            Command::ReleaseAll => {
                self.controls.release_all();
                (self.rewind.is_on, self.is_hurrying) = (false, false);
            }
            Command::Bind(bindings) => self.bind(bindings),
            Command::SuggestBindings => self.controls.suggest(emulator.machine()),
            Command::Type(text) => {
                self.leave_demo();
                self.note_keys(text.len());
                pasting::paste(&mut self.emulator, &text);
            }

            Command::TogglePause => self.toggle_pause(),
            Command::SetRewinding(on) => self.rewind.set_on(on, emulator),
            Command::SetHurrying(on) => self.is_hurrying = on,
            Command::SetHidden(is_hidden) => self.set_hidden(is_hidden),
            Command::GoOn => self.is_waiting = false,
            Command::Undo => self.undo(),
            Command::Reset => self.reset(),
            Command::Nmi => emulator.machine_mut().press_nmi(),
            Command::Switch(rom, model) => {
                self.replace(CHANGE_OF_MACHINE, None, |player| player.switch(rom, model))
            }
            Command::ChooseRomForEachTape => self.choose_machine(None),
            Command::TryOn(rom) => self.replace(CHANGE_OF_MACHINE, None, |player| {
                match (rom.model(), player.title.id()) {
                    (model, TitleId::BASIC) => player.emulator.change_machine(rom, model),
                    (model, _) => player.switch(rom, model),
                }
            }),
            Command::Plug(port) => self.plug(port),
            Command::FitVsyncCable(fitted) => {
                emulator.machine_mut().set_vsync_cable(fitted);
                (self.settings.vsync_cable, emulator.setup.vsync_cable) = (fitted, false);
            }
            Command::Configure(mut settings) => {
                settings.take_machine_from(&self.settings);
                if std::mem::replace(&mut self.settings, settings).folder != self.settings.folder {
                    self.write_saves();
                }
            }

            Command::TakeSnapshot => {
                let snapshot = self.machine().snapshot();
                self.write("Snapshot", SNAPSHOT_EXTENSION, &snapshot);
                self.keep_snapshot(snapshot);
            }
            Command::ResumeLatestSnapshot => self.resume_latest_snapshot(),
            Command::Resume(path) => self.resume(path),
            Command::TakeScreenshot => {
                self.write("Screenshot", "png", &self.machine().picture().to_png())
            }

            Command::Quit => self.quit(false),
            Command::QuitAnyway => self.quit(true),
        }
        self.follow_emulator();
        self.follow_errands();
    }

    fn reset(&mut self) {
        self.replace("the reset", None, |player| player.emulator.reset());
    }

    /// Whether the tape that is built in has the machine, and so would take the user's keys.
    pub(super) fn is_in_demo(&self) -> bool {
        let has_started = self.emulator.is_autostarting() || self.emulator.present_load().is_some();
        self.title.id() == TitleId::BASIC
            && self.emulator.inlay().is_some_and(|inlay| inlay.label == DEMO_NAME)
            && has_started
    }

    /// Makes way for typing.
    pub(super) fn leave_demo(&mut self) {
        if self.is_in_demo() {
            self.reset();
        }
    }

    fn write(&mut self, what: &str, extension: &str, bytes: &[u8]) {
        let folder = self.folder();
        self.tell(match folder.write(self.emulator.title(), extension, bytes) {
            Ok(path) => {
                Notice::news(format!("{what} {} is in {}", file_name(path), folder.describe()))
            }
            Err(cause) => Notice::problem(format!("{what} not written: {cause}"))
                .offering("Choose a folder…", Pick::Folder),
        });
    }

    /// A save that cannot be written stops it, unless it is to quit `anyway`.
    fn quit(&mut self, anyway: bool) {
        self.emulator.finish_saving();
        self.follow_emulator();
        self.write_saves();
        if self.saver.obstacle().is_some() && !anyway {
            let place = self.host.last_resort();
            let text =
                format!("A save is not written yet. Quitting leaves it in {}.", place.display());
            return self.tell(Notice::problem(text).offering("Quit anyway", Command::QuitAnyway));
        }
        self.close_line_in();
        for folder in self.folders() {
            self.notices.extend(self.saver.write(&folder));
            if let Some(notice) = self.printout.flush(&folder) {
                log::info!("{}", notice.text);
            }
        }
        self.store(self.emulator.moment());
        self.finish_errands();
        self.has_quit = true;
    }
}
