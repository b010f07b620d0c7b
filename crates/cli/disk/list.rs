//! `oric disk list`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use oric_disk::System;
use oric_disk::sedoric::{self, Block, File};
use oric_tape::text::{count, printable, printable_json};
use serde::Serialize;

use crate::table::{self, Column, figures, words};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A disk image of any format, or a zip with one
    disk: PathBuf,
    /// Print a line of JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Listing {
    disk: String,
    name: String,
    boots: bool,
    clean: bool,
    free_sectors: Option<usize>,
    files: Vec<Row>,
}

/// The type and the addresses are those of its first block.
#[derive(Serialize)]
struct Row {
    name: String,
    #[serde(rename = "type")]
    kind: Option<String>,
    start: Option<u16>,
    end: Option<u16>,
    length: usize,
    autorun: Option<bool>,
    protected: bool,
    notes: Vec<String>,
}

const COLUMNS: [Column<Row>; 6] = [
    words("Name", |row| Some(row.name.clone())),
    words("Type", |row| row.kind.clone()),
    words("Addresses", |row| Some(format!("${:04X}-${:04X}", row.start?, row.end?))),
    figures("Bytes", |row| Some(row.length.to_string())),
    words("Autorun", |row| Some(if row.autorun? { "yes" } else { "no" }.into())),
    words("Protected", |row| row.protected.then(|| "yes".into())),
];

pub(super) fn run(args: &Args) -> Result<bool> {
    let (disk, files) = super::open(&args.disk)?;
    let listing = Listing {
        disk: args.disk.display().to_string(),
        name: sedoric::volume_name(&disk).unwrap_or_default(),
        boots: disk.system() == System::Microdisc,
        clean: files.iter().all(|file| file.blocks.is_ok()),
        free_sectors: sedoric::free_sector_count(&disk),
        files: files.iter().map(Row::of).collect(),
    };
    let out = &mut io::stdout().lock();
    if args.json {
        writeln!(out, "{}", printable_json(&serde_json::to_string(&listing)?))?;
    } else {
        let otherwise = if listing.boots { "a disk that boots" } else { "a data disk" };
        let what = disk.system().foreign_name().unwrap_or(otherwise);
        let (path, files) = (printable(&listing.disk), count(files.len(), "file"));
        let free = listing.free_sectors.map(|it| format!(", {} free", count(it, "sector")));
        writeln!(out, "{path}: \"{}\", {what}, {files}{}", listing.name, free.unwrap_or_default())?;
        table::write(out, &COLUMNS, &listing.files, |row| &row.notes)?;
    }
    Ok(listing.clean)
}

impl Row {
    fn of(file: &File) -> Self {
        let blocks = file.blocks.as_deref().unwrap_or_default();
        let in_memory = blocks.first().filter(|block| block.has_addresses());
        let notes = [
            file.blocks.as_ref().err().map(|cause| format!("cannot be read: {cause}")),
            (blocks.len() > 1).then(|| format!("merged from {} files", blocks.len())),
            in_memory
                .filter(|it| it.starts_elsewhere())
                .map(|it| format!("starts at ${:04X}", it.run)),
        ];
        Self {
            name: file.name.to_string(),
            kind: blocks.first().map(|block| block.kind().to_string()),
            start: in_memory.map(|block| block.start),
            end: in_memory.map(|block| block.end),
            length: blocks.iter().map(|block| block.data.len()).sum(),
            autorun: in_memory.map(Block::autoruns),
            protected: file.is_protected,
            notes: notes.into_iter().flatten().collect(),
        }
    }
}
