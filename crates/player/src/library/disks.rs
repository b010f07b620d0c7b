//! The disks that have been written to. Each is a line of JSON, and then the whole disk as a set.
//!
//! A disk is filed under what it came with, so its writes are there in whichever title it is used.

use std::path::{Path, PathBuf};

use oric_disk::Disk;
use oric_machine::{Set, WrittenDisk};
use serde::{Deserialize, Serialize};

use super::{DAMAGED, Library, TitleId, encode};
use crate::Error;

#[derive(Serialize, Deserialize)]
struct Header {
    /// The title that wrote to it last.
    title: String,
}

/// Each of these needs the folder of disks.
impl Library {
    /// Gives each of `disks` what has been written to it. Then adds the other disks of `title`.
    pub(crate) fn update_disks(
        &self,
        disks: &mut Vec<Disk>,
        title: Option<TitleId>,
    ) -> Result<(), Error> {
        for disk in disks.iter_mut() {
            if let Some(kept) = self.kept_copy(disk)? {
                let label = std::mem::replace(disk, kept).label;
                disk.label = label;
            }
        }
        let others = title.into_iter().flat_map(|title| self.disks_of(title));
        for kept in others.filter_map(|path| self.read_disk(&path).ok()) {
            if disks.iter().all(|disk| disk.id() != kept.id()) {
                disks.push(kept);
            }
        }
        Ok(())
    }

    /// The copy that keeping `written` would replace, if that has writes which `written` did not
    /// start from: those of another window, or those that came after a snapshot.
    pub(crate) fn rival_of(&self, written: &WrittenDisk) -> Result<Option<Disk>, Error> {
        let is_rival = |kept: &Disk| {
            kept.is_written()
                && ![written.earlier, written.disk.version()].contains(&kept.version())
        };
        Ok(self.kept_copy(&written.disk)?.filter(is_rival))
    }

    pub(crate) fn keep_disk(&mut self, disk: Disk, title: TitleId) {
        let (path, header) = (self.path_of(&disk), Header { title: title.to_string() });
        let packed = Set { reels: Vec::new(), disks: vec![disk] }.pack();
        self.put(path, [encode(&header), packed].concat());
    }

    pub(super) fn disks_of(&self, title: TitleId) -> Vec<PathBuf> {
        let mut paths = self.list(&self.paths().disks());
        paths.retain(|it| {
            self.read_record(it).is_ok_and(|it: Header| it.title == title.to_string())
        });
        paths
    }

    fn path_of(&self, disk: &Disk) -> PathBuf {
        self.paths().disks().join(disk.id().to_string())
    }

    fn kept_copy(&self, disk: &Disk) -> Result<Option<Disk>, Error> {
        let path = self.path_of(disk);
        self.has(&path).then(|| self.read_disk(&path)).transpose()
    }

    fn read_disk(&self, path: &Path) -> Result<Disk, Error> {
        let (Header { .. }, packed) = self.read_with_body(path)?;
        let disk = Set::unpack(&packed).and_then(|mut set| set.disks.pop());
        disk.ok_or_else(|| Error::of(path.display(), DAMAGED))
    }
}
