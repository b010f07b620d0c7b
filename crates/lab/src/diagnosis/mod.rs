//! What is wrong with a file's signal, from measurements of its edges and of its sound.
//!
//! The limits here decide what is worth mentioning. Whether the file loads is for the ROM to say.

mod finding;
mod sound;
mod spectrum;
mod timing;

use oric_tape::{Error, Signal, Tape, TapeTime};

use crate::plan::Part;
use crate::text::{clock, count};
use crate::{Load, excerpts};
pub use finding::{Finding, Flaw};
use sound::{Meter, Sound};
use spectrum::Response;
use timing::Timing;

/// The waves that the ROM reads as a 1 or as a 0 by the chance of its polling loop, in microseconds.
pub(crate) const UNDECIDED: std::ops::RangeInclusive<f64> = 504.0..=518.0;
const SHORTEST_WAVE: f64 = 115.0;

/// Speed error and level in decibels, against seconds of tape.
#[derive(Clone, Debug, Default)]
pub(crate) struct Curves {
    pub(crate) speed: Vec<(f64, f64)>,
    pub(crate) level: Vec<(f64, f64)>,
}

#[derive(Default)]
pub(crate) struct Diagnosis {
    pub(crate) findings: Vec<Finding>,
    pub(crate) curves: Curves,
}

/// One diagnosis for each part.
pub(crate) fn diagnose(
    tape: &Tape,
    edges: &Signal,
    parts: &[Part],
) -> Result<Vec<Diagnosis>, Error> {
    let timings: Vec<_> =
        parts.iter().map(|part| Some(Timing::of(edges, part.found.as_ref()?))).collect();
    let mut meters = Vec::new();
    if let Some(audio) = tape.audio() {
        meters.extend(parts.iter().map(|part| Meter::new(audio.sample_rate(), part)));
        let stretches: Vec<_> = meters.iter().map(Meter::stretch).collect();
        excerpts::read(audio, &stretches, |index, samples| meters[index].push(samples))?;
    }
    let mut sounds = meters.into_iter().map(Meter::finish);
    let diagnose_part = |(part, timing): (&Part, Option<Timing>)| {
        let mut diagnosis = Diagnosis::default();
        diagnosis.examine(part, timing, sounds.next().flatten());
        diagnosis.examine_layout(part, edges);
        diagnosis
    };
    Ok(parts.iter().zip(timings).map(diagnose_part).collect())
}

impl Diagnosis {
    fn note(&mut self, is_so: bool, flaw: Flaw, amount: f64, detail: impl FnOnce() -> String) {
        if is_so {
            self.findings.push(Finding { flaw, amount, detail: detail(), remedy: flaw.remedy() });
        }
    }

    fn examine(&mut self, part: &Part, timing: Option<Timing>, sound: Option<Sound>) {
        let response = match (&part.found, &timing, &sound) {
            (Some(found), Some(timing), Some(sound)) if timing.is_the_roms => {
                Response::of(sound, found, timing.pace)
            }
            _ => None,
        };
        if let Some(timing) = &timing {
            self.examine_timing(timing, response.as_ref());
        }
        if let Some(response) = &response {
            self.examine_response(response);
        }
        if let Some(sound) = sound {
            self.examine_sound(&sound, timing.as_ref(), response.as_ref());
            self.curves.level = sound.level_curve;
        }
        self.curves.speed = timing.map(|timing| timing.speed_curve).unwrap_or_default();
    }

    fn examine_timing(&mut self, timing: &Timing, response: Option<&Response>) {
        let error = timing.pace - 1.0;
        self.note(timing.is_the_roms && error.abs() > 0.04, Flaw::Speed, error, || {
            format!(
                "the tape runs {:.0}% too {}",
                error.abs() * 100.0,
                if error > 0.0 { "fast" } else { "slow" }
            )
        });
        // Hiss and a dull top move single edges, which looks like flutter.
        let edges_are_sharp = response.is_none_or(|response| {
            response.treble_db > -10.0 && response.signal_to_noise_db > 12.0
        });
        let &Timing { wow, flutter, short, long, .. } = timing;
        self.note(wow > 0.015, Flaw::Wow, wow, || {
            format!("the speed wanders by {:.1}% RMS", wow * 100.0)
        });
        self.note(edges_are_sharp && flutter > 0.015, Flaw::Flutter, flutter, || {
            format!("the speed shakes by {:.1}% RMS", flutter * 100.0)
        });

        let (from, to) = UNDECIDED.into_inner();
        self.note(!timing.is_the_roms && long <= to, Flaw::WaveLength, long, || {
            let place = if long < from { "below" } else { "inside" };
            format!("a 0 is a wave of {long:.0} µs, {place} the band from {from} to {to} µs in which the ROM reads a 0 or a 1 by chance")
        });
        self.note(!timing.is_the_roms && short < SHORTEST_WAVE - 3.0, Flaw::WaveLength, short, || {
            format!("a 1 is a wave of {short:.0} µs, and the ROM needs about {SHORTEST_WAVE} µs to come back for the next")
        });
    }

    fn examine_layout(&mut self, part: &Part, edges: &Signal) {
        // The rescue decoder wants more of a leader than the quick one does.
        let glimpsed = || {
            let mut files = oric_tape::scan(edges).into_iter();
            let file = files.find(|file| {
                part.stretch.contains(&file.leader_start.as_secs_f64())
                    && file.header_start.as_secs_f64() < part.stretch.end
            })?;
            Some(file.header_start - file.leader_start)
        };
        let leader = part.found.as_ref().map(|found| found.header_start - found.leader_start);
        let leader = leader.or_else(glimpsed).map_or(f64::MAX, TapeTime::as_secs_f64);
        self.note(leader < 0.1, Flaw::ShortLeader, leader, || {
            format!(
                "the leader lasts {:.0} ms, and the ROM must hear four whole bytes of it",
                leader * 1e3
            )
        });
        let missing = part.wanted.as_ref().map_or(0, |wanted| wanted.file.missing());
        self.note(missing > 1, Flaw::CutShort, missing as f64, || {
            format!("the last {} cannot be read", count(missing, "byte"))
        });
    }

    fn examine_response(&mut self, response: &Response) {
        let &Response { treble_db, bass_db, signal_to_noise_db, .. } = response;
        self.note(treble_db < -3.0, Flaw::TrebleLoss, treble_db, || {
            format!("the treble is {:.0} dB down", -treble_db)
        });
        self.note(bass_db < -2.0, Flaw::BassLoss, bass_db, || {
            format!("the bass is {:.0} dB down", -bass_db)
        });
        self.note(signal_to_noise_db < 22.0, Flaw::Hiss, signal_to_noise_db, || {
            format!("the signal is only {:.0} dB above the noise", signal_to_noise_db.max(0.0))
        });
    }

    fn examine_sound(
        &mut self,
        sound: &Sound,
        timing: Option<&Timing>,
        response: Option<&Response>,
    ) {
        let &Sound { peak, hum: (hum, hertz), offset, .. } = sound;
        let peak_db = 20.0 * peak.max(1e-6).log10();
        self.note(peak_db < -20.0, Flaw::Quiet, peak_db, || {
            format!("the peaks are at {peak_db:.0} dB")
        });
        let Some(timing) = timing else { return };

        self.note(hum > 0.25, Flaw::Hum, hum, || {
            format!("there is hum at {hertz} Hz, with {:.0}% of the signal's level", hum * 100.0)
        });
        self.note(offset > 0.3, Flaw::Offset, offset, || {
            format!("the signal is off centre by up to {:.0}% of its level", offset * 100.0)
        });
        // A square wave from a program is flat too, but it is even, with edges of one sample.
        let is_distorted = timing.is_the_roms
            && (peak > 0.99 || sound.has_slow_edges(timing) || timing.unevenness > 8.0);
        self.note(sound.flatness > 0.5 && is_distorted, Flaw::Clipping, sound.flatness, || {
            format!(
                "{:.0}% of the samples lie flat at the top or the bottom",
                sound.flatness * 100.0
            )
        });
        // Where one tone is weaker than the other, the level follows the data.
        let dips = sound.dips(7.0 + response.map_or(0.0, |response| response.tone_imbalance_db));
        if let Some(&(time, depth)) = dips.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            self.note(true, Flaw::Dropouts, depth, || {
                format!(
                    "the level dips in {}, by up to {depth:.0} dB at {}",
                    count(dips.len(), "place"),
                    clock(time, 2)
                )
            });
        }
    }

    pub(crate) fn add_what_the_rom_saw(&mut self, loads: &[Load]) {
        let failed =
            loads.iter().filter(|load| load.faults.first().is_some_and(|fault| fault.byte == 0));
        let missed = failed.map(|load| load.record.body_missed).fold(0.0, f64::max);
        self.note(missed > 0.0, Flaw::ShortGap, missed, || {
            format!(
                "the body starts {:.1} ms before the ROM has finished with the name",
                missed * 1e3
            )
        });
    }
}

/// The value that `share` of the values lie below.
fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let place = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(place, f64::total_cmp).1)
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0_f64), |(sum, count), value| (sum + value, count + 1.0));
    sum / count.max(1.0)
}
