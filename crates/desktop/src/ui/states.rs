//! The sheet of this title's snapshots, and of the moments at which it was left.

use egui::{Button, Ui, vec2};
use oric_native::NativeHost;
use oric_player::{Command, Host, Offer, Pick, StoredState};

use super::{Parts, theme};
use crate::action::Action;

pub(super) fn show(ui: &mut Ui, parts: &mut Parts) {
    let (view, now) = (parts.view, NativeHost::default().date());
    let state_row = |state: &StoredState| (state.label(now), Command::Resume(state.path.clone()));
    let mut rows: Vec<_> = view.states.iter().map(state_row).collect();
    // What is on offer comes first, so that it can be taken without a mouse.
    if let Some(advice) = &view.advice
        && let Some((_, Offer::Order(resume @ Command::Resume(_)))) = advice.offers.first()
    {
        rows.retain(|(_, command)| command != resume);
        rows.insert(0, (advice.text.clone(), resume.clone()));
    }
    if rows.is_empty() {
        theme::note(ui, "This title has no snapshot yet. F5 takes one.");
    }
    for (label, command) in rows {
        let row = ui.add(Button::new(label).min_size(vec2(ui.available_width(), 34.0)));
        if ui.memory(|memory| memory.focused().is_none()) {
            row.request_focus();
        }
        parts.on_click(row, command);
    }
    ui.add_space(6.0);
    parts.on_click(ui.button("A snapshot from a file…"), Action::Pick(Pick::Snapshot));
}
