//! A tape that can go in the deck.

use std::sync::Arc;

use oric_signal::{Signal, SignalBuilder, Speed, Tap, TapeTime};

use crate::stored::{stored_as, stored_by, v2};

/// An encoded TAP has a silence longer than this before each file, and nowhere else but its end.
const PAUSE: TapeTime = TapeTime::from_micros(50_000);
/// A file can change its speed until this much of it has played, which is less than its leader.
const TIME_TO_CHANGE_SPEED: TapeTime = TapeTime::from_micros(1_500_000);
/// A longer TAP keeps its speed, since it would be hours long in the slow format.
const LONGEST_TAP_TO_REENCODE: usize = 512 << 10;
/// Each file gets a full leader, so a short TAP of more files than this may be hours long too.
const MOST_UNENCODED_FILES: usize = 256;

/// A labelled tape, alone or as one of a [set](crate::Machine::insert_set).
#[derive(Clone, PartialEq)]
pub struct Reel {
    pub(super) label: String,
    /// Empty for a TAP that is yet to be encoded.
    pub(super) signal: Arc<Signal>,
    pub(super) tap: Option<Arc<TapSource>>,
}

/// The TAP that a signal was made from, and the speed at which each of its parts is played. A
/// part is a file, or any bytes before the first file.
#[derive(Clone, PartialEq)]
pub(super) struct TapSource {
    bytes: Vec<u8>,
    speeds: Vec<Speed>,
}

stored_as! { struct Reel { label, signal, tap } }
stored_as! { struct TapSource { bytes, speeds } }
stored_by! { Arc<TapSource> as v2::TapSource: |it| Arc::unwrap_or_clone(it).convert(), Arc::new(it.convert()) }

impl Reel {
    /// A recording, which keeps its true time.
    pub fn of_signal(label: impl Into<String>, signal: impl Into<Arc<Signal>>) -> Self {
        Self { label: label.into(), signal: signal.into(), tap: None }
    }

    /// A TAP, whose `signal` at `speed` has been made already. It has no time of its own, so it
    /// waits while nobody listens, and plays each file at the speed that is listened for.
    pub fn of_tap(label: impl Into<String>, tap: &Tap, signal: Signal, speed: Speed) -> Self {
        let count = usize::from(!tap.leading().is_empty()) + tap.files().len();
        let source = TapSource { bytes: tap.to_bytes(), speeds: vec![speed; count] };
        Self { tap: Some(source.into()), ..Self::of_signal(label, signal) }
    }

    /// A TAP that is encoded only while it is in the deck, since a signal is far larger than its
    /// bytes. Returns `None` for a TAP so long that encoding it might fail.
    pub fn unencoded(label: impl Into<String>, tap: &Tap, speed: Speed) -> Option<Self> {
        let reel = Self::of_tap(label, tap, Signal::default(), speed);
        reel.tap.as_ref()?.encodable().is_some().then_some(reel)
    }

    /// This reel without its signal, if that can be made again from its TAP.
    pub(crate) fn without_signal(self) -> Self {
        // A TAP's signal starts low, unless it is being played upside down.
        let is_plain = !self.signal.starts_high()
            && self.tap.as_ref().is_some_and(|source| source.encodable().is_some());
        if is_plain { Self { signal: Arc::default(), ..self } } else { self }
    }

    /// This reel with its signal made now, so that the deck need not make it.
    #[must_use]
    pub fn encoded(self) -> Self {
        Self { signal: self.signal(), ..self }
    }

    /// Whether one of the two is a clone of the other, which takes no time to tell.
    pub fn is_clone_of(&self, other: &Self) -> bool {
        self.label == other.label
            && match (&self.tap, &other.tap) {
                (Some(tap), Some(other)) => Arc::ptr_eq(tap, other),
                _ => Arc::ptr_eq(&self.signal, &other.signal),
            }
    }

    /// What it is called.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The TAP that it was made from, unless it is a recording.
    pub fn tap(&self) -> Option<Tap> {
        self.tap.as_ref().map(|source| Tap::parse(&source.bytes))
    }

    /// What it plays. An [unencoded](Self::unencoded) TAP is encoded at each call.
    pub fn signal(&self) -> Arc<Signal> {
        let unencoded = self.tap.as_ref().filter(|_| self.signal.duration() == TapeTime::ZERO);
        match unencoded.and_then(|source| source.encodable()) {
            Some((tap, speed)) => tap.encode(speed).into(),
            None => self.signal.clone(),
        }
    }
}

/// A tape on which one part has changed its speed.
pub(super) struct Reencoded {
    pub(super) source: TapSource,
    pub(super) signal: Signal,
    /// Where that part starts.
    pub(super) start: TapeTime,
}

impl TapSource {
    /// The TAP and its speed, if all its parts have the same, and it is short enough to encode.
    fn encodable(&self) -> Option<(Tap, Speed)> {
        let speed = *self.speeds.first()?;
        let is_plain = self.bytes.len() <= LONGEST_TAP_TO_REENCODE
            && self.speeds.iter().all(|&it| it == speed);
        let tap = is_plain.then(|| Tap::parse(&self.bytes))?;
        (tap.files().len() <= MOST_UNENCODED_FILES).then_some((tap, speed))
    }

    /// Encodes the part at `position` again at `speed`, if it has another speed and has only just
    /// begun. `signal` is the whole TAP as it is now.
    pub(super) fn at_speed(
        &self,
        speed: Speed,
        signal: &Signal,
        position: TapeTime,
    ) -> Option<Reencoded> {
        if self.speeds.iter().all(|&it| it == speed) || self.bytes.len() > LONGEST_TAP_TO_REENCODE {
            return None;
        }
        // In the middle of a file this short search fails, which spares the long one after it.
        let lately = position - TIME_TO_CHANGE_SPEED;
        let start = part_starts(signal, lately).take_while(|&start| start <= position).last()?;
        let index = part_starts(signal, TapeTime::ZERO).position(|it| it == start)?;
        let end = part_starts(signal, start).find(|&it| it > start);
        let mut source = self.clone();
        *source.speeds.get_mut(index).filter(|it| **it != speed)? = speed;

        let mut tape = SignalBuilder::new(signal.starts_high());
        signal.edges().take_while(|edge| edge.time <= start).for_each(|it| tape.edge_at(it.time));
        let part = self.part(index)?.encode(speed);
        part.edges().for_each(|edge| tape.edge_at(start + edge.time));
        let (old_end, new_end) = (end.unwrap_or(signal.duration()), tape.now());
        let rest = signal.edges_from(old_end).filter(|edge| edge.time > old_end);
        rest.for_each(|edge| tape.edge_at(new_end + (edge.time - old_end)));
        let last_edge = part.edges().last()?.time;
        tape.hold(part.duration() - last_edge);
        Some(Reencoded { source, signal: tape.finish(), start })
    }

    fn part(&self, index: usize) -> Option<Tap> {
        let tap = Tap::parse(&self.bytes);
        let leading = Some(Tap::parse(tap.leading())).filter(|bytes| !bytes.is_empty());
        leading.into_iter().chain(tap.files().iter().cloned().map(Tap::from)).nth(index)
    }
}

/// Where each part starts, from `from` on. A part starts with the silence before its leader.
fn part_starts(signal: &Signal, from: TapeTime) -> impl Iterator<Item = TapeTime> {
    let mut before = (from == TapeTime::ZERO).then_some(from);
    signal.edges_from(from).filter_map(move |edge| {
        before.replace(edge.time).filter(|&before| edge.time - before > PAUSE)
    })
}
