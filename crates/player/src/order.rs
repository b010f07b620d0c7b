//! The order of the tapes in a set.

use std::path::{Path, PathBuf};

/// A piece of a name. A number sorts by its value, and before any letter.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Number(u64),
    Letter(char),
}

/// Sorts part2 before part10, GAME before GAME2, and X.TAP before X.TA1, in either case.
pub(crate) fn natural(name: &Path) -> impl Ord + use<> {
    let extension = name.extension().unwrap_or_default().to_string_lossy();
    let is_first_part = extension.eq_ignore_ascii_case("tap");
    (pieces(&name.with_extension("").to_string_lossy()), !is_first_part, pieces(&extension))
}

/// Puts `paths` in natural order if a shell has sorted them, or their names make a series. Unrelated
/// names in another order were put so on purpose: a loader and then its data, say.
pub(crate) fn sort_unless_deliberate(paths: &mut [PathBuf]) {
    let stem = |path: &PathBuf| pieces(&path.with_extension("").to_string_lossy());
    let is_series = paths.array_windows().all(|[a, b]| differ_in_one_piece(&stem(a), &stem(b)));
    if is_series || paths.is_sorted() {
        paths.sort_by_cached_key(|path| natural(path));
    }
}

fn differ_in_one_piece(a: &[Piece], b: &[Piece]) -> bool {
    let same = |(a, b): &(&Piece, &Piece)| a == b;
    let start = a.iter().zip(b).take_while(same).count();
    let end = a.iter().rev().zip(b.iter().rev()).take_while(same).count();
    start + end + 1 >= a.len().max(b.len())
}

fn pieces(name: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for character in name.chars().flat_map(char::to_lowercase) {
        match (character.to_digit(10).map(u64::from), pieces.last_mut()) {
            (Some(digit), Some(Piece::Number(number))) => {
                *number = number.saturating_mul(10).saturating_add(digit);
            }
            (Some(digit), _) => pieces.push(Piece::Number(digit)),
            (None, _) => pieces.push(Piece::Letter(character)),
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arranged(names: &str) -> String {
        let mut paths: Vec<_> = names.split(',').map(PathBuf::from).collect();
        sort_unless_deliberate(&mut paths);
        paths.iter().map(|path| path.to_str().unwrap()).collect::<Vec<_>>().join(",")
    }

    #[test]
    fn a_series_is_sorted_however_it_is_given() {
        assert_eq!(arranged("part10.tap,Part2.tap,part1.wav"), "part1.wav,Part2.tap,part10.tap");
        assert_eq!(arranged("X.TA2,X.TA1,X.TAP"), "X.TAP,X.TA1,X.TA2");
        assert_eq!(arranged("game2.tap,game.tap"), "game.tap,game2.tap");
        assert_eq!(arranged("G (Side B).tap,G (Side A).tap"), "G (Side A).tap,G (Side B).tap");
        assert_eq!(arranged("intro.tap,part10.tap,part2.tap"), "intro.tap,part2.tap,part10.tap");
    }

    #[test]
    fn unrelated_names_stay_as_they_are_given() {
        assert_eq!(arranged("loader.tap,data.tap"), "loader.tap,data.tap");
    }
}
