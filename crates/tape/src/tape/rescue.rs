//! The rescue decoder, on a tape of any format.

use std::sync::Arc;

use super::{Playback, Tape};
use crate::container::Error;
use crate::rescue::{self, Claims, Progress, Rescue, RescuedFile};
use crate::signal::{Signal, TapeTime};
use crate::turbo::TurboFile;

impl Tape {
    /// Reads every file that can be read, and says how sure it is of each byte. Format, speed,
    /// polarity and channel are found along the way. A recording is streamed, never held whole.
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
        self.rescue_with_progress(|_| {})
    }

    /// As [`Tape::rescue`], telling `progress` how much is done, from 0 to 1.
    pub fn rescue_with_progress(
        &self,
        progress: impl Fn(f32) + Send + Sync + 'static,
    ) -> Result<Rescue, Error> {
        let progress: Progress = Arc::new(progress);
        let edges = self.plain_edges(&progress)?;
        let claim = |files: &[RescuedFile]| Claims {
            unsearched: turbo_claims(files, &turbo_files(&edges, files)).read,
            ..Claims::default()
        };
        let rescue = rescue::read(&edges, self.audio(), &progress, claim)?;
        progress(1.0);
        Ok(rescue)
    }

    /// The tape as the comparator gives it, which is the first pass of a rescue.
    pub(super) fn plain_edges(&self, progress: &Progress) -> Result<Signal, Error> {
        match self.audio() {
            Some(audio) => rescue::compare(audio, progress),
            None => self.any_signal(&Playback::default()),
        }
    }
}

impl Rescue {
    /// For each file, the turbo file that it loads from `signal`: none if it is no loader, or if
    /// the block with the header is bad. Their signal no longer counts as undecoded.
    ///
    /// [`Tape::transcribe`] gives the same without searching the blocks first.
    pub fn read_turbo_files(&mut self, signal: &Signal) -> Vec<Option<TurboFile>> {
        let turbo = turbo_files(signal, &self.files);
        for span in turbo_claims(&self.files, &turbo).spanned {
            self.undecoded.retain(|stretch| !span.contains(&stretch.end));
        }
        turbo
    }
}

pub(super) fn turbo_files(edges: &Signal, files: &[RescuedFile]) -> Vec<Option<TurboFile>> {
    files.iter().map(|found| TurboFile::read(edges, &found.file, found.end)).collect()
}

pub(super) fn turbo_claims(loaders: &[RescuedFile], turbo: &[Option<TurboFile>]) -> Claims {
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
