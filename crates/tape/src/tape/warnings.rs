//! Putting into words what was found on a tape.

use std::ops::{Range, RangeInclusive};

use oric_signal::TapeTime;
use oric_signal::text::{count, minutes_and_seconds};

use super::{Contents, ListedFile};

/// What becomes of the signal that is in none of the Oric's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OtherSignal {
    /// It is in the output as it was.
    Copied,
    /// It is not in the output.
    LeftOut,
    /// Its bytes, if it has any, are written.
    Extracted,
}

impl Contents {
    /// Each reason why the contents are not clean, and notes on how they were read.
    pub fn warnings(&self, other: OtherSignal) -> Vec<String> {
        [self.file_warnings(), self.tape_warnings(other)].concat()
    }

    pub(super) fn file_warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (number, listed) in (1..).zip(&self.files) {
            // A TAP, whose files have no speed, has given these warnings when it was opened.
            let is_recorded = listed.speed.is_some() || listed.is_turbo;
            let faults = listed.file.program_faults().into_iter().filter(|_| is_recorded);
            let name = listed.file.display_name();
            let notes = listed.notes().into_iter().chain(faults.map(|fault| fault.to_string()));
            warnings.extend(notes.map(|note| format!("file {number} \"{name}\": {note}")));
        }
        warnings
    }

    pub(super) fn tape_warnings(&self, other: OtherSignal) -> Vec<String> {
        let mut warnings = self.backwards_notes();
        if self.is_empty() && self.headerless.is_empty() {
            warnings.push("no file was found".into());
        }
        for stretch in &self.undecoded {
            let has_bytes = self.headerless.iter().any(|body| stretch.contains(&body.time.start));
            let fate = match other {
                OtherSignal::Copied => "is copied unchecked",
                OtherSignal::Extracted if has_bytes => "is written without a header",
                _ if has_bytes => "is left out; `oric tape extract` writes its bytes",
                _ => "is left out",
            };
            warnings.push(format!("the signal {} is in no file and {fate}", from_to(stretch)));
        }
        for file in self.foreign.iter().filter(|_| other == OtherSignal::LeftOut) {
            let (computer, name) = (file.computer, file.display_name());
            warnings.push(format!("the {computer} file \"{name}\" is left out"));
        }
        warnings
    }

    /// A sentence for each stretch that plays [backwards](Self::backwards).
    pub fn backwards_notes(&self) -> Vec<String> {
        let note =
            |time| format!("the tape plays backwards {}, and is read turned round", from_to(time));
        self.backwards.iter().map(note).collect()
    }
}

impl ListedFile {
    /// What is in doubt in it, and how it was read.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.header_trusted {
            notes.push("the header or the name may be wrong: it is a guess".into());
        }
        if self.surplus != 0 {
            let bytes = count(self.surplus.unsigned_abs(), "byte");
            let sign = if self.surplus > 0 { "longer" } else { "shorter" };
            notes.push(format!(
                "the recording is {bytes} {sign} than its header says, so bytes may be out of place"
            ));
        }
        if !self.doubtful.is_empty() {
            let bytes = count(self.doubtful_bytes(), "doubtful byte");
            notes.push(format!("{bytes}: {}", addresses(&self.doubtful)));
        }
        let others = self.other_saves();
        let source = if others.is_empty() {
            "BASIC's links and line numbers".into()
        } else {
            format!("the save {}, which may be another version", others.join(" and "))
        };
        if !self.inferred.is_empty() {
            notes.push(format!("of those, inferred from {source}: {}", addresses(&self.inferred)));
        }
        if self.has_inverted_parity {
            notes.push("every parity bit is inverted, which only BASIC 1.0 ignores".into());
        }
        if self.header_edited {
            notes.push("the name or the autorun is edited".into());
        }
        if !self.edited.is_empty() {
            notes.push(format!("edited: {}", addresses(&self.edited)));
        }
        notes
    }

    /// Where the other saves are that have given bytes, in words that follow "the save".
    pub fn other_saves(&self) -> Vec<String> {
        let others = self.copies.iter().filter(|&&copy| copy != self.position);
        others
            .map(|&copy| format!("at {}", position(copy)))
            .chain(self.copied_from.clone())
            .collect()
    }
}

fn position(time: TapeTime) -> String {
    minutes_and_seconds(time.as_secs_f64(), 1)
}

fn from_to(stretch: &Range<TapeTime>) -> String {
    format!("from {} to {}", position(stretch.start), position(stretch.end))
}

fn addresses(runs: &[RangeInclusive<u16>]) -> String {
    let run = |run: &RangeInclusive<u16>| match (run.start(), run.end()) {
        (first, last) if first == last => format!("${first:04X}"),
        (first, last) => format!("${first:04X}-${last:04X}"),
    };
    runs.iter().map(run).collect::<Vec<_>>().join(", ")
}
