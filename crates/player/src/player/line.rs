//! A lead to a real recorder or a real Oric. The front end has the devices, and brings the sound.
//!
//! What comes in is a tape that grows. While the motor runs, the machine is held just behind its
//! end, and so keeps the sound card's time. A real recorder does not stop with the relay, so what
//! comes while the motor is off goes by.

use std::time::Duration;

use oric_machine::{Cycles, Machine, Reel, TapeActivity};
use oric_tape::live::{Ear, Meter};
use oric_tape::{Signal, Tape, TapeTime};

use super::line_file::LineFile;
use crate::folder::Folder;
use crate::inlay::Origin;
use crate::view::TRACE_LENGTH;
use crate::{Emulator, Inlay, LineView, Notice};

const LABEL: &str = "Line in";
/// The machine is kept about so far behind the sound, which comes in bursts.
const CUSHION: TapeTime = TapeTime::from_micros(100_000);
/// More cycles than an instruction and an interrupt can overrun by.
const GUARD: u64 = 20;
/// How long the machine waits when it has caught up.
const WAIT: Duration = Duration::from_millis(5);
/// After so many seconds of sound a new file is begun, so that memory does not fill.
const LONGEST_PART: usize = 30 * 60;
/// A load that has had no edge for so long has missed something.
const STALL: TapeTime = TapeTime::from_micros(3_000_000);

#[derive(Default)]
pub(super) struct Line {
    input: Option<Input>,
    /// The saves that are still to be played, while the line out is open.
    pub(super) output: Option<Vec<Signal>>,
}

struct Input {
    device: String,
    /// The samples of all channels in a second.
    samples_per_second: f32,
    ear: Ear,
    meter: Meter,
    file: LineFile,
}

impl Line {
    pub(super) fn has_input(&self) -> bool {
        self.input.is_some()
    }

    pub(super) fn has_output(&self) -> bool {
        self.output.is_some()
    }

    /// A line carries a real tape or a real Oric's load, neither of which would wait for a pause.
    pub(super) fn is_open(&self) -> bool {
        self.has_input() || self.has_output()
    }

    pub(super) fn open_input(
        &mut self,
        emulator: &mut Emulator,
        device: &str,
        rate: u32,
        channels: usize,
    ) {
        let mut inlay = Inlay::new(LABEL, Signal::default());
        inlay.origin = Origin::Line;
        emulator.insert(vec![Reel::of_signal(LABEL, Signal::default())], Some(inlay));
        self.input = Some(Input {
            device: oric_tape::text::printable(device),
            samples_per_second: rate as f32 * channels as f32,
            ear: Ear::new(rate, channels),
            meter: Meter::default(),
            file: LineFile::default(),
        });
        let text = "The line in is open. Type CLOAD\"\" and press play on the recorder.";
        emulator.tell(Notice::news(text));
    }

    /// Adds frames to the tape, and says whether it is time to [write](Self::write) them.
    pub(super) fn hear(&mut self, emulator: &mut Emulator, frames: &[f32]) -> bool {
        let Some(input) = &mut self.input else { return false };
        input.meter.hear(frames, frames.len() as f32 / input.samples_per_second);
        let signal = input.ear.hear(frames);
        let signal = if emulator.setup.recording.is_inverted { signal.inverted() } else { signal };
        let machine = emulator.machine_mut();
        machine.extend_tape(&signal);
        if !machine.deck().motor_is_on() {
            machine.wind_to(live_end(machine) - CUSHION);
        }
        input.file.is_due(&input.ear)
    }

    /// Writes what has come in to the first of `folders` that takes it.
    pub(super) fn write(&mut self, folders: &[Folder; 2]) -> Option<Notice> {
        let Input { ear, file, .. } = self.input.as_mut()?;
        let news = file.write(ear, folders);
        if ear.kept_samples() > LONGEST_PART * ear.sample_rate() as usize && !file.is_failing() {
            ear.forget();
            *file = LineFile::default();
        }
        news
    }

    /// Gives a notice of what has become of the sound, if there was any.
    pub(super) fn close_input(&mut self, emulator: &mut Emulator) -> Option<Notice> {
        let Input { ear, file, .. } = self.input.take()?;
        match file.outcome().and(emulator.machine().deck().tape().cloned()) {
            _ if !emulator.holds(Origin::Line) => {}
            None => emulator.insert(Vec::new(), None),
            Some(signal) => {
                let mut inlay = Inlay::new("From the line in", signal);
                inlay.restorable = Tape::from_bytes(LABEL, ear.wav()).ok().map(Into::into);
                emulator.relabel(inlay);
            }
        }
        file.outcome()
    }

    /// Queues a save for the line out, if that is open.
    pub(super) fn send(&mut self, save: &Signal) -> Option<Notice> {
        self.output.as_mut()?.push(save.with_margins());
        let seconds = save.duration().as_secs_f64().ceil();
        Some(Notice::news(format!("Playing the save to the line out, for {seconds} s.")))
    }

    /// How far the machine may run, if it is following the line.
    pub(super) fn room(&self, machine: &Machine) -> Option<Cycles> {
        let deck = machine.deck();
        let is_following = self.has_input() && deck.motor_is_on() && deck.is_playing();
        let room = (live_end(machine) - deck.position()).micros_ceil().saturating_sub(GUARD);
        (is_following && machine.tape_activity() != TapeActivity::Saving).then_some(Cycles(room))
    }

    /// Makes a slice's `length` more or less, so that the machine stays a cushion behind the sound.
    pub(super) fn keep_in_time(&self, machine: &Machine, length: Duration) -> Duration {
        /// The share by which it slows down with no cushion left.
        const GIVE: f64 = 0.1;
        let Some(room) = self.room(machine) else { return length };
        let cushions = room.0 as f64 / CUSHION.as_micros_f64();
        let length = length.mul_f64((1.0 + GIVE * (1.0 - cushions)).max(GIVE));
        if room.0 == 0 { length.max(WAIT) } else { length }
    }

    /// Whether the line has fallen silent in the middle of a file.
    pub(super) fn has_stalled(&self, emulator: &Emulator) -> bool {
        self.input.as_ref().is_some_and(|input| input.ear.silence() > STALL)
            && emulator.present_load().is_some_and(|it| it.ended.is_none() && it.header.is_some())
    }

    pub(super) fn view(&self, machine: &Machine) -> Option<LineView> {
        let (input, end) = (self.input.as_ref()?, live_end(machine));
        let latest = machine.deck().tape()?.part(end - TRACE_LENGTH..end);
        Some(LineView { device: input.device.clone(), meter: input.meter, latest })
    }
}

fn live_end(machine: &Machine) -> TapeTime {
    machine.deck().tape().map_or(TapeTime::ZERO, |tape| tape.duration())
}
