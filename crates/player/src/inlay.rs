//! The tape in the deck, as its inlay card would describe it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use oric_machine::Deck;
use oric_tape::{FoundFile, Signal, Speed, TapeTime};

use crate::FileSet;

/// The label of the tape in the deck, the files on it, and where it came from.
pub struct Inlay {
    /// What to call it.
    pub label: String,
    /// What it plays.
    pub signal: Arc<Signal>,
    /// The paths of the tapes in its set.
    pub sources: Vec<PathBuf>,
    files: OnceLock<Vec<FoundFile>>,
    pub(crate) origin: Origin,
    /// Whether any tape of its set is more than a TAP.
    pub(crate) is_recording: bool,
    /// That set, if restoring might read it better.
    pub(crate) restorable: Option<FileSet>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    File,
    /// The user's own tape, which takes each save as it is made.
    Saves,
    /// The line in, while it is open.
    Line,
}

/// The labels of the user's own tape, by which it is known again in a snapshot.
pub(crate) const SAVES_LABEL: &str = "Your saves";
pub(crate) const BLANK_LABEL: &str = "Blank tape";

pub(crate) fn is_of_saves(label: &str) -> bool {
    [SAVES_LABEL, BLANK_LABEL].contains(&label)
}

impl Inlay {
    pub(crate) fn new(label: &str, signal: impl Into<Arc<Signal>>) -> Self {
        Self {
            label: label.replace(oric_tape::text::is_control, "?"),
            signal: signal.into(),
            sources: Vec::new(),
            files: OnceLock::new(),
            origin: if is_of_saves(label) { Origin::Saves } else { Origin::File },
            is_recording: false,
            restorable: None,
        }
    }

    /// What is in `deck`, if that is no longer this: the next of its set, or this at another speed.
    /// The line's tape changes all the time, and has no files to list.
    pub(crate) fn successor_in(&self, deck: &Deck) -> Option<Self> {
        let is_new = |signal: &&Arc<Signal>| !Arc::ptr_eq(signal, &self.signal);
        let signal = deck.tape().filter(is_new).filter(|_| self.origin != Origin::Line)?;
        let (sources, restorable) = (self.sources.clone(), self.restorable.clone());
        let is_recording = self.is_recording;
        Some(Self { sources, restorable, is_recording, ..Self::new(deck.label(), signal.clone()) })
    }

    /// Its files, as `oric tape list` gives them. The first call reads the whole tape.
    pub fn files(&self) -> &[FoundFile] {
        self.files.get_or_init(|| oric_tape::listed_files(&self.signal))
    }

    /// How long it plays.
    pub fn length(&self) -> TapeTime {
        self.signal.duration()
    }

    /// The index of the file that the head is in at `position`, or comes to next.
    pub fn file_at(&self, position: TapeTime) -> Option<usize> {
        self.files().iter().position(|found| position < found.end)
    }

    /// Whether one of its files has bad bytes, or lacks some.
    pub fn is_damaged(found: &FoundFile) -> bool {
        found.header_errors + found.parity_errors.len() + found.file.missing() > 0
    }

    /// A file's name, and its kind and size, as a list shows them.
    pub fn describe(found: &FoundFile) -> (String, String) {
        let file = &found.file;
        let name = if file.name().is_empty() { "(no name)".into() } else { file.display_name() };
        (name, format!("{} · {}", file.kind(), Self::size(file.body().len())))
    }

    pub(crate) fn size(bytes: usize) -> String {
        if bytes < 1000 { format!("{bytes} B") } else { format!("{:.1} KB", bytes as f32 / 1024.0) }
    }

    /// The format of the first leader after `position`, found without reading the whole tape.
    pub(crate) fn speed_after(&self, position: TapeTime) -> Option<Speed> {
        let later = (position > TapeTime::ZERO).then(|| self.signal.part(position..self.length()));
        later
            .and_then(|it| oric_tape::first_speed(&it))
            .or_else(|| oric_tape::first_speed(&self.signal))
    }
}

/// Views are compared at every frame, so an inlay equals only itself.
impl PartialEq for Inlay {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
