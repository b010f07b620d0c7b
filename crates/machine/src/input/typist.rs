//! Types on the matrix as a careful person would, watching for the machine to be ready.
//!
//! The ROM buffers one key, so a key pressed while it is busy can overwrite the one before. The
//! typist knows no ROM address. It presses a key when the matrix is being scanned and the CPU sits
//! in a waiting loop, or, for programs that never wait, when its patience is spent.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::Key;

/// A key stays down, and then up, for this many frames: two of the ROM's scans.
const STROKE_FRAMES: u16 = 3;
/// Frames of scanning without waiting, after which a key is pressed all the same.
const PATIENCE: u16 = 15;
/// The same after RETURN or power-on, when there is real work to do.
const PATIENCE_AT_LINE_START: u16 = 250;
/// Frames of scanning that show the machine to be up; a ROM touches the port while it starts, too.
const WARM_UP_FRAMES: u16 = 10;

const MODIFIERS: u64 = Key::Control.bit() | Key::LeftShift.bit();
const TOGGLE_CAPS_LOCK: u64 = Key::Control.bit() | Key::T.bit();

/// Keys that are pressed together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stroke {
    pub(super) keys: u64,
    pub(super) case: Case,
}

/// What a stroke needs of the caps lock.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Case {
    Either,
    /// It must be off.
    Small,
    /// It must be as the typist found it.
    AsFound,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
enum Phase {
    #[default]
    WarmingUp,
    /// SHIFT or CTRL goes down a frame early, lest a scan that is under way see the key without it.
    Shifting,
    Down,
    Up,
    Ready,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Typist {
    strokes: VecDeque<Stroke>,
    phase: Phase,
    frames: u16,
    /// The latest keys to be pressed.
    keys: u64,
    /// What the screen has said. The lock is on at first, though BASIC 1.0 does not say so.
    caps_lock: Option<bool>,
    has_lifted_caps_lock: bool,
}

impl Typist {
    pub(crate) fn add(&mut self, strokes: Vec<Stroke>) {
        self.strokes.extend(strokes);
    }

    pub(crate) fn cancel(&mut self) {
        self.strokes.clear();
    }

    pub(crate) fn remaining(&self) -> usize {
        self.strokes.len()
            + usize::from(
                matches!(self.phase, Phase::Shifting | Phase::Down | Phase::Up)
                    || self.has_lifted_caps_lock,
            )
    }

    #[inline]
    pub(super) fn keys_down(&self) -> u64 {
        match self.phase {
            Phase::Down => self.keys,
            Phase::Shifting => self.keys & MODIFIERS,
            Phase::Up if self.frames == 0 => self.keys & MODIFIERS,
            _ => 0,
        }
    }

    pub(super) fn read_caps_lock(&mut self, status_corner: &[u8]) {
        match status_corner {
            b"CAPS" => self.caps_lock = Some(true),
            b"    " => self.caps_lock = self.caps_lock.and(Some(false)),
            _ => {}
        }
    }

    pub(super) fn new_frame(&mut self, scanned: bool, waiting: bool) {
        self.frames = match self.phase {
            Phase::Down | Phase::Up => self.frames.saturating_add(1),
            _ if scanned => self.frames.saturating_add(1),
            _ => 0,
        };
        match self.phase {
            Phase::WarmingUp if self.frames >= WARM_UP_FRAMES => self.enter(Phase::Ready),
            Phase::Shifting => self.enter(Phase::Down),
            Phase::Down if self.frames >= STROKE_FRAMES => self.enter(Phase::Up),
            Phase::Up if self.frames >= STROKE_FRAMES => self.enter(Phase::Ready),
            _ => {}
        }
        if self.phase == Phase::Ready
            && scanned
            && (waiting || self.frames >= self.patience())
            && let Some(keys) = self.next_keys()
        {
            self.keys = keys;
            self.enter(if keys & MODIFIERS == 0 { Phase::Down } else { Phase::Shifting });
        }
    }

    fn enter(&mut self, phase: Phase) {
        (self.phase, self.frames) = (phase, 0);
    }

    fn patience(&self) -> u16 {
        if self.keys == 0 || self.keys == Key::Return.bit() {
            PATIENCE_AT_LINE_START
        } else {
            PATIENCE
        }
    }

    fn next_keys(&mut self) -> Option<u64> {
        let toggle = match self.strokes.front().map_or(Case::AsFound, |stroke| stroke.case) {
            Case::Either => false,
            Case::Small => self.caps_lock != Some(false) && !self.has_lifted_caps_lock,
            Case::AsFound => self.has_lifted_caps_lock,
        };
        if toggle {
            self.has_lifted_caps_lock ^= true;
            return Some(TOGGLE_CAPS_LOCK);
        }
        self.strokes.pop_front().map(|stroke| stroke.keys)
    }
}
