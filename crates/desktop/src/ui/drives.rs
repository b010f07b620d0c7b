//! The panel of the Microdisc's drives.

use egui::{Button, CollapsingHeader, ComboBox, Frame, Label, RichText, Sides, Ui};
use oric_machine::DRIVE_NAMES;
use oric_player::{Command, DiskView, DrivesView, Pick};

use super::{Parts, deck, drawings, theme};
use crate::action::Action;

const FILE_ROWS: f32 = 8.5;
const EMPTY: &str = "Empty";

pub(super) fn show(ui: &mut Ui, parts: &mut Parts, drives: &DrivesView) {
    (0..DRIVE_NAMES.len()).for_each(|drive| front(ui, parts, drives, drive));
    ui.horizontal(|ui| {
        parts.on_click(ui.button("Insert a disk…"), Action::Pick(Pick::DiskToInsert));
        let blank = ui.button("Blank disk").on_hover_text("An empty disk for Sedoric's files");
        parts.on_click(blank, Command::InsertBlankDisk);
    });
    let mut real_time = !parts.settings.fast_tape;
    ui.checkbox(&mut real_time, "Real time").on_hover_text("F4");
    parts.settings.fast_tape = !real_time;

    theme::section(ui, "Disks");
    for (place, disk) in drives.disks.iter().enumerate() {
        let header = CollapsingHeader::new(&disk.label).id_salt(place).default_open(place == 0);
        header.show_unindented(ui, |ui| contents(ui, parts, disk, place));
    }
    theme::section(ui, "Tape");
    CollapsingHeader::new("The cassette deck").show_unindented(ui, |ui| deck::show(ui, parts));
}

/// A drive's letter, the disk in its slot, and its light.
fn front(ui: &mut Ui, parts: &mut Parts, drives: &DrivesView, drive: usize) {
    let present = drives.contents[drive];
    let is_lit = drives.at_work == Some(drive);
    let colour = if drives.is_writing { theme::BRIGHT_RED } else { theme::GREEN };
    Frame::new().fill(theme::WELL).corner_radius(6).inner_margin(8).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label(RichText::new(DRIVE_NAMES[drive]).monospace().size(18.0).strong());
            drawings::lamp(ui, if is_lit { colour } else { theme::KEY }, is_lit);
            let label =
                present.map_or(RichText::new(EMPTY).weak(), |it| (&drives.disks[it].label).into());
            let slot = ComboBox::from_id_salt(drive).width(ui.available_width()).truncate();
            slot.selected_text(label).show_ui(ui, |ui| {
                for (place, disk) in drives.disks.iter().enumerate() {
                    let choice = ui.selectable_label(present == Some(place), &disk.label);
                    parts.on_click(choice, Command::MoveDisk(place, Some(drive)));
                }
                if let Some(place) = present {
                    parts.on_click(
                        ui.selectable_label(false, EMPTY),
                        Command::MoveDisk(place, None),
                    );
                }
            });
        });
    });
}

fn contents(ui: &mut Ui, parts: &mut Parts, disk: &DiskView, place: usize) {
    match disk.files.as_deref() {
        None => theme::note(ui, "It has no files to list: its program reads it by position."),
        Some([]) => theme::note(ui, "No files yet."),
        Some(files) => {
            let (id, height) = (format!("disk {place}"), FILE_ROWS.min(files.len() as f32));
            deck::list(ui, &id, height, files.len(), |ui, index| {
                let (name, facts) = &files[index];
                let name = |ui: &mut Ui| ui.add(Label::new(name).truncate());
                Sides::new().show(ui, name, |ui| ui.label(RichText::new(facts).small().weak()));
            });
        }
    }
    let mut is_protected = disk.is_protected;
    let tab = ui.checkbox(&mut is_protected, "Write-protected");
    parts.on_click(tab, Command::ProtectDisk(place, is_protected));
    ui.horizontal(|ui| {
        let export =
            ui.button("Export").on_hover_text("Write it as a .dsk into the folder of saves");
        parts.on_click(export, Command::ExportDisk(place));
        let revert = ui.add_enabled(disk.is_written, Button::new("Back to the original"));
        let revert = revert.on_hover_text("Export it, and restart with the disk as it came");
        parts.on_click(revert, Command::RevertDisk(place));
    });
    if disk.is_written {
        theme::note(
            ui,
            "What the Oric has written is kept in the library. Your file is as it was.",
        );
    }
}
