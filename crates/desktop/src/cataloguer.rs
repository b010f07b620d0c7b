//! The thread on which the librarian reads titles and makes their pictures, while the Oric runs on.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use oric_native::NativeHost;
use oric_player::{Entry, Librarian, Notice, RomShelf, TitleId};

/// How often the list is sent while the librarian is busy.
const INTERVAL: Duration = Duration::from_millis(250);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Request {
    /// Reads the library anew, adds these files and folders to it, and lists it.
    Show(Vec<PathBuf>, RomShelf),
    /// Makes the pictures of these titles first.
    LookAt(Vec<TitleId>),
}

/// The library as it is now, and what there is to say of it.
pub(crate) struct Catalogue {
    pub(crate) entries: Vec<Entry>,
    pub(crate) notices: Vec<Notice>,
}

/// The window's end of the thread, which ends when this is dropped.
pub(crate) struct Cataloguer(Sender<Request>);

impl Cataloguer {
    pub(crate) fn start(roms: RomShelf, deliver: impl Fn(Catalogue) + Send + 'static) -> Self {
        let (requests, inbox) = mpsc::channel();
        let thread = thread::Builder::new().name("librarian".into());
        let started = thread.spawn(move || {
            run(Librarian::new(Arc::new(NativeHost::default()), roms), &inbox, deliver);
        });
        started.expect("the system can start a thread");
        Self(requests)
    }

    pub(crate) fn send(&self, request: Request) {
        // If a damaged tape has made a decoder panic there, the Oric can still be played.
        let _ = self.0.send(request);
    }
}

fn run(mut librarian: Librarian, inbox: &Receiver<Request>, deliver: impl Fn(Catalogue)) {
    let (mut is_busy, mut due) = (false, Instant::now());
    loop {
        let request = match is_busy {
            true => inbox.try_recv(),
            false => inbox.recv().or(Err(TryRecvError::Disconnected)),
        };
        is_busy = true;
        match request {
            Ok(Request::Show(paths, roms)) => {
                librarian.refresh(roms);
                librarian.add(paths);
                // The next step reads the library's cards, and the list must not wait beyond that.
                due = Instant::now();
                continue;
            }
            Ok(Request::LookAt(titles)) => {
                librarian.look_at(titles);
                continue;
            }
            Err(TryRecvError::Empty) => is_busy = librarian.work(),
            Err(TryRecvError::Disconnected) => return,
        }
        if !is_busy || Instant::now() >= due {
            deliver(Catalogue { entries: librarian.entries(), notices: librarian.take_notices() });
            due = Instant::now() + INTERVAL;
        }
    }
}
