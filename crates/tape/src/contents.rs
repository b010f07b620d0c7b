//! What a tape holds, whatever its format and whoever's it is.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use crate::rescue::{Progress, Rescue, RescuedFile};
use crate::{
    Error, ForeignFile, Playback, Signal, Speed, Tap, TapFile, Tape, TapeTime, TurboFile, foreign,
    tape,
};

/// Everything that was found on a tape.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Contents {
    /// The Oric's files, in order.
    pub files: Vec<ListedFile>,
    /// Other machines' files, in order.
    pub foreign: Vec<ForeignFile>,
    /// The stretches that sound like data but are in no file.
    pub undecoded: Vec<Range<TapeTime>>,
    /// The Oric's files as a TAP. If they came from one, it is that, with every stray byte.
    pub tap: Tap,
}

/// One of the Oric's files on a tape, and how far it can be trusted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedFile {
    /// The best reading of it.
    pub file: TapFile,
    /// Where its leader starts. For a TAP, that is when it is played in the fast format.
    pub position: TapeTime,
    /// Which of the ROM's formats it is in, which a TAP does not hold.
    pub speed: Option<Speed>,
    /// Whether it is in the turbo format instead.
    pub is_turbo: bool,
    /// Whether its header and name are beyond doubt.
    pub header_trusted: bool,
    /// The addresses of the bytes that are missing or may be wrong. An array counts from zero.
    pub doubtful: Vec<RangeInclusive<u16>>,
}

impl ListedFile {
    /// Whether the file is whole, and every byte is beyond doubt.
    pub fn is_trusted(&self) -> bool {
        self.header_trusted && self.doubtful.is_empty()
    }

    /// How many bytes are [doubtful](Self::doubtful).
    pub fn doubtful_bytes(&self) -> usize {
        self.doubtful.iter().map(|run| usize::from(run.end().wrapping_sub(*run.start())) + 1).sum()
    }

    fn of_tap(file: &TapFile, position: TapeTime) -> Self {
        // One byte short is how many tools write a whole file.
        let doubtful = missing_addresses(file).filter(|_| file.missing() > 1).into_iter().collect();
        Self {
            file: file.clone(),
            position,
            speed: None,
            is_turbo: false,
            header_trusted: true,
            doubtful,
        }
    }

    /// A turbo loader stands for the best reading of the file that it loads.
    fn of_rescue(found: &RescuedFile, turbo: &[Turbo]) -> Self {
        let readings = turbo.iter().filter(|turbo| turbo.loader.body() == found.file.body());
        if let Some(Turbo { file, .. }) = readings.min_by_key(|turbo| turbo.file.missing()) {
            // Here even one missing byte is a loss.
            let doubtful = missing_addresses(file).into_iter().collect();
            return Self { doubtful, is_turbo: true, ..Self::of_tap(file, found.leader_start) };
        }
        Self {
            file: found.file.clone(),
            position: found.leader_start,
            speed: Some(found.speed),
            is_turbo: false,
            header_trusted: found.header_confidence.is_trusted()
                && !TurboFile::is_loader(&found.file),
            doubtful: found.doubtful(),
        }
    }
}

fn missing_addresses(file: &TapFile) -> Option<RangeInclusive<u16>> {
    let address = |offset: usize| file.address().unwrap_or(0).wrapping_add(offset as u16);
    let first = file.body().len();
    Some(address(first)..=address(first + file.missing().checked_sub(1)?))
}

impl Contents {
    /// Whether there is a file, every file is whole and trusted, and no signal is unaccounted for.
    pub fn is_clean(&self) -> bool {
        !self.is_empty()
            && self.undecoded.is_empty()
            && !self.tap.ends_in_header()
            && self.files.iter().all(ListedFile::is_trusted)
            && self.foreign.iter().all(|file| file.intact)
    }

    /// Whether there is no file of any machine.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.foreign.is_empty()
    }

    pub(crate) fn of_tap(tap: Tap) -> Self {
        let placed = tap.files().iter().zip(tap.positions());
        let files = placed.map(|(file, position)| ListedFile::of_tap(file, position)).collect();
        Self { files, tap, ..Self::default() }
    }

    pub(crate) fn of_rescue(rescue: &Rescue, turbo: &[Turbo], foreign: Vec<ForeignFile>) -> Self {
        let files: Vec<_> =
            rescue.files.iter().map(|found| ListedFile::of_rescue(found, turbo)).collect();
        let tap = Tap::from_files(files.iter().map(|listed| listed.file.clone()));
        Self { files, foreign, undecoded: rescue.undecoded.clone(), tap }
    }
}

/// One tape, decoded.
pub(crate) struct Reading {
    pub(crate) edges: Signal,
    pub(crate) rescue: Rescue,
    pub(crate) turbo: Vec<Turbo>,
    pub(crate) foreign: Vec<ForeignFile>,
}

/// A turbo loader, and the file that follows it.
pub(crate) struct Turbo {
    loader: TapFile,
    file: TapFile,
}

impl Tape {
    /// Finds the files on the tape. A TAP is taken at its word, and anything else is
    /// [rescued](Tape::rescue).
    pub fn contents(&self) -> Result<Contents, Error> {
        self.contents_with_progress(|_| {})
    }

    /// As [`Tape::contents`], telling `progress` how much is done, from 0 to 1.
    pub fn contents_with_progress(
        &self,
        progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Result<Contents, Error> {
        if let Some(tap) = self.tap() {
            tape::check_length(tap, Speed::Fast).map_err(|cause| self.error(cause))?;
            return Ok(Contents::of_tap(tap.clone()));
        }
        let Reading { rescue, turbo, foreign, .. } =
            self.decode(&(Arc::new(progress) as Progress))?;
        Ok(Contents::of_rescue(&rescue, &turbo, foreign))
    }

    pub(crate) fn decode(&self, progress: &Progress) -> Result<Reading, Error> {
        let mut foreign = Vec::new();
        let mut claim = |edges: &Signal| {
            foreign = foreign::files(edges);
            foreign::stretches(edges, &foreign)
        };
        let (edges, mut rescue) = if self.format_computer().is_some() {
            let edges = self.any_signal(&Playback::default())?;
            claim(&edges);
            (edges, Rescue::default())
        } else {
            self.edges_and_rescue(progress, claim)?
        };
        let blocks = rescue.read_turbo_files(&edges).into_iter().zip(&rescue.files);
        let turbo = blocks
            .filter_map(|(turbo, found)| {
                Some(Turbo { loader: found.file.clone(), file: turbo?.file })
            })
            .collect();
        Ok(Reading { edges, rescue, turbo, foreign })
    }
}
