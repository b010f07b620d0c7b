//! The Microdisc: a WD1793, a latch and a boot EPROM, on the bus connector.
//!
//! | Address | Read | Write |
//! |---|---|---|
//! | $0310 to $0313 | The controller's registers | The same |
//! | $0314 | Bit 7 is 0 while INTRQ is up | The control latch |
//! | $0318 | Bit 7 is 0 while DRQ is up | Nothing |
//!
//! It tells the board only its paging, its IRQ, and how long it can be left alone.

mod drives;

use oric_chips::fdc::{Fdc, Register};
use oric_disk::{Disk, System};

pub use self::drives::{DRIVE_NAMES, Drives, WrittenDisk};
use crate::memory::Paging;
use crate::stored::{stored_by, v2};
use crate::{Cycles, Failure, Machine, Rom};

const CONTROLLER: std::ops::RangeInclusive<u16> = 0x0310..=0x0313;
pub(crate) const CONTROL: u16 = 0x0314;
const DRQ: u16 = 0x0318;

// The bits of the control latch. The two that choose the density are ignored: disks hold only MFM.
const IRQ_ENABLE: u8 = 0x01;
const BASIC_IN: u8 = 0x02;
const SIDE: u8 = 0x10;
const DRIVE: u8 = 0x60;
const EPROM_OUT: u8 = 0x80;

/// The drives are at work until so long after a command, which spans a DOS's pauses between sectors.
const PAUSE_IN_WORK: Cycles = Cycles(100_000);
/// A DOS has finished a file, and its directory, once the drives have rested for so long...
const REST_AFTER_WRITING: Cycles = Cycles::from_secs(1);
/// ...or have only been read for so long.
const READING_AFTER_WRITING: Cycles = Cycles::from_secs(10);
/// An EPROM needs under three seconds to hand over to a disk.
const LONGEST_BOOT: Cycles = Cycles::from_secs(8);
const EPROM_START: u16 = 0xE000;

#[derive(Clone, PartialEq)]
pub(crate) struct Microdisc {
    pub(crate) eprom: Rom,
    pub(crate) control: u8,
    fdc: Fdc,
    drives: Drives,
    /// The latest cycle in which the controller was busy with a disk.
    last_work: u64,
}

stored_by! {
    Box<Microdisc> as v2::Microdisc: |it| v2::Microdisc {
        eprom_hash: it.eprom.hash().0,
        free_eprom: it.eprom.is_free().then(|| it.eprom.bytes().to_vec().into()),
        control: it.control,
        fdc: it.fdc,
        drives: it.drives.convert(),
        last_work: it.last_work,
    },
    // The snapshot's reader puts in the right EPROM.
    Box::new(Microdisc {
        eprom: Rom::free_eprom(),
        control: it.control,
        fdc: it.fdc,
        drives: it.drives.convert(),
        last_work: it.last_work,
    })
}

/// The bus connector.
impl Microdisc {
    /// Whether `address`, in page 3, is one of its registers. It then pulls I/O CONTROL low, so
    /// that the VIA does not see the access.
    pub(crate) fn decodes(address: u16) -> bool {
        CONTROLLER.contains(&address) || address == CONTROL || address == DRQ
    }

    /// What a read would give, without its side effects.
    pub(crate) fn peek(&self, address: u16) -> u8 {
        let active_low = |is_up: bool| if is_up { 0x7F } else { 0xFF };
        match address {
            CONTROL => active_low(self.fdc.intrq()),
            DRQ => active_low(self.fdc.drq()),
            _ => self.fdc.peek(Register::at(address), &self.drives),
        }
    }

    /// Whether a read has no side effect, and gives the same until the next event or access.
    pub(crate) fn is_steady(&self, address: u16) -> bool {
        !CONTROLLER.contains(&address) || self.fdc.is_steady(Register::at(address))
    }

    /// Reads a register that is not steady.
    pub(crate) fn read(&mut self, address: u16) -> u8 {
        self.fdc.read(Register::at(address), &self.drives)
    }

    pub(crate) fn write(&mut self, address: u16, value: u8) {
        match address {
            CONTROL => {
                self.control = value;
                self.drives.select((value & DRIVE) >> DRIVE.trailing_zeros(), value & SIDE != 0);
            }
            DRQ => {}
            _ => self.fdc.write(Register::at(address), value, &mut self.drives),
        }
    }

    /// Whether a write changes nothing but the paging, whenever it is made.
    pub(crate) fn only_pages(&self, address: u16, value: u8) -> bool {
        address == CONTROL && (value ^ self.control) & !(BASIC_IN | EPROM_OUT) == 0
    }

    pub(crate) fn paging(&self) -> Paging {
        match self.control {
            bits if bits & BASIC_IN != 0 => Paging::Basic,
            bits if bits & EPROM_OUT != 0 => Paging::Overlay,
            _ => Paging::Eprom(self.eprom.clone()),
        }
    }

    /// Whether it pulls /IRQ low.
    pub(crate) fn irq(&self) -> bool {
        self.fdc.intrq() && self.control & IRQ_ENABLE != 0
    }
}

/// Time.
impl Microdisc {
    /// Runs up to and including `cycle`.
    pub(crate) fn advance_to(&mut self, cycle: u64) {
        // Event by event, so that work ends in the same cycle however seldom this is called.
        while self.fdc.now() < cycle && self.fdc.is_busy() && self.drives.selected_disk().is_some()
        {
            self.last_work = self.next_event().min(cycle);
            self.fdc.advance_to(self.last_work, &mut self.drives);
        }
        self.fdc.advance_to(cycle, &mut self.drives);
    }

    /// The first later cycle in which a steady register may change by itself.
    pub(crate) fn next_event(&self) -> u64 {
        self.fdc.next_event(&self.drives).unwrap_or(u64::MAX)
    }

    /// Whether such an event may change /IRQ. If not, it can wait for the next access.
    pub(crate) fn may_interrupt(&self) -> bool {
        self.control & IRQ_ENABLE != 0
    }

    /// The machine has been switched off and on, and its clock is at 0 again.
    pub(crate) fn restart(&mut self) {
        (self.fdc, self.last_work) = (Fdc::default(), 0);
        self.write(CONTROL, 0);
        self.drives.last_write = 0;
    }

    pub(crate) fn is_plausible(&self, cycle: u64) -> bool {
        self.fdc.is_plausible(cycle) && self.drives.is_plausible()
    }

    pub(crate) fn is_at_work(&self) -> bool {
        self.last_work > 0 && self.time_since(self.last_work) < PAUSE_IN_WORK
    }

    fn time_since(&self, cycle: u64) -> Cycles {
        Cycles(self.fdc.now().saturating_sub(cycle))
    }
}

/// The Microdisc.
impl Machine {
    /// Switches off, plugs in a Microdisc with this `eprom` and the first of `disks` in drive A, and
    /// switches on. The next three are in the other drives.
    pub fn boot(&mut self, eprom: Rom, disks: Vec<Disk>) {
        let (fdc, drives) = (Fdc::default(), Drives::with(disks));
        self.plug_in(Some(Microdisc { eprom, control: 0, fdc, drives, last_work: 0 }));
    }

    /// Switches off, takes away any Microdisc and its disks, and switches on.
    pub fn unplug_microdisc(&mut self) {
        self.plug_in(None);
    }

    fn plug_in(&mut self, microdisc: Option<Microdisc>) {
        self.board.microdisc = microdisc.map(Box::new);
        self.board.memory.overlay.clear();
        self.restart(self.rom().clone(), self.model());
    }

    /// The drives, if a Microdisc is plugged in.
    pub fn drives(&self) -> Option<&Drives> {
        self.board.microdisc.as_ref().map(|microdisc| &microdisc.drives)
    }

    /// Changes disks, if a Microdisc is plugged in.
    pub fn operate_drives<T>(&mut self, operate: impl FnOnce(&mut Drives) -> T) -> Option<T> {
        self.drives()?;
        self.change(|board| board.microdisc.as_mut().map(|it| operate(&mut it.drives)))
    }

    /// The drive that is at work, counted from 0, if one is.
    pub fn drive_at_work(&self) -> Option<usize> {
        self.board.microdisc.as_ref().filter(|it| it.is_at_work()).map(|it| it.drives.selected())
    }

    /// Whether a disk has been written to so lately that its files may not be whole.
    pub fn is_writing_disk(&self) -> bool {
        self.board.microdisc.as_ref().is_some_and(|it| {
            it.drives.last_write > 0
                && it.time_since(it.last_work) < REST_AFTER_WRITING
                && it.time_since(it.drives.last_write) < READING_AFTER_WRITING
        })
    }

    /// What is holding up the Microdisc, if anything is.
    pub fn disk_failure(&self) -> Option<Failure> {
        let microdisc = self.board.microdisc.as_ref()?;
        let (disk, drive) = (microdisc.drives.selected_disk(), microdisc.drives.selected());
        let is_in_eprom =
            matches!(microdisc.paging(), Paging::Eprom(_)) && self.registers().pc >= EPROM_START;
        match disk {
            None if microdisc.fdc.is_busy() && microdisc.next_event() == u64::MAX => {
                Some(Failure::NoDisk { drive: DRIVE_NAMES[drive] })
            }
            // What the free EPROM does not use is filled with an opcode that halts.
            _ if is_in_eprom && microdisc.eprom.is_free() && self.is_halted() => {
                Some(Failure::NoEpromRoutine { address: self.registers().pc })
            }
            _ if !is_in_eprom || self.now() < LONGEST_BOOT => None,
            // A disk with a system may have gone in only now.
            Some(disk) if disk.system() == System::Microdisc && microdisc.is_at_work() => None,
            _ => Some(Failure::NoBoot),
        }
    }
}

#[cfg(test)]
mod tests;
