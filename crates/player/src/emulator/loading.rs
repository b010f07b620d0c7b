//! Getting a tape to run, as its instructions would say to.

use oric_machine::{Cycles, Load, Machine, Model, Rom, TapeActivity};
use oric_tape::{FileKind, FoundFile, TapeTime};

use super::{Autostart, Emulator, Event};
use crate::inlay::Origin;
use crate::{Command, Inlay, Notice, typing};

/// A loader that has left the tape alone for this long has finished with it.
const SETTLING_TIME: Cycles = Cycles(500_000);

/// A tape of the set, and a position on it.
pub(crate) type Place = (usize, TapeTime);

/// The latest attempt to load the tape.
#[derive(Clone, Default)]
pub(super) struct Loading {
    /// Where the tape was started from.
    pub(super) start: Place,
    /// When that was. Earlier loads are of another tape, or of another place on it.
    since: Cycles,
    /// The emulator typed the last `CLOAD`, and so will type what comes next.
    automatic: Option<AutomaticLoad>,
}

#[derive(Clone, Copy)]
struct AutomaticLoad {
    from: TapeTime,
    /// When a loader last listened to the tape, if one has yet.
    last_listened: Option<Cycles>,
}

impl Loading {
    /// The user's own attempt, from the start of the tape that is in.
    fn from_start(machine: &Machine) -> Self {
        let start = (machine.deck().place_in_set(), TapeTime::ZERO);
        Self { start, since: machine.now(), automatic: None }
    }

    /// The same for a machine that was stored, perhaps in a load that the emulator began at
    /// `autostart`.
    pub(super) fn resumed(machine: &Machine, autostart: Option<TapeTime>) -> Self {
        let automatic = autostart.map(|from| {
            let last_listened = (machine.deck().position() > from).then(|| machine.now());
            AutomaticLoad { from, last_listened }
        });
        Self { automatic, ..Self::from_start(machine) }
    }

    pub(super) fn autostart(&self) -> Option<TapeTime> {
        self.automatic.map(|load| load.from)
    }

    pub(super) fn note_next_tape(&mut self) {
        self.automatic.iter_mut().for_each(|load| load.from = TapeTime::ZERO);
    }
}

impl Emulator {
    /// Restarts, and loads whatever is on the tape from `position`, as far as the policy goes.
    pub(crate) fn load_from(&mut self, position: TapeTime) {
        if self.inlay.is_some() {
            // A disk that boots would take the keys that are typed for the tape.
            self.unplug_microdisc();
            self.reset();
            self.machine.set_playing(true);
            self.wind_to(position);
            if self.policy.autostart != Autostart::Insert {
                self.type_cload();
            }
        }
    }

    /// The same from a place on any tape of the set.
    pub(super) fn load_again_from(&mut self, (tape, position): Place) {
        self.finish_saving();
        self.choose_from_set(tape);
        self.load_from(position);
    }

    /// Restarts as another machine. What was loaded is loaded again, since that is what another
    /// machine is tried for.
    pub(crate) fn change_machine(&mut self, rom: Rom, model: Model) {
        let deck = self.machine.deck();
        let (start, has_played) = match self.holds(Origin::Saves) {
            true => ((0, TapeTime::ZERO), deck.place_in_set() > 0),
            false => {
                (self.loading.start, (deck.place_in_set(), deck.position()) > self.loading.start)
            }
        };
        self.restart(rom, model);
        if has_played && self.machine.drives().is_none() {
            self.load_again_from(start);
        }
    }

    pub(crate) fn wind_to(&mut self, position: TapeTime) {
        let start = self.loading.start;
        self.machine.wind_to(position);
        self.leave_loading_to_user();
        // A loader that is listening goes on with the load that it began.
        if self.machine.deck().motor_is_on() {
            self.loading.start = self.loading.start.min(start);
        }
    }

    pub(super) fn leave_loading_to_user(&mut self) {
        self.loading = Loading::from_start(&self.machine);
        self.loading.start.1 = self.machine.deck().position();
    }

    /// The latest load, if it is of the tape as it now stands.
    pub(crate) fn present_load(&self) -> Option<&Load> {
        let is_present = |load: &&Load| load.ended.is_none_or(|end| end >= self.loading.since);
        self.machine.loads().last().filter(is_present)
    }

    /// Whether the emulator has typed the `CLOAD` that is under way.
    pub(crate) fn is_autostarting(&self) -> bool {
        self.loading.automatic.is_some()
    }

    /// Whether a loader is waiting for a tape, and is not in the middle of a file.
    pub(super) fn awaits_tape(&self) -> bool {
        self.machine.tape_activity() == TapeActivity::Starved
            && !self.present_load().is_some_and(Load::is_under_way)
    }

    /// Types the `CLOAD` that the next file on the tape needs.
    pub(super) fn type_cload(&mut self) {
        let from = self.machine.deck().position();
        let speed = self.inlay.as_ref().and_then(|inlay| inlay.speed_after(from));
        self.machine.type_cload(speed.unwrap_or(self.setup.playback.speed));
        self.loading.automatic = (self.policy.autostart >= Autostart::Run)
            .then_some(AutomaticLoad { from, last_listened: None });
    }

    /// More is typed only if just one file has come in, and has left the Oric at its prompt.
    pub(super) fn continue_autostart(&mut self) {
        let (Some(load), now) = (&mut self.loading.automatic, self.machine.now()) else { return };
        match self.machine.tape_activity() {
            TapeActivity::Loading => load.last_listened = Some(now),
            TapeActivity::Starved => load.last_listened = load.last_listened.and(Some(now)),
            _ => {}
        }
        let has_settled = |load: &mut AutomaticLoad| {
            load.last_listened.is_some_and(|it| now - it >= SETTLING_TIME)
        };
        let Some((load, inlay)) =
            self.loading.automatic.take_if(has_settled).zip(self.inlay.clone())
        else {
            return;
        };
        let played = load.from..self.machine.deck().position();
        let mut heard = inlay.files().iter().filter(|found| played.contains(&found.body_start));
        if let (Some(found), None) = (heard.next(), heard.next())
            && !found.file.autoruns()
            && self.present_load().and_then(Load::failure).is_none()
            && self.machine.awaits_key()
        {
            self.type_what_follows(found, &inlay);
        }
    }

    /// Types `text` once all has been typed that starts the tape.
    ///
    /// # Errors
    /// As for [`Emulator::type_text`].
    pub fn type_once_started(&mut self, text: &str) -> Result<(), String> {
        let text = self.text_after_start.clone() + text;
        typing::type_text(&mut self.machine.clone(), &text)?;
        self.text_after_start = text;
        self.type_text_after_start();
        Ok(())
    }

    /// Whether such text is still waiting.
    pub fn has_text_after_start(&self) -> bool {
        !self.text_after_start.is_empty()
    }

    pub(super) fn type_text_after_start(&mut self) {
        if self.has_text_after_start() && !self.is_autostarting() {
            let text = std::mem::take(&mut self.text_after_start);
            // The machine may have been given another keyboard since the text was tried.
            self.type_text(&text).unwrap_or_else(|cause| self.tell(Notice::problem(cause)));
        }
    }

    fn type_what_follows(&mut self, found: &FoundFile, inlay: &Inlay) {
        let deck = self.machine.deck();
        let is_last_tape = deck.place_in_set() + 1 == deck.set().len();
        if found.file.kind() == FileKind::Basic {
            self.type_text("RUN\n").expect("the keyboard has these keys");
        } else if inlay.file_at(found.end).is_some() || !is_last_tape {
            self.type_cload();
            self.events.push(Event::Typing);
        } else if found.file.kind() == FileKind::Code {
            let start = found.file.header().start;
            if self.policy.autostart == Autostart::Call {
                return self
                    .type_text(&format!("CALL#{start:X}\n"))
                    .expect("the keyboard has these keys");
            }
            let text =
                format!("The file is in memory from #{start:X}. It does not start by itself.");
            let call = Command::Type(format!("CALL#{start:X}\n"));
            self.tell(Notice::news(text).offering("Try to start it", call));
        }
    }
}
