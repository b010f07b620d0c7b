//! Several takes of one file, made into one.

use std::ops::Range;

use super::byte::TRUSTED;
use super::draft::{Cell, Draft};

/// The furthest that a floating part is moved to match another take.
const MOST_SHIFT: isize = 256;
/// The trusted bytes that must match before a floating part is believed to belong there.
const LEAST_MATCHES: usize = 8;

/// Sorts the files of several takes into groups that are one file each, in tape order. Two files
/// of one take are never the same file.
pub(super) fn group(takes: impl Iterator<Item = Vec<Draft>>) -> Vec<Vec<Draft>> {
    let mut groups: Vec<Vec<Draft>> = Vec::new();
    for take in takes {
        let (mut next, mut new) = (0, Vec::new());
        for draft in take {
            let is_home =
                |group: &Vec<Draft>| group.iter().all(|other| is_same_file(&draft, other));
            let Some(skipped) = groups[next..].iter().position(is_home) else {
                new.push(vec![draft]);
                continue;
            };
            let home = next + skipped;
            groups[home].push(draft);
            next = home + new.len() + 1;
            groups.splice(home..home, new.drain(..));
        }
        groups.append(&mut new);
    }
    groups
}

/// Files are the same unless trusted bytes say otherwise. Two versions of a program may share a
/// header, so bodies count too; but a rare disagreement there is damage.
pub(super) fn is_same_file(a: &Draft, b: &Draft) -> bool {
    let (_, in_header) = compare(a.header.iter().zip(&b.header).chain(a.name.iter().zip(&b.name)));
    let anchored =
        (0..a.body.len().min(b.body.len())).filter(|&at| a.is_anchored(at) && b.is_anchored(at));
    let (same, different) = compare(anchored.map(|at| (&a.body[at], &b.body[at])));
    in_header == 0 && different * 16 <= same
}

/// How many pairs of trusted bytes are the same, and how many differ.
fn compare<'a>(pairs: impl Iterator<Item = (&'a Cell, &'a Cell)>) -> (usize, usize) {
    pairs.filter(|(a, b)| a.is_trusted() && b.is_trusted()).fold(
        (0, 0),
        |(same, different), (a, b)| {
            if a.value == b.value { (same + 1, different) } else { (same, different + 1) }
        },
    )
}

/// The best reading of a file. Its times are those of the first take, of which there must be one.
pub(super) fn merge(mut takes: Vec<Draft>) -> Draft {
    if takes.len() == 1 {
        return takes.remove(0);
    }
    while anchor_a_part(&mut takes) {}
    let header = std::array::from_fn(|at| vote(takes.iter().map(|take| take.header[at])));
    let mut name = Vec::new();
    while name.last().is_none_or(|last: &Cell| last.value != 0) {
        name.push(vote(takes.iter().filter_map(|take| take.name.get(name.len()).copied())));
    }
    let body = body(&takes);
    let trailing = takes.iter().map(|take| &take.trailing).max_by_key(|bytes| bytes.len());
    let trailing = trailing.cloned().unwrap_or_default();
    Draft { header, name, body, floating: Vec::new(), trailing, ..takes.remove(0) }
}

/// The body by vote. A byte that still floats has a say, but cannot be trusted.
fn body(takes: &[Draft]) -> Vec<Cell> {
    let cell = |take: &Draft, at: usize| {
        let Cell { value, confidence } = *take.body.get(at)?;
        let most = if take.is_anchored(at) { confidence } else { TRUSTED / 4.0 };
        Some(Cell { value, confidence: confidence.min(most) })
    };
    let length = takes.iter().map(|take| take.body.len()).max().unwrap_or(0);
    (0..length).map(|at| vote(takes.iter().filter_map(|take| cell(take, at)))).collect()
}

/// The value with the most confidence in all. Takes of one cassette share its flaws, so agreement
/// adds nothing to the result's confidence, while trusted dissent takes from it.
fn vote(cells: impl Iterator<Item = Cell> + Clone) -> Cell {
    let backers = |value| cells.clone().filter(move |cell: &Cell| cell.value == value);
    let support = |cell: &Cell| backers(cell.value).map(|cell| cell.confidence).sum::<f32>();
    let Some(Cell { value, .. }) = cells.clone().max_by(|a, b| support(a).total_cmp(&support(b)))
    else {
        return Cell::default();
    };
    let best = backers(value).map(|cell| cell.confidence).fold(0.0, f32::max);
    let dissent = cells.filter(|cell| cell.value != value && cell.is_trusted());
    Cell {
        value,
        confidence: (best - dissent.map(|cell| cell.confidence).fold(0.0, f32::max)).max(0.0),
    }
}

/// Moves floating parts to where the anchored bytes of the takes show that they belong, and says
/// whether any moved. Each may then anchor others.
fn anchor_a_part(takes: &mut [Draft]) -> bool {
    let mut any = false;
    for index in 0..takes.len() {
        let known = body(takes);
        let take = &mut takes[index];
        let parts = std::mem::take(&mut take.floating);
        let mut moves = Vec::new();
        for part in parts {
            match only_fit(&take.body, &part, &known) {
                Some(start) => {
                    moves.push((start, take.body[part.clone()].to_vec()));
                    take.body[part].fill(Cell::default());
                }
                None => take.floating.push(part),
            }
        }
        for (start, cells) in moves {
            let end = start + cells.len();
            take.body.resize(take.body.len().max(end), Cell::default());
            take.body[start..end].copy_from_slice(&cells);
            any = true;
        }
    }
    any
}

/// The start at which a part matches what is known, if there is just one.
fn only_fit(body: &[Cell], part: &Range<usize>, known: &[Cell]) -> Option<usize> {
    let starts =
        (-MOST_SHIFT..=MOST_SHIFT).filter_map(|shift| part.start.checked_add_signed(shift));
    let mut fits = starts.filter(|&start| {
        let pairs = || body[part.clone()].iter().zip(known.get(start..).unwrap_or_default());
        let clashes =
            |(a, b): (&Cell, &Cell)| a.is_trusted() && b.is_trusted() && a.value != b.value;
        !pairs().any(clashes) && compare(pairs()).0 >= LEAST_MATCHES
    });
    fits.next().filter(|_| fits.next().is_none())
}
