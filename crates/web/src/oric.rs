//! The player, in the terms that JavaScript has.

use std::sync::Arc;

use oric_machine::{Cycles, Picture, Rom, Speaker};
use oric_player::{Command, Notice, Pace, Pad, Player, RomShelf, Settings, Setup};
use wasm_bindgen::prelude::*;

use crate::host::{BrowserHost, Written};
use crate::order::Order;
use crate::report::{Motion, Offers, State, json};

/// An Oric and its deck.
#[wasm_bindgen]
pub struct Oric {
    pub(crate) player: Player,
    host: Arc<BrowserHost>,
    settings: Settings,
    /// Settings that could not be read are left as they are stored.
    may_store_settings: bool,
    offers: Offers,
    speaker: Option<Speaker>,
    shown: Option<Picture>,
}

/// The images that lie end to end in `bytes`.
pub(crate) fn shelf(bytes: &[u8]) -> RomShelf {
    RomShelf::new(bytes.chunks(Rom::SIZE).filter_map(|image| Rom::from_bytes(image).ok()))
}

#[wasm_bindgen]
impl Oric {
    /// Switches on with what the browser has stored: the text of the settings, the ROMs end to
    /// end, and the names of the saves.
    #[wasm_bindgen(constructor)]
    pub fn new(settings: &str, roms: &[u8], saves: Vec<String>) -> Self {
        let host = Arc::<BrowserHost>::default();
        saves.iter().for_each(|name| host.note_save(name));
        let setup = Setup { roms: shelf(roms), ..Setup::default() };
        let stored = Settings::from_toml(settings);
        let settings = stored.clone().unwrap_or_default();
        let mut player = Player::new(host.clone(), setup, settings.clone());
        if let Err(cause) = &stored {
            player.tell(Notice::problem(format!("The stored settings are not used: {cause}.")));
        }
        let (may_store_settings, offers) = (stored.is_ok(), Offers::default());
        Self { player, host, settings, may_store_settings, offers, speaker: None, shown: None }
    }

    /// Lets go of the files that were lent so far.
    #[wasm_bindgen(js_name = forgetFiles)]
    pub fn forget_files(&self) {
        self.host.give_back();
    }

    /// Lends a file, for an order to name.
    pub fn lend(&self, name: &str, bytes: Vec<u8>) {
        self.host.lend(name, bytes);
    }

    /// Carries out an order, given as JSON. Returns the settings' new text, if they have changed.
    pub fn obey(&mut self, order: &str) -> Result<Option<String>, String> {
        let mut command = None;
        match serde_json::from_str(order).map_err(|cause| cause.to_string())? {
            Order::Gamepads(pads) => {
                self.player.set_gamepads(pads.into_iter().map(Pad::from_iter).collect())
            }
            Order::CloseLineIn => self.player.close_line_in(),
            Order::LineOut(is_open) => self.player.set_line_out(is_open),
            Order::TakeOffer(number) => command = self.offers.get(number),
            order => command = order.command(|| self.player.view(), &self.settings),
        }
        let Some(command) = command else { return Ok(None) };
        let before = self.settings.clone();
        match &command {
            Command::Configure(settings) => self.settings = settings.clone(),
            command => self.settings.follow(command),
        }
        self.player.obey(command);
        let is_new = self.may_store_settings && self.settings != before;
        is_new.then(|| self.settings.to_toml()).transpose()
    }

    /// Runs for a frame or so, and returns the milliseconds that this should take. That is 0 when
    /// it runs flat out.
    pub fn work(&mut self) -> f64 {
        self.player.set_audible(self.speaker.is_some());
        let is_racing = self.player.pace() == Pace::FlatOut;
        let done = self.player.run_at_pace(Cycles::from_secs(1));
        if is_racing { 0.0 } else { done.length.as_secs_f64() * 1e3 }
    }

    /// Makes sound from now on, at this rate.
    #[wasm_bindgen(js_name = setSampleRate)]
    pub fn set_sample_rate(&mut self, rate: f64) {
        self.speaker.get_or_insert_with(|| Speaker::new(rate)).set_sample_rate(rate);
    }

    /// The samples since the last call.
    pub fn sound(&mut self) -> Vec<f32> {
        self.speaker.as_mut().map(|it| self.player.listen(it).collect()).unwrap_or_default()
    }

    /// Puts the microphone's input, which has two channels, in the deck.
    #[wasm_bindgen(js_name = openLineIn)]
    pub fn open_line_in(&mut self, device: &str, rate: u32) {
        self.player.open_line_in(device, rate, 2);
    }

    /// Takes in its frames.
    pub fn hear(&mut self, samples: &[f32]) {
        self.player.hear(samples);
    }

    /// The samples of the saves that are to go down the line out.
    #[wasm_bindgen(js_name = takeLineOut)]
    pub fn take_line_out(&mut self, rate: u32) -> Vec<f32> {
        self.player.take_line_out().iter().flat_map(|save| save.sound(rate)).collect()
    }

    /// The picture as RGBA, if it has changed.
    pub fn picture(&mut self) -> Option<Vec<u8>> {
        let picture = self.player.machine().picture();
        (self.shown.as_ref() != Some(picture)).then(|| self.shown.insert(picture.clone()).to_rgba())
    }

    /// The text screen, for those who cannot see the picture.
    pub fn text(&self) -> String {
        self.player.machine().screen_text()
    }

    /// Three lines of JSON: the state, the deck's motion, and the notices since the last call.
    pub fn report(&mut self) -> String {
        let view = self.player.view();
        let state = State::new(&view, &self.settings, &mut self.offers);
        let notices = self.player.take_notices().into_iter();
        let notices: Vec<_> = notices.map(|notice| self.offers.message(notice)).collect();
        [json(&state), json(&Motion::new(&view.deck)), json(&notices)].join("\n")
    }

    /// The next thing that has been written.
    #[wasm_bindgen(js_name = takeWritten)]
    pub fn take_written(&self) -> Option<Written> {
        self.host.take_written()
    }

    /// The machine, for another worker to go on from if this one is stopped.
    pub fn snapshot(&self) -> Vec<u8> {
        self.player.machine().snapshot()
    }
}
