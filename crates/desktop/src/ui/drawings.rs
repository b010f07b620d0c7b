//! The parts of the deck that are pictures: the cassette, a lamp, the progress bar and the trace.

use std::f32::consts::TAU;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, StrokeKind, Ui,
    Vec2, pos2, vec2,
};
use oric_player::{DeckView, Inlay};
use oric_tape::TapeTime;

use super::theme;

/// A compact cassette's measures, in millimetres from its top left corner.
const SHELL: Vec2 = vec2(100.0, 63.0);
const HUBS: [Pos2; 2] = [pos2(29.0, 29.0), pos2(71.0, 29.0)];
const EMPTY_REEL: f32 = 11.0;
const FULL_REEL: f32 = 21.0;
/// Millimetres a second.
const TAPE_SPEED: f32 = 47.6;

const PLASTIC: Color32 = Color32::from_rgb(54, 56, 63);
const PAPER: Color32 = Color32::from_rgb(238, 230, 212);
const INK: Color32 = Color32::from_rgb(24, 24, 28);
const OXIDE: Color32 = Color32::from_rgb(112, 72, 44);

/// The cassette with its reels turning, or the empty slot.
pub(super) fn cassette(ui: &mut Ui, deck: &DeckView) -> Response {
    let scale = ui.available_width() / SHELL.x;
    let (slot, painter) = ui.allocate_painter(SHELL * scale, Sense::click());
    let at = |x: f32, y: f32| slot.rect.min + vec2(x, y) * scale;
    let area = |left, top, right, bottom| Rect::from_min_max(at(left, top), at(right, bottom));
    let Some(inlay) = &deck.inlay else {
        let edge = if slot.hovered() { theme::FAINT } else { theme::KEY };
        painter.rect(slot.rect, 10, theme::WELL, (1.0, edge), StrokeKind::Inside);
        let line = |y, text, size, colour| {
            let font = FontId::proportional(size);
            painter.text(at(50.0, y), Align2::CENTER_CENTER, text, font, colour)
        };
        line(27.0, "Drop a tape or a disk", 20.0, theme::TEXT);
        line(37.0, "TAP, WAV, DSK or zip", 13.0, theme::FAINT);
        return slot;
    };

    painter.rect_filled(slot.rect, 10, PLASTIC);
    painter.rect_filled(area(5.0, 5.0, 95.0, 45.0), 5, PAPER);
    painter.rect_filled(area(5.0, 24.0, 95.0, 35.0), 0, theme::RED);
    let foot = vec![at(20.0, 49.0), at(80.0, 49.0), at(84.0, 63.0), at(16.0, 63.0)];
    painter.add(Shape::convex_polygon(foot, Color32::from_gray(40), Stroke::NONE));
    let holes = [(27.0, 58.5, 2.2), (36.0, 56.5, 1.7), (64.0, 56.5, 1.7), (73.0, 58.5, 2.2)];
    for (x, y, radius) in holes {
        painter.circle_filled(at(x, y), radius * scale, theme::WELL);
    }
    let mut label = LayoutJob::simple_singleline(inlay.label.clone(), FontId::monospace(15.0), INK);
    label.wrap = TextWrapping::truncate_at_width(84.0 * scale);
    let label = painter.layout_job(label);
    painter.galley(at(50.0, 12.5) - label.size() / 2.0, label, INK);

    painter.rect_filled(area(20.0, 20.0, 80.0, 38.0), 9.0 * scale, INK);
    let pane = area(37.5, 23.5, 62.5, 34.5);
    painter.rect_filled(pane, 0, Color32::from_gray(70));
    let played = share(deck.position, inlay.length());
    let run =
        deck.saving.as_ref().map_or(deck.position, |(length, _)| *length).as_secs_f64() as f32;
    for (hub, wound) in HUBS.into_iter().zip([1.0 - played, played]) {
        let centre = at(hub.x, hub.y);
        // The tape on a reel goes with its area.
        let radius = egui::lerp(EMPTY_REEL.powi(2)..=FULL_REEL.powi(2), wound).sqrt();
        painter.with_clip_rect(pane).circle_filled(centre, radius * scale, OXIDE);
        sprocket(&painter, centre, 6.0 * scale, -run * TAPE_SPEED / FULL_REEL);
    }
    slot
}

pub(super) fn lamp(ui: &mut Ui, colour: Color32, glows: bool) {
    let (place, _) = ui.allocate_exact_size(Vec2::splat(16.0), Sense::hover());
    if glows {
        ui.painter().circle_filled(place.center(), 8.0, colour.gamma_multiply(0.25));
    }
    ui.painter().circle_filled(place.center(), 5.0, colour);
}

fn sprocket(painter: &Painter, centre: Pos2, radius: f32, angle: f32) {
    painter.circle(centre, radius * 0.88, theme::WELL, (radius * 0.28, PAPER));
    for tooth in 0..6 {
        let arm = Vec2::angled(angle + tooth as f32 * TAU / 6.0) * radius;
        painter.line_segment([centre + arm * 0.48, centre + arm * 0.85], (radius * 0.2, PAPER));
    }
}

fn share(part: TapeTime, whole: TapeTime) -> f32 {
    (part.as_secs_f64() / whole.as_secs_f64().max(f64::MIN_POSITIVE)) as f32
}

/// The tape from end to end, with its files. Returns the place that the user has wound it to.
pub(super) fn progress(ui: &mut Ui, deck: &DeckView) -> Option<TapeTime> {
    let (bar, painter) =
        ui.allocate_painter(vec2(ui.available_width(), 16.0), Sense::click_and_drag());
    let track = bar.rect.shrink2(vec2(0.0, 4.0));
    painter.rect_filled(track, 2, theme::WELL);
    let inlay = deck.inlay.as_ref().filter(|it| it.length() > TapeTime::ZERO)?;
    let x_of = |time| track.left() + track.width() * share(time, inlay.length());
    let head = x_of(deck.position);
    let stretch = |from: f32, to: f32| Rect::from_x_y_ranges(from..=to, track.y_range());
    painter.rect_filled(stretch(track.left(), head), 2, theme::RED.gamma_multiply(0.4));
    for found in inlay.files() {
        let (start, end) = (x_of(found.header_start), x_of(found.end));
        let end = end.max(start + 1.0);
        let (played, to_come) = match Inlay::is_damaged(found) {
            true => (theme::AMBER, theme::AMBER.gamma_multiply(0.5)),
            false => (theme::RED, Color32::from_gray(84)),
        };
        painter.rect_filled(stretch(start, end), 0, to_come);
        if head > start {
            painter.rect_filled(stretch(start, end.min(head)), 0, played);
        }
    }
    let cursor = head.clamp(track.left() + 1.0, track.right() - 1.0);
    painter.vline(cursor, bar.rect.y_range(), (2.0, theme::TEXT));

    let pointer = bar.interact_pointer_pos().or(bar.hover_pos())?;
    let along = ((pointer.x - track.left()) / track.width()).clamp(0.0, 1.0);
    let time = TapeTime::from_secs_f64(f64::from(along) * inlay.length().as_secs_f64());
    let bar = bar.on_hover_text_at_pointer(format!("Wind to {}", DeckView::clock(time)));
    (bar.clicked() || bar.drag_delta().x != 0.0).then_some(time)
}

/// The signal that has just passed the head, in either direction.
pub(super) fn trace(ui: &mut Ui, deck: &DeckView) {
    let (screen, painter) = ui.allocate_painter(vec2(ui.available_width(), 46.0), Sense::hover());
    painter.rect_filled(screen.rect, 4, theme::WELL);
    let plot = screen.rect.shrink2(vec2(6.0, 10.0));
    let (points, colour) = match deck.trace(plot.width() as usize) {
        Some(trace) if deck.saving.is_some() => (wave(trace, plot), theme::BRIGHT_RED),
        Some(trace) => (wave(trace, plot), theme::GREEN),
        _ => (vec![plot.left_center(), plot.right_center()], theme::GREEN.gamma_multiply(0.3)),
    };
    for pair in points.windows(2) {
        painter.line_segment([pair[0], pair[1]], (1.0, colour));
    }
}

/// The corners of the square wave of a [trace](DeckView::trace).
pub(super) fn wave((mut high, edges): (bool, Vec<f32>), plot: Rect) -> Vec<Pos2> {
    let y_of = |high| if high { plot.top() } else { plot.bottom() };
    let mut points = vec![pos2(plot.left(), y_of(high))];
    for edge in edges {
        let x = plot.left() + plot.width() * edge;
        points.extend([pos2(x, y_of(high)), pos2(x, y_of(!high))]);
        high = !high;
    }
    points.push(pos2(plot.right(), y_of(high)));
    points
}
