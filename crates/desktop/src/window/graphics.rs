//! Keeps a renderer, through a driver's reset or the loss of a GPU, or with none to begin with.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::epaint::{ImageDelta, TextureAtlas};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::renderer::{Renderer, Scene};
use super::software::Software;
use super::surface::{Miss, Surface};

/// The pause before a frame that was missed is drawn again.
const NEXT_FRAME: Duration = Duration::from_millis(20);
/// The pause before each try at a new renderer.
const RETRY: Duration = Duration::from_millis(500);

pub(super) struct Graphics {
    state: State,
    window: Arc<Window>,
    display: OwnedDisplayHandle,
}

enum State {
    Working(Box<Renderer>),
    Software(Box<Software>),
    Lost { retry_at: Instant },
}

impl Graphics {
    pub(super) fn new(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
    ) -> Result<Self, Box<dyn Error>> {
        let wants_software = std::env::var_os("ORIC_GRAPHICS").is_some_and(|it| it == "software");
        // A faulty driver may make wgpu panic.
        let with_adapter = AssertUnwindSafe(|| State::working(&window, &display));
        let state = match (!wants_software).then(|| panic::catch_unwind(with_adapter)) {
            Some(Ok(Ok(state))) => state,
            _ => {
                log::info!("No graphics adapter is used, so the window is drawn in software.");
                State::Software(Software::new(&window)?.into())
            }
        };
        Ok(Self { state, window, display })
    }

    pub(super) fn largest_texture(&self) -> Option<usize> {
        match &self.state {
            State::Working(renderer) => Some(renderer.largest_texture()),
            State::Software(_) | State::Lost { .. } => None,
        }
    }

    /// Replaces a lost renderer, if it is time to try. Call it before `ui` lays out a frame.
    pub(super) fn recover(&mut self, ui: &egui::Context) {
        if !matches!(self.state, State::Lost { retry_at } if retry_at <= Instant::now()) {
            return;
        }
        self.state = State::working(&self.window, &self.display).unwrap_or_else(|cause| {
            log::debug!("graphics: {cause}");
            State::lost()
        });
        // egui sends only what changes in its one texture, and the rest went with the GPU.
        let fonts = ui.fonts(|fonts| fonts.image());
        let whole = ImageDelta::full(fonts, TextureAtlas::texture_options());
        ui.tex_manager().write().set(egui::TextureId::default(), whole);
    }

    /// If the scene could not be shown, returns when to try again.
    pub(super) fn draw(&mut self, scene: &Scene) -> Option<Instant> {
        let renderer = match &mut self.state {
            State::Working(renderer) => renderer,
            State::Software(software) => {
                let missed = software.draw(scene).inspect_err(|cause| log::debug!("{cause}"));
                return missed.err().map(|_| Instant::now() + RETRY);
            }
            State::Lost { retry_at } => return Some(*retry_at),
        };
        // wgpu and egui panic if the GPU goes in mid-frame. All that they had is dropped then.
        let drawn = panic::catch_unwind(AssertUnwindSafe(|| renderer.draw(scene)));
        match drawn.unwrap_or(Err(Miss::Lost)) {
            Ok(()) | Err(Miss::Hidden) => return None,
            Err(Miss::NotReady) => {}
            Err(Miss::Lost) => {
                log::debug!("graphics: lost");
                self.state = State::lost();
            }
        }
        Some(Instant::now() + NEXT_FRAME)
    }
}

impl State {
    fn working(window: &Arc<Window>, display: &OwnedDisplayHandle) -> Result<Self, Box<dyn Error>> {
        Ok(Self::Working(Renderer::new(Surface::new(window.clone(), display.clone())?).into()))
    }

    fn lost() -> Self {
        Self::Lost { retry_at: Instant::now() + RETRY }
    }
}
