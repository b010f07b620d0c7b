//! How soon a folder of 2,000 tapes is listed, and how a game's frames fare while the librarian reads
//! the tapes and makes their pictures, on a thread of its own as in the window.
//!
//! `XDG_DATA_HOME=$(mktemp -d) cargo bench -p oric-native --bench library`

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fs, thread};

use oric_machine::Cycles;
use oric_native::NativeHost;
use oric_player::{Command, Host, Librarian, Pace, Player, RomShelf, Settings, Setup};
use oric_tape::{Tap, TapFile};

const TAPES: u32 = 2_000;
/// Time for all the tapes to be read, and for some hundreds of pictures.
const FILLING_TIME: Duration = Duration::from_secs(60);
const FRAME: Duration = Duration::from_millis(20);

fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    if !std::env::args().any(|flag| flag == "--bench") {
        return;
    }
    let host = Arc::new(NativeHost::default());
    assert!(!host.library_folder().exists(), "set XDG_DATA_HOME to an empty folder");
    let folder = tempfile::tempdir().expect("a temporary folder");
    (0..TAPES).for_each(|number| write_tape(folder.path(), number));

    let mut player = Player::new(host.clone(), Setup::default(), Settings::default());
    player.obey(Command::OpenDemo);
    while !player.machine().shows("Playing") || player.pace() != Pace::Normal {
        player.run_at_pace(Cycles::from_secs(1));
    }
    let start = Instant::now();
    play("Alone", &mut player, || start.elapsed() < Duration::from_secs(5));
    let (games, its_host) = (folder.path().to_owned(), host.clone());
    let filling = thread::spawn(move || fill(its_host, &games));
    play("Beside the librarian", &mut player, || !filling.is_finished());
    list("At the next start", Librarian::new(host, RomShelf::new([])), &[]);
}

/// A program of 8 to 40 KB that fills the screen with its own bytes, and then keeps the CPU busy.
fn write_tape(folder: &Path, number: u32) {
    #[rustfmt::skip]
    let code = [
        0xBD, 0x00, 0x06, 0x9D, 0x00, 0xBD, // LDA $0600,X: STA $BD00,X
        0xE8, 0xE6, 0x00, 0x4C, 0x00, 0x05, // INX: INC $00: JMP $0500
    ];
    let noise =
        (0..8_000 + number * 16).map(|at| ((at + number).wrapping_mul(0x9E37_79B9) >> 13) as u8);
    let file = TapFile::code("GAME", 0x0500, Vec::from_iter(code.into_iter().chain(noise)));
    let bytes = Tap::from(file.with_autorun(true)).to_bytes();
    fs::write(folder.join(format!("Game {number}.tap")), bytes).expect("room for the tapes");
}

fn list(when: &str, mut librarian: Librarian, folders: &[&Path]) -> Librarian {
    let start = Instant::now();
    librarian.add(folders.iter().map(Into::into).collect());
    librarian.work();
    println!("{when}, {} titles are listed in {:.0?}", librarian.entries().len(), start.elapsed());
    librarian
}

fn fill(host: Arc<NativeHost>, folder: &Path) {
    let start = Instant::now();
    let mut librarian = list("At first", Librarian::new(host, RomShelf::new([])), &[folder]);
    while start.elapsed() < FILLING_TIME && librarian.work() {}
    let entries = librarian.entries();
    let read = entries.iter().filter(|entry| entry.title.is_some()).count();
    let pictures = entries.iter().filter(|entry| entry.picture.is_some()).count();
    println!("{read} tapes are read and {pictures} pictures made in {:.0?}", start.elapsed());
}

/// Runs a frame every 20 ms, and sees how long after its time each is done.
fn play(when: &str, player: &mut Player, goes_on: impl Fn() -> bool) {
    let (mut due, mut delays) = (Instant::now(), Vec::new());
    while goes_on() {
        thread::sleep(due.saturating_duration_since(Instant::now()));
        let length = player.run_at_pace(Cycles::from_secs(1)).length;
        delays.push(due.elapsed());
        due += length;
    }
    delays.sort();
    let (count, late) = (delays.len(), delays.iter().filter(|&&delay| delay > FRAME).count());
    let [median, high, worst] = [count / 2, count * 99 / 100, count - 1].map(|at| delays[at]);
    println!(
        "{when}, {late} of {count} frames are late: median {median:.1?}, 99th percentile {high:.1?}, worst {worst:.1?}"
    );
}
