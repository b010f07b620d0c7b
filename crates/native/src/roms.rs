//! The ROMs on this computer: finding them, choosing one by name, and installing more.

use std::collections::HashSet;
use std::env;
use std::path::{Path, PathBuf};

use oric_machine::{Rom, RomFamily};
use oric_player::{Error, RomShelf, roms_in};
use oric_tape::Source;
use walkdir::WalkDir;

use crate::files;
use crate::output::{self, Existing};

/// How far into a folder that the user names ROMs are looked for.
const DEEPEST_FOLDER: usize = 4;
const NO_SUCH_ROM: &str =
    "no such file; --rom takes auto, atmos, oric1, free, free-1.0 or the path of a ROM";

/// A ROM, and where it is.
pub struct Found {
    /// The ROM.
    pub rom: Rom,
    /// The image, or the zip that holds it.
    pub path: PathBuf,
}

/// What became of a ROM that was to be installed.
pub enum Installed {
    /// It has been copied here.
    Now(Found),
    /// It was here before.
    Already(Found),
}

/// Where ROMs are looked for.
pub fn folders() -> Vec<PathBuf> {
    let named = env::var_os("ORIC_ROMS").unwrap_or_default();
    let named = env::split_paths(&named).filter(|folder| !folder.as_os_str().is_empty());
    named.chain([PathBuf::from("roms")]).chain(user_folder()).collect()
}

/// The ROMs in those folders, best first.
pub fn installed() -> Vec<Found> {
    best_first(folders().iter().flat_map(|folder| in_folder(folder, 1)).collect())
}

/// Those and the free one.
pub fn shelf() -> RomShelf {
    RomShelf::new(installed().into_iter().map(|found| found.rom))
}

/// The ROM that `name` stands for: `atmos`, `oric1`, `free`, `free-1.0` or a path. With no name, the best one.
pub fn choose(name: Option<&str>) -> Result<Rom, Error> {
    let of_family = |family, what| shelf().of_family(family).cloned().ok_or_else(|| missing(what));
    match name {
        None => Ok(shelf().best().clone()),
        Some("free") => Ok(Rom::free()),
        Some("free-1.0") => Ok(Rom::free_1_0()),
        Some("atmos") => of_family(RomFamily::Atmos, "the Atmos ROM (BASIC 1.1, basic11b.rom)"),
        Some("oric1") => of_family(RomFamily::Oric1, "the Oric-1 ROM (BASIC 1.0, basic10.rom)"),
        Some(path) if Path::new(path).exists() => match in_path(Path::new(path))?.remove(0).rom {
            eprom if eprom.family() == RomFamily::Microdisc => {
                Err(Error::of(path, "this is the Microdisc's EPROM, which --disk-rom takes"))
            }
            rom => Ok(rom),
        },
        Some(other) => Err(Error::of(other, NO_SUCH_ROM)),
    }
}

/// The Microdisc's EPROM that `name` stands for: `free`, an image, or a zip that has the original.
pub fn choose_eprom(name: &str) -> Result<Rom, Error> {
    if name == "free" {
        return Ok(Rom::free_eprom());
    }
    let source = Source::open(name)?;
    if source.zip_members()?.is_none() {
        let image = source.read(Rom::SIZE as u64, "a ROM")?;
        return Rom::eprom(&image).map_err(|cause| Error::of(name, cause));
    }
    let eprom = roms_in(&source)?.into_iter().find(|rom| rom.family() == RomFamily::Microdisc);
    eprom.ok_or_else(|| Error::of(name, "it does not hold the Microdisc's EPROM"))
}

/// Copies the ROMs in an image, a zip or a folder into the user's data folder.
pub fn install(path: &Path) -> Result<Vec<Installed>, Error> {
    in_path(path)?.into_iter().map(|found| install_one(found.rom)).collect()
}

pub(crate) fn install_one(rom: Rom) -> Result<Installed, Error> {
    let no_home = || Error::Other("there is no home folder to keep ROMs in; use ORIC_ROMS".into());
    let folder = user_folder().ok_or_else(no_home)?;
    if let Some(found) = in_folder(&folder, 1).into_iter().find(|found| found.rom == rom) {
        return Ok(Installed::Already(found));
    }
    files::create_folder(&folder)?;
    let name = rom.name().to_lowercase().replace(' ', "-");
    let path = folder.join(format!("{name}-{:.8}.rom", rom.hash().to_string()));
    output::write(&path, rom.bytes(), Existing::Refuse)?;
    Ok(Installed::Now(Found { rom, path }))
}

fn user_folder() -> Option<PathBuf> {
    crate::user_folders().map(|user| user.data_dir().join("roms"))
}

fn missing(what: &str) -> Error {
    let folders: String =
        folders().iter().map(|folder| format!("\n  {}", folder.display())).collect();
    Error::Other(format!(
        "{what} is not installed. Run `oric rom add PATH` on your copy, or put it in a folder named by ORIC_ROMS or in one of these:{folders}\n`--rom free` needs no file."
    ))
}

/// The ROMs in a file, a zip or a folder, best first. There is at least one.
fn in_path(path: &Path) -> Result<Vec<Found>, Error> {
    let found = if path.is_dir() { in_folder(path, DEEPEST_FOLDER) } else { in_file(path)? };
    if found.is_empty() {
        return Err(Error::of(path.display(), format!("it holds no ROM of {} bytes", Rom::SIZE)));
    }
    Ok(best_first(found))
}

/// Whatever else the folder holds is passed over.
fn in_folder(folder: &Path, depth: usize) -> Vec<Found> {
    let entries = WalkDir::new(folder).max_depth(depth).follow_links(true).sort_by_file_name();
    let files = entries.into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.flat_map(|file| in_file(file.path()).unwrap_or_default()).collect()
}

fn in_file(path: &Path) -> Result<Vec<Found>, Error> {
    if path.metadata().is_ok_and(|it| !it.is_file()) {
        return Err(Error::of(path.display(), "this is not a plain file"));
    }
    let roms = roms_in(&Source::open(path)?)?;
    Ok(roms.into_iter().map(|rom| Found { rom, path: path.to_owned() }).collect())
}

fn best_first(mut found: Vec<Found>) -> Vec<Found> {
    let mut seen = HashSet::new();
    found.retain(|found| seen.insert(found.rom.hash()));
    found.sort_by_cached_key(|found| (found.rom.preference(), found.rom.hash().to_string()));
    found
}
