//! Recognises a loop that is only waiting, so that its turns can be counted instead of run.
//!
//! If the CPU comes back to the same state, memory is as it was, and no part of the board has
//! changed or been asked anything whose answer depends on the time, then the next turn must be the
//! same as the last. So must every turn until the board's next event. Nothing here knows an address.

use oric_chips::cpu::Cpu;

use crate::board::Board;
use crate::memory::Memory;

/// A waiting loop may change this many bytes in a turn if it puts them back, as one does that
/// calls several subroutines and so uses the same bytes of stack for each.
const JOURNAL_SIZE: usize = 16;
/// A turn may hold this many backward jumps, calls and returns.
const MAX_JUMPS: u8 = 8;

/// What has changed on the board since the mark.
#[derive(Clone, Default)]
pub(crate) struct Changes {
    /// The address and the earlier value of each byte.
    journal: [(u16, u8); JOURNAL_SIZE],
    /// From `JOURNAL_SIZE` up: more than the journal can account for.
    count: usize,
}

impl Changes {
    /// Free of branches: an entry that changed nothing is overwritten by the next.
    #[inline(always)]
    pub(crate) fn note_write(&mut self, address: u16, old: u8, new: u8) {
        self.journal[self.count % JOURNAL_SIZE] = (address, old);
        self.count += usize::from(old != new);
    }

    /// Notes a change that cannot be undone, or an access whose result depends on the time.
    #[inline(always)]
    pub(crate) fn note_other(&mut self) {
        self.count = JOURNAL_SIZE;
    }

    #[inline(always)]
    fn may_be_undone(&self) -> bool {
        self.count < JOURNAL_SIZE
    }

    #[inline]
    fn are_undone(&self, memory: &Memory) -> bool {
        let journal = &self.journal[..self.count];
        journal.iter().enumerate().all(|(index, &(address, old))| {
            memory.read(address) == old
                || journal[..index].iter().any(|&(earlier, _)| earlier == address)
        })
    }
}

/// The state at a recent backward jump, which a waiting loop will come back to.
#[derive(Clone, Default)]
pub(crate) struct Mark {
    cpu: Cpu,
    cycle: u64,
    jumps_left: u8,
}

impl Mark {
    /// To be called after each backward jump. If a waiting loop has just made a turn, returns its length.
    #[inline(always)]
    pub(crate) fn turn_length(&self, cpu: Cpu, cycle: u64, board: &Board) -> Option<u64> {
        let is_back = self.jumps_left > 0
            && board.changes.may_be_undone()
            && self.cpu.registers.pc == cpu.registers.pc
            && self.cpu == cpu
            && board.changes.are_undone(&board.memory);
        is_back.then(|| cycle - self.cycle)
    }

    /// Stays for one more jump if a loop may still come back here, and otherwise moves.
    #[inline(always)]
    pub(crate) fn follow(&mut self, cpu: Cpu, cycle: u64, board: &mut Board) {
        if self.jumps_left > 1 && board.changes.may_be_undone() {
            self.jumps_left -= 1;
        } else {
            self.move_to(cpu, cycle, board);
        }
    }

    #[inline(always)]
    pub(crate) fn move_to(&mut self, cpu: Cpu, cycle: u64, board: &mut Board) {
        *self = Self { cpu, cycle, jumps_left: MAX_JUMPS };
        board.changes.count = 0;
    }
}
