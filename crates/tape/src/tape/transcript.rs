//! One reading of a tape that serves for listing, verifying and restoring it.

use std::ops::Range;
use std::sync::Arc;

use super::rescue::{turbo_claims, turbo_files};
use super::{Playback, Tape};
use crate::container::{Audio, Error};
use crate::rescue::{self, Progress, Rescue, RescuedFile};
use crate::rom::Speed;
use crate::signal::{Signal, SignalBuilder, TapeTime};
use crate::turbo::TurboFile;

/// A tape's edges, and the Oric's files in them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transcript {
    /// The tape as the default input gives it.
    pub edges: Signal,
    /// The files in the ROM's format. Turbo blocks do not count as undecoded.
    pub rescue: Rescue,
    /// For each of those files, the turbo file that it loads: none if it is no loader, or if the
    /// block with the header is bad.
    pub turbo: Vec<Option<TurboFile>>,
}

/// A tape with its files written afresh, as [`Input::Restored`](super::Input::Restored) plays it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Restored {
    /// The whole tape.
    pub signal: Signal,
    /// Where each file of the [`Transcript`] now lies: from its marker to the end of its body, or
    /// of its last good turbo block.
    pub files: Vec<Range<TapeTime>>,
}

impl Tape {
    /// What [`Tape::signal`], [`Tape::rescue`] and [`Rescue::read_turbo_files`] give, from one pass
    /// through the comparator. A TAP is played at `speed`.
    ///
    /// ```
    /// use oric_tape::{Speed, Tap, TapFile, Tape};
    ///
    /// let file = TapFile::code("DOTS", 0xA000, [0x55; 40]);
    /// let transcript = Tape::from(Tap::from(file.clone())).transcribe(Speed::Fast)?;
    /// assert_eq!(transcript.rescue.files[0].file, file);
    /// assert_eq!(oric_tape::scan(&transcript.restore().signal)[0].file, file);
    /// # Ok::<(), oric_tape::Error>(())
    /// ```
    pub fn transcribe(&self, speed: Speed) -> Result<Transcript, Error> {
        Transcript::of_oric_files(
            self.signal(&Playback::default().with_speed(speed))?,
            self.audio(),
        )
    }
}

impl Transcript {
    /// Reads `edges` and the `audio` that they came from. `foreign` is asked for other machines'
    /// stretches in what lies outside the Oric's files: at most once, and only if there is more than
    /// trusted files.
    pub(super) fn new(
        edges: Signal,
        audio: Option<&Audio>,
        progress: &Progress,
        mut foreign: impl FnMut(&Signal) -> Vec<Range<TapeTime>>,
    ) -> Result<Self, Error> {
        let mut others = None;
        let claim = |files: &[RescuedFile]| {
            let mut claims = turbo_claims(files, &turbo_files(&edges, files));
            claims
                .read
                .extend_from_slice(others.get_or_insert_with(|| foreign(&without(&edges, files))));
            claims
        };
        let rescue = rescue::read(&edges, audio, progress, claim)?;
        Ok(Self { turbo: turbo_files(&edges, &rescue.files), edges, rescue })
    }

    /// The same, with no word of progress, and with other machines' signal left undecoded.
    pub(super) fn of_oric_files(edges: Signal, audio: Option<&Audio>) -> Result<Self, Error> {
        Self::new(edges, audio, &(Arc::new(|_| {}) as Progress), |_| Vec::new())
    }

    /// Writes each file afresh, and copies whatever else is on the tape. A file that is not
    /// trusted gets a warning in the log.
    pub fn restore(&self) -> Restored {
        for found in self.rescue.files.iter().filter(|found| !found.is_trusted()) {
            let name = found.file.display_name();
            log::warn!("\"{name}\" is restored with bytes that may be wrong");
        }
        let (signal, places) = rescue::restore(&self.edges, &self.rescue.files);
        let files = places.into_iter().zip(&self.turbo).map(|(place, turbo)| match turbo {
            Some(turbo) => place.file.start..place.of_later(turbo.end),
            None => place.file,
        });
        Restored { signal, files: files.collect() }
    }
}

/// `edges` with silence in place of `files`, and perhaps upside down after them.
fn without(edges: &Signal, files: &[RescuedFile]) -> Signal {
    let starts = [TapeTime::ZERO].into_iter().chain(files.iter().map(|file| file.end));
    let ends = files.iter().map(|file| file.leader_start).chain([edges.duration()]);
    let mut rest = SignalBuilder::new(edges.starts_high());
    for (start, end) in starts.zip(ends) {
        edges
            .edges_from(start)
            .take_while(|edge| edge.time <= end)
            .for_each(|edge| rest.edge_at(edge.time));
    }
    rest.hold_until(edges.duration());
    rest.finish()
}
