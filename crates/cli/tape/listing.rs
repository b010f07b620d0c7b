//! What `oric tape list` knows of a tape. These types are its JSON, so fields are only ever added.

use std::ops::{Range, RangeInclusive};

use oric_tape::{
    Block, Contents, FileKind, ForeignFile, HeaderlessBody, ListedFile, Tape, TapeTime,
    content_hash,
};
use serde::Serialize;

use super::findings;

#[derive(Default, Serialize)]
pub(super) struct Listing {
    pub(super) tape: String,
    pub(super) machines: Vec<String>,
    pub(super) clean: bool,
    sha256: Option<String>,
    pub(super) files: Vec<Row>,
    undecoded: Vec<Span<f64>>,
    pub(super) headerless: Vec<Headerless>,
    backwards: Vec<Span<f64>>,
    gaps: Vec<Span<f64>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Span<T> {
    start: T,
    end: T,
}

impl Span<f64> {
    fn of(time: &Range<TapeTime>) -> Self {
        Self { start: seconds(time.start), end: seconds(time.end) }
    }
}

/// Bytes that are in no file.
#[derive(Serialize)]
pub(super) struct Headerless {
    pub(super) position: f64,
    length: usize,
    errors: usize,
    breaks: usize,
    start: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) basic: Option<Vec<String>>,
    #[serde(skip)]
    pub(super) description: String,
}

impl Headerless {
    fn of(body: &HeaderlessBody, with_basic: bool) -> Self {
        Self {
            position: seconds(body.time.start),
            length: body.bytes.len(),
            errors: body.doubtful_bytes,
            breaks: body.breaks,
            start: body.basic_address,
            basic: (with_basic && body.basic_address.is_some()).then(|| body.basic_lines()),
            description: findings::headerless(body),
        }
    }
}

/// A file of any machine, or a block. What does not apply to it is `None`.
#[derive(Default, Serialize)]
pub(super) struct Row {
    machine: Option<String>,
    pub(super) position: f64,
    pub(super) name: String,
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) start: Option<u16>,
    pub(super) end: Option<u16>,
    pub(super) length: usize,
    pub(super) autorun: Option<bool>,
    pub(super) speed: Option<String>,
    pub(super) checksum: Option<u8>,
    pub(super) trusted: Option<bool>,
    pub(super) errors: Option<usize>,
    doubtful: Vec<Span<u16>>,
    inferred: Vec<Span<u16>>,
    copies: Vec<f64>,
    edited: Vec<Span<u16>>,
    header_edited: bool,
    sha256: Option<String>,
    pub(super) notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) basic: Option<Vec<String>>,
}

impl Listing {
    pub(super) fn of_contents(tape: &Tape, contents: &Contents, with_basic: bool) -> Self {
        let own = contents.files.iter().map(|listed| Row::of_oric(listed, with_basic));
        let mut files: Vec<_> = own.chain(contents.foreign.iter().map(Row::of_foreign)).collect();
        files.sort_by(|a, b| a.position.total_cmp(&b.position));
        let headerless = contents.headerless.iter().map(|body| Headerless::of(body, with_basic));
        Self {
            sha256: (!contents.files.is_empty()).then(|| content_hash(contents.tap.files())),
            undecoded: contents.undecoded.iter().map(Span::of).collect(),
            headerless: headerless.collect(),
            backwards: contents.backwards.iter().map(Span::of).collect(),
            ..Self::new(tape, files, contents.is_clean())
        }
    }

    pub(super) fn of_blocks(tape: &Tape, blocks: &[Block]) -> Self {
        let is_clean = !blocks.is_empty() && !blocks.iter().any(|block| block.breaks_off);
        Self::new(tape, blocks.iter().map(Row::of_block).collect(), is_clean)
    }

    fn new(tape: &Tape, files: Vec<Row>, clean: bool) -> Self {
        let mut machines = Vec::new();
        for machine in files.iter().filter_map(|row| row.machine.as_ref()) {
            if !machines.contains(machine) {
                machines.push(machine.clone());
            }
        }
        let gaps = tape.gaps().iter().map(|gap| Span::of(&gap.time)).collect();
        let (tape, warnings) = (tape.name().into(), tape.all_warnings());
        Self { tape, machines, clean, files, gaps, warnings, ..Self::default() }
    }
}

impl Row {
    fn of_oric(listed: &ListedFile, with_basic: bool) -> Self {
        let (file, speed) = (&listed.file, listed.speed.map(|speed| speed.to_string()));
        let notes = file.notes().into_iter().map(|note| note.to_string());
        let span = |run: &RangeInclusive<u16>| Span { start: *run.start(), end: *run.end() };
        Self {
            machine: Some("Oric".into()),
            position: seconds(listed.position),
            name: file.display_name(),
            kind: file.kind().to_string(),
            start: file.address(),
            end: file.address().map(|_| file.header().end),
            length: file.body().len(),
            autorun: Some(file.autoruns()),
            speed: if listed.is_turbo { Some("turbo".into()) } else { speed },
            checksum: None,
            trusted: Some(listed.is_trusted()),
            errors: Some(listed.doubtful_bytes()),
            doubtful: listed.doubtful.iter().map(span).collect(),
            inferred: listed.inferred.iter().map(span).collect(),
            copies: listed.copies.iter().copied().map(seconds).collect(),
            edited: listed.edited.iter().map(span).collect(),
            header_edited: listed.header_edited,
            sha256: Some(content_hash([file])),
            notes: notes.chain(listed.notes()).collect(),
            basic: (with_basic && file.kind() == FileKind::Basic).then(|| listed.basic_lines()),
        }
    }

    fn of_foreign(file: &ForeignFile) -> Self {
        let last = (file.body.len() + file.missing).saturating_sub(1) as u16;
        Self {
            machine: Some(file.computer.to_string()),
            position: seconds(file.position),
            name: file.display_name(),
            kind: file.kind.into(),
            start: file.address,
            end: file.address.map(|start| start.wrapping_add(last)),
            length: file.body.len(),
            speed: Some(file.format.into()),
            checksum: file.checksum,
            trusted: Some(file.intact),
            notes: findings::fault(file).into_iter().collect(),
            ..Self::default()
        }
    }

    fn of_block(block: &Block) -> Self {
        let (position, length) = (seconds(block.start), block.bytes.len());
        let notes = findings::block_fault(block).into_iter().collect();
        Self { position, kind: "block".into(), length, notes, ..Self::default() }
    }
}

/// To the millisecond.
fn seconds(time: TapeTime) -> f64 {
    (time.as_secs_f64() * 1000.0).round() / 1000.0
}
