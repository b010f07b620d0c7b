//! The thread that runs the player against the host's clock, its sound card and its gamepads.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Instant;

use oric_machine::Cycles;
use oric_native::Interruption;
use oric_player::{Command, Notice, Pace, Pad, Player, View};

use crate::input::Gamepads;
use crate::leads::{Leads, LineOrder};
use crate::pacer::Pacer;
use crate::sound::Sound;
use crate::watcher::Watcher;

/// The machine runs a quarter of a frame at a time, so little sound needs to be queued.
const SLICE: Cycles = Cycles(5_000);

/// What the window has not seen yet.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) view: Option<View>,
    pub(crate) notices: Vec<Notice>,
    /// The watched file has changed, so what was said of it before no longer holds.
    pub(crate) has_reloaded: bool,
    /// Games that were opened together, and are for the library.
    pub(crate) collection: Option<Vec<PathBuf>>,
    /// The gamepads' switches, if those have changed while they are the window's.
    pub(crate) pad: Option<Pad>,
    pub(crate) wants_library: bool,
    pub(crate) has_ended: bool,
}

pub(crate) enum Message {
    Player(Command),
    Line(LineOrder),
    /// Whether the window has covered the game, which then waits and has no gamepads.
    Cover(bool),
    ToggleDebugger,
    Debug(String),
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Player(command)
    }
}

/// The window's end of the thread. Dropping it waits until every save is written.
pub(crate) struct Engine {
    commands: Sender<Message>,
    report: Arc<Mutex<Report>>,
    thread: Option<JoinHandle<()>>,
}

impl Engine {
    /// `wake` is called whenever there is something to [report](Self::take_report).
    pub(crate) fn start(
        player: Player,
        leads: Leads,
        watcher: Option<Watcher>,
        wake: impl Fn() + Send + 'static,
    ) -> Self {
        let (commands, inbox) = mpsc::channel();
        let report = Arc::<Mutex<Report>>::default();
        let outbox = Outbox { report: report.clone(), wake: Box::new(wake) };
        let thread = thread::Builder::new().name("emulation".into());
        let thread = thread.spawn(move || {
            let (pacer, gamepads) = (Pacer::new(Instant::now()), Gamepads::open());
            let (sound, shown, is_covered, window_pad) = (Sound::start(), None, false, None);
            Runner {
                player,
                outbox,
                pacer,
                sound,
                leads,
                watcher,
                gamepads,
                shown,
                is_covered,
                window_pad,
            }
            .run(&inbox)
        });
        Self { commands, report, thread: Some(thread.expect("the system can start a thread")) }
    }

    pub(crate) fn send(&self, message: impl Into<Message>) {
        // A thread that has ended has said so in its report.
        let _ = self.commands.send(message.into());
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
    sound: Sound,
    leads: Leads,
    watcher: Option<Watcher>,
    gamepads: Gamepads,
    shown: Option<View>,
    is_covered: bool,
    /// What the window was last told of the gamepads, for as long as they are the window's.
    window_pad: Option<Pad>,
}

impl Runner {
    fn run(mut self, inbox: &Receiver<Message>) {
        let interruption = Interruption::catch();
        while !self.player.has_quit() {
            let message = inbox.recv_timeout(self.pacer.wait(Instant::now()));
            // The message may close the line in, whose waiting sound would then be lost.
            self.leads.carry(&mut self.player);
            match message {
                Ok(Message::Player(command)) => self.player.obey(command),
                Ok(Message::Cover(is_covered)) => self.is_covered = is_covered,
                Ok(Message::ToggleDebugger) => self.player.toggle_debugger(),
                Ok(Message::Debug(line)) => self.player.debug(&line),
                Ok(Message::Line(order)) => {
                    if let Err(cause) = self.leads.obey(order, &mut self.player) {
                        let text = format!("The line is not open: {cause}.");
                        self.player.tell(Notice::problem(text));
                    }
                }
                Err(RecvTimeoutError::Timeout) if !interruption.has_come() => self.work(),
                Err(_) => self.player.obey(Command::QuitAnyway),
            }
        }
    }

    fn work(&mut self) {
        let started = Instant::now();
        let pace = self.player.pace();
        self.player.set_audible(self.sound.has_card());
        let done = self.player.run_at_pace(SLICE);
        match pace {
            Pace::Normal => self.sound.play(&mut self.player),
            Pace::FlatOut => self.pacer = Pacer::new(started),
            _ => {}
        }
        self.pacer.advance(done.length, started);
        if done.ends_frame {
            self.between_frames();
        }
    }

    /// The button that closes the library is the window's until it is let go of.
    fn share_gamepads(&mut self) {
        let pads = self.gamepads.read();
        let any: Pad = pads.iter().flat_map(|pad| pad.switches()).collect();
        let is_for_window = self.is_covered || self.window_pad.is_some() && any != Pad::default();
        let pad = is_for_window.then_some(any);
        if std::mem::replace(&mut self.window_pad, pad) != pad {
            self.outbox.post(|report| report.pad = Some(any));
        }
        if std::mem::take(&mut self.gamepads.wants_library) {
            self.outbox.post(|report| report.wants_library = true);
        }
        self.player.set_gamepads(if is_for_window { Vec::new() } else { pads });
    }

    fn between_frames(&mut self) {
        self.share_gamepads();
        if let Some(paths) = self.player.take_collection() {
            self.outbox.post(|report| report.collection.get_or_insert_default().extend(paths));
        }
        if let Some(path) = self.watcher.as_mut().and_then(Watcher::changed) {
            // A loader that is waiting would be given the new tape as its next part.
            if self.player.machine().deck().motor_is_on() {
                self.player.obey(Command::Reset);
            }
            self.player.reload_symbols();
            self.player.obey(Command::Open(path));
            self.outbox.post(|report| report.has_reloaded = true);
        }
        self.sound.follow_card(&mut self.player);
        let (view, notices) = (self.player.view(), self.player.take_notices());
        if self.shown.as_ref() != Some(&view) || !notices.is_empty() {
            self.shown = Some(view.clone());
            self.outbox.post(|report| {
                report.view = Some(view);
                report.notices.extend(notices);
            });
        }
    }
}
