//! Finding a lock from nothing: speed, polarity and channel.
//!
//! Every speed gets a brief search with a plain channel. The few that fit best are
//! improved by turns of learning the channel and searching again, and the best of them wins.

use super::channel::{Channel, TAPS, Whitening};
use super::grammar::{BYTE, Expect};
use super::lock::Lock;
use super::path::Path;
use super::tracker::Agility;
use super::trellis::Start;
use crate::rescue::search::reel::Excerpt;

/// The speeds that are tried lie this ratio apart, so many either side of the right one.
const SPEED_STEP: f32 = 1.07;
const SPEED_STEPS: i32 = 7;
const FINALISTS: usize = 4;
/// Taps in each turn of learning. Few at first, or a wrong speed could be made to fit.
const TURNS: [usize; 3] = [8, 10, 12];
const BRIEF_WIDTH: usize = 6;
const WIDTH: usize = 16;
/// Samples at the start of an excerpt in which its filters settle.
const SETTLING: f32 = 32.0;
/// A path that leaves this share of the signal unexplained needs no rival to be tried.
const CONVINCING: f32 = 0.04;

struct Trial {
    lock: Lock,
    signal: Excerpt,
    path: Path,
}

/// A lock on the excerpt, if it holds bytes. `period` is the ROM's chip in samples.
pub(in crate::rescue::search) fn acquire(
    excerpt: &Excerpt,
    period: f32,
    earlier: Option<&Lock>,
) -> Option<Lock> {
    let start = Start::Anywhere(SETTLING);
    if let Some(earlier) = earlier {
        let trial = Trial::new(excerpt, Lock { start, ..earlier.clone() }, WIDTH);
        if trial.reads() {
            return Some(trial.lock);
        }
    }
    let guess = |(expect, agility, whitening), step| {
        let period = period * SPEED_STEP.powi(step);
        let lock = Lock {
            expect,
            channel: Channel::plain(whitening),
            whitening,
            agility,
            period,
            start,
            is_proven: false,
        };
        Trial::new(excerpt, lock, BRIEF_WIDTH)
    };
    let rounds = [
        (Expect::Leader, Agility::USUAL, Whitening::Gentle),
        (Expect::Leader, Agility::RESTLESS, Whitening::Gentle),
        (Expect::Data, Agility::USUAL, Whitening::Gentle),
        (Expect::Leader, Agility::USUAL, Whitening::Keen),
    ];
    let mut best: Option<Trial> = None;
    for round @ (_, _, whitening) in rounds {
        if whitening == Whitening::Keen && best.is_some() {
            break;
        }
        let mut trials: Vec<Trial> = (-SPEED_STEPS..=SPEED_STEPS)
            .map(|step| guess(round, step))
            .filter(Trial::is_full)
            .collect();
        trials.sort_by(|a, b| a.unexplained().total_cmp(&b.unexplained()));
        for trial in trials.into_iter().take(FINALISTS).filter_map(|trial| trial.improved(excerpt))
        {
            if trial.reads()
                && trial.path.is_instructive()
                && best.as_ref().is_none_or(|best| trial.unexplained() < best.unexplained())
            {
                best = Some(trial);
            }
            if best.as_ref().is_some_and(|best| best.unexplained() < CONVINCING) {
                return best.map(Trial::into_lock);
            }
        }
    }
    best.map(Trial::into_lock)
}

impl Trial {
    fn new(excerpt: &Excerpt, lock: Lock, width: usize) -> Self {
        let signal = excerpt.in_band(lock.period);
        Self { path: lock.search(&signal, width), lock, signal }
    }

    /// The trial after its turns of learning, the last of which must read the bytes unaided.
    fn improved(mut self, excerpt: &Excerpt) -> Option<Self> {
        for (turn, taps) in TURNS.into_iter().enumerate() {
            let mut lock = self.lock.learn(&self.signal, &self.path.runs(|_| true), taps)?;
            if turn + 1 == TURNS.len() {
                lock.expect = self.path.usual_stop().map_or(Expect::Data, Expect::DataWithStop);
            }
            self = Self::new(excerpt, lock, WIDTH);
        }
        Some(self)
    }

    fn into_lock(self) -> Lock {
        self.lock.learn(&self.signal, &self.path.runs(|_| true), TAPS).unwrap_or(self.lock)
    }

    /// The number of bytes that the excerpt has room for.
    fn room(&self) -> usize {
        self.path.nodes.len() / BYTE
    }

    fn is_full(&self) -> bool {
        2 * self.path.frames.len() >= self.room().max(1)
    }

    fn reads(&self) -> bool {
        2 * self.path.trusted().count() >= self.room().max(3)
    }

    /// The share of the signal that the path leaves unexplained.
    fn unexplained(&self) -> f32 {
        self.path.unexplained()
    }
}
