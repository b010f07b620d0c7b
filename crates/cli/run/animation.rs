//! A run as an animated GIF.

use std::io;

use gif::{Encoder, EncodingError, Frame, Repeat};
use oric_machine::{Cycles, Machine, Picture};
use oric_native::output::Output;

/// A GIF counts in hundredths of a second.
const CYCLES_A_TICK: u64 = 10_000;
/// Browsers slow down a picture that lasts less.
const LEAST_TICKS: u64 = 2;

pub(super) struct Animation {
    /// Or why it could not be written.
    encoder: Result<Encoder<Output>, EncodingError>,
    /// The picture that has yet to be written, and when it came.
    shown: (Picture, Cycles),
}

impl Animation {
    pub(super) fn new(output: Output, machine: &Machine) -> Self {
        let palette = Vec::from_iter((0..8).flat_map(Picture::rgb));
        let encoder = Encoder::new(output, Picture::WIDTH as u16, Picture::HEIGHT as u16, &palette);
        let encoder = encoder.and_then(|mut it| it.set_repeat(Repeat::Infinite).map(|()| it));
        Self { encoder, shown: (machine.picture().clone(), machine.now()) }
    }

    /// A picture that stays the same is written once, for as long as it has stayed.
    pub(super) fn note_frame(&mut self, machine: &Machine) {
        let ticks = self.ticks_until(machine.now());
        if ticks >= LEAST_TICKS
            && (*machine.picture() != self.shown.0 || ticks > (u16::MAX / 2).into())
        {
            self.write(ticks);
            self.shown = (machine.picture().clone(), machine.now());
        }
    }

    pub(super) fn finish(mut self, machine: &Machine, last: Picture) -> io::Result<Output> {
        self.write(self.ticks_until(machine.now()));
        self.shown.0 = last;
        // It stays for a second, before all starts again.
        self.write(100);
        self.encoder.and_then(Encoder::into_inner).map_err(io::Error::other)
    }

    fn ticks_until(&self, now: Cycles) -> u64 {
        now.0 / CYCLES_A_TICK - self.shown.1.0 / CYCLES_A_TICK
    }

    fn write(&mut self, ticks: u64) {
        let Ok(encoder) = &mut self.encoder else { return };
        let (width, height) = (Picture::WIDTH as u16, Picture::HEIGHT as u16);
        let frame =
            Frame::from_indexed_pixels(width, height, Vec::from_iter(self.shown.0.colours()), None);
        if let Err(error) =
            encoder.write_frame(&Frame { delay: ticks.max(LEAST_TICKS) as u16, ..frame })
        {
            self.encoder = Err(error);
        }
    }
}
