//! RAM and ROM, as the one flat 64 KB that the CPU sees.
//!
//! A read is always a plain index. So a 16K machine keeps three equal copies of its RAM, and paging
//! copies the bytes that come into view.

use serde_bytes::ByteBuf;

use crate::Rom;
use crate::stored::stored_by;

pub(crate) const ROM_START: u16 = 0xC000;
const RAM_SIZE: usize = ROM_START as usize;
const ADDRESSES: usize = 0x1_0000;
/// Without the overlay RAM, and with it.
pub(crate) const STORED_SIZES: [usize; 2] = [RAM_SIZE, ADDRESSES];
const SIZE_16K: u16 = 0x4000;

/// What answers from $C000 up. A Microdisc can disable BASIC's ROM, and by pulling /MAP low it
/// reaches the *overlay RAM*, which is the top 16K of a 48K machine's 64K.
#[derive(Clone, PartialEq)]
pub(crate) enum Paging {
    Basic,
    Overlay,
    /// It ends at $FFFF, and overlay RAM shows below it.
    Eprom(Rom),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Memory {
    visible: Box<[u8; ADDRESSES]>,
    basic: Option<Rom>,
    paging: Paging,
    /// Empty until it is first paged in, so that copies of a machine stay small.
    pub(crate) overlay: Vec<u8>,
}

/// RAM as it usually comes up: in each page, 128 bytes of $00 and 128 of $FF.
fn power_on_byte(address: usize) -> u8 {
    if address & 0x80 == 0 { 0x00 } else { 0xFF }
}

impl Default for Memory {
    fn default() -> Self {
        let visible = Box::new(std::array::from_fn(power_on_byte));
        Self { visible, basic: None, paging: Paging::Basic, overlay: Vec::new() }
    }
}

impl Memory {
    #[inline(always)]
    pub(crate) fn read(&self, address: u16) -> u8 {
        self.visible[usize::from(address)]
    }

    /// Writes one copy of a byte of the RAM below $C000.
    #[inline(always)]
    pub(crate) fn write(&mut self, address: u16, value: u8) {
        self.visible[usize::from(address)] = value;
    }

    /// Writes a byte from $C000 up, which must be [RAM](Self::is_ram).
    pub(crate) fn write_overlay(&mut self, address: u16, value: u8) {
        self.overlay[usize::from(address - ROM_START)] = value;
        self.write(address, value);
    }

    /// The RAM at `address`, even if a ROM hides it now.
    #[inline(always)]
    pub(crate) fn read_ram(&self, address: u16) -> u8 {
        let in_overlay =
            address.checked_sub(ROM_START).and_then(|at| self.overlay.get(usize::from(at)));
        in_overlay.copied().unwrap_or(self.read(address))
    }

    /// A snapshot's reader has checked that it has one of the [two lengths](STORED_SIZES).
    fn with_ram(ram: &[u8]) -> Self {
        let (below, overlay) = ram.split_at(RAM_SIZE);
        let mut memory = Self { overlay: overlay.into(), ..Self::default() };
        memory.visible[..RAM_SIZE].copy_from_slice(below);
        memory
    }

    /// The RAM below $C000.
    pub(crate) fn ram(&self) -> &[u8] {
        &self.visible[..RAM_SIZE]
    }

    pub(crate) fn is_ram(&self, address: u16) -> bool {
        usize::from(address) < ADDRESSES - Self::rom_of(&self.paging, &self.basic).len()
    }

    pub(crate) fn shows_basic(&self) -> bool {
        matches!(self.paging, Paging::Basic)
    }

    pub(crate) fn install_basic(&mut self, rom: &Rom) {
        self.basic = Some(rom.clone());
        self.refresh_top();
    }

    pub(crate) fn page(&mut self, paging: Paging) {
        if paging != self.paging {
            self.paging = paging;
            self.refresh_top();
        }
    }

    fn rom_of<'a>(paging: &'a Paging, basic: &'a Option<Rom>) -> &'a [u8] {
        match paging {
            Paging::Basic => basic.as_ref().map_or(&[0; Rom::SIZE], Rom::bytes),
            Paging::Overlay => &[],
            Paging::Eprom(eprom) => eprom.bytes(),
        }
    }

    fn refresh_top(&mut self) {
        let rom = Self::rom_of(&self.paging, &self.basic);
        let (ram, top) = self.visible[RAM_SIZE..].split_at_mut(Rom::SIZE - rom.len());
        top.copy_from_slice(rom);
        if !ram.is_empty() {
            self.overlay.extend((self.overlay.len()..Rom::SIZE).map(power_on_byte));
            ram.copy_from_slice(&self.overlay[..ram.len()]);
        }
    }
}

/// Every address at which the RAM at `address` appears in a 16K machine.
pub(crate) fn copies_in_16k(address: u16) -> impl Iterator<Item = u16> {
    (address % SIZE_16K..ROM_START).step_by(SIZE_16K.into())
}

stored_by! { Memory as ByteBuf: |it| [it.ram(), &it.overlay].concat().into(), Memory::with_ram(&it) }
