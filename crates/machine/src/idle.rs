//! Recognises a loop that is only waiting, so that its turns can be counted instead of run.
//!
//! If the CPU comes back to the same state, memory is as it was, and no part of the board has
//! changed or been asked anything whose answer depends on the time, then the next turn must be the
//! same as the last. So must every turn until the board's next event. Nothing here knows an address.
//!
//! Watching costs time, so it rests while the program is busy.

use oric_chips::cpu::Cpu;

use crate::memory::Memory;

/// A waiting loop may change this many bytes in a turn if it puts them back, as one does that
/// calls several subroutines and so uses the same bytes of stack for each.
const JOURNAL_SIZE: usize = 16;
/// A turn may hold this many backward jumps.
const MAX_JUMPS: u8 = 4;
/// After so many marks that nothing has come back to, the watch rests.
const MAX_MARKS: u8 = 2;
/// A rest ends at a multiple of this many cycles, so that it does not depend on the distant past,
/// which a snapshot lacks. A shorter one costs busy programs more, and a longer one those that wait.
const REST: u64 = 2048;

#[derive(Clone, Default)]
pub(crate) struct IdleWatch {
    /// Set by the bus, until the instruction has ended.
    pub(crate) has_jumped_back: bool,
    /// The state at a recent backward jump, which a waiting loop will come back to.
    mark: Cpu,
    mark_cycle: u64,
    jumps_left: u8,
    marks: u8,
    rest_end: u64,
    /// The address and the earlier value of each byte that has changed since the mark.
    journal: [(u16, u8); JOURNAL_SIZE],
    /// The entries that the journal still has room for. With none, the mark is of no use.
    room: usize,
}

/// What the board tells it.
impl IdleWatch {
    #[inline(always)]
    pub(crate) fn note_change(&mut self, address: u16, old: u8) {
        if self.has_mark() {
            self.room -= 1;
            self.journal[self.room % JOURNAL_SIZE] = (address, old);
        }
    }

    /// While it has none, it need not be told of changes.
    #[inline(always)]
    pub(crate) fn has_mark(&self) -> bool {
        self.room > 0
    }

    /// Notes a change that cannot be undone, or an access whose result depends on the time.
    #[inline(always)]
    pub(crate) fn note_other(&mut self) {
        self.room = 0;
    }

    /// The program is not waiting: it works the VIA, or never comes back to a mark.
    #[inline(always)]
    pub(crate) fn note_work(&mut self, cycle: u64) {
        (self.rest_end, self.marks, self.room) = ((cycle / REST + 1) * REST, 0, 0);
    }

    /// A program that looks at a flag may well be about to wait for it.
    #[inline(always)]
    pub(crate) fn note_poll(&mut self) {
        (self.rest_end, self.marks) = (0, 0);
    }
}

/// What the CPU's loop tells it.
impl IdleWatch {
    #[inline(always)]
    pub(crate) fn is_watching(&self, cycle: u64) -> bool {
        cycle >= self.rest_end
    }

    /// Notes a backward jump. If a waiting loop has just made a turn, returns its length.
    #[inline(always)]
    pub(crate) fn note_jump(&mut self, cpu: &Cpu, cycle: u64, memory: &Memory) -> Option<u64> {
        if self.room > 0 && self.mark == *cpu && self.writes_are_undone(memory) {
            return Some(cycle - self.mark_cycle);
        }
        if self.room > 0 && self.jumps_left > 1 {
            self.jumps_left -= 1;
        } else if self.marks < MAX_MARKS {
            (self.mark, self.marks) = (*cpu, self.marks + 1);
            self.start_turn(cycle);
        } else {
            self.note_work(cycle);
        }
        None
    }

    /// The loop is back at the mark, in this cycle.
    #[inline(always)]
    pub(crate) fn note_turn(&mut self, cycle: u64) {
        self.marks = 0;
        self.start_turn(cycle);
    }

    #[inline(always)]
    fn start_turn(&mut self, cycle: u64) {
        (self.mark_cycle, self.jumps_left, self.room) = (cycle, MAX_JUMPS, JOURNAL_SIZE);
    }

    #[inline(always)]
    fn writes_are_undone(&self, memory: &Memory) -> bool {
        let latest_first = &self.journal[self.room..];
        latest_first.iter().enumerate().all(|(index, &(address, old))| {
            memory.read(address) == old
                || latest_first[index + 1..].iter().any(|&(earlier, _)| earlier == address)
        })
    }
}
