//! Several readings of one file, made into one: from takes of a tape, or from copies on one side.
//!
//! A save that agrees with a damaged one may yet be another version, which differs only in the
//! damage. So what a copy gives is inferred and never trusted, and both files are kept.

use std::collections::HashSet;
use std::ops::Range;

use oric_signal::FileKind;

use super::byte::{DOUBT_CAP, TRUSTED};
use super::decoded::{DecodedFile, SoftByte, has_addresses, header_of, values};

/// The furthest that a floating part is moved to match another take.
const MOST_SHIFT: isize = 256;
/// The trusted bytes that must match before a floating part is believed to belong there.
const LEAST_MATCHES: usize = 8;
/// Two bodies are one file if they have this many equal bytes for each that differs. Fewer would
/// merge two versions of a program, and more would keep two damaged takes apart.
const MATCHES_PER_CLASH: usize = 16;
/// The most confidence in a byte whose address is not known, so that a trusted one outvotes it.
const FLOATING: f32 = TRUSTED / 4.0;
/// Copies of a damaged file are sought among so many files either side of it.
const REACH: usize = 32;
/// The most other saves that mend a file.
pub(super) const MOST_COPIES: usize = 4;

/// Whether two takes are of one file. Two versions of a program may share a header, so bodies count
/// too; but a rare disagreement there is damage, unless both takes are trusted.
pub(super) fn is_same_file(a: &DecodedFile, b: &DecodedFile) -> bool {
    let (same_in_header, in_header) = compare(a.preamble().zip(b.preamble()));
    let anchored =
        (0..a.body.len().min(b.body.len())).filter(|&at| a.is_anchored(at) && b.is_anchored(at));
    let (same, different) = compare(anchored.map(|at| (&a.body[at], &b.body[at])));
    // Bytes that float are compared wherever they may belong.
    let is_foreign_to = |worn: &DecodedFile, good: &DecodedFile| {
        let runs = worn.body.split(|soft| !soft.is_trusted()).map(values).collect::<Vec<_>>();
        let (shared, all) = shared_pieces(&runs, &values(&good.body));
        good.is_trusted() && 2 * shared < all
    };
    in_header == 0
        && same_in_header + same >= LEAST_MATCHES
        && different * MATCHES_PER_CLASH <= same
        && !(different > 0 && a.is_trusted() && b.is_trusted())
        && !is_foreign_to(a, b)
        && !is_foreign_to(b, a)
}

/// Cuts `runs` into pieces of a few bytes, and says how many are somewhere in `whole`, of how many.
pub(super) fn shared_pieces(runs: &[impl AsRef<[u8]>], whole: &[u8]) -> (usize, usize) {
    let known: HashSet<&[u8]> = whole.windows(LEAST_MATCHES).collect();
    let pieces = runs.iter().flat_map(|run| run.as_ref().chunks_exact(LEAST_MATCHES));
    (pieces.clone().filter(|piece| known.contains(piece)).count(), pieces.count())
}

/// How many pairs of trusted bytes are the same, and how many differ.
fn compare<'a>(pairs: impl Iterator<Item = (&'a SoftByte, &'a SoftByte)>) -> (usize, usize) {
    let trusted = pairs.filter(|(a, b)| a.is_trusted() && b.is_trusted());
    trusted.fold((0, 0), |(same, different), (a, b)| {
        if a.value == b.value { (same + 1, different) } else { (same, different + 1) }
    })
}

/// Up to `most` copies of a damaged file, the nearest first.
pub(super) fn copies_of(files: &[DecodedFile], at: usize, most: usize) -> Vec<&DecodedFile> {
    let others = (1..=REACH).flat_map(|away| [at.checked_sub(away), Some(at + away)]).flatten();
    copies_among(&files[at], others.filter_map(|other| files.get(other)), most)
}

/// The first `most` of `others` that are copies of a damaged file, and each of all before it too.
pub(super) fn copies_among<'a>(
    file: &'a DecodedFile,
    others: impl Iterator<Item = &'a DecodedFile>,
    most: usize,
) -> Vec<&'a DecodedFile> {
    let mut saves = vec![file];
    for other in others {
        if saves.len() > most || saves.iter().any(|save| save.is_trusted()) {
            break;
        } else if saves.iter().all(|save| are_copies(save, other)) {
            saves.push(other);
        }
    }
    saves.split_off(1)
}

/// Whether two files of one tape are copies. One trusted byte that differs makes them versions.
pub(super) fn are_copies(a: &DecodedFile, b: &DecodedFile) -> bool {
    let (_, in_header) = compare(a.preamble().zip(b.preamble()));
    if in_header > 0 {
        return false;
    }
    let mut pair = [a.clone(), b.clone()];
    // A BASIC program is saved with the byte after it, which may be anything.
    for decoded in pair.iter_mut().filter(|decoded| decoded.header().kind() == FileKind::Basic) {
        let last = decoded.header().span() - 1;
        decoded.body.iter_mut().skip(last).for_each(SoftByte::doubt);
    }
    while anchor_parts(&mut pair) {}
    let known = [&pair[..1], &pair[1..]].map(body);
    let (same, different) = compare(known[0].iter().zip(&known[1]));
    let has_room = |(decoded, known): (&DecodedFile, &Vec<SoftByte>)| {
        let fits = |part| starts_without_clash(&decoded.body, part, known).next().is_some();
        decoded.floating.iter().all(fits)
    };
    different == 0
        && same >= LEAST_MATCHES.min(a.body.len() / 2).max(1)
        && pair.iter().zip(known.iter().rev()).all(has_room)
}

/// The best reading of a file. Its times are those of the first take, of which there must be one.
pub(super) fn merge(mut takes: Vec<DecodedFile>) -> DecodedFile {
    if takes.len() == 1 {
        return takes.remove(0);
    }
    while anchor_parts(&mut takes) {}
    let header = std::array::from_fn(|at| vote(takes.iter().map(|take| take.header[at])));
    let mut name = Vec::new();
    while name.last().is_none_or(|last: &SoftByte| last.value != 0) {
        name.push(vote(takes.iter().filter_map(|take| take.name.get(name.len()).copied())));
    }
    let mut body = body(&takes);
    // A take whose header is damaged may have read on past the end.
    if takes.iter().any(|take| has_addresses(&take.header)) {
        body.truncate(header_of(&header).body_len(&values(&body)));
    }
    let trailing = takes.iter().map(|take| &take.trailing).max_by_key(|bytes| bytes.len());
    let trailing = trailing.cloned().unwrap_or_default();
    let first = takes.remove(0);
    DecodedFile { header, name, body, floating: Vec::new(), surplus: 0, trailing, ..first }
}

/// The body by vote. A byte that still floats has a say, but cannot be trusted.
fn body(takes: &[DecodedFile]) -> Vec<SoftByte> {
    let soft = |take: &DecodedFile, at: usize| {
        let soft = *take.body.get(at)?;
        let most = if take.is_anchored(at) { soft.confidence } else { FLOATING };
        Some(SoftByte { confidence: soft.confidence.min(most), ..soft })
    };
    let length = takes.iter().map(|take| take.body.len()).max().unwrap_or(0);
    (0..length).map(|at| vote(takes.iter().filter_map(|take| soft(take, at)))).collect()
}

/// The value with the most confidence in all. Takes of one cassette share its flaws, so agreement
/// adds nothing to the result's confidence, while trusted dissent leaves the byte in doubt.
fn vote(votes: impl Iterator<Item = SoftByte> + Clone) -> SoftByte {
    let backers = |value| votes.clone().filter(move |soft: &SoftByte| soft.value == value);
    let support = |soft: &SoftByte| backers(soft.value).map(|soft| soft.confidence).sum::<f32>();
    let winner = votes.clone().max_by(|a, b| support(a).total_cmp(&support(b)));
    let value = winner.map_or(0, |soft| soft.value);
    let best = backers(value).map(|soft| soft.confidence).fold(0.0, f32::max);
    let is_disputed = votes.clone().any(|other| other.value != value && other.is_trusted());
    let dissent = votes.clone().find(|other| other.value != value && other.confidence > 0.0);
    let rival = dissent.map(|other| other.value).or(winner.and_then(|soft| soft.rival));
    SoftByte { value, confidence: if is_disputed { DOUBT_CAP } else { best }, rival }
}

/// Moves floating parts to where the anchored bytes of the takes show that they belong, and says
/// whether any moved. Each may then anchor others.
fn anchor_parts(takes: &mut [DecodedFile]) -> bool {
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
                    take.body[part].fill(SoftByte::default());
                }
                None => take.floating.push(part),
            }
        }
        for (start, soft_bytes) in moves {
            let end = start + soft_bytes.len();
            take.body.resize(take.body.len().max(end), SoftByte::default());
            take.body[start..end].copy_from_slice(&soft_bytes);
            any = true;
        }
    }
    any
}

/// The start at which a part matches what is known, if there is just one.
fn only_fit(body: &[SoftByte], part: &Range<usize>, known: &[SoftByte]) -> Option<usize> {
    let mut fits = starts_without_clash(body, part, known).filter(|&start| {
        // A run of one byte matches anywhere in another, so only changes count.
        let pairs = body[part.clone()].windows(2).zip(known.get(start + 1..).unwrap_or_default());
        let changes = pairs.filter(|(own, _)| own[0].value != own[1].value);
        compare(changes.map(|(own, known)| (&own[1], known))).0 >= LEAST_MATCHES
    });
    fits.next().filter(|_| fits.next().is_none())
}

fn starts_without_clash(
    body: &[SoftByte],
    part: &Range<usize>,
    known: &[SoftByte],
) -> impl Iterator<Item = usize> {
    let starts =
        (-MOST_SHIFT..=MOST_SHIFT).filter_map(|shift| part.start.checked_add_signed(shift));
    let clashes =
        |(a, b): (&SoftByte, &SoftByte)| a.is_trusted() && b.is_trusted() && a.value != b.value;
    starts.filter(move |&start| {
        !body[part.clone()].iter().zip(known.get(start..).unwrap_or_default()).any(clashes)
    })
}
