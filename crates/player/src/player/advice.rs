//! What is holding things up, and what can be done about it. The machine says what has gone wrong.

use oric_machine::{Failure, Load, RomFamily};
use oric_tape::TapeTime;

use super::Player;
use super::line::Line;
use super::saving::Saver;
use crate::roms::is_original;
use crate::{Command, Emulator, Notice, Pick};

impl Player {
    /// While a tape is being opened, nothing is said of the load that it will replace.
    pub(super) fn advice(&self) -> Option<Notice> {
        let Self { emulator, saver, line, .. } = self;
        let on_program = |failure| match failure {
            Failure::Halted { .. } => Some(on_crash(emulator)),
            Failure::NoDisk { .. } | Failure::NoBoot => Some(
                Notice::news(format!("The Oric is held up: {failure}."))
                    .offering("Insert a disk…", Pick::DiskToInsert),
            ),
            Failure::NoEpromRoutine { .. } => Some(
                Notice::problem(format!("The program has stopped, since {failure}."))
                    .offering("Open microdis.rom…", Pick::Rom),
            ),
            Failure::WildEntry(_) => Some(on_missing_routine(emulator, &failure)),
            Failure::Refused { ref cause, .. } if emulator.machine().shows(cause) => {
                Some(on_missing_routine(emulator, &failure))
            }
            _ => None,
        };
        let on_waiting = || {
            Notice::news("It waits where you left it. Press a key or touch the picture.")
                .offering("Go on", Command::GoOn)
        };
        let on_library =
            |cause| Notice::problem(format!("Your place is not kept for now: {cause}"));
        let is_load_of_note = self.opening.is_none() && emulator.machine().wild_entry().is_none();
        (on_save(saver))
            .or_else(|| (self.is_waiting && !self.is_hidden).then(on_waiting))
            .or_else(|| on_load(emulator, saver, line).filter(|_| is_load_of_note))
            .or_else(|| emulator.machine().failures().into_iter().rev().find_map(on_program))
            .or_else(|| self.offer.clone())
            .or_else(|| self.clerk.obstacle.as_ref().map(on_library))
    }
}

fn on_save(saver: &Saver) -> Option<Notice> {
    let text = format!("Your save is only in memory so far: {}", saver.obstacle()?);
    let notice = Notice::problem(text).offering("Choose a folder…", Pick::Folder);
    Some(notice.offering("Try again", Command::RetrySaves))
}

fn on_load(emulator: &Emulator, saver: &Saver, line: &Line) -> Option<Notice> {
    let (load, starvation) = (emulator.present_load(), emulator.machine().starvation());
    let is_cut_short =
        starvation == Some(Failure::TapeRanOut) && load.is_some_and(Load::is_under_way);
    let has_line = line.has_input();
    let failure = load.filter(|load| load.ended.is_some()).and_then(Load::failure);
    let is_restorable = has_line || emulator.inlay().is_some_and(|it| it.restorable.is_some());
    let restore = || {
        Notice::problem(
            "This recording did not load. If it is worn, restoring it may bring it back.",
        )
        .offering("Restore it and try again", Command::LoadRestored)
    };
    match (failure, starvation) {
        _ if line.has_stalled(emulator) => Some(restore()),
        (None, _) if has_line => None,
        // A loader that is still listening may only have missed something.
        _ if is_restorable && is_cut_short => {
            Some(restore().offering("Rewind", Command::WindTo(TapeTime::ZERO)))
        }
        (Some(_), _) if is_restorable => Some(restore()),
        (Some(failure), _) => Some(Notice::problem(format!("The load failed: {failure}."))),
        (None, None) => None,
        (None, Some(_)) if emulator.machine().deck().has_run_out() => {
            Some(ask_for_a_tape(emulator, saver))
        }
        (None, Some(_)) => Some(
            Notice::news("The Oric is waiting, and the tape is stopped.")
                .offering("Play", Command::SetPlaying(true)),
        ),
    }
}

fn ask_for_a_tape(emulator: &Emulator, saver: &Saver) -> Notice {
    let mut notice = match emulator.inlay() {
        Some(inlay) if inlay.length() > TapeTime::ZERO => {
            Notice::news("The Oric is waiting, and the tape has run out.")
                .offering("Rewind", Command::WindTo(TapeTime::ZERO))
        }
        _ => Notice::news("The Oric is waiting for a tape."),
    };
    if saver.has_saves() {
        notice = notice.offering("Play your saves", Command::InsertSaves);
    }
    notice.offering("Insert a tape…", Pick::TapeToInsert)
}

/// Many tapes run on one of the two BASICs alone, and a trial does not always show which.
fn on_crash(emulator: &Emulator) -> Notice {
    let notice = Notice::problem("The program has crashed. It may need another model or ROM.");
    offering_other_basic(notice, emulator).offering("Reset", Command::Reset)
}

fn on_missing_routine(emulator: &Emulator, failure: &Failure) -> Notice {
    let text = format!("The program has stopped, since {failure}.");
    let basic = emulator.machine().rom().basic();
    let file = if basic == RomFamily::Oric1 { "basic10.rom" } else { "basic11b.rom" };
    let notice = match emulator.setup.roms.running(basic) {
        best if is_original(best) => Notice::problem(text)
            .offering("Restart with the original", Command::Switch(best.clone(), best.model())),
        _ => Notice::problem(format!("{text} Drop one, such as {file}, here."))
            .offering("Open a ROM…", Pick::Rom),
    };
    offering_other_basic(notice, emulator).offering("Reset", Command::Reset)
}

fn offering_other_basic(notice: Notice, emulator: &Emulator) -> Notice {
    let other = emulator.setup.roms.other_than(emulator.machine().rom());
    let label = if other.basic() == RomFamily::Oric1 {
        "Try it on an Oric-1"
    } else {
        "Try it on an Atmos"
    };
    notice.offering(label, Command::TryOn(other.clone()))
}
