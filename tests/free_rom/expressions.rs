//! Random expressions and programs give on the free ROM what they give on BASIC 1.1b.

use oric_machine::Machine;
use rayon::prelude::*;

use crate::common::{User, noise, original_rom};
use crate::driver::{answer, boot, free_oric};

/// Each small letter stands for one of its forms: the first list while there is depth left.
const GRAMMAR: [(char, &str, &str); 6] = [
    (
        'n',
        "n+n n-n n*n n*n n/n n/n -n (n) (n) nANDn nORn NOTn n<n n>=n n=n n<>n (s<s) (s=s) ABS(n) \
         SGN(n) INT(n) LEN(s) ASC(s) VAL(s) l l l",
        "l l l l 0 1 10 255 256 32767 32768 65536 #FF PI X Y% Z",
    ),
    (
        's',
        "s+s STR$(n) STR$(n) HEX$(n) CHR$(65+(7ANDn)) LEFT$(s,n) RIGHT$(s,n) MID$(s,n) MID$(s,n,n)",
        r#""" "A" "12.5" "-3E2X" "ORIC" S$"#,
    ),
    (
        'l',
        "",
        "d dd ddd .d d.d d.dd dd.ddd d.dddddddd d.00000d ddddddddddd dEd d.ddE-d .ddEdd dE-dd",
    ),
    ('d', "", "0 1 2 3 4 5 6 7 8 9"),
    (
        'p',
        "",
        "X=r Z=r Y%=r/99 A(i)=r B%(i,i)=i*i C$(i)=STR$(r) S$=RIGHT$(S$+C$(i),9) X=FNF(r) \
         FORI=iTOiSTEP.d7:Z=Z+I:NEXT IFr>rTHENX=rELSEZ=r ONiGOSUB98,99 ?r ?S$;Y% \
         REPEAT:X=X/3:UNTILABS(X)<i+1 POKE1024,i*i",
    ),
    (
        'r',
        "",
        "i X+d.dE-d Z-X X*.dd Z/7 A(i)+i B%(i,i)-.d INT(X)/3 LEN(S$)*dd.dd VAL(C$(i)) PEEK(1024)",
    ),
];
const INDEX: &str = "d.d";
const VARIABLES: &str = "X=-40000.25:Y%=-5:S$=\"#1\"+\"F\"";
const LONGEST_LINE: usize = 74;

fn expand(form: &str, depth: u8, dice: &mut impl Iterator<Item = u8>) -> String {
    let expand_part = |part| {
        let choices = match GRAMMAR.iter().find(|rule| rule.0 == part) {
            Some((_, deep, _)) if depth > 0 && !deep.is_empty() => deep,
            Some((.., simple)) => simple,
            None if part == 'i' => INDEX,
            None => return String::from(part),
        };
        let choices: Vec<_> = choices.split(' ').collect();
        let choice = choices[usize::from(dice.next().unwrap()) % choices.len()];
        let depth = depth.saturating_sub(1 + dice.next().unwrap() % 2);
        expand(choice, depth, dice)
    };
    form.chars().map(expand_part).collect()
}

fn random(form: &str, seed: u32) -> String {
    expand(form, 3, &mut noise(seed * 7919, 4000).into_iter())
}

fn both_roms() -> [Machine; 2] {
    [free_oric(), boot(original_rom("basic11b"))]
}

#[test]
#[ignore = "needs the original ROM"]
fn expressions_give_the_same_digits_or_the_same_error() {
    let answered = |batch: u32| {
        let mut orics = both_roms();
        assert_eq!(orics.each_mut().map(|oric| answer(oric, VARIABLES)), ["", ""]);
        let seeds = (batch * 300..).zip(["?n", "?n", "?s"].repeat(100));
        let lines = seeds.map(|(seed, form)| random(form, seed));
        let answers = lines.filter(|line| line.len() <= LONGEST_LINE).map(|line| {
            let [free, original] = orics.each_mut().map(|oric| answer(oric, &line));
            // The original holds only three strings at once.
            assert!(
                free == original || original.contains("TOO COMPLEX"),
                "{line}: {free} {original}"
            );
            free
        });
        answers.filter(|answer| !answer.starts_with('?')).count()
    };
    let answered: usize = (0..6).into_par_iter().map(answered).sum();
    assert!(answered > 900, "only {answered}");
}

#[test]
#[ignore = "needs the original ROM"]
fn programs_print_the_same_and_leave_the_same_variables() {
    let finishes = |seed: &u32| {
        let lines = (10..22).map(|line| format!("{line} {}\n", random("p", seed * 100 + line)));
        let program = "1 DIM A(9),B%(9,9),C$(9):DEF FNF(X)=X/3+1:FOR K=1 TO 2\n".to_owned()
            + &lines.collect::<String>()
            + "90 NEXT K:?X;Z;Y%;S$;FRE(0):?\"DONE\":END\n98 X=-X\n99 Z=Z+1:RETURN\n";
        let [free, original] = both_roms()
            .map(|mut oric| (answer(oric.enter(&program), "RUN"), names_and_numbers(&oric)));
        assert_eq!(free, original, "{program}");
        free.0.ends_with("DONE")
    };
    let finished = (0..40).into_par_iter().filter(finishes).count();
    assert!(finished > 30, "only {finished}");
}

/// The simple variables as they lie in memory. Of a zero only the exponent counts, and of a string
/// only the length.
fn names_and_numbers(oric: &Machine) -> Vec<Vec<u8>> {
    let pointer = |at| usize::from(u16::from_le_bytes([oric.peek(at), oric.peek(at + 1)]));
    let variables = oric.ram()[pointer(0x9C)..pointer(0x9E)].chunks(7);
    let meaningful = |variable: &[u8]| match variable {
        [0..0x80, 0x80..=0xFF, ..] | [0..0x80, _, 0, ..] => variable[..3].to_vec(),
        _ => variable.to_vec(),
    };
    variables.map(meaningful).collect()
}

/// Near a zero of SIN, COS or LN the original's last digits are noise, so the error is measured
/// against 1 there.
#[test]
#[ignore = "needs the original ROM"]
fn functions_agree_to_the_last_digit_but_one() {
    const FORMS: &str = "SQR(l) LN(l+.1) LOG(l+.1) EXP(d.ddd) EXP(-dd.d/9) SIN(d.ddd) COS(-d.ddd) \
        TAN(.dddd) ATN(l) ATN(-d.dd) d.dd^d.d dd^d (-d)^d (1+.dd)^-d";
    FORMS.split(' ').collect::<Vec<_>>().into_par_iter().for_each(|form| {
        let mut orics = both_roms();
        for line in (0..40).map(|seed| format!("?{}", random(form, seed))) {
            let [free, original] = orics.each_mut().map(|oric| answer(oric, &line));
            let (Ok(got), Ok(wanted)) =
                (free.trim().parse::<f64>(), original.trim().parse::<f64>())
            else {
                assert_eq!(free, original, "{line}");
                continue;
            };
            let has_zeros =
                ["SIN", "COS", "TAN", "LN", "LOG"].iter().any(|it| form.starts_with(it));
            let size = if has_zeros { wanted.abs().max(0.1) } else { wanted.abs() };
            let eighth_digit = 10_f64.powf(size.log10().floor() - 7.0);
            assert!((got - wanted).abs() <= eighth_digit * 1.01, "{line}: {free}, {original}");
        }
    });
}
