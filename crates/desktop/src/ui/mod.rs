//! All that is drawn around and over the Oric's picture. It reads a [`View`] and gives [`Action`]s.

mod controls;
mod debugger;
mod deck;
mod drawings;
mod drives;
mod help;
mod library;
mod notices;
mod screen;
mod settings;
mod states;
mod theme;
mod toolbar;

use egui::{Context, Frame, Id, Modal, Panel, Rect, RichText, ScrollArea, Ui, Vec2, vec2};
use oric_native::NativeHost;
use oric_player::{Host, Notice, Pad, Settings, View};

use library::Library;
use notices::Notices;

use crate::action::Action;

const DECK_WIDTH: f32 = 300.0;
const TOOLBAR_HEIGHT: f32 = 38.0;
/// In less than this, the picture is all that is shown.
const LEAST_ROOM: Vec2 = vec2(DECK_WIDTH + 200.0, 240.0);

/// A page that covers the rest, and takes the keyboard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sheet {
    Help,
    Settings,
    Controls,
    States,
}

#[derive(Default)]
pub(crate) struct Interface {
    pub(crate) sheet: Option<Sheet>,
    /// While it is open, the library is shown in place of all else.
    pub(crate) library: Option<Library>,
    /// The gamepads' switches, while [the game waits](Self::covers_game).
    pub(crate) pad: Pad,
    pub(crate) is_full_screen: bool,
    /// The full screen starts with the picture alone, whatever the window shows.
    has_deck_in_full_screen: bool,
    notices: Notices,
    /// What has been typed for the debugger.
    command: Option<String>,
}

/// What each part of the UI works with.
struct Parts<'a> {
    view: &'a View,
    pad: Pad,
    settings: &'a mut Settings,
    actions: &'a mut Vec<Action>,
}

impl Parts<'_> {
    /// Where saves go.
    fn folder(&self) -> String {
        let host = NativeHost::default();
        host.describe(&self.settings.folder(&host))
    }

    /// Does `action` if `widget` was clicked.
    fn on_click(&mut self, widget: egui::Response, action: impl Into<Action>) {
        if widget.clicked() {
            self.actions.push(action.into());
        }
    }
}

impl Interface {
    pub(crate) fn new(context: &Context) -> Self {
        theme::apply(context);
        Self::default()
    }

    pub(crate) fn tell(&mut self, notice: Notice) {
        self.notices.add(notice, false);
    }

    pub(crate) fn clear_notices(&mut self) {
        self.notices = Notices::default();
    }

    /// Says what a key has just switched to, in place of what the last one did.
    pub(crate) fn tell_of_mode(&mut self, text: &str) {
        self.notices.add(Notice::news(text), true);
    }

    /// Whether something is shown behind which the game is to wait.
    pub(crate) fn covers_game(&self) -> bool {
        self.library.is_some() || matches!(self.sheet, Some(Sheet::Controls | Sheet::States))
    }

    pub(crate) fn toggle_deck(&mut self, settings: &mut Settings) {
        *self.shows_deck(settings) ^= true;
    }

    fn shows_deck<'a>(&'a mut self, settings: &'a mut Settings) -> &'a mut bool {
        if self.is_full_screen {
            &mut self.has_deck_in_full_screen
        } else {
            &mut settings.show_deck
        }
    }

    /// Returns the place of the picture, in the window's own pixels.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        view: &View,
        settings: &mut Settings,
        actions: &mut Vec<Action>,
    ) -> Rect {
        // A tiling window manager takes no notice of a window's smallest size.
        if ui.max_rect().size().min(LEAST_ROOM) != LEAST_ROOM {
            return screen::place(ui.max_rect() * ui.pixels_per_point(), settings.square_pixels);
        }
        let shows_deck = *self.shows_deck(settings);
        let parts = &mut Parts { view, pad: self.pad, settings, actions };
        if let Some(library) = &mut self.library {
            let room = ui.max_rect();
            library.show(ui, parts, self.sheet.is_none());
            self.show_overlays(ui, room, parts);
            return Rect::ZERO;
        }
        if !self.is_full_screen || shows_deck {
            let panel = Panel::top("toolbar").exact_size(TOOLBAR_HEIGHT).frame(theme::panel(8, 6));
            panel.show(ui, |ui| toolbar::show(ui, parts, shows_deck));
        } else if self.sheet.is_none() {
            screen::hide_resting_pointer(ui);
        }
        self.command.take_if(|_| view.debug.is_none());
        if let Some(debug) = &view.debug {
            let panel = Panel::right("debugger").exact_size(debugger::WIDTH).resizable(false);
            panel.frame(theme::panel(12, 8)).show(ui, |ui| {
                let area = ScrollArea::vertical().auto_shrink(false);
                area.show(ui, |ui| debugger::show(ui, parts, debug, &mut self.command))
            });
        } else if shows_deck {
            let panel = Panel::right("deck").exact_size(DECK_WIDTH).resizable(false);
            panel.frame(theme::panel(14, 12)).show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match &view.drives {
                    Some(drives) => drives::show(ui, parts, drives),
                    None => deck::show(ui, parts),
                })
            });
        }
        let room = ui.available_rect_before_wrap();
        if !self.covers_game() {
            screen::show_state(ui, room, view, shows_deck);
        }
        self.show_overlays(ui, room, parts);
        screen::place(room * ui.pixels_per_point(), parts.settings.square_pixels)
    }

    fn show_overlays(&mut self, ui: &Ui, room: Rect, parts: &mut Parts) {
        let advice = parts.view.advice.as_ref().filter(|_| !self.covers_game());
        self.notices.show(ui, room, advice, parts);
        self.show_sheet(ui, parts);
        screen::show_drop_target(ui);
    }

    fn show_sheet(&mut self, ui: &Ui, parts: &mut Parts) {
        let Some(sheet) = self.sheet else { return };
        let (title, contents): (_, fn(&mut Ui, &mut Parts)) = match sheet {
            Sheet::Help => ("Help", help::show),
            Sheet::Settings => ("Settings", settings::show),
            Sheet::Controls => ("Controls for this title", controls::show),
            Sheet::States => ("Go on from", states::show),
        };
        let frame = Frame::popup(ui.style()).inner_margin(20).corner_radius(10);
        let modal = Modal::new(Id::new(title)).frame(frame).show(ui.ctx(), |ui| {
            let room = ui.ctx().content_rect().size();
            ui.set_width((room.x - 60.0).min(640.0));
            ui.set_max_height(room.y - 60.0);
            let heading = |ui: &mut Ui| ui.label(RichText::new(title).heading().strong());
            if egui::Sides::new().show(ui, heading, |ui| ui.button("Close").clicked()).1 {
                ui.close();
            }
            ui.add_space(6.0);
            ScrollArea::vertical().auto_shrink([false, true]).show(ui, |ui| contents(ui, parts));
        });
        if modal.should_close() {
            self.sheet = None;
        }
    }
}
