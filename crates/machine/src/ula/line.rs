//! How one byte becomes one cell, and how attributes carry along a line.

use serde::{Deserialize, Serialize};

use super::picture::Cell;
use super::{
    CHARSET_SIZE, COLUMNS, HIRES_CHARSETS, HIRES_LINES, HIRES_SCREEN, LINES_PER_ROW, TEXT_CHARSETS,
    TEXT_SCREEN,
};
use crate::memory::Memory;

/// A byte with both of these bits clear is an attribute.
pub(super) const NOT_ATTRIBUTE: u8 = 0x60;
/// Complements both colours of its cell.
pub(super) const INVERSE: u8 = 0x80;

const ATTRIBUTE_KIND: u8 = 0x18;
const INK: u8 = 0x00;
const STYLE: u8 = 0x08;
const PAPER: u8 = 0x10;

const ALTERNATE_SET: u8 = 0x01;
const DOUBLE_HEIGHT: u8 = 0x02;
const BLINK: u8 = 0x04;

const MODE_50_HZ: u8 = 0x02;
const MODE_HIRES: u8 = 0x04;

const BLACK: u8 = 0;
const WHITE: u8 = 7;

/// The one attribute that outlives its line.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Mode {
    pub(super) hires: bool,
    pub(super) is_50_hz: bool,
}

impl Default for Mode {
    fn default() -> Self {
        Self { hires: false, is_50_hz: true }
    }
}

/// The attributes in force.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Pen {
    pub(super) mode: Mode,
    ink: u8,
    paper: u8,
    style: u8,
}

impl Pen {
    /// The pen at the start of a line.
    #[inline]
    pub(super) fn new(mode: Mode) -> Self {
        Self { mode, ink: WHITE, paper: BLACK, style: 0 }
    }

    #[inline(always)]
    pub(super) fn draw(
        &mut self,
        line: usize,
        column: usize,
        blinking_is_hidden: bool,
        memory: &Memory,
    ) -> Cell {
        let bitmap = self.mode.hires && line < HIRES_LINES;
        let (screen, row) =
            if bitmap { (HIRES_SCREEN, line) } else { (TEXT_SCREEN, line / LINES_PER_ROW) };
        let byte = memory.read(screen + (row * COLUMNS + column) as u16);

        let pixels = if byte & NOT_ATTRIBUTE == 0 {
            self.take_attribute(byte);
            0
        } else if blinking_is_hidden && self.style & BLINK != 0 {
            0
        } else if bitmap {
            byte
        } else {
            memory.read(self.glyph_address(byte & !INVERSE, line))
        };
        let complement = if byte & INVERSE == 0 { 0 } else { WHITE };
        Cell::new(pixels, self.ink ^ complement, self.paper ^ complement)
    }

    #[inline(always)]
    fn take_attribute(&mut self, byte: u8) {
        let value = byte & 0x07;
        match byte & ATTRIBUTE_KIND {
            INK => self.ink = value,
            STYLE => self.style = value,
            PAPER => self.paper = value,
            _ => {
                self.mode =
                    Mode { hires: value & MODE_HIRES != 0, is_50_hz: value & MODE_50_HZ != 0 }
            }
        }
    }

    #[inline(always)]
    fn glyph_address(&self, character: u8, line: usize) -> u16 {
        let charsets = if self.mode.hires { HIRES_CHARSETS } else { TEXT_CHARSETS };
        let set = if self.style & ALTERNATE_SET == 0 { 0 } else { CHARSET_SIZE };
        let glyph_line =
            if self.style & DOUBLE_HEIGHT == 0 { line } else { line / 2 } % LINES_PER_ROW;
        charsets + set + (usize::from(character) * LINES_PER_ROW + glyph_line) as u16
    }
}
