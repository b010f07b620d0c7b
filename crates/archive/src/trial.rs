//! Starting some files on the ROM that suits them, to see what they load and show.

use std::path::Path;

use oric_machine::{Failure, Reel};
use oric_player::{Autostart, Preview, RomShelf};
use oric_tape::{Note, Signal, Speed, Tap, TapFile, sha256};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::store::Store;

#[derive(Serialize, Deserialize)]
pub(crate) struct Trial {
    /// How many of the files were read, the first among them.
    pub(crate) files_read: usize,
    /// Whether the program was left waiting for more tape.
    pub(crate) wants_more: bool,
    pub(crate) rom: String,
    /// The first thing that went wrong, if anything did.
    pub(crate) failure: Option<String>,
    pub(crate) png: Vec<u8>,
}

pub(crate) struct Trials<'a> {
    pub(crate) store: &'a Store,
    pub(crate) roms: &'a RomShelf,
}

/// What changes whenever a trial may come out otherwise.
pub(crate) fn stamp_of(roms: &RomShelf) -> String {
    roms.iter().map(|rom| rom.hash().to_string()).collect()
}

/// A file that loads over the system's memory may take over the machine.
pub(crate) fn can_start(file: &TapFile) -> bool {
    file.autoruns() || file.is_program() || file.notes().contains(&Note::LoadsOverSystem)
}

impl Trials<'_> {
    /// Starts the first of `files`, and lets it read as many of the others as it asks for.
    pub(crate) fn of_first(&self, files: &[TapFile]) -> Result<Trial> {
        let taps: Vec<Tap> = files.iter().cloned().map(Tap::from).collect();
        let bytes = Vec::from_iter(taps.iter().map(Tap::to_bytes)).concat();
        self.remembered("first", &bytes, || {
            // With each file on a tape of its own, the deck counts those that are asked for.
            let reels: Vec<_> = taps.iter().map(reel).collect();
            let autostart = if files[0].autoruns() { Autostart::Load } else { Autostart::Run };
            let mut preview = self.roms.preview(reels.clone().into(), &reels[..1], autostart);
            let mut trial = Trial::of(&preview);
            let (read, next) = (&taps[..trial.files_read], files.get(trial.files_read));
            // A file that cannot start has most likely been saved for something to read.
            let may_read = |next| {
                read.iter().any(Tap::ends_in_a_loader) || !can_start(next) && !files[0].is_program()
            };
            if !trial.wants_more && next.is_some_and(may_read) {
                preview.press_keys();
                trial.files_read = preview.tapes_read();
            }
            trial
        })
    }

    /// Starts a whole program as the window would.
    pub(crate) fn of_tap(&self, tap: &Tap) -> Result<Trial> {
        self.remembered("whole", &tap.to_bytes(), || self.of_reels(vec![reel(tap)]))
    }

    /// The same for one that needs its `signal`, which is known by its `wav`.
    pub(crate) fn of_signal(&self, signal: Signal, wav: &[u8]) -> Result<Trial> {
        self.remembered("whole", wav, || self.of_reels(vec![Reel::of_signal("", signal)]))
    }

    fn of_reels(&self, reels: Vec<Reel>) -> Trial {
        Trial::of(&self.roms.preview(reels.clone().into(), &reels, Autostart::Run))
    }

    fn remembered(&self, kind: &str, tape: &[u8], run: impl FnOnce() -> Trial) -> Result<Trial> {
        let key = Path::new("trials").join(format!("{}-{kind}", sha256(tape)));
        self.store.remembered(key, &stamp_of(self.roms), || Ok(run()))
    }
}

fn reel(tap: &Tap) -> Reel {
    let encoded = || Reel::of_tap("", tap, tap.to_signal(Speed::Fast), Speed::Fast);
    Reel::unencoded("", tap, Speed::Fast).unwrap_or_else(encoded)
}

impl Trial {
    fn of(preview: &Preview) -> Self {
        Self {
            files_read: preview.tapes_read(),
            wants_more: preview.failures.contains(&Failure::TapeRanOut),
            rom: preview.rom().name().to_string(),
            failure: preview.failures.first().map(Failure::to_string),
            png: preview.picture.to_png(),
        }
    }
}
