//! Mending a file by hand.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use oric_signal::text::count;

use super::{Contents, ListedFile, content_hash};

/// A change to one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Its name.
    Name(String),
    /// Whether it starts by itself.
    Autorun(bool),
    /// One byte, which is then no longer in doubt.
    Poke {
        /// Where it loads. An array counts from zero.
        address: u16,
        /// What it is to be, which may be what it is.
        value: u8,
    },
}

impl Contents {
    /// Makes `edit` to the file at `index`, and records it.
    ///
    /// # Errors
    /// If there is no such file, or it has no such address.
    pub fn edit(&mut self, index: usize, edit: &Edit) -> Result<(), String> {
        let (files, before) = (count(self.files.len(), "file"), content_hash(self.tap.files()));
        let no_file = || format!("there is no file {}: it has {files}", index + 1);
        let listed = self.files.get_mut(index).ok_or_else(no_file)?;
        let file = listed.file.clone();
        match *edit {
            Edit::Name(ref name) => listed.file = file.clone().with_name(name),
            Edit::Autorun(autoruns) if autoruns == file.autoruns() => {}
            Edit::Autorun(autoruns) => listed.file = file.clone().with_autorun(autoruns),
            Edit::Poke { address, value } => listed.poke(address, value)?,
        }
        listed.header_edited |= listed.file.preamble() != file.preamble();
        self.tap.files_mut()[index] = listed.file.clone();
        self.edited_from.get_or_insert(before);
        Ok(())
    }
}

impl ListedFile {
    fn poke(&mut self, address: u16, value: u8) -> Result<(), String> {
        let (first, length) = (self.file.address().unwrap_or(0), self.file.body().len());
        let (name, offset) = (self.file.display_name(), usize::from(address.wrapping_sub(first)));
        *self.file.body_mut().get_mut(offset).ok_or_else(|| {
            let bytes = count(length, "byte");
            format!("${address:04X} is not in \"{name}\", which has {bytes} from ${first:04X}")
        })? = value;
        let changed = |runs: &[RangeInclusive<u16>], has_it: bool| {
            let others = self.offsets(runs).filter(|&at| at != offset);
            let offsets =
                Vec::from_iter(BTreeSet::from_iter(others.chain(has_it.then_some(offset))));
            let address = |offset: usize| first.wrapping_add(offset as u16);
            let runs = offsets.chunk_by(|a, b| a + 1 == *b);
            runs.map(|run| address(run[0])..=address(run[run.len() - 1])).collect()
        };
        (self.doubtful, self.inferred, self.edited) = (
            changed(&self.doubtful, false),
            changed(&self.inferred, false),
            changed(&self.edited, true),
        );
        self.marked_lines = None;
        Ok(())
    }
}
