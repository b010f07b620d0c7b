use crate::common::Sandbox;

#[test]
fn with_no_window_the_demo_is_loaded_and_printed() {
    for args in [&["demo"][..], &["demo", "--slow", "--rom", "free"]] {
        let ran = Sandbox::new().oric(args).exits(0).warns("without a window");
        ran.prints("ORIC DEMO TAPE").prints("Playing");
    }
}

#[test]
fn with_no_window_anything_else_points_to_oric_run() {
    Sandbox::new().oric(["--rom", "free"]).exits(2).warns("cannot open a window").warns("oric run");
}

#[cfg(feature = "desktop")]
#[test]
fn a_file_that_cannot_be_played_is_refused_before_any_window() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.oricsnap", b"ORICSNAP\x01\x00\x1F");
    sandbox.oric(["cut.oricsnap"]).exits(2).warns("cut.oricsnap").warns("damaged");
    sandbox.oric(["missing.tap"]).exits(2).warns("missing.tap");
}
