//! The cassette deck's panel.

use egui::{Button, Color32, Label, RichText, Sense, Sides, Ui, Vec2, vec2};
use oric_machine::TapeActivity;
use oric_tape::{FoundFile, Speed, TapeTime};

use super::{Parts, drawings, theme};
use crate::cassette::{Cassette, is_damaged};
use crate::command::{Action, Command, Pick};
use crate::folder::short;
use crate::view::DeckView;

const FILE_ROW_HEIGHT: f32 = 24.0;
const FILE_ROWS: f32 = 6.5;
const SAVES_SHOWN: usize = 3;

pub(super) fn show(ui: &mut Ui, parts: &mut Parts) {
    let deck = &parts.view.deck;
    let slot = drawings::cassette(ui, deck);
    if deck.cassette.is_none() {
        parts.on_click(
            slot.on_hover_cursor(egui::CursorIcon::PointingHand),
            Action::Pick(Pick::Anything),
        );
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

    match &deck.cassette {
        Some(cassette) => files(ui, parts, cassette),
        None => {
            ui.add_space(4.0);
            ui.horizontal(|ui| {
                parts.on_click(
                    ui.add(Button::new("Open a tape…").fill(theme::RED)),
                    Action::Pick(Pick::Anything),
                );
                if parts.view.has_demo {
                    parts.on_click(ui.button("Play the demo"), Command::OpenDemo);
                }
            });
        }
    }
    saves(ui, parts);
}

/// Minutes and seconds.
pub(super) fn clock(time: TapeTime) -> String {
    let seconds = time.as_secs_f64() as u64;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

/// The motor's lamp, what the deck is doing, and the counter.
fn status(ui: &mut Ui, deck: &DeckView) {
    let (colour, text) = match deck.activity {
        TapeActivity::Loading => (theme::GREEN, "Loading"),
        TapeActivity::Saving => (theme::BRIGHT_RED, "Saving"),
        TapeActivity::Starved => (theme::AMBER, "Waiting for tape"),
        _ if deck.motor => (theme::GREEN, "Motor on"),
        _ => (theme::KEY, "Motor off"),
    };
    let counter = match (&deck.saving, &deck.cassette) {
        (Some((length, _)), _) => clock(*length),
        (None, Some(cassette)) => {
            format!("{} / {}", clock(deck.position), clock(cassette.length()))
        }
        (None, None) => "0:00".into(),
    };
    let lamp = |ui: &mut Ui| {
        let (place, _) = ui.allocate_exact_size(Vec2::splat(16.0), Sense::hover());
        if deck.motor {
            ui.painter().circle_filled(place.center(), 8.0, colour.gamma_multiply(0.25));
        }
        ui.painter().circle_filled(place.center(), 5.0, colour);
        ui.label(text);
    };
    Sides::new().show(ui, lamp, |ui| ui.label(RichText::new(counter).monospace().size(15.0)));
}

fn keys(ui: &mut Ui, parts: &mut Parts) {
    let deck = &parts.view.deck;
    let keys = [
        ("⏮", "Rewind to the start", false, Command::WindTo(TapeTime::ZERO)),
        ("⏪", "Wind back five seconds", false, Command::WindBack),
        (
            "▶",
            "Play: the tape moves when the Oric runs the motor",
            deck.playing,
            Command::SetPlaying(true),
        ),
        ("⏹", "Stop", deck.cassette.is_some() && !deck.playing, Command::SetPlaying(false)),
        ("⏩", "Wind on five seconds", false, Command::WindOn),
        ("⏏", "Eject", false, Command::Eject),
    ];
    let count = keys.len() as f32;
    let width = (ui.available_width() - (count - 1.0) * ui.spacing().item_spacing.x) / count;
    ui.add_enabled_ui(deck.cassette.is_some(), |ui| {
        ui.horizontal(|ui| {
            for (sign, hint, is_down, command) in keys {
                let key = Button::new(RichText::new(sign).size(16.0)).selected(is_down);
                parts.on_click(
                    ui.add_sized([width.floor(), 32.0], key).on_hover_text(hint),
                    command,
                );
            }
        });
    });
}

fn files(ui: &mut Ui, parts: &mut Parts, cassette: &Cassette) {
    theme::section(ui, "On this tape");
    let position = parts.view.deck.position;
    if cassette.files.is_empty() {
        let is_blank = cassette.length() == TapeTime::ZERO;
        theme::note(
            ui,
            if is_blank { "Nothing yet." } else { "No file in the ROM's format was found." },
        );
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let list =
            egui::ScrollArea::vertical().id_salt("files").max_height(FILE_ROWS * FILE_ROW_HEIGHT);
        list.min_scrolled_height(FILE_ROWS * FILE_ROW_HEIGHT).show_rows(
            ui,
            FILE_ROW_HEIGHT,
            cassette.files.len(),
            |ui, rows| {
                for index in rows {
                    let found = &cassette.files[index];
                    let row = file_row(ui, found, cassette.file_at(position) == Some(index));
                    if row.double_clicked() {
                        parts.actions.push(Command::LoadFrom(found.leader_start).into());
                    } else {
                        parts.on_click(row, Command::WindTo(found.leader_start));
                    }
                }
            },
        );
    });
    if cassette.length() > TapeTime::ZERO {
        let start = cassette
            .file_at(position)
            .map_or(TapeTime::ZERO, |index| cassette.files[index].leader_start);
        let text = if cassette.file_at(position).is_some_and(|index| index > 0) {
            "Restart and load this file"
        } else {
            "Restart and load the tape"
        };
        parts.on_click(ui.button(text), Command::LoadFrom(start));
    }
}

fn file_row(ui: &mut Ui, found: &FoundFile, is_at_head: bool) -> egui::Response {
    let (file, header) = (&found.file, found.file.header());
    let name = if file.name().is_empty() { "(no name)".into() } else { file.display_name() };
    let colour = if is_damaged(found) { theme::AMBER } else { theme::TEXT };
    let size = match file.body().len() {
        bytes @ ..1000 => format!("{bytes} B"),
        bytes => format!("{:.1} KB", bytes as f32 / 1024.0),
    };
    let facts = RichText::new(format!("{} · {size}", file.kind())).small().weak();
    let row = Button::new(RichText::new(&name).color(colour))
        .right_text(facts)
        .truncate()
        .fill(if is_at_head { theme::KEY } else { Color32::TRANSPARENT })
        .min_size(vec2(ui.available_width(), FILE_ROW_HEIGHT));
    ui.add(row).on_hover_ui(|ui| {
        ui.strong(name);
        let speed = if found.speed == Speed::Slow { "Slow" } else { "Fast" };
        let autorun = if file.autoruns() { ", starts by itself" } else { "" };
        ui.label(format!(
            "At {}. {speed}, #{:04X} to #{:04X}{autorun}.",
            clock(found.leader_start),
            header.start,
            header.end
        ));
        if is_damaged(found) {
            ui.colored_label(theme::AMBER, "Some of it is damaged or missing.");
        }
        theme::note(ui, "Click to wind to it. Double-click to restart and load it.");
    })
}

fn saves(ui: &mut Ui, parts: &mut Parts) {
    let deck = &parts.view.deck;
    theme::section(ui, "Saves");
    let folder = short(&parts.settings.folder().0);
    theme::note(ui, "Whatever the Oric saves is kept in");
    parts.on_click(ui.add(egui::Link::new(folder)), Action::ShowFolder);
    for name in deck.saved.iter().rev().take(SAVES_SHOWN) {
        ui.add(Label::new(name).truncate());
    }
    ui.horizontal(|ui| {
        parts.on_click(
            ui.button("Blank tape").on_hover_text("Put in a new tape for the saves to come"),
            Command::InsertBlank,
        );
        let saves = ui.add_enabled(deck.has_saves, Button::new("Insert your saves"));
        parts.on_click(
            saves.on_hover_text("Wound to the latest, ready for CLOAD"),
            Command::InsertSaves,
        );
    });
}
