//! The window without a graphics adapter.

use std::collections::HashMap;
use std::num::NonZero;
use std::sync::Arc;

use egui::epaint::{ImageDelta, Primitive};
use egui::{ColorImage, ImageData, TextureId};
use softbuffer::{Context, SoftBufferError, Surface};
use winit::window::Window;

use super::raster::Canvas;
use super::renderer::Scene;

pub(super) struct Software {
    surface: Surface<Arc<Window>, Arc<Window>>,
    textures: HashMap<TextureId, ColorImage>,
}

impl Software {
    pub(super) fn new(window: &Arc<Window>) -> Result<Self, SoftBufferError> {
        let surface = Surface::new(&Context::new(window.clone())?, window.clone())?;
        Ok(Self { surface, textures: HashMap::new() })
    }

    pub(super) fn draw(&mut self, scene: &Scene) -> Result<(), SoftBufferError> {
        scene.textures.set.iter().for_each(|(id, change)| self.update_texture(*id, change));
        let drawn = self.paint(scene);
        self.textures.retain(|id, _| !scene.textures.free.contains(id));
        drawn
    }

    fn update_texture(&mut self, id: TextureId, change: &ImageDelta) {
        let ImageData::Color(patch) = &change.image;
        let (Some([left, top]), Some(texture)) = (change.pos, self.textures.get_mut(&id)) else {
            self.textures.insert(id, ColorImage::clone(patch));
            return;
        };
        let width = texture.width();
        for (y, row) in (top..).zip(patch.pixels.chunks(patch.width().max(1))) {
            texture.pixels[y * width + left..][..row.len()].copy_from_slice(row);
        }
    }

    fn paint(&mut self, scene: &Scene) -> Result<(), SoftBufferError> {
        let size = self.surface.window().inner_size();
        let Some((width, height)) = NonZero::new(size.width).zip(NonZero::new(size.height)) else {
            return Ok(());
        };
        self.surface.resize(width, height)?;
        let mut buffer = self.surface.buffer_mut()?;
        buffer.fill(0);
        let mut canvas = Canvas { pixels: &mut buffer, width: size.width as usize };
        canvas.draw_picture(scene.picture, scene.picture_place, scene.scan_lines);
        for shape in scene.shapes {
            if let Primitive::Mesh(mesh) = &shape.primitive
                && let Some(texture) = self.textures.get(&mesh.texture_id)
            {
                canvas.draw_mesh(mesh, texture, shape.clip_rect, scene.pixels_per_point);
            }
        }
        buffer.present()
    }
}
