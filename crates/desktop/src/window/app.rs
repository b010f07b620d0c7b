//! An open window.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use egui::ViewportId;
use oric_native::{NativeHost, SettingsFile};
use oric_player::{Command, KeyMode, Notice, Pick, Settings, View};
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::{ControlFlow, EventLoopProxy};
use winit::keyboard::{ModifiersState, NamedKey};
use winit::window::{Fullscreen, Window};

use super::graphics::Graphics;
use super::renderer::Scene;
use super::{Wake, dialogs};
use crate::Desktop;
use crate::action::Action;
use crate::cataloguer::{Cataloguer, Request};
use crate::engine::{Engine, Message, Report};
use crate::input::{keys, shortcuts};
use crate::ui::{Interface, Sheet};

const KEYS_BY_POSITION: &str = "Keys go by their position, for games.";
const KEYS_BY_CHARACTER: &str = "Keys type the character that is on them.";

pub(super) struct App {
    engine: Engine,
    /// It is started when the library is first wanted.
    cataloguer: Option<Cataloguer>,
    view: View,
    settings: SettingsFile,
    /// The settings as the engine knows them.
    configured: Settings,
    interface: Interface,
    egui: egui_winit::State,
    graphics: Graphics,
    window: Arc<Window>,
    waker: EventLoopProxy<Wake>,
    title: String,
    modifiers: ModifiersState,
    /// When the UI wants to be drawn again, though nothing else happens.
    redraw_at: Option<Instant>,
    /// Files that are dropped together come as an event each.
    dropped: Vec<PathBuf>,
    has_dialog: bool,
    /// What the engine was last told: that the game is covered, and that it is out of sight at all.
    is_covered: bool,
    is_hidden: bool,
    pub(super) has_ended: bool,
}

impl App {
    pub(super) fn new(
        window: Arc<Window>,
        graphics: Graphics,
        Desktop { player, leads, watcher, settings }: Desktop,
        waker: EventLoopProxy<Wake>,
    ) -> Self {
        let context = egui::Context::default();
        let interface = Interface::new(&context);
        let (scale, largest) = (window.scale_factor() as f32, graphics.largest_texture());
        let egui =
            egui_winit::State::new(context, ViewportId::ROOT, &window, Some(scale), None, largest);
        let engine_waker = waker.clone();
        let wake = move || _ = engine_waker.send_event(Wake::Report);
        Self {
            view: player.view(),
            engine: Engine::start(player, leads, watcher, wake),
            cataloguer: None,
            configured: settings.current.clone(),
            settings,
            interface,
            egui,
            graphics,
            window,
            waker,
            title: String::new(),
            modifiers: ModifiersState::empty(),
            redraw_at: None,
            dropped: Vec::new(),
            has_dialog: false,
            is_covered: false,
            is_hidden: false,
            has_ended: false,
        }
    }

    /// Call it when no more events are waiting.
    pub(super) fn open_dropped(&mut self) {
        let dropped = std::mem::take(&mut self.dropped);
        self.on_picked(Pick::Anything, dropped);
    }

    pub(super) fn plan_wait(&mut self) -> ControlFlow {
        if self.redraw_at.take_if(|time| *time <= Instant::now()).is_some() {
            self.window.request_redraw();
        }
        self.redraw_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil)
    }

    pub(super) fn on_wake(&mut self, wake: Wake) {
        self.has_dialog &= matches!(wake, Wake::Report | Wake::Catalogued(_));
        match wake {
            Wake::Report => self.on_report(self.engine.take_report()),
            Wake::Catalogued(catalogue) => {
                catalogue.notices.into_iter().for_each(|notice| self.interface.tell(notice));
                let Some(library) = &mut self.interface.library else { return };
                library.set_entries(catalogue.entries);
            }
            Wake::Picked(pick, paths) => self.on_picked(pick, paths),
            Wake::DialogCancelled => {}
            Wake::DialogMissing => self.interface.tell(Notice::problem(
                "No file dialog could be opened. Install xdg-desktop-portal or zenity, or drop the file on this window.",
            )),
        }
        self.window.request_redraw();
    }

    fn on_report(&mut self, report: Report) {
        if let Some(view) = report.view {
            self.settings.current.take_machine_from(&view.settings);
            self.view = view;
            self.share_settings();
        }
        if report.has_reloaded {
            self.interface.clear_notices();
        }
        report.notices.into_iter().for_each(|notice| self.interface.tell(notice));
        self.interface.pad = report.pad.unwrap_or(self.interface.pad);
        if let Some(paths) = report.collection {
            self.show_library(paths);
        } else if report.wants_library {
            self.act(Action::ToggleLibrary);
        }
        self.has_ended |= report.has_ended;
    }

    fn show_library(&mut self, additions: Vec<PathBuf>) {
        self.interface.library.get_or_insert_default();
        self.interface.sheet = None;
        self.catalogue(Request::Show(additions, self.view.roms.clone()));
    }

    fn catalogue(&mut self, request: Request) {
        let waker = self.waker.clone();
        let deliver = move |catalogue| _ = waker.send_event(Wake::Catalogued(catalogue));
        let start = || Cataloguer::start(self.view.roms.clone(), deliver);
        self.cataloguer.get_or_insert_with(start).send(request);
    }

    /// The game waits while it is out of sight. It goes on at once when the library or a sheet is
    /// closed, but only at a key when a minimised window comes back.
    pub(super) fn follow_visibility(&mut self) {
        let is_covered = self.interface.covers_game();
        let is_minimised = !self.window.has_focus() && self.window.is_minimized() == Some(true);
        let is_hidden = is_covered || is_minimised;
        if std::mem::replace(&mut self.is_hidden, is_hidden) != is_hidden {
            self.engine.send(Command::SetHidden(is_hidden));
        }
        if std::mem::replace(&mut self.is_covered, is_covered) != is_covered {
            self.engine.send(Message::Cover(is_covered));
            self.engine.send(if is_covered { Command::ReleaseAll } else { Command::GoOn });
        }
    }

    pub(super) fn on_event(&mut self, event: WindowEvent) {
        let is_for_ui = match event {
            WindowEvent::KeyboardInput { .. } => self.ui_has_keyboard(),
            WindowEvent::RedrawRequested => false,
            _ => true,
        };
        if is_for_ui && self.egui.on_window_event(&self.window, &event).repaint {
            self.window.request_redraw();
        }
        match event {
            WindowEvent::RedrawRequested => self.draw(),
            WindowEvent::CloseRequested => self.engine.send(Command::Quit),
            WindowEvent::DroppedFile(path) => self.dropped.push(path),
            WindowEvent::Focused(false) => self.engine.send(Command::ReleaseAll),
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, .. } if !event.state.is_pressed() => {
                self.engine.send(Command::KeyUp(keys::place(event.physical_key)));
                if let Some(command) = shortcuts::on_release(&event.logical_key) {
                    self.engine.send(command);
                }
            }
            // A key that was down when the window got the keyboard was meant for another.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if !event.repeat => {
                self.on_key_down(event);
            }
            WindowEvent::Resized(size)
                if self.window.fullscreen().is_none() && !self.window.is_maximized() =>
            {
                let size = size.to_logical::<u16>(self.window.scale_factor());
                if size.width.min(size.height) > 0 {
                    self.settings.current.window_size = Some(size.into());
                }
            }
            _ => {}
        }
    }

    /// It is the Oric's, unless the library, a sheet or a menu is open, or the debugger's prompt has
    /// the focus.
    fn ui_has_keyboard(&self) -> bool {
        self.interface.sheet.is_some()
            || self.interface.library.is_some()
            || self.view.debug.is_some() && self.egui.egui_ctx().text_edit_focused()
            || egui::Popup::is_any_open(self.egui.egui_ctx())
    }

    fn on_key_down(&mut self, event: KeyEvent) {
        let is_for_ui = self.ui_has_keyboard();
        if is_for_ui && event.logical_key == NamedKey::Tab {
            return;
        }
        match shortcuts::on_press(&event.logical_key, self.modifiers, self.settings.current.keys) {
            Some(Action::Paste) if self.interface.library.is_some() => {}
            Some(action) => self.act(action),
            None if is_for_ui => {}
            None => keys::presses(&event).for_each(|it| self.engine.send(Command::KeyDown(it))),
        }
    }

    fn on_picked(&mut self, pick: Pick, mut paths: Vec<PathBuf>) {
        if paths.len() > 1 {
            return self.act(Command::OpenSet(paths).into());
        }
        let Some(path) = paths.pop() else { return };
        match pick {
            Pick::Folder => self.settings.current.folder = Some(path),
            Pick::TapeToInsert | Pick::DiskToInsert => self.act(Command::Insert(path).into()),
            Pick::Listing => self.act(Command::TypeFile(path).into()),
            _ => self.act(Command::Open(path).into()),
        }
    }

    fn act(&mut self, action: Action) {
        let settings = &mut self.settings.current;
        match action {
            Action::Order(command) => {
                if replaces_game(&command) {
                    (self.interface.library, self.interface.sheet) = (None, None);
                    self.follow_visibility();
                }
                self.engine.send(command);
            }
            Action::Line(order) => self.engine.send(Message::Line(order)),
            Action::Pick(_) if self.has_dialog => {}
            Action::Pick(pick) => {
                self.has_dialog = true;
                let folder = settings.folder(&NativeHost::default());
                dialogs::open(pick, &folder, &self.window, self.waker.clone());
            }
            Action::Paste => match self.egui.clipboard_text().filter(|text| !text.is_empty()) {
                Some(text) => self.engine.send(Command::Type(text)),
                None => self.interface.tell(Notice::news("There is no text on the clipboard.")),
            },
            Action::ShowFolder => {
                if let Err(cause) = dialogs::show_folder(&settings.folder(&NativeHost::default())) {
                    self.interface.tell(Notice::problem(cause));
                }
            }
            Action::ToggleDebugger => self.engine.send(Message::ToggleDebugger),
            Action::Debug(line) => self.engine.send(Message::Debug(line)),
            Action::Toggle(sheet) => {
                self.interface.sheet = (self.interface.sheet != Some(sheet)).then_some(sheet);
                self.engine.send(Command::ReleaseAll);
                if self.interface.sheet == Some(Sheet::Controls) {
                    self.engine.send(Command::SuggestBindings);
                }
            }
            Action::ToggleLibrary if self.interface.library.take().is_some() => {}
            Action::ToggleLibrary => self.show_library(Vec::new()),
            Action::Catalogue(request) => self.catalogue(request),
            Action::ToggleDeck => self.interface.toggle_deck(settings),
            Action::ToggleFullScreen => {
                let is_windowed = self.window.fullscreen().is_none();
                self.window.set_fullscreen(is_windowed.then_some(Fullscreen::Borderless(None)));
                if is_windowed {
                    self.interface
                        .tell_of_mode("F11 leaves the full screen, and F3 shows the deck.");
                }
            }
            Action::ToggleFastTape => {
                settings.fast_tape ^= true;
                self.interface.tell_of_mode(match settings.fast_tape {
                    true => "Tapes and disks run flat out, in silence.",
                    false => "Tapes and disks run in real time, with the sound.",
                });
            }
            Action::ToggleKeyMode => {
                let (mode, text) = match settings.keys {
                    KeyMode::Character => (KeyMode::Position, KEYS_BY_POSITION),
                    KeyMode::Position => (KeyMode::Character, KEYS_BY_CHARACTER),
                };
                settings.keys = mode;
                self.interface.tell_of_mode(text);
            }
        }
        self.share_settings();
        self.window.request_redraw();
    }

    /// Tells the engine of any change, and writes it once a slider has been let go of.
    fn share_settings(&mut self) {
        // Dragging the window's edge is not worth a write for each step.
        self.configured.window_size = self.settings.current.window_size;
        if self.configured != self.settings.current {
            self.configured = self.settings.current.clone();
            self.engine.send(Command::Configure(self.configured.clone()));
            if !self.egui.egui_ctx().input(|input| input.pointer.any_down()) {
                self.save_settings();
            }
        }
    }

    pub(super) fn save_settings(&mut self) {
        if let Err(complaint) = self.settings.save() {
            log::warn!("{complaint}");
            self.interface.tell(Notice::problem(complaint));
        }
    }

    fn draw(&mut self) {
        self.graphics.recover(self.egui.egui_ctx());
        self.interface.is_full_screen = self.window.fullscreen().is_some();
        let (context, input) =
            (self.egui.egui_ctx().clone(), self.egui.take_egui_input(&self.window));
        let (mut actions, mut picture_place) = (Vec::new(), egui::Rect::NOTHING);
        let output = context.run_ui(input, |ui| {
            picture_place =
                self.interface.show(ui, &self.view, &mut self.settings.current, &mut actions);
        });
        self.egui.handle_platform_output(&self.window, output.platform_output);
        let delay =
            output.viewport_output.get(&ViewportId::ROOT).map(|viewport| viewport.repaint_delay);
        let ui_due = delay.and_then(|delay| Instant::now().checked_add(delay));

        let scene = Scene {
            picture: &self.view.picture,
            picture_place,
            scan_lines: self.settings.current.scan_lines,
            shapes: &context.tessellate(output.shapes, output.pixels_per_point),
            textures: &output.textures_delta,
            pixels_per_point: output.pixels_per_point,
        };
        self.redraw_at = self.graphics.draw(&scene).into_iter().chain(ui_due).min();
        actions.into_iter().for_each(|action| self.act(action));
        self.share_settings();
        let title = self.view.title();
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }
}

/// Whether the user will want to see the Oric after `command`.
fn replaces_game(command: &Command) -> bool {
    use Command::*;
    match command {
        Open(path) => !path.is_dir(),
        OpenSet(_) | PlayAsSet(_) | OpenTitle(_) | OpenFound(_) | OpenDemo => true,
        Resume(_) | ResumeLatestSnapshot | Undo | Reset => true,
        _ => false,
    }
}
