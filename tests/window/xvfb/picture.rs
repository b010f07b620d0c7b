use oric_machine::Picture;

use super::desktop::{Desktop, SCREEN};
use crate::common::Ran;

const TOOLBAR_HEIGHT: usize = 38;

/// The colour of each pixel of the display, from Xvfb's dump of it.
fn display(desktop: &Desktop) -> impl Fn(usize, usize) -> [u8; 3] + use<> {
    let dump = desktop.home.read("Xvfb_screen0");
    let start = dump.len() - SCREEN[0] * SCREEN[1] * 4;
    move |x, y| [2, 1, 0].map(|byte| dump[start + (y * SCREEN[0] + x) * 4 + byte])
}

#[test]
fn each_pixel_is_a_sharp_square_at_either_density() {
    for density in [1, 2] {
        let settings = "show_deck = false\nsquare_pixels = true\nwindow_size = [640, 486]";
        let mut desktop = Desktop::new().with_settings(settings);
        desktop.launch(desktop.command().env("WINIT_X11_SCALE_FACTOR", density.to_string()));
        let picture = desktop.expect_prompt().machine().picture().clone();
        let (scale, left, top) = (2 * density, 80 * density, TOOLBAR_HEIGHT * density);
        desktop.wait_for("the picture", |it| {
            let shown = display(it);
            // Notices cover the lower part.
            let mut places =
                (0..100 * scale).flat_map(|y| (0..Picture::WIDTH * scale).map(move |x| (x, y)));
            let is_right = |(x, y)| {
                shown(left + x, top + y) == Picture::rgb(picture.colour(x / scale, y / scale))
            };
            places.all(is_right).then_some(())
        });
    }
}

#[test]
fn the_window_survives_changing_size_in_mid_frame() {
    let mut desktop = Desktop::new();
    desktop.start(&["demo"]).expect("Playing").press("F1");
    for step in 0..60 {
        desktop.resize(1 + step * 397 % 1500, 1 + step * 211 % 1100);
    }
    desktop.resize(800, 600).press("F1").press("space").expect("Paused").stop();
    assert!(!desktop.log().contains("graphics"), "{}", desktop.log());
}

#[test]
fn f12_takes_a_screenshot() {
    let mut desktop = Desktop::new();
    desktop.start(&["demo"]).expect("Playing").press("F12").wait_for_file("Oric/demo-001.png");
    assert!(desktop.home.read("Oric/demo-001.png").starts_with(b"\x89PNG"));
}

#[test]
fn with_no_graphics_adapter_it_says_what_to_install() {
    let desktop = Desktop::new();
    let mut command = desktop.command();
    command.env("WGPU_BACKEND", "vulkan").env("VK_ICD_FILENAMES", desktop.home.path("none.json"));
    command.env("VK_DRIVER_FILES", desktop.home.path("none.json"));
    Ran::from(command.output().unwrap()).exits(2).warns("mesa-vulkan-drivers").warns("oric run");
    Ran::from(command.arg("demo").output().unwrap()).exits(0).prints("ORIC DEMO TAPE");
}
