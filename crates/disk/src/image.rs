//! The files that hold a disk. All are called `.dsk`, and their first bytes tell them apart.
//!
//! | Starts with | After a header of 256 bytes |
//! |---|---|
//! | `MFM_DISK` | 6,400 bytes of each track, gaps and marks included |
//! | `ORICDISK` | Plain sectors of 256 bytes |
//! | `EXTENDED` | The Amstrad CPC's format: for each track, a table of its sectors and then their bytes |

use crate::track::{GAP, LONGEST_TRACK};
use crate::{Disk, MOST_CYLINDERS, Place, Sector, Track};

/// What images are called. Their contents say what they are.
pub const EXTENSION: &str = "dsk";
/// No image of a disk that a drive could take has more bytes.
pub const LARGEST_IMAGE: u64 = 4 << 20;

const MFM_DISK: &[u8] = b"MFM_DISK";
const ORICDISK: &[u8] = b"ORICDISK";
const EXTENDED: &[u8] = b"EXTENDED CPC";
const PLAIN_CPC: &[u8] = b"MV - CPC";
const HEADER_BYTES: usize = 256;
/// The geometries of an `MFM_DISK`.
const SIDE_AFTER_SIDE: usize = 1;
const SIDES_IN_TURN: usize = 2;
/// An Amstrad numbers its sectors from $41 or $C1.
const FIRST_AMSTRAD_SECTOR: u8 = 0x41;
/// The bit of a sector's second status byte in an extended DSK.
const CONTROL_MARK: u8 = 0x40;

/// Why some bytes are not a disk that a Microdisc can take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// They are something else, which this names.
    #[error("it is {0}")]
    Foreign(&'static str),
    /// They end in the middle of the header or of a track.
    #[error("the disk image is cut short, after {0} bytes")]
    CutShort(usize),
    /// Their header or their tables make no sense, as this says.
    #[error("the disk image is damaged: {0}")]
    Damaged(String),
}

/// Whether a file that starts with `head` claims to be the image of a disk.
pub fn is_image(head: &[u8]) -> bool {
    [MFM_DISK, ORICDISK, EXTENDED, PLAIN_CPC].iter().any(|magic| head.starts_with(magic))
}

type Tracks = Vec<(Place, Track)>;

impl Disk {
    /// Reads an image in any of the three formats, and mends its CRCs.
    ///
    /// # Errors
    /// If it is in none of them, or is cut or damaged. An `MFM_DISK` may lack whole tracks at its
    /// end, which are then unformatted: see [`Disk::tracks_missing_from`].
    pub fn from_image(label: &str, image: &[u8]) -> Result<Self, ImageError> {
        let read = match image {
            _ if image.starts_with(MFM_DISK) => read_mfm,
            _ if image.starts_with(ORICDISK) => read_plain,
            _ if image.starts_with(EXTENDED) => read_extended,
            _ => return Err(ImageError::Foreign(name_of_other(image))),
        };
        let cut_short = ImageError::CutShort(image.len());
        let (header, body) = image.split_first_chunk().ok_or(cut_short.clone())?;
        Ok(Self::new(label, read(header, body)?.ok_or(cut_short)?))
    }

    /// How many tracks the header of `image` promises that are not there.
    pub fn tracks_missing_from(image: &[u8]) -> usize {
        let parts = image.split_first_chunk().filter(|_| image.starts_with(MFM_DISK));
        parts.map_or(0, |(header, body)| {
            let [sides, cylinders, _] = numbers(header);
            sides.saturating_mul(cylinders).saturating_sub(body.len() / LONGEST_TRACK)
        })
    }

    /// The disk as an `MFM_DISK`, with right CRCs.
    pub fn to_image(&self) -> Vec<u8> {
        let (sides, cylinders) = self.extent();
        let numbers = [sides.into(), cylinders.into(), SIDE_AFTER_SIDE as u32];
        let mut image = [MFM_DISK, numbers.map(u32::to_le_bytes).as_flattened()].concat();
        image.resize(HEADER_BYTES, 0);
        for place in side_after_side(sides, cylinders) {
            let end = image.len() + LONGEST_TRACK;
            image.extend(self.track(place).cloned().unwrap_or_default().mended().bytes());
            image.resize(end, GAP);
        }
        image
    }
}

fn name_of_other(image: &[u8]) -> &'static str {
    match image.len() {
        _ if image.starts_with(PLAIN_CPC) => "an Amstrad CPC's disk, not an Oric's",
        0 => "an empty file",
        178_432 | 356_864 => "a Jasmin disk, by its size, and only the Microdisc is emulated",
        143_360 => "a Pravetz or Apple II disk, by its size, and only the Microdisc is emulated",
        _ => "not a disk image in any known format",
    }
}

fn numbers(header: &[u8; HEADER_BYTES]) -> [usize; 3] {
    let words = header[MFM_DISK.len()..].as_chunks().0;
    [0, 1, 2].map(|n| u32::from_le_bytes(words[n]) as usize)
}

pub(crate) fn side_after_side(sides: u8, cylinders: u8) -> impl Iterator<Item = Place> {
    (0..sides).flat_map(move |side| (0..cylinders).map(move |cylinder| Place { side, cylinder }))
}

/// The places of an image's tracks, in the order of the file.
fn places(sides: usize, cylinders: usize, geometry: usize) -> Result<Vec<Place>, ImageError> {
    if !(1..=2).contains(&sides) || !(1..=MOST_CYLINDERS.into()).contains(&cylinders) {
        return Err(ImageError::Damaged(format!("it claims {sides} sides of {cylinders} tracks")));
    }
    let mut places = Vec::from_iter(side_after_side(sides as u8, cylinders as u8));
    match geometry {
        SIDE_AFTER_SIDE => {}
        SIDES_IN_TURN => places.sort_by_key(|place| place.cylinder),
        other => return Err(ImageError::Damaged(format!("it claims geometry {other}"))),
    }
    Ok(places)
}

fn lay_out(place: Place, sectors: &[Sector]) -> Result<(Place, Track), ImageError> {
    let too_full = || ImageError::Damaged(format!("track {} holds more than fits", place.cylinder));
    Ok((place, Track::of_sectors(sectors).ok_or_else(too_full)?))
}

/// Like the other readers, it gives `None` for a body that is cut short.
fn read_mfm(header: &[u8; HEADER_BYTES], body: &[u8]) -> Result<Option<Tracks>, ImageError> {
    let [sides, cylinders, geometry] = numbers(header);
    let (places, (tracks, rest)) =
        (places(sides, cylinders, geometry)?, body.as_chunks::<LONGEST_TRACK>());
    let is_whole = tracks.len() >= places.len() || rest.is_empty() && !tracks.is_empty();
    let tracks = tracks.iter().map(|bytes| Track::of_image(bytes));
    Ok(is_whole.then(|| places.into_iter().zip(tracks).collect()))
}

fn read_plain(header: &[u8; HEADER_BYTES], body: &[u8]) -> Result<Option<Tracks>, ImageError> {
    let [sides, cylinders, count] = numbers(header);
    let (places, sectors) = (places(sides, cylinders, SIDE_AFTER_SIDE)?, body.as_chunks::<256>().0);
    if !(1..=LONGEST_TRACK / 256).contains(&count) {
        return Err(ImageError::Damaged(format!("it claims {count} sectors to a track")));
    }
    let track = |(place, sectors): (Place, &[[u8; 256]])| {
        let id = |number| [place.cylinder, place.side, number, 1];
        let sector = |(number, data)| Sector { id: id(number), data, is_deleted: false };
        lay_out(place, &Vec::from_iter((1..).zip(sectors.iter().map(|it| &it[..])).map(sector)))
    };
    let is_whole = sectors.len() >= places.len() * count;
    is_whole.then(|| places.into_iter().zip(sectors.chunks(count)).map(track).collect()).transpose()
}

fn read_extended(
    header: &[u8; HEADER_BYTES],
    mut body: &[u8],
) -> Result<Option<Tracks>, ImageError> {
    let (&[cylinders, sides, _, _], pages) =
        header[0x30..].split_first_chunk().expect("it is longer");
    let places = places(sides.into(), cylinders.into(), SIDES_IN_TURN)?;
    let mut tracks = Tracks::new();
    for (place, &pages) in places.into_iter().zip(pages).filter(|&(_, &pages)| pages > 0) {
        let Some(block) = body.split_off(..usize::from(pages) * 256) else { return Ok(None) };
        let wrong = || ImageError::Damaged(format!("track {} has a wrong table", place.cylinder));
        let sectors = sectors_in(block).ok_or_else(wrong)?;
        if tracks.is_empty() && sectors.iter().any(|it| it.id[2] >= FIRST_AMSTRAD_SECTOR) {
            return Err(ImageError::Foreign(name_of_other(PLAIN_CPC)));
        }
        tracks.push(lay_out(place, &sectors)?);
    }
    Ok(Some(tracks))
}

/// A sector that reads differently each time is stored several times over. The first counts here.
fn sectors_in(block: &[u8]) -> Option<Vec<Sector<'_>>> {
    let (table, mut bytes) = block.split_at(HEADER_BYTES);
    let entries = table[0x18..].as_chunks().0.get(..table[0x15].into())?;
    let sector = |&[cylinder, side, number, n, _, status, low, high]: &[u8; 8]| {
        let stored = bytes.split_off(..u16::from_le_bytes([low, high]).into())?;
        let (id, is_deleted) = ([cylinder, side, number, n], status & CONTROL_MARK != 0);
        Some(Sector { id, data: stored.get(..128 << (n & 3))?, is_deleted })
    };
    table.starts_with(b"Track-Info").then(|| entries.iter().map(sector).collect())?
}
