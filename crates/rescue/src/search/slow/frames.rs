//! The likeliest sequence of slow frames, by a forward and a backward pass.
//!
//! A byte is tried at every slot. The best chain of them is found from both ends, which also gives
//! the cost of the best chain through each rival, and so the confidence.

use oric_signal::Speed;
use oric_signal::format::{FRAME_BITS, STOP_BITS};

use super::bits::{BIT, Bit, weigh};
use super::clock::{self, Slots};
use crate::byte::{BAD_PARITY_COST, Byte, CERTAIN, DOUBT_CAP, FrameSync, Parity};
use crate::search::excerpt::Excerpt;

/// Slots from a start bit to the end of the parity bit.
pub(super) const FRAME: usize = FRAME_BITS * BIT;
/// Slots from one of the ROM's start bits to the next.
pub(super) const PITCH: usize = FRAME + STOP_BITS * BIT + 1;
/// The fewest that there can be, with one stop bit.
const LEAST_PITCH: usize = FRAME + BIT;
/// Slots by which the clock may slip in a byte, and the cost of each.
const MOST_SLIP: usize = 5;
const SLIP: f64 = 1.0;
/// The cost of any other distance between two bytes.
const ODD_STOP_COST: f64 = 8.0;
/// The share of the energy in the right tones from which a byte is there, and is believed.
const PRESENT: f32 = 0.2;
const CLEAR: f32 = 0.35;
/// A bit with this margin is surely not noise.
const CLEAR_MARGIN: f32 = 4.0;
/// Costs that differ by less are one sum, added up in another order.
const ROUNDING: f64 = 1e-6;

/// The best reading of a byte at one slot.
struct Candidate {
    /// The start bit is lowest.
    bits: u16,
    cost: f32,
    /// By how much the next best reading here is worse.
    margin: f32,
}

/// The bytes of an excerpt, each with its purity: the mean share of a bit's energy that lies in its
/// tone. At an end that is `open`, the excerpt may begin or end in mid-byte.
pub(super) fn read(
    excerpt: &Excerpt,
    period: f32,
    open: [bool; 2],
    parity: Parity,
) -> Vec<(Byte, f32)> {
    let Slots { places, levels } = clock::recover(&excerpt.in_band(period), period);
    let time = |slot: usize| excerpt.time_of(places[slot]);
    let bits = &weigh(&levels);
    let candidates: Vec<Candidate> =
        bits.windows(FRAME + 1).map(|row| Candidate::new(row, parity)).collect();
    let costs = against_tone(&candidates, bits, open);
    let through = cheapest_chains(&costs);
    let best = through.iter().copied().fold(0.0, f64::min);

    let (mut found, mut starts) = (Vec::new(), Vec::new());
    let mut free = 0;
    for (start, own) in candidates.iter().enumerate() {
        if through[start] > best + ROUNDING || free > 0 && start < free + BIT {
            continue;
        }
        let near = start.saturating_sub(PITCH / 2)..candidates.len().min(start + PITCH / 2);
        let rivals = near.filter(|&at| candidates[at].value() != own.value());
        let margin = rivals.map(|at| through[at] - best).fold(-costs[start], f64::min) as f32;
        let purity = own.purity(&bits[start..]);
        let most = if purity < CLEAR { DOUBT_CAP } else { CERTAIN };
        if purity > PRESENT {
            let tone_before = clear_tone(bits[free..start].iter().rev().step_by(BIT).skip(1));
            let tone_after = clear_tone(bits[start + FRAME..].iter().step_by(BIT));
            let pitch = starts.last().map_or(0, |before| start - before);
            let before = starts.last_chunk().map_or(PITCH, |[a, b]: &[usize; 2]| b - a);
            let sync = match pitch.abs_diff(PITCH).min(pitch.abs_diff(before)) {
                0..=1 if own.is_even(&bits[start..]) => FrameSync::Steady,
                0..=MOST_SLIP => FrameSync::Disturbed,
                _ => FrameSync::Lost,
            };
            let byte = Byte {
                start: time(start),
                length: (time(start + FRAME) - time(start)) as f32,
                tone_before: (time(start) - time(start - tone_before)) as f32,
                tone_after: tone_after as f32 * period / excerpt.rate as f32,
                confidence: margin.min(own.margin).clamp(0.0, most),
                value: own.value(),
                rival: None,
                speed: Speed::Slow,
                parity,
                sync,
            };
            found.push((byte, purity));
            starts.push(start);
        }
        free = start + FRAME;
    }
    found
}

impl Candidate {
    /// Takes each bit as it sounds, and mends bad parity at the least sure of them.
    fn new(row: &[Bit], parity: Parity) -> Self {
        let (mut bits, mut cost) = (0_u16, row[0].costs[0] + row[FRAME].costs[1]);
        let (mut weakest, mut least, mut next) = (0, f32::MAX, BAD_PARITY_COST);
        for index in 1..FRAME_BITS {
            let bit = &row[index * BIT];
            bits |= u16::from(bit.is_one()) << index;
            cost += bit.costs[usize::from(bit.is_one())];
            let margin = bit.margin();
            next = next.min(margin.max(least));
            if margin < least {
                (weakest, least) = (index, margin);
            }
        }
        if parity.holds(bits >> 1) {
            Self { bits, cost, margin: least + next }
        } else if least < BAD_PARITY_COST {
            Self { bits: bits ^ 1 << weakest, cost: cost + least, margin: next - least }
        } else {
            Self { bits, cost: cost + BAD_PARITY_COST, margin: 0.0 }
        }
    }

    fn value(&self) -> u8 {
        (self.bits >> 1) as u8
    }

    /// Whether no bit is far less pure than others of its kind, as one with a cut in it is.
    fn is_even(&self, row: &[Bit]) -> bool {
        const LEAST_SHARE: f32 = 0.6;
        [0, 1].into_iter().all(|kind| {
            let like = (0..FRAME_BITS).filter(|index| self.bits >> index & 1 == kind);
            let shares = like.map(|index| self.share(row, index));
            shares.clone().fold(1.0, f32::min) >= LEAST_SHARE * shares.fold(0.0, f32::max)
        })
    }

    fn share(&self, row: &[Bit], index: usize) -> f32 {
        row[index * BIT].shares[usize::from(self.bits >> index & 1)]
    }

    fn purity(&self, row: &[Bit]) -> f32 {
        let share = |index: usize| self.share(row, index);
        let zeros = (0..FRAME_BITS).filter(|index| self.bits >> index & 1 == 0);
        let of_zeros = zeros.clone().map(share).sum::<f32>() / zeros.count() as f32;
        // A steady tone is nine tenths of a $FF.
        of_zeros.min((0..FRAME_BITS).map(share).sum::<f32>() / FRAME_BITS as f32)
    }
}

/// How much more each candidate costs than a plain tone in its place.
fn against_tone(candidates: &[Candidate], bits: &[Bit], open: [bool; 2]) -> Vec<f64> {
    let [first, last] = open.map(|is_open| if is_open { FRAME } else { 0 });
    let counted = first..bits.len().saturating_sub(last);
    let mut tone = vec![0.0; BIT];
    for (at, bit) in bits.iter().enumerate() {
        let cost = if counted.contains(&at) { bit.costs[1] / BIT as f32 } else { 0.0 };
        tone.push(tone[tone.len() - 1] + f64::from(cost));
    }
    let instead = |start: usize| tone[start + LEAST_PITCH] - tone[start];
    (0..).zip(candidates).map(|(start, byte)| f64::from(byte.cost) - instead(start)).collect()
}

/// For each candidate, the cost of the best chain that it is part of.
fn cheapest_chains(costs: &[f64]) -> Vec<f64> {
    let forward = chains_ending(costs.iter().copied());
    let backward = chains_ending(costs.iter().rev().copied());
    let halves = forward.iter().zip(backward.iter().rev());
    halves.zip(costs).map(|((before, after), own)| before + after - own - ODD_STOP_COST).collect()
}

/// For each candidate, the cost of the best chain that ends with it.
fn chains_ending(costs: impl Iterator<Item = f64>) -> Vec<f64> {
    let (mut chains, mut any) = (Vec::<f64>::new(), 0.0_f64);
    for (at, cost) in costs.enumerate() {
        let earlier = |pitch: usize| at.checked_sub(pitch).map_or(f64::MAX, |at| chains[at]);
        any = any.min(earlier(LEAST_PITCH));
        let in_step = (PITCH - MOST_SLIP..=PITCH + MOST_SLIP)
            .map(|pitch| earlier(pitch) + SLIP * pitch.abs_diff(PITCH) as f64);
        chains.push(cost + in_step.fold(any + ODD_STOP_COST, f64::min));
    }
    chains
}

/// The slots of clear tone that these bits begin with.
fn clear_tone<'a>(bits: impl Iterator<Item = &'a Bit>) -> usize {
    BIT * bits.take_while(|bit| bit.is_one() && bit.margin() > CLEAR_MARGIN).count()
}
