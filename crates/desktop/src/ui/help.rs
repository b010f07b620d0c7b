//! The sheet that F1 shows.

use egui::{Frame, Grid, Label, Layout, Margin, RichText, Ui, UiBuilder};

use super::{Parts, theme};
use crate::input::shortcuts;

const ORIC_KEYS: &[(&str, &str)] = &[
    ("Backspace", "DEL"),
    ("Left Alt", "FUNCT"),
    ("Ctrl C", "Stop a BASIC program"),
    ("Ctrl T", "Capitals on or off"),
    ("Ctrl L", "Clear the screen"),
];
const JOYSTICK_KEYS: &[(&str, &str)] = &[("Arrows", "Move"), ("Left Alt", "Fire; Right Ctrl too")];

pub(super) fn show(ui: &mut Ui, _: &mut Parts) {
    ui.label("Drop a tape or a disk on this window, and it starts. Zips, recordings, snapshots, BASIC listings and ROMs can be dropped too, and a folder of games goes into the library. Where you are is kept when you leave.");
    ui.columns_const(|[left, right]| {
        // Columns would justify the text.
        let right = &mut right.new_child(UiBuilder::new().layout(Layout::default()));
        keys(left, "The player", shortcuts::HELP);
        keys(right, "The Oric", ORIC_KEYS);
        keys(right, "A joystick, once plugged in", JOYSTICK_KEYS);
        theme::note(right, "Plug one in under Settings. Without one, a gamepad presses the keys that are set under Controls. Its Guide button opens the library.");
        theme::section(right, "Saving");
        right.label("CSAVE\"NAME\", or a game's own save, goes to a new file by itself. CLOAD\"\" loads it back.");
    });
}

fn keys(ui: &mut Ui, title: &str, rows: &[(&str, &str)]) {
    theme::section(ui, title);
    let cap = Frame::new().fill(theme::KEY).corner_radius(4).inner_margin(Margin::symmetric(7, 0));
    Grid::new(title).spacing([10.0, 3.0]).min_col_width(76.0).show(ui, |ui| {
        for (key, meaning) in rows {
            cap.show(ui, |ui| ui.add(Label::new(RichText::new(*key).small().strong()).extend()));
            ui.add(Label::new(*meaning).extend());
            ui.end_row();
        }
    });
}
