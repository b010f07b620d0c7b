//! The debugger's panel.

use egui::{Color32, Key, Label, RichText, ScrollArea, Sense, Shape, Stroke, TextEdit, Ui, vec2};
use oric_player::{Command, DebugView, Pace};
use oric_tape::text::printable;

use super::{Parts, drawings, theme};
use crate::action::Action;

pub(super) const WIDTH: f32 = 460.0;
const LEAST_LOG_HEIGHT: f32 = 72.0;
const KEYS: [(&str, &str, &str); 5] = [
    ("Reverse", "reverse", "Run backwards to the last stop"),
    ("Back", "back", "Go back one instruction"),
    ("Step", "step", "Run one instruction"),
    ("Over", "next", "Step over a call"),
    ("Out", "finish", "Step out of this routine"),
];

/// These show with the source.
const LINE_KEYS: [(&str, &str, &str); 3] = [
    ("Line back", "back line", "Go back one line, or one statement of BASIC"),
    ("Line", "step line", "Run one line, or one statement of BASIC"),
    ("Line over", "next line", "Run one line, and all that it calls"),
];

/// There is no `command` until the panel has been shown.
pub(super) fn show(
    ui: &mut Ui,
    parts: &mut Parts,
    debug: &DebugView,
    command: &mut Option<String>,
) {
    let (is_new, command) = (command.is_none(), command.get_or_insert_default());
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal(|ui| {
        buttons(ui, parts, &KEYS);
        let label = if parts.view.pace == Pace::Paused { "Run" } else { "Stop" };
        parts.on_click(ui.button(label).on_hover_text("F9"), Command::TogglePause);
    });
    let panel = &debug.panel;
    text(ui, &panel.registers, theme::GREEN);
    let edit = TextEdit::singleline(command).hint_text("break 4000, mem 400, help");
    let edit = ui.add(edit.desired_width(f32::INFINITY).font(egui::TextStyle::Monospace));
    if edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        parts.actions.push(Action::Debug(std::mem::take(command)));
        edit.request_focus();
    } else if is_new {
        edit.request_focus();
    }
    // The log takes the room that the views below it left in the last frame.
    let views_id = ui.id().with("views");
    let views_height = ui.data(|data| data.get_temp(views_id)).unwrap_or(f32::INFINITY);
    let height = (ui.available_height() - views_height).max(LEAST_LOG_HEIGHT);
    let log = ScrollArea::both().id_salt("log").stick_to_bottom(true).auto_shrink(false);
    log.max_height(height).min_scrolled_height(height).show(ui, |ui| {
        ui.add(Label::new(RichText::new(&debug.log).monospace().size(11.0)).extend())
    });
    let top = ui.min_rect().bottom();
    ui.separator();
    waveform(ui, &panel.waveform);
    text(ui, &panel.tape, theme::TEXT);
    ui.separator();
    if let Some(source) = &panel.source {
        ui.horizontal(|ui| buttons(ui, parts, &LINE_KEYS));
        for line in source.lines().map(printable) {
            let colour = if line.starts_with('>') { theme::AMBER } else { theme::TEXT };
            ui.add(Label::new(RichText::new(line).monospace().size(11.5).color(colour)).truncate());
        }
        ui.separator();
    }
    // The source takes the VIA's room.
    let via = Some(&panel.via).filter(|_| panel.source.is_none());
    for view in [Some(&panel.code), via, Some(&panel.memory)].into_iter().flatten() {
        text(ui, view, theme::TEXT);
        ui.separator();
    }
    let views_height = ui.cursor().top() - top;
    ui.data_mut(|data| data.insert_temp(views_id, views_height));
}

fn buttons(ui: &mut Ui, parts: &mut Parts, keys: &[(&str, &str, &str)]) {
    for &(label, line, hint) in keys {
        parts.on_click(ui.button(label).on_hover_text(hint), Action::Debug(line.into()));
    }
}

fn text(ui: &mut Ui, text: &str, colour: Color32) {
    ui.label(RichText::new(text).monospace().size(11.5).color(colour));
}

/// CB1, with a line where the CPU is.
fn waveform(ui: &mut Ui, trace: &(bool, Vec<f32>)) {
    let (place, _) = ui.allocate_exact_size(vec2(ui.available_width(), 40.0), Sense::hover());
    let points = drawings::wave(trace.clone(), place.shrink2(vec2(0.0, 6.0)));
    ui.painter().add(Shape::line(points, Stroke::new(1.5, theme::GREEN)));
    ui.painter().vline(place.center().x, place.y_range(), Stroke::new(1.5, theme::AMBER));
}
