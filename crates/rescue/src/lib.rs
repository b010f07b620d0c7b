//! The rescue decoder: from worn sound to files, with a confidence for each byte.
//!
//! ```text
//! edges ── quick ──┐                           row, layout
//!                  ├─→ evidence ─→ leaders ─→  preamble    ─→ files ─→ merge ─→ basic ─→ report
//! mixes ── search ─┘    (bytes)
//! ```
//!
//! 1. **Demodulation.** `quick` reads frames from the comparator's edges. Where that leaves doubt,
//!    `search` reads them from the waveform. Both give soft decisions: a `Byte` has a time, a value
//!    and a confidence, which is a log-likelihood ratio. `evidence` keeps the surer of each.
//! 2. **Alignment.** A byte on tape has no address, so one slip would shift all that follow.
//!    `leaders` finds where files start, `preamble` reads the header and the name, `row` counts the
//!    bytes across dropouts, and `layout` checks that count against the header.
//! 3. **Repair.** `merge` votes among takes of one tape, and among saves on one side.
//!    `basic` infers bytes from a program's links.
//!
//! | Term | Meaning |
//! |---|---|
//! | Slot | The ROM's short half-wave, about 209 µs. A long one is two slots |
//! | Tone | A run of 1s, as in stop bits and pauses |
//! | Cut | Sound that was removed or repeated. Unlike a dropout, it changes the time between bytes |
//! | Hole | A stretch of a body in which the count of bytes is not certain |
//! | Break | A hole in which frame sync was lost |
//! | Anchored, floating | Said of bytes whose address is known, and is not known |
//!
//! The decoder as a whole was tuned on seeds 1 to 10 of the ladder and the sides in
//! `docs/rescue.md`. Unless its comment gives a source, a number in this crate has no measurement
//! of its own: after changing one, run the ladder on other seeds.

mod basic;
mod byte;
mod decoded;
mod evidence;
mod files;
mod headerless;
mod keying;
mod layout;
mod leaders;
mod loudness;
mod merge;
mod mixes;
mod preamble;
mod quick;
mod report;
mod restore;
mod row;
mod search;
mod spans;
mod takes;

use std::sync::Arc;

use oric_signal::Signal;

pub use self::evidence::Claims;
use self::evidence::Evidence;
pub use self::headerless::HeaderlessBody;
use self::merge::MOST_COPIES;
pub use self::mixes::{Blocks, ChannelMix, Progress, Sound};
pub use self::report::{Confidence, DoubtfulByte, Rescue, RescuedFile};
pub use self::restore::{NewPlace, restore};
use self::search::{Effort, SearchPlan};
use self::spans::{Span, intersect};
pub use self::takes::pool;

/// The share of the progress that [`read`] starts from, which finding the edges has taken.
pub const QUICK_END: f32 = 0.25;
/// The share of the progress at the end of the first search. Other channel mixes have the rest.
const SEARCH_END: f32 = 0.8;

/// A pause between files of up to this many seconds is too short to hold another machine's file.
const LONGEST_PLAIN_PAUSE: f64 = 1.0;

/// If the first search finds nothing at all, other mixes are tried on this many seconds from the
/// start.
const FIRST_SECONDS: f64 = 45.0;

/// What can be read of a tape, given its `edges` and, if it is a recording, its sound.
///
/// Whenever the tape seems to hold more than trusted files, `claim` is shown the files so far, and
/// may name what is another machine's or a turbo loader's.
pub fn read<S: Sound>(
    edges: &Signal,
    audio: Option<&S>,
    progress: &Progress,
    mut claim: impl FnMut(&[RescuedFile]) -> Claims,
) -> Result<Rescue, S::Error> {
    let slips = audio.map(S::slips).unwrap_or_default();
    let mut evidence = Evidence::new(edges, slips, audio.map(S::sample_rate));
    let mut rescue = evidence.conclude(0);
    let is_long = |doubt: &Span| doubt.end - doubt.start > LONGEST_PLAIN_PAUSE;
    if !rescue.is_clean() || evidence.plan().spans.iter().any(is_long) {
        evidence.claim(claim(&rescue.files));
    }
    let mut effort = Effort::for_recording(edges.duration().as_secs_f64());
    let (mixes, mut done) = (ChannelMix::all_of(audio), QUICK_END);
    for (pass, mix) in mixes.iter().enumerate() {
        let share = done..SEARCH_END + (1.0 - SEARCH_END) * pass as f32 / mixes.len() as f32;
        done = share.end;
        let plan = if pass == 0 { evidence.plan() } else { narrowed(evidence.plan(), &rescue) };
        if pass > 0 && plan.spans.is_empty() {
            break;
        } else if let Some(audio) = audio {
            let progress = Arc::clone(progress);
            let report = move |done| progress(share.start + done * (share.end - share.start));
            evidence.add(mix.search(audio, Arc::new(report), None, &plan, &mut effort)?);
            let equaliser = evidence.found.trainer.equaliser();
            if equaliser.is_some() && effort.allows_pass() {
                let (report, plan) = (Arc::new(|_| {}), evidence.plan());
                evidence.add(mix.search(audio, report, equaliser, &plan, &mut effort)?);
            }
        } else {
            progress(QUICK_END);
            evidence.add(mixes::search_edges(edges, &plan, &mut effort));
        }
        rescue = evidence.conclude(MOST_COPIES);
        // The search may have read a turbo loader that the quick pass could not.
        if !rescue.is_clean() && evidence.claim(claim(&rescue.files)) {
            rescue = evidence.conclude(MOST_COPIES);
        }
        if rescue.is_clean() || !effort.allows_pass() {
            break;
        }
    }
    Ok(rescue)
}

/// A later pass searches only near what earlier ones have found.
fn narrowed(plan: SearchPlan, so_far: &Rescue) -> SearchPlan {
    let is_blank = plan.likely.is_empty() && so_far.files.is_empty();
    let opening = 0.0..FIRST_SECONDS;
    let wanted = if is_blank { std::slice::from_ref(&opening) } else { &plan.likely };
    SearchPlan { spans: intersect(&plan.spans, wanted), ..plan }
}
