//! Which file, byte and bit each moment of the tape belongs to.

use std::ops::Range;
use std::sync::Arc;

use oric_machine::Machine;
use oric_tape::{FoundFile, Signal, Speed, TapeTime};

const BITS: [&str; 10] = [
    "start bit",
    "bit 0",
    "bit 1",
    "bit 2",
    "bit 3",
    "bit 4",
    "bit 5",
    "bit 6",
    "bit 7",
    "parity bit",
];

#[derive(Default)]
pub(super) struct TapeMap {
    signal: Arc<Signal>,
    files: Vec<FoundFile>,
    bytes: Vec<Range<TapeTime>>,
}

impl TapeMap {
    /// The map of the tape that is in the deck now.
    pub(super) fn of(&mut self, machine: &Machine) -> Option<&Self> {
        let signal = machine.deck().tape()?;
        if !Arc::ptr_eq(signal, &self.signal) {
            *self = Self {
                signal: signal.clone(),
                files: oric_tape::scan(signal),
                bytes: oric_tape::byte_times(signal),
            };
        }
        Some(self)
    }

    /// When a byte of a body starts. The file has this name or number, or is the next at `position`, or the last.
    pub(super) fn time_of(
        &self,
        file: Option<&str>,
        byte: usize,
        position: TapeTime,
    ) -> Result<TapeTime, String> {
        let found = match file {
            Some(name) => {
                (self.files.iter().find(|it| it.file.display_name().eq_ignore_ascii_case(name)))
                    .or_else(|| self.files.get(name.parse::<usize>().ok()?.checked_sub(1)?))
            }
            None => self.files.iter().find(|found| found.end > position).or(self.files.last()),
        };
        let found = found
            .ok_or("there is no such file in the ROM's format; `oric tape list` shows them")?;
        let (name, length) = (found.file.display_name(), found.file.body().len());
        let time = self.bytes.get(self.index(found.body_start) + byte).filter(|_| byte < length);
        time.map(|it| it.start)
            .ok_or_else(|| format!("\"{name}\" has {length} bytes, counted from 0"))
    }

    /// What the half-wave that ends at `edge` is part of.
    pub(super) fn describe(&self, edge: TapeTime) -> String {
        let (at, place) =
            (self.index(edge), self.files.partition_point(|found| found.leader_start < edge));
        let Some((found, byte)) =
            place.checked_sub(1).map(|it| &self.files[it]).zip(at.checked_sub(1))
        else {
            return "before any file".into();
        };
        let (file, time) =
            (format!("file {place} \"{}\"", found.file.display_name()), &self.bytes[byte]);
        let is_last = time.end >= found.end;
        if is_last && edge > found.end {
            return format!("after {file}");
        }
        let part = match [found.body_start, found.header_start]
            .map(|it| byte.checked_sub(self.index(it)))
        {
            [Some(byte), _] => format!("byte {byte}"),
            [_, Some(byte)] => format!("header byte {byte}"),
            _ => "leader".into(),
        };
        let bit = match found.speed {
            _ if edge > time.end => BITS.len(),
            Speed::Fast => {
                self.signal.edges_from(time.start).take_while(|it| it.time < edge).skip(1).count()
                    / 2
            }
            Speed::Slow => {
                ((edge - time.start).as_secs_f64() / (time.end - time.start).as_secs_f64() * 9.99)
                    as usize
            }
        };
        format!("{file}, {part}, {}", BITS.get(bit).unwrap_or(&"stop bits"))
    }

    /// How many bytes start before `time`.
    fn index(&self, time: TapeTime) -> usize {
        self.bytes.partition_point(|byte| byte.start < time)
    }
}
