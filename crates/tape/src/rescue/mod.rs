//! Reading worn tapes.
//!
//! ```text
//! edges ── quick ──┐
//!                  ├─→ evidence ─→ leaders, layout ─→ draft ─→ report
//! lanes ── search ─┘    (bytes)                      merge ┘
//! ```
//!
//! The quick pass reads the comparator's edges. The search reads the waveform, and only where the
//! quick pass is in doubt.

mod byte;
mod draft;
mod evidence;
mod lanes;
mod layout;
mod leaders;
mod loudness;
mod merge;
mod quick;
mod report;
mod restore;
mod search;
mod spans;

use std::ops::Range;
use std::sync::Arc;

use self::evidence::Evidence;
use self::lanes::Lane;
pub use self::report::{Confidence, Rescue, RescuedFile};
pub(crate) use self::restore::restore;
use crate::{Audio, Error, Playback, Signal, Tape, TapeTime};

pub(crate) type Progress = Arc<dyn Fn(f32) + Send + Sync>;

/// The share of the progress at the end of each pass: the quick one, the search, and the mixes.
const PASS_ENDS: [f32; 2 + Lane::MIXES.len()] = [0.25, 0.8, 0.85, 0.9, 0.95, 1.0];

/// Seconds between files that are too few for another machine's.
const PAUSE: f64 = 1.0;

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
        let (_, rescue) = self.edges_and_rescue(&progress, |_| Vec::new())?;
        progress(1.0);
        Ok(rescue)
    }

    /// The signal of [`Input::Restored`](crate::Input::Restored).
    pub(crate) fn restored(&self) -> Result<Signal, Error> {
        let (edges, rescue) =
            self.edges_and_rescue(&(Arc::new(|_| {}) as Progress), |_| Vec::new())?;
        for found in rescue.files.iter().filter(|found| !found.is_trusted()) {
            log::warn!(
                "\"{}\" is restored with bytes that may be wrong",
                found.file.display_name()
            );
        }
        Ok(restore(&edges, &rescue.files))
    }

    /// The tape as the comparator gives it, and what can be read of it.
    ///
    /// If the edges hold more than trusted files, `claim` may name stretches of them that are
    /// another machine's. Those are neither searched nor reported.
    pub(crate) fn edges_and_rescue(
        &self,
        progress: &Progress,
        claim: impl FnOnce(&Signal) -> Vec<Range<TapeTime>>,
    ) -> Result<(Signal, Rescue), Error> {
        let edges = match self.audio() {
            Some(audio) => watched(audio, progress, 0).compare()?,
            None => self.any_signal(&Playback::default())?,
        };
        let mut evidence = Evidence::new(quick::read(&edges), edges.duration());
        let doubts = evidence.doubts();
        if !evidence.conclude().is_clean() || doubts.iter().any(|s| s.end - s.start > PAUSE) {
            evidence.claim(&claim(&edges));
        }
        let Some(audio) = self.audio() else {
            progress(PASS_ENDS[0]);
            evidence.add(lanes::search_edges(&edges, &evidence.doubts()));
            return Ok((edges, evidence.conclude()));
        };
        let mixes = Lane::MIXES.into_iter().filter(|_| audio.channels() > 1);
        let mut rescue = Rescue::default();
        for (pass, lane) in (1..).zip([Lane::Strongest].into_iter().chain(mixes)) {
            evidence.add(lane.search(&watched(audio, progress, pass), &evidence.doubts())?);
            rescue = evidence.conclude();
            if rescue.is_clean() {
                break;
            }
        }
        Ok((edges, rescue))
    }
}

/// The recording, with its reading reported as one pass's share of the progress.
fn watched(audio: &Audio, progress: &Progress, pass: usize) -> Audio {
    let start = pass.checked_sub(1).map_or(0.0, |before| PASS_ENDS[before]);
    let (progress, total) = (Arc::clone(progress), audio.frames());
    audio.with_progress(move |frames| {
        let done = total.map_or(0.0, |total| frames as f32 / total.max(1) as f32);
        progress(start + done.min(1.0) * (PASS_ENDS[pass] - start));
    })
}
