//! Replacing the machine without losing it: each run is stored as it ends, and can be had back.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use super::Player;
use super::title::{Record, Title};
use crate::emulator::{Moment, Purpose};
use crate::library::{Attention, Card, Identity, Library, MachineChoice, Paths};
use crate::{Command, Error, Notice, StoredState, TitleId};

/// So many replacements can be undone, one after another.
const MOST_UNDONE: usize = 16;

/// What a replacement took away.
pub(super) struct Replaced {
    /// What did it, as the label of an Undo button says it.
    pub(super) cause: &'static str,
    moment: Moment,
    title: Title,
    attention: Attention,
    length: Duration,
    usual_machine: MachineChoice,
}

pub(super) type History = VecDeque<Replaced>;

impl Player {
    /// Does `act`, with the title of `record` if there is one. If that has restarted or replaced the
    /// machine, a new run begins, and the old one is stored and can be had back.
    pub(super) fn replace<T>(
        &mut self,
        cause: &'static str,
        record: Option<Record>,
        act: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.follow_emulator();
        let before = Replaced {
            cause,
            moment: self.emulator.moment(),
            title: self.title.clone(),
            attention: self.run.attention,
            length: self.run.length,
            usual_machine: self.usual_machine(),
        };
        if let Some(record) = &record {
            self.title = record.title.clone();
            self.apply_machine_choice();
        }
        let outcome = act(self);
        // A tape that a program was waiting for is part of that program.
        let is_replaced = self.emulator.has_been_replaced();
        let is_adopted = is_replaced || before.title.id() == TitleId::BASIC;
        let title = std::mem::replace(&mut self.title, before.title.clone());
        // A save that was let finish belongs to the old title.
        self.follow_emulator();
        if is_replaced || is_adopted && title.id() != before.title.id() {
            self.store(before.moment.clone());
            self.begin_run(title, record);
            if before.attention != Attention::Unasked {
                self.history.push_front(before);
            }
            self.history.truncate(MOST_UNDONE);
        } else if record.is_none() {
            self.title = title;
        }
        self.apply_machine_choice();
        outcome
    }

    fn begin_run(&mut self, title: Title, record: Option<Record>) {
        self.run = self.run.next(&*self.host, title.id(), Attention::Watched);
        (self.title, self.is_waiting, self.offer) = (title, false, None);
        self.rewind.forget();
        record.into_iter().for_each(|record| self.adopt(record));
        self.list_states(|_| {});
    }

    pub(super) fn adopt(&mut self, Record { title, saves, complaint }: Record) {
        self.controls.bindings = title.choices.bindings.clone();
        self.saver.change_title(saves);
        self.notices.extend(complaint);
        self.title = title;
    }

    pub(super) fn undo(&mut self) {
        let Some(replaced) = self.history.pop_front() else {
            return self.tell(Notice::news("There is nothing to undo."));
        };
        let (needs, errand) = self.record_errand(replaced.title.identity.clone());
        self.ask(needs, errand, move |player, record| {
            let Replaced { moment, title, attention, length, usual_machine, .. } = replaced;
            // Undoing again must go further back, and not bring back what this has undone.
            let history = std::mem::take(&mut player.history);
            player.replace("", Some(record), |player| player.emulator.resume(moment));
            (player.history, player.run.attention, player.run.length) =
                (history, attention, length);
            (player.settings.rom, player.settings.model) = (usual_machine.rom, usual_machine.model);
            if player.title.choices.machine != title.choices.machine {
                player.choose_machine(title.choices.machine);
            }
            player.apply_machine_choice();
        });
    }

    /// Goes on from the state at `path`. Unless that is a snapshot, the machine waits for the user.
    pub(super) fn resume(&mut self, path: PathBuf) {
        let Some(id) = path.parent().and_then(TitleId::naming) else { return };
        let (needs, read_record) = self.record_errand(Identity { id, ..Identity::basic() });
        let tapes = Paths::of(&*self.host).tapes_of_state(&path);
        let needs = needs.into_iter().chain([path.clone(), tapes]).collect();
        let opener = self.opener(Purpose::Play);
        let errand = move |library: &mut Library| {
            let (state, snapshot) = library.read_state(&path)?;
            let machine = opener.setup.roms.resume(snapshot);
            let mut machine = machine.map_err(|cause| Error::Other(cause.to_string()))?;
            let mut lack = None;
            match library.tapes_of(&state).map(|tapes| library.read_set(&tapes)) {
                Some(Ok(set)) => machine.give_back_set(set, state.header.place_in_set),
                Some(Err(cause)) if machine.drives().is_some() => return Err(cause),
                Some(Err(cause)) => lack = Some(format!("The deck is empty: {cause}.")),
                None => {}
            }
            let mut record = read_record(library);
            record.title.identity.set = machine.set();
            record.complaint = record.complaint.or(lack.map(Notice::problem));
            Ok::<_, Error>((opener.moment(machine, state.header.autostart), state, record))
        };
        self.ask(needs, errand, |player, outcome| match outcome {
            Ok((moment, state, record)) => player.take_up(moment, state, record),
            Err(cause) => player.tell(Notice::problem(format!("It cannot go on: {cause}."))),
        });
    }

    fn take_up(&mut self, moment: Moment, state: StoredState, record: Record) {
        self.replace("resuming", Some(record), |player| player.emulator.resume(moment));
        self.run.length = Duration::from_secs(state.header.seconds);
        if !state.is_snapshot() {
            (self.run.attention, self.is_waiting) = (state.header.attention, true);
            self.run.continues = Some((state.path, state.header.date));
        }
    }

    /// Offers to go on from the latest run of the title that has just been opened.
    pub(super) fn offer_left_run(&mut self) {
        self.list_states(|player| {
            let left = player.title.states.iter().find(|state| !state.is_snapshot());
            player.offer = left.map(|state| player.offer_of(&player.title.identity.name, state));
        });
    }

    /// Offers to go on from the state that was stored last, in whichever window and title.
    pub fn offer_to_go_on(&mut self) {
        let paths = Paths::of(&*self.host);
        let errand = |library: &mut Library| {
            let state = library.stored_state(&StoredState::latest(library.host.clone())?).ok()?;
            let card: Card = library.read_record(&library.paths().card(state.title()?)).ok()?;
            Some((card.printable_name(), state))
        };
        // Which state and card it will read is not known yet, so only a computer can do this.
        self.ask(vec![paths.latest()], errand, |player, latest| {
            player.offer = latest.map(|(name, state)| player.offer_of(&name, &state));
        });
        self.follow_errands();
    }

    fn offer_of(&self, name: &str, state: &StoredState) -> Notice {
        Notice::news(format!("You left {name} {}.", state.age(self.host.date())))
            .offering("Go on from there", Command::Resume(state.path.clone()))
    }
}
