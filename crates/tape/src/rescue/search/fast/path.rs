//! The best path through a lattice, as bytes with a confidence each.
//!
//! A byte's confidence is how much more the best path with another value there would have cost.

use std::ops::Range;

use super::grammar::{Grammar, Mark};
use super::trellis::{Lattice, NO_PARENT, Node};
use crate::rescue::byte::{CERTAIN, TRUSTED};

/// The clarity from which a byte is there, and from which it is believed.
const PRESENT: f32 = 1.6;
const CLEAR: f32 = 2.4;

/// One byte of a path.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// The path's nodes from the start bit to the parity bit.
    pub nodes: Range<usize>,
    pub value: u8,
    pub confidence: f32,
    /// Whether there is more here than noise that happens to fit.
    pub is_present: bool,
}

impl Frame {
    pub(super) fn is_trusted(&self) -> bool {
        self.confidence >= TRUSTED
    }
}

pub(super) struct Path {
    pub nodes: Vec<Node>,
    pub frames: Vec<Frame>,
}

impl Path {
    pub(super) fn best(lattice: &Lattice, grammar: &Grammar) -> Self {
        let node = |index: u32| lattice.nodes[index as usize];
        let last =
            lattice.ends.iter().map(|&end| node(end)).min_by(|a, b| a.cost.total_cmp(&b.cost));
        let parent = |child: &Node| (child.parent != NO_PARENT).then(|| node(child.parent));
        let mut nodes: Vec<Node> = std::iter::successors(last, parent).collect();
        nodes.reverse();
        let mut path = Self { frames: frames(&nodes, grammar), nodes };
        path.weigh_rivals(lattice, grammar);
        path.frames.iter_mut().for_each(|frame| judge_fit(frame, &path.nodes));
        path
    }

    /// Lowers the confidence of each byte to the slack of any path that has another bit in it.
    fn weigh_rivals(&mut self, lattice: &Lattice, grammar: &Grammar) {
        let places: Vec<f32> =
            self.frames.iter().map(|f| self.nodes[f.nodes.end - 1].place).collect();
        for (node, slack) in lattice.nodes.iter().zip(slack(lattice)) {
            if slack > 0.0
                && slack < CERTAIN
                && let Mark::Bit { index, is_one } = grammar.states[usize::from(node.state)].mark
                && let Some(frame) =
                    self.frames.get_mut(places.partition_point(|&end| end < node.place))
                && (frame.value >> index & 1 == 1) != is_one
            {
                frame.confidence = frame.confidence.min(slack);
            }
        }
    }

    /// How badly the path fits: the mean logarithm of its error over short stretches. This is its
    /// negative log-likelihood when the noise is unknown and varies, so paths can be compared by it.
    pub(super) fn misfit(&self, places: &Range<f32>) -> f32 {
        const STRETCH: usize = 32;
        let [first, last] =
            [places.start, places.end].map(|place| self.nodes.partition_point(|n| n.place < place));
        let stretches = self.nodes[first..last.max(first)].chunks_exact(STRETCH);
        let count = stretches.len().max(1) as f32;
        let unexplained = |nodes: &[Node]| (sum(nodes, |n| n.error) / STRETCH as f32 + 1e-20).ln();
        stretches.map(unexplained).sum::<f32>() / count
    }

    /// The places from the first trusted byte to the last, or all if there is none.
    pub(super) fn extent(&self) -> Range<f32> {
        let trusted = || self.frames.iter().filter(|frame| frame.is_trusted());
        let start = trusted().next().map_or(0.0, |frame| self.nodes[frame.nodes.start].place);
        start..trusted().next_back().map_or(f32::MAX, |frame| self.nodes[frame.nodes.end - 1].place)
    }

    /// The share of the signal's energy that the path leaves unexplained.
    pub(super) fn unexplained(&self) -> f32 {
        1.0 / clarity(&self.nodes)
    }

    /// The runs of nodes that the bytes which pass `test` cover, stop bits included.
    pub(super) fn runs(&self, test: impl Fn(&Frame) -> bool) -> Vec<&[Node]> {
        let adjoin = |a: &Frame, b: &Frame| b.nodes.start - a.nodes.end < a.nodes.len();
        self.frames
            .chunk_by(|a, b| test(a) && test(b) && adjoin(a, b))
            .filter(|run| test(&run[0]))
            .map(|run| &self.nodes[run[0].nodes.start..run[run.len() - 1].nodes.end])
            .collect()
    }

    /// The number of chips of clear tone before a byte.
    pub(super) fn lead(&self, frame: usize) -> usize {
        const STRETCH: usize = 16;
        let after = frame.checked_sub(1).map_or(0, |before| self.frames[before].nodes.end);
        let stretches = self.nodes[after..self.frames[frame].nodes.start].rchunks(STRETCH);
        stretches.take_while(|nodes| clarity(nodes) > 2.0).map(<[Node]>::len).sum()
    }

    /// The commonest number of chips between one byte and the next.
    pub(super) fn usual_stop(&self) -> Option<usize> {
        let mut stops: Vec<usize> =
            self.frames.windows(2).map(|pair| pair[1].nodes.start - pair[0].nodes.end).collect();
        stops.sort_unstable();
        stops.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map(|same| same[0])
    }
}

fn frames(nodes: &[Node], grammar: &Grammar) -> Vec<Frame> {
    let mut frames = Vec::new();
    let (mut start, mut value) = (None, 0);
    for (at, node) in nodes.iter().enumerate() {
        match grammar.states[usize::from(node.state)].mark {
            Mark::Nothing => {}
            Mark::Start => (start, value) = (Some(at), 0),
            Mark::Bit { index, is_one } => value |= u8::from(is_one) << index,
            Mark::End { parity_ok } => frames.extend(start.take().map(|start| Frame {
                nodes: start..at + 1,
                value,
                confidence: if parity_ok { CERTAIN } else { 0.0 },
                is_present: true,
            })),
        }
    }
    frames
}

/// For each node, how much more than the best path the best one through it costs.
fn slack(lattice: &Lattice) -> Vec<f32> {
    let mut slack = vec![f32::MAX; lattice.nodes.len()];
    lattice.ends.iter().for_each(|&end| slack[end as usize] = lattice.nodes[end as usize].cost);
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
fn judge_fit(frame: &mut Frame, path: &[Node]) {
    let nodes = &path[frame.nodes.clone()];
    let clarity = clarity(nodes);
    let surprise = sum(nodes, |node| node.error / node.noise) / nodes.len() as f32;
    frame.is_present = clarity > PRESENT;
    frame.confidence /=
        (surprise / 1.5).max(1.0).min(if frame.confidence < CERTAIN { 9.0 } else { 2.0 });
    if clarity < CLEAR {
        frame.confidence = frame.confidence.min(TRUSTED / 2.0);
    }
}

/// How many times the signal's energy is that of what the path leaves unexplained.
fn clarity(nodes: &[Node]) -> f32 {
    sum(nodes, |node| node.energy) / sum(nodes, |node| node.error).max(f32::MIN_POSITIVE)
}

fn sum(nodes: &[Node], of: impl Fn(&Node) -> f32) -> f32 {
    nodes.iter().map(of).sum()
}
