//! Recognises a loop that is only waiting, so that its turns can be counted instead of run.
//!
//! The watch takes a *checkpoint* of the CPU at a backward jump. If the CPU comes back to the same
//! state, memory is as it was, and no device has changed or been asked anything whose answer
//! depends on the time, then the next turn of the loop must be the same as the last. So must every
//! turn until the board's next event. Nothing here knows an address.
//!
//! Watching costs time, so the watch pauses while the program is busy.

use oric_chips::cpu::Cpu;

/// A waiting loop may change this many bytes in a turn if it puts them back, as one does that
/// calls several subroutines and so uses the same bytes of stack for each.
const USUAL_CHANGES: usize = 16;
/// The same under a DOS, which pages for each call: Sedoric's loop makes about 40. Allowing that to
/// every machine would slow busy BASIC by 4%.
const JOURNAL_SIZE: usize = 64;
/// A turn may hold this many backward jumps.
const MAX_JUMPS: u8 = 4;
/// After so many checkpoints that the CPU has not come back to, the watch pauses.
const MAX_CHECKPOINTS: u8 = 2;
/// A pause ends at a multiple of this many cycles, so that a machine resumed from a snapshot falls
/// into step with the original. Shorter pauses slow busy programs, and longer ones slow idle ones.
const PAUSE_CYCLES: u64 = 2048;

#[derive(Clone)]
pub(crate) struct IdleWatch {
    /// The present instruction has jumped back, so the watch must see the CPU when it ends.
    pub(crate) has_jumped_back: bool,
    checkpoint: Cpu,
    checkpoint_cycle: u64,
    jumps_left: u8,
    checkpoints_tried: u8,
    pause_end: u64,
    /// The address and the earlier value of each byte that has changed since the checkpoint. It is
    /// filled downwards from `journal_end`.
    journal: [(u16, u8); JOURNAL_SIZE],
    /// The journal's free entries. Zero also stands for having no checkpoint.
    journal_room: usize,
    journal_end: usize,
}

impl Default for IdleWatch {
    fn default() -> Self {
        Self {
            has_jumped_back: false,
            checkpoint: Cpu::default(),
            checkpoint_cycle: 0,
            jumps_left: 0,
            checkpoints_tried: 0,
            pause_end: 0,
            journal: [(0, 0); JOURNAL_SIZE],
            journal_room: 0,
            journal_end: 0,
        }
    }
}

/// What the board tells the watch.
impl IdleWatch {
    #[inline(always)]
    pub(crate) fn note_change(&mut self, address: u16, old: u8) {
        if self.has_checkpoint() {
            self.journal_room -= 1;
            self.journal[self.journal_room % JOURNAL_SIZE] = (address, old);
        }
    }

    /// Without a checkpoint, the watch need not be told of changes to memory.
    #[inline(always)]
    pub(crate) fn has_checkpoint(&self) -> bool {
        self.journal_room > 0
    }

    /// To be called after an event, or any other change that the loop cannot undo.
    #[inline(always)]
    pub(crate) fn drop_checkpoint(&mut self) {
        self.journal_room = 0;
    }

    /// Pauses the watch: the program drives a device, or never comes back to a checkpoint.
    #[inline(always)]
    pub(crate) fn note_busy(&mut self, cycle: u64) {
        self.pause_end = (cycle / PAUSE_CYCLES + 1) * PAUSE_CYCLES;
        (self.checkpoints_tried, self.journal_room) = (0, 0);
    }

    /// Ends any pause: a program that polls a flag may well be about to wait for it.
    #[inline(always)]
    pub(crate) fn note_poll(&mut self) {
        (self.pause_end, self.checkpoints_tried) = (0, 0);
    }
}

/// What the loop that steps the CPU tells the watch.
impl IdleWatch {
    #[inline(always)]
    pub(super) fn is_watching(&self, cycle: u64) -> bool {
        cycle >= self.pause_end
    }

    /// Notes a backward jump. If a waiting loop has just made a turn, returns the turn's cycles.
    /// `held_at` gives the byte that a write to an address would replace.
    #[inline(always)]
    pub(crate) fn note_jump(
        &mut self,
        cpu: &Cpu,
        cycle: u64,
        has_dos: bool,
        held_at: impl Fn(u16) -> u8,
    ) -> Option<u64> {
        if self.has_checkpoint() && self.checkpoint == *cpu && self.writes_are_undone(held_at) {
            return Some(cycle - self.checkpoint_cycle);
        }
        if self.has_checkpoint() && self.jumps_left > 1 {
            self.jumps_left -= 1;
        } else if self.checkpoints_tried < MAX_CHECKPOINTS {
            (self.checkpoint, self.checkpoints_tried) = (*cpu, self.checkpoints_tried + 1);
            self.journal_end = if has_dos { JOURNAL_SIZE } else { USUAL_CHANGES };
            self.start_turn(cycle);
        } else {
            self.note_busy(cycle);
        }
        None
    }

    /// The loop is back at the checkpoint in `cycle`, after any turns that have been skipped.
    #[inline(always)]
    pub(crate) fn note_turn(&mut self, cycle: u64) {
        self.checkpoints_tried = 0;
        self.start_turn(cycle);
    }

    #[inline(always)]
    fn start_turn(&mut self, cycle: u64) {
        (self.checkpoint_cycle, self.jumps_left) = (cycle, MAX_JUMPS);
        self.journal_room = self.journal_end;
    }

    /// Of a byte that has changed several times, only the earliest value counts.
    #[inline(always)]
    fn writes_are_undone(&self, held_at: impl Fn(u16) -> u8) -> bool {
        let latest_first = &self.journal[self.journal_room..self.journal_end];
        latest_first.iter().enumerate().all(|(index, &(address, old))| {
            held_at(address) == old
                || latest_first[index + 1..].iter().any(|&(earlier, _)| earlier == address)
        })
    }
}
