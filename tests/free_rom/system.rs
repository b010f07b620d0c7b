//! Start-up, the keyboard, the line editor, interrupts and the printer.

use oric_machine::{Cycles, Key, Machine, Model, Rom};

use crate::common::{Sandbox, User};
use crate::driver::asm::{CLI, RTI, RTS, bpl, code, inc, jmp, jsr, lda, ldx, ldy, sta};
use crate::driver::{
    CODE, SECOND, answer, finish, free_oric, load_code, on_both_roms, run_code, start, status_line,
    window,
};

fn hold(oric: &mut Machine, key: Key, seconds: f64) {
    oric.set_key(key, true);
    oric.run_for(Cycles::from_secs_f64(seconds));
    oric.release_keys();
    oric.run_for(Cycles::from_secs_f64(0.1));
}

#[test]
fn it_starts_within_a_second_and_says_what_it_is() {
    let mut oric = Machine::new(Rom::free());
    assert!(oric.run_until(SECOND, Machine::awaits_key));
    let banner = ["ORIC FREE ROM V3", "Compatible with BASIC 1.1", " 37629 BYTES FREE", "Ready"];
    assert_eq!(window(&oric), banner);
}

#[test]
fn the_binary_uses_it_when_no_rom_is_installed() {
    let ran = Sandbox::new().oric(["run", "--type", "PRINT 6*7\\n", "--screen-text"]);
    ran.exits(0).prints("ORIC FREE ROM").prints(" 42");
}

#[test]
fn it_finds_the_size_of_a_16k_machine() {
    let oric = &mut Machine::with_model(Rom::free(), Model::Oric1With16K);
    oric.expect(" 4861 BYTES FREE");
    assert_eq!(answer(oric, "A$=\"O\"+\"K\":HIRES:TEXT:PRINT A$;PEEK(#220)"), "OK 1");
}

#[test]
fn every_character_has_a_glyph_of_its_own() {
    let oric = free_oric();
    let mut glyphs: Vec<_> = oric.ram()[0xB500..0xB800].chunks(8).collect();
    glyphs.sort();
    glyphs.dedup();
    assert_eq!(glyphs.len(), 96);
}

fn every_key_types_its_character(oric: &mut Machine) {
    for characters in [" !#$%&'()*+,-./0123456789:;<=>?@[\\]^£", "{|}AZaz"] {
        assert_eq!(answer(oric, &format!("?\"{characters}\"")), characters);
    }
    for letters in ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"] {
        assert_eq!(answer(oric, &format!("?\"{letters}\"")), letters);
    }
}

fn control_t_turns_the_caps_lock(oric: &mut Machine) {
    assert_eq!(status_line(oric), "CAPS");
    hold(oric.enter("\x0C"), Key::A, 0.1);
    hold(oric.enter("\x14"), Key::A, 0.1);
    assert_eq!(status_line(oric), "");
    hold(oric.enter("\x14"), Key::A, 0.1);
    assert_eq!(status_line(oric), "CAPS");
    assert_eq!(window(oric), ["AaA"]);
}

fn a_held_key_repeats(oric: &mut Machine) {
    hold(oric.enter("\x0C"), Key::X, 0.9);
    hold(oric, Key::Y, 1.5);
    assert_eq!(window(oric), ["XYYYYYY"]);
}

fn page_2_shows_the_keys_that_are_down(oric: &mut Machine) {
    let keys = |oric: &Machine| [oric.peek(0x208), oric.peek(0x209)];
    assert_eq!(keys(oric), [0x38, 0x38]);
    oric.set_key(Key::LeftShift, true);
    oric.set_key(Key::Left, true);
    oric.run_for(Cycles::from_secs_f64(0.1));
    assert_eq!(keys(oric), [0xAC, 0xA4]);
}

fn the_via_is_left_selecting_a_held_key(oric: &mut Machine) {
    start(oric, "1 DOKE#400,DEEK(#300):GOTO 1\nRUN\n");
    oric.set_key(Key::LeftShift, true);
    for (key, ports) in [(Key::Space, [0xBC, 0xFE]), (Key::V, [0xB8, 0xF7])] {
        oric.set_key(key, true);
        oric.run_for(Cycles::from_secs_f64(0.3));
        assert_eq!(oric.ram()[0x400..0x402], ports, "{key:?}");
        oric.set_key(key, false);
    }
    oric.release_keys();
    oric.run_for(Cycles::from_secs_f64(0.3));
    assert_eq!(oric.ram()[0x400..0x402], [0xB0, 0xFE]);
}

fn a_key_that_a_program_has_not_read_is_dropped(oric: &mut Machine) {
    assert_eq!(answer(oric, "POKE#2DF,193"), "");
}

fn the_editor_deletes_cancels_and_copies(oric: &mut Machine) {
    oric.enter("\x0C?12");
    hold(oric, Key::Delete, 0.1);
    oric.enter("3\n?4\x18?5\n");
    assert_eq!(window(oric), ["?13", " 13", "Ready", "?4\\", "?5", " 5", "Ready"]);

    oric.enter("\x0C?6\x18");
    hold(oric, Key::Up, 0.1);
    oric.enter("\x01\x017\n");
    assert_eq!(window(oric), ["?67", " 67", "Ready"]);
}

fn the_window_scrolls_under_the_status_line(oric: &mut Machine) {
    oric.enter("FOR I=1 TO 40:PRINT I:NEXT\n");
    assert_eq!(window(oric)[0], " 17");
    assert_eq!(status_line(oric), "CAPS");
}

fn the_interrupt_goes_through_page_2_at_100_hz(oric: &mut Machine) {
    let (count, exit_count) = (0x400, 0x401);
    load_code(oric, &code![inc(count), jmp(0xEE22), inc(exit_count), RTI]);
    oric.enter(&format!("DOKE#245,{CODE}:DOKE#24B,{}:POKE#24A,76\n", CODE + 6));
    let before = [count, exit_count].map(|address| oric.peek(address));
    oric.run_for(SECOND);
    for (address, before) in [count, exit_count].into_iter().zip(before) {
        assert!((99..=100).contains(&oric.peek(address).wrapping_sub(before)));
    }
}

fn the_button_stops_a_program_and_keeps_it(oric: &mut Machine) {
    start(oric, "1 GOTO 1\nRUN\n");
    oric.press_nmi();
    assert_eq!(answer(oric, "LIST"), " 1 GOTO 1");
}

fn the_button_goes_through_page_2(oric: &mut Machine) {
    load_code(oric, &code![inc(0x400), RTI]);
    oric.enter(&format!("POKE#400,0:DOKE#248,{CODE}\n")).press_nmi();
    assert_eq!(answer(oric, "PRINT PEEK(#400)"), " 1");
}

fn machine_code_prints(oric: &mut Machine) {
    let [low, high] = (CODE + 3).to_le_bytes();
    let text = code![jmp(CODE + 7), b"CDE\0"];
    let characters = code![ldx(b'A'), jsr(0xF77C), lda(b'B'), jsr(0xCCD9)];
    let string = code![lda(low), ldy(high), jsr(0xCCB0)];
    let status = code![lda(low), ldy(high), ldx(2), jsr(0xF865)];
    assert_eq!(run_code(oric, &code![text, characters, string, status, RTS]), "ABCDE");
    assert!(oric.screen_text().starts_with("  CDE"));
}

fn machine_code_reads_keys(oric: &mut Machine) {
    run_code(oric, &code![jsr(0xC5E8), sta(0x400), jsr(0xEB78), bpl(-5), sta(0x401), RTS]);
    oric.enter("OK");
    assert_eq!(&oric.ram()[0x400..0x402], b"OK");
}

fn machine_code_resets_the_via(oric: &mut Machine) {
    load_code(oric, &code![jsr(0xE76A), jsr(0xF9AA), CLI, jmp(CODE + 7)]);
    start(oric, &format!("CALL{CODE}\n"));
    assert!(!oric.deck().motor_is_on());
}

fn lprint_and_llist_reach_the_printer(oric: &mut Machine) {
    oric.set_printer(true);
    assert_eq!(answer(oric, "LPRINT \"A\";1:PRINT \"B\""), "B");
    assert_eq!(oric.take_printed(), b"A 1 \r\n");
    finish(oric, "10 PRINT 5\nLLIST\n");
    assert_eq!(String::from_utf8(oric.take_printed()).unwrap(), "\r\n 10 PRINT 5\r\n");
}

#[test]
fn control_c_gives_up_on_a_missing_printer() {
    let oric = &mut free_oric();
    oric.enter("LPRINT \"LOST\"\n\x03");
    assert_eq!(answer(oric, "PRINT 1"), " 1");
}

on_both_roms!(
    every_key_types_its_character,
    control_t_turns_the_caps_lock,
    a_held_key_repeats,
    page_2_shows_the_keys_that_are_down,
    the_via_is_left_selecting_a_held_key,
    a_key_that_a_program_has_not_read_is_dropped,
    the_editor_deletes_cancels_and_copies,
    the_window_scrolls_under_the_status_line,
    the_interrupt_goes_through_page_2_at_100_hz,
    the_button_stops_a_program_and_keeps_it,
    the_button_goes_through_page_2,
    machine_code_prints,
    machine_code_reads_keys,
    machine_code_resets_the_via,
    lprint_and_llist_reach_the_printer,
);
