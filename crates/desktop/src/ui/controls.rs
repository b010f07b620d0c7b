//! The sheet on which a gamepad's directions and buttons are given keys.

use egui::{Button, Color32, Id, RichText, Ui, vec2};
use oric_machine::Key;
use oric_player::{Bindings, Command, Switch};

use super::{Parts, theme};

/// An Atmos's keys by their names, with their widths where those are not 1.
const ROWS: [&str; 5] = [
    "1 2 3 4 5 6 7 8 9 0 - = \\",
    "ESC Q W E R T Y U I O P [ ] DEL",
    "CTRL:1.3 A S D F G H J K L ; ' RETURN:1.7",
    "LEFT_SHIFT:2 Z X C V B N M , . / RIGHT_SHIFT:2",
    "LEFT:1.2 DOWN:1.2 SPACE:7.7 UP:1.2 RIGHT:1.3 FUNCT:1.4",
];
const ROW_WIDTH: f32 = 14.0;
const GAP: f32 = 4.0;

pub(super) fn show(ui: &mut Ui, parts: &mut Parts) {
    let memory = Id::new("chosen switch");
    let remembered = ui.data(|data| data.get_temp(memory)).unwrap_or(Switch::Left);
    let mut chosen = parts.pad.switches().next().unwrap_or(remembered);
    ui.label("Choose a direction or a button, here or on the gamepad, and then its key.");
    ui.spacing_mut().item_spacing = vec2(GAP, GAP);
    ui.spacing_mut().button_padding.x = 0.0;
    ui.add_space(4.0);
    switches(ui, parts, &mut chosen);
    ui.add_space(10.0);
    keyboard(ui, parts, chosen);
    ui.data_mut(|data| data.insert_temp(memory, chosen));

    ui.add_space(10.0);
    ui.reset_style();
    let suggestion = parts.view.suggestion.as_ref();
    ui.label(suggestion.map_or("Trying each key…", |suggestion| &suggestion.text));
    ui.horizontal(|ui| {
        if let Some(bindings) = suggestion.and_then(|suggestion| suggestion.bindings.clone()) {
            let button = ui.add(Button::new("Use the suggestion").fill(theme::RED));
            parts.on_click(button, Command::Bind(bindings));
        }
        parts.on_click(ui.button("Usual keys"), Command::Bind(Bindings::default()));
    });
}

fn switches(ui: &mut Ui, parts: &Parts, chosen: &mut Switch) {
    ui.columns(Switch::ALL.len(), |columns| {
        for (ui, switch) in columns.iter_mut().zip(Switch::ALL) {
            ui.vertical_centered_justified(|ui| {
                theme::note(ui, format!("{switch:?}"));
                let is_given = parts.view.bindings.given(switch).is_some();
                let colour = if is_given { theme::AMBER } else { theme::TEXT };
                let legend = RichText::new(parts.view.legend(switch)).small().color(colour);
                let fill = if *chosen == switch { theme::RED } else { theme::WELL };
                if ui.add(Button::new(legend).fill(fill).min_size(vec2(0.0, 44.0))).clicked() {
                    *chosen = switch;
                }
            });
        }
    });
}

/// The key of the `chosen` switch is red, and those that the program reads are edged in green.
fn keyboard(ui: &mut Ui, parts: &mut Parts, chosen: Switch) {
    let view = parts.view;
    let unit = ui.available_width() / ROW_WIDTH;
    for row in ROWS {
        ui.horizontal(|ui| {
            let width: f32 = keys_of(row).map(|(_, width)| width).sum();
            ui.add_space((ROW_WIDTH - width) * unit / 2.0);
            for (key, width) in keys_of(row) {
                let is_given = view.bindings.given(chosen) == Some(key);
                let is_read = view.suggestion.as_ref().is_some_and(|it| it.keys.contains(&key));
                let name = key.name();
                let size = if name.len() > 1 { 11.0 } else { 15.0 };
                let cap = Button::new(RichText::new(name).size(size))
                    .fill(if is_given { theme::RED } else { theme::KEY })
                    .stroke((1.5, if is_read { theme::GREEN } else { Color32::TRANSPARENT }));
                if ui.add_sized([width * unit - GAP, 38.0], cap).clicked() {
                    let mut bindings = view.bindings.clone();
                    bindings.set(chosen, (!is_given).then_some(key));
                    parts.actions.push(Command::Bind(bindings).into());
                }
            }
        });
    }
}

fn keys_of(row: &str) -> impl Iterator<Item = (Key, f32)> {
    row.split(' ').filter_map(|cap| {
        let (name, width) = cap.split_once(':').unwrap_or((cap, "1"));
        Some((Key::named(&name.replace('_', " "))?, width.parse().ok()?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_is_there_once() {
        let shown: Vec<Key> = ROWS.into_iter().flat_map(keys_of).map(|(key, _)| key).collect();
        assert!(Key::all().all(|key| shown.contains(&key)) && shown.len() == Key::all().count());
    }
}
