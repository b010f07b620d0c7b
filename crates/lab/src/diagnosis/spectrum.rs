//! Treble, bass and hiss, from a body's spectrum against that of the same bytes freshly saved.

use std::f32::consts::PI;

use oric_tape::{RescuedFile, Tap, TapFile};

use super::mean;
use super::sound::Sound;
use super::timing::rom_duration;

const WINDOW: usize = 2048;
/// So much of a body is enough.
const SECONDS: f64 = 8.0;
const LEAST_WINDOWS: usize = 4;

/// The middles of the bands that are compared, and the two tones of the slow format, in hertz.
const BASS: f64 = 300.0;
const MIDDLE: f64 = 1300.0;
const TREBLE: f64 = 3200.0;
const SHORT_TONE: f64 = 2381.0;
/// Every half-wave is a multiple of about 209 µs, so at this frequency there is only noise.
const NULL: f64 = 4785.0;
const NOISE_BANDWIDTH: f64 = 10_000.0;

/// Power by frequency, summed over windows.
pub(super) struct Spectrum {
    sample_rate: f64,
    pending: Vec<f32>,
    power: Vec<f64>,
    windows: usize,
}

impl Spectrum {
    pub(super) fn new(sample_rate: f64) -> Self {
        Self { sample_rate, pending: Vec::new(), power: vec![0.0; WINDOW / 2], windows: 0 }
    }

    pub(super) fn extend(&mut self, mut samples: impl Iterator<Item = f32>) {
        while ((self.windows * WINDOW) as f64) < SECONDS * self.sample_rate {
            self.pending.extend(samples.by_ref().take(WINDOW - self.pending.len()));
            if self.pending.len() < WINDOW {
                return;
            }
            let hann = |at: usize| (PI * at as f32 / WINDOW as f32).sin().powi(2);
            let mut window = std::array::from_fn(|at| self.pending[at] * hann(at));
            for (power, bin) in self.power.iter_mut().zip(microfft::real::rfft_2048(&mut window)) {
                *power += f64::from(bin.norm_sqr());
            }
            self.pending.clear();
            self.windows += 1;
        }
    }

    /// The mean power of the bins within `width`, as a part, of `hertz`.
    fn density(&self, hertz: f64, width: f64) -> Option<f64> {
        let bin = |hertz: f64| (hertz / self.sample_rate * WINDOW as f64).round() as usize;
        let bins = self.power.get(bin(hertz * (1.0 - width))..=bin(hertz * (1.0 + width)))?;
        Some(mean(bins.iter().copied()).max(1e-20))
    }
}

/// What the way from the Oric to the file has done, in decibels.
pub(super) struct Response {
    pub(super) treble_db: f64,
    pub(super) bass_db: f64,
    /// How much stronger one of the two tones has become than the other.
    pub(super) tone_imbalance_db: f64,
    pub(super) signal_to_noise_db: f64,
}

impl Response {
    pub(super) fn of(sound: &Sound, found: &RescuedFile, pace: f64) -> Option<Self> {
        let heard = &sound.spectrum;
        if heard.windows < LEAST_WINDOWS {
            return None;
        }
        let written = fresh_spectrum(found, pace, heard);
        let noise = (-8..=8)
            .filter_map(|step| heard.density(NULL * pace * (1.0 + 0.02 * f64::from(step)), 0.015))
            .reduce(f64::min);
        let decibels = |ratio: f64| 10.0 * ratio.log10();
        let gain = |hertz: f64, width: f64| {
            Some(decibels(heard.density(hertz, width)? / written.density(hertz, width)?))
        };
        let middle = gain(MIDDLE * pace, 0.25)?;
        let against_middle = |hertz, width| gain(hertz, width).map_or(0.0, |gain| gain - middle);

        let bins_a_hertz = WINDOW as f64 / heard.sample_rate;
        let data_band = heard
            .power
            .iter()
            .take((NULL * pace * bins_a_hertz) as usize)
            .skip((BASS * bins_a_hertz) as usize);
        let noise = noise.unwrap_or(0.0) * bins_a_hertz;
        let signal = (data_band.sum::<f64>() - noise * (NULL * pace - BASS)).max(1e-20);
        Some(Self {
            treble_db: against_middle(TREBLE * pace, 0.1),
            bass_db: against_middle(BASS * pace, 0.25),
            tone_imbalance_db: against_middle(SHORT_TONE * pace, 0.2).abs(),
            signal_to_noise_db: decibels(signal / (noise * NOISE_BANDWIDTH)).min(99.0),
        })
    }
}

fn fresh_spectrum(found: &RescuedFile, pace: f64, heard: &Spectrum) -> Spectrum {
    /// More than any format gets through in the seconds that are measured.
    const BYTES: usize = 2500;
    let body = &found.file.body()[..found.file.body().len().min(BYTES)];
    let signal = Tap::from(TapFile::code("", 0, body)).encode(found.speed);
    let end = oric_tape::scan(&signal).first().map_or(0.0, |file| file.end.as_secs_f64());
    let start = end - rom_duration(body, found.speed) / 1e6;
    // A faster tape is the same samples at a higher rate.
    let rate = heard.sample_rate / pace;
    let mut spectrum = Spectrum::new(heard.sample_rate);
    spectrum.extend(
        signal.samples(rate as u32).skip((start * rate) as usize).take(heard.windows * WINDOW),
    );
    spectrum
}
