//! The outputs that a command can make again, and how an earlier one is known.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use oric_tape::{SOUND_CHIP_TAG, Source};

/// Enough of a file to know it by.
const HEAD_LENGTH: u64 = 1024;

/// A kind of output that may replace an earlier one of its kind without being forced to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remade {
    /// A PNG of the screen.
    Screenshot,
    /// A GIF of a run.
    Animation,
    /// Folded stacks.
    Profile,
    /// A WAV of the sound chip.
    Sound,
    /// All of RAM.
    MemoryDump,
    /// A line for each instruction.
    Trace,
    /// A page about a tape.
    Report,
    /// A CSV of the ROM's timer readings.
    Readings,
}

impl Remade {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Screenshot => "screenshot",
            Self::Animation => "moving picture",
            Self::Profile => "profile",
            Self::Sound => "recording of the sound chip",
            Self::MemoryDump => "dump of memory",
            Self::Trace => "trace",
            Self::Report => "report",
            Self::Readings => "table of readings",
        }
    }

    /// The extension that `path` should have, if it has that of another format.
    pub(crate) fn proper_extension(self, path: &Path) -> Option<&'static str> {
        let proper: &[&str] = match self {
            Self::Screenshot => &["png"],
            Self::Animation => &["gif"],
            Self::Sound => &["wav"],
            Self::Report => &["html", "htm"],
            _ => return None,
        };
        let given = path.extension()?;
        (!proper.iter().any(|proper| given.eq_ignore_ascii_case(proper))).then_some(proper[0])
    }

    /// Whether the file at `path`, of `length` bytes, is plainly of this kind.
    pub(crate) fn recognises(self, path: &Path, length: u64) -> bool {
        let Ok(head) = Source::open(path).and_then(|file| file.head(HEAD_LENGTH)) else {
            return false;
        };
        match self {
            Self::Sound => ends_with(path, SOUND_CHIP_TAG).unwrap_or(false),
            Self::MemoryDump => length == 0xC000 && has_untouched_page_3(&head),
            _ => self.starts(&head),
        }
    }

    /// Whether `head` is how one starts, for a kind that is known by that.
    pub(crate) fn starts(self, head: &[u8]) -> bool {
        let text = String::from_utf8_lossy(head);
        match self {
            Self::Sound | Self::MemoryDump => false,
            Self::Screenshot => head.starts_with(b"\x89PNG\r\n\x1A\n"),
            Self::Animation => head.starts_with(b"GIF89a\xF0\x00\xE0\x00"),
            Self::Profile => text.lines().take(3).any(is_folded_stack),
            Self::Trace => text.lines().next().is_some_and(is_line_of_trace),
            Self::Report => {
                text.starts_with("<!DOCTYPE html>")
                    && text.contains(r#"<meta name="generator" content="oric">"#)
            }
            Self::Readings => text.starts_with("tape,file,rom,time,"),
        }
    }
}

/// The cycle comes first, and the registers last.
fn is_line_of_trace(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let registers = words.iter().rev().zip(["P=", "S=", "Y=", "X=", "A="]);
    registers.filter(|(word, name)| word.starts_with(name)).count() == 5
        && words[0].parse::<u64>().is_ok()
}

fn is_folded_stack(line: &str) -> bool {
    let is_stack = |stack: &str| stack.contains(';') && !stack.replace("line ", "").contains(' ');
    line.rsplit_once(' ')
        .is_some_and(|(stack, cycles)| is_stack(stack) && cycles.parse::<u64>().is_ok())
}

/// The VIA hides page 3, so that RAM keeps the pattern with which it came up.
fn has_untouched_page_3(ram: &[u8]) -> bool {
    ram.get(0x300..0x400) == Some([[0x00; 128], [0xFF; 128]].as_flattened())
}

fn ends_with(path: &Path, end: &[u8]) -> io::Result<bool> {
    let (mut file, mut found) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::End(-(end.len() as i64)))?;
    file.read_to_end(&mut found)?;
    Ok(found == end)
}
