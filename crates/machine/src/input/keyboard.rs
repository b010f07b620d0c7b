//! The key matrix: eight rows from port B, eight columns from the AY, and one sense line.

use super::Key;
use super::typist::Typist;
use crate::memory::Memory;
use crate::stored::stored_as;
use crate::ula::text;

/// The ROMs scan every 30 ms, so this many frames without a scan mean that scanning has stopped.
const FRAMES_BETWEEN_SCANS: u8 = 3;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Keyboard {
    /// The keys that the user holds, a byte to a row.
    held: u64,
    pub(crate) typist: Typist,
    /// The row and the columns that are selected.
    selection: (u8, u8),
    /// Counts down by frames from the last change of selection.
    scan_countdown: u8,
    /// Counts down by frames from the last start or stop of the tape motor.
    motor_countdown: u8,
    /// The CPU has been in a waiting loop in this frame, and in the last one.
    waiting: bool,
    was_waiting: bool,
}

stored_as! {
    struct Keyboard {
        held, typist, selection, scanned = scan_countdown, motor_started = motor_countdown, waiting,
        was_waiting
    }
}

impl Keyboard {
    pub(crate) fn set_key(&mut self, key: Key, down: bool) {
        self.held = if down { self.held | key.bit() } else { self.held & !key.bit() };
    }

    pub(crate) fn release_keys(&mut self) {
        self.held = 0;
    }

    /// Whether a key is down in `row`, in any column whose bit in `columns` is 0.
    #[inline]
    pub(crate) fn sense(&mut self, row: u8, columns: u8) -> bool {
        if std::mem::replace(&mut self.selection, (row, columns)) != self.selection {
            self.scan_countdown = FRAMES_BETWEEN_SCANS + 1;
        }
        let keys = (self.held | self.typist.keys_down()).to_le_bytes();
        keys[usize::from(row)] & !columns != 0
    }

    pub(crate) fn is_scanned(&self) -> bool {
        self.scan_countdown > 0
    }

    #[inline]
    pub(crate) fn note_waiting(&mut self) {
        self.waiting = true;
    }

    /// A tape routine's waiting loops must not be taken for a wait for a key, even though the
    /// keyboard may be scanned just before the motor starts or just after it stops.
    pub(crate) fn note_motor_switch(&mut self) {
        self.motor_countdown = FRAMES_BETWEEN_SCANS + 2;
    }

    pub(crate) fn awaits_key(&self) -> bool {
        self.was_waiting && self.is_scanned()
    }

    /// A DOS may leave the keyboard being scanned while it waits for a drive that `is_at_work`.
    pub(crate) fn new_frame(&mut self, memory: &Memory, is_at_work: bool) {
        self.scan_countdown = self.scan_countdown.saturating_sub(1);
        self.motor_countdown = self.motor_countdown.saturating_sub(1);
        self.was_waiting =
            std::mem::take(&mut self.waiting) && self.motor_countdown == 0 && !is_at_work;
        self.typist.read_caps_lock(text::status_corner(memory));
        self.typist.new_frame(self.is_scanned() && !is_at_work, self.was_waiting, memory);
    }
}
