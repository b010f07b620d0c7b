//! HIRES drawing, from BASIC and through the entry points.

use oric_machine::Machine;

use crate::common::{User, noise, original_rom};
use crate::driver::asm::{CLI, RTS, SEI, code, jsr, lda_at, sta};
use crate::driver::{CODE, answer, boot, free_oric, load_code, on_both_roms};

fn bitmap(oric: &Machine) -> &[u8] {
    &oric.ram()[0xA000..0xBF40]
}

/// The top left corner of the bitmap.
fn corner(oric: &Machine) -> String {
    let pixel = |line: &[u8], x: usize| if line[x / 6] & 0x20 >> (x % 6) == 0 { '.' } else { '#' };
    let row = |line| (0..36).map(|x| pixel(line, x)).chain(['\n']).collect::<String>();
    bitmap(oric).chunks(40).take(14).map(row).collect()
}

/// Each statement, its entry point and its parameters.
const DRAWING: [(&str, u16, &[i16]); 12] = [
    ("CURSET", 0xF0C8, &[6, 6, 1]),
    ("CIRCLE", 0xF37F, &[5, 1]),
    ("CURMOV", 0xF0FD, &[8, -6, 1]),
    ("DRAW", 0xF110, &[4, 12, 1]),
    ("PATTERN", 0xF11D, &[0b1100_1100]),
    ("DRAW", 0xF110, &[17, -3, 1]),
    ("CURSET", 0xF0C8, &[24, 0, 3]),
    ("FILL", 0xF268, &[3, 2, 0b0111_0110]),
    ("CURSET", 0xF0C8, &[24, 0, 2]),
    ("CURSET", 0xF0C8, &[25, 1, 0]),
    ("CURSET", 0xF0C8, &[19, 1, 3]),
    ("CHAR", 0xF12D, &[33, 1, 1]),
];
const DRAWN: &str = include_str!("drawing.txt");

fn statements_draw(oric: &mut Machine) {
    oric.enter("HIRES\n");
    for (statement, _, parameters) in DRAWING {
        let parameters: Vec<_> = parameters.iter().map(i16::to_string).collect();
        oric.enter(&format!("{statement}{}\n", parameters.join(",")));
    }
    assert_eq!(corner(oric), DRAWN);
}

fn entry_points_draw(oric: &mut Machine) {
    oric.enter("HIRES\n");
    for (_, entry, parameters) in DRAWING {
        for (&parameter, address) in parameters.iter().zip((0x2E1..).step_by(2)) {
            oric.enter(&format!("DOKE{address},{}\n", parameter.cast_unsigned()));
        }
        oric.enter(&format!("CALL{entry}\n"));
    }
    assert_eq!(corner(oric), DRAWN);
}

fn a_change_of_mode_leaves_no_cursor_behind(oric: &mut Machine) {
    for (code, home) in [(jsr(0xEC33), 0xBF6A), (jsr(0xEC21), 0xBBAA)] {
        load_code(oric, &code![SEI, code, lda_at(home), sta(0x400), CLI, RTS]);
        assert_eq!(oric.enter(&format!("CALL{CODE}\n")).peek(0x400), b' ');
    }
}

fn point_reads_a_pixel(oric: &mut Machine) {
    oric.enter("HIRES:CURSET 239,199,1:A=POINT(239,199):B=POINT(238,199)\n");
    oric.enter("DOKE#2E1,239:DOKE#2E3,199:CALL#F1C8:C=DEEK(#2E1)\n");
    assert_eq!(answer(oric, "TEXT:PRINT A;B;C"), "-1  0  65535");
}

fn nothing_is_drawn_off_the_screen(oric: &mut Machine) {
    for statement in ["CURSET 240,0,1", "CURSET 0,0,4", "DRAW -1,5,1", "CIRCLE 1,1", "CHAR 31,0,1"]
    {
        oric.enter(&format!("HIRES:{statement}\n"));
        assert!(bitmap(oric).iter().all(|&cell| cell == 0x40), "{statement}");
        assert_eq!(oric.peek(0x2E0), 1, "{statement}");
    }
}

fn point_moves_the_cursor_and_works_in_text_too(oric: &mut Machine) {
    let line = "HIRES:CURSET20,20,1:A=POINT(99,99):DRAW1,1,1:A=POINT(100,100):TEXT:?A";
    assert_eq!(answer(oric, line), "-1");
    assert_eq!(answer(oric, "POKE#A000,96:?POINT(0,0)"), "-1");
}

on_both_roms!(
    point_moves_the_cursor_and_works_in_text_too,
    statements_draw,
    entry_points_draw,
    a_change_of_mode_leaves_no_cursor_behind,
    point_reads_a_pixel,
    nothing_is_drawn_off_the_screen
);

#[test]
#[ignore = "needs the original ROM"]
fn lines_and_circles_have_the_pixels_of_basic_1_1() {
    let mut orics = [free_oric(), boot(original_rom("basic11b"))];
    for random in noise(1, 5 * 100).chunks(5) {
        let [x, y, to_x, to_y, radius] = [(0, 240), (1, 200), (2, 240), (3, 200), (4, 99)]
            .map(|(index, limit)| i32::from(random[index]) % limit);
        let (across, down, radius) = (to_x - x, to_y - y, radius + 1);
        let line = format!(
            "HIRES:CURSET{x},{y},1:DRAW{across},{down},2:CURSET120,100,3:CIRCLE{radius},2\n"
        );
        let [free, original] = orics.each_mut().map(|oric| bitmap(oric.enter(&line)));
        assert!(free == original, "{line}");
    }
}
