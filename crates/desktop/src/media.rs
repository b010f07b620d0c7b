//! Reading whatever file the user hands over.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use oric_machine::{Machine, Rom, Snapshot};
use oric_tape::{Playback, Tape};

use crate::RomInstaller;
use crate::cassette::Cassette;

pub(crate) const LISTING_EXTENSIONS: &[&str] = &["bas", "txt", "lst"];
/// Twenty times an Oric's memory.
pub(crate) const LISTING_LIMIT: u64 = 1 << 20;
const SNAPSHOT_LIMIT: u64 = 256 << 20;

pub(crate) enum Media {
    /// With what is wrong with it.
    Tape(Cassette, Vec<String>),
    Snapshot(Box<Machine>, Option<Cassette>),
    Listing(String),
    /// At least one, best first.
    Roms(Vec<Rom>),
}

/// Each error is a sentence that names the file.
impl Media {
    pub(crate) fn read(
        path: &Path,
        playback: &Playback,
        roms: &[Rom],
        installer: Option<RomInstaller>,
    ) -> Result<Self, String> {
        let named = |cause: String| format!("{}: {cause}", path.display());
        if path.is_file() {
            if read_start(path, 16).is_ok_and(|start| Snapshot::is_snapshot(&start)) {
                return read_snapshot(path, roms).map_err(named);
            }
            let extension = path.extension().unwrap_or_default();
            if LISTING_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
                return Self::read_listing(path);
            }
            let installed = installer.map_or(Ok(Vec::new()), |install| install(path))?;
            if !installed.is_empty() {
                return Ok(Self::Roms(installed));
            }
        }
        Self::read_tape(path, playback)
    }

    pub(crate) fn read_listing(path: &Path) -> Result<Self, String> {
        let decode =
            |bytes: Vec<u8>| oric_machine::decode_text(&bytes).map_err(|error| error.to_string());
        let text = read_whole(path, LISTING_LIMIT).and_then(decode);
        text.map(Self::Listing).map_err(|cause| format!("{}: {cause}", path.display()))
    }

    pub(crate) fn read_tape(path: &Path, playback: &Playback) -> Result<Self, String> {
        Self::of_tape(&Tape::open(path).map_err(|error| error.to_string())?, playback)
    }

    pub(crate) fn of_tape(tape: &Tape, playback: &Playback) -> Result<Self, String> {
        let cassette = Cassette::read(tape, playback).map_err(|error| error.to_string())?;
        Ok(Self::Tape(cassette, tape.warnings().to_vec()))
    }

    pub(crate) fn of_machine(machine: Box<Machine>) -> Self {
        let deck = machine.deck();
        let cassette = deck.tape().map(|signal| Cassette::new(deck.label(), signal.clone()));
        Self::Snapshot(machine, cassette)
    }
}

fn read_snapshot(path: &Path, roms: &[Rom]) -> Result<Media, String> {
    let snapshot = Snapshot::from_bytes(&read_whole(path, SNAPSHOT_LIMIT)?);
    let machine = snapshot.and_then(|snapshot| {
        // Offered a wrong ROM, the snapshot says which one it needs.
        let rom = roms.iter().find(|rom| rom.hash() == snapshot.rom_hash());
        snapshot.resume(rom.cloned().unwrap_or_else(Rom::free))
    });
    machine.map(|machine| Media::of_machine(machine.into())).map_err(|error| error.to_string())
}

fn read_whole(path: &Path, limit: u64) -> Result<Vec<u8>, String> {
    match read_start(path, limit + 1) {
        Ok(bytes) if bytes.len() as u64 <= limit => Ok(bytes),
        Ok(_) => Err(format!("too large: the limit is {limit} bytes")),
        Err(error) => Err(error.to_string()),
    }
}

fn read_start(path: &Path, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}
