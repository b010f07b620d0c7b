//! One file of a tape.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{ArrayShape, FileKind, Header};
use crate::rom::format::{BASIC_START, MARKER, NAME_LEN, SYNC};
use crate::text;

/// The ROM needs four sync bytes, and so do emulators that play a TAP as it stands.
const USUAL_SYNC_BYTES: usize = 4;
/// Fewer bytes than this between two files are padding, and no data for a loader of their own.
const LEAST_LOOSE_DATA: usize = 64;
const FIRST_FREE_ADDRESS: u16 = 0x0400;
const LAST_RAM_ADDRESS: u16 = 0xBFFF;

/// A header, a name and a body, and any bytes between them and the next file.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct TapFile {
    pub(crate) sync_bytes: usize,
    /// Bytes between the sync bytes and the marker. They are kept, but not played.
    pub(crate) junk: Vec<u8>,
    pub(crate) header: Header,
    pub(crate) name: Vec<u8>,
    pub(crate) body: Vec<u8>,
    pub(crate) missing: usize,
    pub(crate) ends_in_next_leader: bool,
    pub(crate) trailing: Vec<u8>,
}

impl TapFile {
    /// A file with any header. The name ends at a zero byte; bytes beyond the header's length
    /// become [trailing](Self::trailing) ones.
    pub fn new(header: Header, name: impl AsRef<[u8]>, body: impl Into<Vec<u8>>) -> Self {
        let mut body = body.into();
        let len = header.body_len(&body);
        let trailing = body.split_off(len.min(body.len()));
        Self {
            sync_bytes: USUAL_SYNC_BYTES,
            junk: Vec::new(),
            header,
            name: name.as_ref().iter().copied().take_while(|&byte| byte != 0).collect(),
            missing: len - body.len(),
            body,
            ends_in_next_leader: false,
            trailing,
        }
    }

    /// A block of memory that loads at `start`.
    pub fn code(name: impl AsRef<[u8]>, start: u16, body: impl Into<Vec<u8>>) -> Self {
        Self::of_type(Header::CODE, name.as_ref(), start, body.into())
    }

    /// A tokenised BASIC program, as it stands in memory from $0501 to its closing zero link.
    pub fn basic(name: impl AsRef<[u8]>, program: impl Into<Vec<u8>>) -> Self {
        // The end address is where variables will start, so the ROM saves one byte too many.
        let mut body = program.into();
        body.push(0);
        Self::of_type(Header::BASIC, name.as_ref(), BASIC_START, body)
    }

    fn of_type(file_type: u8, name: &[u8], start: u16, body: Vec<u8>) -> Self {
        let last = u16::try_from(body.len().saturating_sub(1)).unwrap_or(u16::MAX);
        let end = start.saturating_add(last);
        Self::new(Header { spare: [0; 3], file_type, autorun: 0, end, start }, name, body)
    }

    /// The same file, starting by itself or not.
    #[must_use]
    pub fn with_autorun(mut self, autorun: bool) -> Self {
        self.header.autorun = if autorun { Header::AUTORUN } else { 0 };
        self
    }

    /// The same file, with these [trailing](Self::trailing) bytes in place of its own.
    #[must_use]
    pub fn with_trailing(self, trailing: Vec<u8>) -> Self {
        Self { trailing, ..self }
    }

    /// The same file under another name, which ends at a zero byte.
    #[must_use]
    pub fn with_name(self, name: impl AsRef<[u8]>) -> Self {
        Self { name: name.as_ref().iter().copied().take_while(|&byte| byte != 0).collect(), ..self }
    }

    /// As much of the body as there is, to change.
    pub fn body_mut(&mut self) -> &mut [u8] {
        &mut self.body
    }

    /// What two copies of a file have in common, whatever their leaders, names, autorun and padding.
    /// Hashes of it are stored, so it is fixed.
    pub fn content(&self) -> Vec<u8> {
        let mut body = [self.body(), self.padding()].concat();
        if self.kind() == FileKind::Basic {
            // CSAVE adds whichever byte happens to follow the program.
            body.pop();
        }
        let (start, length) = (self.header.start.to_le_bytes(), (body.len() as u32).to_le_bytes());
        let loose = if self.has_loose_data() { self.trailing() } else { &[] };
        [&start[..], &length, &body, loose].concat()
    }

    /// The header.
    pub fn header(&self) -> Header {
        self.header
    }

    /// What the ROM takes the file to be.
    pub fn kind(&self) -> FileKind {
        self.header.kind()
    }

    /// Where the body loads. An array goes wherever `RECALL` puts it.
    pub fn address(&self) -> Option<u16> {
        (self.header.file_type != Header::ARRAY).then_some(self.header.start)
    }

    /// The shape of an array that `STORE` has saved.
    pub fn array_shape(&self) -> Option<ArrayShape> {
        let mut shapes = self.header.array_shapes(&self.body).filter(|_| self.address().is_none());
        shapes.find(|&(_, length)| length == self.body.len() + self.missing).map(|(shape, _)| shape)
    }

    /// Whether the file starts by itself.
    pub fn autoruns(&self) -> bool {
        self.header.autorun != 0
    }

    /// The name's bytes, which may be anything but zero.
    pub fn name(&self) -> &[u8] {
        &self.name
    }

    /// The name in printable ASCII, with `\xNN` for any other byte.
    pub fn display_name(&self) -> String {
        text::escape(&self.name)
    }

    /// The name in letters, digits, `-` and `_`, for use in the name of a file on disk.
    pub fn safe_name(&self) -> String {
        text::safe_name(&self.name)
    }

    /// As much of the body as there is.
    pub fn body(&self) -> &[u8] {
        &self.body
    }

    /// How many bytes the body lacks.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// The bytes after the body that belong to no file. A program's own loader may want them.
    pub fn trailing(&self) -> &[u8] {
        &self.trailing
    }

    /// Whether those bytes are more than padding.
    pub fn has_loose_data(&self) -> bool {
        let loose = &self.trailing;
        loose.len() >= LEAST_LOOSE_DATA && loose.iter().any(|&byte| byte != loose[0])
    }

    /// What is unusual about the file.
    pub fn notes(&self) -> Vec<Note> {
        let Header { start, end, .. } = self.header;
        let addressed = self.address().is_some();
        let notes = [
            (self.missing == 1, Note::Padded),
            (self.missing > 1, Note::CutShort(self.missing)),
            (self.ends_in_next_leader, Note::EndsInNextLeader),
            (addressed && end < start, Note::EndBelowStart),
            (addressed && start < FIRST_FREE_ADDRESS, Note::LoadsOverSystem),
            (addressed && end.max(start) > LAST_RAM_ADDRESS, Note::LoadsPastRam),
            (self.name.len() > NAME_LEN, Note::LongName),
            (!self.trailing.is_empty(), Note::Trailing(self.trailing.len())),
            (!self.junk.is_empty(), Note::JunkInLeader(self.junk.len())),
        ];
        let notes = notes.into_iter().filter_map(|(holds, note)| holds.then_some(note));
        notes.chain(self.program_faults()).collect()
    }

    /// What lies between the leader and the body: the marker, the header and the name.
    pub fn preamble(&self) -> Vec<u8> {
        [&[MARKER][..], &self.header.to_bytes(), &self.name, &[0]].concat()
    }

    /// The byte that completes a body which is one short, as many tools leave it.
    pub fn padding(&self) -> &'static [u8] {
        if self.missing == 1 { &[0] } else { &[] }
    }

    /// The same file with the leader that emulators expect of a TAP.
    #[must_use]
    pub fn with_usual_leader(self) -> Self {
        Self { sync_bytes: USUAL_SYNC_BYTES, junk: Vec::new(), ends_in_next_leader: false, ..self }
    }

    /// The file as it stands in a TAP.
    pub fn to_bytes(&self) -> Vec<u8> {
        let leader = [&vec![SYNC; self.sync_bytes][..], &self.junk].concat();
        [&leader[..], &self.preamble(), &self.body, &self.trailing].concat()
    }
}

impl fmt::Debug for TapFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, header, len) = (self.display_name(), self.header, self.body.len());
        write!(f, "TapFile(\"{name}\", {header:02X?}, {len} bytes, {:?})", self.notes())
    }
}

/// Something unusual about a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Note {
    /// The last byte is missing, and is played as zero.
    #[error("the last byte is missing, and is padded with a zero")]
    Padded,
    /// So many bytes are missing that the file cannot load.
    #[error("cut short: the last {0} bytes are missing")]
    CutShort(usize),
    /// The file seems a byte short, so that its last byte is a sync byte of the next file.
    #[error("seems one byte short, and is padded from the next leader")]
    EndsInNextLeader,
    /// The end address is below the start address.
    #[error("the end address is below the start, so the ROM loads one byte")]
    EndBelowStart,
    /// The file loads over the stack, the system's variables or the VIA.
    #[error("loads over the system's memory below $0400")]
    LoadsOverSystem,
    /// The file reaches into the ROM's addresses.
    #[error("loads past $BFFF, where nothing is stored")]
    LoadsPastRam,
    /// The name is longer than the ROM allows for.
    #[error("the name is over 16 bytes, which upsets BASIC 1.0")]
    LongName,
    /// So many bytes follow that belong to no file.
    #[error("followed by {} outside any file", text::count(*.0, "byte"))]
    Trailing(usize),
    /// So many bytes lie between the leader and the marker, where the ROM skips them.
    #[error("the leader has {} of junk, which the ROM skips", text::count(*.0, "byte"))]
    JunkInLeader(usize),
    /// A BASIC program does not end with a zero link.
    #[error("the program has no end marker, so an Oric may hang once it has loaded")]
    NoEndMarker,
    /// A BASIC program's chain of lines is broken, first at this address.
    #[error("the program is damaged at ${0:04X}, so an Oric may lose lines")]
    BrokenLines(u16),
}
