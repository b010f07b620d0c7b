//! One ROM loading one file.

mod faults;
mod framing;
mod probe;
mod record;
mod turbo;

use std::sync::Arc;

use oric_machine::{Cycles, Machine, Rom};
use oric_tape::{FileKind, Signal, TapeTime};
use serde::Serialize;

use crate::Format;
use crate::plan::{Part, Wanted};
use faults::Evidence;
pub use faults::{Fault, FaultKind};
use probe::Probe;
pub(crate) use record::{Closeup, HISTOGRAM_STEP, Record};

/// Any ROM has started and taken a command by now.
const START_UP: Cycles = Cycles::from_secs(30);
/// Time for the ROM to finish the last byte, or to say what it has to say.
const AFTERMATH: Cycles = Cycles(200_000);
const COMPLAINT: &[u8] = b"Errors found";
const TEXT_SCREEN: usize = 0xBB80;
/// A report keeps this many faults of a load, and counts the rest.
const MOST_FAULTS: usize = 1000;

/// How a load ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The file is in memory, and right.
    Loaded,
    /// The ROM read to the end, and said "Errors found".
    ErrorsFound,
    /// The ROM read to the end and said nothing, but the header or the body is wrong.
    LoadedWrong,
    /// The ROM never got as far as the body.
    NeverSynchronised,
    /// The file had passed, and the machine was still waiting for bytes.
    Hung,
    /// The ROM gave up in the middle, as BASIC 1.0 does on a false start bit.
    Aborted,
    /// The file is an array, which only `RECALL` reads.
    NotTried,
}

/// What one ROM made of one file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Load {
    /// The ROM's name.
    pub rom: &'static str,
    /// How it ended.
    pub verdict: Verdict,
    /// Where on the tape it ended, in seconds.
    pub ended: f64,
    /// How many bytes of the body were stored. After a hang, that is the number of the awaited one.
    pub bytes_loaded: usize,
    /// How many of them differ from what should be at their address.
    pub wrong_bytes: usize,
    /// How many of them could be checked only by their parity.
    pub unchecked_bytes: usize,
    /// Whether the ROM misread the header's type, autorun or addresses.
    pub header_misread: bool,
    /// How many faults there were.
    pub fault_count: usize,
    /// The first thousand of them.
    pub faults: Vec<Fault>,
    #[serde(skip)]
    pub(crate) record: Record,
}

/// A signal, and how to turn the machine's time back into the recording's.
pub(crate) struct Bench {
    pub(crate) signal: Arc<Signal>,
    pub(crate) time_scale: f64,
    pub(crate) sample_rate: Option<u32>,
    pub(crate) keeps_readings: bool,
}

impl Bench {
    pub(crate) fn load(&self, rom: &Rom, part: &Part) -> Load {
        let wanted = part.wanted_from_rom();
        let mut oric = Machine::new(rom.clone());
        oric.insert_tape("", Arc::clone(&self.signal));
        oric.wind_to(self.tape_time(part.stretch.start));
        oric.type_cload(part.speed());
        let limit = self.tape_time(part.stretch.end).min(self.signal.duration());

        let is_array = wanted.as_ref().is_some_and(|wanted| wanted.file.kind() == FileKind::Array);
        let (mut probe, mut origin) = (Probe::default(), TapeTime::ZERO);
        if !is_array && oric.run_until(START_UP, |oric| oric.keys_to_type() <= 1) {
            origin = oric.deck().position();
            watch(&mut oric, &mut probe, limit - origin);
        }
        let mut load = self.judge(&oric, probe, origin, part, wanted.as_ref());
        if is_array {
            load.verdict = Verdict::NotTried;
        } else if part.format == Format::Turbo && load.verdict == Verdict::Loaded {
            turbo::finish(&mut oric, limit, part.wanted.as_ref(), &mut load);
        }
        load.ended = oric.deck().position().as_secs_f64() / self.time_scale;
        load
    }

    fn tape_time(&self, seconds: f64) -> TapeTime {
        TapeTime::from_secs_f64(seconds * self.time_scale)
    }

    fn judge(
        &self,
        oric: &Machine,
        probe: Probe,
        origin: TapeTime,
        part: &Part,
        wanted: Option<&Wanted>,
    ) -> Load {
        let evidence = Evidence {
            readings: &probe.readings,
            body: &probe.body,
            wanted: wanted.map_or(&[], |wanted| &wanted.body),
            speed: part.speed(),
        };
        let mut record = Record::new(self, origin, part, &evidence);
        let mut suspects = evidence.suspects();
        let faults: Vec<Fault> = suspects
            .by_ref()
            .take(MOST_FAULTS)
            .enumerate()
            .map(|(number, suspect)| record.fault(self, &evidence, probe.start, &suspect, number))
            .collect();
        let fault_count = faults.len() + suspects.count();

        let known = |byte: usize| evidence.wanted.get(byte).copied().flatten();
        let stored = || probe.body.iter().enumerate();
        let wrong_bytes = stored()
            .filter(|&(byte, store)| known(byte).is_some_and(|right| right != store.value))
            .count();
        let unchecked_bytes = stored().filter(|&(byte, _)| known(byte).is_none()).count();
        let has_header = |wanted: &&Wanted| wanted.header_is_known && !probe.body.is_empty();
        let header_misread =
            wanted.filter(has_header).is_some_and(|wanted| !holds_header(&probe, wanted));

        // A file over the stack can take over while the motor still runs.
        let has_ended = probe.motor_stopped.is_some() || probe.body.len() == evidence.wanted.len();
        let is_short = !header_misread
            && wanted.filter(has_header).is_some_and(|wanted| probe.body.len() < wanted.body.len());
        let verdict = if probe.body.is_empty() {
            Verdict::NeverSynchronised
        } else if !has_ended {
            Verdict::Hung
        } else if is_short {
            Verdict::Aborted
        } else if has_complained(oric, &probe) {
            Verdict::ErrorsFound
        } else if header_misread
            || wrong_bytes > 0
            || faults.iter().any(|fault| fault.expected.is_none())
        {
            Verdict::LoadedWrong
        } else {
            Verdict::Loaded
        };
        let bytes_loaded = probe.body.len();
        if self.keeps_readings {
            (record.readings, record.body) = (probe.readings, probe.body);
        }
        let rom = oric.rom().name();
        Load {
            rom,
            verdict,
            ended: 0.0,
            bytes_loaded,
            wrong_bytes,
            unchecked_bytes,
            header_misread,
            fault_count,
            faults,
            record,
        }
    }
}

/// Runs until the ROM has finished, or `length` of tape has passed.
fn watch(oric: &mut Machine, probe: &mut Probe, length: TapeTime) {
    let patience = oric.now() + START_UP;
    loop {
        let deadline = match (probe.motor_started, probe.motor_stopped) {
            (_, Some(stopped)) => stopped + AFTERMATH,
            (Some(started), None) if oric.deck().has_run_out() => {
                started + Cycles(length.micros_ceil()) + AFTERMATH
            }
            (Some(started), None) => started + Cycles(length.micros_ceil()),
            (None, None) => patience,
        };
        if oric.now() >= deadline
            || oric.run_observed(oric.frame_end().min(deadline), probe).is_break()
        {
            return;
        }
    }
}

/// Each ROM keeps the header somewhere among its variables, last byte first.
fn holds_header(probe: &Probe, wanted: &Wanted) -> bool {
    let header = wanted.file.header();
    let ([start_low, start_high], [end_low, end_high]) =
        (header.start.to_le_bytes(), header.end.to_le_bytes());
    let backwards = [start_low, start_high, end_low, end_high, header.autorun, header.file_type];
    probe.start == header.start
        && probe.variables.windows(backwards.len()).any(|bytes| bytes == backwards)
}

/// The words count unless the file itself has put them there.
fn has_complained(oric: &Machine, probe: &Probe) -> bool {
    let was_loaded = |address: usize| {
        let stores = probe.body.iter().skip(address.wrapping_sub(probe.start.into()));
        stores.take(COMPLAINT.len()).map(|store| &store.value).eq(COMPLAINT)
    };
    let mut places = (TEXT_SCREEN..).zip(oric.ram()[TEXT_SCREEN..].windows(COMPLAINT.len()));
    places.any(|(address, text)| text == COMPLAINT && !was_loaded(address))
}
