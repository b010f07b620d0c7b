//! Reading several stretches of a recording in one pass.

use std::ops::Range;

use oric_tape::{Audio, Error};

/// Hands `take` the samples of each stretch, given in seconds, a piece at a time with its index.
pub(crate) fn read(
    audio: &Audio,
    stretches: &[Range<f64>],
    mut take: impl FnMut(usize, &[f32]),
) -> Result<(), Error> {
    let sample_at = |seconds: f64| (seconds * f64::from(audio.sample_rate())) as usize;
    let ranges: Vec<_> =
        stretches.iter().map(|stretch| sample_at(stretch.start)..sample_at(stretch.end)).collect();
    let last = ranges.iter().map(|range| range.end).max().unwrap_or(0);
    let (mut reader, mut done) = (audio.mono_reader()?, 0);
    while done < last
        && let Some(block) = reader.next_block()?
    {
        let within = |sample: usize| sample.saturating_sub(done).min(block.len());
        for (index, range) in ranges.iter().enumerate() {
            if let Some(piece @ [_, ..]) = block.get(within(range.start)..within(range.end)) {
                take(index, piece);
            }
        }
        done += block.len();
    }
    Ok(())
}

/// The sound of each stretch, given in seconds, as so many `points`.
pub fn waveforms(
    audio: &Audio,
    stretches: &[Range<f64>],
    points: usize,
) -> Result<Vec<Vec<f32>>, Error> {
    let mut waves = vec![(0, Vec::new()); stretches.len()];
    read(audio, stretches, |index, piece| {
        let ((samples, wave), Range { start, end }) = (&mut waves[index], &stretches[index]);
        let points_a_sample = points as f64 / ((end - start) * f64::from(audio.sample_rate()));
        for &sample in piece {
            *samples += 1;
            wave.resize(
                points.min((f64::from(*samples) * points_a_sample).ceil() as usize),
                sample,
            );
        }
    })?;
    Ok(waves.into_iter().map(|(_, wave)| wave).collect())
}
