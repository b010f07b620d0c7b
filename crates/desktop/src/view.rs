//! What the window shows of the player. It is drawn again only when this changes.

use std::sync::Arc;

use oric_machine::{Model, Picture, Rom, RomFamily, TapeActivity};
use oric_tape::{Signal, TapeTime};

use crate::cassette::Cassette;
use crate::notice::Notice;
use crate::player::Pace;
use crate::settings::Port;

/// How much signal the deck's trace shows: two bytes at the fast speed.
pub(crate) const TRACE_LENGTH: TapeTime = TapeTime::from_micros(12_000);

#[derive(Clone, PartialEq)]
pub(crate) struct View {
    pub(crate) picture: Picture,
    pub(crate) pace: Pace,
    pub(crate) deck: DeckView,
    pub(crate) model: Model,
    pub(crate) rom: Rom,
    pub(crate) roms: Arc<[Rom]>,
    pub(crate) port: Port,
    pub(crate) vsync_cable: bool,
    pub(crate) has_demo: bool,
    pub(crate) keys_to_type: usize,
    /// The name of a file that is being read.
    pub(crate) reading: Option<String>,
    /// What is holding things up, for as long as it does.
    pub(crate) advice: Option<Notice>,
}

impl View {
    pub(crate) fn title(&self) -> String {
        match &self.deck.cassette {
            Some(cassette) => format!("{} - {}", cassette.label, self.model),
            None => self.model.to_string(),
        }
    }

    /// The ROM that `model` was sold with if that is installed, or else the one that is in.
    pub(crate) fn rom_for(&self, model: Model) -> &Rom {
        let family = if model == Model::Atmos { RomFamily::Atmos } else { RomFamily::Oric1 };
        let mut roms = [&self.rom].into_iter().chain(self.roms.iter());
        roms.find(|rom| rom.family() == family).unwrap_or(&self.rom)
    }

    /// The model that `rom` was sold in if it was, or else the one that is running.
    pub(crate) fn model_for(&self, rom: &Rom) -> Model {
        match (rom.family(), self.model) {
            (RomFamily::Atmos, _) => Model::Atmos,
            (RomFamily::Oric1, Model::Atmos) => Model::Oric1,
            (_, model) => model,
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct DeckView {
    pub(crate) cassette: Option<Arc<Cassette>>,
    pub(crate) position: TapeTime,
    pub(crate) playing: bool,
    pub(crate) motor: bool,
    pub(crate) activity: TapeActivity,
    /// How long the save that is under way has run, and the last of its signal.
    pub(crate) saving: Option<(TapeTime, Signal)>,
    /// The names of the files that saves have gone to, oldest first.
    pub(crate) saved: Arc<[String]>,
    /// Whether there is a tape of saves to put in.
    pub(crate) has_saves: bool,
}
