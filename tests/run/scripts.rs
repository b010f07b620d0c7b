//! What a script needs of `oric run` and `oric debug`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use oric_tape::{TapFile, Tokenised};
use serde_json::{Value, json};

use crate::common::Sandbox;

/// Prints the code of each key.
const KEYS: &str = "10 GET A$:PRINT ASC(A$);:GOTO 10\n";

fn with_tape(listing: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", Tokenised::new("A", listing).unwrap().file.to_bytes());
    sandbox
}

#[track_caller]
fn run(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    let ran = sandbox.oric(format!("run --json {arguments}").split(' ')).exits(status);
    let outcome: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!((&outcome["status"], ran.stdout.lines().count()), (&json!(status), 1));
    outcome
}

fn shows(outcome: &Value, text: &str) -> bool {
    outcome["screen"].as_array().unwrap().iter().any(|row| row.as_str().unwrap().contains(text))
}

#[test]
fn run_starts_basic_code_and_listings_and_then_types() {
    let sandbox = with_tape(KEYS);
    let arrows = r"--type \{left}\{right}\{down}\{up}";
    sandbox.write("a.bas", KEYS);
    for source in ["a.tap", "a.bas", "--type-file a.bas"] {
        assert!(
            shows(&run(&sandbox, &format!("{source} --run {arrows}"), 0), " 8  9  10  11"),
            "{source}"
        );
    }
    // LDA #'#'; STA $BB80; RTS
    sandbox.write("code.tap", TapFile::code("C", 0x4000, *b"\xA9#\x8D\x80\xBB\x60").to_bytes());
    assert!(!shows(&run(&sandbox, "code.tap", 0), "#"));
    assert!(run(&sandbox, "code.tap --run", 0)["screen"][0].as_str().unwrap().starts_with('#'));
    sandbox.write("a.lbl", "al 4002 .store\n".repeat(100_000));
    assert_eq!(run(&sandbox, "code.tap --run --symbols a.lbl --until-pc store+3", 0)["pc"], 0x4005);
}

#[test]
fn json_tells_each_way_in_which_a_run_fails() {
    let sandbox = with_tape("10 PRINT 1/0\n");
    let failed = run(&sandbox, "a.tap --run", 1);
    assert_eq!(failed["failures"], json!(["BASIC stopped with ?DIVISION BY ZERO ERROR IN 10"]));
    let unmet = run(&sandbox, "--seconds 1 --until-text NEVER", 1);
    assert!(unmet["failures"][0].as_str().unwrap().contains("not met"));
    assert_eq!(unmet["cycles"].as_u64().unwrap() / 1000, 1000);
    assert!(
        run(&sandbox, "absent.tap", 2)["failures"][0].as_str().unwrap().starts_with("absent.tap")
    );
    run(&sandbox, "--dump-ram -", 2);
    run(&sandbox, "--seconds 1 --press A@2", 1);
}

#[test]
fn keys_are_held_at_their_times_and_the_run_is_animated() {
    let sandbox = with_tape(KEYS);
    let keys = "--press a@40 --press shift@41+2 --press 1@41.5 --press right@44+1.2";
    let outcome = run(&sandbox, &format!("a.tap --run {keys} --animation a.gif"), 0);
    assert!(shows(&outcome, " 65  33  9  9"), "{outcome}");

    let mut gif =
        gif::DecodeOptions::new().read_info(std::io::Cursor::new(sandbox.read("a.gif"))).unwrap();
    let delays = Vec::from_iter(std::iter::from_fn(|| {
        Some(u64::from(gif.read_next_frame().unwrap()?.delay))
    }));
    let length = outcome["cycles"].as_u64().unwrap() / 10_000 + 100;
    assert!(delays.len() > 20 && delays.iter().sum::<u64>().abs_diff(length) <= 2, "{delays:?}");
    run(&sandbox, "--seconds 1 --animation a.gif", 0);
}

#[test]
fn each_command_gets_one_line_at_once() {
    let sandbox = with_tape(KEYS);
    sandbox.write("mine.png", "not a picture");
    let mut command = sandbox.command();
    command.args("debug a.tap --run --json --joystick ijk".split(' '));
    let mut oric = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (oric.stdin.take().unwrap(), oric.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines();
    let mut ask = |command: &str, ok: bool| {
        write!(input, "# no command\r\r{command}\r").unwrap();
        let answer: Value = serde_json::from_str(&lines.next().unwrap().unwrap()).unwrap();
        assert!(answer["ok"] == ok && answer["error"].is_string() != ok, "{command}: {answer}");
        answer
    };
    assert_eq!(ask("break line 10", true)["stop"], 1);
    assert_eq!(ask("continue", true)["basic_line"], 10);
    for command in ["delete", "frames 20", "save before", "press Right", "joystick up fire", "help"]
    {
        ask(command, true);
    }
    let [first, second] = [(); 2].map(|()| ask("frames 2", true)["cycle"].as_u64().unwrap());
    assert!((second - first).abs_diff(2 * 19_968) < 9);
    ask("release right", true);
    ask("until text \" 9 \"", true);
    assert!(shows(&ask("screen", true), " 9 "));
    assert_eq!(ask("mem 503 2", true)["bytes"], json!([10, 0]));
    for command in
        ["screenshot a b.png", "screenshot a b.png", "profile folded p", "profile folded p"]
    {
        ask(command, true);
    }
    ask("load before", true);
    assert!(!shows(&ask("screen", true), " 9 "));
    for command in [
        "frob",
        "press F13",
        "screenshot mine.png",
        "save before",
        "load absent",
        "until text NEVER",
    ] {
        ask(command, false);
    }
    ask("insert a.tap", true);
    assert!(ask("reset", true)["cycle"].as_u64().unwrap() < 10);
    ask("quit", true);
    assert!(lines.next().is_none() && oric.wait().unwrap().code() == Some(2));
    assert_eq!(sandbox.read("mine.png"), b"not a picture");
}

#[test]
fn a_debugger_that_cannot_start_says_why_in_json() {
    let sandbox = with_tape(KEYS);
    for arguments in [&["absent.tap"][..], &["a.tap", "--symbols", "absent.dbg"]] {
        let ran = sandbox.oric([&["debug", "--json"], arguments].concat()).exits(2);
        let answer: Value = serde_json::from_str(&ran.stdout).unwrap();
        assert!(answer["ok"] == false && answer["error"].as_str().unwrap().contains("absent."));
    }
}
