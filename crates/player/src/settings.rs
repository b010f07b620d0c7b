//! What is remembered from one run to the next, in `settings.toml`.
//!
//! A key that is missing takes its default, so adding one needs no new version. Renaming one, or
//! changing what it means, needs a version and a migration. `tests/fixtures` has each version.

use std::path::PathBuf;

use oric_machine::{JoystickInterface, Machine, Model};
use serde::{Deserialize, Serialize};

use crate::Host;

const VERSION: u32 = 1;

/// The user's choices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    /// The SHA-1 of the ROM for a title that has none of its own. With none it is the best for the
    /// model, or with no model either, the one that suits each tape.
    pub rom: Option<String>,
    /// The model that it was put in.
    pub model: Option<Model>,
    /// Whether tapes and disks run flat out, and not in real time.
    pub fast_tape: bool,
    /// How the host's keys stand for the Oric's.
    pub keys: KeyMode,
    /// What is in the printer port.
    pub port: Port,
    /// Whether the arrows work a joystick, when there is one.
    pub joystick_keys: bool,
    /// Whether the vsync cable is fitted.
    pub vsync_cable: bool,
    /// In percent.
    pub volume: u8,
    /// Whether the picture is drawn with scan lines.
    pub scan_lines: bool,
    /// Whether its pixels are square, and not as a television shows them.
    pub square_pixels: bool,
    /// Whether the deck is shown.
    pub show_deck: bool,
    /// In logical pixels.
    pub window_size: Option<[u16; 2]>,
    /// Where saves go, if not to the host's usual folder.
    pub folder: Option<PathBuf>,
}

/// Which of the Oric's keys a key of the host presses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum KeyMode {
    /// The one that gives the same character.
    Character,
    /// The one in the same place.
    Position,
}

/// What is plugged into the printer port.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Port {
    /// It is empty.
    Nothing,
    /// A printer.
    Printer,
    /// An IJK joystick interface.
    Ijk,
    /// An Altai joystick interface.
    Altai,
}

impl Port {
    pub(crate) fn holding(joystick: Option<JoystickInterface>) -> Option<Self> {
        [Self::Ijk, Self::Altai].into_iter().find(|port| port.joystick() == joystick)
    }

    pub(crate) fn of(machine: &Machine) -> Self {
        let otherwise = if machine.has_printer() { Self::Printer } else { Self::Nothing };
        Self::holding(machine.joystick_interface()).unwrap_or(otherwise)
    }

    pub(crate) fn plug_into(self, machine: &mut Machine) {
        machine.set_joystick_interface(self.joystick());
        machine.set_printer(self == Self::Printer);
    }

    fn joystick(self) -> Option<JoystickInterface> {
        match self {
            Self::Ijk => Some(JoystickInterface::Ijk),
            Self::Altai => Some(JoystickInterface::Altai),
            Self::Nothing | Self::Printer => None,
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            rom: None,
            model: None,
            fast_tape: true,
            keys: KeyMode::Character,
            port: Port::Nothing,
            joystick_keys: true,
            vsync_cable: false,
            volume: 70,
            scan_lines: false,
            square_pixels: false,
            show_deck: true,
            window_size: None,
            folder: None,
        }
    }
}

impl Settings {
    /// Where saves go on `host`.
    pub fn folder(&self, host: &dyn Host) -> PathBuf {
        self.folder.clone().unwrap_or_else(|| host.usual_folder())
    }

    /// Takes what `player`'s say of the machine. Only the player changes those, as it is ordered to
    /// change the machine, so a front end that edits a copy must keep that up to date.
    pub fn take_machine_from(&mut self, player: &Self) {
        (self.rom, self.model) = (player.rom.clone(), player.model);
        (self.port, self.vsync_cable) = (player.port, player.vsync_cable);
    }

    /// What samples are multiplied by. Squaring makes the slider even to the ear.
    pub(crate) fn gain(&self) -> f32 {
        (f32::from(self.volume.min(100)) / 100.0).powi(2)
    }

    /// Reads what this release or an earlier one has written. The error is the cause, in words.
    pub fn from_toml(text: &str) -> Result<Self, String> {
        let explain = |error: toml::de::Error| error.message().to_owned();
        let table: toml::Table = text.parse().map_err(explain)?;
        match table.get("version").and_then(toml::Value::as_integer) {
            Some(version) if version > VERSION.into() => Err("it is from a newer oric".into()),
            _ => table.try_into().map_err(explain),
        }
    }

    /// The text to store in place of `stored`, which another tab may have changed since these
    /// settings were `before`. Only what differs from that is changed.
    pub fn merged_into(&self, stored: &str, before: &Self) -> Result<String, String> {
        let table = |it: &Self| it.to_toml()?.parse::<toml::Table>().map_err(|it| it.to_string());
        let (mut merged, before, now) =
            (table(&Self::from_toml(stored)?)?, table(before)?, table(self)?);
        merged.retain(|key, _| now.contains_key(key) || !before.contains_key(key));
        merged.extend(now.into_iter().filter(|(key, value)| before.get(key) != Some(value)));
        Ok(merged.to_string())
    }

    /// The text to store. It fails for a folder whose name is not Unicode.
    pub fn to_toml(&self) -> Result<String, String> {
        toml::to_string(self).map_err(|error| error.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens_whole() {
        let expected = Settings {
            version: 1,
            rom: Some("333116e6884d85aaa4dfc7578a91cceeea66d016".into()),
            model: Some(Model::Oric1With16K),
            fast_tape: false,
            keys: KeyMode::Position,
            port: Port::Altai,
            joystick_keys: false,
            vsync_cable: true,
            volume: 35,
            scan_lines: true,
            square_pixels: true,
            show_deck: false,
            window_size: Some([1280, 800]),
            folder: Some("/home/user/tapes".into()),
        };
        let stored = include_str!("../tests/fixtures/settings-v1.toml");
        assert_eq!(Settings::from_toml(stored), Ok(expected));
    }

    #[test]
    fn missing_keys_take_their_defaults() {
        let expected = Settings { volume: 5, ..Settings::default() };
        assert_eq!(Settings::from_toml("volume = 5\nunheard_of = 1"), Ok(expected));
    }
}
