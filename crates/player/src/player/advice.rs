//! What is holding things up, and what can be done about it. The machine says what has gone wrong.

use oric_machine::{Failure, Load, RomFamily};
use oric_tape::TapeTime;

use super::Player;
use crate::roms::is_original;
use crate::{Command, Notice, Pick};

impl Player {
    pub(super) fn advice(&self) -> Option<Notice> {
        let about_program = |failure| match failure {
            Failure::Halted { .. } => Some(self.advise_on_crash()),
            Failure::Refused { cause, .. } if self.machine.shows(&cause) => {
                Some(self.advise_on_refusal())
            }
            _ => None,
        };
        (self.advise_on_save())
            .or_else(|| self.advise_on_load())
            .or_else(|| self.machine.failures().into_iter().rev().find_map(about_program))
    }

    fn advise_on_save(&self) -> Option<Notice> {
        let text = format!("Your save is only in memory so far: {}", self.saves.obstacle()?);
        let notice = Notice::problem(text).offering("Choose a folder…", Pick::Folder);
        Some(notice.offering("Try again", Command::RetrySaves))
    }

    fn advise_on_load(&self) -> Option<Notice> {
        if self.opening.is_some() {
            return None;
        }
        let (load, starvation) = (self.present_load(), self.machine.starvation());
        let is_cut_short =
            starvation == Some(Failure::TapeRanOut) && load.is_some_and(Load::is_under_way);
        let has_line = self.has_line_in();
        let failure = load.filter(|load| load.ended.is_some()).and_then(Load::failure);
        let is_restorable =
            has_line || self.cassette.as_ref().is_some_and(|it| it.restorable.is_some());
        let restore = || {
            Notice::problem(
                "This recording did not load. If it is worn, restoring it may bring it back.",
            )
            .offering("Restore it and try again", Command::LoadRestored)
        };
        match (failure, starvation) {
            _ if self.has_line_stalled() => Some(restore()),
            (None, _) if has_line => None,
            // A loader that is still listening may only have missed something.
            _ if is_restorable && is_cut_short => {
                Some(restore().offering("Rewind", Command::WindTo(TapeTime::ZERO)))
            }
            (Some(_), _) if is_restorable => Some(restore()),
            (Some(failure), _) => Some(Notice::problem(format!("The load failed: {failure}."))),
            (None, None) => None,
            (None, Some(_)) if self.machine.deck().has_run_out() => Some(self.ask_for_a_tape()),
            (None, Some(_)) => Some(
                Notice::news("The Oric is waiting, and the tape is stopped.")
                    .offering("Play", Command::SetPlaying(true)),
            ),
        }
    }

    fn ask_for_a_tape(&self) -> Notice {
        let mut notice = match &self.cassette {
            Some(cassette) if cassette.length() > TapeTime::ZERO => {
                Notice::news("The Oric is waiting, and the tape has run out.")
                    .offering("Rewind", Command::WindTo(TapeTime::ZERO))
            }
            _ => Notice::news("The Oric is waiting for a tape."),
        };
        if self.saves.can_be_played() {
            notice = notice.offering("Play your last save", Command::InsertSaves);
        }
        notice.offering("Insert a tape…", Pick::TapeToInsert)
    }

    /// Many tapes run on one of the two BASICs alone, and a trial does not always show which.
    fn advise_on_crash(&self) -> Notice {
        let (other, label) = match self.machine.rom().family() {
            RomFamily::Atmos => (RomFamily::Oric1, "Try it on an Oric-1"),
            _ => (RomFamily::Atmos, "Try it on an Atmos"),
        };
        let mut notice =
            Notice::problem("The program has crashed. It may need another model or ROM.");
        if let Some(rom) = self.roms.of_family(other) {
            notice = notice.offering(label, Command::TryOn(rom.clone()));
        }
        notice.offering("Reset", Command::Reset)
    }

    fn advise_on_refusal(&self) -> Notice {
        let text = "This needs more than the free ROM has.";
        match self.roms.best() {
            best if is_original(best) => Notice::news(text)
                .offering("Restart with the original", Command::Switch(best.clone(), best.model())),
            _ => Notice::news(format!("{text} Drop an original ROM, such as basic11b.rom, here."))
                .offering("Open a ROM…", Pick::Rom),
        }
    }
}
