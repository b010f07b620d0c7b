//! Finding ROM images in files, zips and folders.

use std::env;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use oric_machine::Rom;
use walkdir::WalkDir;
use zip::ZipArchive;

/// How far `oric rom add` looks into a folder.
const DEEPEST_FOLDER: usize = 4;

pub(crate) struct Found {
    pub(crate) rom: Rom,
    /// The image, or the zip that holds it.
    pub(crate) path: PathBuf,
}

/// Where `oric rom add` puts ROMs.
pub(super) fn user_folder() -> Option<PathBuf> {
    directories::ProjectDirs::from("", "", "oric").map(|folders| folders.data_dir().join("roms"))
}

/// Where ROMs are looked for.
pub(super) fn folders() -> Vec<PathBuf> {
    let named = env::var_os("ORIC_ROMS").unwrap_or_default();
    let named = env::split_paths(&named).filter(|folder| !folder.as_os_str().is_empty());
    named.chain([PathBuf::from("roms")]).chain(user_folder()).collect()
}

/// The ROMs in those folders, best first.
pub(crate) fn installed() -> Vec<Found> {
    best_first(folders().iter().flat_map(|folder| in_folder(folder, 1)).collect())
}

/// The ROMs in a file, a zip or a folder, best first. There is at least one.
pub(super) fn in_path(path: &Path) -> Result<Vec<Found>> {
    let found = if path.is_dir() {
        in_folder(path, DEEPEST_FOLDER)
    } else {
        in_file(path).with_context(|| path.display().to_string())?
    };
    ensure!(!found.is_empty(), "{}: it holds no ROM of {} bytes", path.display(), Rom::SIZE);
    Ok(best_first(found))
}

/// Whatever else the folder holds is passed over.
pub(super) fn in_folder(folder: &Path, depth: usize) -> Vec<Found> {
    let entries = WalkDir::new(folder).max_depth(depth).follow_links(true).sort_by_file_name();
    let files = entries.into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.flat_map(|file| in_file(file.path()).unwrap_or_default()).collect()
}

fn in_file(path: &Path) -> Result<Vec<Found>> {
    ensure!(path.metadata()?.is_file(), "this is not a plain file");
    let mut file = File::open(path)?;
    let size = file.metadata()?.len();
    let mut start = Vec::new();
    file.by_ref().take(4).read_to_end(&mut start)?;
    let roms = if start == b"PK\x03\x04" {
        in_zip(file).context("the zip is damaged")?
    } else {
        ensure!(
            size == Rom::SIZE as u64,
            "an Oric ROM has {} bytes, and this has {size}",
            Rom::SIZE
        );
        vec![read_image(start.chain(file))?]
    };
    Ok(roms.into_iter().map(|rom| Found { rom, path: path.to_owned() }).collect())
}

fn in_zip(file: File) -> Result<Vec<Rom>> {
    let mut zip = ZipArchive::new(file)?;
    let mut roms = Vec::new();
    for index in 0..zip.len() {
        if zip.by_index_raw(index)?.size() == Rom::SIZE as u64 {
            roms.push(read_image(zip.by_index(index)?)?);
        }
    }
    Ok(roms)
}

fn read_image(source: impl Read) -> Result<Rom> {
    let mut bytes = Vec::with_capacity(Rom::SIZE);
    source.take(Rom::SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Rom::from_bytes(&bytes)?)
}

fn best_first(mut found: Vec<Found>) -> Vec<Found> {
    let mut seen = std::collections::HashSet::new();
    found.retain(|found| seen.insert(found.rom.hash()));
    found.sort_by_cached_key(|found| found.rom.preference());
    found
}
