//! BASIC as text: knowing it, reading it and typing it.

use std::path::Path;

use oric_machine::{Machine, Reel, overlong_lines};
use oric_tape::{ListingError, Source, Speed, Tap, Tokenised, text};

use crate::{Error, Host};

/// Twenty times what the Oric's memory holds.
pub(crate) const LIMIT: u64 = 1 << 20;
/// How MS-DOS editors end a file.
const END_OF_FILE: char = '\x1A';
/// How a terminal's colour codes start.
const COLOUR_CODE: &str = "\x1B[";

/// Whether a file that starts with `head` is BASIC, and not notes or a web page. A listing may
/// have a title and wrapped lines, so it is enough that half of its lines look the part.
pub(crate) fn is_listing(head: &[u8]) -> bool {
    // The head may end in the middle of a UTF-16 character.
    let decoded = text::decode(head).or_else(|_| text::decode(&head[..head.len() - 2]));
    let Some(start) = decoded.ok().filter(|_| text::is_text(head)) else { return false };
    let lines = start.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let (basic, other): (Vec<_>, Vec<_>) = lines.partition(|line| is_basic(line));
    !basic.is_empty() && basic.len() >= other.len()
}

/// Whether `text` is numbered lines, with nothing but commands after them.
fn is_program(text: &str) -> bool {
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let numbered: Vec<bool> = lines.map(is_numbered).collect();
    numbered.first() == Some(&true) && numbered.is_sorted_by(|a, b| a >= b)
}

/// Whether there is text of any kind at `path`, such as the answers to an adventure.
pub(crate) fn is_text(host: &dyn Host, path: &Path) -> bool {
    let bytes = host.open(path).and_then(|source| Ok(source.read(LIMIT, "text")?));
    bytes.is_ok_and(|bytes| !bytes.is_empty() && text::is_text(&bytes))
}

fn is_numbered(line: &str) -> bool {
    line.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

fn is_basic(line: &str) -> bool {
    // A listing that was coloured for a terminal is one still, and is refused by its line.
    let mut line = line;
    while let Some((_, rest)) = line.strip_prefix(COLOUR_CODE).and_then(|it| it.split_once('m')) {
        line = rest;
    }
    let statement = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let starts_statement = |c: char| c.is_ascii_alphabetic() || "?'!:\x1B".contains(c);
    if statement.len() < line.len() {
        statement.trim_start().starts_with(starts_statement)
    } else {
        line.starts_with('?') || oric_tape::starts_with_command(line)
    }
}

/// The text of `source`, in any usual encoding, ready to [type](type_text).
pub fn read_listing(source: &Source) -> Result<String, Error> {
    let bytes = source.read(LIMIT, "a listing")?;
    let text = oric_machine::decode_text(&bytes).map_err(|it| Error::of(source.name(), it))?;
    let mut text = match text.split_once(END_OF_FILE) {
        Some((before, after)) if after.chars().all(|c| c == END_OF_FILE || c.is_whitespace()) => {
            before.into()
        }
        _ => text,
    };
    // Editors often leave the last line open, and it would be typed but not entered.
    if !text.is_empty() && !text.ends_with(['\n', '\r']) {
        text.push('\n');
    }
    Ok(text)
}

/// Types `text`, unless that would spoil a line without a sign.
///
/// # Errors
/// The cause, with its line. Nothing is typed then.
pub fn type_text(machine: &mut Machine, text: &str) -> Result<(), String> {
    let plain = oric_tape::text::with_line_feeds(text);
    // What has no RETURN after it may be keys for a game.
    let lines = &plain[..plain.rfind('\n').unwrap_or(0)];
    let fault = |(number, line)| Some(format!("line {number}: {}", fault_in(line)?));
    if let Some(fault) = (1..).zip(lines.lines()).find_map(fault) {
        return Err(fault);
    }
    machine.type_text(text).map_err(|cause| cause.to_string())
}

/// A warning of the first line of a listing that stands among numbered ones, and is not BASIC.
pub fn stray_line(listing: &str) -> Option<String> {
    let listing = text::with_line_feeds(listing);
    let lines = (1..).zip(listing.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
    let lines: Vec<(usize, &str)> = lines.collect();
    let [_, (place, _)] = lines.array_windows().find(|[(_, before), (_, line)]| {
        is_numbered(before) && is_basic(before) && !is_numbered(line) && !is_basic(line)
    })?;
    Some(format!("line {place} has no number; if it was wrapped, the line before it is cut short"))
}

/// A listing on a tape, from which it loads whole, however long its lines are.
#[non_exhaustive]
pub struct Program {
    /// The tape.
    pub reel: Reel,
    /// What is to be typed: `CLOAD`, and then any commands that end the listing.
    pub typing: String,
    /// Whether there are such commands.
    pub has_commands: bool,
    /// What the author may not have meant.
    pub warnings: Vec<String>,
}

impl Program {
    /// The listing `text`, which came from `path`.
    ///
    /// # Errors
    /// If it is not numbered lines of BASIC, with only commands after them.
    pub fn new(path: &Path, text: &str) -> Result<Self, ListingError> {
        let Tokenised { file, commands, warnings, .. } =
            Tokenised::new(Self::name_for(path), text)?;
        let tap = Tap::from(file);
        let reel = Reel::of_tap(
            crate::folder::file_name(path),
            &tap,
            tap.encode(Speed::Fast),
            Speed::Fast,
        );
        Ok(Self {
            reel,
            has_commands: !commands.is_empty(),
            typing: format!("CLOAD\"\"\n{commands}"),
            warnings,
        })
    }

    /// The same, or nothing if `text` is not a program alone: it may be commands, or lines for a
    /// program that is in memory.
    ///
    /// # Errors
    /// If it is a program that BASIC cannot take.
    pub fn of_listing(path: &Path, text: &str) -> Result<Option<Self>, ListingError> {
        Self::new(path, text)
            .map(Some)
            .or_else(|cause| if is_program(text) { Err(cause) } else { Ok(None) })
    }

    /// The name that a file's contents get on tape, unless they are given one.
    pub fn name_for(path: &Path) -> String {
        /// The ROM has room for no more.
        const LONGEST: usize = 16;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_ascii_uppercase();
        stem.chars().filter(|it| (' '..='~').contains(it) && *it != '"').take(LONGEST).collect()
    }
}

/// What the user should know of text that did not all arrive, once typing is over.
pub fn typing_losses(machine: &Machine) -> Option<String> {
    let keys = text::count(machine.keys_overtyped(), "typed key");
    (machine.keys_overtyped() > 0)
        .then(|| format!("the program had not read {keys} when the next came, so text may be lost"))
}

fn fault_in(line: &str) -> Option<String> {
    let is_numbered = is_numbered(line);
    let is_control = |c: &char| c.is_control() && *c != '\t';
    let is_escape = |after: &&str| {
        let is_upper_hex = |digit: u8| matches!(digit, b'0'..=b'9' | b'A'..=b'F');
        after.len() >= 2 && after.bytes().take(2).all(is_upper_hex)
    };
    if line.contains(COLOUR_CODE) && line.contains('m') {
        Some("it has a terminal's colour code, which starts with ESC (U+001B)".into())
    } else if let Some(control) = line.chars().find(is_control).filter(|_| is_numbered) {
        Some(format!(
            "the control character U+{:04X} cannot be typed in a line",
            u32::from(control)
        ))
    } else if let Some(after) = line.split("\\x").skip(1).find(is_escape).filter(|_| is_numbered) {
        Some(format!("\\x{} stands for a byte that no key gives; use CHR$(#{0})", &after[..2]))
    } else if !overlong_lines(line).is_empty() {
        Some("it is longer than the 78 characters that BASIC takes from the keyboard".into())
    } else {
        None
    }
}
