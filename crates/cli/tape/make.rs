//! `oric tape make`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use oric_machine::{Model, RomFamily};
use oric_native::output::Output;
use oric_player::{parse_address, tape_name_for};
use oric_tape::text::{count, printable};
use oric_tape::{
    DEFAULT_SAMPLE_RATE, FileKind, ListingLine, OtherSignal, Source, Tap, TapFile, Tape, Tokenised,
};

use super::{EncodingName, Force, findings};

const MEMORY: usize = 1 << 16;
const LONGEST_NAME: usize = 16;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A BASIC listing, or with --at a binary. For the reverse, a tape
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The .tap, .wav, .ort or .csw to write. A .bas or .txt gets a tape's BASIC program as text
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Take IN as a binary that loads at this hexadecimal address
    #[arg(long, value_name = "ADDR", value_parser = parse_address)]
    at: Option<u16>,
    /// The name on the tape [default: the one that a listing was extracted with, or that of IN in capitals]
    #[arg(long, value_parser = parse_name)]
    name: Option<String>,
    /// Start the file once it has loaded
    #[arg(long)]
    autorun: bool,
    /// How the file is written, if OUT is sound or pulses [default: fast]
    #[arg(long)]
    encoding: Option<EncodingName>,
    #[command(flatten)]
    force: Force,
}

pub(super) fn parse_name(text: &str) -> Result<String, String> {
    let fits = text.len() <= LONGEST_NAME && text.chars().all(|it| (' '..='~').contains(&it));
    fits.then(|| text.into())
        .ok_or(format!("a name has up to {LONGEST_NAME} characters of plain ASCII"))
}

pub(super) fn run(args: &Args) -> Result<bool> {
    let source = Source::open(&args.input)?;
    let mut output = args.force.create_tape(&args.output, &[&args.input])?;
    let extension = args.output.extension().unwrap_or_default();
    if ["bas", "txt"].iter().any(|text| extension.eq_ignore_ascii_case(text)) {
        return write_listing(source, output);
    }
    let name = tape_name_for(&args.input);
    let (file, is_whole) = match args.at {
        Some(address) => (binary(&source, &name, address)?, true),
        None => program(&source, &name)?,
    };
    let file = args.name.iter().fold(file, TapFile::with_name);
    let (name, autoruns) = (file.display_name(), args.autorun || file.autoruns());
    let file = file.with_autorun(autoruns);
    file.notes().iter().for_each(|note| log::warn!("{}: {note}", source.name()));
    let conversion = super::conversion(DEFAULT_SAMPLE_RATE, args.encoding, false, None);
    conversion.run(&[Tap::from(file.clone()).into()], &args.output, &mut output, |_| {})?;
    args.force.commit_tape(output, None)?;
    let path = printable(&args.output.display().to_string());
    let length = count(file.body().len(), "byte");
    let (kind, start, end) = (file.kind(), file.header().start, file.header().end);
    writeln!(io::stdout(), "{path}: \"{name}\", {kind}, {length} at ${start:04X}-${end:04X}")?;
    Ok(is_whole)
}

fn binary(source: &Source, name: &str, address: u16) -> Result<TapFile> {
    let bytes = source.read(MEMORY as u64, "a binary")?;
    let (path, length) = (source.name(), bytes.len());
    ensure!(length > 0, "{path}: the file is empty");
    let fits = usize::from(address) + length <= MEMORY;
    ensure!(fits, "{path}: {length} bytes at ${address:04X} run past $FFFF");
    Ok(TapFile::code(name, address, bytes))
}

/// The program of a listing, and whether it has all that may have been meant for it.
fn program(source: &Source, name: &str) -> Result<(TapFile, bool)> {
    let (path, head) = (source.name(), source.head(4096)?);
    ensure!(!head.is_empty(), "{path}: the file is empty");
    ensure!(
        oric_tape::text::is_text(&head),
        "{path}: this is not a listing. For a binary add --at ADDR; for a tape use `oric tape convert`"
    );
    let listing = oric_player::read_listing(source)?;
    listing.notes.iter().for_each(|note| log::info!("{path}: {note}"));
    listing.warnings.iter().for_each(|warning| log::warn!("{path}: {warning}"));
    let is_basic = listing.lines.iter().any(|line| line.number.is_some());
    ensure!(
        is_basic,
        "{path}: there is no numbered line of BASIC in it. For a binary add --at ADDR"
    );
    let program = Tokenised::of(name, &listing).context(path.to_owned())?;
    if let Some(place) = program.first_line_beyond(Model::Atmos.usual_himem(RomFamily::Atmos)) {
        log::warn!("{path}: line {place}: from here on the program runs only after GRAB");
    }
    let commands = listing.closing_commands().iter().filter(|line| !line.text.trim().is_empty());
    for ListingLine { place, text, .. } in commands {
        log::warn!("{path}: line {place}: \"{text}\" has no line number, and is left out");
    }
    // What follows RUN is no part of the program, but what comes before it may have lost its number.
    let first = listing.closing_commands().first();
    let file = match &listing.label {
        Some(label) => program.file.with_name(&label.name).with_autorun(label.autoruns),
        None => program.file,
    };
    Ok((file, first.is_none_or(ListingLine::is_about_program)))
}

fn write_listing(source: Source, output: Output) -> Result<bool> {
    let tape = Tape::from_source(source)?;
    let (contents, name) = (super::contents(&tape)?, tape.name());
    let programs: Vec<_> =
        contents.files.iter().filter(|it| it.file.kind() == FileKind::Basic).collect();
    let listed = match (&programs[..], programs.len()) {
        ([listed], _) => listed,
        ([], _) => bail!("{name}: there is no BASIC program on it"),
        (_, many) => {
            bail!("{name}: it has {many} BASIC programs; `oric tape extract --basic` writes each")
        }
    };
    findings::warn_of_doubts(name, &contents, OtherSignal::LeftOut);
    let is_whole = findings::check_listing(name, listed);
    output.fill(|output| output.write_all(listed.file.labelled_listing().as_bytes()))?;
    Ok(is_whole && contents.is_clean())
}
