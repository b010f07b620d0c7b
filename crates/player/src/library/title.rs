//! A title: a program as the library knows it, by what is on its tapes or its disk.

use std::fmt;
use std::path::Path;

use oric_machine::{Model, Reel, Rom, Set};
use oric_tape::{TapeTime, text};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Library;
use super::found::title_in_name;
use crate::choice::files_on;
use crate::folder::file_name;
use crate::roms::is_original;
use crate::{Bindings, Error, Port, RomRule, Setup};

/// Signal that is in no file counts in whole steps of this length, which two recordings of one
/// tape are likely to agree on.
const UNDECODED_STEP: TapeTime = TapeTime::from_micros(10_000_000);

/// What a title is known by: a hash of the disk that it boots from, or else of its files without
/// their leaders, names and padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TitleId(u128);

impl TitleId {
    /// Stands for the Oric with no program's tape: whatever is typed, pasted or opened as a listing.
    pub const BASIC: Self = Self(0);

    /// There is none for tapes on which no file can be found.
    pub(crate) fn of(set: &Set) -> Option<Self> {
        let (mut hash, mut has_files) = (Sha256::new(), false);
        if let Some(disk) = set.disks.first() {
            return Some(Self(first_bits(hash.chain_update(disk.id().to_string()))));
        }
        for reel in &set.reels {
            let files = files_on(reel);
            files.iter().for_each(|file| hash.update(file.content()));
            has_files |= !files.is_empty();
            // Many games have one loader, and differ only in what that reads.
            if let Some(steps @ 1..) = reel.tap().is_none().then(|| undecoded_steps(reel)) {
                hash.update(steps.to_le_bytes());
            }
        }
        has_files.then(|| Self(first_bits(hash)))
    }

    /// Reads it as it is shown.
    pub fn parse(text: &str) -> Option<Self> {
        u128::from_str_radix(text, 16).ok().map(Self)
    }

    /// The title that a file or a folder of the library is named after.
    pub(crate) fn naming(path: &Path) -> Option<Self> {
        Self::parse(&file_name(path))
    }
}

impl fmt::Display for TitleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

pub(super) fn first_bits(hash: Sha256) -> u128 {
    u128::from_be_bytes(*hash.finalize().first_chunk().expect("it has 32 bytes"))
}

fn undecoded_steps(reel: &Reel) -> u32 {
    let signal = reel.signal();
    let files = oric_tape::listed_files(&signal);
    let is_in_a_file = |time| files.iter().any(|it| (it.leader_start..it.end).contains(&time));
    let stretches = oric_tape::decode(&signal).left_out.into_iter();
    let stretches = stretches.filter(|stretch| !is_in_a_file(stretch.start));
    let seconds: f64 = stretches.map(|it| (it.end - it.start).as_secs_f64()).sum();
    (seconds / UNDECODED_STEP.as_secs_f64()) as u32
}

/// A title that is being opened or played.
#[derive(Clone)]
pub(crate) struct Identity {
    pub(crate) id: TitleId,
    pub(crate) name: String,
    /// For the library's copy, if it has none yet.
    pub(crate) set: Set,
}

impl Identity {
    pub(crate) fn basic() -> Self {
        Self { id: TitleId::BASIC, name: "BASIC".into(), set: Set::default() }
    }

    /// The title that `set` holds, named after its first disk or else the file that it came from.
    pub(crate) fn of(set: &Set, path: &Path) -> Option<Self> {
        let name = title_in_name(set.disks.first().map_or(path, |disk| disk.label.as_ref()));
        Some(Self { id: TitleId::of(set)?, name, set: set.clone() })
    }
}

/// What the library has found out about a title. All of it can be found out again.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Card {
    pub(crate) name: String,
    /// Those of the files that hold the title, which need not be read again.
    pub(super) fingerprints: Vec<String>,
    pub(super) has_picture: bool,
    /// If the picture is of a failure, the number of ROMs that were tried for it.
    pub(super) failed_with_roms: Option<usize>,
}

impl Card {
    pub(crate) fn printable_name(&self) -> String {
        text::printable(&self.name)
    }
}

/// What the user has done about a title.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Choices {
    /// When it was last played, as a [date](crate::Host::date).
    pub(crate) played: Option<u64>,
    pub(crate) machine: Option<MachineChoice>,
    pub(crate) port: Option<Port>,
    pub(crate) bindings: Bindings,
}

/// The user's choice of a ROM and a model. With neither, each tape gets those that suit it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MachineChoice {
    /// Its SHA-1. With none, it is the best one for the model.
    pub(crate) rom: Option<String>,
    pub(crate) model: Option<Model>,
}

impl MachineChoice {
    /// The free ROM is no choice while there is no original, and must not outlast the installing
    /// of one.
    pub(crate) fn of(rom: &Rom, model: Model, setup: &Setup) -> Self {
        let is_chosen = is_original(setup.roms.best()) || setup.roms.sold_with(model) != Some(rom);
        Self { rom: is_chosen.then(|| rom.hash().to_string()), model: Some(model) }
    }

    pub(crate) fn apply_to(&self, setup: &mut Setup) {
        let rom = self.rom.as_ref().and_then(|hash| setup.roms.with_hash(hash));
        let for_model = |model| setup.roms.sold_with(model).unwrap_or(setup.roms.best()).clone();
        (setup.rom, setup.model) = (rom.or(self.model.map(for_model)), self.model);
        setup.rom_rule = if setup.rom.is_some() { RomRule::Keep } else { RomRule::ChooseQuickly };
    }
}

impl Library {
    /// Gives `title` a card and a copy of its set, unless it has them. Needs the card.
    pub(crate) fn enter(&mut self, title: &Identity) {
        let paths = self.paths();
        if !self.has(&paths.card(title.id)) {
            self.put(paths.tapes(title.id), title.set.pack());
            let card = Card { name: title.name.clone(), ..Card::default() };
            self.put_record(paths.card(title.id), &card);
        }
    }

    pub(crate) fn choices(&self, title: TitleId) -> Result<Choices, Error> {
        let path = self.paths().choices(title);
        if self.has(&path) { self.read_record(&path) } else { Ok(Choices::default()) }
    }

    /// Changes the choices as they are stored now, since another window may have changed others.
    /// Any that cannot be read are left as they are.
    pub(crate) fn choose(&mut self, title: TitleId, change: impl FnOnce(&mut Choices)) {
        if let Ok(mut choices) = self.choices(title) {
            change(&mut choices);
            self.put_record(self.paths().choices(title), &choices);
        }
    }

    /// Removes all that is kept of `title`. Needs its saves, its states and the disks.
    pub(crate) fn remove_title(&mut self, title: TitleId) {
        let paths = self.paths();
        let own = [paths.card(title), paths.picture(title), paths.tapes(title)];
        let files = own.into_iter().chain([paths.choices(title)]).chain(self.disks_of(title));
        files.chain(self.list(&paths.saves(title))).for_each(|path| self.remove(path));
        self.stored_states(title).iter().for_each(|state| self.remove_state(state));
    }
}
