//! The Oric's sound, on whichever card the host has at the time.

pub(crate) mod card;
pub(crate) mod faults;
pub(crate) mod formats;
mod keeper;
mod playout;

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use oric_machine::Speaker;
use oric_player::{Notice, Player};

use keeper::{Call, Change};
use playout::Feed;

/// A sound server that hangs keeps the program from ending for no longer than this.
const LONGEST_CLOSE: Duration = Duration::from_secs(2);

pub(crate) struct Sound {
    line: Option<(Speaker, Feed)>,
    keeper: Sender<Call>,
    changes: Receiver<Change>,
    /// Whether the user was last told that there is no sound.
    is_known_silent: bool,
}

impl Sound {
    pub(crate) fn start() -> Self {
        let ((keeper, calls), (reporter, changes)) = (mpsc::channel(), mpsc::channel());
        let caller = keeper.clone();
        let thread = thread::Builder::new().name("sound".into());
        let thread = thread.spawn(move || keeper::keep(&caller, &calls, &reporter));
        thread.expect("the system can start a thread");
        Self { line: None, keeper, changes, is_known_silent: false }
    }

    pub(crate) fn has_card(&self) -> bool {
        self.line.is_some()
    }

    /// Plays what the Oric has sounded since the last call.
    pub(crate) fn play(&mut self, player: &mut Player) {
        if let Some((speaker, feed)) = &mut self.line {
            speaker.set_sample_rate(feed.wanted_rate());
            feed.push(player.listen(speaker));
        }
    }

    /// Takes up a card that has come, or lets go of one. The user hears once of each silence.
    pub(crate) fn follow_card(&mut self, player: &mut Player) {
        for change in self.changes.try_iter() {
            match change {
                Change::Opened(feed) => self.line = Some((Speaker::new(feed.wanted_rate()), feed)),
                Change::Closed => self.line = None,
                Change::Missing(cause) if !self.is_known_silent => {
                    self.is_known_silent = true;
                    log::warn!("running silent, with no sound device: {cause}");
                    player.tell(Notice::news("There is no sound device, so the Oric is silent."));
                }
                Change::Steady if self.is_known_silent => {
                    self.is_known_silent = false;
                    log::info!("a sound device has been found");
                    player.tell(Notice::news("A sound device has been found."));
                }
                Change::Missing(_) | Change::Steady => {}
            }
        }
    }
}

impl Drop for Sound {
    fn drop(&mut self) {
        let _ = self.keeper.send(Call::Stop);
        // The channel closes when the card has.
        while self.changes.recv_timeout(LONGEST_CLOSE).is_ok() {}
    }
}
