//! The WD1793 floppy disk controller, at 1 MHz and in double density.
//!
//! ```text
//!            ┌────────┐
//!   A0, A1 ─→│        │──→ STEP, DIRC
//!    D0-D7 ←→│        │←── /TR00
//!      R/W ─→│ WD1793 │←── /IP, /WPRT
//!      DRQ ←─│        │←── RAW READ
//!    INTRQ ←─│        │──→ WD, WG
//!            └────────┘
//! ```
//!
//! The pins on the right are a [`Drive`]. READY and HLT are tied high, and the head, once loaded,
//! stays so until a command lifts it. [`Fdc::advance_to`] brings the chip to a cycle. An access or a
//! change of drive that follows happens in that cycle.

mod register;
mod sequence;

use serde::{Deserialize, Serialize};

pub use register::Register;
use register::{Command, flag, status};
use sequence::Phase;

/// The time in which a byte passes the head. *Slot* N is the byte time that ends in cycle 32 N.
pub const BYTE_CYCLES: u64 = 32;

/// The drive that is selected, as its pins show it a byte at a time.
pub trait Drive {
    /// /WPRT is low.
    fn is_protected(&self) -> bool;

    /// /TR00 is low.
    fn is_on_track_0(&self) -> bool;

    /// A pulse on STEP.
    fn step(&mut self, inwards: bool);

    /// /IP is low after `slot`.
    fn shows_index(&self, slot: u64) -> bool;

    /// The first slot after `slot` at whose end /IP falls. With no disk there is none.
    fn next_index(&self, slot: u64) -> Option<u64>;

    /// The first slot after `slot` that brings a mark: a byte that follows three sync bytes.
    fn next_mark(&self, slot: u64) -> Option<u64>;

    /// The byte that passes the head in `slot`.
    fn read(&self, slot: u64) -> u8;

    /// Replaces that byte.
    fn write(&mut self, slot: u64, byte: u8);
}

/// The chip. It starts idle, at cycle 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fdc {
    now: u64,
    command: u8,
    track: u8,
    sector: u8,
    data: u8,
    /// The bits of the status that record what has happened. The others show pins.
    errors: u8,
    /// Whether the status has the bits of types II and III, and not those of type I.
    shows_transfer: bool,
    drq: bool,
    intrq: bool,
    head_is_loaded: bool,
    steps_inwards: bool,
    phase: Phase,
    /// How many index pulses the present search has met.
    turns: u8,
    /// The track, side, sector and length of the latest ID field.
    id: [u8; 4],
    crc: u16,
}

/// Time.
impl Fdc {
    /// The cycle that the chip has reached.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// Whether a chip that has run to `cycle` can be in this state, which a file may have brought.
    pub fn is_plausible(&self, cycle: u64) -> bool {
        self.now == cycle && self.phase.is_plausible(cycle)
    }

    /// Runs up to and including `cycle`.
    pub fn advance_to(&mut self, cycle: u64, drive: &mut impl Drive) {
        while let Some(event) = self.next_event(drive).filter(|&event| event <= cycle) {
            self.now = event;
            self.proceed(drive);
        }
        self.now = self.now.max(cycle);
    }

    /// The first later cycle in which a pin or a register may change by itself, the status's index
    /// bit aside.
    pub fn next_event(&self, drive: &impl Drive) -> Option<u64> {
        let slot = self.slot();
        let next_slot = match self.phase {
            Phase::Idle => None,
            Phase::Stepping { until } | Phase::Settling { until } => return Some(until),
            Phase::Searching => {
                drive.next_index(slot).into_iter().chain(drive.next_mark(slot)).min()
            }
            Phase::AwaitingIndex | Phase::SignallingIndex => drive.next_index(slot),
            _ => Some(slot + 1),
        };
        next_slot.map(|slot| slot * BYTE_CYCLES)
    }

    /// The latest slot that has ended.
    fn slot(&self) -> u64 {
        self.now / BYTE_CYCLES
    }
}

/// The processor's side.
impl Fdc {
    /// DRQ: the data register is to be read or written.
    pub fn drq(&self) -> bool {
        self.drq
    }

    /// INTRQ: a command has ended.
    pub fn intrq(&self) -> bool {
        self.intrq
    }

    /// Whether a command is under way.
    pub fn is_busy(&self) -> bool {
        !matches!(self.phase, Phase::Idle | Phase::SignallingIndex)
    }

    /// What a read would give, without its side effects.
    pub fn peek(&self, register: Register, drive: &impl Drive) -> u8 {
        match register {
            Register::StatusCommand => self.status(drive),
            Register::Track => self.track,
            Register::Sector => self.sector,
            Register::Data => self.data,
        }
    }

    /// Whether a read has no side effect, and gives the same until [the next event](Self::next_event).
    pub fn is_steady(&self, register: Register) -> bool {
        match register {
            Register::StatusCommand => self.shows_transfer && !self.intrq,
            Register::Track | Register::Sector => true,
            Register::Data => !self.drq,
        }
    }

    /// Reads a register. The status clears INTRQ, and the data clears DRQ.
    pub fn read(&mut self, register: Register, drive: &impl Drive) -> u8 {
        let value = self.peek(register, drive);
        self.intrq &= register != Register::StatusCommand;
        self.drq &= register != Register::Data;
        value
    }

    /// Writes a register. While the chip is busy, the only command that it takes is to stop.
    pub fn write(&mut self, register: Register, value: u8, drive: &mut impl Drive) {
        match register {
            Register::StatusCommand => match Command::of(value) {
                Command::ForceInterrupt => self.force_interrupt(value),
                _ if self.is_busy() => {}
                _ => self.start(value, drive),
            },
            Register::Track => self.track = value,
            Register::Sector => self.sector = value,
            Register::Data => (self.data, self.drq) = (value, false),
        }
    }

    fn status(&self, drive: &impl Drive) -> u8 {
        let bit = |mask: u8, is_set: bool| mask * u8::from(is_set);
        let pins = if self.shows_transfer {
            bit(status::DRQ, self.drq)
        } else {
            bit(status::PROTECTED, drive.is_protected())
                | bit(status::HEAD_LOADED, self.head_is_loaded)
                | bit(status::TRACK_0, drive.is_on_track_0())
                | bit(status::INDEX, drive.shows_index(self.slot()))
        };
        self.errors | pins | bit(status::BUSY, self.is_busy())
    }

    /// By the data sheet, only a further $D0 lets go of an interrupt that was forced at once. The
    /// Microdisc's EPROM sends none and yet goes on, so here it is cleared like any other.
    fn force_interrupt(&mut self, flags: u8) {
        if !self.is_busy() {
            (self.errors, self.shows_transfer) = (0, false);
        }
        self.phase = if flags & flag::AT_INDEX == 0 { Phase::Idle } else { Phase::SignallingIndex };
        (self.drq, self.intrq) = (false, flags & flag::AT_ONCE != 0);
    }
}
