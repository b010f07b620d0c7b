//! What each command does.

use std::path::{Path, PathBuf};

use oric_tape::TapeTime;

use super::opening::Opening;
use super::{Player, WHOLE_FRAME, pasting};
use crate::emulator::{Opened, Opener, Purpose};
use crate::folder::file_name;
use crate::{Command, Error, Notice, Pick, Press, RomRule, SNAPSHOT_EXTENSION, order};

const WINDING_STEP: TapeTime = TapeTime::from_micros(5_000_000);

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
            Command::Insert(path) => self.open_with(path, Purpose::Insert, Opener::open_tapes),
            Command::TypeFile(path) => self.open_with(path, Purpose::Play, Opener::open_text),
            Command::InstallRoms(path) => self.open_with(path, Purpose::Play, Opener::open_roms),
            Command::OpenDemo => {
                self.open_with("demo.tap".into(), Purpose::Play, |opener, name| {
                    opener.read(crate::demo().into(), name)
                })
            }
            Command::LoadRestored => self.open_restored(),

            Command::ChooseFromSet(tape) => emulator.choose_from_set(tape),
            Command::LoadFrom(position) => emulator.load_from(position),
            Command::SetPlaying(playing) => emulator.machine_mut().set_playing(playing),
            Command::WindTo(position) => emulator.wind_to(position),
            Command::WindBack => emulator.wind_to(position - WINDING_STEP),
            Command::WindOn => emulator.wind_to(position + WINDING_STEP),
            Command::Eject => emulator.insert(Vec::new(), None),
            Command::InsertBlank => self.saver.insert_blank(emulator),
            Command::InsertSaves => self.saver.insert_saves(emulator),
            Command::RetrySaves => self.write_saves(),

            Command::KeyDown(press) => self.press(&press),
            Command::KeyUp(place) => self.controls.release(&place),
            Command::ReleaseAll => {
                self.controls.release_all();
                (self.rewind.is_on, self.is_hurrying) = (false, false);
            }
            Command::Bind(bindings) => self.controls.bindings = bindings,
            Command::SuggestBindings => self.controls.suggest(emulator.machine()),
            Command::Type(text) => pasting::paste(emulator, &text),

            Command::TogglePause => self.toggle_pause(),
            Command::SetRewinding(on) => self.rewind.set_on(on, emulator),
            Command::SetHurrying(on) => self.is_hurrying = on,
            Command::Reset => emulator.reset(),
            Command::Nmi => emulator.machine_mut().press_nmi(),
            Command::Switch(rom, model) => {
                (emulator.setup.rom_rule, emulator.setup.model) = (RomRule::Keep, None);
                emulator.change_machine(rom, model);
            }
            Command::ChooseRomForEachTape => emulator.setup.rom_rule = RomRule::ChooseIfThereAreTwo,
            Command::TryOn(rom) => emulator.change_machine(rom.clone(), rom.model()),
            Command::Plug(port) => port.plug_into(emulator.machine_mut()),
            Command::FitVsyncCable(fitted) => emulator.machine_mut().set_vsync_cable(fitted),
            Command::Configure(settings) => {
                if std::mem::replace(&mut self.settings, settings).folder != self.settings.folder {
                    self.write_saves();
                }
            }

            Command::TakeSnapshot => {
                self.write("Snapshot", SNAPSHOT_EXTENSION, &self.machine().snapshot())
            }
            Command::ResumeLatestSnapshot => match self.folder().latest_snapshot() {
                Some(path) => self.open(vec![path]),
                None => self.tell(Notice::news("There is no snapshot yet.")),
            },
            Command::TakeScreenshot => {
                self.write("Screenshot", "png", &self.machine().picture().to_png())
            }

            Command::Quit => self.quit(false),
            Command::QuitAnyway => self.quit(true),
        }
        self.follow_emulator();
    }

    fn open(&mut self, paths: Vec<PathBuf>) {
        if let Some(first) = paths.first().cloned() {
            self.start_opening(&first, Purpose::Play, move |opener| opener.open(&paths));
        }
    }

    fn open_with(
        &mut self,
        path: PathBuf,
        purpose: Purpose,
        open: fn(&Opener, &Path) -> Result<Opened, Error>,
    ) {
        self.start_opening(&path.clone(), purpose, move |opener| open(&opener, &path));
    }

    fn open_restored(&mut self) {
        self.close_line_in();
        if let Some(set) = self.emulator.inlay().and_then(|inlay| inlay.restorable.clone()) {
            let path = PathBuf::from(set.tapes[0].name());
            self.start_opening(&path, self.emulator.retry(), move |opener| opener.restore(set));
        }
    }

    /// Whatever was being opened before is no longer wanted.
    fn start_opening(
        &mut self,
        path: &Path,
        purpose: Purpose,
        open: impl FnOnce(Opener) -> Result<Opened, Error> + Send + 'static,
    ) {
        let opener = self.emulator.opener(self.host.clone(), purpose);
        self.opening = Some(Opening::start(&*self.host, file_name(path), opener, open));
        self.finish_opening();
    }

    pub(super) fn finish_opening(&mut self) {
        let finished = self.opening.as_ref().and_then(|it| Some((it.result()?, it.purpose)));
        let Some((opened, purpose)) = finished else { return };
        self.opening = None;
        if let Err(cause) = opened.and_then(|opened| self.emulator.accept(opened, purpose)) {
            self.emulator.tell(Notice::problem(cause));
        }
        self.follow_emulator();
    }

    fn press(&mut self, press: &Press) {
        if self.machine().keys_to_type() > 0 {
            // Any other key would land in the middle of the text.
            if press.meaning == "Escape" {
                self.emulator.machine_mut().cancel_typing();
            }
        } else if !self.is_paused && !self.rewind.is_on {
            self.controls.press(press, &self.settings, self.emulator.machine());
            self.saver.note_user();
        }
    }

    fn toggle_pause(&mut self) {
        if !self.is_paused && self.debug_panel.is_none() {
            // In mid-frame the picture is torn.
            self.run(WHOLE_FRAME);
        }
        self.is_paused ^= true;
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
        self.has_quit = true;
    }
}
