//! Random expressions get the original's answer or a refusal, and never another answer.

use crate::common::{noise, original_rom};
use crate::driver::{REFUSAL, answer, boot, free_oric};

/// Forms to choose from. In each, `n` stands for a number and `s` for a string.
const NUMBERS: &str = "n+n n-n n*n n/n -n (n) nANDn nORn NOTn n<n n>=n n=n n<>n (s<s) (s=s) \
    ABS(n) SGN(n) INT(n) LEN(s) ASC(s) VAL(s)";
const STRINGS: &str = "s+s STR$(n) HEX$(n) CHR$(65+(7ANDn)) LEFT$(s,n) RIGHT$(s,n) MID$(s,n) \
    MID$(s,n,n)";
const SIMPLE_NUMBERS: &str = "0 1 2 3 4 7 10 255 256 32767 32768 65535 65536 #FF 123456789 X Y% Z";
const SIMPLE_STRINGS: &str = r#""" "A" "12" "-3X" "ORIC" S$"#;
const VARIABLES: &str = "X=-40000:Y%=-5:S$=\"#1\"+\"F\"";
const LONGEST_LINE: usize = 74;

fn expand(form: &str, depth: u8, dice: &mut impl Iterator<Item = u8>) -> String {
    let expand_part = |part| {
        let choices = match (part, depth) {
            ('n', 0) => SIMPLE_NUMBERS,
            ('s', 0) => SIMPLE_STRINGS,
            ('n', _) => NUMBERS,
            ('s', _) => STRINGS,
            _ => return String::from(part),
        };
        let choices: Vec<_> = choices.split(' ').collect();
        let choice = choices[usize::from(dice.next().unwrap()) % choices.len()];
        let depth = depth.saturating_sub(1 + dice.next().unwrap() % 2);
        expand(choice, depth, dice)
    };
    form.chars().map(expand_part).collect()
}

#[test]
#[ignore = "needs the original ROM"]
fn no_answer_differs_from_basic_1_1() {
    let mut orics = [free_oric(), boot(original_rom("basic11b"))];
    assert_eq!(orics.each_mut().map(|oric| answer(oric, VARIABLES)), ["", ""]);
    let mut answered = 0;
    for (seed, form) in (0..1500).zip(["?n", "?n", "?s"].into_iter().cycle()) {
        let line = expand(form, 3, &mut noise(seed * 7919, 1000).into_iter());
        if line.len() <= LONGEST_LINE {
            let [free, original] = orics.each_mut().map(|oric| answer(oric, &line));
            let both_fail = free.ends_with("ERROR") && original.ends_with("ERROR");
            let is_honest = free == original || free.ends_with(REFUSAL) || both_fail;
            assert!(is_honest, "{line} gives {free:?}, not {original:?}");
            answered += usize::from(!free.starts_with('?'));
        }
    }
    assert!(answered > 750, "only {answered}");
}
