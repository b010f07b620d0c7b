//! What is kept of a load's readings, for charts and for export.

use oric_machine::{StoredByte, TimerReading};
use oric_tape::TapeTime;

use super::faults::{Evidence, Suspect};
use super::{Bench, Fault};
use crate::plan::Part;

/// The width of a bar of the histogram, in cycles: one turn of the ROM's polling loop.
pub(crate) const HISTOGRAM_STEP: u32 = 9;
const HISTOGRAM_BARS: usize = 120;
/// The first few faults of a load are kept with their surroundings, this many waves either way.
const CLOSEUPS: usize = 4;
const CLOSEUP_WAVES: usize = 10;
/// The longest wave of the ROM's formats, in seconds.
const LONGEST_WAVE: f64 = 836e-6;

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// Where the tape stood when the motor started, and a cycle's worth of it, in seconds.
    origin: f64,
    cycle: f64,
    pub(crate) sample_rate: Option<u32>,
    /// How many of the file's waves had each length. The last bar has all the longer ones.
    pub(crate) histogram: Vec<u32>,
    /// For how many seconds of the body the ROM was still busy with the name.
    pub(crate) body_missed: f64,
    /// Every reading and every byte, if they were asked for.
    pub(crate) readings: Vec<TimerReading>,
    pub(crate) body: Vec<StoredByte>,
}

/// The surroundings of a fault. Times are seconds of tape.
#[derive(Clone, Debug, Default)]
pub(crate) struct Closeup {
    /// CB1's edges, and whether each is rising.
    pub(crate) edges: Vec<(f64, bool)>,
    pub(crate) waves: Vec<Wave>,
}

/// A wave as the ROM timed it.
#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) cycles: u32,
    pub(crate) is_short: bool,
    /// The bit of the faulty byte that it belongs to.
    pub(crate) bit: Option<usize>,
    pub(crate) is_at_fault: bool,
}

impl Record {
    pub(super) fn new(bench: &Bench, origin: TapeTime, part: &Part, evidence: &Evidence) -> Self {
        let mut record = Self {
            origin: origin.as_secs_f64() / bench.time_scale,
            cycle: 1e-6 / bench.time_scale,
            sample_rate: bench.sample_rate,
            histogram: vec![0; HISTOGRAM_BARS],
            ..Self::default()
        };
        let (from, body) = part.found.as_ref().map_or((0.0, f64::MAX), |found| {
            (found.leader_start.as_secs_f64(), found.body_start.as_secs_f64())
        });
        for &[before, reading] in evidence.readings.array_windows() {
            let (start, end, cycles) =
                (record.time_of(before), record.time_of(reading), reading.cycle - before.cycle);
            if start >= from && start <= part.end {
                record.histogram[((cycles / HISTOGRAM_STEP) as usize).min(HISTOGRAM_BARS - 1)] += 1;
            }
            // The ROM was away if it let a whole wave go by, and it drops the wave after that too.
            let is_rising = |edge: &&(f64, bool)| edge.1;
            if start < body
                && body < end + LONGEST_WAVE
                && record.edges(bench, start, end).iter().filter(is_rising).count() > 1
            {
                record.body_missed = end + LONGEST_WAVE - body;
            }
        }
        record
    }

    pub(crate) fn time_of(&self, reading: TimerReading) -> f64 {
        self.origin + f64::from(reading.cycle) * self.cycle
    }

    pub(crate) fn sample_at(&self, time: f64) -> Option<u64> {
        self.sample_rate.map(|rate| (time * f64::from(rate)) as u64)
    }

    pub(super) fn fault(
        &self,
        bench: &Bench,
        evidence: &Evidence,
        start: u16,
        suspect: &Suspect,
        number: usize,
    ) -> Fault {
        let &Suspect { kind, byte, expected, bit, .. } = suspect;
        let reading = evidence.readings[suspect.reading];
        let time = self.time_of(reading);
        Fault {
            kind,
            time,
            sample: self.sample_at(time),
            byte,
            address: start.wrapping_add(byte as u16),
            bit,
            read: evidence.body[byte].value,
            expected,
            timer: reading.timer,
            distance: reading.distance(),
            closeup: if number < CLOSEUPS {
                self.closeup(bench, evidence, suspect)
            } else {
                Closeup::default()
            },
        }
    }

    fn closeup(&self, bench: &Bench, evidence: &Evidence, suspect: &Suspect) -> Closeup {
        let frame = evidence.frame(suspect.byte);
        let wave = |at: usize| {
            let (before, reading) = (evidence.readings[at - 1], evidence.readings[at]);
            Wave {
                start: self.time_of(before),
                end: self.time_of(reading),
                cycles: reading.cycle - before.cycle,
                is_short: reading.is_short(),
                bit: frame
                    .as_ref()
                    .and_then(|frame| frame.waves.iter().position(|waves| waves.contains(&at))),
                is_at_fault: at == suspect.reading,
            }
        };
        let last = (suspect.reading + CLOSEUP_WAVES).min(evidence.readings.len() - 1);
        let waves: Vec<Wave> =
            (suspect.reading.saturating_sub(CLOSEUP_WAVES).max(1)..=last).map(wave).collect();
        let span = waves.first().zip(waves.last());
        let edges =
            span.map(|(first, last)| self.edges(bench, first.start, last.end)).unwrap_or_default();
        Closeup { edges, waves }
    }

    fn edges(&self, bench: &Bench, from: f64, to: f64) -> Vec<(f64, bool)> {
        let edges = bench.signal.edges_from(bench.tape_time(from));
        let timed = edges.map(|edge| (edge.time.as_secs_f64() / bench.time_scale, edge.rising));
        timed.take_while(|edge| edge.0 <= to).collect()
    }
}
