//! A tape as the deck shows it: a label, a signal and the files on it.

use std::path::Path;
use std::sync::Arc;

use oric_tape::{FoundFile, Input, Playback, Signal, Speed, Tape, TapeTime};

pub(crate) struct Cassette {
    pub(crate) label: String,
    pub(crate) signal: Arc<Signal>,
    pub(crate) files: Vec<FoundFile>,
    /// The recording that it came from, if restoring that might read it better.
    pub(crate) restorable: Option<Tape>,
    /// Whether it is the user's own, which takes each save as it is made.
    pub(crate) takes_saves: bool,
}

impl Cassette {
    pub(crate) fn new(label: &str, signal: impl Into<Arc<Signal>>) -> Self {
        let signal = signal.into();
        let label = label.replace(char::is_control, "?");
        Self {
            label,
            files: oric_tape::scan(&signal),
            signal,
            restorable: None,
            takes_saves: false,
        }
    }

    /// Reads the whole of `tape`, which for a long recording takes seconds.
    pub(crate) fn read(tape: &Tape, playback: &Playback) -> Result<Self, oric_tape::Error> {
        let restorable = tape.audio().is_some() && playback.input != Input::Restored;
        Ok(Self {
            restorable: restorable.then(|| tape.clone()),
            ..Self::new(&file_name(tape.name()), tape.signal(playback)?)
        })
    }

    pub(crate) fn length(&self) -> TapeTime {
        self.signal.duration()
    }

    /// The index of the file that the head is in at `position`, or comes to next.
    pub(crate) fn file_at(&self, position: TapeTime) -> Option<usize> {
        self.files.iter().position(|found| position < found.end)
    }

    /// The format that CLOAD must expect at `position`.
    pub(crate) fn speed_at(&self, position: TapeTime) -> Speed {
        let of_file = self.file_at(position).map(|index| self.files[index].speed);
        of_file.or_else(|| oric_tape::first_speed(&self.signal)).unwrap_or_default()
    }

    /// The label without its extension.
    pub(crate) fn title(&self) -> &str {
        Path::new(&self.label).file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
    }
}

/// Views are compared at every frame, so a cassette equals only itself.
impl PartialEq for Cassette {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

pub(crate) fn is_damaged(found: &FoundFile) -> bool {
    found.header_errors + found.parity_errors.len() + found.file.missing() > 0
}

pub(crate) fn file_name(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
