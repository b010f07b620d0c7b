//! `oric tape convert`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use oric_tape::text::{count, printable};
use oric_tape::{Contents, DEFAULT_SAMPLE_RATE, Format, TapeTime};

use super::{EncodingName, Force, findings};
use crate::options::RecordingOptions;
use crate::{input, progress};

#[derive(clap::Args)]
#[command(override_usage = "oric tape convert [OPTIONS] <IN>... <OUT>")]
pub(crate) struct Args {
    /// TAPs or tracks to join, or takes of one tape to merge, and last the .tap, .wav, .ort or .csw to write
    // One list, so that options may stand between them.
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// How the files are written [default: as they were found; fast for a TAP]
    #[arg(long)]
    encoding: Option<EncodingName>,
    /// The sample rate of a WAV or CSW
    #[arg(long, value_name = "HZ", default_value_t = DEFAULT_SAMPLE_RATE)]
    rate: u32,
    /// The pause between files [default: 3 in a WAV that is encoded; a recording keeps its own]
    #[arg(long, value_name = "SECONDS", value_parser = parse_gap, allow_negative_numbers = true)]
    gap: Option<TapeTime>,
    /// Copy a recording's edges without decoding or mending them
    #[arg(long, conflicts_with = "encoding")]
    as_is: bool,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    force: Force,
}

pub(super) fn parse_gap(text: &str) -> Result<TapeTime, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..f64::INFINITY).contains(seconds));
    seconds.map(TapeTime::from_secs_f64).ok_or("a gap is a number of seconds, from 0")
}

pub(super) fn run(args: &Args) -> Result<bool> {
    let Some((output_path, inputs @ [_, ..])) = args.paths.split_last() else {
        bail!("<OUT> is missing: name a tape to convert, and then the file to write");
    };
    let format = Format::of_path(output_path)?;
    let (mut tapes, mut has_all) = (Vec::new(), true);
    for path in inputs {
        let set = input::open_tapes(path, &args.recording)?;
        has_all &= set.passed_over.is_empty();
        tapes.extend(set.tapes);
    }
    let mut output = args.force.create_tape(output_path, inputs)?;
    let conversion = super::conversion(args.rate, args.encoding, args.as_is, args.gap);
    let conversion = if inputs.len() > 1 { conversion.merging_takes() } else { conversion };
    let converted =
        conversion.run(&tapes, output_path, &mut output, progress::bar("Converting"))?;
    args.force.commit_tape(output, converted.contents.as_ref().and_then(Contents::doubts))?;

    converted.warnings.iter().for_each(|warning| log::warn!("{warning}"));
    let name = printable(&output_path.display().to_string());
    let Some(contents) = &converted.contents else {
        writeln!(io::stdout(), "{name}: the signal, as it is")?;
        return Ok(has_all && converted.is_clean);
    };
    if format == Format::Tap {
        findings::warn_of_lost_speeds(&name, contents);
    }
    let doubtful = contents.files.iter().filter(|listed| !listed.is_trusted()).count();
    let doubts = if doubtful > 0 { format!(", {doubtful} in doubt") } else { String::new() };
    writeln!(io::stdout(), "{name}: {}{doubts}", count(contents.files.len(), "file"))?;
    Ok(has_all && converted.is_clean)
}
