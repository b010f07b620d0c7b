//! Turns steps of level into band-limited samples.

use blip_buf::BlipBuf;

use super::Audible;
use crate::Machine;
use crate::cycles::CYCLES_PER_SECOND;

/// The synthesiser is fed about so many samples' worth at a time, which is a frame at usual rates.
/// It clears all its room after each batch, so it has little more.
const BATCH_SAMPLES: u32 = 1000;
const ROOM: u32 = BATCH_SAMPLES + 8;
const RATES: (f64, f64) = (1_000.0, 400_000.0);

/// The Oric's loudspeaker: mono, with nothing above half the sample rate and no offset.
pub struct Speaker {
    synthesiser: BlipBuf,
    samples: Vec<i16>,
    batch_cycles: u64,
}

impl Speaker {
    /// A speaker that gives `sample_rate` samples for each emulated second.
    pub fn new(sample_rate: f64) -> Self {
        let mut speaker =
            Self { synthesiser: BlipBuf::new(ROOM), samples: Vec::new(), batch_cycles: 0 };
        speaker.set_sample_rate(sample_rate);
        speaker
    }

    /// Changes the rate, from 1 to 400 kHz. Small changes are inaudible, and keep a sound card in step.
    pub fn set_sample_rate(&mut self, sample_rate: f64) {
        let rate = sample_rate.max(RATES.0).min(RATES.1);
        self.batch_cycles = (f64::from(BATCH_SAMPLES) / rate * CYCLES_PER_SECOND as f64) as u64;
        self.synthesiser.set_rates(CYCLES_PER_SECOND as f64, rate).expect("the rate is in range");
    }

    /// Takes the sound that `machine` has made since the last call, or since it became
    /// [audible](Machine::set_audible).
    pub fn listen(&mut self, machine: &mut Machine) -> &[i16] {
        let (log, now) = (&mut machine.board.sound.log, machine.board.sound.now);
        self.samples.clear();
        if log.audible == Audible::Nothing {
            return &self.samples;
        }
        // The chip and the tape are each in order, but they are logged in turns.
        log.steps.sort_by_key(|step| step.cycle);
        let mut steps = log.steps.drain(..).peekable();
        loop {
            let end = now.min(log.start + self.batch_cycles);
            while let Some(step) = steps.next_if(|step| step.cycle <= end) {
                // Three quarters leaves room for the overshoot of a full-height step.
                let (time, height) = (step.cycle.saturating_sub(log.start) as u32, step.height * 3);
                self.synthesiser.add_delta(time, height / 4).expect("a batch fits");
            }
            self.finish_batch((end - log.start) as u32);
            log.start = end;
            if end == now {
                return &self.samples;
            }
        }
    }

    fn finish_batch(&mut self, cycles: u32) {
        self.synthesiser.end_frame(cycles).expect("a batch fits");
        let start = self.samples.len();
        self.samples.resize(start + self.synthesiser.samples_avail() as usize, 0);
        self.synthesiser.read_samples(&mut self.samples[start..], false);
    }
}
