//! Speed, and its wandering, from the lengths of a file's waves.

use oric_tape::{RescuedFile, Signal, Speed};

use super::{mean, quantile};

/// The ROM's half-waves, in microseconds.
const SHORT_HALF: f64 = 210.0;
const LONG_HALF: f64 = 418.0;
/// A wave is regular if it is within this part of a length that the format has.
const REGULAR: f64 = 0.2;
/// The speed is measured over this many waves, about 4 ms. Wow is what is left over this many of those.
const WAVES_A_POINT: usize = 8;
const POINTS_A_SWING: usize = 20;
/// The lengths are judged on this many waves.
const SAMPLE: usize = 50_000;

pub(super) struct Timing {
    /// Whether it is the timing that the ROM writes, at some speed.
    pub(super) is_the_roms: bool,
    /// The speed against the ROM's, where 1 is right.
    pub(super) pace: f64,
    /// The typical short and long wave, in microseconds.
    pub(super) short: f64,
    pub(super) long: f64,
    pub(super) mean_half: f64,
    /// By how many microseconds the high and the low half of a short wave differ.
    pub(super) unevenness: f64,
    pub(super) wow: f64,
    pub(super) flutter: f64,
    pub(super) speed_curve: Vec<(f64, f64)>,
}

/// From one rising edge to the next, in microseconds.
#[derive(Clone, Copy)]
struct Wave {
    start: f64,
    high: f64,
    length: f64,
}

fn waves<'a>(edges: &'a Signal, found: &'a RescuedFile) -> impl Iterator<Item = Wave> + 'a {
    let edges = edges.edges_from(found.leader_start).skip_while(|edge| !edge.rising);
    let mut times =
        edges.take_while(|edge| edge.time <= found.end).map(|edge| edge.time.as_micros_f64());
    let mut last = times.next();
    std::iter::from_fn(move || {
        let (start, fall, end) = (last?, times.next()?, times.next()?);
        last = Some(end);
        Some(Wave { start, high: fall - start, length: end - start })
    })
}

/// How many microseconds the ROM takes to write a body.
pub(super) fn rom_duration(body: &[u8], speed: Speed) -> f64 {
    let [zero, one] = match speed {
        Speed::Fast => [SHORT_HALF + LONG_HALF, 2.0 * SHORT_HALF],
        Speed::Slow => [8.0 * LONG_HALF, 16.0 * SHORT_HALF],
    };
    let framed = |byte: &u8| {
        let ones = f64::from((byte.count_ones() | 1) + 3);
        ones * one + (13.0 - ones) * zero + SHORT_HALF
    };
    // The last byte is timed to its parity bit.
    body.iter().map(framed).sum::<f64>() - 3.0 * one - SHORT_HALF
}

impl Timing {
    pub(super) fn of(edges: &Signal, found: &RescuedFile) -> Self {
        let sample: Vec<Wave> = waves(edges, found).take(SAMPLE).collect();
        let lengths = || sample.iter().map(|wave| wave.length);
        let [low, high] = [0.1, 0.9].map(|share| quantile(lengths(), share).unwrap_or(1.0));
        let typical = |is_long: bool| {
            let near = lengths().filter(|&length| (length > low.midpoint(high)) == is_long);
            quantile(near, 0.5).unwrap_or(low)
        };
        let (short, long) = (typical(false), typical(true));
        let is_near = |length: f64, usual: f64| (length / usual - 1.0).abs() < REGULAR;
        let regularity = mean(
            lengths().map(|length| f64::from(is_near(length, short) || is_near(length, long))),
        );
        let is_the_roms = found.speed == Speed::Slow || regularity < 0.95 || long / short < 1.9;

        // Noise can bury the edges, but not the decoder's count of bytes.
        let by_bytes = rom_duration(found.file.body(), found.speed)
            / (found.end - found.body_start).as_micros_f64();
        let rough_pace =
            if is_the_roms && by_bytes.is_normal() && by_bytes > 0.0 { by_bytes } else { 1.0 };
        let usual: &[f64] = match (is_the_roms, found.speed) {
            (false, _) => &[short, long],
            (true, Speed::Fast) => &[2.0 * SHORT_HALF, SHORT_HALF + LONG_HALF],
            (true, Speed::Slow) => &[2.0 * SHORT_HALF, SHORT_HALF + LONG_HALF, 2.0 * LONG_HALF],
        };
        let speeds = Speeds::follow(waves(edges, found), usual, rough_pace);
        let uneven = sample
            .iter()
            .filter(|wave| is_near(wave.length, short))
            .map(|wave| 2.0 * wave.high - wave.length);
        Self {
            is_the_roms,
            pace: speeds.as_ref().map_or(rough_pace, |speeds| speeds.mean),
            short,
            long,
            mean_half: mean(lengths()) / 2.0,
            unevenness: quantile(uneven, 0.5).unwrap_or(0.0).abs(),
            wow: speeds.as_ref().map_or(0.0, |speeds| speeds.wow),
            flutter: speeds.as_ref().map_or(0.0, |speeds| speeds.flutter),
            speed_curve: speeds.map(|speeds| speeds.curve).unwrap_or_default(),
        }
    }
}

struct Speeds {
    mean: f64,
    wow: f64,
    flutter: f64,
    curve: Vec<(f64, f64)>,
}

impl Speeds {
    /// Nothing, if too few of the waves have lengths that the format has.
    fn follow(
        mut waves: impl Iterator<Item = Wave>,
        usual: &[f64],
        rough_pace: f64,
    ) -> Option<Self> {
        let (mut points, mut tried, mut pace) = (Vec::new(), 0, rough_pace);
        loop {
            let group: Vec<Wave> = waves.by_ref().take(WAVES_A_POINT).collect();
            if group.len() < WAVES_A_POINT {
                break;
            }
            tried += 1;
            let nearest = |wave: &Wave| {
                let misfit = |usual: f64| (wave.length * pace / usual).ln().abs();
                usual
                    .iter()
                    .copied()
                    .min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)))
                    .filter(|&usual| misfit(usual) < REGULAR)
            };
            if let Some(written) = group.iter().map(nearest).sum::<Option<f64>>() {
                let speed = written / group.iter().map(|wave| wave.length).sum::<f64>();
                points.push((group[0].start / 1e6, speed));
                // Half-way, so that deep wow is followed but noise cannot lead it astray.
                pace = rough_pace.midpoint(speed);
            }
        }
        if points.len() * 10 < tried * 7 || points.is_empty() {
            return None;
        }
        let overall = mean(points.iter().map(|point| point.1));
        let swings = || {
            points
                .chunks(POINTS_A_SWING)
                .map(|swing| (swing, mean(swing.iter().map(|point| point.1))))
        };
        let shakes = swings().flat_map(|(swing, speed)| {
            swing.iter().map(move |point| (point.1 / speed - 1.0).powi(2))
        });
        let slopes = swings()
            .map(|(swing, speed)| ((swing[swing.len() - 1].1 - swing[0].1) / speed).powi(2) / 12.0);
        let wow = mean(swings().map(|(_, speed)| (speed / overall - 1.0).powi(2))).sqrt();
        Some(Self {
            mean: overall,
            wow,
            // Wow makes a slope within each swing, which is not flutter.
            flutter: (mean(shakes) - mean(slopes)).max(0.0).sqrt(),
            curve: swings().map(|(swing, speed)| (swing[0].0, speed - 1.0)).collect(),
        })
    }
}
