//! The interpreter, by transcripts.
//!
//! In a transcript `> ` starts a line that is typed, and the lines under it are the answer. `#`
//! starts a title, and the machine is switched on anew for each.

use oric_machine::{Cycles, Machine};

use crate::common::User;
use crate::driver::{answer, on_both_roms, start};

pub(crate) fn follow(oric: &Machine, transcript: &str) {
    for section in transcript.split("\n\n") {
        let mut oric = oric.clone();
        let mut steps = section.trim_end().split("\n> ");
        let title = steps.next().unwrap();
        for step in steps {
            let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
            assert_eq!(answer(&mut oric, line), expected, "{title}: {line}");
        }
    }
}

fn numbers(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/numbers.txt"));
}

fn fractions(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/fractions.txt"));
}

fn tools(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/tools.txt"));
}

fn an_empty_line_answers_only_the_second_question(oric: &mut Machine) {
    let answered = answer(oric.enter("1 B=7:INPUT A,B:?A;B\n"), "RUN\n\n1\n");
    assert!(answered.ends_with("?\n? 1\n??\n 1  0"), "{answered}");
}

fn edit_leaves_the_cursor_on_the_line_for_copying(oric: &mut Machine) {
    oric.enter("10 PRINT 1\n\x0CEDIT 10\n").enter(&"\x01".repeat(11)).enter("+2\n");
    assert_eq!(answer(oric, "RUN"), " 3");
}

fn random_numbers_and_full_memory(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/random_and_memory.txt"));
}

fn cont_in_a_program_goes_back_to_itself(oric: &mut Machine) {
    start(oric, "1 A=A+1:CONT\n2 ?\"PAST\"\n\x0CRUN\n");
    assert!(!oric.shows("PAST") && !oric.shows("Ready"));
    assert_eq!(answer(oric.enter("\x03"), "?A"), " 1");
}

fn strings_and_arrays(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/strings_and_arrays.txt"));
}

fn control(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/control.txt"));
}

fn screen_and_memory(oric: &mut Machine) {
    follow(oric, include_str!("transcripts/screen_and_memory.txt"));
}

fn keywords_have_their_tokens(oric: &mut Machine) {
    const KEYWORDS: &str = "END EDIT STORE RECALL TRON TROFF POP PLOT PULL LORES DOKE REPEAT \
        UNTIL FOR LLIST LPRINT NEXT DATA INPUT DIM CLS READ LET GOTO RUN IF RESTORE GOSUB RETURN \
        REM HIMEM GRAB RELEASE TEXT HIRES SHOOT EXPLODE ZAP PING SOUND MUSIC PLAY CURSET CURMOV \
        DRAW CIRCLE PATTERN FILL CHAR PAPER INK STOP ON WAIT CLOAD CSAVE DEF POKE PRINT CONT LIST \
        CLEAR GET CALL ! NEW TAB( TO FN SPC( @ AUTO ELSE THEN NOT STEP + - * / ^ AND OR > = < SGN \
        INT ABS USR FRE POS HEX$ & SQR RND LN EXP COS SIN TAN ATN PEEK DEEK LOG LEN STR$ VAL ASC \
        CHR$ PI TRUE FALSE KEY$ SCRN POINT LEFT$ RIGHT$ MID$";
    for (keyword, token) in KEYWORDS.split(' ').zip(0x80..=u8::MAX) {
        oric.enter(&format!("9{keyword}\n"));
        assert_eq!(oric.ram()[0x501..0x509], [0x07, 0x05, 9, 0, token, 0, 0, 0], "{keyword}");
        assert_eq!(answer(oric, "LIST"), format!(" 9 {keyword}"));
    }
}

fn wait_counts_hundredths(oric: &mut Machine) {
    oric.type_text("POKE0,1:WAIT250:POKE0,2\n").unwrap();
    let mut time_of = |mark| {
        assert!(oric.run_until(Cycles::from_secs(20), |oric| oric.peek(0) == mark));
        oric.now().as_secs_f64()
    };
    let (before, after) = (time_of(1), time_of(2));
    assert!((after - before - 2.5).abs() < 0.04, "{before} to {after}");
}

fn get_waits_for_a_key_and_key_does_not(oric: &mut Machine) {
    oric.enter("1 GET A$:PRINT\"GOT \"A$\n2 REPEAT:K$=KEY$:N=N+1:UNTIL K$>\"\"\n");
    oric.enter("3 PRINT\"THEN \"K$;N>9\nRUN\n");
    start(oric, "Q");
    oric.expect("GOT Q").enter("W").expect("THEN W-1");
}

fn get_takes_any_part_of_a_number_for_one(oric: &mut Machine) {
    oric.enter("1 GET A:PRINT A;:GOTO 1\n\x0CRUN\n");
    start(oric, "7 .+-E#3Q");
    oric.expect(" 7  0  0  0  0  0  0  3").expect("?TYPE MISMATCH");
}

fn control_c_breaks_and_cont_goes_on(oric: &mut Machine) {
    start(oric, "1 IF PEEK(0)<>7 THEN 1\n2 PRINT\"OUT\"\nPOKE0,0:RUN\n");
    oric.enter("\x03").expect("BREAK IN  1").enter("POKE0,7\n");
    assert_eq!(answer(oric, "CONT"), "OUT");
}

on_both_roms!(
    numbers,
    fractions,
    tools,
    an_empty_line_answers_only_the_second_question,
    edit_leaves_the_cursor_on_the_line_for_copying,
    strings_and_arrays,
    random_numbers_and_full_memory,
    cont_in_a_program_goes_back_to_itself,
    control,
    screen_and_memory,
    keywords_have_their_tokens,
    wait_counts_hundredths,
    get_waits_for_a_key_and_key_does_not,
    get_takes_any_part_of_a_number_for_one,
    control_c_breaks_and_cont_goes_on,
);
