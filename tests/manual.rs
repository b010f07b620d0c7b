//! Runs the manual's examples, page by page, and compares the output that they show.

mod common;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use common::Sandbox;
use oric_native::output::Existing;
use oric_tape::{Playback, Signal, SignalBuilder, Speed, Tap, TapFile, Tape, TapeTime, Tokenised};
use rayon::prelude::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// The commands that need no window.
const HEADLESS: [&str; 7] = ["run", "verify", "debug", "tape", "disk", "archive", "rom"];
/// The examples among them that need a sound device or an original ROM.
const SKIPPED: [&str; 4] = ["tape play", "tape record", "tape devices", "rom add"];
/// The examples that show a failure, and their exit statuses. All others must succeed.
const FAILING: [(&str, i32); 3] =
    [("verify worn.wav --expect", 1), ("run mystery.wav", 2), ("run game.tap --rom free --run", 1)];
/// The page whose examples need cc65.
const WALK_IN_C: &str = "source.md";

#[derive(Default)]
struct Example {
    /// What follows `oric`.
    arguments: String,
    /// What is typed at the debugger's prompt.
    input: String,
    shown: Vec<String>,
}

/// The commands in a page's code blocks. A block that starts with a prompt shows output too.
fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    for (_, block) in page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n')) {
        let shows_output = block.starts_with("$ oric ") || block.starts_with("(oric) ");
        for line in block.lines().filter(|line| !line.is_empty()) {
            if let Some(arguments) = line.trim_start_matches("$ ").strip_prefix("oric ") {
                examples.push(Example { arguments: arguments.into(), ..Example::default() });
            } else if let Some(typed) = line.strip_prefix("(oric) ") {
                examples.last_mut().unwrap().input += &format!("{typed}\n");
            } else if shows_output {
                examples.last_mut().unwrap().shown.push(line.trim_end().into());
            }
        }
    }
    examples.retain(|Example { arguments, .. }| {
        arguments.split(' ').next().is_some_and(|command| HEADLESS.contains(&command))
            && !SKIPPED.iter().any(|skipped| arguments.starts_with(skipped))
    });
    examples
}

/// Whether `printed` is the lines that are `shown`, in which `...` stands for any lines.
fn is_shown(shown: &[String], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [line, rest @ ..] if line.trim() == "..." => {
            (0..=printed.len()).any(|skipped| is_shown(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(&&**line) && is_shown(rest, &printed[1..]),
    }
}

/// A folder with the files that a page takes for granted.
fn sandbox_for(name: &str, page: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let copy = |from: &str, to| fs::copy(Path::new(ROOT).join(from), sandbox.path(to)).unwrap();
    let save = |name, signal: &Signal| signal.save(sandbox.path(name), Existing::Refuse).unwrap();
    fs::create_dir(sandbox.path("assets")).unwrap();
    copy("assets/demo.tap", "assets/demo.tap");
    copy("assets/counter.dsk", "assets/counter.dsk");
    match name {
        "rescue.md" => {
            let signal = Tap::from(TapFile::code("A", 0x4000, [0x55; 40])).encode(Speed::Fast);
            for name in ["worn.wav", "first.wav", "second.wav", "01.wav", "02.wav"] {
                save(name, &signal);
            }
        }
        "archiving.md" => {
            let hello = Tokenised::new("HELLO", "10 PRINT\"HELLO\"\n").unwrap().file;
            let side = Tap::from_files([hello, TapFile::code("A", 0x4000, [0x55; 40])]);
            fs::create_dir(sandbox.path("box")).unwrap();
            for name in ["box/1.wav", "box/2.wav", "box/3.wav"] {
                save(name, &side.encode(Speed::Fast));
            }
        }
        "debugging.md" => {
            copy("examples/loader/loader.bin", "loader.bin");
            copy("examples/loader/loader.lbl", "loader.lbl");
            sandbox.write("game.bas", "10 PRINT 1\n");
            sandbox.write("code.bin", [0x60]);
            sandbox.write("data.bin", "0123456789ABCDEF".repeat(16));
        }
        WALK_IN_C => {
            copy("examples/c/game.c", "game.c");
            let build = page.lines().find_map(|line| line.strip_prefix("$ cl65 ")).unwrap();
            let mut cl65 = Command::new("cl65");
            assert!(
                cl65.args(build.split(' '))
                    .current_dir(sandbox.path(""))
                    .status()
                    .unwrap()
                    .success()
            );
        }
        "other-machines.md" => {
            sandbox.write(
                "own.toml",
                page.split("```").find_map(|it| it.strip_prefix("toml")).unwrap(),
            );
            save("mystery.wav", &spectrum_tape());
            save("game.wav", &unframed(&[&[0x16; 8][..], b"$DATA"].concat()));
        }
        _ => {}
    }
    sandbox
}

/// The code file "GAME": 3,000 bytes at $C000, whose checksum is $6D.
fn spectrum_tape() -> Signal {
    let block = |bytes: &[u8]| {
        let checksum = bytes.iter().fold(0, |sum, byte| sum ^ byte);
        [&(bytes.len() as u16 + 1).to_le_bytes(), bytes, &[checksum]].concat()
    };
    let header = block(b"\x00\x03GAME      \xB8\x0B\x00\xC0\x00\x80");
    let body = block(&[&[0xFF, 0xFF ^ 0x6D][..], &[0; 2999]].concat());
    let tape = Tape::from_bytes("mystery", [header, body].concat()).unwrap();
    tape.any_signal(&Playback::default()).unwrap()
}

/// The Oric's waves, with no start, parity or stop bits.
fn unframed(bytes: &[u8]) -> Signal {
    let bits = bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
    let halves = bits.flat_map(|bit| [210, if bit == 1 { 210 } else { 418 }]);
    let mut signal = SignalBuilder::new(false);
    halves.for_each(|half| signal.edge_after(TapeTime::from_micros(half)));
    signal.finish()
}

/// Runs a page's examples in order, and says how many there were.
fn run_page(path: &Path) -> usize {
    let (name, page) =
        (path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(path).unwrap());
    let (sandbox, examples) = (sandbox_for(name, &page), examples(&page));
    for Example { arguments, input, shown } in &examples {
        let input = File::open(sandbox.write("input", input)).unwrap();
        let words = shlex::split(arguments).unwrap();
        let ran = common::Ran::from(sandbox.command().args(words).stdin(input).output().unwrap());
        let said = format!("{name}: oric {arguments}\n{}{}", ran.stdout, ran.stderr);
        let failing = FAILING.iter().find(|(start, _)| arguments.starts_with(start));
        assert_eq!(ran.status, failing.map_or(0, |&(_, status)| status), "{said}");
        let output = if ran.status == 2 { &ran.stderr } else { &ran.stdout };
        let printed: Vec<_> =
            output.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
        assert!(shown.is_empty() || is_shown(shown, &printed), "{said}");
    }
    examples.len()
}

#[test]
fn the_examples_do_what_they_show() {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|it| it.unwrap().path());
    let docs = docs.filter(|path| !path.ends_with(WALK_IN_C));
    let pages: Vec<_> = docs.chain([Path::new(ROOT).join("README.md")]).collect();
    let count: usize = pages.par_iter().map(|page| run_page(page)).sum();
    assert!(count >= 30, "only {count} examples were found");
}

#[test]
#[ignore = "needs cc65"]
fn the_walk_from_a_c_file_goes_as_written() {
    assert_eq!(run_page(&Path::new(ROOT).join("docs").join(WALK_IN_C)), 2);
}

#[test]
#[ignore = "needs pytest"]
fn the_python_client_plays_the_demo() {
    let mut pytest = Command::new("python3");
    pytest
        .args(["-B", "-m", "pytest", "-p", "no:cacheprovider"])
        .env("ORIC", env!("CARGO_BIN_EXE_oric"));
    assert!(
        pytest.current_dir(Path::new(ROOT).join("examples/python")).status().unwrap().success()
    );
}
