//! What these tests do at the keyboard, beyond the common driver.

use oric_machine::{Cycles, Machine, Rom};
use oric_tape::{Signal, Speed, Tap, TapFile};

use crate::common::User;

/// Where [`run_code`] puts machine code.
pub(crate) const CODE: u16 = 0x3000;
pub(crate) const SECOND: Cycles = Cycles::from_secs(1);

const CLEAR_SCREEN: char = '\x0C';
const WINDOW_WIDTH: usize = 38;

/// Makes two tests of each check, a function that takes a machine at its prompt: on the free ROM and
/// on the original of BASIC 1.1, or of 1.0 after `for basic_1_0:`.
macro_rules! on_both_roms {
    (for basic_1_0: $($check:ident),* $(,)?) => {
        on_both_roms!(@free_1_0, "basic10", $($check),*);
    };
    (@$free:ident, $original:literal, $($check:ident),*) => {$(
        mod $check {
            #[test]
            fn on_the_free_rom() {
                super::$check(&mut crate::driver::boot(oric_machine::Rom::$free()));
            }

            #[test]
            #[ignore = "needs the original ROM"]
            fn on_the_original() {
                super::$check(&mut crate::driver::boot(crate::common::original_rom($original)));
            }
        }
    )*};
    ($($check:ident),* $(,)?) => {
        on_both_roms!(@free, "basic11b", $($check),*);
    };
}
pub(crate) use on_both_roms;

pub(crate) fn boot(rom: Rom) -> Machine {
    let mut oric = Machine::new(rom);
    oric.expect("Ready").enter("");
    oric
}

pub(crate) fn free_oric() -> Machine {
    boot(Rom::free())
}

pub(crate) fn status_line(oric: &Machine) -> String {
    oric.screen_text().lines().next().unwrap().trim().to_owned()
}

/// The rows of the window that hold something, without the two columns of colour.
pub(crate) fn window(oric: &Machine) -> Vec<String> {
    let inside = |row: &str| row.trim_end().chars().skip(2).collect::<String>();
    oric.screen_text().lines().skip(1).map(inside).filter(|row| !row.is_empty()).collect()
}

/// Types `text`, and waits for the prompt. A short wait for the tape, the printer or the beam
/// looks like the prompt from outside, so it must last.
#[track_caller]
pub(crate) fn finish<'a>(oric: &'a mut Machine, text: &str) -> &'a mut Machine {
    let mut frames_at_rest = 0;
    let has_rested = |oric: &Machine| {
        let rests = oric.awaits_key() && !oric.deck().motor_is_on();
        frames_at_rest = if rests { frames_at_rest + 1 } else { 0 };
        frames_at_rest == 25
    };
    let done = oric.enter(text).run_until(Cycles::from_secs(300), has_rested);
    assert!(done, "no prompt after {text:?}:\n{}", oric.screen_text());
    oric
}

/// Types `line` on a clear screen, and returns what the machine adds, "Ready" aside.
#[track_caller]
pub(crate) fn answer(oric: &mut Machine, line: &str) -> String {
    let mut rows = window(finish(oric, &format!("{CLEAR_SCREEN}{line}\n")));
    let echo = line.as_bytes().chunks(WINDOW_WIDTH).map(<[u8]>::trim_ascii_end);
    if rows.iter().map(String::as_bytes).take(echo.len()).eq(echo.clone()) {
        rows.drain(..echo.len());
    }
    rows.pop_if(|row| row == "Ready");
    rows.join("\n")
}

/// Types `text`, and gives the machine a second, whether or not it comes back to the prompt.
pub(crate) fn start(oric: &mut Machine, text: &str) {
    oric.type_text(text).unwrap();
    assert!(oric.run_until(Cycles::from_secs(300), |oric| oric.keys_to_type() == 0));
    oric.run_for(SECOND);
}

#[track_caller]
pub(crate) fn use_tape<'a>(oric: &'a mut Machine, line: &str) -> &'a mut Machine {
    finish(oric, &format!("{line}\n"))
}

#[track_caller]
pub(crate) fn save(oric: &mut Machine, line: &str) -> Signal {
    let [signal] = use_tape(oric, line).take_saves().try_into().unwrap();
    signal
}

pub(crate) fn tape_of(files: impl IntoIterator<Item = TapFile>) -> Signal {
    Tap::from_files(files).encode(Speed::Fast)
}

/// Loads machine code at [`CODE`].
#[track_caller]
pub(crate) fn load_code(oric: &mut Machine, code: &[u8]) {
    oric.load(tape_of([TapFile::code("", CODE, code)])).enter("");
}

/// Loads machine code at [`CODE`], calls it, and returns what it prints.
#[track_caller]
pub(crate) fn run_code(oric: &mut Machine, code: &[u8]) -> String {
    load_code(oric, code);
    answer(oric, &format!("CALL#{CODE:X}"))
}

/// The few 6502 instructions that the tests' machine code needs.
pub(crate) mod asm {
    pub(crate) const PHP: &[u8] = &[0x08];
    pub(crate) const PHA: &[u8] = &[0x48];
    pub(crate) const RTI: &[u8] = &[0x40];
    pub(crate) const RTS: &[u8] = &[0x60];
    pub(crate) const SEI: &[u8] = &[0x78];
    pub(crate) const CLI: &[u8] = &[0x58];

    macro_rules! instructions {
        ($($name:ident($operand:ty) = $opcode:literal;)*) => {$(
            pub(crate) fn $name(operand: $operand) -> Vec<u8> {
                [[$opcode].as_slice(), &operand.to_le_bytes()].concat()
            }
        )*};
    }

    instructions! {
        bpl(i8) = 0x10;
        cpx(u8) = 0xE0;
        bcc(i8) = 0x90;
        inc(u16) = 0xEE;
        jmp(u16) = 0x4C;
        jmp_through(u16) = 0x6C;
        jsr(u16) = 0x20;
        lda(u8) = 0xA9;
        lda_at(u16) = 0xAD;
        ldx(u8) = 0xA2;
        ldy(u8) = 0xA0;
        sta(u16) = 0x8D;
        stx(u16) = 0x8E;
        sty(u16) = 0x8C;
    }

    /// Joins instructions into machine code.
    macro_rules! code {
        ($($instruction:expr),* $(,)?) => { [$(&$instruction[..]),*].concat() };
    }
    pub(crate) use code;
}
