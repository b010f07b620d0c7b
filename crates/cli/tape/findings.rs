//! Putting into words what was found on a tape.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use oric_tape::{Contents, ForeignFile, ListedFile, TapeTime};

/// What became of the signal that is in no file.
#[derive(Clone, Copy)]
pub(super) enum OtherSignal {
    Copied,
    LeftOut,
}

/// Warns of all that keeps a written result from being clean.
pub(super) fn warn_of_doubts(name: impl Display, contents: &Contents, other: OtherSignal) {
    if contents.is_empty() {
        log::warn!("{name}: no file was found");
    }
    for (number, listed) in (1..).zip(&contents.files) {
        for doubt in doubts(listed) {
            log::warn!("{name}: file {number} \"{}\": {doubt}", listed.file.display_name());
        }
    }
    let fate = match other {
        OtherSignal::Copied => "is copied unchecked",
        OtherSignal::LeftOut => "is left out",
    };
    for stretch in &contents.undecoded {
        log::warn!("{name}: {} and {fate}", undecoded(stretch));
    }
}

pub(super) fn doubts(listed: &ListedFile) -> Vec<String> {
    let mut doubts = Vec::new();
    if !listed.header_trusted {
        doubts.push("the header or the name may be wrong".into());
    }
    if !listed.doubtful.is_empty() {
        let runs: Vec<_> = listed.doubtful.iter().map(addresses).collect();
        let bytes = count(listed.doubtful_bytes(), "doubtful byte");
        doubts.push(format!("{bytes}: {}", runs.join(", ")));
    }
    doubts
}

/// What is wrong with another machine's file, if anything is.
pub(super) fn fault(file: &ForeignFile) -> Option<String> {
    match (file.intact, file.missing, file.checksum) {
        (true, ..) => None,
        (_, 0, Some(_)) => Some("a checksum is wrong".into()),
        (_, 0, None) => Some("the checksum is missing".into()),
        (_, missing, _) => Some(format!("cut short by {}", count(missing, "byte"))),
    }
}

pub(super) fn undecoded(stretch: &Range<TapeTime>) -> String {
    let [from, to] = [stretch.start, stretch.end].map(|time| counter(time.as_secs_f64()));
    format!("the signal from {from} to {to} is in no file")
}

pub(super) fn addresses(run: &RangeInclusive<u16>) -> String {
    match (run.start(), run.end()) {
        (first, last) if first == last => format!("${first:04X}"),
        (first, last) => format!("${first:04X}-${last:04X}"),
    }
}

/// Minutes and seconds, as in "12:05.3".
pub(super) fn counter(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10)
}

/// "1 file", "2 files".
pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
