//! Getting a tape to run, as its inlay card would say to.

use oric_machine::{Cycles, Load, TapeActivity};
use oric_tape::{FileKind, FoundFile, TapeTime};

use super::Player;
use crate::{Cassette, Command, Notice, set};

/// A loader that has left the tape alone for this long has finished with it.
const SETTLING_TIME: Cycles = Cycles(500_000);

#[derive(Clone, Default)]
pub(super) struct Loading {
    /// Where the tape was last started from.
    pub(super) start: Place,
    /// When that was. Earlier loads are of another tape, or another place on it.
    since: Cycles,
    /// The player typed the last CLOAD, and so will type what comes next.
    automatic: Option<AutomaticLoad>,
}

/// A tape of the set, and a position on it.
pub(super) type Place = (usize, TapeTime);

#[derive(Clone, Copy)]
struct AutomaticLoad {
    from: TapeTime,
    /// For how long the tape has been left alone, once it has been listened to.
    lull: Option<Cycles>,
}

impl Player {
    /// Restarts, and loads whatever is on the tape from `position`.
    pub(super) fn load_from(&mut self, position: TapeTime) {
        let Some(cassette) = self.cassette.clone() else { return };
        self.reset();
        self.machine.wind_to(position);
        self.machine.set_playing(true);
        self.leave_loading_to_user(position);
        self.type_cload(&cassette);
    }

    /// The same from a place on any tape of the set.
    pub(super) fn load_again_from(&mut self, (tape, position): Place) {
        self.finish_saving();
        self.choose_from_set(tape);
        self.load_from(position);
    }

    pub(super) fn choose_from_set(&mut self, tape: usize) {
        self.machine.choose_from_set(tape);
        self.follow_deck();
        self.leave_loading_to_user(TapeTime::ZERO);
    }

    /// Changes the tape if the Oric wants the next, and keeps up with what is in the deck.
    pub(super) fn follow_deck(&mut self) {
        if let Some(news) = set::change_if_wanted(&mut self.machine) {
            self.tell(Notice::news(news));
            self.loading.automatic.iter_mut().for_each(|load| load.from = TapeTime::ZERO);
        }
        let successor = self.cassette.as_ref().filter(|_| !self.has_line_in());
        let successor = successor.and_then(|it| it.successor_in(self.machine.deck()));
        if let Some(cassette) = successor {
            self.cassette = Some(cassette.into());
        }
    }

    pub(super) fn leave_loading_to_user(&mut self, position: TapeTime) {
        let start = (self.machine.deck().place_in_set(), position);
        self.loading = Loading { start, since: self.machine.now(), automatic: None };
    }

    /// The latest load, if it is of the tape as it now stands.
    pub(super) fn present_load(&self) -> Option<&Load> {
        let is_present = |load: &&Load| load.ended.is_none_or(|end| end >= self.loading.since);
        self.machine.loads().last().filter(is_present)
    }

    fn type_cload(&mut self, cassette: &Cassette) {
        let from = self.machine.deck().position();
        self.machine.type_cload(cassette.speed_at(from));
        self.loading.automatic = Some(AutomaticLoad { from, lull: None });
    }

    /// Called after the machine has run for `time`.
    pub(super) fn follow_loading(&mut self, time: Cycles) {
        let Some(load) = &mut self.loading.automatic else { return };
        load.lull = match self.machine.tape_activity() {
            TapeActivity::Loading => Some(Cycles(0)),
            TapeActivity::Starved => load.lull.and(Some(Cycles(0))),
            _ => load.lull.map(|lull| lull + time),
        };
        if let Some(load) = self.loading.automatic.take_if(|it| it.lull >= Some(SETTLING_TIME)) {
            self.carry_on(load.from);
        }
    }

    /// More is typed only if one file has come in since `from`, and has left the Oric at its prompt.
    fn carry_on(&mut self, from: TapeTime) {
        let Some(cassette) = self.cassette.clone() else { return };
        let played = from..self.machine.deck().position();
        let mut heard = cassette.files.iter().filter(|found| played.contains(&found.body_start));
        if let (Some(found), None) = (heard.next(), heard.next())
            && !found.file.autoruns()
            && self.present_load().and_then(Load::failure).is_none()
            && self.machine.awaits_key()
        {
            self.carry_on_after(found, &cassette);
        }
    }

    fn carry_on_after(&mut self, found: &FoundFile, cassette: &Cassette) {
        let deck = self.machine.deck();
        let is_last_tape = deck.place_in_set() + 1 == deck.set().len();
        if found.file.kind() == FileKind::Basic {
            self.paste("RUN\n");
        } else if cassette.file_at(found.end).is_some() || !is_last_tape {
            self.type_cload(cassette);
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
}
