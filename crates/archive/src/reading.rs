//! Reading each tape by itself, once.

use std::ops::Range;
use std::path::{Path, PathBuf};

use oric_lab::Lab;
use oric_player::FileSet;
use oric_signal::TurboPair;
use oric_tape::text::{count, printable};
use oric_tape::{
    Contents, ListedFile, Rescue, Signal, Source, Speed, Tape, TapeTime, Transcript, content_hash,
};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::catalogue::Foreign;
use crate::folder::Input;
use crate::store::Store;

/// All that was read of one tape.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Reading {
    pub(crate) files: Vec<ListedFile>,
    /// Where each of them lies.
    pub(crate) spans: Vec<Range<TapeTime>>,
    /// A TAP has none of these.
    pub(crate) rescue: Rescue,
    pub(crate) turbo: Vec<TurboPair>,
    /// Kept only if there is undecoded signal, which may be for a program's own loader.
    pub(crate) edges: Signal,
}

/// As much of a reading as stays in memory.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Outline {
    /// Within the folder. A zip counts as a folder, and joined tracks have ` + ` between them.
    pub(crate) name: String,
    /// The file that it is or is in, and its place among that file's tapes.
    pub(crate) origin: (String, usize),
    /// Where its [`Reading`] is in the store.
    #[serde(skip)]
    pub(crate) key: PathBuf,
    #[serde(skip)]
    pub(crate) path: PathBuf,
    pub(crate) is_tap: bool,
    pub(crate) length: TapeTime,
    /// What is on it, in order.
    pub(crate) items: Vec<Item>,
    pub(crate) foreign: Vec<Foreign>,
    /// What is wrong with the sound of each file that is in doubt, and what to do about that.
    pub(crate) flaws: Vec<(Range<TapeTime>, String)>,
    pub(crate) warnings: Vec<String>,
    /// Whether its file lacks part of the tape.
    pub(crate) is_incomplete: bool,
    pub(crate) is_cut_off: bool,
    /// About how many bytes are doubtful, missing or undecoded.
    pub(crate) loss: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Item {
    pub(crate) start: TapeTime,
    /// There is none for undecoded signal, or if the header is a guess.
    pub(crate) file: Option<KnownFile>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct KnownFile {
    /// Its place among the reading's files.
    pub(crate) index: usize,
    /// Its header and name.
    pub(crate) preamble: Vec<u8>,
    /// The hash of its content, if all of that is trusted.
    pub(crate) hash: Option<String>,
}

/// The tapes in `input`, and what is wrong with any that cannot be read.
pub(crate) fn read(input: &Input, store: &Store) -> Result<(Vec<Outline>, Vec<String>)> {
    let folder = Path::new("readings").join(&input.name);
    let key = |member: usize| folder.join(member.to_string());
    let (mut outlines, faults) =
        store.remembered(folder.join("outlines"), &input.stamps(), || {
            let FileSet { tapes, passed_over: mut faults, .. } = open(&input.path)?;
            let mut outlines = Vec::new();
            for (member, tape) in tapes.iter().enumerate() {
                match of(tape) {
                    Ok((outline, reading)) => {
                        store.put(key(member), &reading)?;
                        let (name, origin) =
                            (input.shorten(tape.name()), (input.shown_name(), member));
                        outlines.push(Outline { name, origin, ..outline });
                    }
                    Err(error) => faults.push(error.to_string()),
                }
            }
            Ok((outlines, Vec::from_iter(faults.iter().map(|fault| input.shorten(fault)))))
        })?;
    for outline in &mut outlines {
        (outline.key, outline.path) = (key(outline.origin.1), input.path.clone());
    }
    Ok((outlines, faults))
}

pub(crate) fn open(path: &Path) -> Result<FileSet> {
    FileSet::from_source(Source::open(path)?)
}

/// Reads `tape`. Its outline has yet to be told where it is.
pub(crate) fn of(tape: &Tape) -> Result<(Outline, Reading)> {
    if tape.tap().is_some() {
        let contents = tape.contents()?;
        let spans = contents.files.iter().map(|listed| listed.position..listed.position).collect();
        let outline = Outline { is_tap: true, ..Outline::of(tape, &contents) };
        return Ok((outline, Reading { files: contents.files, spans, ..Reading::default() }));
    }
    let transcript = tape.transcribe(Speed::Fast, |_| {})?;
    let contents = transcript.contents();
    let is_worn = contents.files.iter().any(|listed| !listed.is_trusted());
    let outline = Outline {
        length: transcript.edges.duration(),
        flaws: if is_worn { flaws(&transcript)? } else { Vec::new() },
        is_cut_off: transcript.is_cut_off(),
        loss: transcript.rescue.loss(),
        ..Outline::of(tape, &contents)
    };
    let (spans, turbo) = (transcript.spans(), transcript.turbo_pairs());
    let Transcript { edges, rescue, .. } = transcript;
    let edges = if rescue.undecoded.is_empty() { Signal::default() } else { edges };
    Ok((outline, Reading { files: contents.files, spans, rescue, turbo, edges }))
}

fn flaws(transcript: &Transcript) -> Result<Vec<(Range<TapeTime>, String)>> {
    let report = Lab::new([]).verify_transcript(transcript.clone())?;
    let flaws = report.files.into_iter().filter_map(|file| {
        let (Range { start, end }, finding) = (file.position?, file.findings.into_iter().next()?);
        // What a remedy goes on to say of commands, the archive has done already.
        let remedy = finding.remedy.split("; `").next().filter(|it| !it.contains('`'))?;
        let advice = format!("{}. {}.", finding.flaw, remedy.trim_end_matches('.'));
        Some((TapeTime::from_secs_f64(start)..TapeTime::from_secs_f64(end), advice))
    });
    Ok(flaws.collect())
}

impl Outline {
    fn of(tape: &Tape, contents: &Contents) -> Self {
        let files = contents.files.iter().enumerate().map(|(index, listed)| Item {
            start: listed.position,
            file: listed.header_trusted.then(|| KnownFile {
                index,
                preamble: listed.file.preamble(),
                hash: listed.is_trusted().then(|| content_hash([&listed.file])),
            }),
        });
        let undecoded =
            contents.undecoded.iter().map(|time| Item { start: time.start, file: None });
        let mut items: Vec<_> = files.chain(undecoded).collect();
        items.sort_by_key(|item| item.start);
        let mut warnings = [tape.all_warnings(), contents.backwards_notes()].concat();
        let damaged = contents.foreign.iter().filter(|file| !file.intact).count();
        warnings.extend((damaged > 0).then(|| format!("{} damaged", count(damaged, "file"))));
        Self {
            items,
            foreign: contents.foreign.iter().map(Foreign::of).collect(),
            warnings: warnings.iter().map(|warning| printable(warning)).collect(),
            is_incomplete: contents.is_incomplete || contents.tap.ends_in_header(),
            ..Self::default()
        }
    }

    pub(crate) fn reading(&self, store: &Store) -> Result<Reading> {
        store.get(&self.key)
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &KnownFile> {
        self.items.iter().filter_map(|item| item.file.as_ref())
    }
}
