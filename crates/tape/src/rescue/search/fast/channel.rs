//! What recorder, tape and player do to a chip, and how that is learned from the recording.
//!
//! The signal is sampled twice a chip. Each sample is a weighted sum of the latest chips, plus
//! noise of some colour. A filter makes that noise white, so that squared error is likelihood.

use super::algebra::{Solver, convolve, whitener};
use super::trellis::Node;
use crate::rescue::search::reel::Excerpt;

/// The most chips that one sample may depend on.
pub(super) const TAPS: usize = 24;
/// Chips by which a fit looks ahead, in case the response begins sooner than was thought.
const LEAD: usize = 4;
/// The most chips between the start of the response and its peak. The search must keep every
/// combination of so many undecided.
const LONGEST_RISE: usize = 3;
/// Taps in the filter that whitens the noise.
const NOISE_ORDER: usize = 8;
/// Pulls towards zero the taps that the chips at hand say little about.
const RIDGE: f64 = 2e-3;
/// Chips that a slope is measured over.
const SLOPE_SPAN: f32 = 0.1;

/// How far the noise is made white.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Whitening {
    /// Whistles are cut, but quiet bands are not raised: in a dropout the model fails there first.
    Gentle,
    /// For rumble, and for the noise of lossy compression, which has the signal's own colour.
    Keen,
}

impl Whitening {
    pub(super) fn other(self) -> Self {
        if self == Self::Gentle { Self::Keen } else { Self::Gentle }
    }

    /// The white noise that is assumed on top of what is there, as a share of it.
    fn floor(self) -> f64 {
        if self == Self::Gentle { 1.0 } else { 0.02 }
    }
}

/// What should be seen of a row of chips: two samples, then the slope of each, per chip.
pub(super) type Expected = [f32; 4];

#[derive(Clone)]
pub(super) struct Channel {
    /// Taps half a chip apart.
    pub whitener: Vec<f32>,
    /// The sum of the response to every row of eight chips, the latest eight first.
    tables: Box<[[Expected; 256]; TAPS / 8]>,
    /// The mean square of the expected samples, and of their slopes.
    pub power: f32,
    pub slope_power: f32,
}

/// A channel learned from a path, and how that path must be adjusted to continue with it.
pub(super) struct Learned {
    pub channel: Channel,
    /// Chips by which sampling must be later.
    pub delay: f32,
    /// The factor by which gain must grow.
    pub scale: f32,
    /// The mean square of the whitened error.
    pub noise: f32,
}

impl Channel {
    /// A channel that only rounds the corners, to start from. Keen whitening begins by cutting bass.
    pub(super) fn plain(whitening: Whitening) -> Self {
        let response = [[0.6, 1.1, 1.7, 0.0], [0.6, 0.0, -1.7, 0.0]];
        let whitener = if whitening == Whitening::Keen { vec![1.0, -0.9] } else { vec![1.0] };
        let response = whiten(&response, &whitener);
        Self { power: 1.0, slope_power: 4.0, ..Self::new(whitener, &response) }
    }

    fn new(whitener: Vec<f32>, response: &[Expected]) -> Self {
        let mut tables = Box::new([[[0.0; 4]; 256]; TAPS / 8]);
        for (table, taps) in tables.iter_mut().zip(response.chunks(8)) {
            for (chips, sum) in table.iter_mut().enumerate() {
                for (age, tap) in taps.iter().enumerate() {
                    add_scaled(sum, tap, level(chips as u32, age));
                }
            }
        }
        Self { whitener, tables, power: 1.0, slope_power: 1.0 }
    }

    /// What should be seen when the latest chips are the bits of `chips`, the newest lowest.
    #[inline]
    pub(super) fn expect(&self, chips: u32) -> Expected {
        let [new, older, oldest, _] = chips.to_le_bytes().map(usize::from);
        let (a, b, c) = (self.tables[0][new], self.tables[1][older], self.tables[2][oldest]);
        std::array::from_fn(|i| a[i] + b[i] + c[i])
    }

    /// Fits a response of so many `taps`, by least squares, to the signal along runs of a path.
    pub(super) fn learn(
        signal: &Excerpt,
        runs: &[&[Node]],
        taps: usize,
        whitening: Whitening,
    ) -> Option<Learned> {
        let rows: Vec<Row> = runs
            .iter()
            .flat_map(|run| run.windows(LEAD + 1))
            .map(|w| Row::new(signal, w))
            .collect();
        let equations = Equations::new(&rows);
        let skipped = onset(&equations.solve(0, taps + LEAD)?);
        let response = equations.solve(skipped, taps)?;

        let coloured = Self::new(Vec::new(), &response);
        let errors: Vec<f32> = rows
            .iter()
            .flat_map(|row| {
                let expected = coloured.expect(row.chips >> skipped);
                [0, 1].map(|i| row.seen[i] - row.gain * expected[i])
            })
            .collect();
        let whitener = whitener(&errors, NOISE_ORDER, whitening.floor());
        let noise = mean(convolve(&errors, &whitener).iter().map(|error| error * error));

        let mut response = whiten(&response, &whitener);
        let unscaled = Self::new(Vec::new(), &response);
        let [power, slope_power] = [0, 2].map(|first| {
            let expected = rows.iter().map(|row| unscaled.expect(row.chips >> skipped));
            mean(expected.map(|e| (e[first] * e[first] + e[first + 1] * e[first + 1]) / 2.0))
        });
        let scale = power.sqrt();
        response.as_flattened_mut().iter_mut().for_each(|tap| *tap /= scale);
        let channel = Self { slope_power: slope_power / power, ..Self::new(whitener, &response) };
        let delay = skipped as f32 - LEAD as f32;
        power.is_normal().then_some(Learned { channel, delay, scale, noise })
    }
}

/// One chip's samples, and the chips around it.
struct Row {
    seen: Expected,
    gain: f32,
    chips: u32,
}

impl Row {
    fn new(signal: &Excerpt, nodes: &[Node]) -> Self {
        let Node { place, period, gain, .. } = nodes[0];
        let reach = period * SLOPE_SPAN / 2.0;
        let slope = |at: f32| (signal.at(at + reach) - signal.at(at - reach)) / SLOPE_SPAN;
        let (first, second) = (place, place + period / 2.0);
        let seen = [signal.at(first), signal.at(second), slope(first), slope(second)];
        Self { seen, gain, chips: nodes[LEAD].chips }
    }
}

/// The normal equations of the fit.
struct Equations {
    products: [[f32; TAPS + LEAD]; TAPS + LEAD],
    targets: [Expected; TAPS + LEAD],
}

impl Equations {
    fn new(rows: &[Row]) -> Self {
        let mut products = [[0.0; TAPS + LEAD]; TAPS + LEAD];
        let mut targets = [[0.0; 4]; TAPS + LEAD];
        for row in rows {
            let levels = std::array::from_fn(|age| row.gain * level(row.chips, age));
            for ((products, target), &level) in products.iter_mut().zip(&mut targets).zip(&levels) {
                add_scaled(products, &levels, level);
                add_scaled(target, &row.seen, level);
            }
        }
        Self { products, targets }
    }

    fn solve(&self, first: usize, taps: usize) -> Option<Vec<Expected>> {
        let taps = taps.min(TAPS + LEAD - first);
        let solver = Solver::new(taps, |i, j| {
            let product = f64::from(self.products[first + i][first + j]);
            if i == j { product * (1.0 + RIDGE) } else { product }
        })?;
        let columns = [0, 1, 2, 3].map(|c| solver.solve(|i| f64::from(self.targets[first + i][c])));
        Some((0..taps).map(|tap| std::array::from_fn(|c| columns[c][tap])).collect())
    }
}

/// The first tap that matters.
fn onset(response: &[Expected]) -> usize {
    const NEGLIGIBLE: f32 = 0.01;
    let energy = |tap: usize| response[tap][0].powi(2) + response[tap][1].powi(2);
    let peak = (0..=2 * LEAD).max_by(|&a, &b| energy(a).total_cmp(&energy(b))).unwrap_or(LEAD);
    let earliest = peak.saturating_sub(LONGEST_RISE);
    (earliest..peak).find(|&tap| energy(tap) > NEGLIGIBLE * energy(peak)).unwrap_or(peak)
}

/// The response as it is after the whitening filter.
fn whiten(response: &[Expected], whitener: &[f32]) -> Vec<Expected> {
    let [samples, slopes] = [0, 2].map(|first| {
        let mut in_order: Vec<f32> =
            response.iter().flat_map(|tap| [tap[first], tap[first + 1]]).collect();
        in_order.resize(2 * TAPS, 0.0);
        convolve(&in_order, whitener)
    });
    samples.chunks(2).zip(slopes.chunks(2)).map(|(a, b)| [a[0], a[1], b[0], b[1]]).collect()
}

fn level(chips: u32, age: usize) -> f32 {
    (chips >> age & 1) as f32 * 2.0 - 1.0
}

fn add_scaled<const N: usize>(sum: &mut [f32; N], terms: &[f32; N], scale: f32) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += scale * term);
}

fn mean(values: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = values.len().max(1);
    values.sum::<f32>() / count as f32
}
