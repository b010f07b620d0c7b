//! ROM images, and what is known about them.

mod catalogue;
mod entry_map;

use std::fmt;
use std::sync::Arc;

use oric_free_rom::{EARLIER_IMAGES, EPROM, FOR_BASIC_1_0, FOR_BASIC_1_1, Image};

pub(crate) use self::entry_map::EntryMap;
use crate::Model;

/// Where in an image programs read which BASIC it is: 1 for BASIC 1.1.
const VERSION_BYTE: usize = 0x3FF9;

/// The family that a ROM belongs to, in the order in which one is chosen by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RomFamily {
    /// BASIC 1.1 and its descendants.
    Atmos,
    /// BASIC 1.0.
    Oric1,
    /// This project's own ROM, whichever [BASIC](Rom::basic) it stands for.
    Free,
    /// Anything else that takes the place of BASIC.
    Other,
    /// The boot EPROM of a Microdisc, the free one included.
    Microdisc,
}

/// The SHA-1 of a ROM image. It is shown in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RomHash(pub(crate) [u8; 20]);

impl RomHash {
    /// The name of the ROM that has this hash, if it is a known one.
    pub fn name(&self) -> Option<&'static str> {
        self.entry().map(|(_, entry)| entry.name)
    }

    fn entry(&self) -> Option<(usize, &'static catalogue::Entry)> {
        catalogue::find(&self.to_string())
    }
}

impl fmt::Display for RomHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// Why some bytes are not a ROM.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RomError {
    /// It has this many bytes, rather than [`Rom::SIZE`].
    #[error("an Oric ROM has 16384 bytes, and this has {0}")]
    WrongSize(usize),
    /// It has this many bytes, rather than [`Rom::EPROM_SIZE`].
    #[error("a Microdisc's EPROM has 8192 bytes, and this has {0}")]
    WrongEpromSize(usize),
}

/// A 16 KB ROM image, or a Microdisc's of 8 KB. The emulator runs every image alike: what it is
/// matters only for its name.
#[derive(Clone, PartialEq, Eq)]
pub struct Rom {
    bytes: Arc<[u8]>,
    hash: RomHash,
    /// It is some release of the free ROM, perhaps one that only a snapshot has brought.
    is_free: bool,
    /// The earliest releases of the free ROM have none, and neither has any other ROM.
    entry_map: Option<EntryMap>,
}

impl Rom {
    /// The size of every ROM of the Oric itself.
    pub const SIZE: usize = 0x4000;
    /// The size of a Microdisc's.
    pub const EPROM_SIZE: usize = 0x2000;

    /// The free ROM that stands for BASIC 1.1, which is built in.
    pub fn free() -> Self {
        Self::from_image(FOR_BASIC_1_1.bytes)
    }

    /// The free ROM that stands for BASIC 1.0, which is built in too.
    pub fn free_1_0() -> Self {
        Self::from_image(FOR_BASIC_1_0.bytes)
    }

    /// The free EPROM for a Microdisc, which is built in as well.
    pub fn free_eprom() -> Self {
        Self::from_image(EPROM)
    }

    /// Any image of the right size for a Microdisc.
    ///
    /// # Errors
    /// If it has another size.
    pub fn eprom(bytes: &[u8]) -> Result<Self, RomError> {
        let fits = bytes.len() == Self::EPROM_SIZE;
        fits.then(|| Self::from_image(bytes)).ok_or(RomError::WrongEpromSize(bytes.len()))
    }

    /// The free EPROM that a snapshot carries, unless `image` has the wrong size.
    pub(crate) fn free_eprom_release(image: &[u8]) -> Option<Self> {
        Self::eprom(image).ok().map(|eprom| Self { is_free: true, ..eprom })
    }

    /// Today's free ROMs, and each earlier one that a version 1 snapshot can name by its hash.
    pub fn free_releases() -> impl Iterator<Item = Self> {
        let earlier = EARLIER_IMAGES.map(|image| Self::from_image(image));
        [Self::free(), Self::free_1_0()].into_iter().chain(earlier)
    }

    /// The free ROM that a snapshot carries, unless `image` or its `map` has the wrong size.
    pub(crate) fn free_release(image: &[u8], map: Option<&[u8]>) -> Option<Self> {
        let entry_map = if let Some(map) = map { Some(EntryMap::new(map)?) } else { None };
        Self::from_bytes(image).ok().map(|rom| Self { is_free: true, entry_map, ..rom })
    }

    /// Today's free ROM for the same BASIC if this is another release of it, and otherwise itself.
    #[must_use]
    pub fn latest(self) -> Self {
        match (self.is_free, self.basic()) {
            (true, RomFamily::Oric1) => Self::free_1_0(),
            (true, RomFamily::Microdisc) => Self::free_eprom(),
            (true, _) => Self::free(),
            (false, _) => self,
        }
    }

    /// Any image of the right size.
    ///
    /// # Errors
    /// If it has another size.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, RomError> {
        let fits = bytes.len() == Self::SIZE;
        fits.then(|| Self::from_image(bytes)).ok_or(RomError::WrongSize(bytes.len()))
    }

    fn from_image(image: &[u8]) -> Self {
        let present = present_free_image(image);
        Self {
            bytes: image.into(),
            hash: RomHash(sha1_smol::Sha1::from(image).digest().bytes()),
            is_free: present.is_some()
                || image == EPROM
                || EARLIER_IMAGES.iter().any(|it| *it == image),
            entry_map: present.and_then(|free| EntryMap::new(free.map)),
        }
    }

    pub(crate) fn entry_map(&self) -> Option<&EntryMap> {
        self.entry_map.as_ref()
    }

    /// Whether it is a free ROM that has an entry point at `address`.
    pub fn has_entry_point(&self, address: u16) -> bool {
        self.entry_map.as_ref().is_some_and(|map| map.is_entry_point(address))
    }

    /// Whether it is this project's own.
    pub fn is_free(&self) -> bool {
        self.is_free
    }

    /// The image.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Its SHA-1.
    pub fn hash(&self) -> RomHash {
        self.hash
    }

    /// Its name, such as "BASIC 1.1b".
    pub fn name(&self) -> &'static str {
        match self.is_free {
            true if self.family() == RomFamily::Microdisc => "Free Microdisc EPROM",
            true if present_free_image(&self.bytes).is_none() => "Earlier free ROM",
            true if self.basic() == RomFamily::Oric1 => "Free ROM for 1.0",
            true => "Free ROM",
            false => self.hash.name().unwrap_or("Unknown ROM"),
        }
    }

    /// The family that it belongs to.
    pub fn family(&self) -> RomFamily {
        if self.bytes.len() == Self::EPROM_SIZE {
            RomFamily::Microdisc
        } else if self.is_free {
            RomFamily::Free
        } else {
            self.hash.entry().map_or(RomFamily::Other, |(_, entry)| entry.family)
        }
    }

    /// Its family or, for a free ROM, the one that it stands for.
    pub fn basic(&self) -> RomFamily {
        match self.family() {
            RomFamily::Free if self.bytes[VERSION_BYTE] == 1 => RomFamily::Atmos,
            RomFamily::Free => RomFamily::Oric1,
            family => family,
        }
    }

    /// The model that it was made for.
    pub fn model(&self) -> Model {
        if self.basic() == RomFamily::Oric1 { Model::Oric1 } else { Model::Atmos }
    }

    /// A key that sorts the ROMs which run the most software first.
    pub fn preference(&self) -> impl Ord + use<> {
        (self.family(), self.basic(), self.hash.entry().map_or(usize::MAX, |(rank, _)| rank))
    }
}

fn present_free_image(bytes: &[u8]) -> Option<Image> {
    [FOR_BASIC_1_1, FOR_BASIC_1_0].into_iter().find(|free| free.bytes == bytes)
}

impl fmt::Debug for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rom({}, {})", self.name(), self.hash)
    }
}
