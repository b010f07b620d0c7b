//! Someone uses the player, on the free ROM, with no window.

mod keys;
mod originals;
mod saves;
mod tapes;

use std::fs;
use std::path::PathBuf;

use oric_tape::{Signal, Speed, Tap, TapFile, output::Existing};
use tempfile::TempDir;

use super::*;

/// A player, and the folder that it writes to.
struct Session {
    player: Player,
    place: TempDir,
}

impl Session {
    fn new() -> Self {
        Self::with(Settings::default())
    }

    fn with(settings: Settings) -> Self {
        let place = TempDir::new().unwrap();
        let settings = Settings { folder: Some(place.path().join("out")), ..settings };
        let mut session =
            Self { player: Player::new(Options::default(), settings).unwrap(), place };
        session.expect("Ready").wait(0.5);
        session
    }

    fn order(&mut self, command: Command) -> &mut Self {
        self.player.obey(command);
        while self.player.reading.is_some() {
            std::thread::yield_now();
            self.player.finish_reading();
        }
        self
    }

    /// Runs a slice, as the engine would, and returns its length.
    fn step(&mut self) -> Duration {
        let length = self.player.run(Cycles(5_000)).length;
        self.player.pass_time(length);
        length
    }

    fn wait(&mut self, seconds: f64) -> &mut Self {
        let mut left = Duration::from_secs_f64(seconds);
        while !left.is_zero() {
            left = left.saturating_sub(self.step());
        }
        self
    }

    #[track_caller]
    fn until(&mut self, condition: impl Fn(&Player) -> bool) -> &mut Self {
        for _ in 0..10_000 {
            if condition(&self.player) {
                return self;
            }
            self.wait(0.02);
        }
        panic!("it did not happen:\n{}", self.player.machine.screen_text());
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        self.until(|player| player.machine.shows(text))
    }

    #[track_caller]
    fn until_tape_is(&mut self, activity: TapeActivity) -> &mut Self {
        self.until(|player| player.machine.tape_activity() == activity)
    }

    /// Types `text`, and waits for the prompt.
    #[track_caller]
    fn enter(&mut self, text: &str) -> &mut Self {
        self.order(Command::Type(text.into()));
        self.until(|player| player.machine.keys_to_type() == 0 && player.machine.awaits_key())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.place.path().join(name);
        fs::write(&path, bytes).unwrap();
        path
    }

    fn open_tap(&mut self, files: impl IntoIterator<Item = TapFile>) -> &mut Self {
        let path = self.write("game.tap", Tap::from_files(files).to_bytes());
        self.order(Command::Open(path))
    }

    fn open_wav(&mut self, signal: &Signal) -> &mut Self {
        let path = self.place.path().join("game.wav");
        signal.save(&path, Existing::Replace).unwrap();
        self.order(Command::Open(path))
    }

    /// Presses the button that the advice has.
    #[track_caller]
    fn take_advice(&mut self, label: &str) -> &mut Self {
        self.until(|player| player.view().advice.is_some());
        let advice = self.player.view().advice.unwrap();
        match advice.offers.iter().find(|offer| offer.0 == label) {
            Some((_, Action::Order(command))) => self.order(command.clone()),
            _ => panic!("no {label:?} in {advice:?}"),
        }
    }

    fn told(&mut self) -> String {
        self.player.take_notices().into_iter().map(|notice| notice.text + "\n").collect()
    }

    fn output(&self, name: &str) -> PathBuf {
        self.player.folder.0.join(name)
    }

    fn outputs(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.player.folder.0).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn ram(&self, start: usize, length: usize) -> &[u8] {
        &self.player.machine.ram()[start..][..length]
    }
}

/// A BASIC program that prints `text`, and does not start by itself.
fn program(text: &str) -> TapFile {
    const PRINT: u8 = 0xBA;
    let line = [&[10, 0, PRINT, b'"'], text.as_bytes(), b"\"\0"].concat();
    let link = (0x0503 + line.len() as u16).to_le_bytes();
    TapFile::basic("PROG", [&link[..], &line, &[0, 0, 0]].concat())
}

fn pattern(length: usize) -> Vec<u8> {
    (0..length).map(|n| (n * n / 3 + n) as u8).collect()
}

fn signal_of(file: TapFile, speed: Speed) -> Signal {
    Tap::from(file).encode(speed)
}

#[test]
fn rewinding_goes_back_thirty_seconds_and_no_further() {
    let mut session = Session::new();
    let now = session.wait(45.0).player.machine.now();
    session.order(Command::SetRewinding(true));
    assert_eq!(session.player.pace(), Pace::Rewinding);
    (0..1000).for_each(|_| session.player.step_back());
    let reach = (now - session.player.machine.now()).as_secs_f64();
    assert!((29.9..30.5).contains(&reach), "{reach}");
    session.order(Command::SetRewinding(false)).enter("PRINT 6*7\n").expect("42");
}

#[test]
fn a_snapshot_from_mid_load_resumes_cycle_for_cycle() {
    let mut session = Session::new();
    session.open_tap([TapFile::code("A", 0x1000, pattern(2000))]);
    session.until_tape_is(TapeActivity::Loading).wait(4.0).order(Command::TakeSnapshot);
    let expected = session.wait(15.0).player.machine.snapshot();
    assert_eq!(session.ram(0x1000, 2000), pattern(2000));

    session.order(Command::Eject).order(Command::Reset).wait(1.0);
    session.order(Command::ResumeLatestSnapshot);
    assert_eq!(session.player.pace(), Pace::FlatOut);
    assert_eq!(session.player.view().deck.cassette.unwrap().files.len(), 1);
    assert!(session.wait(15.0).player.machine.snapshot() == expected);
}

#[test]
fn a_file_that_cannot_be_used_is_named_and_changes_nothing() {
    let mut session = Session::new();
    let snapshot = session.enter("PRINT 6*7\n").player.machine.snapshot();
    let files = [
        (session.write("cut.oricsnap", &snapshot[..snapshot.len() / 2]), "damaged"),
        (session.write("empty.tap", ""), "empty"),
        (session.output("missing.tap"), "missing.tap"),
    ];
    for (path, cause) in files {
        let told = session.order(Command::Open(path.clone())).told();
        assert!(told.contains(path.to_str().unwrap()) && told.contains(cause), "{told}");
        assert!(session.player.machine.snapshot() == snapshot);
    }
}

#[test]
fn the_free_rom_s_refusal_brings_an_offer_of_an_original() {
    let mut session = Session::new();
    session.enter("CALL#C123\n");
    let advice = session.player.view().advice.unwrap();
    assert_eq!(advice.offers[0].1, Action::Pick(Pick::Rom));
}

#[test]
fn a_printer_s_lines_go_to_a_text_file() {
    let mut session = Session::new();
    session.order(Command::Plug(Port::Printer)).enter("10 REM HELLO\nLLIST\nLPRINT 6*7\n");
    let paper = fs::read_to_string(session.output("printout-001.txt")).unwrap();
    assert!(paper.contains("10 REM HELLO\n") && paper.contains("42"), "{paper:?}");
}

#[test]
fn screenshots_are_numbered_and_named_after_the_tape() {
    let mut session = Session::new();
    session.open_tap([program("HI")]).order(Command::TakeScreenshot).order(Command::TakeScreenshot);
    assert_eq!(session.outputs(), ["game-001.png", "game-002.png"]);
}
