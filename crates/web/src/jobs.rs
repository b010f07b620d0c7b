//! The jobs that need no Oric to be shown: checking a recording, mending it, and making one to play.

use std::io::Cursor;

use oric_lab::{Lab, Report};
use oric_player::FileSet;
use oric_tape::{
    Channel, Contents, Conversion, Converted, Doubts, Edit, Encoding, OtherSignal, Signal, Source,
    Speed, Tape, first_speed, listed_files,
};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::browser::show_progress;
use crate::mending::{self, Rescued};
use crate::oric::shelf;
use crate::remedies::reword;
use crate::report::{File, json};

const KEPT_AS_RECORDED: &str = "it is played at the speed it was recorded at, since part of it is \
    in no file of the ROM's format, and another speed would leave that out. It may be for the \
    tape's own loader";

/// The files that the user has chosen for a job. Several are takes of one tape, or its tracks.
#[wasm_bindgen]
pub struct Takes {
    channel: Option<Channel>,
    tapes: Vec<Tape>,
    doubts: Vec<Source>,
    /// Why each file of a zip that may be a tape was passed over.
    passed_over: Vec<String>,
    conversion: Conversion,
}

/// What the lab has found.
#[wasm_bindgen(getter_with_clone)]
pub struct Checked {
    /// The verdict on each tape, as JSON.
    pub verdicts: String,
    /// What the rescue decoder has read of them all.
    pub rescued: Rescued,
    /// Its doubtful bytes, as JSON.
    pub suspects: String,
    /// The bytes of each body that it has read without a header, as JSON.
    pub headerless: String,
    /// What is doubtful or is not in that TAP.
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
struct Verdict {
    name: String,
    /// Whether every file loads, and would on a real Oric.
    right: bool,
    headline: String,
    html: String,
}

/// A tape as sound for a real Oric.
#[wasm_bindgen(getter_with_clone)]
pub struct Rendered {
    /// The sound.
    pub wav: Vec<u8>,
    /// Its files, as JSON.
    pub files: String,
    /// What to type on the Oric.
    pub command: String,
    /// Why each file that is not at the chosen speed is not.
    pub notes: Vec<String>,
    /// What is doubtful in it or left out.
    pub warnings: Vec<String>,
}

#[wasm_bindgen]
impl Takes {
    /// `channel` is `left`, `right` or `mix`. With any other, it is the one that holds the data.
    #[wasm_bindgen(constructor)]
    pub fn new(channel: &str) -> Self {
        let channel = match channel {
            "left" => Some(Channel::Left),
            "right" => Some(Channel::Right),
            "mix" => Some(Channel::Mix),
            _ => None,
        };
        let conversion = Conversion::default();
        Self { channel, tapes: Vec::new(), doubts: Vec::new(), passed_over: Vec::new(), conversion }
    }

    /// Opens a tape, a zip of them, or the doubts of a TAP that is added later.
    pub fn add(&mut self, name: &str, bytes: Vec<u8>) -> Result<(), String> {
        let source = Source::from_bytes(name, bytes);
        if Doubts::is_named_so(name.as_ref()) {
            self.doubts.push(source);
            return Ok(());
        }
        let set = FileSet::from_source(source).map_err(words)?;
        if !self.tapes.is_empty() {
            self.conversion = self.conversion.merging_takes();
        }
        let on_channel = |tape: Tape| self.channel.map(|it| tape.with_channel(it)).unwrap_or(tape);
        for tape in set.tapes.into_iter().map(on_channel) {
            self.tapes.push(tape.with_doubts_in(&self.doubts).map_err(words)?);
        }
        self.passed_over.extend(set.passed_over);
        Ok(())
    }

    /// Loads each tape on the best of `roms`, which lie end to end, and rescues them together.
    pub fn check(&self, roms: &[u8]) -> Result<Checked, String> {
        let lab = Lab::new([shelf(roms).best().clone()]);
        let (mut verdicts, mut contents, mut warnings) = (vec![], Contents::default(), vec![]);
        let mut transcripts = Vec::new();
        for tape in &self.tapes {
            let transcript = tape.transcribe(Speed::Fast, show_progress).map_err(words)?;
            contents = match tape.doubts() {
                Some(_) => tape.contents().map_err(words)?,
                None => transcript.contents(),
            };
            transcripts.push(transcript.clone());
            warnings = named(tape, contents.warnings(OtherSignal::LeftOut));
            verdicts.push(verdict(&lab.verify_transcript(transcript).map_err(words)?)?);
        }
        if self.tapes.len() > 1 {
            let (name, mut tap) = ("rescued.tap".as_ref(), Cursor::new(Vec::new()));
            let merged = self.conversion.run(&self.tapes, name, &mut tap, show_progress);
            let merged = merged.map_err(words)?;
            (contents, warnings) = (merged.contents.unwrap_or_default(), merged.warnings);
        }
        Ok(Checked {
            verdicts: json(&verdicts),
            rescued: Rescued::of(&contents),
            suspects: json(&mending::suspects(&contents, &transcripts).map_err(words)?),
            headerless: json(&Vec::from_iter(contents.headerless.iter().map(|body| &body.bytes))),
            warnings: self.warnings(warnings),
        })
    }

    /// The one TAP with these `pokes`, which are JSON: for each, the file's index, an address and a value.
    pub fn mend(&self, pokes: &str) -> Result<Rescued, String> {
        let mut contents =
            self.tapes.first().ok_or("there is no TAP")?.contents().map_err(words)?;
        for (file, address, value) in serde_json::from_str::<Vec<_>>(pokes).map_err(words)? {
            contents.edit(file, &Edit::Poke { address, value })?;
        }
        Ok(Rescued::of(&contents))
    }

    /// Makes the sound that `oric tape convert` would. `encoding` is `turbo`, `f16` or `slow`, and
    /// with any other each file keeps its own.
    pub fn render(&self, encoding: &str, rate: u32) -> Result<Rendered, String> {
        let encoding = match encoding {
            "turbo" => Some(Encoding::Turbo),
            "f16" => Some(Encoding::F16),
            "slow" => Some(Encoding::Slow),
            _ => None,
        };
        let (mut signal, mut converted) = self.convert(encoding, rate)?;
        let has_other_signal = converted.contents.iter().any(|it| !it.undecoded.is_empty());
        if encoding.is_some() && has_other_signal {
            (signal, converted) = self.convert(None, rate)?;
            converted.notes.push(KEPT_AS_RECORDED.into());
        }
        let mut wav = Cursor::new(Vec::new());
        oric_tape::write_signal_wav(&signal, rate, &mut wav)
            .map_err(|cause| format!("{}: {cause}", self.tapes[0].name()))?;
        let files: Vec<_> = listed_files(&signal.with_margins()).iter().map(File::new).collect();
        Ok(Rendered {
            wav: wav.into_inner(),
            files: json(&files),
            command: first_speed(&signal).unwrap_or_default().cload().into(),
            notes: converted.notes,
            warnings: self.warnings(converted.warnings),
        })
    }

    fn convert(
        &self,
        encoding: Option<Encoding>,
        rate: u32,
    ) -> Result<(Signal, Converted), String> {
        let conversion = self.conversion.with_sample_rate(rate);
        let conversion = encoding.map_or(conversion, |it| conversion.with_encoding(it));
        conversion.render(&self.tapes, show_progress).map_err(words)
    }

    /// What reading has shown to be wrong with the files, and then the job's own warnings.
    fn warnings(&self, of_job: Vec<String>) -> Vec<String> {
        let of_files = self.tapes.iter().flat_map(|tape| named(tape, tape.all_warnings()));
        let all = self.passed_over.iter().cloned().chain(of_files).chain(of_job);
        all.map(|warning| reword(&warning, "")).collect()
    }
}

fn words(error: impl ToString) -> String {
    error.to_string()
}

fn named(tape: &Tape, warnings: Vec<String>) -> Vec<String> {
    warnings.iter().map(|warning| format!("{}: {warning}", tape.name())).collect()
}

fn verdict(report: &Report) -> Result<Verdict, String> {
    Ok(Verdict {
        name: report.tape.clone(),
        right: report.is_right() && !report.fails_through_circuit(),
        headline: report.headline(),
        html: report.to_reworded_html(&|advice| reword(advice, &report.tape)).map_err(words)?,
    })
}
