//! The cassette deck's panel.

use egui::{Button, Color32, Label, RichText, Sides, Ui, vec2};
use oric_machine::TapeActivity;
use oric_player::{Command, DeckView, Inlay, Pick};
use oric_tape::live::Level;
use oric_tape::{FoundFile, Speed, TapeTime};

use super::{Parts, drawings, theme};
use crate::action::Action;
use crate::leads::LineOrder;

const ROW_HEIGHT: f32 = 24.0;
const SET_ROWS: f32 = 3.5;
const FILE_ROWS: f32 = 6.5;
const SAVES_SHOWN: usize = 3;

pub(super) fn show(ui: &mut Ui, parts: &mut Parts) {
    let deck = &parts.view.deck;
    let slot = drawings::cassette(ui, deck);
    if deck.inlay.is_none() {
        let slot = slot.on_hover_cursor(egui::CursorIcon::PointingHand);
        parts.on_click(slot, Action::Pick(Pick::Anything));
    }
    status(ui, deck);
    if let Some(position) = drawings::progress(ui, deck) {
        parts.actions.push(Command::WindTo(position).into());
    }
    drawings::trace(ui, deck);
    keys(ui, parts);
    let mut real_time = !parts.settings.fast_tape;
    ui.checkbox(&mut real_time, "Real time, with the tape's sound").on_hover_text("F4");
    parts.settings.fast_tape = !real_time;

    set(ui, parts);
    match &deck.inlay {
        Some(_) if deck.line_in.is_some() => {}
        Some(inlay) => files(ui, parts, inlay),
        None => {
            ui.add_space(4.0);
            ui.horizontal(|ui| {
                let open = ui.add(Button::new("Open a tape…").fill(theme::RED));
                parts.on_click(open, Action::Pick(Pick::Anything));
                parts.on_click(ui.button("Play the demo"), Command::OpenDemo);
            });
        }
    }
    lead(ui, parts);
    saves(ui, parts);
}

fn lead(ui: &mut Ui, parts: &mut Parts) {
    let deck = &parts.view.deck;
    theme::section(ui, "A real lead");
    ui.horizontal(|ui| {
        let (has_in, has_out) = (deck.line_in.is_some(), deck.has_line_out);
        let line_in = ui.add(Button::new("Line in").selected(has_in));
        let line_in = line_in.on_hover_text("Load from a recorder on the sound input");
        parts.on_click(line_in, Action::Line(LineOrder::In(!has_in)));
        let line_out = ui.add(Button::new("Line out").selected(has_out));
        let line_out = line_out.on_hover_text("Play each save to the sound output");
        parts.on_click(line_out, Action::Line(LineOrder::Out(!has_out)));
    });
    if let Some(line) = &deck.line_in {
        let colour = if line.meter.level() == Level::Good { theme::GREEN } else { theme::AMBER };
        ui.add(egui::ProgressBar::new(line.meter.share()).fill(colour).desired_height(6.0));
        ui.add(Label::new(format!("Open, {}: {}", line.meter.level(), line.device)).truncate());
    }
    if deck.has_line_out {
        theme::note(ui, "Saves go to the line out, and the Oric is silent.");
    }
}

/// The motor's lamp, what the deck is doing, and the counter.
fn status(ui: &mut Ui, deck: &DeckView) {
    let colour = match deck.activity {
        TapeActivity::Saving => theme::BRIGHT_RED,
        TapeActivity::Starved => theme::AMBER,
        _ if deck.motor => theme::GREEN,
        _ => theme::KEY,
    };
    let (text, counter) = (deck.status(), deck.counter());
    let lamp = |ui: &mut Ui| {
        drawings::lamp(ui, colour, deck.motor);
        ui.label(text);
    };
    Sides::new().show(ui, lamp, |ui| ui.label(RichText::new(counter).monospace().size(15.0)));
}

fn keys(ui: &mut Ui, parts: &mut Parts) {
    let deck = &parts.view.deck;
    let play_hint = "Play: the tape moves when the Oric runs the motor";
    let keys = [
        ("⏮", "Rewind to the start", false, Command::WindTo(TapeTime::ZERO)),
        ("⏪", "Wind back five seconds", false, Command::WindBack),
        ("▶", play_hint, deck.playing, Command::SetPlaying(true)),
        ("⏹", "Stop", deck.inlay.is_some() && !deck.playing, Command::SetPlaying(false)),
        ("⏩", "Wind on five seconds", false, Command::WindOn),
        ("⏏", "Eject", false, Command::Eject),
    ];
    let count = keys.len() as f32;
    let width = (ui.available_width() - (count - 1.0) * ui.spacing().item_spacing.x) / count;
    ui.add_enabled_ui(deck.inlay.is_some() && deck.line_in.is_none(), |ui| {
        ui.horizontal(|ui| {
            for (sign, hint, is_down, command) in keys {
                let key = Button::new(RichText::new(sign).size(16.0)).selected(is_down);
                let key = ui.add_sized([width.floor(), 32.0], key);
                parts.on_click(key.on_hover_text(hint), command);
            }
        });
    });
}

fn set(ui: &mut Ui, parts: &mut Parts) {
    let (labels @ [_, _, ..], present) = (&parts.view.deck.set.0[..], parts.view.deck.set.1) else {
        return;
    };
    theme::section(ui, "Tapes in this set");
    list(ui, "set", SET_ROWS.min(labels.len() as f32), labels.len(), |ui, index| {
        let row = row(ui, Button::new(&labels[index]).right_text(""), index == present);
        parts.on_click(row.on_hover_text("Click to put it in"), Command::ChooseFromSet(index));
    });
}

/// A list of `count` rows, with room for `height` of them.
pub(super) fn list(
    ui: &mut Ui,
    id: &str,
    height: f32,
    count: usize,
    mut show: impl FnMut(&mut Ui, usize),
) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = egui::ScrollArea::vertical().id_salt(id).max_height(height * ROW_HEIGHT);
        let area = area.min_scrolled_height(height * ROW_HEIGHT);
        area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| rows.for_each(|index| show(ui, index)));
    });
}

fn row(ui: &mut Ui, button: Button, is_present: bool) -> egui::Response {
    let fill = if is_present { theme::KEY } else { Color32::TRANSPARENT };
    ui.add(button.truncate().fill(fill).min_size(vec2(ui.available_width(), ROW_HEIGHT)))
}

fn files(ui: &mut Ui, parts: &mut Parts, inlay: &Inlay) {
    theme::section(ui, "On this tape");
    let at_head = inlay.file_at(parts.view.deck.position);
    if inlay.files().is_empty() {
        let is_blank = inlay.length() == TapeTime::ZERO;
        let text = if is_blank { "Nothing yet." } else { "No file in the ROM's format was found." };
        theme::note(ui, text);
    }
    list(ui, "files", FILE_ROWS, inlay.files().len(), |ui, index| {
        let found = &inlay.files()[index];
        let row = file_row(ui, found, at_head == Some(index));
        if row.double_clicked() {
            parts.actions.push(Command::LoadFrom(found.leader_start).into());
        } else {
            parts.on_click(row, Command::WindTo(found.leader_start));
        }
    });
    if inlay.length() > TapeTime::ZERO {
        let start = at_head.map_or(TapeTime::ZERO, |index| inlay.files()[index].leader_start);
        let text = match at_head {
            Some(1..) => "Restart and load this file",
            _ => "Restart and load the tape",
        };
        parts.on_click(ui.button(text), Command::LoadFrom(start));
    }
}

fn file_row(ui: &mut Ui, found: &FoundFile, is_at_head: bool) -> egui::Response {
    let (file, header) = (&found.file, found.file.header());
    let (name, facts) = Inlay::describe(found);
    let colour = if Inlay::is_damaged(found) { theme::AMBER } else { theme::TEXT };
    let facts = RichText::new(facts).small().weak();
    let button = Button::new(RichText::new(&name).color(colour)).right_text(facts);
    row(ui, button, is_at_head).on_hover_ui(|ui| {
        ui.strong(name);
        let speed = match found.speed {
            _ if found.is_turbo => "Turbo",
            Speed::Slow => "Slow",
            _ => "Fast",
        };
        let autorun = if file.autoruns() { ", starts by itself" } else { "" };
        let place = DeckView::clock(found.leader_start);
        ui.label(format!(
            "At {place}. {speed}, #{:04X} to #{:04X}{autorun}.",
            header.start, header.end
        ));
        if Inlay::is_damaged(found) {
            ui.colored_label(theme::AMBER, "Some of it is damaged or missing.");
        }
        theme::note(ui, "Click to wind to it. Double-click to restart and load it.");
    })
}

fn saves(ui: &mut Ui, parts: &mut Parts) {
    let deck = &parts.view.deck;
    theme::section(ui, "Saves");
    let folder = parts.folder();
    theme::note(ui, "Whatever the Oric saves is kept in");
    parts.on_click(ui.add(egui::Link::new(folder)), Action::ShowFolder);
    for name in deck.saved.iter().rev().take(SAVES_SHOWN) {
        ui.add(Label::new(name).truncate());
    }
    ui.horizontal(|ui| {
        let blank =
            ui.button("Blank tape").on_hover_text("Put in a new tape for the saves to come");
        parts.on_click(blank, Command::InsertBlank);
        let saves = ui.add_enabled(deck.has_saves, Button::new("Insert your saves"));
        let saves = saves.on_hover_text("Wound to the latest, ready for CLOAD");
        parts.on_click(saves, Command::InsertSaves);
    });
}
