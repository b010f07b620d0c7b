//! What the page needs for mending a rescued tape by hand, byte by byte.

use oric_tape::text::count;
use oric_tape::{Contents, DoubtfulByte, Error, ListedFile, Transcript};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::report::json;

/// Only so many of a file's bytes get a waveform. Nobody mends more by hand.
const MOST_WAVES: usize = 2000;
const POINTS_IN_A_WAVE: usize = 600;
/// A waveform shows this share of a byte's length on either side of it. `mender.ts` has it too.
const MARGIN: f64 = 0.25;

/// A TAP, as the rescue decoder has read it or as it has been mended since.
#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Rescued {
    /// It may be empty.
    pub tap: Vec<u8>,
    /// The file that goes beside it, or nothing.
    pub doubts: Vec<u8>,
    /// Its files, as JSON.
    pub files: String,
    /// How far it can be trusted, as the end of a sentence.
    pub trust: String,
}

/// Only a file that has been in doubt comes with its bytes and lines.
#[derive(Serialize)]
struct File<'a> {
    name: String,
    start: u16,
    body: &'a [u8],
    lines: Vec<(usize, Vec<String>)>,
}

/// A doubtful byte.
#[derive(Serialize)]
pub(crate) struct Suspect {
    file: usize,
    offset: usize,
    /// The decoder's choice first.
    readings: Vec<u8>,
    seconds: Option<f64>,
    /// From -127 to 127, whatever its level.
    wave: Vec<i8>,
}

impl<'a> File<'a> {
    fn of(listed: &'a ListedFile) -> Self {
        let ListedFile { file, doubtful, edited, .. } = listed;
        let is_shown = !doubtful.is_empty() || !edited.is_empty();
        Self {
            name: file.display_name(),
            start: file.address().unwrap_or(0),
            body: if is_shown { file.body() } else { &[] },
            lines: if is_shown { file.words_of_lines(&listed.doubt_of_each()) } else { Vec::new() },
        }
    }
}

impl Rescued {
    pub(crate) fn of(contents: &Contents) -> Self {
        Self {
            tap: contents.tap.to_bytes(),
            doubts: contents.doubts().map(|doubts| doubts.to_json()).unwrap_or_default(),
            files: json(&Vec::from_iter(contents.files.iter().map(File::of))),
            trust: trust(contents),
        }
    }
}

/// The doubtful bytes of `contents`, with their sound from whichever of the `takes` gave their times.
pub(crate) fn suspects(contents: &Contents, takes: &[Transcript]) -> Result<Vec<Suspect>, Error> {
    let mut suspects = Vec::new();
    for (file, listed) in contents.files.iter().enumerate() {
        let has_it = |take: &&Transcript| take.spans().iter().any(|it| it.start == listed.position);
        let stretch = |DoubtfulByte { time, .. }: &DoubtfulByte| {
            let (start, end) = (time.start.as_secs_f64(), time.end.as_secs_f64());
            start - MARGIN * (end - start)..end + MARGIN * (end - start)
        };
        let stretches: Vec<_> = listed.details.iter().take(MOST_WAVES).map(stretch).collect();
        let audio = takes.iter().find(has_it).and_then(|take| take.tape.audio());
        let waves = audio.filter(|_| !stretches.is_empty());
        let waves = waves.map(|audio| oric_lab::waveforms(audio, &stretches, POINTS_IN_A_WAVE));
        let waves = waves.transpose()?.unwrap_or_default();
        let offsets = listed.doubt_of_each().into_iter().enumerate().filter(|it| it.1);
        suspects.extend(offsets.enumerate().map(|(number, (offset, _))| {
            let details = listed.details.get(number);
            let others = details.map_or(&[][..], |it| &it.other_readings);
            Suspect {
                file,
                offset,
                readings: [&[listed.file.body()[offset]], others].concat(),
                seconds: details.map(|it| it.time.start.as_secs_f64()),
                wave: waves.get(number).map(|wave| at_full_height(wave)).unwrap_or_default(),
            }
        }));
    }
    Ok(suspects)
}

fn at_full_height(wave: &[f32]) -> Vec<i8> {
    let peak = wave.iter().fold(f32::MIN_POSITIVE, |peak, sample| sample.abs().max(peak));
    wave.iter().map(|sample| (sample / peak * f32::from(i8::MAX)) as i8).collect()
}

fn trust(contents: &Contents) -> String {
    let doubtful = contents.files.iter().filter(|file| !file.is_trusted()).count();
    let files = count(contents.files.len(), "file");
    let edited = contents.files.iter().flat_map(|file| file.edited.clone()).flatten().count();
    match doubtful {
        _ if contents.is_empty() && contents.undecoded.is_empty() => "no file.".into(),
        0 if contents.is_clean() && edited > 0 => {
            format!("{files}, with {} set by hand and the rest trusted.", count(edited, "byte"))
        }
        0 if contents.is_clean() && contents.foreign.is_empty() => {
            format!("{files}, with every byte trusted.")
        }
        0 => format!("{files}, but not all of the tape."),
        _ => format!("{files}, {doubtful} with bytes in doubt."),
    }
}
