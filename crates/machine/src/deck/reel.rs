//! A tape that can go in the deck.

use std::sync::Arc;

use oric_tape::{Signal, SignalBuilder, Speed, Tap, TapeTime};
use serde::{Deserialize, Serialize};

/// An encoded TAP has a silence longer than this before each file, and nowhere else but its end.
const PAUSE: TapeTime = TapeTime::from_micros(50_000);
/// A file can change its speed until this much of it has played, which is less than its leader.
const TIME_TO_CHANGE_SPEED: TapeTime = TapeTime::from_micros(1_500_000);
/// A longer TAP keeps its speed, since it would be hours long in the slow format.
const LONGEST_FLEXIBLE_TAP: usize = 512 << 10;

/// A labelled tape, alone or as one of a [set](crate::Machine::insert_set).
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Reel {
    pub(super) label: String,
    pub(super) signal: Arc<Signal>,
    pub(super) tap: Option<Arc<Parts>>,
}

/// The TAP that a signal was made from, and how each of its parts is being played.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Parts {
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    /// Of any bytes before the first file, and then of each file.
    speeds: Vec<Speed>,
}

impl Reel {
    /// A recording, which keeps its true time.
    pub fn of_signal(label: impl Into<String>, signal: impl Into<Arc<Signal>>) -> Self {
        Self { label: label.into(), signal: signal.into(), tap: None }
    }

    /// A TAP, whose `signal` at `speed` has been made already. It has no time of its own, so it
    /// waits while nobody listens, and plays each file at the speed that is listened for.
    pub fn of_tap(label: impl Into<String>, tap: &Tap, signal: Signal, speed: Speed) -> Self {
        let count = usize::from(!tap.leading().is_empty()) + tap.files().len();
        let parts = Parts { bytes: tap.to_bytes(), speeds: vec![speed; count] };
        Self { tap: Some(parts.into()), ..Self::of_signal(label, signal) }
    }

    /// What it is called.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The TAP that it was made from, unless it is a recording.
    pub fn tap(&self) -> Option<Tap> {
        self.tap.as_ref().map(|parts| Tap::parse(&parts.bytes))
    }

    /// What it plays.
    pub fn signal(&self) -> &Arc<Signal> {
        &self.signal
    }
}

/// A tape on which one part has changed its speed.
pub(super) struct Respun {
    pub(super) parts: Parts,
    pub(super) signal: Signal,
    /// Where that part starts.
    pub(super) start: TapeTime,
}

impl Parts {
    /// The same with the part at `position` at `speed`, if it is not, and has only just begun.
    pub(super) fn at_speed(
        &self,
        speed: Speed,
        signal: &Signal,
        position: TapeTime,
    ) -> Option<Respun> {
        if self.speeds.iter().all(|&it| it == speed) || self.bytes.len() > LONGEST_FLEXIBLE_TAP {
            return None;
        }
        // This look is short, and spares the long one in the middle of a file.
        let lately = position - TIME_TO_CHANGE_SPEED;
        let start = pauses(signal, lately).take_while(|&start| start <= position).last()?;
        let index = pauses(signal, TapeTime::ZERO).position(|it| it == start)?;
        let end = pauses(signal, start).find(|&it| it > start);
        let mut parts = self.clone();
        *parts.speeds.get_mut(index).filter(|it| **it != speed)? = speed;

        let mut tape = SignalBuilder::new(signal.starts_high());
        signal.edges().take_while(|edge| edge.time <= start).for_each(|it| tape.edge_at(it.time));
        let part = self.part(index)?.encode(speed);
        part.edges().for_each(|edge| tape.edge_at(start + edge.time));
        let (old_end, new_end) = (end.unwrap_or(signal.duration()), tape.now());
        let rest = signal.edges_from(old_end).filter(|edge| edge.time > old_end);
        rest.for_each(|edge| tape.edge_at(new_end + (edge.time - old_end)));
        let last_edge = part.edges().last()?.time;
        tape.hold(part.duration() - last_edge);
        Some(Respun { parts, signal: tape.finish(), start })
    }

    fn part(&self, index: usize) -> Option<Tap> {
        let tap = Tap::parse(&self.bytes);
        let leading = Some(Tap::parse(tap.leading())).filter(|bytes| !bytes.is_empty());
        leading.into_iter().chain(tap.files().iter().cloned().map(Tap::from)).nth(index)
    }
}

/// The start of each silence that has a part after it, from `from` on.
fn pauses(signal: &Signal, from: TapeTime) -> impl Iterator<Item = TapeTime> {
    let mut before = (from == TapeTime::ZERO).then_some(from);
    signal.edges_from(from).filter_map(move |edge| {
        before.replace(edge.time).filter(|&before| edge.time - before > PAUSE)
    })
}
