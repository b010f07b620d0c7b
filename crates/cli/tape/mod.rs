//! `oric tape`: looking into tapes and converting them, with no emulator.

mod convert;
mod edit;
mod extract;
pub(crate) mod findings;
mod line;
mod list;
mod listing;
mod make;
mod wear;

use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use oric_tape::{Block, Contents, Conversion, Encoding, Playback, Scheme, Tape, TapeTime};

use crate::force::Force;
use crate::{FAILED, progress};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List the files on a tape, and say whose tape it is
    List(list::Args),
    /// Convert a tape, rescue a recording, or merge several takes of one
    Convert(convert::Args),
    /// Write each file on a tape into a folder
    Extract(extract::Args),
    /// Rename a file, set its autorun or poke its bytes, into a new TAP
    Edit(edit::Args),
    /// Make a tape from a BASIC listing or a binary, or a listing from a tape
    Make(make::Args),
    /// Play a tape through the faults of a worn cassette, into a WAV
    Wear(Box<wear::Args>),
    /// Play a tape to a real Oric, through the sound output
    Play(line::PlayArgs),
    /// Record a cassette or a real Oric's save, through the sound input
    Record(line::RecordArgs),
    /// List the sound inputs and outputs
    Devices,
}

pub(crate) fn run(command: Command) -> Result<ExitCode> {
    let is_clean = match command {
        Command::List(args) => list::run(&args)?,
        Command::Convert(args) => convert::run(&args)?,
        Command::Extract(args) => extract::run(&args)?,
        Command::Edit(args) => edit::run(&args)?,
        Command::Make(args) => make::run(&args)?,
        Command::Wear(args) => wear::run(&args).map(|()| true)?,
        Command::Play(args) => line::play(&args)?,
        Command::Record(args) => line::record(&args)?,
        Command::Devices => line::devices()?,
    };
    Ok(if is_clean { ExitCode::SUCCESS } else { FAILED.into() })
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EncodingName {
    /// What CSAVE writes
    Fast,
    /// What CSAVE writes with ,S
    Slow,
    /// The shortest waves that the ROM reads, for a digital playback device
    F16,
    /// A short loader, then checked blocks at over 2,000 bytes a second
    Turbo,
}

impl From<EncodingName> for Encoding {
    fn from(name: EncodingName) -> Self {
        match name {
            EncodingName::Fast => Self::Fast,
            EncodingName::Slow => Self::Slow,
            EncodingName::F16 => Self::F16,
            EncodingName::Turbo => Self::Turbo,
        }
    }
}

/// What the options that `convert` and `play` share ask for.
fn conversion(
    rate: u32,
    encoding: Option<EncodingName>,
    as_is: bool,
    gap: Option<TapeTime>,
) -> Conversion {
    let conversion = Conversion::default().with_sample_rate(rate);
    let conversion = match encoding {
        Some(encoding) => conversion.with_encoding(encoding.into()),
        None if as_is => conversion.as_is(),
        None => conversion,
    };
    gap.into_iter().fold(conversion, Conversion::with_gap)
}

pub(crate) fn contents(tape: &Tape) -> Result<Contents> {
    Ok(tape.contents_with_progress(progress::bar("Reading"))?)
}

/// The blocks of the scheme that is described at `description`.
fn blocks(tape: &Tape, description: &Path) -> Result<Vec<Block>> {
    let scheme = Scheme::open(description)?;
    let signal = progress::while_reading(tape).any_signal(&Playback::default())?;
    let blocks = scheme.blocks(&signal);
    if blocks.is_empty() {
        log::warn!("{}: no block fits {}", tape.name(), description.display());
    }
    Ok(blocks)
}
