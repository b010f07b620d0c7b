//! Keeping all that the machine saves or prints, whatever the user does next.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use oric_machine::{Audible, Cycles, Reel, TapeActivity};
use oric_tape::{Signal, SignalBuilder, TapeTime};

use super::Player;
use crate::folder::{Folder, Kept, file_name};
use crate::{Cassette, Command, Notice, Offer, Pick, Save, TRACE_LENGTH, save};

/// A program can write to tape for ever. After this much of the host's time it is cut short.
const TIME_TO_FINISH_A_SAVE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(super) struct Saves {
    /// When the save in the present run of the motor began.
    started: Option<Cycles>,
    /// The present run of the motor came from a snapshot, so it may have been kept before.
    is_replay: bool,
    /// Each with whether it is a replay.
    unwritten: VecDeque<(Signal, bool)>,
    /// Why they are.
    obstacle: String,
    pub(super) file_names: Arc<[String]>,
    /// Every save since the last blank tape, in order.
    tape: Arc<Signal>,
    /// Where the latest save starts on that tape. A game may save in several parts, so those that
    /// come with no key pressed between them count as one.
    latest: TapeTime,
    may_continue: bool,
}

impl Saves {
    pub(super) fn is_under_way(&self) -> bool {
        self.started.is_some()
    }

    pub(super) fn can_be_played(&self) -> bool {
        self.tape.duration() > TapeTime::ZERO
    }

    /// Why a save is not written yet, if one is not.
    pub(super) fn obstacle(&self) -> Option<&str> {
        self.unwritten.front().map(|_| self.obstacle.as_str())
    }

    pub(super) fn note_user(&mut self) {
        self.may_continue = false;
    }

    pub(super) fn note_resumed(&mut self, motor_is_on: bool) {
        self.is_replay = motor_is_on;
    }

    fn add(&mut self, save: Signal) {
        if !std::mem::replace(&mut self.may_continue, true) {
            self.latest = self.tape.duration();
        }
        let mut tape = SignalBuilder::new(self.tape.starts_high());
        tape.append(&self.tape);
        save::append(&mut tape, &save);
        self.tape = tape.finish().into();
        self.unwritten.push_back((save, self.is_replay));
    }
}

impl Player {
    /// Called whenever the machine has run.
    pub(super) fn collect_output(&mut self) {
        for save in self.machine.take_saves() {
            self.saves.started = None;
            self.keep(save);
        }
        self.saves.is_replay &= self.machine.deck().motor_is_on();
        if self.is_in_mid_save() {
            self.saves.started.get_or_insert(self.machine.now());
        }
        if self.printout.print(&self.machine.take_printed()) {
            self.write_printout();
        }
    }

    /// Lets a save that is under way run to its end, before the machine is restarted or replaced.
    pub(super) fn finish_saving(&mut self) {
        let started = self.host.now();
        self.machine.set_audible(Audible::Nothing);
        while self.is_in_mid_save() && self.host.now() - started < TIME_TO_FINISH_A_SAVE {
            self.run_frame();
        }
        if self.machine.deck().unfinished_save().is_some() {
            // Switching off opens the relay, which hands over what there is.
            self.machine.restart(self.machine.rom().clone().latest(), self.machine.model());
            self.collect_output();
        }
    }

    fn is_in_mid_save(&self) -> bool {
        self.machine.tape_activity() == TapeActivity::Saving
    }

    fn keep(&mut self, save: Signal) {
        self.history.forget();
        self.send_down_line(&save);
        self.saves.add(save);
        self.write_saves();
        if self.cassette.as_ref().is_none_or(|cassette| cassette.takes_saves) {
            self.insert_saves();
        }
    }

    pub(super) fn write_saves(&mut self) {
        self.write_saves_in(&self.folder());
    }

    fn write_saves_in(&mut self, folder: &Folder) {
        while let Some((signal, is_replay)) = self.saves.unwritten.front() {
            let save = Save::new(signal);
            match folder.keep(&save, self.title(), *is_replay) {
                Ok(kept) => {
                    let loss = save.loss_in_tap();
                    self.saves.unwritten.pop_front();
                    self.tell_of_save(&kept, loss, folder);
                }
                Err(cause) => {
                    log::warn!("a save is not written yet: {cause}");
                    self.saves.obstacle = cause.to_string();
                    return;
                }
            }
        }
    }

    fn tell_of_save(
        &mut self,
        Kept { wav, has_tap }: &Kept,
        loss: Option<String>,
        folder: &Folder,
    ) {
        let and_tap = if *has_tap { " and .tap" } else { "" };
        log::info!("Saved {}{and_tap}", wav.display());
        let name = format!("{}{and_tap}", file_name(wav));
        let text = format!("Saved {name} in {}", folder.describe());
        let notice = match loss {
            Some(loss) => Notice::problem(format!("{text}. Keep the WAV: {loss}.")),
            None => Notice::news(text),
        };
        self.tell(notice.offering("Show the folder", Offer::ShowFolder));
        let earlier = self.saves.file_names.iter().filter(|earlier| **earlier != name);
        self.saves.file_names = earlier.cloned().chain([name.clone()]).collect();
    }

    fn write_printout(&mut self) {
        match self.printout.flush(&self.folder()) {
            Some(Ok(path)) => {
                self.tell(Notice::news(format!("Printing to {}", self.host.describe(&path))));
            }
            Some(Err(cause)) => self.tell(
                Notice::problem(format!("The printout is waiting to be written: {cause}"))
                    .offering("Choose a folder…", Pick::Folder),
            ),
            None => {}
        }
    }

    pub(super) fn insert_blank(&mut self) {
        (self.saves.tape, self.saves.latest) = Default::default();
        self.insert_saves();
    }

    pub(super) fn insert_saves(&mut self) {
        let label = if self.saves.can_be_played() { "Your saves" } else { "Blank tape" };
        let cassette = Cassette::new(label, self.saves.tape.clone());
        let reel = Reel::of_signal(label, self.saves.tape.clone());
        self.change_tapes(vec![reel], Some(Cassette { takes_saves: true, ..cassette }));
        self.machine.wind_to(self.saves.latest);
        self.leave_loading_to_user(self.saves.latest);
    }

    pub(super) fn save_under_way(&self) -> Option<(TapeTime, Signal)> {
        let length = self.machine.now() - self.saves.started.filter(|_| self.is_in_mid_save())?;
        Some((TapeTime::from_micros(length.0), self.machine.deck().latest_output(TRACE_LENGTH)?))
    }

    pub(super) fn quit(&mut self) {
        self.finish_saving();
        self.write_saves();
        if self.saves.unwritten.is_empty() {
            return self.quit_anyway();
        }
        let text = format!(
            "A save is not written yet. Quitting leaves it in {}.",
            self.host.last_resort().display()
        );
        self.tell(Notice::problem(text).offering("Quit anyway", Command::QuitAnyway));
    }

    pub(super) fn quit_anyway(&mut self) {
        self.finish_saving();
        self.close_line_in();
        let last_resort = Folder { path: self.host.last_resort(), ..self.folder() };
        for folder in [self.folder(), last_resort] {
            self.write_saves_in(&folder);
            if let Some(Ok(path)) = self.printout.flush(&folder) {
                log::info!("Printed to {}", path.display());
            }
        }
        self.has_quit = true;
    }
}
