//! Putting into words what was found on a tape.

use std::fmt::Display;

use oric_tape::text::{count, minutes_and_seconds};
use oric_tape::{
    Block, Contents, ForeignFile, HeaderlessBody, ListedFile, OtherSignal, Speed, TapeTime,
    Tokenised,
};

/// Warns of all that keeps a written result from being clean.
pub(crate) fn warn_of_doubts(name: impl Display, contents: &Contents, other: OtherSignal) {
    contents.warnings(other).iter().for_each(|warning| log::warn!("{name}: {warning}"));
}

/// Warns that the files, written as TAP, are no longer known to be slow.
pub(super) fn warn_of_lost_speeds(name: impl Display, contents: &Contents) {
    let speeds = contents.files.iter().map(|listed| listed.speed.unwrap_or_default());
    if let Some(loss) = Speed::loss_in_tap(speeds) {
        log::warn!("{name}: {loss}");
    }
}

/// Warns of what a program's listing does not show: which lines are in doubt, and that the file has
/// more than lines. Says whether it has all of the file.
pub(super) fn check_listing(name: impl Display, listed: &ListedFile) -> bool {
    let (file, doubts) = (&listed.file, listed.doubt_of_each());
    let name = format!("{name}: \"{}\"", file.display_name());
    let mut lines = file.words_of_lines(&doubts);
    lines.retain(|(at, words)| doubts.iter().skip(*at).take(words.len()).any(|&it| it));
    if !lines.is_empty() {
        let numbers = lines.iter().map(|(_, words)| words[..4].concat().trim().to_owned());
        log::warn!("{name}: these lines are in doubt: {}", Vec::from_iter(numbers).join(", "));
    }
    let text = file.exact_listing();
    // The last byte is not the program's.
    let is_whole = Tokenised::new("", &text).is_ok_and(|it| {
        it.file.exact_listing() == text && it.file.body().len() + 1 >= file.body().len()
    });
    if !is_whole {
        log::warn!(
            "{name}: the file has more than a listing can hold: code after the program, or lines out of order"
        );
    }
    is_whole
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

/// A place on a tape, to a tenth of a second.
pub(super) fn position(time: TapeTime) -> String {
    minutes_and_seconds(time.as_secs_f64(), 1)
}

/// What is wrong with another machine's file, if anything is.
pub(super) fn fault(file: &ForeignFile) -> Option<String> {
    let bytes = |number| count(number, "byte");
    (!file.intact).then(|| match (file.missing, file.doubtful, file.checksum) {
        _ if file.has_bad_header => {
            "the header is bad, so the name, type, addresses and length may be wrong".into()
        }
        (0, 0, Some(_)) => "a checksum is wrong".into(),
        (0, 0, None) => "the checksum is missing".into(),
        (missing, 0, _) => format!("cut short by {}", bytes(missing)),
        (0, doubtful, _) => format!("{} could not be read, and may be wrong", bytes(doubtful)),
        (missing, doubtful, _) => {
            format!("cut short by {}, and {} could not be read", bytes(missing), bytes(doubtful))
        }
    })
}

/// What is wrong with a block of the user's own framing, if anything is seen to be.
pub(super) fn block_fault(block: &Block) -> Option<String> {
    let end = position(block.end);
    block
        .breaks_off
        .then(|| format!("a bad pulse ends it at {end}, and the data after is not read"))
}
