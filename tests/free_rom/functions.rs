//! The functions against the host's, and RND.

use oric_machine::Machine;

use crate::common::User;
use crate::driver::{answer, free_oric, on_both_roms};

/// Half a unit of the eighth digit, when the first is a 9.
const EIGHT_DIGITS: f64 = 5e-9;
const POINTS: usize = 200;

/// The cells of the first array, which has one dimension.
fn first_array(oric: &Machine) -> Vec<f64> {
    let word = |at| usize::from(u16::from_le_bytes([oric.ram()[at], oric.ram()[at + 1]]));
    let cells = &oric.ram()[word(0x9E)..][7..word(word(0x9E) + 2)];
    let number = |&[exponent, mantissa @ ..]: &[u8; 5]| {
        let size = f64::from(u32::from_be_bytes(mantissa) | 1 << 31);
        let sign = [1.0, -1.0][usize::from(mantissa[0] >> 7)];
        if exponent == 0 { 0.0 } else { sign * size * 2_f64.powi(i32::from(exponent) - 160) }
    };
    cells.as_chunks().0.iter().map(number).collect()
}

/// The largest relative error of `function`, for X given by `argument` of T from -1 to 1.
fn worst_error(function: &str, argument: &str, exact: fn(f64) -> f64) -> f64 {
    let oric = &mut free_oric();
    oric.enter(&format!("1 DIM A({}):FOR I=0 TO {POINTS}-1:T=2*I/{POINTS}-.997\n", 2 * POINTS - 1));
    oric.enter(&format!("2 X={argument}:A(2*I)=X:A(2*I+1)={function}:NEXT\n"));
    assert_eq!(answer(oric, "RUN"), "", "{function}");
    let pairs = first_array(oric);
    let errors = pairs.as_chunks().0.iter().map(|&[x, y]| (y / exact(x) - 1.0).abs());
    errors.fold(0.0, f64::max)
}

#[test]
fn every_function_is_right_to_eight_digits() {
    type Case = (&'static str, &'static str, fn(f64) -> f64);
    let cases: [Case; 14] = [
        ("SIN(X)", "T*7", f64::sin),
        ("SIN(X)", "T*1E4", f64::sin),
        ("COS(X)", "T*7", f64::cos),
        ("TAN(X)", "T*7", f64::tan),
        ("ATN(X)", "T*3", f64::atan),
        ("ATN(X)", "EXP(T*40)", f64::atan),
        ("LN(X)", "1+T/2", f64::ln),
        ("LN(X)", "EXP(T*85)", f64::ln),
        ("LOG(X)", "EXP(T*9)", f64::log10),
        ("EXP(X)", "T*87", f64::exp),
        ("SQR(X)", "EXP(T*85)", f64::sqrt),
        ("X^2.5", "EXP(T*30)", |x| x.powf(2.5)),
        ("X^-7", "T*30", |x| x.powi(-7)),
        ("1.25^X", "T*100", |x| 1.25_f64.powf(x)),
    ];
    for (function, argument, exact) in cases {
        let error = worst_error(function, argument, exact);
        println!("{function:8} of {argument:10} {error:.1e}");
        assert!(error < EIGHT_DIGITS, "{function} of {argument}: {error:e}");
    }
}

#[test]
fn whole_powers_and_roots_are_exact() {
    assert_eq!(worst_error("X^3", "INT(T*900)", |x| x.powi(3)), 0.0);
    assert_eq!(worst_error("2^X", "INT(T*100)", f64::exp2), 0.0);
    assert_eq!(worst_error("SQR(X*X)", "INT(T*6E4)", f64::abs), 0.0);
    let logs = "FOR I=0 TO 9:?INT(LOG(10^I));:NEXT";
    assert_eq!(answer(&mut free_oric(), logs), " 0  1  2  3  4  5  6  7  8  9");
}

fn rnd_repeats_for_0_and_starts_again_for_a_negative_number(oric: &mut Machine) {
    assert_eq!(answer(oric, "A=RND(1):B=RND(9):?A=B;B=RND(0);B=RND(0)"), " 0 -1 -1");
    let again = "A=RND(-3):B=RND(1):C=RND(-3):?A=C;B=RND(1):C=RND(-4):?B=RND(1)";
    assert_eq!(answer(oric, again), "-1 -1\n 0");
}

fn rnd_fills_a_square_evenly(oric: &mut Machine) {
    oric.enter("1 DIM A(63):FOR I=1 TO 3200:K=8*INT(RND(1)*8)+INT(RND(1)*8):A(K)=A(K)+1:NEXT\n");
    assert_eq!(answer(oric, "RUN"), "");
    let chi_square: f64 = first_array(oric).iter().map(|count| (count - 50.0).powi(2) / 50.0).sum();
    // With 63 degrees of freedom, one fair generator in 500 falls outside.
    assert!((33.0..104.0).contains(&chi_square), "{chi_square}");
}

on_both_roms!(rnd_repeats_for_0_and_starts_again_for_a_negative_number, rnd_fills_a_square_evenly);
