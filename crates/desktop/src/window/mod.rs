//! The window: its events go to the engine or the UI, and what they show goes to the GPU.

mod app;
mod dialogs;
mod display;
mod graphics;
mod raster;
mod renderer;
mod software;
mod surface;

use std::path::PathBuf;
use std::sync::Arc;

use oric_player::{Pick, Settings};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::{Icon, Theme, Window, WindowId};

use crate::Desktop;
use crate::cataloguer::Catalogue;
use app::App;
use graphics::Graphics;

/// Room for the deck, and for three pixels to each of the Oric's lines.
const USUAL_SIZE: [u16; 2] = [1210, 730];
const SMALLEST_SIZE: [u16; 2] = [640, 440];

/// What other threads wake the window for.
enum Wake {
    /// The engine has something to report.
    Report,
    Catalogued(Catalogue),
    Picked(Pick, Vec<PathBuf>),
    DialogCancelled,
    DialogMissing,
}

/// A window can be made only once the event loop runs.
enum Stage {
    Waiting(Box<Desktop>),
    Open(Box<App>),
    Ended(Result<(), String>),
}

struct Handler {
    stage: Stage,
    waker: EventLoopProxy<Wake>,
}

/// Returns when the window is closed, or with the reason why there can be none.
pub(crate) fn run(desktop: Desktop) -> Result<(), String> {
    let event_loop = display::connect()?;
    let stage = Stage::Waiting(desktop.into());
    let mut handler = Handler { stage, waker: event_loop.create_proxy() };
    let outcome = event_loop.run_app(&mut handler);
    match handler.stage {
        Stage::Ended(Err(cause)) => Err(cause),
        _ => outcome.map_err(|_| "the display has gone".into()),
    }
}

impl ApplicationHandler<Wake> for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.stage = match std::mem::replace(&mut self.stage, Stage::Ended(Ok(()))) {
            Stage::Waiting(desktop) => match open(event_loop, &desktop.settings.current) {
                Ok((window, graphics)) => {
                    Stage::Open(App::new(window, graphics, *desktop, self.waker.clone()).into())
                }
                Err(cause) => Stage::Ended(Err(cause)),
            },
            later => later,
        };
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Stage::Open(app) = &mut self.stage {
            app.on_event(event);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, wake: Wake) {
        if let Stage::Open(app) = &mut self.stage {
            app.on_wake(wake);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        match &mut self.stage {
            Stage::Open(app) if !app.has_ended => {
                app.open_dropped();
                app.follow_visibility();
                event_loop.set_control_flow(app.plan_wait());
            }
            Stage::Waiting(_) => {}
            _ => event_loop.exit(),
        }
    }

    /// The GPU and the clipboard must let go of the display while it is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Stage::Open(app) = &mut self.stage {
            app.save_settings();
            self.stage = Stage::Ended(Ok(()));
        }
    }
}

fn open(
    event_loop: &ActiveEventLoop,
    settings: &Settings,
) -> Result<(Arc<Window>, Graphics), String> {
    let [mut width, mut height] = settings.window_size.unwrap_or(USUAL_SIZE).map(f64::from);
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    if let Some(monitor) = monitor {
        // The desktop's own bars and the title need some of it.
        let screen = monitor.size().to_logical::<f64>(monitor.scale_factor());
        (width, height) = (width.min(screen.width * 0.95), height.min(screen.height * 0.9));
    }
    let [least_width, least_height] = SMALLEST_SIZE.map(f64::from);
    let attributes = Window::default_attributes()
        .with_title("Oric")
        .with_window_icon(icon())
        .with_theme(Some(Theme::Dark))
        .with_inner_size(LogicalSize::new(width.max(least_width), height.max(least_height)))
        .with_min_inner_size(LogicalSize::new(least_width, least_height));
    let window = Arc::new(event_loop.create_window(attributes).map_err(|cause| cause.to_string())?);
    let graphics = Graphics::new(window.clone(), event_loop.owned_display_handle());
    Ok((window, graphics.map_err(|cause| format!("nothing can draw in it ({cause})"))?))
}

fn icon() -> Option<Icon> {
    let file = std::io::Cursor::new(include_bytes!("icon.png"));
    let mut reader = png::Decoder::new(file).read_info().ok()?;
    let mut rgba = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut rgba).ok()?;
    Icon::from_rgba(rgba, frame.width, frame.height).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_icon_decodes() {
        assert!(super::icon().is_some());
    }
}
