//! A run: the machine from one restart to the next. Its state is stored as it goes, under a name of
//! its own, so that no other run and no other window replaces it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use oric_machine::{Machine, Set};

use super::Player;
use crate::emulator::Moment;
use crate::library::{Attention, Header, Paths, new_stamp};
use crate::{Host, Pace, TitleId};

/// A kill loses this much of the user's time, at most.
const TIME_BETWEEN_STORES: Duration = Duration::from_secs(3);
/// What is typed at a prompt is stored this soon after the last key. A page that is reloaded may
/// get no time to store it.
const PAUSE_IN_TYPING: Duration = Duration::from_millis(250);
/// So few keys neither end an offer to go on, nor make a prompt the place to go on from.
const MOST_STRAY_KEYS: usize = 3;
/// Below here are the timers and the stack, which change even while nothing happens.
const FIRST_STEADY_ADDRESS: usize = 0x400;

pub(super) struct Run {
    pub(super) path: PathBuf,
    pub(super) attention: Attention,
    /// The user's time in it and in the runs that it went on from, pauses aside.
    pub(super) length: Duration,
    keys_pressed: usize,
    /// The state that it went on from, and that state's date.
    pub(super) continues: Option<(PathBuf, u64)>,
    /// The machine as it was last stored, less its set.
    stored: Option<Machine>,
    /// Its set as that was last stored, and the number that it went under.
    set: Option<(Arc<PackedSet>, u32)>,
    since_stored: Duration,
    /// The time since the user last did something, if that is not stored yet.
    since_user: Option<Duration>,
}

/// A long recording takes a second to pack, so the next run shares the result.
struct PackedSet {
    set: Set,
    packed: OnceLock<Vec<u8>>,
}

impl Run {
    pub(super) fn new(host: &dyn Host, title: TitleId, attention: Attention) -> Self {
        Self {
            path: Paths::of(host).states(title).join(new_stamp(host)),
            attention,
            length: Duration::ZERO,
            keys_pressed: 0,
            continues: None,
            stored: None,
            set: None,
            since_stored: TIME_BETWEEN_STORES,
            since_user: None,
        }
    }

    /// The run that comes after this one.
    pub(super) fn next(&self, host: &dyn Host, title: TitleId, attention: Attention) -> Self {
        Self { set: self.set.clone(), ..Self::new(host, title, attention) }
    }

    /// Where a reload finds the machine as it is now, or very nearly.
    pub(super) fn stored_state(&self) -> Option<PathBuf> {
        let own = self.stored.as_ref().map(|_| &self.path);
        own.or(self.continues.as_ref().map(|(path, _)| path)).cloned()
    }

    /// Notes that the user has pressed so many `keys`, and says whether they are more than strays.
    pub(super) fn note_keys(&mut self, keys: usize, title: TitleId) -> bool {
        self.keys_pressed = self.keys_pressed.saturating_add(keys);
        let is_in_earnest = self.keys_pressed > MOST_STRAY_KEYS;
        if is_in_earnest || title != TitleId::BASIC {
            self.attention = Attention::Played;
        } else if self.attention == Attention::Unasked {
            self.attention = Attention::Watched;
        }
        self.since_user = Some(Duration::ZERO);
        is_in_earnest
    }

    fn is_due(&self, machine: &Machine) -> bool {
        let is_typed = self.since_user.is_some_and(|time| time >= PAUSE_IN_TYPING);
        is_typed && machine.awaits_key() && machine.keys_to_type() == 0
            || self.since_stored >= TIME_BETWEEN_STORES
    }

    /// A machine that only blinks its cursor at a prompt has not changed.
    fn has_changed(&self, machine: &Machine) -> bool {
        let Some(stored) = &self.stored else { return true };
        let pairs = stored.ram().iter().zip(machine.ram()).skip(FIRST_STEADY_ADDRESS);
        let is_idle = machine.awaits_key() && pairs.filter(|(a, b)| a != b).nth(1).is_none();
        self.since_user.is_some() || stored.now() != machine.now() && !is_idle
    }

    /// Notes `set` as the run's, and gives it if it has yet to be stored.
    fn change_set(&mut self, set: Set) -> Option<Arc<PackedSet>> {
        let packed = match self.set.as_ref().filter(|(it, _)| it.set.is_clone_of(&set)) {
            Some(_) if self.stored.is_some() => return None,
            Some((packed, _)) => packed.clone(),
            None => PackedSet { set, packed: OnceLock::new() }.into(),
        };
        let number = self.set.as_ref().map_or(0, |(_, number)| number + 1);
        Some(self.set.insert((packed, number)).0.clone())
    }
}

impl Player {
    /// Stores the state if that is due, after `time` more of the user's.
    pub(super) fn store_in_time(&mut self, time: Duration) {
        let is_paused = self.pace() == Pace::Paused;
        let (run, machine) = (&mut self.run, self.emulator.machine());
        run.length += if is_paused { Duration::ZERO } else { time };
        run.since_stored += time;
        run.since_user.iter_mut().for_each(|since| *since += time);
        if !run.is_due(machine) || !self.clerk.is_idle() {
            return;
        }
        run.since_stored = Duration::ZERO;
        if run.has_changed(machine) && !self.is_waiting {
            self.store(self.emulator.moment());
        } else if self.clerk.obstacle.is_some() {
            self.keep(Vec::new(), |_| {});
        }
    }

    /// Stores `moment` as the state of this run. All that takes time is done in the background.
    pub(super) fn store(&mut self, moment: Moment) {
        let (autostart, mut machine) = (moment.autostart(), moment.0);
        let is_resumed_and_still = self.run.stored.is_none() && self.is_waiting;
        if self.run.attention == Attention::Unasked
            || is_resumed_and_still && self.run.continues.is_some()
        {
            return;
        }
        let (place_in_set, mut set) = (machine.deck().place_in_set(), machine.take_set());
        if self.has_line_in() {
            // What comes in on the line is written as it comes, to a file of its own.
            set.reels.clear();
        }

        let (run, paths) = (&mut self.run, Paths::of(&*self.host));
        let new_set = run.change_set(set);
        let number = run.set.as_ref().map_or(0, |(_, number)| *number);
        let header = Header {
            date: self.host.date(),
            attention: run.attention,
            seconds: run.length.as_secs(),
            continues: run.continues.as_ref().map(|(_, date)| *date),
            tapes: Some(number),
            place_in_set,
            autostart,
        };
        let (path, is_first) = (run.path.clone(), run.stored.replace(machine.clone()).is_none());
        (run.since_stored, run.since_user) = (Duration::ZERO, None);
        let is_of_note = run.attention == Attention::Played || self.title.id() != TitleId::BASIC;
        if is_first {
            self.note_played();
        }
        self.keep(Vec::new(), move |library| {
            let tapes_path = |number: u32| paths.tapes_of_state(&path).join(number.to_string());
            if let Some(new) = &new_set {
                library.put(tapes_path(number), new.packed.get_or_init(|| new.set.pack()).clone());
            }
            library.put_state(path.clone(), &header, &machine.snapshot());
            if is_of_note {
                library.note_latest(&path);
            }
            if new_set.is_some() && !is_first {
                library.remove(tapes_path(number - 1));
            }
        });
    }
}
