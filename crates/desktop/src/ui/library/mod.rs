//! The library: a grid of titles to search and choose from. Only the rows in sight are drawn.

mod card;
mod cursor;

use egui::{
    Align, Button, CentralPanel, Color32, EventFilter, Frame, Layout, Margin, Panel, Rect,
    RichText, ScrollArea, Sense, TextEdit, Ui, Vec2, vec2,
};
use oric_player::{Command, Entry, Pick, TitleId};

use self::card::Pictures;
use self::cursor::{PadSteps, Step};
use super::{Parts, theme};
use crate::action::Action;
use crate::cataloguer::Request;

const LEAST_CARD_WIDTH: f32 = 200.0;
const GAP: f32 = 12.0;

#[derive(Default)]
pub(crate) struct Library {
    /// `None` until the librarian has first answered.
    entries: Option<Vec<Entry>>,
    query: String,
    /// The places in `entries` of those that match the query, and which of these is chosen.
    found: Vec<usize>,
    chosen: usize,
    in_sight: Vec<TitleId>,
    pictures: Pictures,
    pad: PadSteps,
}

impl Library {
    pub(crate) fn set_entries(&mut self, entries: Vec<Entry>) {
        self.entries = Some(entries);
        self.search();
    }

    fn search(&mut self) {
        let entries = self.entries.iter().flatten().enumerate();
        self.found = entries.filter(|(_, it)| it.matches(&self.query)).map(|(at, _)| at).collect();
        self.chosen = self.chosen.min(self.found.len().saturating_sub(1));
    }

    fn entry(&self, place: usize) -> Option<&Entry> {
        self.entries.as_ref()?.get(*self.found.get(place)?)
    }

    /// A sheet may lie over the library, and then `has_input` is false.
    pub(super) fn show(&mut self, ui: &mut Ui, parts: &mut Parts, has_input: bool) {
        let (mut steps, now) = (Vec::new(), ui.input(|input| input.time));
        if has_input {
            steps.extend(cursor::steps_by_key(ui).into_iter().chain(self.pad.next(parts.pad, now)));
            self.pad
                .repeat_at
                .inspect(|time| ui.ctx().request_repaint_after_secs((time - now) as f32));
        }
        let bar = Panel::top("library").exact_size(56.0).frame(theme::panel(18, 10));
        let has_new_query = bar.show(ui, |ui| self.bar(ui, parts, has_input)).inner;
        if has_new_query {
            self.search();
            steps.insert(0, Step::Across(isize::MIN));
        }
        let frame = Frame::new().fill(theme::WELL).inner_margin(Margin { left: 18, ..6.into() });
        CentralPanel::default().frame(frame).show(ui, |ui| {
            let columns = (ui.available_width() / (LEAST_CARD_WIDTH + GAP)).max(1.0) as usize;
            steps.iter().for_each(|&step| self.take(step, columns, parts));
            match &self.entries {
                Some(entries) if self.found.is_empty() => say_why_empty(ui, parts, entries),
                _ => self.grid(ui, parts, columns, !steps.is_empty()),
            }
        });
    }

    /// Returns whether the query has changed.
    fn bar(&mut self, ui: &mut Ui, parts: &mut Parts, has_input: bool) -> bool {
        ui.spacing_mut().interact_size.y = 34.0;
        ui.spacing_mut().item_spacing.x = 10.0;
        let bar = ui.horizontal_centered(|ui| {
            ui.label(RichText::new("Library").heading().strong());
            let field = TextEdit::singleline(&mut self.query).hint_text("Type to search");
            let width = (ui.available_width() - 340.0).min(340.0);
            let field = ui.add(field.margin(vec2(10.0, 8.0)).desired_width(width));
            if has_input && ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            // Esc clears the field, and must not take the focus from it.
            let (horizontal_arrows, vertical_arrows, escape) = (true, true, true);
            let keys = EventFilter { tab: false, horizontal_arrows, vertical_arrows, escape };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(field.id, keys));
            let count = self.found.len();
            ui.weak(format!("{count} title{}", if count == 1 { "" } else { "s" }));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                parts.on_click(ui.button("Close").on_hover_text("Esc"), Action::ToggleLibrary);
                parts.on_click(ui.button("Add a folder…"), Action::Pick(Pick::Games));
            });
            field.changed()
        });
        bar.inner
    }

    fn take(&mut self, step: Step, columns: usize, parts: &mut Parts) {
        let last = self.found.len().saturating_sub(1);
        match step {
            Step::Across(by) => self.chosen = self.chosen.saturating_add_signed(by).min(last),
            Step::Rows(by) => {
                let moved = self.chosen.checked_add_signed(by * columns as isize);
                self.chosen = moved.unwrap_or(self.chosen % columns).min(last);
            }
            Step::Open => parts.actions.extend(self.entry(self.chosen).map(opening)),
            Step::Remove => parts.actions.extend(self.entry(self.chosen).and_then(removal)),
            Step::Back if self.query.is_empty() => parts.actions.push(Action::ToggleLibrary),
            Step::Back => {
                self.query.clear();
                self.search();
            }
        }
    }

    fn grid(&mut self, ui: &mut Ui, parts: &mut Parts, columns: usize, follows_choice: bool) {
        ui.style_mut().scroll_animation = egui::style::ScrollAnimation::none();
        ScrollArea::vertical().auto_shrink(false).show_viewport(ui, |ui, sight| {
            let width = (ui.available_width() / columns as f32 - GAP).floor();
            let size = vec2(width, card::height_for(width));
            let (pitch, origin) = (size + Vec2::splat(GAP), ui.max_rect().min + vec2(0.0, GAP));
            let place = |at: usize| {
                let (column, row) = (at % columns, at / columns);
                Rect::from_min_size(origin + pitch * vec2(column as f32, row as f32), size)
            };
            ui.set_height(self.found.len().div_ceil(columns) as f32 * pitch.y + GAP);
            if follows_choice {
                ui.scroll_to_rect(place(self.chosen).expand(GAP), None);
            }
            let [first, last] = [sight.top(), sight.bottom()].map(|y| (y / pitch.y) as usize);
            let shown = first * columns..((last + 1) * columns).min(self.found.len());
            self.pictures.start_frame();
            shown.clone().for_each(|at| self.card(ui, parts, at, place(at)));
            let in_sight: Vec<_> = shown.filter_map(|at| self.entry(at)?.title).collect();
            if in_sight != self.in_sight {
                self.in_sight = in_sight.clone();
                parts.actions.push(Action::Catalogue(Request::LookAt(in_sight)));
            }
        });
    }

    fn card(&mut self, ui: &Ui, parts: &mut Parts, at: usize, place: Rect) {
        let Some(entry) = self.entry(at).cloned() else { return };
        let card = ui.interact(place, ui.id().with(at), Sense::CLICK);
        let edge = match (at == self.chosen, card.hovered()) {
            (true, _) => theme::BRIGHT_RED,
            (_, true) => theme::FAINT,
            _ => Color32::TRANSPARENT,
        };
        let picture = entry.picture.as_ref().and_then(|path| self.pictures.get(ui.ctx(), path));
        card::draw(ui, place, &entry, picture, edge);
        if let Some(removal) = removal(&entry) {
            card.context_menu(|ui| parts.on_click(ui.button("Remove from the library…"), removal));
        }
        parts.on_click(card.on_hover_text(&entry.name), opening(&entry));
    }
}

fn opening(entry: &Entry) -> Action {
    entry.open.clone().into()
}

fn removal(entry: &Entry) -> Option<Action> {
    Some(Command::AskToRemove(entry.title?, entry.name.clone()).into())
}

fn say_why_empty(ui: &mut Ui, parts: &mut Parts, entries: &[Entry]) {
    ui.vertical_centered(|ui| {
        ui.add_space(ui.available_height() / 3.0);
        if !entries.is_empty() {
            ui.heading("No title has those words.");
            return;
        }
        ui.heading("Your games will be here.");
        ui.weak("Drop a folder of them on this window. They are not changed or moved.");
        ui.add_space(8.0);
        let button = Button::new("Add a folder…").fill(theme::RED).min_size(vec2(0.0, 34.0));
        parts.on_click(ui.add(button), Action::Pick(Pick::Games));
    });
}
