//! The thread that runs the player against the host's clock, its sound card and its gamepads.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use oric_machine::Cycles;
use signal_hook::consts::TERM_SIGNALS;

use crate::command::Command;
use crate::input::Gamepads;
use crate::notice::Notice;
use crate::pacer::Pacer;
use crate::player::{Pace, Player, REWIND_STEP};
use crate::sound::Sound;
use crate::view::View;

/// The machine runs a quarter of a frame at a time, so little sound needs to be queued.
const SLICE: Cycles = Cycles(5_000);
/// How often the window hears of a machine that is paused or running flat out.
const TICK: Duration = Duration::from_millis(20);
const HURRY_FACTOR: u32 = 4;
const REWIND_FACTOR: u32 = 2;

/// What the window has not seen yet.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) view: Option<View>,
    pub(crate) notices: Vec<Notice>,
    pub(crate) has_ended: bool,
}

/// The window's end of the thread. Dropping it waits until every save is written.
pub(crate) struct Engine {
    commands: Sender<Command>,
    report: Arc<Mutex<Report>>,
    thread: Option<JoinHandle<()>>,
}

impl Engine {
    /// `wake` is called whenever there is something to [report](Self::take_report).
    pub(crate) fn start(player: Player, wake: impl Fn() + Send + 'static) -> Self {
        let (commands, inbox) = mpsc::channel();
        let report = Arc::<Mutex<Report>>::default();
        let outbox = Outbox { report: report.clone(), wake: Box::new(wake) };
        let thread = thread::Builder::new().name("emulation".into());
        let thread = thread.spawn(move || Runner::new(player, outbox).run(&inbox));
        Self { commands, report, thread: Some(thread.expect("the system can start a thread")) }
    }

    pub(crate) fn send(&self, command: Command) {
        // A thread that has ended has said so in its report.
        let _ = self.commands.send(command);
    }

    pub(crate) fn take_report(&self) -> Report {
        std::mem::take(&mut self.report.lock().expect("neither thread panics with it"))
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.send(Command::QuitAnyway);
        if let Some(Err(panic)) = self.thread.take().map(JoinHandle::join)
            && !thread::panicking()
        {
            std::panic::resume_unwind(panic);
        }
    }
}

struct Outbox {
    report: Arc<Mutex<Report>>,
    wake: Box<dyn Fn() + Send>,
}

impl Outbox {
    fn post(&self, add: impl FnOnce(&mut Report)) {
        add(&mut self.report.lock().expect("neither thread panics with it"));
        (self.wake)();
    }
}

/// However the thread ends, the window must not outlive it.
impl Drop for Outbox {
    fn drop(&mut self) {
        self.post(|report| report.has_ended = true);
    }
}

struct Runner {
    player: Player,
    outbox: Outbox,
    pacer: Pacer,
    sound: Option<Sound>,
    gamepads: Gamepads,
    shown: Option<View>,
}

impl Runner {
    fn new(player: Player, outbox: Outbox) -> Self {
        let (pacer, gamepads) = (Pacer::new(Instant::now()), Gamepads::open());
        let mut runner = Self { player, outbox, pacer, sound: None, gamepads, shown: None };
        runner.open_sound();
        runner
    }

    fn run(mut self, inbox: &Receiver<Command>) {
        let interrupted = watch_for_signals();
        while !self.player.has_quit() {
            match inbox.recv_timeout(self.pacer.wait(Instant::now())) {
                Ok(command) => self.player.obey(command),
                Err(RecvTimeoutError::Timeout) if !interrupted.load(Relaxed) => self.work(),
                Err(_) => self.player.obey(Command::QuitAnyway),
            }
        }
    }

    fn work(&mut self) {
        let started = Instant::now();
        let pace = self.player.pace();
        self.player.set_audible(self.sound.is_some());
        let (length, has_picture) = match pace {
            Pace::Paused => (TICK, true),
            Pace::Rewinding => {
                self.player.step_back();
                (REWIND_STEP / REWIND_FACTOR, true)
            }
            Pace::Normal => {
                let slice = self.player.run(SLICE);
                if let Some(sound) = &mut self.sound {
                    self.player.play_on(sound);
                }
                (slice.length, slice.ends_frame)
            }
            Pace::Hurrying => {
                let frames = (0..HURRY_FACTOR).map(|_| self.player.run_frame());
                (frames.sum::<Duration>() / HURRY_FACTOR, true)
            }
            Pace::FlatOut => {
                while self.player.pace() == pace && started.elapsed() < TICK {
                    self.player.run_frame();
                }
                self.pacer = Pacer::new(started);
                (started.elapsed(), true)
            }
        };
        self.pacer.advance(length, started);
        self.player.pass_time(length);
        if has_picture {
            self.between_frames();
        }
    }

    fn between_frames(&mut self) {
        self.player.set_gamepads(self.gamepads.sticks());
        if self.sound.take_if(|sound| sound.is_lost()).is_some() {
            self.open_sound();
        }
        let (view, notices) = (self.player.view(), self.player.take_notices());
        if self.shown.as_ref() != Some(&view) || !notices.is_empty() {
            self.shown = Some(view.clone());
            self.outbox.post(|report| {
                report.view = Some(view);
                report.notices.extend(notices);
            });
        }
    }

    fn open_sound(&mut self) {
        match Sound::open() {
            Ok(sound) => self.sound = Some(sound),
            Err(cause) => {
                log::warn!("running silent, with no sound device: {cause}");
                self.player.tell(Notice::news("There is no sound device, so the Oric is silent."));
            }
        }
    }
}

/// A flag that is set by Ctrl-C, a request to terminate, or the closing of the terminal.
fn watch_for_signals() -> Arc<AtomicBool> {
    #[cfg(unix)]
    const HANG_UP: &[i32] = &[signal_hook::consts::SIGHUP];
    #[cfg(not(unix))]
    const HANG_UP: &[i32] = &[];

    let flag = Arc::<AtomicBool>::default();
    for &signal in TERM_SIGNALS.iter().chain(HANG_UP) {
        if let Err(cause) = signal_hook::flag::register(signal, flag.clone()) {
            log::warn!("signal {signal} would cut a save short: {cause}");
        }
    }
    flag
}
