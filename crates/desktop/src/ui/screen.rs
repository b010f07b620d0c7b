//! The room that the picture has, and the signs that are put up in it.

use egui::{Align2, Color32, CursorIcon, FontId, Id, LayerId, Order, Rect, Ui, vec2};
use oric_machine::{Picture, TapeActivity};
use oric_player::{Pace, View};

use super::theme;

/// The ULA's pixels come at 6 MHz. On a PAL set, square ones would come at 7.375 MHz.
const PIXEL_ASPECT: f32 = 7.375 / 6.0;
/// The picture's width over its height, on such a set.
pub(super) const PICTURE_SHAPE: f32 = Picture::WIDTH as f32 * PIXEL_ASPECT / Picture::HEIGHT as f32;
/// The picture gives up this much of its height, at most, to have lines that are all alike.
const ROUNDING: f32 = 0.1;
/// In seconds.
const POINTER_REST: f32 = 2.0;

/// Where the picture goes in `room`. Both are in the window's own pixels.
pub(super) fn place(room: Rect, square_pixels: bool) -> Rect {
    let aspect = if square_pixels { 1.0 } else { PIXEL_ASPECT };
    let unit = vec2(Picture::WIDTH as f32 * aspect, Picture::HEIGHT as f32);
    let most = (room.size() / unit).min_elem().max(0.0);
    let scale = if most.floor() >= most * (1.0 - ROUNDING) { most.floor() } else { most };
    let size = (unit * scale).floor();
    Rect::from_min_size((room.center() - size / 2.0).round(), size)
}

/// Says why the machine is not running as usual, if it is not.
pub(super) fn show_state(ui: &Ui, room: Rect, view: &View, shows_deck: bool) {
    let text = match (&view.opening, view.pace, view.deck.activity) {
        (Some(name), ..) => format!("Reading {name}…"),
        (_, Pace::Paused, _) => "⏸  Paused. Press F9 to go on".into(),
        (_, Pace::Rewinding, _) => "⏪  Going back in time".into(),
        (_, Pace::Hurrying, _) => "⏩  Hurrying".into(),
        (_, _, TapeActivity::Loading) if !shows_deck => "▶  Loading".into(),
        (_, _, TapeActivity::Saving) if !shows_deck => "⏺  Saving".into(),
        _ if view.typing_is_held_up => {
            "Typing waits for the program to read a key. Esc stops".into()
        }
        // A CLOAD is over before anyone could read this.
        _ if view.keys_to_type > 20 => {
            format!("Typing, {} keys to go. Esc stops", view.keys_to_type)
        }
        _ => return,
    };
    let painter = ui.painter();
    let text = painter.layout(text, FontId::proportional(15.0), theme::TEXT, room.width() - 60.0);
    let place = Align2::CENTER_TOP.anchor_size(room.center_top() + vec2(0.0, 22.0), text.size());
    painter.rect_filled(place.expand2(vec2(14.0, 7.0)), 16, theme::PANEL.gamma_multiply(0.94));
    painter.galley(place.min, text, theme::TEXT);
}

/// Shows that the window will take a file that is held over it.
pub(super) fn show_drop_target(ui: &Ui) {
    if ui.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let all = ui.ctx().content_rect();
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::new("drop")));
    painter.rect_filled(all, 0, Color32::from_black_alpha(210));
    painter.rect_stroke(all.shrink(20.0), 14, (2.0, theme::RED), egui::StrokeKind::Inside);
    let font = FontId::proportional(32.0);
    painter.text(all.center(), Align2::CENTER_CENTER, "Drop it to play", font, theme::TEXT);
}

pub(super) fn hide_resting_pointer(ui: &Ui) {
    let time_left = POINTER_REST - ui.input(|input| input.pointer.time_since_last_movement());
    if time_left > 0.0 {
        ui.ctx().request_repaint_after_secs(time_left);
    } else {
        ui.ctx().set_cursor_icon(CursorIcon::None);
    }
}

#[cfg(test)]
mod tests {
    use egui::{Vec2, pos2};

    use super::*;

    fn size_in(width: f32, height: f32, square_pixels: bool) -> Vec2 {
        let room = Rect::from_min_size(pos2(0.0, 38.0), vec2(width, height));
        let place = place(room, square_pixels);
        assert!(room.contains_rect(place) && place.min == place.min.round());
        place.size()
    }

    #[test]
    fn the_picture_has_a_television_s_shape_at_every_size() {
        for width in (300..4000).step_by(137) {
            for height in (230..2200).step_by(91) {
                let size = size_in(width as f32, height as f32, false);
                assert!((size.x / size.y - 1.317).abs() < 0.01, "{size:?}");
                assert!((size.x / width as f32).max(size.y / height as f32) > 0.89);
            }
        }
    }

    #[test]
    fn lines_are_whole_pixels_where_that_costs_little() {
        assert_eq!(size_in(910.0, 692.0, false), vec2(885.0, 672.0));
        assert_eq!(size_in(910.0, 692.0, true), vec2(720.0, 672.0));
        assert_eq!(size_in(1920.0, 1080.0, true).y, 1080.0);
    }
}
