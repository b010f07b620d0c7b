//! The disks of the title that is being played: keeping what is written to them, and showing them.

use std::sync::Arc;

use oric_disk::{Disk, EXTENSION, sedoric};
use oric_machine::{Drives, Machine, WrittenDisk};

use super::Player;
use crate::disks::BLANK_LABEL;
use crate::folder::{Folder, file_name};
use crate::library::{Library, Paths};
use crate::{DiskView, DrivesView, Error, Notice, Offer, Pick};

/// The disks as they were last listed. That takes too long for every frame.
#[derive(Default)]
pub(super) struct Listed {
    disks: Vec<Disk>,
    views: Arc<[DiskView]>,
}

impl Listed {
    /// A directory that is being written may make no sense.
    pub(super) fn refresh(&mut self, machine: &Machine) {
        let disks = machine.drives().map_or(&[][..], Drives::disks);
        if self.disks != disks && (self.disks.len() != disks.len() || !machine.is_writing_disk()) {
            *self = Self { disks: disks.into(), views: disks.iter().map(DiskView::of).collect() };
        }
    }

    pub(super) fn view(&self, machine: &Machine) -> Option<DrivesView> {
        let contents =
            machine.drives()?.contents().map(|it| it.filter(|&it| it < self.views.len()));
        let (at_work, is_writing) = (machine.drive_at_work(), machine.is_writing_disk());
        Some(DrivesView { disks: self.views.clone(), contents, at_work, is_writing })
    }
}

impl Player {
    /// Keeps a disk with the title. Writes that this would replace go to the folder of saves first.
    pub(super) fn keep_disk(&mut self, written: WrittenDisk) {
        let (title, folders) = (self.title.id(), self.folders());
        let errand = move |library: &mut Library| {
            let set_aside =
                |disk: &Disk| export(disk, &folders[0]).or_else(|_| export(disk, &folders[1]));
            let rival = library.rival_of(&written);
            let place = rival.and_then(|rival| rival.as_ref().map(&set_aside).transpose());
            let label = DiskView::label_of(&written.disk);
            match place {
                Ok(place) => {
                    library.keep_disk(written.disk, title);
                    place.map(|place| {
                        format!("{label} had other writes too. That disk is now {place}.")
                    })
                }
                Err(cause) => Some(match set_aside(&written.disk) {
                    Ok(place) => format!("{label} is not in the library, but is {place}: {cause}."),
                    Err(_) => format!("What was written to {label} is not kept: {cause}."),
                }),
            }
        };
        self.note_played();
        self.ask(vec![Paths::of(&*self.host).disks()], errand, |player, complaint| {
            let notice =
                |text| Notice::problem(text).offering("Show the folder", Offer::ShowFolder);
            player.notices.extend(complaint.map(notice));
        });
    }

    /// Writes a disk of the set into the folder of saves, and says whether it has.
    pub(super) fn export_disk(&mut self, disk: usize) -> bool {
        self.emulator.finish_saving();
        let Some(disk) = self.machine().drives().and_then(|it| it.disks().get(disk)) else {
            return false;
        };
        let (label, place) = (DiskView::label_of(disk), export(disk, &self.folder()));
        self.tell(match &place {
            Ok(place) => {
                Notice::news(format!("{label}, with all that was written to it, is {place}."))
                    .offering("Show the folder", Offer::ShowFolder)
            }
            Err(cause) => Notice::problem(format!("{label} is not written: {cause}"))
                .offering("Choose a folder…", Pick::Folder),
        });
        place.is_ok()
    }

    /// It restarts too, since a DOS remembers which sectors are free.
    pub(super) fn revert_disk(&mut self, disk: usize) {
        if self.export_disk(disk) {
            self.replace("going back to the original disk", None, |player| {
                player.emulator.reset();
                player.change_disk(disk, |disk| *disk = disk.original());
            });
        }
    }

    pub(super) fn change_disk(&mut self, disk: usize, change: impl FnOnce(&mut Disk)) {
        self.emulator.machine_mut().operate_drives(|drives| drives.disk_mut(disk).map(change));
        self.emulator.collect_output();
    }

    /// Its name tells it from every other blank disk in the library.
    pub(super) fn insert_blank_disk(&mut self) {
        let name = format!("BLANK {:08X}", self.host.date() as u32 ^ self.host.random());
        let mut disk = sedoric::data_disk(&name, sedoric::USUAL_CYLINDERS);
        let disks = self.machine().drives().into_iter().flat_map(Drives::disks);
        let earlier = disks.filter(|disk| disk.label.starts_with(BLANK_LABEL)).count();
        disk.label = format!("{BLANK_LABEL} {}", earlier + 1);
        self.emulator.insert_disk(disk);
    }
}

/// Writes `disk` as a new image, and says where that is.
fn export(disk: &Disk, folder: &Folder) -> Result<String, Error> {
    let title = std::path::Path::new(&disk.label).file_stem().unwrap_or_default().to_string_lossy();
    let path = folder.write(&title, EXTENSION, &disk.to_image())?;
    Ok(format!("{} in {}", file_name(path), folder.describe()))
}
