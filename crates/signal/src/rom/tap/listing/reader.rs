//! Giving each line of a text its role, from its looks and from the lines around it.

use std::collections::HashMap;

use super::syntax::{self, End, Numbered};
use super::{Label, Listing, ListingError, ListingLine, osdk, typography};
use crate::rom::tap::basic::DAMAGE_MARK;
use crate::text;

/// The Oric's screen breaks a line after this many characters, even in the middle of a word.
const SCREEN_WIDTHS: [usize; 2] = [38, 40];
/// No screen or magazine's column wraps a line that is shorter than this.
const NARROWEST_COLUMN: usize = 30;
/// More characters than the longest line of BASIC can be written in.
const LONGEST_LINE: usize = 2000;

impl Listing {
    /// Picks the program and its commands out of `text`. Text with no program in it is kept whole,
    /// but for code fences.
    ///
    /// # Errors
    /// If the text is in OSDK's dialect, or has a line that may belong to the program and cannot
    /// be given a place in it.
    pub fn read(text: &str) -> Result<Self, ListingError> {
        let text = text::with_line_feeds(text);
        let mut listing = Self::default();
        let mut lines = typography::plain_lines(&text, &mut listing.notes, &mut listing.warnings);
        let labelled = |line: &mut String| Label::read(line).inspect(|_| line.clear());
        listing.label = lines.iter_mut().find_map(labelled);
        osdk::refuse_dialect(&lines)?;
        if is_mostly_basic(&lines) && lines.iter().any(|line| syntax::is_program_line(line)) {
            return read(&lines, listing);
        }
        let is_open = |last: &String| !text.ends_with('\n') && !syntax::is_fence(last);
        listing.lacks_last_return = lines.last().is_some_and(is_open);
        let kept = (1..).zip(lines).filter(|(_, text)| !syntax::is_fence(text));
        listing.lines =
            kept.map(|(place, text)| ListingLine { place, number: None, text }).collect();
        Ok(listing)
    }

    /// Whether `text`, or a file that starts with it, is BASIC and not notes or a web page.
    pub fn resembles(text: &str) -> bool {
        let text = text::with_line_feeds(text);
        let lines = typography::plain_lines(&text, &mut Vec::new(), &mut Vec::new());
        is_mostly_basic(&lines) || osdk::refuse_dialect(&lines).is_err()
    }
}

/// Whether enough of the lines look like BASIC. Comments do not count, and nor does the prose before
/// and after lines that can only be a program's.
fn is_mostly_basic(lines: &[String]) -> bool {
    let is_sure = |line: &String| Numbered::of(line).is_some_and(|it| syntax::is_command(it.rest));
    let program = lines.iter().position(is_sure).zip(lines.iter().rposition(is_sure));
    [lines, program.map_or(&[], |(first, last)| &lines[first..=last])].iter().any(|lines| {
        let is_aside =
            |line: &str| line.is_empty() || syntax::is_fence(line) || syntax::is_comment(line);
        let (basic, other): (Vec<_>, Vec<_>) = (lines.iter().map(|line| line.trim()))
            .filter(|line| !is_aside(line))
            .partition(|line| syntax::is_program_line(line) || syntax::is_command(line));
        // A line that was wrapped twice leaves two that do not look the part.
        let allowance = if program.is_some() { 2 } else { 1 };
        !basic.is_empty() && allowance * basic.len() >= other.len()
    })
}

/// How many of the lines that are passed over are quoted, and how much of each.
const LINES_QUOTED: usize = 5;
const CHARACTERS_QUOTED: usize = 30;

enum Role {
    ProgramLine,
    /// The rest of the line before it, which was wrapped.
    Continuation,
    /// A command, or an answer to the program that a command has started.
    Typed,
    /// A title, a comment, or anything else that is there for the reader.
    Aside,
    /// It may be a piece of the program, and nothing shows where it belongs.
    Unplaced,
}

struct Reader<'a> {
    listing: Listing,
    /// The place and number of each line that is plainly the program's.
    outline: Vec<(usize, Option<u16>)>,
    last_prompt: Option<usize>,
    reads_keys: bool,
    /// The index in the listing of the line that has each number.
    numbers: HashMap<u16, usize>,
    /// The last line of the text that went into the program.
    program_end: Option<usize>,
    /// Whether a command has been given since then, which may have started the program.
    is_running: bool,
    asides: Vec<(usize, &'a str)>,
}

/// Adds `lines`, which hold a program, to `listing`.
fn read(lines: &[String], listing: Listing) -> Result<Listing, ListingError> {
    let placed = || (1..).zip(lines.iter().map(String::as_str));
    let reads_keys = |line: &String| {
        let line = line.to_ascii_uppercase();
        ["INPUT", "GET", "KEY$", "CALL", "PEEK"].iter().any(|keyword| line.contains(keyword))
    };
    let mut reader = Reader {
        listing,
        outline: (placed().filter(|(_, line)| syntax::is_program_line(line)))
            .map(|(place, line)| (place, Numbered::of(line).and_then(|it| it.number)))
            .collect(),
        last_prompt: lines.iter().rposition(|line| syntax::is_prompt(line)).map(|index| index + 1),
        reads_keys: lines.iter().any(reads_keys),
        numbers: HashMap::new(),
        program_end: None,
        is_running: false,
        asides: Vec::new(),
    };
    placed().try_for_each(|(place, line)| reader.take(place, line))?;
    Ok(reader.finish())
}

/// Telling what a line is.
impl Reader<'_> {
    fn role(&self, place: usize, text: &str) -> Role {
        // In a copy of the screen, what follows RUN is what the program printed.
        let is_output = self.is_running && self.last_prompt > Some(place);
        match Numbered::of(text) {
            _ if syntax::is_fence(text) || syntax::is_prompt(text) => Role::Aside,
            Some(line) if self.is_split_number(place, line) => Role::Continuation,
            Some(line) if syntax::is_statement(line.rest) => Role::ProgramLine,
            _ if is_output && !syntax::is_about_program(text) => Role::Aside,
            _ if self.is_running && self.reads_keys => Role::Typed,
            _ if text.is_empty() => Role::Aside,
            Some(line) => self.role_of_number(place, line),
            None => self.role_of_words(place, text),
        }
    }

    /// Whether `line` is like the `0:NEXT` that is left when the screen's edge cuts `A=10:NEXT`.
    fn is_split_number(&self, place: usize, line: Numbered) -> bool {
        let is_higher_and_cut =
            |before: &ListingLine| before.number >= line.number && ends_at_screen_edge(before);
        line.runs_on
            && line.rest.starts_with(':')
            && self.line_just_before(place).is_some_and(is_higher_and_cut)
    }

    /// For a line that starts with a number, and goes on with no statement.
    fn role_of_number(&self, place: usize, line: Numbered) -> Role {
        let (last, next) = (self.open_line().and_then(|it| it.number), self.next_number(place));
        let is_in_order = line.number > last && next.is_none_or(|next| line.number < next);
        let is_cut = self.is_cut_before(place)
            || self.line_just_before(place).is_some_and(ends_at_screen_edge);
        let follows_directly = self.line_just_before(place).is_some();
        let starts_with_sign = line.rest.starts_with(|it: char| it.is_ascii_punctuation());
        let is_words = line.rest.contains(char::is_alphabetic) || self.program_end.is_none();
        if line.rest.is_empty() {
            if is_cut { Role::Continuation } else { Role::ProgramLine }
        } else if is_in_order && !line.runs_on {
            Role::ProgramLine
        } else if is_cut || follows_directly && starts_with_sign && !line.rest.starts_with(". ") {
            Role::Continuation
        } else if !follows_directly && is_words && !syntax::has_code_signs(line.rest) {
            Role::Aside
        } else {
            Role::ProgramLine
        }
    }

    /// For a line with no number.
    fn role_of_words(&self, place: usize, text: &str) -> Role {
        let before = self.line_just_before(place).map(|line| line.text.to_ascii_uppercase());
        let end = before.as_deref().map(End::of);
        let is_at_edge = self.line_just_before(place).is_some_and(ends_at_screen_edge);
        let is_last = self.next_number(place).is_none();
        if syntax::is_about_program(text) {
            // A late NEW would wipe the program, and an early LIST is how the listing was made.
            let is_idle = if is_last {
                syntax::is_new(text) && !self.is_running
            } else {
                syntax::is_list(text)
            };
            return if is_idle { Role::Aside } else { Role::Typed };
        }
        let goes_on_printing = text.strip_prefix(';').is_some_and(|it| !it.starts_with([' ', ';']))
            && end == Some(End::Complete)
            && before.as_ref().is_some_and(|it| it.contains("PRINT") || it.contains("INPUT"));
        let is_plain = !syntax::has_code_signs(text);
        let is_sentence = is_plain && syntax::is_capitalised(text) && !text.contains(',');
        let is_heading = is_plain
            && syntax::is_phrase(text)
            && before.is_some_and(|it| it.len() < NARROWEST_COLUMN);
        match end {
            Some(End::InString) if text.contains('"') => Role::Continuation,
            _ if goes_on_printing => Role::Continuation,
            _ if syntax::is_comment(text) => Role::Aside,
            _ if self.is_cut_before(place) => Role::Continuation,
            _ if is_at_edge && !is_sentence => Role::Continuation,
            _ if syntax::is_command(text) => Role::Typed,
            Some(End::InRemark) => Role::Aside,
            Some(_) if text.starts_with(|it| ",:)=+-*/^<>\"".contains(it)) => Role::Continuation,
            Some(End::Complete) if is_sentence || is_heading => Role::Aside,
            Some(_) => Role::Unplaced,
            None if has_damaged_number(text) => Role::Unplaced,
            None if is_plain || syntax::is_capitalised(text) => Role::Aside,
            None if is_last || self.program_end.is_none() => Role::Aside,
            None => Role::Unplaced,
        }
    }

    /// The number of a line that would fit here, if `text` has one behind prose or markup. A line
    /// behind the sign of a comment has been taken out on purpose.
    fn hidden_number(&self, place: usize, text: &str) -> Option<u16> {
        let is_comment = syntax::is_comment(text) && !text.starts_with(['*', '_']);
        let (last, next) = (self.open_line().and_then(|it| it.number), self.next_number(place));
        let fits =
            |&number: &u16| Some(number) > last && next.is_none_or(|next| Some(number) < next);
        let mut numbers = syntax::inner_lines(text).map(|(_, number)| number);
        numbers.find(fits).filter(|_| !is_comment && !self.is_running)
    }

    /// The last line that was kept, if it is the program's.
    fn open_line(&self) -> Option<&ListingLine> {
        self.listing.lines.last().filter(|line| line.number.is_some())
    }

    fn line_just_before(&self, place: usize) -> Option<&ListingLine> {
        self.open_line().filter(|_| self.program_end == Some(place - 1))
    }

    /// Whether the line before needs more. A string needs no closing quote, so one that is open
    /// goes on only in the very next line.
    fn is_cut_before(&self, place: usize) -> bool {
        let has_aside = self.asides.last().map(|aside| aside.0) > self.program_end;
        match self.open_line().map(|line| End::of(&line.text)) {
            Some(End::InString) => self.line_just_before(place).is_some(),
            end => end == Some(End::Unfinished) && !has_aside,
        }
    }

    /// The number of the program's next line after `place`, if there is such a line.
    fn next_number(&self, place: usize) -> Option<Option<u16>> {
        self.outline.get(self.outline.partition_point(|line| line.0 <= place)).map(|line| line.1)
    }
}

fn ends_at_screen_edge(line: &ListingLine) -> bool {
    SCREEN_WIDTHS.iter().any(|&width| line.text.chars().count().is_multiple_of(width))
}

/// Whether `text` is a statement after some other word, as when a scanner reads 10 as `IO`.
fn has_damaged_number(text: &str) -> bool {
    let is_code = |rest| syntax::is_command(rest) || syntax::is_program_line(rest);
    text.split_once(' ').is_some_and(|(first, rest)| {
        first.len() <= "63999".len()
            && !syntax::is_capitalised(first)
            && syntax::has_code_signs(rest)
            && is_code(rest.trim_start())
    })
}

/// Acting on it.
impl<'a> Reader<'a> {
    fn take(&mut self, place: usize, line: &'a str) -> Result<(), ListingError> {
        match self.role(place, line.trim()) {
            Role::ProgramLine => self.add_program_line(place, line.trim_start())?,
            Role::Continuation => self.continue_line(place, line)?,
            Role::Typed => self.add_typed(place, line),
            Role::Aside if let Some(number) = self.hidden_number(place, line.trim()) => {
                let cause =
                    format!("something stands before what seems to be the program's line {number}");
                return Err(ListingError::new(place, cause));
            }
            Role::Aside => self.pass_over(place, line.trim()),
            Role::Unplaced => {
                let cause = "it has no line number; if it was wrapped, join it to the line before";
                return Err(ListingError::new(place, cause));
            }
        }
        Ok(())
    }

    fn add_program_line(&mut self, place: usize, text: &str) -> Result<(), ListingError> {
        let Some(Numbered { number: Some(number), rest, .. }) = Numbered::of(text) else {
            return Err(ListingError::new(place, "a line number may be up to 63999"));
        };
        let earlier = self.numbers.insert(number, self.listing.lines.len());
        let earlier = earlier.map(|index| &self.listing.lines[index]);
        let doubt = match (earlier, self.open_line()) {
            (Some(earlier), _) if rest.is_empty() => {
                Some(format!("number {number} stands alone, and deletes line {}", earlier.place))
            }
            (Some(earlier), _) if earlier.text == text => None,
            (Some(earlier), _) => {
                Some(format!("number {number} is used again, and replaces line {}", earlier.place))
            }
            _ if !syntax::is_statement(rest) => Some(format!(
                "no statement follows its number, {number}; it may be a title or a wrapped line"
            )),
            (_, Some(last)) if last.number > Some(number) => Some(format!(
                "number {number} is lower than that of line {}; either may be a wrapped line",
                last.place
            )),
            _ => None,
        };
        let escape = osdk::escape_in(rest).map(|escape| {
            format!("{escape} stays two characters, though in OSDK's dialect it is a control code")
        });
        let run_on = syntax::inner_lines(text)
            .find(|&(before, inner)| {
                inner > number
                    && before.len() > text.len() - rest.len()
                    && End::of(before) == End::Complete
            })
            .map(|(_, inner)| format!("the program's line {inner} seems to have run into it"));
        doubt.into_iter().chain(escape).chain(run_on).for_each(|doubt| self.warn(place, &doubt));
        self.listing.lines.push(ListingLine { place, number: Some(number), text: text.into() });
        (self.program_end, self.is_running) = (Some(place), false);
        Ok(())
    }

    fn continue_line(&mut self, place: usize, text: &str) -> Result<(), ListingError> {
        let line = self.listing.lines.last_mut().expect("only a line is continued");
        if ends_at_screen_edge(line) {
            line.text += text;
        } else {
            // Anything else wraps between words, and drops the space.
            let end = End::of(&line.text);
            let is_after_keyword =
                end == End::Unfinished && line.text.ends_with(char::is_alphabetic);
            if is_after_keyword || end == End::InString && !line.text.ends_with(' ') {
                line.text.push(' ');
            }
            line.text += text.trim_start();
        }
        let start = line.place;
        if line.text.len() > LONGEST_LINE {
            return Err(ListingError::new(start, "it goes on for longer than BASIC allows"));
        }
        self.warn(place, &format!("it is taken as the rest of line {start}, which seems wrapped"));
        self.program_end = Some(place);
        Ok(())
    }

    fn add_typed(&mut self, place: usize, text: &str) {
        if syntax::is_new(text) {
            self.numbers.clear();
        } else if self.program_end.is_some() && !syntax::is_list(text) {
            self.is_running = true;
        }
        self.listing.lines.push(ListingLine { place, number: None, text: text.into() });
    }

    fn pass_over(&mut self, place: usize, text: &'a str) {
        if text.starts_with(DAMAGE_MARK) {
            self.warn(place, "the tape was damaged here, and lines may be missing or wrong");
        } else if Numbered::of(text).is_some() && !self.is_running {
            self.warn(place, "it starts with a number, but is passed over as a title");
        }
        self.is_running &= !syntax::is_fence(text) && !syntax::is_prompt(text);
        self.asides.extend((!text.is_empty()).then_some((place, text)));
    }

    fn warn(&mut self, place: usize, doubt: &str) {
        self.listing.warnings.push(format!("line {place}: {doubt}"));
    }

    fn finish(mut self) -> Listing {
        let quote = |&(place, text): &(usize, &str)| {
            let start: String = text.chars().take(CHARACTERS_QUOTED).collect();
            let more = if start.len() < text.len() { "..." } else { "" };
            format!("line {place} ({}{more})", text::printable(&start))
        };
        let mut quoted: Vec<String> = self.asides.iter().take(LINES_QUOTED).map(quote).collect();
        let others = self.asides.len() - quoted.len();
        quoted.extend((others > 0).then(|| format!("and {others} more")));
        if !quoted.is_empty() {
            self.listing.notes.push(format!("passed over: {}", quoted.join(", ")));
        }
        self.listing
    }
}
