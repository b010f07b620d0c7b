//! What reads each file of a tape on a real Oric, and at which speed it listens.
//!
//! A `CLOAD` sets the ROM's slow flag afresh each time. Machine code that calls the ROM's routines
//! finds the flag as the last load left it, unless it sets the flag itself.

use super::tap::LoadStatement;
use super::{FileKind, Speed, Tap, TapFile};

/// The routines of BASIC 1.0 and of 1.1 that read a leader, a header, a byte or the rest of a file.
const READING_ROUTINES: [u16; 9] =
    [0xE696, 0xE4A8, 0xE630, 0xE7B6, 0xE735, 0xE4AC, 0xE6C9, 0xE867, 0xE874];
/// `CLOAD` itself and its reading of the options, in both BASICs, which clear the slow flag.
const CLOAD_ROUTINES: [u16; 4] = [0xE7AA, 0xE725, 0xE85B, 0xE7B2];
/// The slow flag of BASIC 1.0, and of 1.1.
const SLOW_FLAGS: [u16; 2] = [0x0067, 0x024D];
/// A store to the flag counts within so many bytes before a call that reads. Further off, it is
/// likely to serve a save, or to be chance. The titles' loaders have it within 30.
const STORE_TO_CALL: usize = 48;

const JSR: u8 = 0x20;
const JMP: u8 = 0x4C;
/// `LDY #`, `LDA #` and `LDX #`, each with that register's store to page 0.
const LOADS_AND_STORES: [(u8, u8); 3] = [(0xA0, 0x84), (0xA9, 0x85), (0xA2, 0x86)];
/// What a store to page 0 differs by from an absolute one.
const ABSOLUTE: u8 = 0x08;

/// What reads a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    /// The user's own `CLOAD`, and no earlier file can have left anything that is needed.
    Prompt,
    /// A statement in this line of the BASIC program.
    Line(u16),
    /// Machine code that chooses the speed.
    Code,
    /// Machine code that leaves the speed as it was, or else the user.
    Unknown,
}

impl Tap {
    /// Each file's reader and its speed, if the user's own `CLOAD` listens at `typed`.
    pub fn readers(&self, typed: Speed) -> Vec<(Reader, Speed)> {
        let mut loaded = LoadedSoFar { typed, flag: typed, ..LoadedSoFar::default() };
        self.files.iter().map(|file| loaded.load(file)).collect()
    }

    /// Whether its last BASIC program has a `CLOAD` with no `IF` before it that no later file on
    /// the tape answers, so that the program goes on from another tape.
    pub fn loads_beyond_its_end(&self) -> bool {
        self.unanswered().any(|statement| !statement.is_conditional && !statement.wants_array)
    }

    /// Whether its last BASIC program asks for `file`, which is not on the tape: by its name, or
    /// with none if it is an array.
    pub fn asks_by_name_for(&self, file: &TapFile) -> bool {
        let is_array = file.kind() == FileKind::Array;
        self.unanswered().any(|statement| {
            let is_named =
                if statement.name.is_empty() { is_array } else { statement.name == file.name() };
            is_named && statement.wants_array == is_array
        })
    }

    /// Whether it [loads beyond its end](Self::loads_beyond_its_end), and would take any file.
    pub fn asks_for_any_file(&self) -> bool {
        self.unanswered().any(|it| it.name.is_empty() && !it.is_conditional && !it.wants_array)
    }

    fn unanswered(&self) -> impl Iterator<Item = LoadStatement> {
        let mut loaded = LoadedSoFar::default();
        self.files.iter().for_each(|file| _ = loaded.load(file));
        loaded.statements.into_iter().filter(|(_, is_used)| !is_used).map(|(it, _)| it)
    }

    /// Whether its last file is machine code that seems to read the tape.
    pub fn ends_in_a_loader(&self) -> bool {
        self.files.last().is_some_and(|file| reads_tape(file.body()))
    }
}

/// What the files so far have left in the machine.
#[derive(Default)]
struct LoadedSoFar {
    typed: Speed,
    /// The speed of the last load.
    flag: Speed,
    is_in_use: bool,
    /// Those of the BASIC program, each with whether it has had a file.
    statements: Vec<(LoadStatement, bool)>,
    /// The speed that the latest machine code to choose one has chosen.
    code_speed: Option<Speed>,
}

impl LoadedSoFar {
    fn load(&mut self, file: &TapFile) -> (Reader, Speed) {
        let (reader, speed) = self.reader_of(file);
        if file.is_program() {
            self.statements = file.load_statements().into_iter().map(|it| (it, false)).collect();
        }
        if file.is_self_contained() {
            (self.flag, self.code_speed) = (self.typed, None);
        } else {
            (self.flag, self.is_in_use) = (speed, true);
            self.code_speed = speed_chosen_by(file.body()).or(self.code_speed);
        }
        (reader, speed)
    }

    /// Each statement is taken to run once, and the last to run again if files are left.
    fn reader_of(&mut self, file: &TapFile) -> (Reader, Speed) {
        let takes_file = |statement: &LoadStatement| {
            statement.wants_array == (file.kind() == FileKind::Array)
                && (statement.name.is_empty() || statement.name == file.name())
        };
        let mut takers: Vec<_> =
            self.statements.iter_mut().filter(|it| takes_file(&it.0)).collect();
        // Where the program offers a choice of speeds, the user will make the same one again.
        if takers.iter().any(|(it, _)| it.is_conditional && it.speed == self.typed) {
            takers.retain(|(it, _)| !it.is_conditional || it.speed == self.typed);
        }
        takers.sort_by_key(|(it, _)| it.name.is_empty());
        let unused = takers.iter().position(|(_, is_used)| !is_used);
        let again = takers.len().checked_sub(1).filter(|_| self.code_speed.is_none());
        match (unused.or(again), self.code_speed) {
            (Some(at), _) => {
                let (statement, is_used) = &mut *takers[at];
                *is_used = true;
                (Reader::Line(statement.line), statement.speed)
            }
            (None, Some(speed)) => (Reader::Code, speed),
            (None, None) if self.is_in_use => (Reader::Unknown, self.flag),
            (None, None) => (Reader::Prompt, self.typed),
        }
    }
}

/// Whether `code` seems to read the tape through the ROM.
pub(crate) fn reads_tape(code: &[u8]) -> bool {
    calls(code, &READING_ROUTINES).next().is_some()
}

/// The speed that `code` sets before it reads. Code that sets both is taken to leave the choice.
fn speed_chosen_by(code: &[u8]) -> Option<Speed> {
    let before_reading = calls(code, &READING_ROUTINES)
        .flat_map(|call| (call.saturating_sub(STORE_TO_CALL)..call).map(move |at| &code[at..call]));
    let set = before_reading.filter_map(speed_stored_by);
    // Random bytes spell a call to these about once in 2 MB.
    let mut speeds = set.chain(calls(code, &CLOAD_ROUTINES).map(|_| Speed::Fast));
    let first = speeds.next()?;
    speeds.all(|speed| speed == first).then_some(first)
}

/// The places in `code` that spell a call or a jump to one of `routines`.
fn calls(code: &[u8], routines: &[u16]) -> impl Iterator<Item = usize> {
    code.array_windows().enumerate().filter_map(|(at, &[opcode, low, high])| {
        let is_call = [JSR, JMP].contains(&opcode);
        (is_call && routines.contains(&u16::from_le_bytes([low, high]))).then_some(at)
    })
}

/// What `code` puts in the slow flag, if it starts by loading a constant and storing it in places.
fn speed_stored_by(code: &[u8]) -> Option<Speed> {
    let (&[load, value], mut rest) = code.split_first_chunk()?;
    let (_, store) = LOADS_AND_STORES.into_iter().find(|&(it, _)| it == load)?;
    loop {
        let (address, length) = match *rest {
            [opcode, low, ..] if opcode == store => (low.into(), 2),
            [opcode, low, high, ..] if opcode == store | ABSOLUTE => {
                (u16::from_le_bytes([low, high]), 3)
            }
            _ => return None,
        };
        if SLOW_FLAGS.contains(&address) {
            return Some(if value == 0 { Speed::Fast } else { Speed::Slow });
        }
        rest = &rest[length..];
    }
}
