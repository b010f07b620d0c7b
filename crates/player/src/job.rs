//! Work that the host does in the background, while the machine keeps its pace.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use crate::Host;

pub(crate) struct Job<T>(Receiver<T>);

/// The work has panicked.
pub(crate) struct Fault;

impl<T: Send + 'static> Job<T> {
    /// See [`Host::spawn`] for what the work `needs`.
    pub(crate) fn start(
        host: &dyn Host,
        needs: Vec<PathBuf>,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Self {
        let (sender, result) = mpsc::channel();
        host.spawn(needs, Box::new(move || _ = sender.send(work())));
        Self(result)
    }

    /// What has come of it, once the work is done.
    pub(crate) fn result(&self) -> Option<Result<T, Fault>> {
        match self.0.try_recv() {
            Ok(result) => Some(Ok(result)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(Fault)),
        }
    }

    /// Waits for that. A browser cannot wait, so the page must never come here.
    pub(crate) fn wait(&self) -> Result<T, Fault> {
        self.0.recv().map_err(|_| Fault)
    }
}
