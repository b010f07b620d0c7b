use std::fs::File;
use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::desktop::{Desktop, Running};
use super::server;

const RATE: usize = 48_000;
const SMALL_WINDOW: &str = "window_size = [640, 440]";
const TONE: &str = "sound 1,142,15:play 1,0,0,0:wait 30000";
/// The AY divides its 1 MHz by 16 times the period.
const TONE_PITCH: f64 = 1e6 / 16.0 / 142.0;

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
    listen(move || File::open(pipe).unwrap())
}

/// A PulseAudio of the test's own, and what its one sink is given, until both are dropped.
fn sound_server(desktop: &mut Desktop) -> ([Running; 2], Receiver<Vec<i16>>) {
    let (home, socket) = (desktop.home.path(""), desktop.home.path("server"));
    let server = server::start(&desktop.home);
    let mut recorder = server::tool("parec", &home);
    recorder.arg("--server").arg(&socket).args(["--device=null.monitor", "--latency-msec=50"]);
    recorder.args(["--format=s16le", "--channels=1", &format!("--rate={RATE}")]);
    let mut recorder = Running(recorder.stdout(Stdio::piped()).spawn().expect("parec is needed"));
    let sound = recorder.0.stdout.take().unwrap();
    ([server, recorder], listen(move || sound))
}

fn listen<R: Read>(open: impl FnOnce() -> R + Send + 'static) -> Receiver<Vec<i16>> {
    let (sender, seconds) = mpsc::channel();
    thread::spawn(move || {
        let (mut pipe, mut block) = (open(), [0; 2 * RATE / 100]);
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

#[track_caller]
fn expect_tone(desktop: &mut Desktop, seconds: &Receiver<Vec<i16>>) {
    let heard =
        desktop.wait_for("a tone", |_| seconds.try_iter().find_map(|second| pitch(&second)));
    assert!((heard / TONE_PITCH - 1.0).abs() < 0.006, "{heard} Hz, not {TONE_PITCH}");
}

#[test]
fn a_tone_comes_out_at_its_pitch() {
    let mut desktop = Desktop::new().with_settings(SMALL_WINDOW);
    let seconds = sound_card(&desktop);
    expect_tone(desktop.start(&[]).expect_prompt().enter(TONE), &seconds);
    assert_eq!(desktop.stop().logged("no sound device"), 0);
}

#[test]
fn a_card_that_is_plugged_in_later_is_found() {
    let mut desktop = Desktop::new().with_settings(SMALL_WINDOW);
    let seconds = sound_card(desktop.start(&[]).expect_prompt().enter(TONE));
    expect_tone(&mut desktop, &seconds);
    assert_eq!(desktop.stop().logged("no sound device"), 1);
}

#[test]
#[ignore = "needs pulseaudio, parec and ALSA's plugin for them"]
fn sound_comes_back_each_time_that_the_server_does() {
    let mut desktop = Desktop::new().with_settings(SMALL_WINDOW);
    server::point_alsa_at_it(&desktop.home);
    desktop.start(&[]).expect_prompt().enter(TONE);
    for turn in 1..=3 {
        desktop.wait_for("silence", |it| (it.logged("no sound device") == turn).then_some(()));
        let ([mut server, _recorder], seconds) = sound_server(&mut desktop);
        expect_tone(&mut desktop, &seconds);
        desktop.wait_for("the news", |it| (it.logged("been found") == turn).then_some(()));
        server.0.kill().unwrap();
    }
    assert!(desktop.stop().log().lines().count() <= 7, "{}", desktop.log());
}
