//! A BASIC listing as people save, print and post it.

mod label;
mod osdk;
mod reader;
mod syntax;
mod typography;

pub use self::label::Label;
pub(super) use self::syntax::Numbered;

/// What is to be typed of a text: the lines of its program, and any commands around them.
///
/// ```
/// let listing = oric_signal::Listing::read("SPACE INVADERS\n\n10 PRINT “HI”\nRUN")?;
/// assert_eq!(listing.to_string(), "10 PRINT \"HI\"\nRUN\n");
/// # Ok::<(), oric_signal::ListingError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Listing {
    /// The lines, in the order of the text.
    pub lines: Vec<ListingLine>,
    /// What it says of the file that it came from.
    pub label: Option<Label>,
    /// What was passed over or respelt.
    pub notes: Vec<String>,
    /// What may have been meant otherwise. Each names its line.
    pub warnings: Vec<String>,
    /// Text with no program in it may be keys for a game, and gets no RETURN that it did not have.
    lacks_last_return: bool,
}

/// A line of a program, a command, or an answer to a program that is running.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListingLine {
    /// Which line of the text it starts on, counted from 1.
    pub place: usize,
    /// Its number, if it is a line of the program.
    pub number: Option<u16>,
    /// All of it, with the number.
    pub text: String,
}

/// Why a listing is no program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {place}: {cause}")]
pub struct ListingError {
    place: usize,
    cause: String,
}

impl ListingError {
    pub(super) fn new(place: usize, cause: impl Into<String>) -> Self {
        Self { place, cause: cause.into() }
    }
}

impl Listing {
    /// Whether it is a program that a tape can hold: it has numbered lines, and no command but
    /// `NEW` comes before the last of them.
    pub fn is_one_program(&self) -> bool {
        self.lines.iter().any(|line| line.number.is_some()) && self.early_command().is_none()
    }

    /// The lines that follow the program, such as `RUN`.
    pub fn closing_commands(&self) -> &[ListingLine] {
        let last = self.lines.iter().rposition(|line| line.number.is_some());
        &self.lines[last.map_or(0, |last| last + 1)..]
    }

    /// The first command that has to be carried out before the program is whole.
    pub(super) fn early_command(&self) -> Option<&ListingLine> {
        let program = &self.lines[..self.lines.len() - self.closing_commands().len()];
        let mut after_new = program.iter().skip_while(|line| syntax::is_new(&line.text));
        after_new.find(|line| line.number.is_none())
    }
}

impl ListingLine {
    /// Whether it is a command such as `RUN` or `CSAVE`, which works on a whole program and so is
    /// not a piece of one.
    pub fn is_about_program(&self) -> bool {
        syntax::is_about_program(&self.text)
    }
}

/// The text to type.
impl std::fmt::Display for Listing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let lines: Vec<&str> = self.lines.iter().map(|line| line.text.as_str()).collect();
        let end = if lines.is_empty() || self.lacks_last_return { "" } else { "\n" };
        write!(f, "{}{end}", lines.join("\n"))
    }
}
