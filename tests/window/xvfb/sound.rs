use std::fs::File;
use std::io::Read;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::desktop::Desktop;

const RATE: usize = 48_000;

/// Plays the part of a sound card: ALSA's file device writes to a pipe, which this empties in real
/// time. It gives the sound a second at a time.
fn sound_card(desktop: &Desktop) -> Receiver<Vec<i16>> {
    let pipe = desktop.home.path("card");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let file = format!(
        "{{ type file; file \"{}\"; format raw; slave.pcm {{ type null }} }}",
        pipe.display()
    );
    let config = format!(
        "pcm.default {{ type plug; slave {{ pcm {file}; format S16_LE; rate {RATE}; channels 1 }} }}"
    );
    desktop.home.write("alsa.conf", config);
    let (sender, seconds) = mpsc::channel();
    thread::spawn(move || {
        let (mut pipe, mut block) = (File::open(pipe).unwrap(), [0; 2 * RATE / 100]);
        let (mut due, mut second) = (Instant::now(), Vec::new());
        while pipe.read_exact(&mut block).is_ok() {
            second.extend(block.as_chunks().0.iter().map(|&bytes| i16::from_le_bytes(bytes)));
            if second.len() == RATE {
                let _ = sender.send(std::mem::take(&mut second));
            }
            due += Duration::from_millis(10);
            thread::sleep(due.saturating_duration_since(Instant::now()));
        }
    });
    seconds
}

/// The mean of the waves that are about as long as most, so that a busy host's gaps do not count.
fn pitch(sound: &[i16]) -> Option<f64> {
    let rises: Vec<_> =
        (1..sound.len()).filter(|&at| sound[at - 1] < 0 && sound[at] >= 0).collect();
    let mut waves: Vec<_> = rises.windows(2).map(|pair| pair[1] - pair[0]).collect();
    waves.sort_unstable();
    let usual = *waves.get(waves.len() / 2)?;
    waves.retain(|wave| wave.abs_diff(usual) <= 1);
    let length: usize = waves.iter().sum();
    (length > sound.len() / 2).then(|| (RATE * waves.len()) as f64 / length as f64)
}

#[test]
fn a_tone_comes_out_at_its_pitch() {
    let mut desktop = Desktop::new().with_settings("window_size = [640, 440]");
    let seconds = sound_card(&desktop);
    // The AY divides its 1 MHz by 16 times the period.
    let expected = 1e6 / 16.0 / 142.0;
    desktop.start(&[]).expect_prompt().enter("sound 1,142,15:play 1,0,0,0:wait 9000");
    let heard =
        desktop.wait_for("a tone", |_| seconds.try_iter().find_map(|second| pitch(&second)));
    assert!((heard / expected - 1.0).abs() < 0.006, "{heard} Hz, not {expected}");
    assert!(!desktop.stop().log().contains("no sound device"));
}
