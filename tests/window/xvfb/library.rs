use std::fs;

use oric_tape::{Tap, TapFile};

use super::desktop::Desktop;
use super::picture::display;

const GAMES: [&str; 3] = ["ALPHA", "BRAVO", "CHARLIE"];
const BLUE: [u8; 3] = [0, 0, 255];

/// A folder of games, each of which prints its name on blue paper and comes back to the prompt.
fn with_games() -> Desktop {
    const PAPER: u8 = 0xB1;
    const PRINT: u8 = 0xBA;
    let desktop = Desktop::new();
    fs::create_dir(desktop.home.path("games")).unwrap();
    for name in GAMES {
        let line =
            [&[10, 0, PAPER, b'4', b':', PRINT, b'"'], name.as_bytes(), b" RUNS\"\0"].concat();
        let link = (0x0503 + line.len() as u16).to_le_bytes();
        let file = TapFile::basic(name, [&link[..], &line, &[0, 0, 0]].concat());
        desktop
            .home
            .write(&format!("games/{name}.tap"), Tap::from(file.with_autorun(true)).to_bytes());
    }
    desktop
}

impl Desktop {
    /// Until the grid's first row has so many blue pictures.
    fn expect_pictures(&mut self, count: usize) -> &mut Self {
        self.wait_for("the pictures", |it| {
            let shown = display(it);
            let is_blue = |card: &usize| shown(130 + 237 * card, 215) == BLUE;
            ((0..5).filter(is_blue).count() == count).then_some(())
        });
        self
    }

    /// Looking takes a snapshot, which would put the title that is being left in the library.
    fn expect_game(&mut self, name: &str) -> &mut Self {
        self.wait_for(name, |it| {
            let found = it.tool("xdotool").args(["search", "--name", name]).output();
            found.unwrap().status.success().then_some(())
        });
        self.expect(&format!("{name} RUNS"))
    }

    fn rest(&mut self) -> &mut Self {
        self.xdotool(&["sleep", "1"])
    }
}

#[test]
fn a_folder_becomes_a_grid_whose_games_start_by_keys_by_search_and_by_a_click() {
    let mut desktop = with_games();
    desktop
        .start(&["games"])
        .expect_pictures(3)
        .press("Right")
        .press("Return")
        .expect_game("BRAVO");
    desktop.press("shift+F2").expect_pictures(3).xdotool(&["type", "char"]).expect_pictures(1);
    desktop.press("Return").expect_game("CHARLIE").stop();

    // The library is kept, with the latest first.
    desktop.start(&[]).press("shift+F2").expect_pictures(3);
    desktop.click(130 + 237, 150).expect_game("BRAVO");
    assert_eq!(fs::read_dir(desktop.home.path("games")).unwrap().count(), GAMES.len());
}

#[test]
fn the_game_waits_behind_the_library_and_gets_none_of_its_keys() {
    let mut desktop = with_games();
    desktop.start(&["games/ALPHA.tap"]).expect_game("ALPHA").press("shift+F2").expect_pictures(1);
    let left_at = desktop.machine().now();
    assert_eq!(desktop.xdotool(&["type", "zzz"]).rest().machine().now(), left_at);
    desktop.press("Escape").expect_pictures(1).press("Escape");
    desktop.until("time to pass", |oric| oric.now() > left_at).enter("print 6*7").expect("42");
    assert!(!desktop.machine().shows("ZZ"));
}

#[test]
fn after_a_kill_the_next_run_goes_on_and_a_reset_is_undone() {
    let mut desktop = with_games();
    desktop.start(&["games/ALPHA.tap"]).expect_game("ALPHA").enter("print 6*7*101");
    desktop.xdotool(&["sleep", "12"]).kill();
    desktop.start(&[]).rest().rest().press("shift+F7").rest().press("Return");
    desktop.expect_game("ALPHA").expect("4242");
    desktop.press("F10").until("a reset", |oric| !oric.shows("4242"));
    desktop.press("shift+F8").expect("4242");
}

#[test]
fn f7_resumes_this_game_s_snapshot_and_not_the_latest() {
    let mut desktop = with_games();
    desktop.start(&["games/ALPHA.tap"]).expect_game("ALPHA").enter("print 6*7*101").expect("4242");
    desktop.stop().start(&["games/BRAVO.tap"]).expect_game("BRAVO").stop();
    // Looking takes a snapshot, so the test must not look before F7.
    desktop.start(&["games/ALPHA.tap"]).rest().rest().press("F7").rest();
    let oric = desktop.machine();
    assert!(oric.shows("4242") && oric.shows("ALPHA RUNS"), "{}", oric.screen_text());
}
