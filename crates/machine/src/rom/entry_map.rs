//! Where a free ROM may be entered. Its build writes this beside the image.

use std::sync::Arc;

use crate::Rom;
use crate::memory::ROM_START;

/// The bytes of each of its two halves, which have a bit for each address.
const HALF: usize = Rom::SIZE / 8;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct EntryMap(Arc<[u8; 2 * HALF]>);

impl EntryMap {
    /// There is none if `bytes` has the wrong size.
    pub(crate) fn new(bytes: &[u8]) -> Option<Self> {
        bytes.try_into().ok().map(|bytes| Self(Arc::new(bytes)))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &*self.0
    }

    #[inline(always)]
    pub(crate) fn is_entry_point(&self, address: u16) -> bool {
        address >= ROM_START && self.has_bit(0, address)
    }

    /// For an address in the ROM: whether the ROM itself pushes it for an `RTS`, or it is an entry
    /// point.
    #[inline(always)]
    pub(crate) fn may_return_to(&self, address: u16) -> bool {
        self.has_bit(HALF, address)
    }

    #[inline(always)]
    fn has_bit(&self, half: usize, address: u16) -> bool {
        self.0[half + usize::from(address / 8) % HALF] >> (address % 8) & 1 != 0
    }
}
