use super::desktop::{Desktop, Running};

#[test]
fn azerty_and_qwertz_type_what_is_on_their_keys() {
    for layout in ["fr", "de"] {
        let mut desktop = Desktop::new();
        // The virtual keyboard takes a layout only once it has been used.
        desktop.press("shift");
        assert!(desktop.tool("setxkbmap").arg(layout).status().unwrap().success());
        desktop.start(&[]).expect_prompt().enter("rem azqwym 1.5,;:\"#@(=?)");
        desktop.expect("REM AZQWYM 1.5,;:\"#@(=?)");
    }
}

#[test]
fn a_dead_key_and_the_space_bar_type_a_quote() {
    let mut desktop = Desktop::new();
    desktop.press("shift");
    assert!(desktop.tool("setxkbmap").args(["us", "-variant", "intl"]).status().unwrap().success());
    desktop.launch(desktop.command().env("LC_ALL", "en_US.UTF-8")).expect_prompt();
    let keys =
        "key --delay 60 a dead_diaeresis space dead_acute space dead_circumflex space space b";
    desktop.xdotool(&keys.split(' ').collect::<Vec<_>>()).expect("A\"'^ B");
}

#[test]
fn a_long_listing_is_pasted_whole() {
    let mut desktop = Desktop::new();
    let lines: String = (1..=150).map(|line| format!("{line} A=A+{line}\r\n")).collect();
    let listing = desktop.home.write("listing", format!("{lines}200 PRINT A\r\nRUN\r\n"));
    let mut xclip = desktop.tool("xclip");
    xclip
        .args(["-quiet", "-selection", "clipboard"])
        .arg(listing)
        .stderr(std::process::Stdio::null());
    let _clipboard = Running(xclip.spawn().expect("xclip is needed"));
    desktop.start(&[]).expect_prompt().press("ctrl+v").expect("11325");
}

#[test]
fn a_key_that_is_released_in_another_window_does_not_stick() {
    let mut desktop = Desktop::new();
    desktop.start(&[]).expect_prompt().xdotool(&["keydown", "x"]).expect("XX");
    // Window 0 is none at all.
    desktop.xdotool(&["windowfocus", "0", "keyup", "x", "sleep", "0.5"]).focus();
    let count = |desktop: &mut Desktop| desktop.machine().screen_text().matches('X').count();
    let before = count(&mut desktop);
    assert!(before < 70, "the line is full, so a stuck key would not show");
    assert_eq!(count(desktop.xdotool(&["sleep", "1"])), before);
}
