//! One title in the library's grid.

use std::collections::HashMap;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, ColorImage, Context, FontId, Rect, StrokeKind, TextureHandle, TextureId,
    TextureOptions, Ui, pos2, vec2,
};
use oric_machine::Picture;
use oric_player::Entry;

use crate::ui::screen::PICTURE_SHAPE;
use crate::ui::theme;

const MARGIN: f32 = 6.0;
const LABEL_HEIGHT: f32 = 28.0;

pub(super) fn height_for(width: f32) -> f32 {
    ((width - 2.0 * MARGIN) / PICTURE_SHAPE + MARGIN + LABEL_HEIGHT).round()
}

pub(super) fn draw(ui: &Ui, place: Rect, entry: &Entry, picture: Option<TextureId>, edge: Color32) {
    let painter = ui.painter();
    painter.rect(place, 8, theme::PANEL, (2.0, edge), StrokeKind::Inside);
    let screen = place.shrink(MARGIN).with_max_y(place.bottom() - LABEL_HEIGHT);
    if let Some(picture) = picture {
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        painter.image(picture, screen, whole, Color32::WHITE);
    } else {
        painter.rect_filled(screen, 0, Color32::BLACK);
        let font = FontId::proportional(44.0);
        painter.text(screen.center(), Align2::CENTER_CENTER, "📼", font, theme::KEY);
    }
    let (mut room, middle) = (screen.width() - 4.0, place.bottom() - LABEL_HEIGHT / 2.0 - 1.0);
    if entry.played.is_some() {
        painter.circle_filled(pos2(screen.right() - 6.0, middle), 3.5, theme::GREEN);
        room -= 14.0;
    }
    let font = FontId::proportional(14.0);
    let mut name = LayoutJob::simple_singleline(entry.name.clone(), font, theme::TEXT);
    name.wrap = TextWrapping::truncate_at_width(room);
    let name = painter.layout_job(name);
    let corner = pos2(screen.left(), middle) + vec2(3.0, -name.size().y / 2.0);
    painter.galley(corner, name, theme::TEXT);
}

/// The textures of the pictures that are in sight, and of no others.
#[derive(Default)]
pub(super) struct Pictures {
    of_this_frame: HashMap<PathBuf, Option<TextureHandle>>,
    of_last_frame: HashMap<PathBuf, Option<TextureHandle>>,
}

impl Pictures {
    pub(super) fn start_frame(&mut self) {
        self.of_last_frame = std::mem::take(&mut self.of_this_frame);
    }

    pub(super) fn get(&mut self, context: &Context, path: &Path) -> Option<TextureId> {
        let load = || Some(context.load_texture("", read(path)?, TextureOptions::LINEAR));
        let kept = || self.of_last_frame.remove(path).unwrap_or_else(load);
        self.of_this_frame.entry(path.into()).or_insert_with(kept).as_ref().map(TextureHandle::id)
    }
}

fn read(path: &Path) -> Option<ColorImage> {
    let mut decoder = png::Decoder::new(Cursor::new(std::fs::read(path).ok()?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().ok()?;
    let size = [Picture::WIDTH, Picture::HEIGHT];
    let mut rgb = vec![0; 3 * Picture::WIDTH * Picture::HEIGHT];
    let frame = reader.next_frame(&mut rgb).ok()?;
    (frame.buffer_size() == rgb.len()).then(|| ColorImage::from_rgb(size, &rgb))
}
