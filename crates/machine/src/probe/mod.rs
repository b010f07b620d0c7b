//! All that watches the bus and the pins without being hardware. No access gives another value, or
//! falls in another cycle, for having been watched.
//!
//! | Part | Finds out | For |
//! |---|---|---|
//! | [`IdleWatch`] | That a loop is only waiting | Skipping its turns |
//! | [`Listener`] | That a loader is taking the tape's edges, and at what speed | The deck, in playing a TAP |
//! | [`LoadObserver`] | What a ROM has loaded, and what it has complained of | The verdict on a load |
//! | [`EntryWatch`] | That a program has entered a free ROM where it may not | Saying that an original is needed |

mod entries;
mod idle;
mod instruction;
mod listener;

use oric_chips::via::Via;

use crate::Cycles;
use crate::deck::{Deck, HeardEdge};
use crate::load::{LoadObserver, Store};
use crate::memory::{Memory, ROM_START};
use crate::stored::stored_as;
use entries::EntryWatch;
pub use entries::WildEntry;
use idle::IdleWatch;
pub(crate) use instruction::Instruction;
use listener::Listener;

#[derive(Clone, Default)]
pub(crate) struct Probe {
    pub(crate) idle: IdleWatch,
    listener: Listener,
    pub(crate) loads: LoadObserver,
    pub(crate) entries: EntryWatch,
}

stored_as! { struct Probe { listener, loads, entries } without { idle } }

/// Only the listener has a part in what the machine does next, since the deck heeds it.
impl PartialEq for Probe {
    fn eq(&self, other: &Self) -> bool {
        self.listener == other.listener
    }
}

/// The CPU's accesses. The opcode is a constant wherever one of these is inlined, so instructions
/// of no interest pay nothing.
impl Probe {
    #[inline(always)]
    pub(crate) fn note_operand(&mut self, instruction: Instruction) {
        if instruction.rotates() {
            self.listener.note_rotate();
        }
    }

    #[inline(always)]
    pub(crate) fn note_read(
        &mut self,
        by: Instruction,
        now: Cycles,
        address: u16,
        memory: &Memory,
    ) {
        if address >= ROM_START && by.may_read_message() && self.loads.ends_message(address) {
            self.note_message(now, address, memory);
        }
    }

    #[inline(always)]
    pub(crate) fn note_write(
        &mut self,
        by: Instruction,
        time: Cycles,
        (address, value): (u16, u8),
        memory: &Memory,
        deck: &Deck,
    ) {
        if by.may_store_from_tape() && self.loads.motor_is_on() {
            let store =
                Store { time, is_through_pointer: by.stores_through_pointer(), address, value };
            self.note_store(store, memory, deck);
        }
    }

    /// Notes a jump to `target`, and returns whether the idle watch wants to see the CPU after it.
    #[inline(always)]
    pub(crate) fn may_end_idle_turn(&mut self, by: Instruction, cycle: u64, target: u16) -> bool {
        if by.may_loop() && self.idle.is_watching(cycle) {
            std::hint::cold_path();
            if target <= by.address {
                self.idle.has_jumped_back = true;
                return true;
            }
        }
        false
    }

    /// Code that a Microdisc has paged in lies at the ROM's addresses, but is not the ROM's.
    #[cold]
    fn note_message(&mut self, now: Cycles, address: u16, memory: &Memory) {
        if memory.shows_basic() {
            self.loads.note_message(now, address, memory);
        }
    }

    #[inline(never)]
    fn note_store(&mut self, store: Store, memory: &Memory, deck: &Deck) {
        if memory.shows_basic() {
            self.loads.note_store(store, deck.position());
        }
    }
}

/// The VIA and its pins.
impl Probe {
    #[inline(always)]
    pub(crate) fn note_flags_polled(&mut self) {
        self.listener.note_wait_for_edge();
    }

    #[inline(always)]
    pub(crate) fn note_timer_read(&mut self, now: Cycles, timer: u16) {
        self.idle.note_busy(now.0);
        self.loads.note_timer_read(now, timer);
    }

    /// An access has cleared the CB1 flag. Returns the edge if a loader was waiting for it.
    #[inline(always)]
    pub(crate) fn note_edge_acknowledged(&mut self, via: &Via) -> Option<HeardEdge> {
        self.note_cb1_interrupt(via);
        self.listener.acknowledge()
    }

    #[inline(always)]
    pub(crate) fn note_motor(&mut self, now: Cycles, deck: &Deck) {
        if deck.motor_is_on() != self.loads.motor_is_on() {
            self.loads.note_motor_switch(now, deck.position());
            // A loader that has just started the motor has had no time to poll yet.
            if deck.motor_is_on() {
                self.listener.note_wait_for_edge();
            }
        }
    }

    pub(crate) fn new_frame(&mut self, via: &Via) {
        self.listener.new_frame();
        self.note_cb1_interrupt(via);
    }

    /// Whether a program has lately been waiting for an edge of the tape.
    pub(crate) fn awaits_tape_edge(&self) -> bool {
        self.listener.has_waited_lately()
    }

    /// A loader that takes its edges by interrupt waits for them without ever polling.
    #[inline(always)]
    fn note_cb1_interrupt(&mut self, via: &Via) {
        if via.cb1_interrupt_is_enabled() {
            self.listener.note_wait_for_edge();
        }
    }
}
