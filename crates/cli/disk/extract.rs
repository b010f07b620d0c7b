//! `oric disk extract`.

use std::path::PathBuf;

use anyhow::Result;
use oric_disk::sedoric::{Block, Name};
use oric_tape::text::safe_name;

use crate::force::{Extracted, Force};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A disk image of any format, or a zip with one
    disk: PathBuf,
    /// The folder, which is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write only each file's bytes, as .bin. A file of records is always written so
    #[arg(long)]
    raw: bool,
    #[command(flatten)]
    force: Force,
}

pub(super) fn run(args: &Args) -> Result<bool> {
    let (_, files) = super::open(&args.disk)?;
    let mut pieces = Vec::new();
    for file in &files {
        match &file.blocks {
            Ok(blocks) => pieces.push(args.piece(file.name, blocks)),
            Err(cause) => log::warn!("{}: {} is left out: {cause}", args.disk.display(), file.name),
        }
    }
    let has_all = pieces.len() == files.len();
    let pieces = pieces.into_iter().map(|(name, bytes)| Extracted { name, bytes, doubts: None });
    args.force.write_numbered(&args.folder, pieces.collect(), &[&args.disk]).map(|()| has_all)
}

impl Args {
    /// The name and the contents of what is written for one file.
    fn piece(&self, name: Name, blocks: &[Block]) -> (String, Vec<u8>) {
        let stem = safe_name(&name.to_bytes());
        let tapes = blocks.iter().map(|block| Some(block.to_tape(name)?.to_bytes()));
        let Some(tapes) = tapes.collect::<Option<Vec<_>>>().filter(|_| !self.raw) else {
            return (format!("{stem}.bin"), blocks.iter().flat_map(|it| it.data.clone()).collect());
        };
        for Block { run, .. } in blocks.iter().filter(|block| block.starts_elsewhere()) {
            log::warn!("{name}: a tape cannot start at ${run:04X}; after CLOAD, type CALL#{run:X}");
        }
        (format!("{stem}.tap"), tapes.concat())
    }
}
