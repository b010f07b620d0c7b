//! Telling by their content which recordings are takes of one side.
//!
//! They are if one has the other's files in the other's order, with no trusted byte different and
//! nothing else between. Either may have undecoded signal where a file should be, and one may start
//! later and stop sooner. The same program among other neighbours is on another cassette.

use std::cmp::Reverse;

use crate::Result;
use crate::reading::{Item, KnownFile, Outline};
use crate::store::Store;

/// Further takes are merged as another side, so that no more are in memory at once.
const MOST_TAKES: usize = 8;

/// The takes of each side, as places in `tapes`, with the longest first.
pub(crate) fn pair(tapes: &[Outline], store: &Store) -> Result<Vec<Vec<usize>>> {
    let mut longest_first: Vec<usize> = (0..tapes.len()).collect();
    longest_first.sort_by_key(|&at| Reverse((tapes[at].items.len(), tapes[at].length)));
    let mut sides: Vec<Vec<usize>> = Vec::new();
    'tapes: for at in longest_first {
        for side in sides.iter_mut().filter(|side| side.len() < MOST_TAKES) {
            if are_takes(&tapes[side[0]], &tapes[at], store)? {
                side.push(at);
                continue 'tapes;
            }
        }
        sides.push(vec![at]);
    }
    sides.sort_by_key(|side| side.iter().min().copied());
    Ok(sides)
}

fn are_takes(a: &Outline, b: &Outline, store: &Store) -> Result<bool> {
    let swapped = || Some(align(&b.items, &a.items)?.into_iter().map(|(b, a)| (a, b)).collect());
    let aligned = (!a.is_tap && !b.is_tap).then(|| align(&a.items, &b.items).or_else(swapped));
    let Some(mut pairs) = aligned.flatten() else { return Ok(false) };
    pairs.retain(|(a, b)| a.hash.is_none() || b.hash.is_none());
    if pairs.is_empty() {
        return Ok(true);
    }
    let (own, other) = (a.reading(store)?.rescue.files, b.reading(store)?.rescue.files);
    Ok(pairs.iter().all(|(a, b)| own[a.index].agrees_with(&other[b.index])))
}

/// The files that `whole` and `part` have in common, if that may be a part of it.
fn align<'a>(whole: &'a [Item], part: &'a [Item]) -> Option<Vec<(&'a KnownFile, &'a KnownFile)>> {
    let (mut pairs, mut rest, mut skipped) = (Vec::new(), whole, 0);
    for (at, file) in part.iter().enumerate().filter_map(|(at, it)| Some((at, it.file.as_ref()?))) {
        let twin = |(place, item): (usize, &'a Item)| {
            item.file.as_ref().filter(|other| may_be_one(file, other)).map(|other| (place, other))
        };
        let Some((place, other)) = rest.iter().enumerate().find_map(twin) else { continue };
        let (own, others) = (&part[skipped..at], &rest[..place]);
        if !may_hide(others, own) || !pairs.is_empty() && !may_hide(own, others) {
            return None;
        }
        pairs.push((other, file));
        (rest, skipped) = (&rest[place + 1..], at + 1);
    }
    (!pairs.is_empty() && may_hide(rest, &part[skipped..])).then_some(pairs)
}

fn may_be_one(a: &KnownFile, b: &KnownFile) -> bool {
    a.preamble == b.preamble && (a.hash == b.hash || a.hash.is_none() || b.hash.is_none())
}

/// Whether a `stretch` of one take may hold the files that another has `found` there.
fn may_hide(stretch: &[Item], found: &[Item]) -> bool {
    stretch.iter().any(|item| item.file.is_none()) || found.iter().all(|item| item.file.is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A letter is a file, and `?` is undecoded signal.
    fn items(side: &str) -> Vec<Item> {
        let file = |letter| KnownFile { index: 0, preamble: vec![letter], hash: None };
        let item = |it| Item { start: Default::default(), file: (it != b'?').then(|| file(it)) };
        side.bytes().map(item).collect()
    }

    #[test]
    fn a_take_may_be_shorter_or_damaged_but_has_no_other_neighbours() {
        let shared = |whole, part| align(&items(whole), &items(part)).map(|pairs| pairs.len());
        let takes = [("ABC", "ABC", 3), ("ABC", "B", 1), ("ABC", "A?C", 2), ("?BC", "AB?", 1)];
        for (whole, part, count) in takes {
            assert_eq!(shared(whole, part), Some(count), "{whole} and {part}");
        }
        for (whole, part) in [("AX", "BX"), ("AX", "XB"), ("ABC", "AC"), ("AB", "BA"), ("A?", "?")]
        {
            assert_eq!(shared(whole, part), None, "{whole} and {part}");
        }
    }
}
