//! The order of the tapes in a set.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

/// Sorts part2 before part10, GAME before GAME2, and X.TAP before X.TA1, in either case.
pub fn natural(a: &Path, b: &Path) -> Ordering {
    let [first, second] = [a, b].map(|path| {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if extension == "tap" { String::new() } else { extension }
    });
    natord::compare(&stem(a), &stem(b)).then_with(|| natord::compare(&first, &second))
}

/// Puts `paths` in natural order if a shell has sorted them, or their names make a series. Unrelated
/// names in another order were put so on purpose: a loader and then its data, say.
pub(crate) fn sort_unless_deliberate(paths: &mut [PathBuf]) {
    if paths.is_sorted() || paths.array_windows().all(|[a, b]| are_of_a_series(a, b)) {
        paths.sort_by(|a, b| natural(a, b));
    }
}

/// Whether two names differ only in one number or one letter.
pub fn are_of_a_series(a: &Path, b: &Path) -> bool {
    let [a, b] = [a, b].map(|path| stem(path).chars().collect::<Vec<_>>());
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let end =
        a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let mut differences = [&a, &b].into_iter().map(|name| &name[start..name.len() - end]);
    differences.all(|part| part.len() <= 1 || part.iter().all(char::is_ascii_digit))
}

fn stem(path: &Path) -> String {
    path.with_extension("").to_string_lossy().to_lowercase()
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
