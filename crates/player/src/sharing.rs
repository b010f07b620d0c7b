//! What of a running Oric can be given to others, and what may be taken from them.

use std::io::Cursor;
use std::path::Path;

use oric_disk::Disk;
use oric_machine::{Machine, Reel, Set};
use oric_tape::{DEFAULT_SAMPLE_RATE, FileKind, Format, Source, Speed, Tap, TapFile, text};

use crate::disks::BLANK_LABEL;
use crate::inlay::is_of_saves;
use crate::roms::is_original;
use crate::{Error, Inlay, Media, RomShelf};

/// Where every BASIC keeps the start of its program, and that of the variables which follow it.
const PROGRAM_START: u16 = 0x009A;
const VARIABLES_START: u16 = 0x009C;
const USUAL_PROGRAM_START: usize = 0x0501;

/// What brings a game from a stranger.
#[derive(Clone, Copy, PartialEq)]
pub enum Carrier {
    /// The link itself. It holds nothing that unpacks further, so a few bytes stay a few.
    Link,
    /// A file on the page's own server.
    Server,
}

impl Carrier {
    /// The most bytes that a game may have, once it is unpacked.
    pub fn limit(self) -> u64 {
        match self {
            Self::Link => 256 << 10,
            Self::Server => 64 << 20,
        }
    }

    /// Fails unless `source` is a game that this may bring. A ROM is none, and neither is a
    /// snapshot, which has a ROM in it.
    pub fn admit(self, source: &Source) -> Result<(), Error> {
        let refuse = |cause: &str| Err(Error::of(source.name(), cause));
        let members = source.zip_members()?;
        let sizes = members.iter().flatten().map(|member| member.size());
        if sizes.fold(0, u64::saturating_add).max(source.size()?) > self.limit() {
            return refuse("it unpacks to more than a link may bring");
        }
        let is_packed = |tapes: &[oric_tape::Tape]| {
            members.is_some() || tapes.iter().any(|it| it.tap().is_none())
        };
        match Media::from_source(source.clone())? {
            Media::Roms(_) => refuse("a link may not bring a ROM"),
            Media::Snapshot(_) => refuse("a link may not bring a snapshot, which holds a ROM"),
            Media::Set(set) if !set.roms.is_empty() => refuse("a link may not bring a ROM"),
            Media::Set(set) if self == Self::Link && is_packed(&set.tapes) => {
                refuse("a link holds only a TAP, a disk or a listing")
            }
            Media::Set(_) | Media::Listing(_) => Ok(()),
        }
    }
}

/// A game, as files that start it when they are opened together.
pub struct Shareable {
    /// What it is called.
    pub title: String,
    /// Where in the Oric it is, in words.
    pub place: &'static str,
    /// The name and the contents of each file.
    pub files: Vec<(String, Vec<u8>)>,
}

impl Shareable {
    /// The disks as they came, the tapes in the deck and the BASIC program in memory, the one that is
    /// running first. Whichever holds one of the original `roms` is left out.
    pub fn all_in(machine: &Machine, roms: &RomShelf) -> Vec<Self> {
        let Set { mut reels, mut disks } = machine.set();
        // The user's saves are the user's own.
        reels.retain(|reel| !is_of_saves(reel.label()));
        disks.retain(|disk| !disk.label.starts_with(BLANK_LABEL));
        let taps: Vec<Option<Tap>> = reels.iter().map(as_tap).collect();
        let mut games = Vec::from_iter(Self::of_tapes(&reels, &taps));
        if let Some(program) = program_in(machine) {
            let has_loaded = machine.loads().iter().any(|load| load.header.is_some());
            let is_typed = !has_loaded || is_own_work(&program, &taps, machine);
            games.insert(if is_typed { 0 } else { games.len() }, Self::of_program(program));
        }
        games.splice(..0, Self::of_disks(&disks));
        games.retain(|game| !game.holds_original_of(roms));
        games
    }

    fn of_program(program: TapFile) -> Self {
        let files = vec![("program.tap".into(), Tap::from(program).to_bytes())];
        Self { title: "program".into(), place: "The BASIC program in memory", files }
    }

    fn of_disks(disks: &[Disk]) -> Option<Self> {
        let title = title_of(&disks.first()?.label);
        let file = |(number, disk): (usize, &Disk)| {
            let stem =
                if disks.len() > 1 { format!("{title}-disk{number}") } else { title.clone() };
            (format!("{stem}.dsk"), disk.to_image())
        };
        let files = (1..).zip(disks).map(file).collect();
        Some(Self { title, place: "The disks, without what was written to them", files })
    }

    /// The tapes of a set are numbered, so that they keep their order.
    fn of_tapes(reels: &[Reel], taps: &[Option<Tap>]) -> Option<Self> {
        let title = title_of(reels.first()?.label());
        let file = |(number, (reel, tap)): (usize, (&Reel, &Option<Tap>))| {
            let stem =
                if reels.len() > 1 { format!("{title}-part{number}") } else { title.clone() };
            match tap {
                Some(tap) => (format!("{stem}.tap"), tap.to_bytes()),
                None => (format!("{stem}.ort"), as_ort(reel)),
            }
        };
        let files = (1..).zip(reels.iter().zip(taps)).map(file).collect();
        let place = if reels.len() > 1 { "The set of tapes" } else { "The tape in the deck" };
        Some(Self { title, place, files })
    }

    fn holds_original_of(&self, roms: &RomShelf) -> bool {
        let holds = |image: &[u8]| {
            self.files.iter().any(|(_, bytes)| bytes.windows(image.len()).any(|it| it == image))
        };
        roms.iter().any(|rom| is_original(rom) && holds(rom.bytes()))
    }
}

fn title_of(label: &str) -> String {
    text::safe_name(Path::new(label).file_stem().unwrap_or_default().as_encoded_bytes())
}

/// Whether `program` was typed or changed after `taps` were loaded. A game that is more than BASIC
/// may have changed it itself, unless the Oric is back at its prompt.
fn is_own_work(program: &TapFile, taps: &[Option<Tap>], machine: &Machine) -> bool {
    let files = || taps.iter().flatten().flat_map(Tap::files);
    taps.iter().all(Option::is_some)
        && !files().any(|file| file.basic_lines() == program.basic_lines())
        && (machine.awaits_key() || files().all(|file| file.kind() == FileKind::Basic))
}

/// The TAP that `reel` was made from, or that holds all of its recording.
fn as_tap(reel: &Reel) -> Option<Tap> {
    reel.tap().or_else(|| {
        let decoded = oric_tape::decode(&reel.signal());
        let is_whole = decoded.left_out.is_empty()
            && !decoded.files.is_empty()
            && !decoded.files.iter().any(Inlay::is_damaged)
            && Speed::loss_in_tap(decoded.files.iter().map(|found| found.speed)).is_none();
        is_whole.then_some(decoded.tap)
    })
}

fn as_ort(reel: &Reel) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    Format::Ort.write(&reel.signal(), DEFAULT_SAMPLE_RATE, &mut file).expect("it is in memory");
    file.into_inner()
}

/// What `CSAVE` would save, if BASIC's pointers lead to a sound program.
fn program_in(machine: &Machine) -> Option<TapFile> {
    let word = |at| usize::from(u16::from_le_bytes([machine.peek(at), machine.peek(at + 1)]));
    let (start, end) = (word(PROGRAM_START), word(VARIABLES_START));
    let program = TapFile::basic("PROGRAM", machine.ram().get(start..end)?);
    let is_sound = start == USUAL_PROGRAM_START && program.program_faults().is_empty();
    (is_sound && !program.basic_lines().is_empty()).then_some(program)
}
