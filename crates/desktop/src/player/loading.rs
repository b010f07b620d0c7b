//! Getting a tape to run, and noticing when it does not. All goes by the deck and the screen, as
//! it would for a person, so it holds for any ROM.

use oric_machine::{Cycles, Machine, TapeActivity};
use oric_tape::{FileKind, FoundFile, TapeTime};

use super::Player;
use crate::cassette::{Cassette, is_damaged};
use crate::command::{Action, Command, Pick};
use crate::notice::Notice;

/// What BASIC 1.1 and BASIC 1.0 say of a bad load.
const COMPLAINTS: [&str; 2] = ["Errors found", "LOAD ABORTED"];
/// The machine has had its say this long after the tape stopped.
const SETTLING_TIME: Cycles = Cycles(500_000);
/// A loader that has heard this much tape has had more than the silence after the last file.
const A_FAIR_HEARING: TapeTime = TapeTime::from_micros(3_000_000);

#[derive(Clone, Default)]
pub(super) struct Loading {
    /// Where the tape was last started from.
    pub(super) start: TapeTime,
    /// The player typed the last CLOAD, and so will type what comes next.
    is_automatic: bool,
    /// The latest run of the motor, until it has been judged.
    run: Option<Run>,
    /// For how long the tape has not been playing to a listener.
    lull: Cycles,
    has_failed: bool,
}

#[derive(Clone, Copy)]
struct Run {
    from: TapeTime,
    to: TapeTime,
    /// Complaints that were on the screen already are not about this run.
    old_complaints: usize,
}

impl Loading {
    pub(super) fn by_hand(start: TapeTime) -> Self {
        Self { start, ..Self::default() }
    }

    /// Whether a loader is part of the way through something.
    pub(super) fn has_begun(&self) -> bool {
        self.run.is_some_and(|run| run.to - run.from > A_FAIR_HEARING)
    }
}

impl Player {
    /// Restarts, and loads whatever is on the tape from `position`.
    pub(super) fn load_from(&mut self, position: TapeTime) {
        let Some(cassette) = self.cassette.clone() else { return };
        self.reset();
        self.machine.wind_to(position);
        self.machine.set_playing(true);
        self.machine.type_cload(cassette.speed_at(position));
        self.loading = Loading { start: position, is_automatic: true, ..Loading::default() };
    }

    /// Called after the machine has run for `time`.
    pub(super) fn watch_loading(&mut self, time: Cycles) {
        let (machine, loading) = (&self.machine, &mut self.loading);
        let position = machine.deck().position();
        if machine.tape_activity() == TapeActivity::Loading {
            let start =
                || Run { from: position, to: position, old_complaints: complaints(machine) };
            loading.run.get_or_insert_with(start).to = position;
            (loading.lull, loading.has_failed) = (Cycles(0), false);
            return;
        }
        let is_starved = machine.tape_activity() == TapeActivity::Starved;
        let is_of_interest = is_starved || loading.run.is_some();
        loading.lull = if is_of_interest { loading.lull + time } else { Cycles(0) };
        if !is_starved
            && loading.lull >= SETTLING_TIME
            && let Some(run) = loading.run.take()
        {
            self.judge(run);
        }
    }

    fn judge(&mut self, run: Run) {
        let Some(cassette) = self.cassette.clone() else { return };
        let mut heard =
            (cassette.files.iter()).filter(|found| (run.from..run.to).contains(&found.body_start));
        // A file before the last was passed over by name, for all that anyone can tell.
        let last = heard.next_back();
        self.loading.has_failed =
            complaints(&self.machine) > run.old_complaints || last.is_some_and(is_damaged);
        if std::mem::take(&mut self.loading.is_automatic)
            && !self.loading.has_failed
            && heard.next().is_none()
            && let Some(found) = last.filter(|found| !found.file.autoruns())
        {
            self.carry_on_after(found, &cassette);
        }
    }

    /// Does what the inlay card would say to do after a file that does not start by itself.
    fn carry_on_after(&mut self, found: &FoundFile, cassette: &Cassette) {
        if !self.machine.awaits_key() {
            return;
        }
        if found.file.kind() == FileKind::Basic {
            self.paste("RUN\n");
        } else if cassette.file_at(found.end).is_some() {
            self.machine.type_cload(cassette.speed_at(found.end));
            self.loading.is_automatic = true;
        } else if found.file.kind() == FileKind::Code {
            let start = found.file.header().start;
            let text =
                format!("The file is in memory from #{start:X}. It does not start by itself.");
            self.tell(
                Notice::news(text)
                    .offering("Try to start it", Command::Type(format!("CALL#{start:X}\n"))),
            );
        }
    }

    pub(super) fn loading_advice(&self) -> Option<Notice> {
        let is_starved = self.machine.tape_activity() == TapeActivity::Starved
            && self.loading.lull >= SETTLING_TIME;
        let deck = self.machine.deck();
        let is_restorable = self.cassette.as_ref().is_some_and(|it| it.restorable.is_some());
        let is_cut_short = is_starved && deck.has_run_out() && self.loading.has_begun();
        if self.reading.is_some() {
            None
        } else if is_restorable && (self.loading.has_failed || is_cut_short) {
            let text =
                "This recording did not load. If it is worn, restoring it may bring it back.";
            let notice =
                Notice::problem(text).offering("Restore it and try again", Command::LoadRestored);
            // A loader that is still listening may only have missed something.
            Some(if is_cut_short {
                notice.offering("Rewind", Command::WindTo(TapeTime::ZERO))
            } else {
                notice
            })
        } else if !is_starved {
            None
        } else if !deck.has_run_out() {
            let text = "The Oric is waiting, and the tape is stopped.";
            Some(Notice::news(text).offering("Play", Command::SetPlaying(true)))
        } else {
            Some(self.ask_for_a_tape())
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
        notice.offering("Insert a tape…", Action::Pick(Pick::TapeToInsert))
    }
}

fn complaints(machine: &Machine) -> usize {
    let screen = machine.screen_text();
    COMPLAINTS.iter().map(|complaint| screen.matches(complaint).count()).sum()
}
