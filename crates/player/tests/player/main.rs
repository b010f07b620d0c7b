//! Someone uses the player, on the free ROM, with a host in memory.

mod controls;
mod debugging;
mod disks;
mod host;
mod keys;
mod leaving;
mod library;
mod line;
mod opening;
mod originals;
mod saves;
mod sharing;
mod source;
mod tapes;

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use oric_machine::{Cycles, Machine, Rom, TapeActivity};
use oric_player::{
    Command, Host, Notice, Offer, Pace, Pick, Player, Port, Press, RomShelf, Settings, Setup,
};
use oric_tape::{Signal, Speed, Tap, TapFile};

use host::MemoryHost;

struct Session {
    player: Player,
    host: Arc<MemoryHost>,
}

impl Session {
    fn new() -> Self {
        Self::with(|_| {})
    }

    fn with(choose: impl FnOnce(&mut Settings)) -> Self {
        let (host, mut settings) = (Arc::<MemoryHost>::default(), Settings::default());
        choose(&mut settings);
        Self::on(host, settings)
    }

    /// Another window on the same computer, or this one's successor after a kill.
    fn another(&self) -> Self {
        Self::on(self.host.clone(), self.player.settings().clone())
    }

    fn on(host: Arc<MemoryHost>, settings: Settings) -> Self {
        let roms = RomShelf::new(host.installed.lock().unwrap().clone());
        let player = Player::new(host.clone(), Setup { roms, ..Setup::default() }, settings);
        let mut session = Self { player, host };
        session.expect("Ready").wait(0.5);
        session
    }

    fn order(&mut self, command: Command) -> &mut Self {
        self.player.obey(command);
        self
    }

    /// Runs a slice, as a front end would, and returns its length.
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
        panic!("it did not happen:\n{}", self.player.machine().screen_text());
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        self.until(|player| player.machine().shows(text))
    }

    #[track_caller]
    fn until_tape_is(&mut self, activity: TapeActivity) -> &mut Self {
        self.until(|player| player.machine().tape_activity() == activity)
    }

    /// Types `text`, and waits for the prompt.
    #[track_caller]
    fn enter(&mut self, text: &str) -> &mut Self {
        self.order(Command::Type(text.into()));
        self.until(|player| player.machine().keys_to_type() == 0 && player.machine().awaits_key())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        self.host.put(name.as_ref(), bytes.as_ref());
        name.into()
    }

    fn open_tap(&mut self, files: impl IntoIterator<Item = TapFile>) -> &mut Self {
        let path = self.write("game.tap", Tap::from_files(files).to_bytes());
        self.order(Command::Open(path))
    }

    fn open_wav(&mut self, signal: &Signal) -> &mut Self {
        let mut wav = Cursor::new(Vec::new());
        oric_tape::write_signal_wav(signal, 44_100, &mut wav).unwrap();
        let path = self.write("game.wav", wav.into_inner());
        self.order(Command::Open(path))
    }

    fn open_game(&mut self, name: &str) -> &mut Self {
        let path = self.write(&format!("{name}.tap"), program(name).to_bytes());
        self.order(Command::Open(path)).expect(name).wait(1.0)
    }

    fn shows(&self, text: &str) -> bool {
        self.player.machine().shows(text)
    }

    /// Presses the button that the advice has.
    #[track_caller]
    fn take_advice(&mut self, label: &str) -> &mut Self {
        self.until(|player| player.view().advice.is_some());
        self.take_offer(&self.player.view().advice.unwrap(), label)
    }

    #[track_caller]
    fn take_offer(&mut self, notice: &Notice, label: &str) -> &mut Self {
        match notice.offers.iter().find(|offer| offer.0 == label) {
            Some((_, Offer::Order(command))) => self.order(command.clone()),
            _ => panic!("no {label:?} in {notice:?}"),
        }
    }

    fn told(&mut self) -> String {
        self.player.take_notices().into_iter().map(|notice| notice.text + "\n").collect()
    }

    #[track_caller]
    fn output(&self, name: &str) -> Vec<u8> {
        self.host.get(&Path::new("saves").join(name)).unwrap()
    }

    fn paper(&self) -> String {
        String::from_utf8(self.output("printout-001.txt")).unwrap()
    }

    fn outputs(&self) -> Vec<String> {
        self.names_in("saves")
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let name = |path: PathBuf| path.file_name().unwrap().to_str().unwrap().to_owned();
        let mut names: Vec<_> = self.host.list(folder.as_ref()).into_iter().map(name).collect();
        names.sort();
        names
    }

    fn ram(&self, start: usize, length: usize) -> &[u8] {
        &self.player.machine().ram()[start..][..length]
    }
}

/// A BASIC program that prints `text`, and does not start by itself.
fn program(text: &str) -> TapFile {
    const PRINT: u8 = 0xBA;
    program_of(&[&[PRINT, b'"'], text.as_bytes(), b"\""].concat())
}

/// The same with these tokens as its one line.
fn program_of(tokens: &[u8]) -> TapFile {
    let line = [&[10, 0], tokens, &[0]].concat();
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
    let now = session.wait(45.0).player.machine().now();
    session.order(Command::SetRewinding(true));
    assert_eq!(session.player.pace(), Pace::Rewinding);
    (0..1000).for_each(|_| session.player.step_back());
    let reach = (now - session.player.machine().now()).as_secs_f64();
    assert!((29.9..30.5).contains(&reach), "{reach}");
    session.order(Command::SetRewinding(false)).enter("PRINT 6*7\n").expect("42");
}

#[test]
fn a_snapshot_from_mid_load_resumes_cycle_for_cycle() {
    let mut session = Session::new();
    session.open_tap([TapFile::code("A", 0x1000, pattern(2000))]);
    session.until_tape_is(TapeActivity::Loading).wait(4.0).order(Command::TakeSnapshot);
    let expected = session.wait(15.0).player.machine().snapshot();
    assert_eq!(session.ram(0x1000, 2000), pattern(2000));

    session.order(Command::Eject).order(Command::Reset).wait(1.0);
    session.order(Command::ResumeLatestSnapshot);
    assert_eq!(session.player.pace(), Pace::FlatOut);
    assert_eq!(session.player.view().deck.inlay.unwrap().files().len(), 1);
    assert!(session.wait(15.0).player.machine().snapshot() == expected);
}

#[test]
fn a_wild_entry_brings_an_offer_of_an_original() {
    let mut session = Session::new();
    session.order(Command::Type("CALL#C123\n".into())).until(|it| it.pace() == Pace::Paused);
    let advice = session.player.view().advice.unwrap();
    assert_eq!(advice.offers[0].1, Offer::Pick(Pick::Rom));
}

#[test]
fn a_printer_s_lines_go_to_a_text_file() {
    let mut session = Session::new();
    session.order(Command::Plug(Port::Printer)).enter("10 REM HELLO\nLLIST\nLPRINT 6*7\n");
    let paper = session.paper();
    assert!(paper.contains("10 REM HELLO\n") && paper.contains("42"), "{paper:?}");
}

#[test]
fn a_printout_waits_for_room_and_complains_once() {
    let mut session = Session::new();
    session.host.set_full("saves", true);
    let told = session.order(Command::Plug(Port::Printer)).enter("LPRINT 1\nLPRINT 2\n").told();
    assert_eq!(told.matches("waiting to be written").count(), 1, "{told}");
    session.host.set_full("saves", false);
    let paper = session.enter("LPRINT 3\nLPRINT 4\n").paper();
    assert_eq!(paper.split_whitespace().collect::<Vec<_>>(), ["1", "2", "3", "4"]);
}

#[test]
fn a_program_that_prints_the_rom_s_words_brings_no_advice() {
    for words in ["Errors found", "LOAD ABORTED", "The original ROM is needed"] {
        let mut session = Session::new();
        session.open_wav(&signal_of(program(words).with_autorun(true), Speed::Fast));
        assert_eq!(session.expect(words).wait(3.0).player.view().advice, None, "{words}");
    }
}

#[test]
fn screenshots_are_numbered_and_named_after_the_tape() {
    let mut session = Session::new();
    session.open_tap([program("HI")]).order(Command::TakeScreenshot).order(Command::TakeScreenshot);
    assert_eq!(session.outputs(), ["game-001.png", "game-002.png"]);
}
