//! Draws the Oric's picture, and the UI over it.

use std::sync::Arc;

use egui::{ClippedPrimitive, Rect, TexturesDelta};
use egui_wgpu::{RendererOptions, ScreenDescriptor};
use oric_machine::Picture;
use pixels::{Pixels, PixelsBuilder, SurfaceTexture, wgpu};
use winit::dpi::PhysicalSize;
use winit::window::Window;

/// Every desktop has it, and egui wants a surface that does no gamma of its own.
const SURFACE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;

pub(super) struct Renderer {
    pixels: Pixels<'static>,
    size: [u32; 2],
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
    ui: egui_wgpu::Renderer,
}

/// All that one frame shows.
pub(super) struct Scene<'a> {
    pub(super) picture: &'a Picture,
    /// In the window's own pixels.
    pub(super) picture_place: Rect,
    pub(super) scan_lines: bool,
    pub(super) shapes: &'a [ClippedPrimitive],
    pub(super) textures: &'a TexturesDelta,
    pub(super) pixels_per_point: f32,
}

impl Renderer {
    pub(super) fn new(window: Arc<Window>) -> Result<Self, pixels::Error> {
        let size = <[u32; 2]>::from(window.inner_size()).map(|length| length.max(1));
        let surface = SurfaceTexture::new(size[0], size[1], window);
        let pixels = PixelsBuilder::new(Picture::WIDTH as u32, Picture::HEIGHT as u32, surface)
            .surface_texture_format(SURFACE_FORMAT)
            .build()?;
        let device = pixels.device();
        // By default a fault of the GPU is a panic, which would cost the user the game.
        device.on_uncaptured_error(Arc::new(|error| log::warn!("graphics: {error}")));
        let pipeline = picture_pipeline(device);
        let bindings = picture_bindings(device, &pipeline, pixels.texture());
        let options = RendererOptions { dithering: false, ..RendererOptions::default() };
        let ui = egui_wgpu::Renderer::new(device, SURFACE_FORMAT, options);
        Ok(Self { pixels, size, pipeline, bindings, ui })
    }

    pub(super) fn largest_texture(&self) -> usize {
        self.pixels.device().limits().max_texture_dimension_2d as usize
    }

    /// A size that cannot be drawn, such as that of a minimised window, changes nothing.
    pub(super) fn resize(&mut self, size: PhysicalSize<u32>) {
        if self.size != <[u32; 2]>::from(size)
            && self.pixels.resize_surface(size.width, size.height).is_ok()
        {
            self.size = size.into();
        }
    }

    pub(super) fn draw(&mut self, scene: &Scene) -> Result<(), pixels::Error> {
        let frame = self.pixels.frame_mut().as_chunks_mut().0;
        for (pixel, colour) in frame.iter_mut().zip(scene.picture.colours()) {
            let [red, green, blue] = Picture::rgb(colour);
            *pixel = [red, green, blue, 0xFF];
        }
        let (device, queue) = (self.pixels.device(), self.pixels.queue());
        for (id, change) in &scene.textures.set {
            self.ui.update_texture(device, queue, *id, change);
        }
        let screen = ScreenDescriptor {
            size_in_pixels: self.size,
            pixels_per_point: scene.pixels_per_point,
        };
        let drawn = self.pixels.render_with(|encoder, target, _| {
            self.ui.update_buffers(device, queue, encoder, scene.shapes, &screen);
            let mut pass = begin_pass(encoder, target);
            let place = scene.picture_place;
            if place.is_positive() {
                pass.set_viewport(
                    place.left(),
                    place.top(),
                    place.width(),
                    place.height(),
                    0.0,
                    1.0,
                );
                pass.set_pipeline(&self.pipeline);
                pass.set_bind_group(0, &self.bindings, &[]);
                let instance = u32::from(scene.scan_lines);
                pass.draw(0..3, instance..instance + 1);
            }
            self.ui.render(&mut pass, scene.shapes, &screen);
            Ok(())
        });
        scene.textures.free.iter().for_each(|id| self.ui.free_texture(id));
        drawn
    }
}

fn begin_pass(
    encoder: &mut wgpu::CommandEncoder,
    target: &wgpu::TextureView,
) -> wgpu::RenderPass<'static> {
    let attachment = wgpu::RenderPassColorAttachment {
        view: target,
        depth_slice: None,
        resolve_target: None,
        ops: wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
            store: wgpu::StoreOp::Store,
        },
    };
    let pass =
        wgpu::RenderPassDescriptor { color_attachments: &[Some(attachment)], ..Default::default() };
    encoder.begin_render_pass(&pass).forget_lifetime()
}

fn picture_pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("picture.wgsl"));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("picture"),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(SURFACE_FORMAT.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

fn picture_bindings(
    device: &wgpu::Device,
    pipeline: &wgpu::RenderPipeline,
    picture: &wgpu::Texture,
) -> wgpu::BindGroup {
    let bilinear = device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        ..Default::default()
    });
    let view = picture.create_view(&Default::default());
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("picture"),
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[
            wgpu::BindGroupEntry {
                binding: 0,
                resource: wgpu::BindingResource::TextureView(&view),
            },
            wgpu::BindGroupEntry {
                binding: 1,
                resource: wgpu::BindingResource::Sampler(&bilinear),
            },
        ],
    })
}
