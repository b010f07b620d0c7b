//! The cassette deck: it plays a signal into CB1 and records PB7, while the relay is closed.

mod take;

use std::sync::Arc;

use oric_chips::via::Toggles;
use oric_tape::{Cursor, Signal, TapeTime};
use serde::{Deserialize, Serialize};

use take::Take;

/// With this many edges in a row left unacknowledged, about half a second's worth, nobody is listening.
const IGNORED_EDGES_LIMIT: u32 = 2000;
/// A position that no tape reaches, and that can still be added to a cycle.
const NEVER: u64 = u64::MAX / 2;

/// What the machine is doing with the deck, as far as its pins tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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

/// The cassette deck. Its keys are methods of [`Machine`](crate::Machine).
///
/// A save never touches the tape that is playing: it goes to a tape of its own, and the playing
/// one is found afterwards where it was.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Deck {
    now: u64,
    label: String,
    tape: Option<Arc<Signal>>,
    playing: bool,
    /// In microseconds. It runs on past the end of the tape.
    position: u64,
    /// The present run of the motor, if it is on.
    take: Option<Take>,
    saves: Vec<Signal>,
    ignored_edges: u32,
    #[serde(skip)]
    head: Head,
}

/// The place on the signal that `position` stands for.
#[derive(Clone, PartialEq)]
struct Head {
    high: bool,
    /// The positions of the next two edges, or `NEVER`.
    edges: [u64; 2],
    /// Just beyond those.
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

    /// How far the tape has run.
    pub fn position(&self) -> TapeTime {
        TapeTime::from_micros(self.position).min(self.length())
    }

    /// Whether play is pressed.
    pub fn is_playing(&self) -> bool {
        self.playing
    }

    /// Whether the machine has closed the motor relay.
    #[inline]
    pub fn motor_is_on(&self) -> bool {
        self.take.is_some()
    }

    /// Whether there is no tape left to play.
    pub fn has_run_out(&self) -> bool {
        self.position() >= self.length()
    }

    /// What has been saved so far in this run of the motor, if that is a save.
    pub fn unfinished_save(&self) -> Option<Signal> {
        self.take.as_ref()?.save(self.now)
    }

    /// The last `length` or so of that, which is quick to get however long the save is.
    pub fn latest_output(&self, length: TapeTime) -> Option<Signal> {
        self.take.as_ref()?.latest(self.now, length.micros_ceil())
    }

    fn length(&self) -> TapeTime {
        self.tape.as_ref().map_or(TapeTime::ZERO, |tape| tape.duration())
    }

    #[inline]
    pub(crate) fn is_saving(&self) -> bool {
        self.take.as_ref().is_some_and(Take::is_save)
    }

    /// No tape routine has time to scan the keyboard, so a program that does is not loading.
    pub(crate) fn activity(&self, keyboard_is_scanned: bool) -> TapeActivity {
        if self.is_saving() && self.take.as_ref().is_some_and(|take| take.is_lively(self.now)) {
            TapeActivity::Saving
        } else if !self.motor_is_on()
            || keyboard_is_scanned
            || self.ignored_edges > IGNORED_EDGES_LIMIT
        {
            TapeActivity::Idle
        } else if self.playing && !self.has_run_out() {
            TapeActivity::Loading
        } else {
            TapeActivity::Starved
        }
    }
}

/// The keys.
impl Deck {
    pub(crate) fn change_tape(&mut self, label: String, tape: Option<Arc<Signal>>) {
        self.playing = tape.is_some();
        (self.label, self.tape) = (label, tape);
        self.wind_to(TapeTime::ZERO);
    }

    pub(crate) fn set_playing(&mut self, playing: bool) {
        self.playing = playing && self.tape.is_some();
    }

    pub(crate) fn wind_to(&mut self, position: TapeTime) {
        self.position = position.min(self.length()).micros_ceil();
        if let Some(take) = &mut self.take {
            take.tape_position = self.position;
        }
        self.seat_head();
    }

    pub(crate) fn take_saves(&mut self) -> Vec<Signal> {
        std::mem::take(&mut self.saves)
    }

    /// The deck with its relay open, ready for a machine whose clock starts at 0.
    pub(crate) fn unplugged(mut self) -> Self {
        self.drive(false, false);
        self.now = 0;
        self
    }

    pub(crate) fn seat_head(&mut self) {
        let cursor = self
            .tape
            .as_ref()
            .map(|tape| tape.cursor_at(TapeTime::from_micros(self.position)))
            .unwrap_or_default();
        self.head = Head { high: cursor.is_high(), edges: [NEVER; 2], cursor };
        self.find_next_edge();
        self.find_next_edge();
        while self.head.edges[0] <= self.position {
            self.head.high ^= true;
            self.find_next_edge();
        }
    }

    /// Whether a deck read from a snapshot can stand at `cycle`.
    pub(crate) fn is_plausible(&self, cycle: u64) -> bool {
        self.now == cycle
            && self.position < u64::MAX / 32
            && self.take.as_ref().is_none_or(|take| take.is_plausible(cycle))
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

    /// The cycle of the next edge, or of the one after if the level that it goes to does not matter.
    #[inline]
    pub(crate) fn next_event(&self, matters: impl FnOnce(bool) -> bool) -> u64 {
        if !self.is_moving() {
            return u64::MAX;
        }
        self.now + (self.head.edges[usize::from(!matters(!self.head.high))] - self.position)
    }

    /// Passes an edge that the tape has reached, and returns its cycle and the level after it.
    #[inline]
    pub(crate) fn pass_edge(&mut self) -> Option<(u64, bool)> {
        let cycles_ago = self.position.checked_sub(self.head.edges[0])?;
        self.head.high ^= true;
        self.ignored_edges = self.ignored_edges.saturating_add(1);
        self.find_next_edge();
        Some((self.now - cycles_ago, self.head.high))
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

    /// The machine has acknowledged an edge.
    #[inline]
    pub(crate) fn note_edge_heard(&mut self) {
        self.ignored_edges = 0;
        if let Some(take) = &mut self.take {
            take.note_edge_heard();
        }
    }

    /// Sets the motor relay and the tape-out pin.
    pub(crate) fn drive(&mut self, motor: bool, tape_out: bool) {
        match (&mut self.take, motor) {
            (Some(take), true) => take.set_level(self.now, tape_out),
            (None, true) => {
                self.take = Some(Take::new(self.now, tape_out, self.position));
                self.ignored_edges = 0;
            }
            (Some(take), false) => {
                if let Some(save) = take.save(self.now) {
                    self.saves.push(save);
                    self.position = take.tape_position;
                    self.seat_head();
                }
                self.take = None;
            }
            (None, false) => {}
        }
    }

    #[inline]
    pub(crate) fn record_toggles(&mut self, toggles: Toggles) {
        if let Some(take) = &mut self.take {
            take.add_toggles(toggles);
        }
    }
}

#[cfg(test)]
mod tests;
