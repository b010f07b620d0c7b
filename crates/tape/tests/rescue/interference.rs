//! Sound that is not the tape's own: clicks, a room, music.

use std::f32::consts::TAU;

use crate::*;

fn recording() -> (TapFile, Vec<f32>) {
    let file = TapFile::code("NOISY", START, noise(9, 800));
    let samples = play(&encode(&file, Encoding::Fast), cassette().level(0.15));
    (file, samples)
}

/// Chords of sawtooth waves that change four times a second, at an RMS of about 1.
fn music(length: usize) -> Vec<f32> {
    let (beat, steps) = (sample_at(0.25), noise(3, length / 1000 + 3));
    let note = |at: usize, voice: usize| {
        let hertz = 110.0
            * (voice + 1) as f32
            * 2_f32.powf(f32::from(steps[at / beat * 3 + voice] % 12) / 12.0);
        ((at % beat) as f32 * hertz / RATE as f32).fract() * 2.0 - 1.0
    };
    (0..length).map(|at| (0..3).map(|voice| note(at, voice)).sum()).collect()
}

#[test]
fn clicks_and_the_buzz_of_a_dimmer() {
    for apart in [sample_at(0.11), sample_at(0.01)] {
        let (file, mut samples) = recording();
        for click in samples.chunks_mut(apart) {
            (0..).zip(click).take(40).for_each(|(age, sample)| *sample += 0.7 * 0.75_f32.powi(age));
        }
        let found = rescue(samples);
        assert!(found.to_tap().files() == [file], "{apart}: {}", summary(&found));
    }
}

#[test]
fn the_echoes_of_a_room() {
    let (file, direct) = recording();
    let mut samples = direct.clone();
    for (index, echo) in noise(2, 120).chunks(2).enumerate() {
        let (delay, level) =
            (250 + 37 * index + usize::from(echo[0] % 32), f32::from(echo[1] as i8) / 1050.0);
        samples[delay..]
            .iter_mut()
            .zip(&direct)
            .for_each(|(sample, earlier)| *sample += level * earlier);
    }
    assert_clean(&rescue(samples), &[file], "room");
}

#[test]
fn music_underneath() {
    let (file, mut samples) = recording();
    let band = music(samples.len());
    samples.iter_mut().zip(band).for_each(|(sample, music)| *sample += 0.07 * music);
    let found = rescue(samples);
    assert!(found.to_tap().files() == [file], "{}", summary(&found));
}

#[test]
fn loud_music_between_files_is_not_lost_data() {
    let (file, samples) = recording();
    let swell = |at: usize| 1.0 + 0.2 * (TAU * at as f32 / RATE as f32).sin();
    let band = music(sample_at(20.0))
        .into_iter()
        .enumerate()
        .map(|(at, it)| 0.2 * (3.0 * it * swell(at)).tanh());
    assert_clean(&rescue(band.chain(samples).collect()), &[file], "music");
}
