//! The player's dealings with the library: in the background, and strictly in turn, so that each
//! sees what those before it have done.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::Player;
use crate::Error;
use crate::job::{Fault, Job};
use crate::library::Library;

/// What the player does with the outcome of an errand.
type Sequel = Box<dyn FnOnce(&mut Player) + Send>;
type Errand = Box<dyn FnOnce(&mut Library) -> Sequel + Send>;
/// The library comes back, with whether its changes could be written.
type Return = (Library, Result<(), Error>, Sequel);

#[derive(Default)]
pub(super) struct Clerk {
    /// It is away while an errand is under way.
    library: Option<Library>,
    waiting: VecDeque<(Vec<PathBuf>, Errand)>,
    under_way: Option<Job<Return>>,
    /// Why the latest changes could not be written. Each errand tries again.
    pub(super) obstacle: Option<String>,
}

impl Clerk {
    pub(super) fn is_idle(&self) -> bool {
        self.under_way.is_none() && self.waiting.is_empty()
    }
}

impl Player {
    /// Has `errand` done on the library, and then does the `sequel` with its outcome. See
    /// [`Host::spawn`](crate::Host::spawn) for what it `needs`.
    pub(super) fn ask<T: Send + 'static>(
        &mut self,
        needs: Vec<PathBuf>,
        errand: impl FnOnce(&mut Library) -> T + Send + 'static,
        sequel: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let errand: Errand = Box::new(|library| {
            let outcome = errand(library);
            Box::new(|player| sequel(player, outcome))
        });
        self.clerk.waiting.push_back((needs, errand));
    }

    /// The same with no sequel.
    pub(super) fn keep(
        &mut self,
        needs: Vec<PathBuf>,
        errand: impl FnOnce(&mut Library) + Send + 'static,
    ) {
        self.ask(needs, errand, |_, ()| {});
    }

    /// Follows up the errands that are done, and starts the next.
    pub(super) fn follow_errands(&mut self) {
        self.run_errands(Job::result);
    }

    /// Waits until all are done.
    pub(super) fn finish_errands(&mut self) {
        self.run_errands(|job| Some(job.wait()));
    }

    fn run_errands(&mut self, result: fn(&Job<Return>) -> Option<Result<Return, Fault>>) {
        while let Some(returned) = self.errand_under_way().and_then(result) {
            self.clerk.under_way = None;
            if let Ok((library, written, sequel)) = returned {
                self.clerk.library = Some(library);
                self.clerk.obstacle = written.err().map(|cause| cause.to_string());
                sequel(self);
                self.follow_emulator();
            }
        }
    }

    fn errand_under_way(&mut self) -> Option<&Job<Return>> {
        let clerk = &mut self.clerk;
        if clerk.under_way.is_none() {
            let (needs, errand) = clerk.waiting.pop_front()?;
            let library = clerk.library.take();
            let mut library = library.unwrap_or_else(|| Library::new(self.host.clone()));
            clerk.under_way = Some(Job::start(&*self.host, needs, move || {
                let sequel = errand(&mut library);
                let written = library.flush();
                (library, written, sequel)
            }));
        }
        clerk.under_way.as_ref()
    }
}
