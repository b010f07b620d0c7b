//! `oric tape list`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use oric_tape::Tape;
use oric_tape::text::{count, minutes_and_seconds, printable, printable_json};

use super::findings;
use super::listing::{Listing, Row};
use crate::input;
use crate::options::RecordingOptions;
use crate::table::{self, Column, figures, words};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A tape of any format, or a zip of them
    tape: PathBuf,
    /// Print a line of JSON for each tape
    #[arg(long)]
    json: bool,
    /// Print the text of BASIC programs too, with doubtful bytes between {? and ?}
    #[arg(long, conflicts_with = "scheme")]
    basic: bool,
    /// List the blocks of the framing that this file describes
    #[arg(long, value_name = "FILE.toml")]
    scheme: Option<PathBuf>,
    #[command(flatten)]
    recording: RecordingOptions,
}

pub(super) fn run(args: &Args) -> Result<bool> {
    let set = input::open_tapes(&args.tape, &args.recording)?;
    let mut is_clean = set.passed_over.is_empty();
    for (index, tape) in set.tapes.iter().enumerate() {
        if index > 0 && !args.json {
            writeln!(io::stdout())?;
        }
        is_clean &= list(tape, args)?;
    }
    Ok(is_clean)
}

/// Lists a recording as it would be with no options, and says whether it is clean.
#[cfg(feature = "desktop")]
pub(super) fn with_defaults(path: &std::path::Path) -> Result<bool> {
    let recording = RecordingOptions::default();
    run(&Args { tape: path.into(), json: false, basic: false, scheme: None, recording })
}

fn list(tape: &Tape, args: &Args) -> Result<bool> {
    let (listing, undecoded) = match &args.scheme {
        Some(scheme) => (Listing::of_blocks(tape, &super::blocks(tape, scheme)?), Vec::new()),
        None => {
            let contents = super::contents(tape)?;
            for note in contents.backwards_notes() {
                log::warn!("{}: {note}", tape.name());
            }
            (Listing::of_contents(tape, &contents, args.basic), contents.undecoded)
        }
    };
    let out = &mut io::BufWriter::new(io::stdout().lock());
    if args.json {
        writeln!(out, "{}", printable_json(&serde_json::to_string(&listing)?))?;
    } else {
        write_title(out, &listing)?;
        table::write(out, &COLUMNS, &listing.files, |row| &row.notes)?;
        for stretch in &undecoded {
            let [from, to] = [stretch.start, stretch.end].map(findings::position);
            writeln!(out, "Not decoded: the signal from {from} to {to} is in no file")?;
        }
        for body in &listing.headerless {
            writeln!(out, "No header: {}; `oric tape extract` writes them", body.description)?;
        }
        write_programs(out, &listing)?;
    }
    out.flush()?;
    Ok(listing.clean)
}

fn write_title(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    let Listing { tape, machines, files, .. } = listing;
    let tape = printable(tape);
    match (files.len(), machines.join(" and ")) {
        (0, _) if !listing.headerless.is_empty() => writeln!(out, "{tape}: no header was found"),
        (0, _) => writeln!(out, "{tape}: nothing was found"),
        (blocks, whose) if whose.is_empty() => writeln!(out, "{tape}: {}", count(blocks, "block")),
        (files, whose) => writeln!(out, "{tape}: {whose} tape, {}", count(files, "file")),
    }
}

const COLUMNS: [Column<Row>; 9] = [
    figures("Position", |row| Some(minutes_and_seconds(row.position, 1))),
    words("Name", |row| row.trusted.map(|_| format!("\"{}\"", row.name))),
    words("Type", |row| Some(row.kind.clone())),
    words("Addresses", |row| Some(format!("${:04X}-${:04X}", row.start?, row.end?))),
    figures("Bytes", |row| Some(row.length.to_string())),
    words("Autorun", |row| Some(if row.autorun? { "yes" } else { "no" }.into())),
    words("Speed", |row| row.speed.clone()),
    words("Checksum", |row| {
        Some(format!("${:02X} {}", row.checksum?, if row.trusted? { "ok" } else { "bad" }))
    }),
    figures("Errors", |row| Some(row.errors?.to_string())),
];

fn write_programs(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    let mut write = |title: String, lines: &Option<Vec<String>>| {
        let Some(lines) = lines else { return Ok(()) };
        writeln!(out, "\n{title}:")?;
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    };
    for (number, row) in (1..).zip(&listing.files) {
        write(format!("File {number} \"{}\"", row.name), &row.basic)?;
    }
    for body in &listing.headerless {
        write(format!("At {}", minutes_and_seconds(body.position, 1)), &body.basic)?;
    }
    Ok(())
}
