//! Putting into words what was found on a tape.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use oric_tape::text::{count, minutes_and_seconds};
use oric_tape::{Contents, ForeignFile, HeaderlessBody, ListedFile, Speed, TapeTime};

/// What became of the signal that is in no file.
#[derive(Clone, Copy)]
pub(super) enum OtherSignal {
    Copied,
    LeftOut,
    /// Its bytes, if it has any, are written.
    Extracted,
}

/// Warns of all that keeps a written result from being clean.
pub(super) fn warn_of_doubts(name: impl Display, contents: &Contents, other: OtherSignal) {
    if contents.is_empty() && contents.headerless.is_empty() {
        log::warn!("{name}: no file was found");
    }
    for (number, listed) in (1..).zip(&contents.files) {
        // A TAP, whose files have no speed, has given these warnings when it was opened.
        let is_recorded = listed.speed.is_some() || listed.is_turbo;
        let faults = if is_recorded { listed.file.program_faults() } else { Vec::new() };
        for doubt in doubts(listed)
            .into_iter()
            .chain(remarks(listed))
            .chain(faults.iter().map(ToString::to_string))
        {
            log::warn!("{name}: file {number} \"{}\": {doubt}", listed.file.display_name());
        }
    }
    for stretch in &contents.undecoded {
        let has_bytes = contents.headerless.iter().any(|body| stretch.contains(&body.time.start));
        let fate = match other {
            OtherSignal::Copied => "is copied unchecked",
            OtherSignal::Extracted if has_bytes => "is written without a header",
            _ if has_bytes => "is left out; `oric tape extract` writes its bytes",
            _ => "is left out",
        };
        log::warn!("{name}: {} and {fate}", undecoded(stretch));
    }
}

/// Warns that the files, written as TAP, are no longer known to be slow.
pub(super) fn warn_of_lost_speeds(name: impl Display, contents: &Contents) {
    let speeds = contents.files.iter().map(|listed| listed.speed.unwrap_or_default());
    if let Some(loss) = Speed::loss_in_tap(speeds) {
        log::warn!("{name}: {loss}");
    }
}

pub(super) fn doubts(listed: &ListedFile) -> Vec<String> {
    let mut doubts = Vec::new();
    if !listed.header_trusted {
        doubts.push("the header or the name may be wrong: it is a guess".into());
    }
    if !listed.doubtful.is_empty() {
        let bytes = count(listed.doubtful_bytes(), "doubtful byte");
        doubts.push(format!("{bytes}: {}", all_addresses(&listed.doubtful)));
    }
    if !listed.inferred.is_empty() {
        let runs = all_addresses(&listed.inferred);
        doubts.push(format!("of those, inferred from BASIC's links and line numbers: {runs}"));
    }
    doubts
}

/// What is worth knowing of how a file was read, though it is no doubt.
pub(super) fn remarks(listed: &ListedFile) -> Vec<String> {
    let places: Vec<_> = listed.copies.iter().map(|&time| position(time)).collect();
    let remarks = [
        (!places.is_empty()).then(|| format!("merged from the copies at {}", places.join(" and "))),
        listed
            .has_inverted_parity
            .then(|| "every parity bit is inverted, which only BASIC 1.0 ignores".into()),
    ];
    remarks.into_iter().flatten().collect()
}

pub(super) fn headerless(body: &HeaderlessBody) -> String {
    let facts = [
        Some(format!("{} at {}", count(body.bytes.len(), "byte"), position(body.time.start))),
        (body.doubtful_bytes > 0).then(|| format!("{} doubtful", body.doubtful_bytes)),
        (body.breaks > 0).then(|| format!("{} in their count", count(body.breaks, "break"))),
        body.basic_address.map(|address| format!("BASIC from ${address:04X} by its links")),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn position(time: TapeTime) -> String {
    minutes_and_seconds(time.as_secs_f64(), 1)
}

fn all_addresses(runs: &[RangeInclusive<u16>]) -> String {
    runs.iter().map(addresses).collect::<Vec<_>>().join(", ")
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
    let [from, to] = [stretch.start, stretch.end].map(position);
    format!("the signal from {from} to {to} is in no file")
}

pub(super) fn addresses(run: &RangeInclusive<u16>) -> String {
    match (run.start(), run.end()) {
        (first, last) if first == last => format!("${first:04X}"),
        (first, last) => format!("${first:04X}-${last:04X}"),
    }
}
