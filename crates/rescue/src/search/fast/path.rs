//! The best path through a lattice, as bytes with a confidence each.
//!
//! A byte's confidence is how much more the best path with another value there would have cost.

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};

use oric_signal::format::SYNC;

use super::grammar::{Grammar, Mark, ODD_STOP_COST, PAUSE};
use super::lock::Lock;
use super::tracker::Node;
use super::trellis::{self, Lattice, NO_PARENT};
use crate::byte::{CERTAIN, DOUBT_CAP, FrameSync, TRUSTED};
use crate::search::excerpt::Excerpt;

/// The signal-to-noise ratios from which a byte counts as present, and from which it may be
/// trusted.
const PRESENT_SNR: f32 = 1.6;
const CLEAR_SNR: f32 = 2.4;
/// An error above so many times the signal, and so many times the noise, is a click.
const CLICK: (f32, f32) = (0.6, 12.0);
/// Below this signal-to-noise ratio the clock is unsteady too, which the margins do not allow for.
const STEADY_CLOCK_SNR: f32 = 10.0;
/// Above this signal-to-noise ratio, a byte for which the search found no rival is taken to have
/// none.
const UNRIVALLED_SNR: f32 = 2.0 * STEADY_CLOCK_SNR;
/// A byte's error may be so many times the assumed noise before its margin is scaled down.
const USUAL_ERROR_RATIO: f32 = 1.5;
/// The most that a margin is divided by for an unsteady clock, which leaves a certain byte trusted.
const MOST_DISCOUNT: f32 = 2.0;

/// One byte of a path.
#[derive(Clone, Debug)]
pub(super) struct PathFrame {
    /// The path's nodes from the start bit to the parity bit.
    pub nodes: Range<usize>,
    pub value: u8,
    pub confidence: f32,
    /// The bits in which the next likeliest path differs.
    pub rival_bits: u8,
    /// Whether there is more here than noise that happens to fit.
    pub is_present: bool,
    pub is_misframed: bool,
    pub sync: FrameSync,
}

impl PathFrame {
    pub(super) fn is_trusted(&self) -> bool {
        self.confidence >= TRUSTED
    }
}

pub(super) struct Path {
    pub nodes: Vec<Node>,
    pub frames: Vec<PathFrame>,
    /// The steps that it took to find.
    pub effort: usize,
}

impl Path {
    /// The best path through a signal that has been limited to the band of the lock's slots.
    pub(super) fn best(lock: &Lock, signal: &Excerpt, width: usize) -> Self {
        let grammar = &Grammar::new(lock.expect, lock.parity);
        let whitened = signal.filtered(&lock.channel.whitener, lock.period / 2.0);
        let lattice = &trellis::search(lock, grammar, &whitened, width);
        let node = |index: u32| lattice.nodes[index as usize];
        let last =
            lattice.ends.iter().map(|&end| node(end)).min_by(|a, b| a.cost.total_cmp(&b.cost));
        let parent = |child: &Node| (child.parent != NO_PARENT).then(|| node(child.parent));
        let mut nodes: Vec<Node> = std::iter::successors(last, parent).collect();
        nodes.reverse();
        let mut path = Self { frames: frames(&nodes, grammar), nodes, effort: lattice.nodes.len() };
        path.weigh_rivals(lattice, grammar);
        path.frames.iter_mut().for_each(|frame| judge_fit(frame, &path.nodes));
        path.judge_framing(&lock.expect.usual_stops());
        path.judge_sync(&lock.expect.usual_stops());
        path
    }

    /// Lowers the confidence of each byte to the slack of any path that has another bit in it.
    fn weigh_rivals(&mut self, lattice: &Lattice, grammar: &Grammar) {
        let places: Vec<f32> =
            self.frames.iter().map(|f| self.nodes[f.nodes.end - 1].place).collect();
        for (node, slack) in lattice.nodes.iter().zip(slack(lattice, grammar)) {
            if slack > 0.0
                && slack < CERTAIN
                && let Mark::Bit { index, is_one } = grammar.states[usize::from(node.state)].mark
                && let Some(frame) =
                    self.frames.get_mut(places.partition_point(|&end| end < node.place))
                && (frame.value >> index & 1 == 1) != is_one
            {
                // The nodes of one path have the very same slack.
                if slack < frame.confidence {
                    (frame.confidence, frame.rival_bits) = (slack, 0);
                }
                frame.rival_bits |= u8::from(slack == frame.confidence) << index;
            }
        }
    }

    /// How badly the path fits: the mean logarithm of its error over short stretches. This is its
    /// negative log-likelihood when the noise is unknown and varies, so paths can be compared by it.
    pub(super) fn misfit(&self, places: &Range<f32>) -> f32 {
        /// About a byte, over which the noise is taken to be steady.
        const STRETCH: usize = 32;
        /// Keeps the logarithm of digital silence finite.
        const LEAST_ERROR: f32 = 1e-20;
        let [first, last] =
            [places.start, places.end].map(|place| self.nodes.partition_point(|n| n.place < place));
        let stretches = self.nodes[first..last.max(first)].chunks_exact(STRETCH);
        let count = stretches.len().max(1) as f32;
        let unexplained =
            |nodes: &[Node]| (sum(nodes, |n| n.error) / STRETCH as f32 + LEAST_ERROR).ln();
        stretches.map(unexplained).sum::<f32>() / count
    }

    pub(super) fn trusted(&self) -> impl DoubleEndedIterator<Item = &PathFrame> {
        self.frames.iter().filter(|frame| frame.is_trusted())
    }

    /// The places from the first trusted byte to the last, or all if there is none.
    pub(super) fn extent(&self) -> Range<f32> {
        let start = self.trusted().next().map_or(0.0, |frame| self.nodes[frame.nodes.start].place);
        let last = self.trusted().next_back();
        start..last.map_or(f32::MAX, |frame| self.nodes[frame.nodes.end - 1].place)
    }

    /// The share of the signal's energy that the path leaves unexplained.
    pub(super) fn unexplained(&self) -> f32 {
        1.0 / snr(&self.nodes)
    }

    /// The runs of nodes that the bytes which pass `test` cover, stop bits included.
    pub(super) fn runs(&self, test: impl Fn(&PathFrame) -> bool) -> Vec<&[Node]> {
        let adjoin = |a: &PathFrame, b: &PathFrame| b.nodes.start - a.nodes.end < a.nodes.len();
        self.frames
            .chunk_by(|a, b| test(a) && test(b) && adjoin(a, b))
            .filter(|run| test(&run[0]))
            .map(|run| &self.nodes[run[0].nodes.start..run[run.len() - 1].nodes.end])
            .collect()
    }

    /// The number of slots of clear tone before a byte.
    pub(super) fn tone_before(&self, frame: usize) -> usize {
        let after = frame.checked_sub(1).map_or(0, |before| self.frames[before].nodes.end);
        self.clear_tone(frame, self.nodes[after..self.frames[frame].nodes.start].rchunks(PAUSE))
    }

    /// The number of slots of clear tone after a byte.
    pub(super) fn tone_after(&self, frame: usize) -> usize {
        let before = self.frames.get(frame + 1).map_or(self.nodes.len(), |next| next.nodes.start);
        self.clear_tone(frame, self.nodes[self.frames[frame].nodes.end..before].chunks(PAUSE))
    }

    fn clear_tone<'a>(&self, frame: usize, stretches: impl Iterator<Item = &'a [Node]>) -> usize {
        /// Tone counts while it is no more than so many times less clear than the byte.
        const LEEWAY: f32 = 4.0;
        let least = (snr(&self.nodes[self.frames[frame].nodes.clone()]) / LEEWAY)
            .clamp(PRESENT_SNR, STEADY_CLOCK_SNR);
        // By the level and not the energy, for a tone is faint where treble is lost.
        let is_clear =
            |nodes: &&[Node]| sum(nodes, |n| n.gain * n.gain) > least * sum(nodes, |n| n.error);
        stretches.take_while(is_clear).map(<[Node]>::len).sum()
    }

    /// Whether the trusted bytes have many different values.
    pub(super) fn is_varied(&self) -> bool {
        /// More than a wrong channel makes of a leader or any other repeated byte.
        const LEAST_VALUES: usize = 6;
        self.trusted().map(|frame| frame.value).collect::<BTreeSet<_>>().len() >= LEAST_VALUES
    }

    /// Whether a channel may be learned from this path. Some channel turns any repeated byte into
    /// any other, so the bytes must differ or be known.
    pub(super) fn can_train_channel(&self) -> bool {
        let present = || self.frames.iter().filter(|frame| frame.is_present);
        self.is_varied()
            || 2 * present().filter(|frame| frame.value == SYNC).count() > present().count()
    }

    /// The commonest number of slots between one byte and the next. Most bytes that repeat can be
    /// framed in more ways than one, so they have no say.
    pub(super) fn usual_stop(&self) -> Option<usize> {
        /// Fewer may agree by chance, and a probe holds only 27 bytes.
        const LEAST_VOTES: usize = 8;
        let has_say = |pair: &&[PathFrame]| {
            pair.iter().all(|frame| frame.is_present && frame.confidence > 0.0)
                && (pair[0].value != pair[1].value || pair[0].value == SYNC)
        };
        let mut stops: Vec<usize> = self.frames.windows(2).filter(has_say).map(stop).collect();
        stops.sort_unstable();
        let commonest = stops.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?;
        (commonest.len() >= LEAST_VOTES && commonest[0] < PAUSE).then_some(commonest[0])
    }

    /// Doubts each byte that has unusual stop bits on both sides, as wrong framing gives it.
    fn judge_framing(&mut self, usual: &RangeInclusive<usize>) {
        let is_unusual = |pair: &[PathFrame]| !usual.contains(&stop(pair));
        for at in 2..self.frames.len() {
            let (before, after) = (&self.frames[at - 2..at], &self.frames[at - 1..=at]);
            if is_unusual(before) && is_unusual(after) && stop(after) < PAUSE {
                let frame = &mut self.frames[at - 1];
                (frame.is_misframed, frame.confidence) = (true, frame.confidence.min(DOUBT_CAP));
            }
        }
    }

    /// Sets each byte's frame sync. A cut shows as unusual stop bits, or as a jolt: a burst of
    /// error while the clock locks again.
    fn judge_sync(&mut self, usual: &RangeInclusive<usize>) {
        /// A jolt is so many slots in a row with so many times the noise, which hiss never gives.
        const JOLT: (usize, f32) = (3, 8.0);
        /// A jolt is severe if its error is over the first share of the signal's power, while the
        /// noise is under the second. Only a cut does that.
        const SEVERE: (f32, f32) = (0.25, 0.02);
        for at in 1..self.frames.len() {
            let [before, frame] = [&self.frames[at - 1], &self.frames[at]];
            let nodes = &self.nodes[before.nodes.end..frame.nodes.end];
            let is_jolt = |row: &[Node]| sum(row, |n| n.error) > JOLT.1 * sum(row, |n| n.noise);
            let is_jolted = nodes.windows(JOLT.0).any(is_jolt);
            let is_severe = |row: &[Node]| {
                let signal = sum(row, |n| n.gain * n.gain);
                sum(row, |n| n.error) > SEVERE.0 * signal
                    && sum(row, |n| n.noise) < SEVERE.1 * signal
            };
            let is_thrown = !frame.is_trusted()
                && nodes.windows(JOLT.0).any(|row| is_jolt(row) && is_severe(row));
            let is_in_step = before.is_present && usual.contains(&stop(&self.frames[at - 1..]));
            let is_declicked = nodes.iter().any(|n| n.is_declicked);
            if is_declicked {
                // What is left of a click is less like noise than the odds suppose.
                self.frames[at].confidence /= 2.0;
            }
            if nodes.iter().any(|n| n.may_lack_edge) {
                self.frames[at].confidence = self.frames[at].confidence.min(DOUBT_CAP);
            }
            self.frames[at].sync = if !is_in_step || is_thrown {
                FrameSync::Lost
            } else if is_jolted || is_declicked {
                FrameSync::Disturbed
            } else {
                FrameSync::Steady
            };
        }
    }
}

fn stop(pair: &[PathFrame]) -> usize {
    pair[1].nodes.start - pair[0].nodes.end
}

fn frames(nodes: &[Node], grammar: &Grammar) -> Vec<PathFrame> {
    let mut frames = Vec::new();
    let (mut start, mut value) = (None, 0);
    for (at, node) in nodes.iter().enumerate() {
        match grammar.states[usize::from(node.state)].mark {
            Mark::Nothing => {}
            Mark::Start => (start, value) = (Some(at), 0),
            Mark::Bit { index, is_one } => value |= u8::from(is_one) << index,
            Mark::End { parity_ok } => frames.extend(start.take().map(|start| PathFrame {
                nodes: start..at + 1,
                value,
                confidence: if parity_ok { CERTAIN } else { 0.0 },
                rival_bits: 0,
                is_present: true,
                is_misframed: false,
                sync: FrameSync::Lost,
            })),
        }
    }
    frames
}

/// For each node, how much more than the best path the best one through it costs.
fn slack(lattice: &Lattice, grammar: &Grammar) -> Vec<f32> {
    let mut slack = vec![f32::MAX; lattice.nodes.len()];
    let ends = || lattice.ends.iter().map(|&end| (end as usize, &lattice.nodes[end as usize]));
    let is_pausing = |node: &Node| grammar.pausing.contains(&node.state);
    // If the signal ends in a tone, rivals that have not yet paid for that pause owe it.
    let debt =
        if ends().any(|(_, end)| end.cost == 0.0 && is_pausing(end)) { ODD_STOP_COST } else { 0.0 };
    for (index, end) in ends() {
        slack[index] = if is_pausing(end) { end.cost } else { end.cost + debt };
    }
    let mut merges = lattice.merges.iter().rev().peekable();
    for (index, node) in lattice.nodes.iter().enumerate().rev() {
        while let Some(merge) = merges.next_if(|merge| merge.known > index as u32) {
            slack[merge.loser as usize] = slack[merge.winner as usize] + merge.margin;
        }
        if node.parent != NO_PARENT {
            slack[node.parent as usize] = slack[node.parent as usize].min(slack[index]);
        }
    }
    slack
}

/// Margins mean something only while the model holds. Where the error is more than the search
/// assumed they are scaled down, and where the signal barely stands out they are not believed.
fn judge_fit(frame: &mut PathFrame, path: &[Node]) {
    let nodes = &path[frame.nodes.clone()];
    let snr = snr(nodes);
    let error_ratio = sum(nodes, |node| node.error / node.noise) / nodes.len() as f32;
    frame.is_present = snr > PRESENT_SNR;
    let excess = (error_ratio / USUAL_ERROR_RATIO).max(1.0)
        * (STEADY_CLOCK_SNR / snr).clamp(1.0, MOST_DISCOUNT);
    // In a clear signal, a margin that is not measured is likely to be far more than `CERTAIN`.
    let is_unrivalled = frame.confidence >= CERTAIN && snr > UNRIVALLED_SNR;
    frame.confidence /= if is_unrivalled { excess.min(MOST_DISCOUNT) } else { excess };
    if nodes.iter().any(|node| node.is_declicked) {
        // What is left of a click is known only roughly.
        frame.confidence /= if is_unrivalled { 1.0 } else { MOST_DISCOUNT };
    }
    // A click can stand in for a slot, and so swap two bits without harm to the parity.
    let is_click =
        |node: &Node| node.error > (CLICK.0 * node.gain * node.gain).max(CLICK.1 * node.noise);
    if snr < CLEAR_SNR || nodes.iter().any(is_click) {
        frame.confidence = frame.confidence.min(DOUBT_CAP);
    }
}

/// The signal-to-noise ratio along a path: the signal's energy over that of the error.
fn snr(nodes: &[Node]) -> f32 {
    sum(nodes, |node| node.energy) / sum(nodes, |node| node.error).max(f32::MIN_POSITIVE)
}

fn sum(nodes: &[Node], of: impl Fn(&Node) -> f32) -> f32 {
    nodes.iter().map(of).sum()
}
