//! How one byte becomes one cell, and how attributes carry along a line.

use std::hint::select_unpredictable;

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

    fn is_bitmap(&self, line: usize) -> bool {
        self.mode.hires && line < HIRES_LINES
    }

    /// Draws `cells` from a line and a column on, until they end or the style or the mode may have
    /// changed, and returns how many that is.
    #[inline(always)]
    pub(super) fn draw_run(
        &mut self,
        (line, column): (usize, usize),
        cells: &mut [Cell],
        blinking_is_hidden: bool,
        memory: &Memory,
    ) -> usize {
        let shown = if blinking_is_hidden && self.style & BLINK != 0 { 0x00 } else { 0xFF };
        let row =
            |screen: u16, row: usize| &memory.ram()[usize::from(screen) + row * COLUMNS + column..];
        if self.is_bitmap(line) {
            self.draw_bytes(row(HIRES_SCREEN, line), cells, |byte| byte & shown)
        } else {
            let glyphs = self.glyph_line_address(line);
            let pixels = |byte: u8| {
                memory.read(glyphs + u16::from(byte & !INVERSE) * LINES_PER_ROW as u16) & shown
            };
            self.draw_bytes(row(TEXT_SCREEN, line / LINES_PER_ROW), cells, pixels)
        }
    }

    /// Colours change too often for a branch to be foreseen, so each choice here is a selection.
    #[inline(always)]
    fn draw_bytes(&mut self, bytes: &[u8], cells: &mut [Cell], pixels: impl Fn(u8) -> u8) -> usize {
        let (mut ink, mut paper, mut drawn) = (self.ink, self.paper, 0);
        for (&byte, cell) in bytes.iter().zip(cells) {
            let (kind, value) = (byte & (NOT_ATTRIBUTE | ATTRIBUTE_KIND), byte & 0x07);
            ink = select_unpredictable(kind == INK, value, ink);
            paper = select_unpredictable(kind == PAPER, value, paper);
            let pixels = select_unpredictable(byte & NOT_ATTRIBUTE == 0, 0, pixels(byte));
            let complement = select_unpredictable(byte & INVERSE == 0, 0, WHITE);
            *cell = Cell::new(pixels, ink ^ complement, paper ^ complement);
            drawn += 1;
            if byte & (NOT_ATTRIBUTE | STYLE) == STYLE {
                self.take_style_or_mode(kind, value);
                break;
            }
        }
        (self.ink, self.paper) = (ink, paper);
        drawn
    }

    fn take_style_or_mode(&mut self, kind: u8, value: u8) {
        if kind == STYLE {
            self.style = value;
        } else {
            self.mode = Mode { hires: value & MODE_HIRES != 0, is_50_hz: value & MODE_50_HZ != 0 };
        }
    }

    /// The address of this line's pixels in the glyph of character 0.
    fn glyph_line_address(&self, line: usize) -> u16 {
        let charsets = if self.mode.hires { HIRES_CHARSETS } else { TEXT_CHARSETS };
        let set = if self.style & ALTERNATE_SET == 0 { 0 } else { CHARSET_SIZE };
        let glyph_line =
            if self.style & DOUBLE_HEIGHT == 0 { line } else { line / 2 } % LINES_PER_ROW;
        charsets + set + glyph_line as u16
    }
}

/// What a line depends on besides its own bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Traits {
    pub(super) has_glyphs: bool,
    pub(super) blinks: bool,
}

impl Traits {
    /// Notes that some of a line is drawn with `pen`.
    pub(super) fn add(&mut self, pen: Pen, line: usize) {
        self.has_glyphs |= !pen.is_bitmap(line);
        self.blinks |= pen.style & BLINK != 0;
    }
}
