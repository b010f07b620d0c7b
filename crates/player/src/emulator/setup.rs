//! What the user has asked of an emulator, and how its front end wants it to behave.

use oric_machine::{JoystickInterface, Machine, Model, Rom};
use oric_tape::{Channel, Input, Playback, Speed, Tape, TapeTime};

use crate::RomShelf;

/// The user's options.
#[derive(Clone, Default)]
pub struct Setup {
    /// The ROMs that are installed.
    pub roms: RomShelf,
    /// The ROM to start with, in place of the best of those.
    pub rom: Option<Rom>,
    /// Whether a tape that is opened gets another.
    pub rom_rule: RomRule,
    /// The model, in place of the one that the ROM was made for.
    pub model: Option<Model>,
    /// The joystick interface to plug in.
    pub joystick: Option<JoystickInterface>,
    /// Whether to fit the vsync cable.
    pub vsync_cable: bool,
    /// How tapes are played.
    pub playback: Playback,
    /// How recordings are read.
    pub recording: Recording,
    /// Where the first tape is wound to.
    pub position: TapeTime,
}

/// Whether a tape that is opened gets the BASIC that it was written for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum RomRule {
    /// No: the ROM stays.
    #[default]
    Keep,
    /// Yes, but with a trial only if an original of each BASIC is installed.
    ChooseQuickly,
    /// Yes, after a trial, and with the reason.
    Choose,
}

/// Which channel of a recording is read, and which way up.
#[derive(Clone, Copy, Default)]
pub struct Recording {
    /// With none, the one that holds the tape.
    pub channel: Option<Channel>,
    /// Whether it is turned upside down.
    pub is_inverted: bool,
}

/// All that differs between the front ends.
#[derive(Clone, Copy)]
pub struct Policy {
    /// What is typed for a tape that is opened.
    pub autostart: Autostart,
    /// Whether somebody is watching. Then a listing is loaded rather than typed, an original ROM
    /// that is opened is installed, and a recording's files are listed at once.
    pub is_watched: bool,
}

/// How far a tape that is opened is taken without the user.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Autostart {
    /// It is only put in.
    Insert,
    /// `CLOAD` is typed.
    Load,
    /// So is a `CLOAD` for each further file until one starts, and `RUN` for a program that does not.
    Run,
    /// So is a `CALL` to the start of the last file, if that is code and nothing has started.
    Call,
}

impl Policy {
    /// For a run with no window: `CLOAD` is typed, and nothing else.
    pub const UNWATCHED: Self = Self { autostart: Autostart::Load, is_watched: false };
}

impl Setup {
    /// The ROM for a tape that has had none chosen for it.
    pub(crate) fn usual_rom(&self) -> &Rom {
        self.rom.as_ref().unwrap_or(self.roms.best())
    }

    pub(crate) fn model_for(&self, rom: &Rom) -> Model {
        self.model.unwrap_or(rom.model())
    }

    pub(super) fn plug_into(&self, machine: &mut Machine) {
        machine.set_joystick_interface(self.joystick.or(machine.joystick_interface()));
        machine.set_vsync_cable(self.vsync_cable || machine.vsync_cable());
    }

    /// Fails if an option cannot apply to the machine of a snapshot.
    pub(super) fn check_suits(&self, machine: &Machine) -> Result<(), String> {
        if self.model.is_some_and(|model| model != machine.model()) {
            return Err(format!(
                "--model cannot change a snapshot, which is of an {}",
                machine.model()
            ));
        }
        let tape_options = [
            ("--slow", self.playback.speed == Speed::Slow),
            ("--input", self.playback.input != Input::default()),
            ("--channel", self.recording.channel.is_some()),
            ("--invert", self.recording.is_inverted),
        ];
        match tape_options.into_iter().find(|&(_, is_given)| is_given) {
            Some((name, _)) => {
                Err(format!("{name} cannot change a snapshot, whose tape has been read already"))
            }
            None => Ok(()),
        }
    }
}

impl Recording {
    /// `tape`, read in this way.
    pub fn apply(self, tape: &Tape) -> Tape {
        let tape = self.channel.map_or_else(|| tape.clone(), |channel| tape.with_channel(channel));
        if self.is_inverted { tape.inverted() } else { tape }
    }
}
