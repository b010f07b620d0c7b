//! The file that the settings are kept in.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use oric_player::Settings;
use oric_tape::output::{self, Existing};

/// The settings and their file.
pub struct SettingsFile {
    /// The settings as they are now.
    pub current: Settings,
    stored: Settings,
    path: Option<PathBuf>,
}

impl SettingsFile {
    /// The user's own. A file that cannot be understood is left as it is, and the text says so.
    pub fn open() -> (Self, Option<String>) {
        Self::at(crate::user_folders().map(|user| user.config_dir().join("settings.toml")))
    }

    fn at(path: Option<PathBuf>) -> (Self, Option<String>) {
        let file =
            |settings: Settings, path| Self { current: settings.clone(), stored: settings, path };
        let Some(path) = path else { return (file(Settings::default(), None), None) };
        match read(&path) {
            Ok(settings) => (file(settings, Some(path)), None),
            Err(cause) => {
                let complaint = format!(
                    "{}: {cause}. Settings are not remembered until it is mended or deleted.",
                    path.display()
                );
                (file(Settings::default(), None), Some(complaint))
            }
        }
    }

    /// Writes the settings if they have changed. It fails once at most, and then stops trying.
    pub fn save(&mut self) -> Result<(), String> {
        let Some(path) = self.path.take_if(|_| self.current != self.stored) else { return Ok(()) };
        write(&self.current, &path)
            .map_err(|cause| format!("Settings cannot be kept in {}: {cause}", path.display()))?;
        (self.stored, self.path) = (self.current.clone(), Some(path));
        Ok(())
    }
}

fn read(path: &Path) -> Result<Settings, String> {
    match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Settings::default()),
        text => Settings::from_toml(&text.map_err(|error| error.to_string())?),
    }
}

fn write(settings: &Settings, path: &Path) -> Result<(), Box<dyn std::error::Error>> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    Ok(output::write(path, settings.to_toml()?.as_bytes(), Existing::Replace)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open(text: &str) -> (SettingsFile, Option<String>, tempfile::TempPath) {
        let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        fs::write(&path, text).unwrap();
        let (store, complaint) = SettingsFile::at(Some(path.to_path_buf()));
        (store, complaint, path)
    }

    #[test]
    fn a_change_is_remembered_and_nothing_is_written_before_one() {
        let place = tempfile::tempdir().unwrap();
        let path = place.path().join("oric/settings.toml");
        let (mut store, _) = SettingsFile::at(Some(path.clone()));
        store.save().unwrap();
        assert!(!path.exists());
        store.current.scan_lines = true;
        store.save().unwrap();
        assert_eq!(SettingsFile::at(Some(path)).0.current, store.current);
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
