//! The cassette deck: it plays a signal into CB1 and records PB7, while the relay is closed.

mod recorder;
mod reel;
mod replay;

use std::sync::Arc;

use oric_chips::via::Toggles;
use oric_signal::{Cursor, Signal, Speed, TapeTime};

use recorder::Recorder;
pub use reel::Reel;
use reel::TapSource;
use replay::Replay;

use crate::stored::stored_as;

/// With this many edges in a row left unacknowledged, about half a second's worth, nobody is listening.
const IGNORED_EDGES_LIMIT: u32 = 2000;
/// A position that no tape reaches, and that can still be added to a cycle.
const NEVER: u64 = u64::MAX / 2;
/// A snapshot with a position beyond this is damaged.
const LAST_POSITION: u64 = u64::MAX / 32;
/// A TAP's signal ends with this much tone and silence. That holds no data, so it is never replayed.
const RUN_OUT: TapeTime = TapeTime::from_micros(150_000);

/// What the machine is doing with the deck, as far as its pins tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeActivity {
    /// Nothing. The motor is off, or a program has left it on and gone about its business.
    Idle,
    /// It is listening to a moving tape.
    Loading,
    /// It is writing data.
    Saving,
    /// It is listening, but the tape is missing, stopped or at its end.
    Starved,
}

/// The cassette deck. Its buttons are methods of [`Machine`](crate::Machine).
///
/// A save never touches the tape that is playing: it goes to a tape of its own, and the playing
/// one is found afterwards where it was.
#[derive(Clone, Default, PartialEq)]
pub struct Deck {
    now: u64,
    label: String,
    tape: Option<Arc<Signal>>,
    playing: bool,
    /// In microseconds. It goes on counting past the end of the tape.
    position: u64,
    /// There is one for as long as the motor is on.
    recorder: Option<Recorder>,
    saves: Vec<Signal>,
    /// Edges that have passed since the machine last acknowledged one.
    ignored_edges: u32,
    /// What the tape was made from, if that was a TAP.
    tap: Option<Arc<TapSource>>,
    replay: Replay,
    /// The other tapes of its set, and how many of them come before it.
    others: Vec<Reel>,
    place_in_set: usize,
    head: Head,
}

stored_as! {
    struct Deck {
        now, label, tape, playing, position, take = recorder, saves, ignored_edges, tap,
        waiting = replay, others, place_in_set
    } without { head }
}

/// An edge that a loader has waited for, and then acknowledged.
pub(crate) struct HeardEdge {
    /// The speed that the loader is listening for, if this edge has shown it.
    pub(crate) speed: Option<Speed>,
}

/// The place on the signal that `position` stands for.
#[derive(Clone, PartialEq)]
struct Head {
    high: bool,
    /// The positions of the next two edges, or `NEVER`.
    edges: [u64; 2],
    /// The place just after those two edges.
    cursor: Cursor,
}

impl Default for Head {
    fn default() -> Self {
        Self { high: false, edges: [NEVER; 2], cursor: Cursor::default() }
    }
}

impl Deck {
    /// The tape that is in.
    pub fn tape(&self) -> Option<&Arc<Signal>> {
        self.tape.as_ref()
    }

    /// The label that the tape was put in with.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The labels of the set that it belongs to, in order. A tape on its own is a set of one.
    pub fn set(&self) -> Vec<&str> {
        let (before, after) = self.others.split_at(self.place_in_set);
        let own = self.tape.as_ref().map(|_| self.label());
        before.iter().map(Reel::label).chain(own).chain(after.iter().map(Reel::label)).collect()
    }

    /// The tapes of [the set](Self::set), in order.
    pub fn reels(&self) -> Vec<Reel> {
        let (before, after) = self.others.split_at(self.place_in_set);
        let (label, tap) = (self.label.clone(), self.tap.clone());
        let own = self.tape.clone().map(|signal| Reel { label, signal, tap });
        [before, own.as_slice(), after].concat()
    }

    /// Which tape of [the set](Self::set) is in, counted from 0.
    pub fn place_in_set(&self) -> usize {
        self.place_in_set
    }

    /// How far the tape has run.
    pub fn position(&self) -> TapeTime {
        TapeTime::from_micros(self.position.max(self.replay.mark)).min(self.length())
    }

    /// How far the tape has run by a `cycle` that the deck has yet to catch up with.
    #[inline]
    pub(crate) fn position_at(&self, cycle: u64) -> TapeTime {
        let position = self.position + if self.is_moving() { cycle - self.now } else { 0 };
        TapeTime::from_micros(position.max(self.replay.mark))
    }

    /// Whether play is pressed.
    pub fn is_playing(&self) -> bool {
        self.playing
    }

    /// Whether the machine has closed the motor relay.
    #[inline]
    pub fn motor_is_on(&self) -> bool {
        self.recorder.is_some()
    }

    /// Whether there is no tape left to play.
    pub fn has_run_out(&self) -> bool {
        self.position() >= self.length()
    }

    /// What has been saved so far in this run of the motor, if that is a save.
    pub fn unfinished_save(&self) -> Option<Signal> {
        self.recorder.as_ref()?.save(self.now)
    }

    /// The last `length` or so of the [unfinished save](Self::unfinished_save), which is quick to get however long the save is.
    pub fn latest_output(&self, length: TapeTime) -> Option<Signal> {
        self.recorder.as_ref()?.latest(self.now, length.micros_ceil())
    }

    fn length(&self) -> TapeTime {
        self.tape.as_ref().map_or(TapeTime::ZERO, |tape| tape.duration())
    }

    #[inline]
    pub(crate) fn is_saving(&self) -> bool {
        self.recorder.as_ref().is_some_and(Recorder::is_save)
    }

    /// No tape routine has time to scan the keyboard, so a program that does is not loading.
    pub(crate) fn activity(
        &self,
        keyboard_is_scanned: bool,
        edge_is_awaited: bool,
    ) -> TapeActivity {
        if self.is_saving()
            && self.recorder.as_ref().is_some_and(|recorder| recorder.has_recent_data(self.now))
        {
            TapeActivity::Saving
        } else if !self.motor_is_on()
            || keyboard_is_scanned
            || self.ignored_edges > IGNORED_EDGES_LIMIT
        {
            TapeActivity::Idle
        } else if self.playing && !self.has_run_out() {
            TapeActivity::Loading
        } else if edge_is_awaited {
            TapeActivity::Starved
        } else {
            TapeActivity::Idle
        }
    }
}

/// The deck's buttons.
impl Deck {
    /// Puts in one of `set`, or with an empty set, nothing.
    pub(crate) fn change_set(&mut self, set: Vec<Reel>, place: usize) {
        self.playing = !set.is_empty();
        self.swap_reels(set, place);
        self.wind_to(TapeTime::ZERO);
    }

    /// The same, but the position and the play button stay as they are.
    pub(crate) fn swap_reels(&mut self, mut set: Vec<Reel>, place: usize) {
        self.place_in_set = place.min(set.len().saturating_sub(1));
        let reel = (!set.is_empty()).then(|| set.remove(self.place_in_set));
        self.others = set;
        (self.label, self.tape, self.tap) = match reel {
            Some(reel) => (reel.label.clone(), Some(reel.signal()), reel.tap),
            None => Default::default(),
        };
        self.seek_head();
    }

    pub(crate) fn choose_from_set(&mut self, place: usize) {
        let mut set = self.reels();
        if let Some(leaving) = set.get_mut(self.place_in_set).filter(|_| place != self.place_in_set)
        {
            *leaving = leaving.clone().without_signal();
        }
        self.change_set(set, place);
    }

    pub(crate) fn extend(&mut self, more: &Signal) {
        let Some(tape) = &mut self.tape else { return };
        Arc::make_mut(tape).extend(more);
        self.tap = None;
        self.seek_head();
    }

    pub(crate) fn set_playing(&mut self, playing: bool) {
        self.playing = playing && self.tape.is_some();
    }

    pub(crate) fn wind_to(&mut self, position: TapeTime) {
        self.position = position.min(self.length()).micros_ceil();
        if let Some(recorder) = &mut self.recorder {
            recorder.tape_position = self.position;
        }
        self.replay = Replay::at(self.position);
        self.seek_head();
    }

    pub(crate) fn take_saves(&mut self) -> Vec<Signal> {
        std::mem::take(&mut self.saves)
    }

    /// The machine has been switched off and on: the relay opens, and the clock is at 0 again.
    pub(crate) fn restart(&mut self) {
        self.drive(false, false);
        self.now = 0;
    }

    /// Finds the level and the next edges after a jump of the position.
    pub(crate) fn seek_head(&mut self) {
        // In a pause between two replays the position is before the mark, and nothing plays.
        let position = self.position.max(self.replay.mark);
        let find = |tape: &Arc<Signal>| tape.cursor_at(TapeTime::from_micros(position));
        let cursor = self.tape.as_ref().map(find).unwrap_or_default();
        self.head = Head { high: cursor.is_high(), edges: [NEVER; 2], cursor };
        self.find_next_edge();
        self.find_next_edge();
        while self.head.edges[0] <= position {
            self.head.high ^= true;
            self.find_next_edge();
        }
    }

    /// Whether a deck read from a snapshot can stand at `cycle`.
    pub(crate) fn is_plausible(&self, cycle: u64) -> bool {
        self.now == cycle
            && self.position < LAST_POSITION
            && self.replay.is_plausible(LAST_POSITION)
            && self.place_in_set <= self.others.len()
            && self.recorder.as_ref().is_none_or(|recorder| recorder.is_plausible(cycle))
    }
}

/// The pins.
impl Deck {
    #[inline]
    fn is_moving(&self) -> bool {
        self.playing && self.motor_is_on()
    }

    #[inline]
    pub(crate) fn run_to(&mut self, cycle: u64) {
        if self.is_moving() {
            self.position += cycle - self.now;
        }
        self.now = cycle;
    }

    /// The cycle of the next edge that `matters`, which is asked about the level after the edge.
    /// If the next edge does not matter, the one after it is taken to.
    #[inline]
    pub(crate) fn next_event(&self, matters: impl FnOnce(bool) -> bool) -> u64 {
        if !self.is_moving() {
            return u64::MAX;
        }
        self.now + (self.head.edges[usize::from(!matters(!self.head.high))] - self.position)
    }

    #[inline(always)]
    pub(crate) fn has_reached_edge(&self) -> bool {
        self.position >= self.head.edges[0]
    }

    /// Passes an edge that the tape has reached, and returns its cycle and the level after it.
    #[inline(always)]
    pub(crate) fn pass_edge(&mut self) -> Option<(u64, bool)> {
        let edge = self.head.edges[0];
        let cycles_ago = self.position.checked_sub(edge)?;
        self.head.high ^= true;
        self.ignored_edges = self.ignored_edges.saturating_add(1);
        self.find_next_edge();
        if self.tap.is_some()
            && let Some(position) = self.replay.pass_edge(edge)
        {
            self.replay_from(position, cycles_ago);
        }
        Some((self.now - cycles_ago, self.head.high))
    }

    #[cold]
    fn replay_from(&mut self, position: u64, cycles_ago: u64) {
        if TapeTime::from_micros(self.replay.mark) + RUN_OUT < self.length() {
            self.position = position;
            self.seek_head();
            self.position += cycles_ago;
        }
    }

    #[inline]
    fn find_next_edge(&mut self) {
        let edge = self.tape.as_ref().and_then(|tape| tape.next_edge(&mut self.head.cursor));
        self.head.edges = [self.head.edges[1], edge.map_or(NEVER, |edge| edge.time.micros_ceil())];
    }

    /// The level on the tape-in pin.
    pub(crate) fn level(&self) -> bool {
        self.head.high
    }

    /// The machine has acknowledged an edge. Returns whether that has changed the signal, as
    /// it does when a TAP takes the loader's speed.
    #[inline]
    pub(crate) fn note_edge_acknowledged(&mut self, heard: Option<HeardEdge>) -> bool {
        self.ignored_edges = 0;
        if let Some(recorder) = &mut self.recorder {
            recorder.note_edge_heard();
        }
        let Some(heard) = heard else { return false };
        self.replay.note_edge_heard();
        heard.speed.is_some_and(|speed| self.play_at(speed))
    }

    #[cold]
    fn play_at(&mut self, speed: Speed) -> bool {
        let (Some(tap), Some(tape)) = (&self.tap, &self.tape) else { return false };
        let Some(reencoded) = tap.at_speed(speed, tape, self.position()) else { return false };
        (self.tap, self.tape) = (Some(reencoded.source.into()), Some(reencoded.signal.into()));
        self.wind_to(reencoded.start);
        true
    }

    /// Sets the motor relay and the tape-out pin.
    pub(crate) fn drive(&mut self, motor: bool, tape_out: bool) {
        match (&mut self.recorder, motor) {
            (Some(recorder), true) => recorder.set_level(self.now, tape_out),
            (None, true) => {
                self.recorder =
                    Some(Recorder::new(self.now, tape_out, self.position.max(self.replay.mark)));
                self.ignored_edges = 0;
            }
            (Some(recorder), false) => {
                if let Some(save) = recorder.save(self.now) {
                    self.saves.push(save);
                    self.position = recorder.tape_position;
                    self.replay = Replay::at(self.position);
                    self.seek_head();
                }
                self.recorder = None;
            }
            (None, false) => {}
        }
    }

    #[inline(always)]
    pub(crate) fn record_toggles(&mut self, toggles: Toggles) {
        if let Some(recorder) = &mut self.recorder {
            recorder.add_toggles(toggles);
        }
    }
}

#[cfg(test)]
mod tests;
