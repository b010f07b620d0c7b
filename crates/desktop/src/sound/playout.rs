//! The queue between the machine and the sound card, which keep different time.
//!
//! The card's end watches how long the queue is, and asks the machine's end for slightly more or
//! fewer samples, so the delay stays put however the two clocks drift.

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use rtrb::{Consumer, Producer, RingBuffer};

/// The seconds of sound kept in hand beyond one of the card's blocks, against a late thread.
const MARGIN: f32 = 0.020;
/// The share of the queue's excess that is worked off in a second.
const CORRECTION_RATE: f32 = 0.4;
/// The rate never changes by more than this: a twelfth of a semitone.
const MOST_CORRECTION: f32 = 0.005;
/// The queue's length is averaged over this many seconds.
const AVERAGING: f32 = 0.5;
/// A jump in the sound is spread over about this many seconds, so that it is not a click.
const SPLICE: f32 = 0.004;
const MILLION: f32 = 1e6;

/// The machine's end.
pub(super) struct Feed {
    queue: Producer<f32>,
    sample_rate: u32,
    correction_ppm: Arc<AtomicI32>,
}

/// The card's end. It neither locks nor allocates.
pub(super) struct Playout {
    queue: Consumer<f32>,
    sample_rate: f32,
    correction_ppm: Arc<AtomicI32>,
    /// The longest block that the card has asked for lately.
    block: usize,
    is_flowing: bool,
    /// In seconds.
    mean_excess: f32,
    level: f32,
    /// What is left of the latest jump.
    offset: f32,
}

pub(super) fn queue(sample_rate: u32) -> (Feed, Playout) {
    let (producer, consumer) = RingBuffer::new(sample_rate as usize);
    let correction_ppm = Arc::<AtomicI32>::default();
    let feed = Feed { queue: producer, sample_rate, correction_ppm: correction_ppm.clone() };
    let playout = Playout {
        queue: consumer,
        sample_rate: sample_rate as f32,
        correction_ppm,
        block: 0,
        is_flowing: false,
        mean_excess: 0.0,
        level: 0.0,
        offset: 0.0,
    };
    (feed, playout)
}

impl Feed {
    /// How many samples to make of an emulated second.
    pub(super) fn wanted_rate(&self) -> f64 {
        let correction = f64::from(self.correction_ppm.load(Relaxed)) / f64::from(MILLION);
        f64::from(self.sample_rate) * (1.0 + correction)
    }

    /// Drops what there is no room for: the card has stopped then.
    pub(super) fn push(&mut self, samples: impl ExactSizeIterator<Item = f32>) {
        if let Ok(room) = self.queue.write_chunk_uninit(samples.len()) {
            room.fill_from_iter(samples);
        }
    }
}

impl Playout {
    /// The next `length` samples.
    pub(super) fn block(&mut self, length: usize) -> impl Iterator<Item = f32> {
        self.block = length.max(self.block - self.block / 64);
        let target = self.block + (MARGIN * self.sample_rate) as usize;
        let queued = self.queue.slots();
        if queued >= if self.is_flowing { 2 * target } else { target } {
            self.start_after(queued - target);
        } else if self.is_flowing {
            self.steer(queued as f32 - target as f32, length);
        }
        (0..length).map(|_| self.next_sample())
    }

    fn start_after(&mut self, surplus: usize) {
        if let Ok(skipped) = self.queue.read_chunk(surplus) {
            skipped.commit_all();
        }
        self.is_flowing = true;
        self.offset = self.level - self.queue.peek().copied().unwrap_or_default();
    }

    fn steer(&mut self, excess: f32, length: usize) {
        let weight = (length as f32 / self.sample_rate / AVERAGING).min(1.0);
        self.mean_excess += (excess / self.sample_rate - self.mean_excess) * weight;
        let correction =
            (-self.mean_excess * CORRECTION_RATE).clamp(-MOST_CORRECTION, MOST_CORRECTION);
        self.correction_ppm.store((correction * MILLION) as i32, Relaxed);
    }

    fn next_sample(&mut self) -> f32 {
        let sample = if self.is_flowing { self.queue.pop().ok() } else { None };
        if self.is_flowing && sample.is_none() {
            (self.is_flowing, self.offset) = (false, self.level);
        }
        self.offset *= 1.0 - 1.0 / (SPLICE * self.sample_rate);
        // Left to shrink for ever, it would become a denormal number, and those are slow.
        if self.offset.abs() < 1e-6 {
            self.offset = 0.0;
        }
        self.level = sample.unwrap_or_default() + self.offset;
        self.level
    }
}

#[cfg(test)]
mod tests {
    use std::iter::repeat_n;

    use super::*;

    const RATE: u32 = 48_000;
    const BLOCK: usize = 480;

    fn largest_step(samples: &[f32]) -> f32 {
        samples.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
    }

    #[test]
    fn ten_minutes_against_a_card_that_drifts_have_no_gap_and_a_steady_delay() {
        for drift in [-0.002, 0.0, 0.002] {
            let (mut feed, mut playout) = queue(RATE);
            let (mut made, mut card_time) = (0.0, 0.0);
            for slice in 1..=120_000 {
                made += feed.wanted_rate() * 0.005;
                feed.push(repeat_n(1.0, made as usize));
                made = made.fract();
                // The machine's thread is up to 10 ms late.
                let now = f64::from(slice) * 0.005 + f64::from(slice % 3) * 0.005;
                while card_time < now {
                    card_time += 0.010 * (1.0 + drift);
                    let queued = playout.queue.slots() as f32 / RATE as f32;
                    let last = playout.block(BLOCK).last().unwrap();
                    assert!(now < 1.0 || last == 1.0, "a gap at {now} s, drift {drift}");
                    assert!(queued < 0.045, "{queued} s queued at {now} s, drift {drift}");
                }
            }
        }
    }

    #[test]
    fn starting_stopping_and_skipping_make_no_click() {
        let (mut feed, mut playout) = queue(RATE);
        let mut heard = vec![0.0];
        let mut play = |blocks| (0..blocks).for_each(|_| heard.extend(playout.block(BLOCK)));
        feed.push(repeat_n(1.0, 2000));
        play(20);
        feed.push(repeat_n(1.0, 1500));
        play(2);
        feed.push(repeat_n(-1.0, 20_000));
        play(20);
        assert!(heard.iter().any(|&it| it > 0.99) && heard.iter().any(|&it| it < -0.99));
        assert_eq!(heard.last(), Some(&0.0));
        assert!(largest_step(&heard) < 0.02, "{}", largest_step(&heard));
    }

    #[test]
    fn a_card_with_long_blocks_gets_whole_ones() {
        let (mut feed, mut playout) = queue(RATE);
        for turn in 0..50 {
            feed.push(repeat_n(1.0, 4096));
            let last = playout.block(4096).last().unwrap();
            assert!(turn < 2 || last == 1.0);
        }
    }
}
