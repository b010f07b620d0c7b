//! The menus and buttons above the picture.

use egui::{Align, Button, Label, Layout, MenuBar, RichText, Ui};
use oric_machine::Model;
use oric_player::{Command, Pace, Pick};

use super::{Parts, Sheet};
use crate::action::Action;

const MODELS: [Model; 3] = [Model::Atmos, Model::Oric1, Model::Oric1With16K];
/// In less, the narrowest window's toolbar would overflow.
const ROOM_FOR_ALL_BUTTONS: f32 = 280.0;
const LEAST_LABEL_WIDTH: f32 = 60.0;

pub(super) fn show(ui: &mut Ui, parts: &mut Parts, shows_deck: bool) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 9.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.menu_button("File", |ui| file_menu(ui, parts));
        ui.menu_button("Machine", |ui| machine_menu(ui, parts));
        parts.on_click(ui.button("Library").on_hover_text("Shift F2"), Action::ToggleLibrary);
        let controls = ui.button("Controls").on_hover_text("Shift F6");
        parts.on_click(controls, Action::Toggle(Sheet::Controls));
        parts.on_click(ui.button("Settings"), Action::Toggle(Sheet::Settings));
        parts.on_click(ui.button("Help").on_hover_text("F1"), Action::Toggle(Sheet::Help));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let deck = if shows_deck { "Hide deck" } else { "Show deck" };
            parts.on_click(ui.button(deck).on_hover_text("F3"), Action::ToggleDeck);
            if ui.available_width() > ROOM_FOR_ALL_BUTTONS {
                let full_screen = ui.button("Full screen").on_hover_text("F11");
                parts.on_click(full_screen, Action::ToggleFullScreen);
            }
            let undo = ui.add_enabled(parts.view.undo.is_some(), Button::new("Undo"));
            let hint = format!("Undo {} (Shift F8)", parts.view.undo.unwrap_or_default());
            parts.on_click(undo.on_hover_text(hint), Command::Undo);
            parts.on_click(ui.button("Reset").on_hover_text("F10"), Command::Reset);
            let pause = Button::selectable(parts.view.pace == Pace::Paused, "Pause");
            parts.on_click(ui.add(pause).on_hover_text("F9"), Command::TogglePause);
            ui.add_space(12.0);
            let machine = format!("{} · {}", parts.view.model, parts.view.rom.name());
            if ui.available_width() > LEAST_LABEL_WIDTH {
                ui.add(Label::new(RichText::new(machine).weak()).truncate());
            }
        });
    });
}

fn item(ui: &mut Ui, parts: &mut Parts, text: &str, key: &str, action: impl Into<Action>) {
    parts.on_click(ui.add(Button::new(text).shortcut_text(key)), action);
}

fn space_out(ui: &mut Ui) {
    ui.set_min_width(280.0);
    ui.spacing_mut().button_padding.x = 8.0;
    ui.spacing_mut().item_spacing.y = 2.0;
}

fn file_menu(ui: &mut Ui, parts: &mut Parts) {
    space_out(ui);
    item(ui, parts, "Open and play…", "F2", Action::Pick(Pick::Anything));
    item(ui, parts, "Library", "Shift F2", Action::ToggleLibrary);
    item(ui, parts, "Insert a tape without loading…", "", Action::Pick(Pick::TapeToInsert));
    item(ui, parts, "Play the demo", "", Command::OpenDemo);
    ui.separator();
    item(ui, parts, "Paste", "Ctrl V", Action::Paste);
    item(ui, parts, "Type a listing…", "", Action::Pick(Pick::Listing));
    ui.separator();
    item(ui, parts, "Take a snapshot", "F5", Command::TakeSnapshot);
    item(ui, parts, "Resume this title's snapshot", "F7", Command::ResumeLatestSnapshot);
    item(ui, parts, "Go on from…", "Shift F7", Action::Toggle(Sheet::States));
    item(ui, parts, "Take a screenshot", "F12", Command::TakeScreenshot);
    item(ui, parts, "Show the folder of saves", "", Action::ShowFolder);
    ui.separator();
    item(ui, parts, "Quit", "", Command::Quit);
}

fn machine_menu(ui: &mut Ui, parts: &mut Parts) {
    space_out(ui);
    let view = parts.view;
    let pause = if view.pace == Pace::Paused { "Go on" } else { "Pause" };
    item(ui, parts, pause, "F9", Command::TogglePause);
    item(ui, parts, "Reset", "F10", Command::Reset);
    item(ui, parts, "Button under the case (NMI)", "Shift F10", Command::Nmi);
    ui.separator();
    for model in MODELS {
        let choice = ui.radio(model == view.model, model.to_string());
        if model != view.model {
            parts.on_click(choice, Command::Switch(view.rom_for(model).clone(), model));
        }
    }
    ui.separator();
    for rom in view.roms.iter() {
        let choice = ui.radio(*rom == view.rom, rom.name());
        if *rom != view.rom {
            parts.on_click(choice, Command::Switch(rom.clone(), view.model_for(rom)));
        }
    }
    let mut chooses = view.chooses_rom;
    let choice = ui.checkbox(&mut chooses, "Choose the BASIC for each tape");
    let keep = Command::Switch(view.rom.clone(), view.model);
    parts.on_click(choice, if chooses { Command::ChooseRomForEachTape } else { keep });
    item(ui, parts, "Install a ROM…", "", Action::Pick(Pick::Rom));
    item(ui, parts, "Debugger", "Shift F3", Action::ToggleDebugger);
}
