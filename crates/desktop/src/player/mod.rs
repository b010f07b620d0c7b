//! An Oric, its deck, and a helpful person beside it. Nothing here knows of a window or a clock.

mod history;
mod loading;
mod opening;
mod orders;
mod saving;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use oric_machine::{Audible, Cycles, Machine, Rom, RomFamily, Stick, TapeActivity};
use oric_tape::{Playback, Tape};

use crate::cassette::Cassette;
use crate::command::{Action, Command, Pick};
use crate::folder::{Folder, Printout};
use crate::input::Controls;
use crate::media::Media;
use crate::notice::Notice;
use crate::settings::{Port, Settings};
use crate::sound::Sound;
use crate::view::{DeckView, View};
use crate::{Options, RomInstaller, Start};
use history::History;
pub(crate) use history::STEP as REWIND_STEP;
use loading::Loading;
use opening::{Purpose, Reading};
use saving::Saves;

const FREE_ROM_REFUSAL: &str = "original ROM is needed";

/// How the machine's time should pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pace {
    Paused,
    Rewinding,
    Normal,
    Hurrying,
    FlatOut,
}

/// What [`Player::run`] ran.
pub(crate) struct Slice {
    pub(crate) length: Duration,
    pub(crate) ends_frame: bool,
}

pub(crate) struct Player {
    machine: Machine,
    /// What the machine's deck holds.
    cassette: Option<Arc<Cassette>>,
    settings: Settings,
    folder: Folder,
    /// Best first.
    roms: Arc<[Rom]>,
    rom_installer: Option<RomInstaller>,
    demo: Option<Tape>,
    playback: Playback,

    controls: Controls,
    history: History,
    loading: Loading,
    reading: Option<Reading>,
    saves: Saves,
    printout: Printout,
    notices: Vec<Notice>,

    is_paused: bool,
    is_rewinding: bool,
    is_hurrying: bool,
    has_quit: bool,
}

impl Player {
    pub(crate) fn new(options: Options, settings: Settings) -> Result<Self, oric_tape::Error> {
        let mut player = Self {
            machine: switch_on(&options, &settings),
            cassette: None,
            folder: settings.folder(),
            roms: best_first(options.roms.into_iter().chain(options.rom)),
            rom_installer: options.rom_installer,
            demo: options.demo,
            playback: options.playback,
            controls: Controls::default(),
            history: History::default(),
            loading: Loading::default(),
            reading: None,
            saves: Saves::default(),
            printout: Printout::default(),
            notices: Vec::new(),
            is_paused: false,
            is_rewinding: false,
            is_hurrying: false,
            has_quit: false,
            settings,
        };
        player.plug(Port::holding(options.joystick).unwrap_or(player.settings.port));
        match options.start {
            Start::Prompt => {}
            Start::Machine(machine) => player.accept(Media::of_machine(machine), Purpose::Play),
            Start::Tape(tape) => {
                let cassette = Cassette::read(&tape, &player.playback)?;
                player.accept(Media::Tape(cassette, tape.warnings().to_vec()), Purpose::Play);
            }
        }
        Ok(player)
    }

    pub(crate) fn pace(&self) -> Pace {
        let is_racing = match self.machine.tape_activity() {
            TapeActivity::Loading | TapeActivity::Saving => self.settings.fast_tape,
            TapeActivity::Starved => false,
            _ => self.machine.keys_to_type() > 0 && !self.machine.is_halted(),
        };
        if self.is_rewinding {
            Pace::Rewinding
        } else if self.is_paused {
            Pace::Paused
        } else if is_racing {
            Pace::FlatOut
        } else if self.is_hurrying {
            Pace::Hurrying
        } else {
            Pace::Normal
        }
    }

    /// Runs the machine for `limit`, or to the end of the frame if that is sooner.
    pub(crate) fn run(&mut self, limit: Cycles) -> Slice {
        let (start, frame_end) = (self.machine.now(), self.machine.frame_end());
        self.controls.drive(&mut self.machine);
        self.machine.run_for(limit.min(frame_end - start));
        let length = self.machine.now() - start;
        self.controls.pass(length);
        self.watch_loading(length);
        self.collect_output();
        Slice { length: Duration::from_micros(length.0), ends_frame: start + length >= frame_end }
    }

    pub(crate) fn run_frame(&mut self) -> Duration {
        self.run(Cycles::from_secs(1)).length
    }

    /// Sees to what goes by the user's time rather than the machine's.
    pub(crate) fn pass_time(&mut self, time: Duration) {
        self.finish_reading();
        self.remember(time);
    }

    /// Sound is made only at the normal pace, and only if there is something to play it on.
    pub(crate) fn set_audible(&mut self, has_device: bool) {
        self.machine.set_audible(match self.machine.tape_activity() {
            _ if !has_device || self.pace() != Pace::Normal => Audible::Nothing,
            TapeActivity::Loading | TapeActivity::Saving => Audible::ChipAndTape,
            _ => Audible::Chip,
        });
    }

    pub(crate) fn play_on(&mut self, sound: &mut Sound) {
        sound.play(&mut self.machine, self.settings.gain());
    }

    pub(crate) fn set_gamepads(&mut self, pads: Vec<Stick>) {
        self.controls.set_gamepads(pads);
    }

    pub(crate) fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub(crate) fn tell(&mut self, notice: Notice) {
        self.notices.push(notice);
    }

    pub(crate) fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    pub(crate) fn view(&self) -> View {
        let (machine, deck) = (&self.machine, self.machine.deck());
        View {
            picture: machine.picture().clone(),
            pace: self.pace(),
            deck: DeckView {
                cassette: self.cassette.clone(),
                position: deck.position(),
                playing: deck.is_playing(),
                motor: deck.motor_is_on(),
                activity: machine.tape_activity(),
                saving: self.save_under_way(),
                saved: self.saves.file_names.clone(),
                has_saves: self.saves.can_be_played(),
            },
            model: machine.model(),
            rom: machine.rom().clone(),
            roms: self.roms.clone(),
            port: self.port(),
            vsync_cable: machine.vsync_cable(),
            has_demo: self.demo.is_some(),
            keys_to_type: machine.keys_to_type(),
            reading: self.reading.as_ref().map(|reading| reading.name.clone()),
            advice: (self.saving_advice())
                .or_else(|| self.loading_advice())
                .or_else(|| self.crash_advice())
                .or_else(|| self.rom_advice()),
        }
    }

    /// Many tapes run on one of the two BASICs alone, and nothing on them says which.
    fn crash_advice(&self) -> Option<Notice> {
        if !self.machine.is_halted() {
            return None;
        }
        let (other, label) = match self.machine.rom().family() {
            RomFamily::Atmos => (RomFamily::Oric1, "Try it on an Oric-1"),
            _ => (RomFamily::Atmos, "Try it on an Atmos"),
        };
        let mut notice =
            Notice::problem("The program has crashed. It may need another model or ROM.");
        if let Some(rom) = self.roms.iter().find(|rom| rom.family() == other) {
            notice = notice.offering(label, Command::TryOn(rom.clone()));
        }
        Some(notice.offering("Reset", Command::Reset))
    }

    fn rom_advice(&self) -> Option<Notice> {
        if !self.machine.shows(FREE_ROM_REFUSAL) || !is_free(self.machine.rom()) {
            return None;
        }
        let text = "This needs more than the free ROM has.";
        Some(match self.roms.first().filter(|best| !is_free(best)) {
            Some(best) => Notice::news(text)
                .offering("Restart with the original", Command::Switch(best.clone(), best.model())),
            None => {
                Notice::news(format!("{text} Drop an original ROM, such as basic11b.rom, here."))
                    .offering("Open a ROM…", Action::Pick(Pick::Rom))
            }
        })
    }

    fn port(&self) -> Port {
        let otherwise = if self.machine.has_printer() { Port::Printer } else { Port::Nothing };
        Port::holding(self.machine.joystick_interface()).unwrap_or(otherwise)
    }

    fn plug(&mut self, port: Port) {
        self.machine.set_joystick_interface(port.joystick());
        self.machine.set_printer(port == Port::Printer);
    }

    /// What files are named after.
    fn title(&self) -> &str {
        let cassette = self.cassette.as_ref().filter(|cassette| !cassette.takes_saves);
        cassette.map(|it| it.title()).filter(|title| !title.is_empty()).unwrap_or("oric")
    }
}

fn switch_on(options: &Options, settings: &Settings) -> Machine {
    let roms = best_first(options.roms.iter().cloned());
    let remembered = roms.iter().find(|rom| Some(rom.hash().to_string()) == settings.rom);
    let (rom, model) = match (&options.rom, remembered) {
        (Some(named), _) => (named, None),
        (None, Some(remembered)) => (remembered, settings.model),
        (None, None) => (&roms[0], None),
    };
    let mut machine =
        Machine::with_model(rom.clone(), options.model.or(model).unwrap_or(rom.model()));
    machine.set_vsync_cable(options.vsync_cable || settings.vsync_cable);
    machine
}

/// These ROMs and the free one, once each.
fn best_first(roms: impl Iterator<Item = Rom>) -> Arc<[Rom]> {
    let mut roms: Vec<Rom> = roms.chain([Rom::free()]).collect();
    roms.sort_by_cached_key(|rom| (rom.preference(), rom.hash().to_string()));
    roms.dedup();
    roms.into()
}

fn is_free(rom: &Rom) -> bool {
    rom.family() == RomFamily::Free
}
