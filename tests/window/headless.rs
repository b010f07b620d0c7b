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

#[cfg(all(feature = "desktop", target_os = "linux"))]
#[test]
fn wayland_is_tried_when_display_names_a_server_that_has_gone() {
    use std::os::unix::net::UnixListener;

    let sandbox = Sandbox::new();
    let compositor = UnixListener::bind(sandbox.path("wayland")).unwrap();
    let (called, calls) = std::sync::mpsc::channel();
    std::thread::spawn(move || compositor.incoming().try_for_each(|_hung_up| called.send(())));
    let mut command = sandbox.command();
    command.env("WAYLAND_DISPLAY", sandbox.path("wayland")).env("DISPLAY", sandbox.path("gone"));
    crate::common::Ran::from(command.output().unwrap()).exits(2).warns("cannot be reached");
    assert!(calls.try_recv().is_ok());
}

#[cfg(feature = "desktop")]
#[test]
fn a_file_that_cannot_be_played_is_refused_before_any_window() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.oricsnap", b"ORICSNAP\x01\x00\x1F");
    sandbox.oric(["cut.oricsnap"]).exits(2).warns("cut.oricsnap").warns("damaged");
    sandbox.oric(["missing.tap"]).exits(2).warns("missing.tap");
}
