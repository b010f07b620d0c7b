//! What each command does.

use std::sync::Arc;

use oric_machine::{Model, Rom};
use oric_tape::TapeTime;
use winit::keyboard::NamedKey;

use super::{Loading, Player};
use crate::cassette::{Cassette, file_name};
use crate::command::{Action, Command, Pick};
use crate::folder::{SNAPSHOT_EXTENSION, short};
use crate::input::Press;
use crate::media::LISTING_LIMIT;
use crate::notice::Notice;
use crate::settings::Settings;

const WINDING_STEP: TapeTime = TapeTime::from_micros(5_000_000);

impl Player {
    pub(crate) fn obey(&mut self, command: Command) {
        match command {
            Command::Open(path) => self.open(path),
            Command::Insert(path) => self.open_to_insert(path),
            Command::OpenDemo => self.open_demo(),
            Command::LoadFrom(position) => self.load_from(position),
            Command::LoadRestored => self.open_restored(),
            Command::SetPlaying(playing) => self.machine.set_playing(playing),
            Command::WindTo(position) => self.wind_to(position),
            Command::WindBack => self.wind_to(self.machine.deck().position() - WINDING_STEP),
            Command::WindOn => self.wind_to(self.machine.deck().position() + WINDING_STEP),
            Command::Eject => self.change_tape(None),
            Command::InsertBlank => self.insert_blank(),
            Command::InsertSaves => self.insert_saves(),
            Command::RetrySaves => self.write_saves(),

            Command::KeyDown(press) => self.press(&press),
            Command::KeyUp(place) => self.controls.release(place),
            Command::ReleaseAll => {
                self.controls.release_all();
                (self.is_rewinding, self.is_hurrying) = (false, false);
            }
            Command::Type(text) => self.paste(&text),
            Command::TypeFile(path) => self.open_to_type(path),

            Command::TogglePause => self.toggle_pause(),
            Command::SetRewinding(on) => self.set_rewinding(on),
            Command::SetHurrying(on) => self.is_hurrying = on,
            Command::Reset => self.reset(),
            Command::Nmi => self.machine.press_nmi(),
            Command::Switch(rom, model) => self.change_machine(rom, model),
            Command::TryOn(rom) => self.change_machine(rom.clone(), rom.model()),
            Command::Plug(port) => self.plug(port),
            Command::FitVsyncCable(fitted) => self.machine.set_vsync_cable(fitted),
            Command::Configure(settings) => self.configure(settings),

            Command::TakeSnapshot => {
                self.write("Snapshot", SNAPSHOT_EXTENSION, &self.machine.snapshot())
            }
            Command::ResumeLatestSnapshot => match self.folder.latest_snapshot() {
                Some(path) => self.open(path),
                None => self.tell(Notice::news("There is no snapshot yet. F5 takes one.")),
            },
            Command::TakeScreenshot => {
                self.write("Screenshot", "png", &self.machine.picture().to_png())
            }

            Command::Quit => self.quit(),
            Command::QuitAnyway => self.quit_anyway(),
        }
    }

    pub(super) fn change_tape(&mut self, cassette: Option<Cassette>) {
        match &cassette {
            Some(cassette) => self.machine.insert_tape(&cassette.label, cassette.signal.clone()),
            None => self.machine.eject_tape(),
        }
        self.cassette = cassette.map(Arc::new);
        self.loading = Loading::default();
    }

    fn wind_to(&mut self, position: TapeTime) {
        self.machine.wind_to(position);
        // A loader that is listening goes on with the load that it began.
        let is_listening = self.machine.deck().motor_is_on();
        let start = if is_listening { self.loading.start.min(position) } else { position };
        self.loading = Loading::by_hand(start);
    }

    pub(super) fn reset(&mut self) {
        self.switch_to(self.machine.rom().clone(), self.machine.model());
    }

    /// What was loaded is loaded again, since that is what another machine is tried for.
    pub(super) fn change_machine(&mut self, rom: Rom, model: Model) {
        let start = self.loading.start;
        let has_played = self.machine.deck().position() > start
            && self.cassette.as_ref().is_some_and(|cassette| !cassette.takes_saves);
        self.switch_to(rom, model);
        if has_played {
            self.load_from(start);
        }
    }

    /// The tape stays in, where it is.
    pub(super) fn switch_to(&mut self, rom: Rom, model: Model) {
        self.finish_saving();
        self.machine.restart(rom, model);
        self.controls.reconnect();
        self.loading = Loading::by_hand(self.machine.deck().position());
        self.is_paused = false;
    }

    pub(super) fn paste(&mut self, text: &str) {
        if text.len() as u64 > LISTING_LIMIT {
            return self
                .tell(Notice::problem("Nothing was typed: that is far more than an Oric holds."));
        }
        if let Err(cause) = self.machine.type_text(text) {
            return self.tell(Notice::problem(format!("Nothing was typed: {cause}.")));
        }
        // The Ctrl of Ctrl V is still down, and would change what is typed.
        self.controls.release_all();
        self.saves.note_user();
        self.is_paused = false;
        if let [first, others @ ..] = &oric_machine::overlong_lines(text)[..] {
            let lines = match others.len() {
                0 => format!("Line {first} of the text is"),
                more => format!("Line {first} of the text and {more} more are"),
            };
            self.tell(Notice::problem(format!(
                "{lines} longer than the 78 characters that BASIC takes."
            )));
        }
    }

    fn press(&mut self, press: &Press) {
        if self.machine.keys_to_type() > 0 {
            // Any other key would land in the middle of the text.
            if press.meaning == NamedKey::Escape {
                self.machine.cancel_typing();
            }
        } else if !self.is_paused && !self.is_rewinding {
            self.controls.press(press, &self.settings, &self.machine);
            self.saves.note_user();
        }
    }

    fn toggle_pause(&mut self) {
        if !self.is_paused {
            // In mid-frame the picture is torn.
            self.run_frame();
        }
        self.is_paused ^= true;
    }

    fn configure(&mut self, settings: Settings) {
        self.settings = settings;
        if std::mem::replace(&mut self.folder, self.settings.folder()) != self.folder {
            self.write_saves();
        }
    }

    fn write(&mut self, what: &str, extension: &str, bytes: &[u8]) {
        self.tell(match self.folder.write(self.title(), extension, bytes) {
            Ok(path) => {
                Notice::news(format!("{what} {} is in {}", file_name(path), short(&self.folder.0)))
            }
            Err(cause) => Notice::problem(format!("{what} not written: {cause}"))
                .offering("Choose a folder…", Action::Pick(Pick::Folder)),
        });
    }
}
