//! Which disk interface a disk starts on, as its first sectors show.

use crate::{Disk, Place};

/// `STA $03F4`, to the Jasmin's controller.
const JASMIN_COMMAND: &[u8] = b"\x8D\xF4\x03";
/// `STA $0320`, to the Byte Drive's.
const BYTE_DRIVE_COMMAND: &[u8] = b"\x8D\x20\x03";
/// The bytes of a long first sector that land on the name that the EPROM looks for.
const SPILT_NAME: std::ops::Range<usize> = 0x109..0x112;
const FT_DOS_DIRECTORY: (Place, u8) = (Place { side: 0, cylinder: 20 }, 2);

/// What a disk starts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// A Microdisc, and perhaps others too.
    Microdisc,
    /// A Jasmin, or it has the files of that interface's FT-DOS.
    Jasmin,
    /// A Telestrat.
    Telestrat,
    /// A Byte Drive 500.
    ByteDrive,
    /// Nothing: it has only data, or not even that.
    None,
}

impl System {
    /// What it is, if that is not for a Microdisc.
    pub fn foreign_name(self) -> Option<&'static str> {
        match self {
            Self::Jasmin => Some("a Jasmin disk"),
            Self::Telestrat => Some("a Telestrat disk"),
            Self::ByteDrive => Some("a Byte Drive 500 disk"),
            Self::Microdisc | Self::None => None,
        }
    }
}

impl Disk {
    /// What it starts on.
    pub fn system(&self) -> System {
        let first = self.sector(Place::default(), 1).unwrap_or_default();
        let has = |code: &[u8]| first.windows(code.len()).any(|bytes| bytes == code);
        let count = self.track(Place::default()).map_or(0, |track| track.sectors().count());
        match *first {
            _ if self.has_system_file(first) => System::Microdisc,
            _ if has(JASMIN_COMMAND) || self.has_ft_dos_directory() => System::Jasmin,
            _ if has(BYTE_DRIVE_COMMAND) => System::ByteDrive,
            // The sectors of a track, and then how many to load.
            [0, in_track, 1..=0xFF, ..] if usize::from(in_track) == count => System::Telestrat,
            _ => System::None,
        }
    }

    /// Looks where the Microdisc's EPROM looks: in the directory that the `first` sector names.
    fn has_system_file(&self, first: &[u8]) -> bool {
        let at = |track: u8, number| {
            self.sector(Place { side: track >> 7, cylinder: track & 0x7F }, number)
        };
        let name = first.get(SPILT_NAME).unwrap_or(b"SYSTEMDOS");
        let directory = first.get(18..20).and_then(|place| at(place[1], place[0]));
        let chain = std::iter::successors(directory, |sector| at(sector[0], sector[1]));
        let mut entries = chain.take(u8::MAX.into()).flat_map(|sector| sector[3..].chunks(16));
        first.first() != Some(&0) && entries.any(|entry| entry.starts_with(name))
    }

    /// Its first entry is Locked or Unlocked, and has a dot in its name.
    fn has_ft_dos_directory(&self) -> bool {
        let sector = self.sector(FT_DOS_DIRECTORY.0, FT_DOS_DIRECTORY.1);
        sector.is_some_and(|it| it[..2] == [0, 0] && b"LU".contains(&it[6]) && it[15] == b'.')
    }
}
