//! `oric tape extract`.

use std::path::PathBuf;

use anyhow::Result;
use oric_tape::{
    Block, Contents, FileKind, ForeignFile, HeaderlessBody, ListedFile, OtherSignal, Tape, TapeTime,
};

use super::{Force, findings};
use crate::force::Extracted;
use crate::input;
use crate::options::RecordingOptions;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A tape of any format, or a zip of them
    tape: PathBuf,
    /// The folder, which is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write only each file's body, as .bin
    #[arg(long)]
    raw: bool,
    /// Write the Oric's BASIC programs as text, in .bas
    #[arg(long, conflicts_with = "scheme")]
    basic: bool,
    /// Write the blocks of the framing that this file describes
    #[arg(long, value_name = "FILE.toml")]
    scheme: Option<PathBuf>,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    force: Force,
}

/// A file to be written, and where it is on the tape.
struct Piece(TapeTime, Extracted);

pub(super) fn run(args: &Args) -> Result<bool> {
    let set = input::open_tapes(&args.tape, &args.recording)?;
    let (mut pieces, mut is_clean) = (Vec::new(), set.passed_over.is_empty());
    for tape in set.tapes {
        let (more, is_tape_clean) = args.read(&tape)?;
        pieces.extend(more);
        is_clean &= is_tape_clean;
    }
    args.write(pieces)?;
    Ok(is_clean)
}

impl Args {
    /// What `tape` holds, and whether it is clean.
    fn read(&self, tape: &Tape) -> Result<(Vec<Piece>, bool)> {
        if let Some(scheme) = &self.scheme {
            let blocks = super::blocks(tape, scheme)?;
            let faults: Vec<_> = blocks.iter().filter_map(findings::block_fault).collect();
            faults.iter().for_each(|fault| log::warn!("{}: a block: {fault}", tape.name()));
            let is_clean = !blocks.is_empty() && faults.is_empty();
            return Ok((blocks.into_iter().map(Piece::of_block).collect(), is_clean));
        }
        let contents = super::contents(tape)?;
        findings::warn_of_doubts(tape.name(), &contents, OtherSignal::Extracted);
        for file in &contents.foreign {
            if let Some(fault) = findings::fault(file) {
                log::warn!("{}: \"{}\": {fault}", tape.name(), file.display_name());
            }
        }
        for listed in
            contents.files.iter().filter(|it| self.basic && it.file.kind() == FileKind::Basic)
        {
            findings::check_listing(tape.name(), listed);
        }
        if !self.raw && !self.basic {
            findings::warn_of_lost_speeds(tape.name(), &contents);
        }
        Ok((self.pieces(&contents), contents.is_clean()))
    }

    /// In the order of the tape, so that their numbers are those of `oric tape list`. Bodies
    /// with no header come last.
    fn pieces(&self, contents: &Contents) -> Vec<Piece> {
        let own = contents.files.iter().map(|listed| self.oric_piece(listed));
        let foreign = contents.foreign.iter().map(|file| self.foreign_piece(file));
        let mut pieces: Vec<_> = own.chain(foreign).collect();
        pieces.sort_by_key(|piece| piece.0);
        pieces.extend(contents.headerless.iter().map(|body| self.headerless_piece(body)));
        pieces
    }

    fn headerless_piece(&self, body: &HeaderlessBody) -> Piece {
        let lines = || body.basic_lines().into_iter().map(|line| line + "\n");
        let (extension, bytes) = match body.basic_address {
            Some(_) if self.basic => ("bas", lines().flat_map(String::into_bytes).collect()),
            _ => ("bin", body.bytes.clone()),
        };
        Piece::new(body.time.start, "no-header", extension, bytes)
    }

    fn oric_piece(&self, listed: &ListedFile) -> Piece {
        let ListedFile { file, position, .. } = listed;
        let piece = |extension, bytes| Piece::new(*position, &file.safe_name(), extension, bytes);
        if self.basic && file.kind() == FileKind::Basic {
            return piece("bas", file.labelled_listing().into_bytes());
        } else if self.raw {
            return piece("bin", file.body().to_vec());
        }
        let alone = Contents::of_files([listed.clone()]);
        let Piece(position, tap) = piece("tap", alone.tap.to_bytes());
        Piece(position, Extracted { doubts: alone.doubts(), ..tap })
    }

    fn foreign_piece(&self, file: &ForeignFile) -> Piece {
        let (extension, bytes) =
            if self.raw { ("bin", &file.body) } else { (file.extension(), &file.image) };
        Piece::new(file.position, &file.safe_name(), extension, bytes.clone())
    }

    fn write(&self, pieces: Vec<Piece>) -> Result<()> {
        let inputs: Vec<_> = [&self.tape].into_iter().chain(&self.scheme).collect();
        let files = pieces.into_iter().map(|piece| piece.1).collect();
        self.force.write_numbered(&self.folder, files, &inputs)
    }
}

impl Piece {
    fn new(position: TapeTime, name: &str, extension: &str, bytes: Vec<u8>) -> Self {
        Self(position, Extracted { name: format!("{name}.{extension}"), bytes, doubts: None })
    }

    fn of_block(block: Block) -> Self {
        Self::new(block.start, "", "bin", block.bytes)
    }
}
