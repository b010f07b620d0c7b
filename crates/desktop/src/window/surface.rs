//! The GPU, and the window as it sees it.
//!
//! The `pixels` crate would do this, but 0.17 never returns from a frame during which the window
//! changes size: it keeps configuring the surface for the old one.

use std::error::Error;
use std::sync::Arc;

use wgpu::CurrentSurfaceTexture;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

pub(super) struct Surface {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    window: Arc<Window>,
}

impl Surface {
    pub(super) fn new(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
    ) -> Result<Self, Box<dyn Error>> {
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display)),
        );
        let surface = instance.create_surface(window.clone())?;
        let adapter = pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::LowPower,
            compatible_surface: Some(&surface),
            ..Default::default()
        }))?;
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
                required_limits: adapter.limits(),
                memory_hints: wgpu::MemoryHints::MemoryUsage,
                ..Default::default()
            }))?;
        // By default a fault of the GPU is a panic, which would cost the user the game.
        device.on_uncaptured_error(Arc::new(|error| log::warn!("graphics: {error}")));

        let formats = surface.get_capabilities(&adapter).formats;
        let config = wgpu::SurfaceConfiguration {
            format: egui_wgpu::preferred_framebuffer_format(&formats)?,
            present_mode: wgpu::PresentMode::AutoVsync,
            desired_maximum_frame_latency: 1,
            ..surface
                .get_default_config(&adapter, 1, 1)
                .ok_or("the adapter cannot show the window")?
        };
        Ok(Self { device, queue, surface, config, is_configured: false, window })
    }

    pub(super) fn format(&self) -> wgpu::TextureFormat {
        self.config.format
    }

    /// Something to draw on, unless the window is hidden or is changing.
    pub(super) fn next_frame(&mut self) -> Option<wgpu::SurfaceTexture> {
        let size: [u32; 2] = self.window.inner_size().into();
        let drawable = 1..=self.device.limits().max_texture_dimension_2d;
        if !size.iter().all(|length| drawable.contains(length)) {
            return None;
        }
        if !self.is_configured || size != [self.config.width, self.config.height] {
            [self.config.width, self.config.height] = size;
            self.surface.configure(&self.device, &self.config);
        }
        let frame = self.surface.get_current_texture();
        self.is_configured = matches!(
            frame,
            CurrentSurfaceTexture::Success(_)
                | CurrentSurfaceTexture::Occluded
                | CurrentSurfaceTexture::Timeout
        );
        match frame {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                Some(frame)
            }
            CurrentSurfaceTexture::Outdated => {
                self.window.request_redraw();
                None
            }
            _ => None,
        }
    }

    pub(super) fn present(&self, frame: wgpu::SurfaceTexture) {
        self.window.pre_present_notify();
        frame.present();
    }
}
