//! Machine code that calls the interpreter and its arithmetic, through USR, & and !.

use oric_machine::Machine;

use crate::common::User;
use crate::driver::asm::{
    CLI, RTS, SEI, bcc, bpl, code, cpx, jmp, jmp_through, jsr, lda, lda_at, ldx, ldy, sta, stx, sty,
};
use crate::driver::{CODE, answer, free_oric, load_code, on_both_roms, start};

/// The number 3 lies here, and results go after it.
const THREE: u16 = 0x0480;
const RESULTS: u16 = 0x0490;

/// Runs `code` as USR, & and ! alike, and gives the answer to `line`.
pub(crate) fn through(oric: &Machine, code: &[u8], line: &str) -> String {
    let oric = &mut oric.clone();
    load_code(oric, code);
    oric.enter(&format!("DEFUSR={CODE}:DOKE#2F5,{CODE}:DOKE#2FC,{CODE}\n"));
    oric.enter("DOKE#480,#4082:DOKE#482,0:POKE#484,0:R=#490\n");
    answer(oric, line)
}

fn at_three() -> Vec<u8> {
    code![lda(THREE as u8), ldy((THREE >> 8) as u8)]
}

fn keep_registers() -> Vec<u8> {
    code![sta(RESULTS), stx(RESULTS + 1), sty(RESULTS + 2)]
}

fn functions_of_the_accumulator(oric: &mut Machine) {
    let cases = [
        (0xDCAF, "LN(X)"),
        (0xDDD4, "LOG(X)"),
        (0xDF21, "SGN(X)"),
        (0xDF49, "ABS(X)"),
        (0xDFBD, "INT(X)"),
        (0xE22E, "SQR(X)"),
        (0xE271, "-X"),
        (0xE2AA, "EXP(X)"),
        (0xE34F, "RND(0)"),
        (0xE38B, "COS(X)"),
        (0xE392, "SIN(X)"),
        (0xE3DB, "TAN(X)"),
        (0xE43F, "ATN(X)"),
    ];
    for (address, function) in cases {
        let line = format!("X=2.5:A=USR(X):B={function}:?A=B");
        assert_eq!(through(oric, &jmp(address), &line), "-1", "{address:X}");
    }
}

fn arithmetic_with_memory_and_with_the_second_register(oric: &mut Machine) {
    let cases = [(0xDB22, " 13"), (0xDB0B, "-7"), (0xDCED, " 30"), (0xDDE4, " .3")];
    for (address, result) in cases {
        assert_eq!(through(oric, &code![at_three(), jmp(address)], "?&(10)"), result);
        let in_two_steps = code![at_three(), jsr(0xDD51), jmp(address + 3)];
        assert_eq!(through(oric, &in_two_steps, "?&(10)"), result);
    }
    let cases = [
        (code![at_three(), jmp(0xDE7B)], " 3"),
        (code![at_three(), jsr(0xDD51), jmp(0xDED5)], " 3"),
        (code![at_three(), jsr(0xDD51), jmp(0xE238)], " 9"),
        (code![jsr(0xDEE5), at_three(), jmp(0xE235)], " 8"),
        (code![lda(0xFF), ldy(2), jmp(0xD499)], "-254"),
        (code![lda(0xFF), ldy(2), jmp(0xDF40)], " 65282"),
        (code![lda(0xFE), jmp(0xDF24)], "-2"),
        (code![ldy(0xFE), jmp(0xD4B6)], " 254"),
    ];
    for (code, result) in cases {
        assert_eq!(through(oric, &code, "?USR(2)"), result, "{code:02X?}");
    }
    let store = code![ldx(RESULTS as u8), ldy((RESULTS >> 8) as u8), jmp(0xDEAD)];
    assert_eq!(through(oric, &store, "A=USR(-10):?HEX$(DEEK(R))"), "#A084");
}

fn numbers_become_bytes_and_text(oric: &mut Machine) {
    let sign = |setup: Vec<u8>| code![setup, keep_registers(), RTS];
    let signs = "FOR I=-1 TO 1:A=USR(I*9+X):?PEEK(R);:NEXT";
    assert_eq!(through(oric, &sign(jsr(0xDF13)), signs), " 255  0  1");
    let compare = sign(code![at_three(), jsr(0xDF4C)]);
    assert_eq!(through(oric, &compare, &format!("X=3:{signs}")), " 255  0  1");

    for address in [0xD2A9, 0xDF8C] {
        let low_word = code![jsr(address), lda_at(0xD4), sta(RESULTS), lda_at(0xD3)];
        let code = code![low_word, sta(RESULTS + 1), RTS];
        assert_eq!(through(oric, &code, "A=USR(-258.5):?HEX$(DEEK(R))"), "#FEFD");
    }
    for address in [0xD922, 0xD92C] {
        let code = code![jsr(address), keep_registers(), RTS];
        assert_eq!(through(oric, &code, "A=USR(258.5):?PEEK(R);PEEK(R+2)"), " 1  2");
    }
    let print = code![jsr(0xCF03), jsr(0xE0D5), jmp(0xCCB0)];
    assert_eq!(through(oric, &print, "!-1/8"), "-.125");
    assert_eq!(through(oric, &code![lda(1), ldx(2), jmp(0xE0C5)], "!"), " 258");
    let parse = code![jsr(0xE8), jsr(0xDFE7), jsr(0xE0D5), jmp(0xCCB0)];
    assert_eq!(through(oric, &parse, "!1.5E2"), " 150");
}

fn a_new_statement_reads_its_arguments(oric: &mut Machine) {
    let pair = code![jsr(0xD062), jsr(0xD8C8), stx(RESULTS), jsr(0xD8C5), stx(RESULTS + 1)];
    let word = code![jsr(0xD05F), jsr(0xD065), jsr(0xE853), sty(RESULTS + 2), sta(RESULTS + 3)];
    let code = code![pair, word, RTS];
    assert_eq!(through(oric, &code, "!(1+1,3),515:?DEEK(R);DEEK(R+2)"), " 770  515");
    assert_eq!(through(oric, &code, "!(256,3),1"), "?ILLEGAL QUANTITY ERROR");

    let string = code![jsr(0xCF17), jsr(0xD7D0), keep_registers(), RTS];
    assert_eq!(through(oric, &string, "!\"HI\"+\"!\":?PEEK(R);PEEK(DEEK(R+1))"), " 3  72");
    let of_usr = code![jsr(0xD7D0), sta(RESULTS), ldy(0), jmp(0xD4B6)];
    assert_eq!(through(oric, &of_usr, "A=USR(\"FOUR\"):?PEEK(R)"), " 4");
    let described = code![jsr(0xD188), sta(0xD3), sty(0xD4), jsr(0xD7CD), sta(RESULTS), RTS];
    assert_eq!(through(oric, &described, "A$=\"AB\":B=1:!A$:?PEEK(R)"), " 2");
    let variable = code![jsr(0xD188), sta(RESULTS), sty(RESULTS + 1), RTS];
    assert_eq!(through(oric, &variable, "A%=7:!A%:?PEEK(DEEK(R)+1)"), " 7");
    let line = code![jsr(0xC592), lda_at(0x35), sta(RESULTS), RTS];
    assert!(through(oric.enter("1 !:?PEEK(#490)\n"), &line, "RUN\nQ").ends_with(" 81"));
}

fn errors_have_their_numbers(oric: &mut Machine) {
    let cases = [
        (jmp(0xD070), "SYNTAX"),
        (jmp(0xD336), "ILLEGAL QUANTITY"),
        (code![ldx(0x00), jmp(0xC47E)], "NEXT WITHOUT FOR"),
        (code![ldx(0x85), jmp(0xC47E)], "DIVISION BY ZERO"),
        (code![ldx(0xA8), jmp(0xC47E)], "TYPE MISMATCH"),
        (code![ldx(0xD7), jmp(0xC47E)], "CAN'T CONTINUE"),
        (code![ldx(0xE5), jmp(0xC47E)], "UNDEF'D FUNCTION"),
        (code![ldx(0xF5), jmp(0xC47E)], "BAD UNTIL"),
    ];
    for (code, error) in cases {
        assert_eq!(through(oric, &code, "!"), format!("?{error} ERROR"));
    }
}

fn machine_code_starts_a_program(oric: &mut Machine) {
    oric.enter("10 PRINT \"RAN\";A\n");
    let cases = [
        (code![jsr(0xC55F), jmp(0xC708)], "RAN 0"),
        (code![jsr(0xC73A), jmp(0xC8C1)], "RAN 5"),
        (jmp(0xC70F), " 0"),
        (jmp(0xC4A8), ""),
    ];
    for (code, result) in cases {
        assert_eq!(through(oric, &code, "A=5:!:?A"), result, "{code:02X?}");
    }
}

fn machine_code_finds_rows_and_stops_the_clock(oric: &mut Machine) {
    let row = code![lda(3), jsr(0xDA0C), lda_at(0x1F), sta(RESULTS), lda_at(0x20)];
    assert_eq!(through(oric, &code![row, sta(RESULTS + 1), RTS], "!:?DEEK(R)"), " 48120");
    assert_eq!(through(oric, &jmp(0xD9EA), "!:A=SCRN(0,9):TEXT:CLS:?A"), " 9");
    assert_eq!(ticks_between(oric, "#EE1A", "#EDE0"), "-1");
}

fn machine_code_uses_the_timers(oric: &mut Machine) {
    let set = code![SEI, lda(2), ldx(0x12), ldy(0x34), jsr(0xEEAB), ldx(0), ldy(0)];
    let code = code![set, jsr(0xEE34), jsr(0xEE9D), keep_registers(), CLI, RTS];
    assert_eq!(through(oric, &code, "!:?PEEK(R);HEX$(DEEK(R+1))"), " 2 #3312");
    let clear = code![set, jsr(0xEE8C), lda(2), jsr(0xEE9D), keep_registers(), jsr(0xEDE0), RTS];
    assert_eq!(through(oric, &clear, "!:?DEEK(R+1)"), " 0");
    let wait = code![lda(2), ldx(0), ldy(9), jmp(0xEEC9)];
    assert_eq!(through(oric, &wait, "DOKE630,999:!:A=DEEK(630):?A>65500 OR A=0"), "-1");
}

fn machine_code_reads_the_keyboard_itself(oric: &mut Machine) {
    let (row, column) = (6, !(1 << 5));
    let cases = [
        (code![jsr(0xF495), cpx(0x80), bcc(-7), stx(RESULTS)], 0x80 | b'A'),
        (code![jsr(0xF523), lda_at(0x208), bpl(-8), jsr(0xF4EF), sta(RESULTS)], 0x80 | b'A'),
        (code![lda(row), ldx(column), jsr(0xF561), bpl(-9), sta(RESULTS)], 0x80 | row),
    ];
    for (poll, result) in cases {
        let oric = &mut oric.clone();
        load_code(oric, &code![SEI, poll, CLI, RTS]);
        start(oric, &format!("WAIT30:CALL{CODE}\n"));
        oric.set_key(oric_machine::Key::A, true);
        oric.run_for(oric_machine::Cycles::from_secs(1));
        assert_eq!(oric.peek(RESULTS), result, "{poll:02X?}");
    }
}

fn machine_code_finds_a_function_in_the_table(oric: &mut Machine) {
    let (functions, sqr) = (0xC08A, 8);
    assert_eq!(through(oric, &jmp_through(functions + 2 * sqr), "?USR(16)"), " 4");
}

fn calls_that_were_meant_for_basic_1_0_do_no_harm(oric: &mut Machine) {
    for address in ["FA85", "FAFA", "FB03", "FB10", "FB12", "E93E", "E940", "E5F5"] {
        assert_eq!(answer(oric, &format!("A=7:CALL#{address}:?A")), " 7", "{address}");
    }
    assert_eq!(oric.failures(), []);
}

fn machine_code_turns_the_printer_on_and_off(oric: &mut Machine) {
    assert_eq!(answer(oric, "CALL#C816:A=PEEK(753):CALL#C82F:?A>127;PEEK(753)>127"), "-1  0");
}

/// What the graphics and sound commands are made of, at these three addresses.
pub(crate) fn parts_of_commands(oric: &mut Machine, [divide, locate, note]: [u16; 3]) {
    let word = |at: u16, value: u16| {
        code![lda(value as u8), sta(at), lda((value >> 8) as u8), sta(at + 1)]
    };
    let keep = |from: u16, to: u16| code![lda_at(from), sta(to), lda_at(from + 1), sta(to + 1)];
    let results =
        |first, second| code![keep(first, RESULTS), keep(second, RESULTS + 2), CLI, RTS, RTS];
    let divided =
        code![SEI, word(0x0C, 50_000), word(0x200, 300), jsr(divide), results(0x0C, 0x0E)];
    let located = code![SEI, ldx(14), ldy(3), jsr(locate), results(0x10, 0x215)];
    for (code, expected) in [(divided, [166, 0, 200]), (located, [122, 0xA0, 8])] {
        let oric = &mut oric.clone();
        load_code(oric, &code);
        assert_eq!(oric.enter(&format!("CALL{CODE}\n")).ram()[RESULTS.into()..][..3], expected);
    }
    oric.enter(&format!("\x06DOKE#2E1,3:DOKE#2E3,3:DOKE#2E5,10:DOKE#2E7,5:CALL{note}\n"));
    assert_eq!([4, 10].map(|register| oric.ay_registers()[register]), [142, 5]);
}

fn machine_code_calls_parts_of_commands(oric: &mut Machine) {
    parts_of_commands(oric, [0xEFC8, 0xF049, 0xFC33]);
}

/// Prints -1 if the timer stands still after one call, and runs after the other.
pub(crate) fn ticks_between(oric: &mut Machine, stop: &str, start: &str) -> String {
    oric.enter("9 A=DEEK(630):FOR I=1 TO 99:NEXT:S=(A=DEEK(630)):RETURN\n");
    answer(oric, &format!("CALL{stop}:GOSUB9:B=S:CALL{start}:GOSUB9:?B-S"))
}

on_both_roms!(
    functions_of_the_accumulator,
    arithmetic_with_memory_and_with_the_second_register,
    numbers_become_bytes_and_text,
    a_new_statement_reads_its_arguments,
    errors_have_their_numbers,
    machine_code_starts_a_program,
    machine_code_uses_the_timers,
    machine_code_reads_the_keyboard_itself,
    machine_code_finds_a_function_in_the_table,
    calls_that_were_meant_for_basic_1_0_do_no_harm,
    machine_code_turns_the_printer_on_and_off,
    machine_code_finds_rows_and_stops_the_clock,
    machine_code_calls_parts_of_commands,
);

#[test]
fn himem_may_be_what_programs_for_basic_1_0_ask_for() {
    assert_eq!(answer(&mut free_oric(), "HIMEM#9800:?HEX$(DEEK(#A6))"), "#9800");
}
