//! The sheet of settings. Each takes effect at once.

use egui::{Align, Label, Layout, RichText, Slider, Ui, vec2};
use oric_player::{Command, KeyMode, Pick, Port};

use super::{Parts, theme};
use crate::action::Action;

const PORTS: [(Port, &str); 4] = [
    (Port::Nothing, "Nothing"),
    (Port::Printer, "Printer"),
    (Port::Ijk, "IJK joystick"),
    (Port::Altai, "Altai joystick"),
];

pub(super) fn show(ui: &mut Ui, parts: &mut Parts) {
    row(ui, "Tapes", |ui| {
        let choices = [(true, "Flat out"), (false, "In real time, with their sound")];
        choose(ui, &mut parts.settings.fast_tape, &choices);
    });
    row(ui, "Picture", |ui| {
        ui.horizontal(|ui| {
            ui.checkbox(&mut parts.settings.scan_lines, "Scan lines");
            ui.add_space(10.0);
            ui.checkbox(&mut parts.settings.square_pixels, "Square pixels");
        });
    });
    row(ui, "Volume", |ui| {
        _ = ui.add(Slider::new(&mut parts.settings.volume, 0..=100).suffix("%"))
    });
    row(ui, "Keys", |ui| {
        let choices = [(KeyMode::Character, "By character"), (KeyMode::Position, "By position")];
        choose(ui, &mut parts.settings.keys, &choices);
        let meaning = match parts.settings.keys {
            KeyMode::Character => "A key types what is printed on it, on any layout.",
            KeyMode::Position => "A key is the Oric's key in the same place, as games expect.",
        };
        theme::note(ui, meaning);
    });
    row(ui, "Printer port", |ui| port(ui, parts));
    row(ui, "Tape socket", |ui| {
        let mut fitted = parts.view.vsync_cable;
        parts.on_click(ui.checkbox(&mut fitted, "Vsync cable"), Command::FitVsyncCable(fitted));
        theme::note(ui, "Some programs follow the beam with it, for smoother movement.");
    });
    row(ui, "Folder", |ui| {
        ui.add_space(4.0);
        ui.add(Label::new(parts.folder()).wrap());
        ui.horizontal(|ui| {
            parts.on_click(ui.button("Choose…"), Action::Pick(Pick::Folder));
            parts.on_click(ui.button("Show"), Action::ShowFolder);
        });
        let text = "Saves, snapshots, screenshots and printouts go here. Nothing is ever replaced.";
        theme::note(ui, text);
    });
}

fn port(ui: &mut Ui, parts: &mut Parts) {
    let mut port = parts.view.port;
    choose(ui, &mut port, &PORTS);
    if port != parts.view.port {
        parts.actions.push(Command::Plug(port).into());
    }
    match port {
        Port::Nothing => theme::note(ui, "A gamepad presses the keys set under Controls."),
        Port::Printer => theme::note(ui, "LPRINT and LLIST go to a text file in the folder below."),
        Port::Ijk | Port::Altai => {
            let text = "The arrows and Left Alt work it, besides a gamepad";
            ui.checkbox(&mut parts.settings.joystick_keys, text);
        }
    }
}

fn row(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    ui.horizontal_top(|ui| {
        let size = vec2(110.0, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.label(RichText::new(title).weak());
        });
        ui.vertical(contents);
    });
}

fn choose<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, choices: &[(T, &str)]) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 16.0;
        for &(choice, text) in choices {
            ui.radio_value(value, choice, text);
        }
    });
}
