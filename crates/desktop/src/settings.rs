//! What is remembered from one run to the next, in `settings.toml`.
//!
//! A key that is missing takes its default, so adding one needs no new version. Renaming one, or
//! changing what it means, needs a version and a migration. `tests/fixtures` has each version.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use oric_machine::{JoystickInterface, Model};
use oric_tape::output::{self, Existing};
use serde::{Deserialize, Serialize};

use crate::command::Command;
use crate::folder::Folder;

const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    pub(crate) version: u32,
    /// The SHA-1 of the ROM that was last chosen.
    pub(crate) rom: Option<String>,
    pub(crate) model: Option<Model>,
    pub(crate) fast_tape: bool,
    pub(crate) keys: KeyMode,
    pub(crate) port: Port,
    pub(crate) joystick_keys: bool,
    pub(crate) vsync_cable: bool,
    /// In percent.
    pub(crate) volume: u8,
    pub(crate) scan_lines: bool,
    pub(crate) square_pixels: bool,
    pub(crate) show_deck: bool,
    /// In logical pixels.
    pub(crate) window_size: Option<[u16; 2]>,
    pub(crate) folder: Option<PathBuf>,
}

/// Which of the Oric's keys a key of the host presses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum KeyMode {
    /// The one that gives the same character.
    Character,
    /// The one in the same place.
    Position,
}

/// What is plugged into the printer port.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Port {
    Nothing,
    Printer,
    Ijk,
    Altai,
}

impl Port {
    pub(crate) fn holding(joystick: Option<JoystickInterface>) -> Option<Self> {
        [Self::Ijk, Self::Altai].into_iter().find(|port| port.joystick() == joystick)
    }

    pub(crate) fn joystick(self) -> Option<JoystickInterface> {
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
    pub(crate) fn folder(&self) -> Folder {
        self.folder.clone().map_or_else(Folder::usual, Folder)
    }

    /// Remembers a change that the user makes to the machine. One that comes from the command line
    /// or from a snapshot is for that run alone.
    pub(crate) fn follow(&mut self, command: &Command) {
        match command {
            Command::Switch(rom, model) => {
                (self.rom, self.model) = (Some(rom.hash().to_string()), Some(*model))
            }
            Command::Plug(port) => self.port = *port,
            Command::FitVsyncCable(fitted) => self.vsync_cable = *fitted,
            _ => {}
        }
    }

    /// What samples are multiplied by. Squaring makes the slider even to the ear.
    pub(crate) fn gain(&self) -> f32 {
        (f32::from(self.volume.min(100)) / 100.0).powi(2)
    }

    fn read(path: &Path) -> Result<Self, String> {
        let text = match fs::read_to_string(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            text => text.map_err(|error| error.to_string())?,
        };
        let explain = |error: toml::de::Error| error.message().to_owned();
        let table: toml::Table = text.parse().map_err(explain)?;
        match table.get("version").and_then(toml::Value::as_integer) {
            Some(version) if version > VERSION.into() => Err("it is from a newer oric".into()),
            _ => table.try_into().map_err(explain),
        }
    }

    fn write(&self, path: &Path) -> Result<(), Box<dyn std::error::Error>> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        Ok(output::write(path, toml::to_string(self)?.as_bytes(), Existing::Replace)?)
    }
}

pub(crate) fn usual_path() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "oric")?;
    Some(folders.config_dir().join("settings.toml"))
}

/// The settings and their file.
pub(crate) struct Store {
    pub(crate) current: Settings,
    stored: Settings,
    path: Option<PathBuf>,
}

impl Store {
    /// A file that cannot be understood is left as it is, and the text says so.
    pub(crate) fn open(path: Option<PathBuf>) -> (Self, Option<String>) {
        let store =
            |settings: Settings, path| Self { current: settings.clone(), stored: settings, path };
        let Some(path) = path else { return (store(Settings::default(), None), None) };
        match Settings::read(&path) {
            Ok(settings) => (store(settings, Some(path)), None),
            Err(cause) => {
                let complaint = format!(
                    "{}: {cause}. Settings are not remembered until it is mended or deleted.",
                    path.display()
                );
                (store(Settings::default(), None), Some(complaint))
            }
        }
    }

    /// Writes the settings if they have changed. It fails once at most, and then stops trying.
    pub(crate) fn save(&mut self) -> Result<(), String> {
        let Some(path) = self.path.take_if(|_| self.current != self.stored) else { return Ok(()) };
        self.current
            .write(&path)
            .map_err(|cause| format!("Settings cannot be kept in {}: {cause}", path.display()))?;
        (self.stored, self.path) = (self.current.clone(), Some(path));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open(text: &str) -> (Store, Option<String>, tempfile::TempPath) {
        let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        fs::write(&path, text).unwrap();
        let (store, complaint) = Store::open(Some(path.to_path_buf()));
        (store, complaint, path)
    }

    #[test]
    fn version_1_opens_whole() {
        let (store, complaint, _file) = open(include_str!("../tests/fixtures/settings-v1.toml"));
        assert_eq!(complaint, None);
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
        assert_eq!(store.current, expected);
    }

    #[test]
    fn a_change_is_remembered_and_nothing_is_written_before_one() {
        let place = tempfile::tempdir().unwrap();
        let path = place.path().join("oric/settings.toml");
        let (mut store, _) = Store::open(Some(path.clone()));
        store.save().unwrap();
        assert!(!path.exists());
        store.current.scan_lines = true;
        store.save().unwrap();
        assert_eq!(Store::open(Some(path)).0.current, store.current);
    }

    #[test]
    fn missing_keys_take_their_defaults() {
        let (store, ..) = open("volume = 5\nunheard_of = 1");
        assert_eq!(store.current, Settings { volume: 5, ..Settings::default() });
    }

    #[test]
    fn a_damaged_or_newer_file_is_named_and_left_alone() {
        for text in ["volume = ", "volume = 'loud'", "version = 2\nvolume = 5"] {
            let (mut store, complaint, path) = open(text);
            assert!(complaint.unwrap().contains(path.to_str().unwrap()));
            assert_eq!(store.current, Settings::default());
            store.current.scan_lines = true;
            store.save().unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
    }
}
