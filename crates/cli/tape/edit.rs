//! `oric tape edit`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use oric_player::parse_address;
use oric_tape::text::{count, printable};
use oric_tape::{Edit, Format, OtherSignal};

use super::make::parse_name;
use super::{Force, findings};
use crate::options::RecordingOptions;
use crate::{input, stdout};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("edits").required(true).multiple(true))]
pub(crate) struct Args {
    /// A tape of any format
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The .tap to write. The edits, and what is still in doubt, go in a file beside it
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Which file, counted from 1, if the tape has several
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    file: Option<u32>,
    /// Rename it
    #[arg(long, group = "edits", value_parser = parse_name)]
    name: Option<String>,
    /// Start it once it has loaded
    #[arg(long, group = "edits", conflicts_with = "no_autorun")]
    autorun: bool,
    /// Do not
    #[arg(long, group = "edits")]
    no_autorun: bool,
    /// Set the byte that loads at an address; both are hexadecimal
    #[arg(long, group = "edits", value_name = "ADDR=BYTE", value_parser = parse_poke)]
    poke: Vec<Edit>,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    force: Force,
}

fn parse_poke(text: &str) -> Result<Edit, String> {
    let (address, value) = text.split_once('=').ok_or("it is written as in 0510=4A")?;
    let number = |text: &str| parse_address(text.trim()).map_err(|cause| cause.to_string());
    let value = number(value).ok().and_then(|value| value.try_into().ok());
    Ok(Edit::Poke { address: number(address)?, value: value.ok_or("a byte is from 00 to FF")? })
}

pub(super) fn run(args: &Args) -> Result<bool> {
    let (name, path) = (args.input.display(), printable(&args.output.display().to_string()));
    let is_tap = Format::of_path(&args.output).is_ok_and(|format| format == Format::Tap);
    ensure!(is_tap, "{path}: edits are written to a .tap, which `oric tape convert` takes further");
    let tape = input::open_tape(&args.input, &args.recording)?;
    let mut output = args.force.create_tape(&args.output, &[&args.input])?;
    let mut contents = super::contents(&tape)?;
    let files = count(contents.files.len(), "file");
    let is_clear = args.file.is_some() || contents.files.len() <= 1;
    ensure!(is_clear, "{name}: it has {files}; name one with --file, counted from 1");

    let autorun = (args.autorun || args.no_autorun).then_some(Edit::Autorun(args.autorun));
    let edits = Vec::from_iter(args.name.clone().map(Edit::Name).into_iter().chain(autorun));
    let index = args.file.map_or(0, |number| number as usize - 1);
    for edit in edits.iter().chain(&args.poke) {
        contents.edit(index, edit).map_err(|cause| anyhow!("{name}: {cause}"))?;
    }
    output.write_all(&contents.tap.to_bytes())?;
    args.force.commit_tape(output, contents.doubts())?;
    if !contents.is_clean() || !contents.foreign.is_empty() {
        findings::warn_of_doubts(&path, &contents, OtherSignal::LeftOut);
    }
    findings::warn_of_lost_speeds(&path, &contents);
    let edited = contents.files[index].file.display_name();
    stdout::say(format!("{path}: {files}, with \"{edited}\" edited"));
    Ok(contents.is_clean())
}
