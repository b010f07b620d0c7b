//! Giving each byte its place, though dropouts have swallowed an unknown number of them.
//!
//! The length of a dropout says roughly how many bytes it hides. The header says how many there
//! are in all, so the place where the signal ends settles the count.

use std::ops::Range;

use super::byte::Byte;
use crate::Speed;

/// Bytes either side of a dropout whose pace is taken for that of the bytes in it.
const NEIGHBOURS: usize = 48;
/// Seconds of silence after which what follows is no longer the same file.
const LONGEST_DROPOUT: f64 = 10.0;
/// The share of the time from one byte to the next that is not stop bits.
const BYTE_SHARE: f64 = 0.78;
/// Seconds without a trusted byte that show a body to have ended.
const SILENCE: f64 = 1.0;
/// By how many places the start of a body may be out if the name is in doubt.
const NAME_SPREAD: f64 = 8.0;
/// A count that is surely within this of the estimate is known.
const KNOWN: f64 = 0.5;

/// A place in a file: the index of the byte that was read for it, if any.
pub(super) type Slot = Option<usize>;

/// A row of places in which the number of bytes is not known for sure.
struct Hole {
    slots: Range<usize>,
    /// By how many the count may be wrong.
    spread: f64,
    /// By how much the time suggests more bytes than there are places.
    shortfall: f64,
}

pub(super) struct Layout<'a> {
    bytes: &'a [Byte],
    pub slots: Vec<Slot>,
    holes: Vec<Hole>,
    /// The places that have a tone before them which is as long as a byte.
    pauses: Vec<usize>,
}

impl<'a> Layout<'a> {
    /// Lays out bytes from the first, until there are at least `most` places.
    pub(super) fn new(bytes: &'a [Byte], most: usize) -> Self {
        let mut layout =
            Self { bytes, slots: vec![Some(0)], holes: Vec::new(), pauses: Vec::new() };
        let mut from = 0;
        while layout.slots.len() < most {
            let anchors = |&at: &usize| bytes[at].is_trusted() && bytes[at].speed == bytes[0].speed;
            let next = (from + 1..bytes.len()).find(anchors);
            let Some(to) = next.filter(|&to| bytes[to].start - bytes[from].start < LONGEST_DROPOUT)
            else {
                let follows_on = |&at: &usize| bytes[at - 1].adjoins(&bytes[at]);
                layout.slots.extend((from + 1..bytes.len()).take_while(follows_on).map(Some));
                break;
            };
            layout.bridge(from, to);
            from = to;
        }
        layout
    }

    /// Adds the places after one trusted byte, up to and with the next.
    fn bridge(&mut self, from: usize, to: usize) {
        let (first, last) = (&self.bytes[from], &self.bytes[to]);
        let is_pause = |pair: &[Byte]| {
            pair[0].is_far_from(&pair[1]) && (pair[0].adjoins(&pair[1]) || pair[1].follows_tone())
        };
        let is_unbroken = self.bytes[from..=to].windows(2).all(|pair| pair[0].adjoins(&pair[1]));
        if self.bytes[from..=to].windows(2).any(is_pause) {
            self.pauses.push(self.slots.len());
        }
        if is_unbroken && to == from + 1 {
            return self.slots.push(Some(to));
        }
        let pitch = self.pitch(from, to);
        let tone = self.bytes[from + 1..=to].iter().map(|byte| f64::from(byte.lead));
        let pauses: f64 = tone.filter(|&lead| lead > pitch).sum();
        let after_first = pitch * (1.0 - BYTE_SHARE) + f64::from(first.length);
        let hidden = ((last.start - first.start - after_first - pauses) / pitch).max(0.0);
        // Fast bytes differ in length with their bits; slow ones only with the tape's speed.
        let spread = match first.speed {
            Speed::Fast => 0.07 * hidden + 0.12 * hidden.sqrt(),
            Speed::Slow => 0.03 * hidden,
        };
        let start = self.slots.len();
        let is_counted = is_unbroken && ((to - from - 1) as f64 - hidden).abs() < spread.max(KNOWN);
        if is_counted {
            self.slots.extend((from + 1..to).map(Some));
        } else {
            let count = hidden.round() as usize;
            self.slots.resize(start + count, None);
            for at in (from + 1..to).filter(|&at| self.bytes[at].speed == first.speed) {
                let share = (self.bytes[at].start - first.start) / (last.start - first.start);
                let step = (share * (count + 1) as f64).round() as usize;
                if (1..=count).contains(&step) {
                    self.slots[start + step - 1] = Some(at);
                }
            }
        }
        let shortfall = if is_counted { 0.0 } else { hidden - hidden.round() };
        let spread = if is_counted { spread / 2.0 } else { spread + shortfall.abs() };
        if spread > KNOWN {
            self.holes.push(Hole { slots: start..self.slots.len(), spread, shortfall });
        }
        self.slots.push(Some(to));
    }

    /// The mean time from one byte to the next, around two of them.
    fn pitch(&self, from: usize, to: usize) -> f64 {
        let near = from.saturating_sub(NEIGHBOURS)..self.bytes.len().min(to + NEIGHBOURS);
        let length = f64::from(self.bytes[from].length);
        let is_sound = |pair: &&[Byte]| pair.iter().all(Byte::is_trusted);
        let steps = self.bytes[near].windows(2).filter(is_sound).map(|p| p[1].start - p[0].start);
        let steps: Vec<f64> =
            steps.filter(|step| (length / 2.0..2.0 * length).contains(step)).collect();
        if steps.is_empty() {
            length / BYTE_SHARE
        } else {
            steps.iter().sum::<f64>() / steps.len() as f64
        }
    }

    /// Drops the first places, which have been taken for a header and a name. If it is not certain
    /// how many those are, the body begins with a hole.
    pub(super) fn skip(&mut self, count: usize, is_certain: bool) {
        self.slots.drain(..count);
        for Hole { slots, .. } in &mut self.holes {
            *slots = slots.start.saturating_sub(count)..slots.end.saturating_sub(count);
        }
        // There is a pause of any length before a body, so what is unread at its start may be tone.
        let is_unread = |slot: &&Slot| !slot.is_some_and(|at| self.bytes[at].is_trusted());
        let unread = self.slots.iter().take_while(is_unread).count();
        if unread > 0 && unread < self.slots.len() || !is_certain {
            self.holes.retain(|hole| !(1..=unread).contains(&hole.slots.end));
            let spread = unread as f64 + if is_certain { 0.0 } else { NAME_SPREAD };
            self.holes.push(Hole { slots: 0..unread, spread, shortfall: 0.0 });
        }
        // The ROM never pauses in a body, so a tone there may be a $FF without its start bit.
        let empty = |at: usize, spread| Hole { slots: at..at, spread, shortfall: 0.0 };
        let in_body = self.pauses.iter().filter(|&&at| at > count + unread);
        self.holes.extend(in_body.map(|at| empty(at - count, 2.0 * KNOWN)));
        self.holes.sort_by_key(|hole| (hole.slots.start, hole.slots.end));
    }

    /// Resizes the holes so that the signal ends after `length` places, if it ends near there.
    /// Returns the rows of places that may yet be out by a few.
    pub(super) fn settle(&mut self, length: usize, is_certain: bool) -> Vec<Range<usize>> {
        let end = self.end_near(length).filter(|&end| is_certain || end == length);
        self.holes.retain(|hole| hole.slots.start < end.unwrap_or(length));
        let end = end.filter(|&end| self.stretch(length as isize - end as isize));
        if end == Some(length) && self.holes.iter().all(|hole| hole.spread < NAME_SPREAD) {
            // Small errors are rare, and two that cancel are rarer still.
            self.holes.retain(|hole| hole.spread > 2.0 * KNOWN);
        }
        let starts = self.holes.iter().map(|hole| hole.slots.end);
        let ends = self.holes.iter().skip(1).map(|hole| hole.slots.start);
        let last = end.is_none().then_some(length.min(self.slots.len()));
        starts
            .zip(ends.chain(last))
            .map(|(start, end)| start..end)
            .filter(|r| !r.is_empty())
            .collect()
    }

    /// The number of places after which the signal breaks off, if the holes can make it `length`.
    fn end_near(&self, length: usize) -> Option<usize> {
        let before = self.holes.iter().filter(|hole| hole.slots.start < length);
        let reach = before.map(|hole| hole.spread).sum::<f64>().ceil() as usize;
        let ends_signal = |&count: &usize| {
            let Some(&Some(at)) = self.slots.get(count - 1) else { return false };
            let (byte, next) = (&self.bytes[at], self.bytes.get(at + 1));
            let goes_on = |next: &Byte| !byte.is_far_from(next);
            let mut soon =
                self.bytes[at + 1..].iter().take_while(|b| b.start < byte.start + SILENCE);
            // A dropout breaks the signal too, but only for a moment, and leaves no tone.
            let resumes = soon.find(|next| next.is_trusted());
            byte.is_trusted()
                && resumes.is_none_or(|next| count == length && next.follows_tone())
                && !next.is_some_and(goes_on)
        };
        let near = length.saturating_sub(reach).max(1)..=length + reach;
        near.filter(ends_signal).min_by_key(|count| count.abs_diff(length))
    }

    /// Adds places to the holes, or takes them away, wherever that strains the estimates least.
    /// Does nothing, and says so, if they have too few.
    fn stretch(&mut self, change: isize) -> bool {
        let step = change.signum();
        let mut shares = vec![0; self.holes.len()];
        for _ in 0..change.abs() {
            let strain = |at: usize| {
                let Hole { spread, shortfall, .. } = self.holes[at];
                (1.0 + 2.0 * step as f64 * (shares[at] as f64 - shortfall)) / spread.powi(2)
            };
            let has_room =
                |&at: &usize| self.holes[at].slots.len() as isize + shares[at] + step >= 0;
            let holes = (0..shares.len()).filter(has_room);
            let Some(at) = holes.min_by(|&a, &b| strain(a).total_cmp(&strain(b))) else {
                return false;
            };
            shares[at] += step;
        }
        let mut moved = 0;
        for (hole, share) in self.holes.iter_mut().zip(shares) {
            let length = hole.slots.len().saturating_add_signed(share);
            let start = hole.slots.start.saturating_add_signed(moved);
            let mut slots = self.slots[start..start + hole.slots.len()].to_vec();
            let (kept, middle) = (slots.len().min(length), slots.len().min(length) / 2);
            slots.splice(middle..slots.len() - (kept - middle), vec![None; length - kept]);
            self.slots.splice(start..start + hole.slots.len(), slots);
            moved += share;
            hole.slots = start..start + length;
        }
        true
    }
}
