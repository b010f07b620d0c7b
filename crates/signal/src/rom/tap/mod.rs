//! TAP: the bytes of a tape, with neither speed nor pauses.

mod basic;
mod file;
mod header;
mod listing;
mod program;
mod statements;
mod tokenise;

pub use self::listing::{Label, Listing, ListingError, ListingLine};
pub use self::tokenise::Tokenised;
use super::format::{LONGEST_NAME, MARKER, MOST_LEADER_JUNK, SYNC, leader_len, sync_run};
use crate::text;
pub use file::{Note, TapFile};
pub use header::{ArrayShape, FileKind, Header};
pub(crate) use statements::LoadStatement;

/// Fewer sync bytes than this are a leader only where a file is expected, or looks likely.
const SURE_SYNC_BYTES: usize = 3;

/// The files of a tape, and every byte around them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tap {
    pub(crate) leading: Vec<u8>,
    pub(crate) files: Vec<TapFile>,
}

impl Tap {
    /// Finds the files in `bytes`. Nothing is refused or dropped: [`Tap::to_bytes`] gives the same
    /// bytes back, but for what it pads.
    pub fn parse(bytes: &[u8]) -> Self {
        let mut at = next_file(bytes, 0);
        let leading = bytes[..at].to_vec();
        let mut files: Vec<TapFile> = Vec::new();
        while let Some(preamble) = Preamble::read(&bytes[at..]) {
            let following = &bytes[at + preamble.len..];
            let len = preamble.header.body_len(following);
            let far_short = len > following.len() + 1;
            let present =
                if far_short { cut_short_len(following) } else { len.min(following.len()) };
            let (body, rest) = following.split_at(present);
            let ends_in_sync = body.last() == Some(&SYNC);
            let trailing = &rest[..next_file(rest, usize::from(ends_in_sync))];
            let short_leader = leader_len(rest).is_some_and(|len| len < SURE_SYNC_BYTES);
            at += preamble.len + body.len() + trailing.len();
            files.push(TapFile {
                sync_bytes: preamble.sync_bytes,
                junk: preamble.junk.to_vec(),
                header: preamble.header,
                name: preamble.name.to_vec(),
                body: body.to_vec(),
                missing: len - present,
                ends_in_next_leader: ends_in_sync && trailing.is_empty() && short_leader,
                trailing: trailing.to_vec(),
            });
        }
        Self { leading, files }
    }

    /// Whether the tape ends inside a header or a name.
    pub fn ends_in_header(&self) -> bool {
        let stray = self.files.last().map_or(&self.leading, |file| &file.trailing);
        stray.windows(3).any(|window| window == [SYNC, SYNC, MARKER])
    }

    /// A tape of these files.
    pub fn from_files(files: impl IntoIterator<Item = TapFile>) -> Self {
        Self { leading: Vec::new(), files: files.into_iter().collect() }
    }

    /// The files, in order.
    pub fn files(&self) -> &[TapFile] {
        &self.files
    }

    /// The same, to change.
    pub fn files_mut(&mut self) -> &mut [TapFile] {
        &mut self.files
    }

    /// The bytes before the first file.
    pub fn leading(&self) -> &[u8] {
        &self.leading
    }

    /// Whether the tape has no bytes at all.
    pub fn is_empty(&self) -> bool {
        self.leading.is_empty() && self.files.is_empty()
    }

    /// Adds `other` at the end.
    pub fn append(&mut self, other: Self) {
        let stray = self.files.last_mut().map_or(&mut self.leading, |file| &mut file.trailing);
        stray.extend(other.leading);
        self.files.extend(other.files);
    }

    /// The contents of a TAP file. A file that is cut short is padded with zeros if another follows.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = self.leading.clone();
        for (index, file) in self.files.iter().enumerate() {
            bytes.extend(file.to_bytes());
            if index + 1 < self.files.len() {
                // Otherwise the next file would be read as the rest of this one.
                bytes.resize(bytes.len() + file.missing, 0);
            }
        }
        bytes
    }

    /// What is missing from the tape.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (number, file) in (1..).zip(&self.files) {
            let lack = if file.missing == 1 { Note::Padded } else { Note::CutShort(file.missing) };
            let lack = (file.missing > 0).then_some(lack);
            for note in lack.into_iter().chain(file.program_faults()) {
                warnings.push(format!("file {number} \"{}\": {note}", file.display_name()));
            }
        }
        if self.ends_in_header() {
            warnings.push(format!("the header of file {} is cut off", self.files.len() + 1));
        } else if !self.leading.is_empty() {
            let bytes = text::count(self.leading.len(), "byte");
            warnings.push(format!("the tape starts with {bytes} outside any file"));
        }
        warnings
    }
}

impl From<TapFile> for Tap {
    fn from(file: TapFile) -> Self {
        Self::from_files([file])
    }
}

/// All of a file that comes before its body.
struct Preamble<'a> {
    sync_bytes: usize,
    /// What lies between the sync bytes and the marker.
    junk: &'a [u8],
    header: Header,
    name: &'a [u8],
    len: usize,
}

impl<'a> Preamble<'a> {
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let sync_bytes = Some(sync_run(bytes)).filter(|&len| len > 0)?;
        let rest = &bytes[sync_bytes..];
        let junk = &rest[..rest.iter().take(MOST_LEADER_JUNK + 1).position(|&it| it == MARKER)?];
        let (header, rest) = rest[junk.len() + 1..].split_first_chunk()?;
        let name = &rest[..rest.iter().take(LONGEST_NAME + 1).position(|&byte| byte == 0)?];
        let len = bytes.len() - rest.len() + name.len() + 1;
        Some(Self { sync_bytes, junk, header: Header::from_bytes(*header), name, len })
    }

    /// Whether the header makes up for a poor leader, with `available` bytes from the leader on.
    fn is_convincing(&self, available: usize) -> bool {
        // Sync bytes at the end of the junk are a leader of their own.
        self.header.is_ordinary()
            && self.len + self.header.span() <= available + 1
            && !self.junk.ends_with(&[SYNC; 2])
    }
}

/// Each place where a file could start, with that file's preamble.
fn preambles(bytes: &[u8]) -> impl Iterator<Item = (usize, Preamble<'_>)> {
    (0..bytes.len())
        .filter(|&at| bytes[at] == SYNC && (at == 0 || bytes[at - 1] != SYNC))
        .filter_map(|at| Some((at, Preamble::read(&bytes[at..])?)))
}

/// Where the next file starts, or else the end. The last file may have `borrowed` sync bytes of it.
fn next_file(bytes: &[u8], borrowed: usize) -> usize {
    let found = preambles(bytes).find(|&(at, ref preamble)| {
        let is_sure = preamble.sync_bytes >= SURE_SYNC_BYTES;
        let has_leader = match at {
            0 => preamble.sync_bytes + borrowed >= 2,
            _ => is_sure || preamble.sync_bytes == 2 && preamble.header.is_ordinary(),
        };
        has_leader && preamble.junk.is_empty()
            || (at == 0 || is_sure) && preamble.is_convincing(bytes.len() - at)
    });
    found.map_or(bytes.len(), |(at, _)| at)
}

/// How much of `bytes` belongs to a body that they are too few for. A leader inside a body is
/// data, unless the body cannot be whole anyway and an ordinary file follows to the byte.
fn cut_short_len(bytes: &[u8]) -> usize {
    let fits = |(at, preamble): &(usize, Preamble)| {
        let rest = bytes.get(at + preamble.len + preamble.header.span()..);
        preamble.sync_bytes >= SURE_SYNC_BYTES
            && preamble.junk.is_empty()
            && preamble.header.is_ordinary()
            && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(&[SYNC; 2]))
    };
    preambles(bytes).find(fits).map_or(bytes.len(), |(at, _)| at)
}
