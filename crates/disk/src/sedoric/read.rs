//! Reading the directory and the files. Only the links are believed: the counts are wrong on many disks.

use std::collections::BTreeSet;

use oric_signal::text;

use super::*;

/// The files of `disk`, in the order of its directory.
///
/// # Errors
/// If it has no Sedoric directory, or that is damaged.
pub fn files(disk: &Disk) -> Result<Vec<File>, Error> {
    Reader::new(disk).files()
}

/// What a listing by Sedoric is headed with, without its colours.
pub fn volume_name(disk: &Disk) -> Option<String> {
    let name = &sector(disk, LABEL).ok()?[NAME_IN_LABEL];
    let name = Vec::from_iter(name.iter().copied().filter(|byte| (b' '..=b'~').contains(byte)));
    Some(text::escape(name.trim_ascii()))
}

/// No sector is read twice, so no loop of links, and no file that many entries share, is endless.
pub(super) struct Reader<'a> {
    disk: &'a Disk,
    pub(super) visited: BTreeSet<Link>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(disk: &'a Disk) -> Self {
        Self { disk, visited: BTreeSet::new() }
    }

    pub(super) fn files(&mut self) -> Result<Vec<File>, Error> {
        let sectors = self.directory()?.into_iter();
        let entries = sectors.flat_map(|(_, bytes)| bytes[PREAMBLE..].as_chunks().0);
        let file = |&[name @ .., track, sector, _, flags]: &[u8; ENTRY_BYTES]| File {
            name: Name(name),
            is_protected: flags & PROTECTED != 0,
            blocks: self.blocks([track, sector]),
        };
        Ok(entries.filter(|entry| !is_free(entry)).map(file).collect())
    }

    pub(super) fn directory(&mut self) -> Result<Vec<(Link, &'a Bytes)>, Error> {
        let is_bitmap =
            |it: &Bytes| it[0] == HEADER_MARK && it[1] == 0 && (16..=19).contains(&it[7]);
        sector(self.disk, BITMAPS[0]).ok().filter(|it| is_bitmap(it)).ok_or(Error::NotSedoric)?;
        self.chain(DIRECTORY)
    }

    fn visit(&mut self, link: Link) -> Result<&'a Bytes, Error> {
        let is_new = self.visited.insert(link);
        if is_new { sector(self.disk, link) } else { Err(Error::WrongLink(link[0], link[1])) }
    }

    fn chain(&mut self, mut link: Link) -> Result<Vec<(Link, &'a Bytes)>, Error> {
        let mut chain = Vec::new();
        while link[1] != 0 {
            let bytes = self.visit(link)?;
            chain.push((link, bytes));
            link = [bytes[0], bytes[1]];
        }
        Ok(chain)
    }

    fn blocks(&mut self, first: Link) -> Result<Vec<Block>, Error> {
        let mut descriptors = self.chain(first)?.into_iter().map(|(_, bytes)| bytes);
        let mut blocks = Vec::new();
        while let Some(header) = descriptors.next().filter(|bytes| bytes[2] == HEADER_MARK) {
            let later = descriptors.by_ref().flat_map(|bytes| bytes[2..].as_chunks().0);
            let links = header[HEADER_BYTES..].as_chunks().0.iter().chain(later);
            let (start, end, run) = (word(header, 4), word(header, 6), word(header, 8));
            let mut block = Block { type_bits: header[3], start, end, run, data: Vec::new() };
            for &link in links.take(word(header, 10).into()) {
                block.data.extend(self.visit(link)?);
            }
            if block.has_addresses() {
                let length = usize::from(end.wrapping_sub(start)) + 1;
                block.data = block.data.get(..length).ok_or(Error::WrongDescriptor)?.into();
            }
            blocks.push(block);
        }
        if blocks.is_empty() { Err(Error::WrongDescriptor) } else { Ok(blocks) }
    }
}

pub(super) fn is_free(entry: &[u8; ENTRY_BYTES]) -> bool {
    entry[0] == 0
}
