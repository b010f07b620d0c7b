//! Finding ROMs in what the user has, and choosing among them.

use std::ops::Deref;
use std::sync::Arc;

use oric_machine::{Machine, Model, Rom, RomError, RomFamily, Snapshot, SnapshotError};
use oric_tape::Source;

use crate::Error;

/// The ROMs that there are to choose from, the one that runs the most software first. The free ROMs
/// are always among them. A Microdisc's EPROM is kept apart from those.
#[derive(Clone, Debug, PartialEq)]
pub struct RomShelf {
    basics: Arc<[Rom]>,
    eprom: Rom,
}

impl RomShelf {
    /// These ROMs and the free ones, once each.
    pub fn new(roms: impl IntoIterator<Item = Rom>) -> Self {
        let free = [Rom::free(), Rom::free_1_0(), Rom::free_eprom()];
        let mut roms = best_first(roms.into_iter().map(Rom::latest).chain(free).collect());
        let mut eproms = roms.split_off(roms.partition_point(|rom| !is_eprom(rom)));
        eproms.sort_by_key(Rom::is_free);
        Self { basics: roms.into(), eprom: eproms.swap_remove(0) }
    }

    /// The same with `more`.
    #[must_use]
    pub(crate) fn with(&self, more: &[Rom]) -> Self {
        let eprom = more.iter().find(|rom| is_eprom(rom)).unwrap_or(&self.eprom);
        Self::new(self.iter().chain(more).cloned()).with_eprom(eprom.clone())
    }

    /// The same with this EPROM, whichever others there are.
    #[must_use]
    pub fn with_eprom(self, eprom: Rom) -> Self {
        Self { eprom, ..self }
    }

    /// The EPROM for a Microdisc: an original if there is one, or else the free one.
    pub fn eprom(&self) -> &Rom {
        &self.eprom
    }

    pub(crate) fn has(&self, rom: &Rom) -> bool {
        self.contains(rom) || self.eprom == *rom
    }

    /// The one to use when nothing says otherwise.
    pub fn best(&self) -> &Rom {
        &self[0]
    }

    /// The best of a family.
    pub fn of_family(&self, family: RomFamily) -> Option<&Rom> {
        self.iter().find(|rom| rom.family() == family)
    }

    /// The best of the family that `model` was sold with. A free ROM stands in only while there is
    /// no original at all.
    pub(crate) fn sold_with(&self, model: Model) -> Option<&Rom> {
        let basic = if model == Model::Atmos { RomFamily::Atmos } else { RomFamily::Oric1 };
        Some(self.running(basic)).filter(|rom| is_original(rom) || !is_original(self.best()))
    }

    /// The best that is `basic`, or stands for it.
    pub(crate) fn running(&self, basic: RomFamily) -> &Rom {
        self.iter().find(|rom| rom.basic() == basic).unwrap_or(self.best())
    }

    /// The best for the BASIC that `rom` is not.
    pub(crate) fn other_than(&self, rom: &Rom) -> &Rom {
        let is_1_0 = rom.basic() == RomFamily::Oric1;
        self.running(if is_1_0 { RomFamily::Atmos } else { RomFamily::Oric1 })
    }

    /// Goes on from `snapshot`, with the ROM that it was taken with.
    pub(crate) fn resume(&self, snapshot: Snapshot) -> Result<Machine, SnapshotError> {
        let hash = snapshot.rom_hash();
        let rom = self.with_hash(&hash.to_string());
        snapshot.with_eprom(&self.eprom).resume(rom.ok_or(SnapshotError::WrongRom(hash))?)
    }

    /// The one whose SHA-1 is `hash`, in hexadecimal. The free ROM answers to the hashes of its
    /// earlier releases too.
    pub fn with_hash(&self, hash: &str) -> Option<Rom> {
        let mut roms = self.iter().cloned().chain(Rom::free_releases());
        roms.find(|rom| rom.hash().to_string() == hash).map(Rom::latest)
    }
}

impl Default for RomShelf {
    fn default() -> Self {
        Self::new([])
    }
}

impl Deref for RomShelf {
    type Target = [Rom];

    fn deref(&self) -> &[Rom] {
        &self.basics
    }
}

/// The images in what is known to be a ROM or a zip of them, best first. Any 16 KB will do, but of
/// 8 KB only the Microdisc's own EPROM: other interfaces have that size too.
pub fn roms_in(source: &Source) -> Result<Vec<Rom>, Error> {
    let read = |image: &Source| {
        let size = image.size()?;
        let bytes = image.head(size.min(Rom::SIZE as u64))?;
        let rom = match Rom::eprom(&bytes) {
            Ok(eprom) if is_original(&eprom) => Ok(eprom),
            _ if size != Rom::SIZE as u64 => Err(RomError::WrongSize(size as usize)),
            _ => Rom::from_bytes(&bytes),
        };
        rom.map_err(|cause| Error::of(image.name(), cause))
    };
    let Some(members) = source.zip_members()? else { return Ok(vec![read(source)?]) };
    let of_size = |size: usize| members.iter().filter(move |member| member.size() == size as u64);
    let eproms = of_size(Rom::EPROM_SIZE).filter_map(|it| read(&it.unpack().ok()?).ok()).map(Ok);
    let images = of_size(Rom::SIZE).map(|image| read(&image.unpack()?));
    images.chain(eproms).collect::<Result<_, _>>().map(best_first)
}

/// The ROMs in what could be anything. A picture may have a ROM's size, so an image that is not in
/// the catalogue must look like one.
pub(crate) fn to_run_in(source: &Source) -> Vec<Rom> {
    let mut roms = roms_in(source).unwrap_or_default();
    roms.retain(|rom| rom.hash().name().is_some() || has_vectors(rom));
    roms
}

pub(crate) fn is_original(rom: &Rom) -> bool {
    rom.family() < RomFamily::Free || is_eprom(rom) && rom.hash().name().is_some()
}

pub(crate) fn is_eprom(rom: &Rom) -> bool {
    rom.family() == RomFamily::Microdisc
}

/// A reset starts in the ROM, and interrupts go there or to the jumps in page 2.
fn has_vectors(rom: &Rom) -> bool {
    let &[.., _, nmi_page, _, reset_page, _, irq_page] = rom.bytes() else { return false };
    let is_in_rom = |page: u8| page >= 0xC0;
    let is_blank = rom.bytes().iter().all(|&byte| byte == reset_page);
    !is_blank
        && is_in_rom(reset_page)
        && [nmi_page, irq_page].into_iter().all(|page| page == 0x02 || is_in_rom(page))
}

fn best_first(mut roms: Vec<Rom>) -> Vec<Rom> {
    roms.sort_by_cached_key(|rom| (rom.preference(), rom.hash().to_string()));
    roms.dedup();
    roms
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_that_chose_the_first_free_rom_get_today_s() {
        assert_eq!(
            RomShelf::default().with_hash("7e3839b2384acc9de4bedac6b823e21bd5daf7e3"),
            Some(Rom::free())
        );
    }
}
