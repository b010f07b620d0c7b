//! The one reading of a tape, which serves for listing, converting, verifying and restoring it.

use std::ops::Range;
use std::sync::Arc;

use oric_rescue::{Claims, Progress, Rescue, RescuedFile};
use oric_signal::readable::stretches_between;
use oric_signal::{Signal, SignalBuilder, Speed, TapeTime, TurboFile, first_speed};

use super::{Playback, Tape};
use crate::container::{Cause, Clip, Error};
use crate::foreign::{self, ForeignFile};

/// What is left as it is after a file, since its last bit needs the stop bits to close it.
const CLOSING: TapeTime = TapeTime::from_micros(20_000);

/// A tape's edges, and all that is in them.
#[derive(Clone, Debug)]
pub struct Transcript {
    /// The tape, with what is [backwards](Self::backwards) turned round.
    pub tape: Tape,
    /// That tape through the plain comparator.
    pub edges: Signal,
    /// The files in the ROM's format. Turbo blocks and other machines' files do not count as undecoded.
    pub rescue: Rescue,
    /// For each of those files, the turbo file that it loads: none if it is no loader, or if the
    /// block with the header is bad.
    pub turbo: Vec<Option<TurboFile>>,
    /// Other machines' files.
    pub foreign: Vec<ForeignFile>,
    /// The stretches that play backwards.
    pub backwards: Vec<Range<TapeTime>>,
}

/// A tape with its files written afresh, as [`Input::Restored`](super::Input::Restored) plays it.
#[derive(Clone, Debug)]
pub struct Restored {
    /// The whole tape.
    pub signal: Signal,
    /// Where each file of the [`Transcript`] now lies: from its marker to the end of its body, or
    /// of its last good turbo block.
    pub files: Vec<Range<TapeTime>>,
}

impl Tape {
    /// Reads every file that can be read, and says how sure it is of each byte. Format, speed,
    /// polarity, direction and channel are found along the way. A recording is streamed, never held
    /// whole.
    ///
    /// ```
    /// use oric_tape::{Tap, TapFile, Tape, Wear};
    ///
    /// let file = TapFile::code("DOTS", 0xA000, [0x55; 40]);
    /// let worn = Wear::default().speed(1.2).hiss(8.0).play(&Tap::from(file.clone()).into())?;
    ///
    /// let rescue = Tape::from(worn.into_audio()?).rescue()?;
    /// assert!(rescue.is_clean());
    /// assert_eq!(rescue.files[0].file, file);
    /// # Ok::<(), oric_tape::Error>(())
    /// ```
    pub fn rescue(&self) -> Result<Rescue, Error> {
        Ok(self.transcribe(Speed::Fast, |_| {})?.rescue)
    }

    /// The [rescue](Tape::rescue), with the edges, the turbo files and other machines' files.
    /// A TAP is played at `speed`, and `progress` is told how much is done, from 0 to 1.
    pub fn transcribe(
        &self,
        speed: Speed,
        progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Result<Transcript, Error> {
        let progress: Progress = Arc::new(progress);
        let mut transcript = self.read_forwards(speed, &progress)?;
        let files = transcript.trusted_spans();
        if !transcript.rescue.is_clean()
            && let Some((tape, backwards)) = turned_round(self, &transcript.edges, &files)
        {
            let turned = Transcript { backwards, ..tape.read_forwards(Speed::Fast, &progress)? };
            // Data may look like a leader backwards, so only more files prove the second reading.
            if turned.trusted_spans().len() > files.len() {
                transcript = turned;
            }
        }
        self.doubts().into_iter().for_each(|doubts| doubts.cast_on(&mut transcript.rescue.files));
        progress(1.0);
        Ok(transcript)
    }

    pub(super) fn read_forwards(
        &self,
        speed: Speed,
        progress: &Progress,
    ) -> Result<Transcript, Error> {
        let edges = match self.audio() {
            Some(audio) => {
                let progress = Arc::clone(progress);
                let quick_progress = move |done| progress(done * oric_rescue::QUICK_END);
                audio.with_share_read(quick_progress).compare()?
            }
            None => self.any_signal(&Playback::default().with_speed(speed))?,
        };
        let (mut rescue, mut foreign, mut foreign_stretches) =
            (Rescue::default(), Vec::new(), None);
        if self.format_computer().is_some() {
            foreign = foreign::files(&edges);
            rescue.undecoded = foreign::undecoded(&edges, &foreign);
        } else {
            rescue = oric_rescue::read(&edges, self.audio(), progress, |files| {
                let mut claims = turbo_claims(files, &turbo_files(&edges, files));
                claims.read.extend_from_slice(foreign_stretches.get_or_insert_with(|| {
                    let rest = without(&edges, files);
                    foreign = foreign::files(&rest);
                    foreign::stretches(&rest, &foreign)
                }));
                claims
            })?;
        }
        rescue.is_incomplete = self.is_incomplete();
        let turbo = turbo_files(&edges, &rescue.files);
        Ok(Transcript { tape: self.clone(), edges, rescue, turbo, foreign, backwards: Vec::new() })
    }
}

impl Transcript {
    /// Where each file lies, turbo blocks and all.
    pub fn spans(&self) -> Vec<Range<TapeTime>> {
        let files = self.rescue.files.iter().zip(&self.turbo);
        files
            .map(|(it, turbo)| it.leader_start..turbo.as_ref().map_or(it.end, |it| it.end))
            .collect()
    }

    /// Those of the files whose headers are trusted.
    fn trusted_spans(&self) -> Vec<Range<TapeTime>> {
        let files = self.rescue.files.iter().zip(self.spans());
        files.filter(|(found, _)| found.header_confidence.is_trusted()).map(|it| it.1).collect()
    }

    /// What [`Tape::signal`] gives by default, without a second pass through the comparator.
    ///
    /// # Errors
    /// If the tape cannot be read again, or holds only another machine's files.
    pub fn played(&self) -> Result<Signal, Error> {
        self.check_is_for_oric()?;
        match self.tape.audio() {
            Some(audio) => audio.mend_through_circuit(self.edges.clone(), 1.0, false),
            None => Ok(self.edges.clone()),
        }
    }

    pub(super) fn check_is_for_oric(&self) -> Result<(), Error> {
        let owner = self.tape.format_computer().or(self.foreign.first().map(|file| file.computer));
        match owner.filter(|_| self.rescue.files.is_empty()) {
            Some(machine) => Err(self.tape.error(Cause::OtherComputer(machine))),
            None => Ok(()),
        }
    }

    /// Writes each file afresh, and copies whatever else is on the tape. A file that is not
    /// trusted gets a warning in the log.
    pub fn restore(&self) -> Restored {
        for found in self.rescue.files.iter().filter(|found| !found.is_trusted()) {
            let name = found.file.display_name();
            log::warn!("\"{name}\" is restored with bytes that may be wrong");
        }
        let (signal, places) = oric_rescue::restore(&self.edges, &self.rescue.files);
        let files = places.into_iter().zip(&self.turbo).map(|(place, turbo)| match turbo {
            Some(turbo) => place.file.start..place.of_later(turbo.end),
            None => place.file,
        });
        Restored { signal, files: files.collect() }
    }
}

fn turbo_files(edges: &Signal, files: &[RescuedFile]) -> Vec<Option<TurboFile>> {
    files.iter().map(|found| TurboFile::read(edges, &found.file, found.end)).collect()
}

fn turbo_claims(loaders: &[RescuedFile], turbo: &[Option<TurboFile>]) -> Claims {
    /// The rescue decoder gives the ends of a stretch only roughly.
    const SLACK: TapeTime = TapeTime::from_micros(1_000_000);
    let mut claims = Claims::default();
    for (loader, turbo) in loaders.iter().zip(turbo) {
        let Some(turbo) = turbo else { continue };
        claims.read.extend_from_slice(&turbo.good_stretches);
        claims.spanned.push(loader.leader_start..turbo.end + SLACK);
    }
    claims
}

/// `edges` with silence in place of `files`, and perhaps upside down after them.
fn without(edges: &Signal, files: &[RescuedFile]) -> Signal {
    let files: Vec<_> = files.iter().map(|file| file.leader_start..file.end).collect();
    let mut rest = SignalBuilder::new(edges.starts_high());
    for Range { start, end } in stretches_between(&files, TapeTime::ZERO..edges.duration()) {
        let kept = edges.edges_from(start).take_while(|edge| edge.time <= end);
        kept.for_each(|edge| rest.edge_at(edge.time));
    }
    rest.hold_until(edges.duration());
    rest.finish()
}

/// The tape with each stretch between its `files` turned round, if that shows a leader in the
/// `edges`, and those stretches. There is none if nothing seems to play backwards, as a
/// twisted tape does.
fn turned_round(
    source: &Tape,
    edges: &Signal,
    files: &[Range<TapeTime>],
) -> Option<(Tape, Vec<Range<TapeTime>>)> {
    let files: Vec<_> = files.iter().map(|file| file.start..file.end + CLOSING).collect();
    let mut backwards = stretches_between(&files, TapeTime::ZERO..edges.duration());
    backwards.retain(|time| first_speed(&edges.part(time.clone()).reversed()).is_some());
    if backwards.is_empty() {
        return None;
    }

    let (mut clips, mut done) = (Vec::new(), TapeTime::ZERO);
    for time in &backwards {
        clips.push(Clip { source, time: done..time.start, is_backwards: false });
        clips.push(Clip { source, time: time.clone(), is_backwards: true });
        done = time.end;
    }
    clips.push(Clip { source, time: done..edges.duration(), is_backwards: false });
    Some((Tape::spliced(&clips)?, backwards))
}
