use oric_machine::Picture;

use super::desktop::{Desktop, SCREEN};

const TOOLBAR_HEIGHT: usize = 38;
const PLAIN_PICTURE: &str = "show_deck = false\nsquare_pixels = true\nwindow_size = [640, 486]";

/// The colour of each pixel of the display, from Xvfb's dump of it.
pub(super) fn display(desktop: &Desktop) -> impl Fn(usize, usize) -> [u8; 3] + use<> {
    let dump = desktop.home.read("Xvfb_screen0");
    let start = dump.len() - SCREEN[0] * SCREEN[1] * 4;
    move |x, y| [2, 1, 0].map(|byte| dump[start + (y * SCREEN[0] + x) * 4 + byte])
}

fn assert_shows_its_picture(desktop: &mut Desktop, density: usize) {
    let picture = desktop.expect_prompt().machine().picture().clone();
    let (scale, left, top) = (2 * density, 80 * density, TOOLBAR_HEIGHT * density);
    desktop.wait_for("the picture", |it| {
        let shown = display(it);
        // Notices cover the lower part.
        let mut places =
            (0..100 * scale).flat_map(|y| (0..Picture::WIDTH * scale).map(move |x| (x, y)));
        let is_right =
            |(x, y)| shown(left + x, top + y) == Picture::rgb(picture.colour(x / scale, y / scale));
        places.all(is_right).then_some(())
    });
}

#[test]
fn each_pixel_is_a_sharp_square_at_either_density() {
    for density in [1, 2] {
        let mut desktop = Desktop::new().with_settings(PLAIN_PICTURE);
        desktop.launch(desktop.command().env("WINIT_X11_SCALE_FACTOR", density.to_string()));
        assert_shows_its_picture(&mut desktop, density);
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
fn with_no_graphics_adapter_it_draws_in_software() {
    let mut desktop = Desktop::new().with_settings(PLAIN_PICTURE);
    let (mut command, none) = (desktop.command(), desktop.home.path("none.json"));
    command
        .env("WGPU_BACKEND", "vulkan")
        .env("VK_ICD_FILENAMES", &none)
        .env("VK_DRIVER_FILES", none);
    desktop.launch(command.env("WINIT_X11_SCALE_FACTOR", "1"));
    assert_shows_its_picture(&mut desktop, 1);
    assert_eq!(desktop.resize(300, 900).resize(1, 1).stop().logged("drawn in software"), 1);
}
