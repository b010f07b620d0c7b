//! Notices, stacked at the foot of the picture. Each goes after a while, but advice stays
//! for as long as it holds.

use std::time::{Duration, Instant};

use egui::{Align2, Area, Button, Frame, Id, Label, Margin, Order, Rect, Ui, vec2};
use oric_player::{Notice, Tone};

use super::{Parts, theme};

const NEWS_TIME: Duration = Duration::from_secs(5);
const OFFER_TIME: Duration = Duration::from_secs(10);
const PROBLEM_TIME: Duration = Duration::from_secs(20);
const MOST_AT_ONCE: usize = 3;
const WIDTH: f32 = 560.0;

#[derive(Default)]
pub(super) struct Notices {
    shown: Vec<Shown>,
    /// Advice stays away, once closed, until there is other advice or none.
    closed_advice: Option<Notice>,
    height: f32,
}

struct Shown {
    notice: Notice,
    until: Instant,
    /// The next notice takes its place.
    is_passing: bool,
}

impl Notices {
    pub(super) fn add(&mut self, notice: Notice, is_passing: bool) {
        self.shown.retain(|shown| !shown.is_passing && shown.notice != notice);
        if self.shown.len() == MOST_AT_ONCE {
            let oldest_news = self.shown.iter().position(|shown| shown.notice.tone == Tone::News);
            self.shown.remove(oldest_news.unwrap_or(0));
        }
        let until = Instant::now()
            + match notice.tone {
                Tone::Problem => PROBLEM_TIME,
                _ if notice.offers.is_empty() => NEWS_TIME,
                _ => OFFER_TIME,
            };
        self.shown.push(Shown { notice, until, is_passing });
    }

    pub(super) fn show(&mut self, ui: &Ui, room: Rect, advice: Option<&Notice>, parts: &mut Parts) {
        let now = Instant::now();
        self.shown.retain(|shown| now < shown.until);
        if let Some(next) = self.shown.iter().map(|shown| shown.until).min() {
            ui.ctx().request_repaint_after(next - now);
        }
        self.closed_advice.take_if(|closed| advice != Some(closed));
        let advice = advice.filter(|_| self.closed_advice.is_none());
        if self.shown.is_empty() && advice.is_none() {
            return;
        }

        let area = Area::new(Id::new("notices")).order(Order::Tooltip).pivot(Align2::CENTER_BOTTOM);
        let width = WIDTH.min(room.width() - 20.0);
        let stack = area.fixed_pos(room.center_bottom() - vec2(0.0, 18.0)).show(ui.ctx(), |ui| {
            ui.set_width(width);
            self.shown.retain(|shown| card(ui, &shown.notice, parts) == Answer::None);
            if advice.is_some_and(|advice| card(ui, advice, parts) == Answer::Closed) {
                self.closed_advice = advice.cloned();
            }
        });
        // egui places an area by the size that it had in the frame before.
        if std::mem::replace(&mut self.height, stack.response.rect.height()) != self.height {
            ui.ctx().request_repaint();
        }
    }
}

#[derive(PartialEq)]
enum Answer {
    None,
    Accepted,
    Closed,
}

fn card(ui: &mut Ui, notice: &Notice, parts: &mut Parts) -> Answer {
    let edge = if notice.tone == Tone::Problem { theme::AMBER } else { theme::KEY };
    let frame = Frame::new().fill(theme::PANEL).stroke((1.0, edge)).corner_radius(8);
    let mut answer = Answer::None;
    frame.inner_margin(Margin::symmetric(14, 10)).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(ui.available_width() - 22.0);
                ui.add(Label::new(&notice.text).wrap());
                if notice.offers.is_empty() {
                    return;
                }
                ui.horizontal_wrapped(|ui| {
                    for (index, (label, offer)) in notice.offers.iter().enumerate() {
                        let fill = if index == 0 { theme::RED } else { theme::KEY };
                        if ui.add(Button::new(*label).fill(fill)).clicked() {
                            parts.actions.push(offer.clone().into());
                            answer = Answer::Accepted;
                        }
                    }
                });
            });
            if ui.add(Button::new("🗙").small().frame(false)).on_hover_text("Close").clicked() {
                answer = Answer::Closed;
            }
        });
    });
    answer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_of_news_does_not_push_a_problem_out() {
        let mut notices = Notices::default();
        notices.add(Notice::problem("problem"), false);
        (0..10).for_each(|number| notices.add(Notice::news(number), false));
        let texts: Vec<_> = notices.shown.iter().map(|shown| &shown.notice.text).collect();
        assert_eq!(texts, ["problem", "8", "9"]);
    }
}
