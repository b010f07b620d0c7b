//! The player, in the terms that JavaScript has.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use oric_machine::{Cycles, Picture, Rom, Speaker};
use oric_player::{
    Command, Host, Notice, Pace, Pad, Player, RomShelf, Settings, Setup, StoredState,
};
use wasm_bindgen::prelude::*;

use crate::host::{BrowserHost, SETTINGS, names};
use crate::order::Order;
use crate::report::{Motion, Offers, State, json};

/// An Oric and its deck.
#[wasm_bindgen]
pub struct Oric {
    pub(crate) player: Player,
    host: BrowserHost,
    /// The settings as they were last stored.
    settings: Settings,
    offers: Offers,
    speaker: Option<Speaker>,
    shown: Option<Picture>,
}

/// The images that lie end to end in `bytes`. An EPROM, which is shorter, comes last.
pub(crate) fn shelf(bytes: &[u8]) -> RomShelf {
    let rom = |image| Rom::from_bytes(image).or_else(|_| Rom::eprom(image)).ok();
    RomShelf::new(bytes.chunks(Rom::SIZE).filter_map(rom))
}

#[wasm_bindgen]
impl Oric {
    /// Switches on with what the browser has stored: the text of the settings, and the ROMs end to
    /// end.
    #[wasm_bindgen(constructor)]
    pub fn new(host: &BrowserHost, settings: &str, roms: &[u8]) -> Self {
        let setup = Setup { roms: shelf(roms), ..Setup::default() };
        let stored = Settings::from_toml(settings);
        let settings = stored.clone().unwrap_or_default();
        let mut player = Player::new(Arc::new(host.clone()), setup, settings.clone());
        if let Err(cause) = &stored {
            player.tell(Notice::problem(format!("The stored settings are not used: {cause}.")));
        }
        let (host, offers) = (host.clone(), Offers::default());
        Self { player, host, settings, offers, speaker: None, shown: None }
    }

    /// What must be lent to find [the latest state](Self::latest_state).
    #[wasm_bindgen(js_name = noteOfLatest)]
    pub fn note_of_latest(&self) -> String {
        StoredState::note_of_latest(&self.host).display().to_string()
    }

    /// The path of the state that was stored last, in whichever tab.
    #[wasm_bindgen(js_name = latestState)]
    pub fn latest_state(&self) -> Option<String> {
        let latest = StoredState::latest(Arc::new(self.host.clone()));
        latest.map(|path| path.display().to_string())
    }

    /// Carries out an order, given as JSON. Much of it may be left to the host's jobs.
    pub fn obey(&mut self, order: &str) -> Result<(), String> {
        let mut command = None;
        match serde_json::from_str(order).map_err(|cause| cause.to_string())? {
            Order::Gamepads(pads) => {
                self.player.set_gamepads(pads.into_iter().map(Pad::from_iter).collect())
            }
            Order::CloseLineIn => self.player.close_line_in(),
            Order::LineOut(is_open) => self.player.set_line_out(is_open),
            Order::TakeOffer(number) => command = self.offers.get(number),
            order => command = order.command(|| self.player.view()),
        }
        command.into_iter().for_each(|command: Command| self.player.obey(command));
        self.store_settings();
        Ok(())
    }

    /// Follows up a job that the host has done.
    #[wasm_bindgen(js_name = followJob)]
    pub fn follow_job(&mut self) {
        self.player.pass_time(Duration::ZERO);
        self.store_settings();
    }

    /// Stores only those that have changed, since another tab may have changed others. Settings that
    /// cannot be read are left as they are stored.
    fn store_settings(&mut self) {
        let (host, now) = (self.host.clone(), self.player.settings().clone());
        if now == self.settings {
            return;
        }
        let before = std::mem::replace(&mut self.settings, now.clone());
        let merge = move || {
            let stored = host.open(SETTINGS.as_ref()).ok().and_then(|it| it.head(u64::MAX).ok());
            let stored = String::from_utf8(stored.unwrap_or_default()).unwrap_or_default();
            if let Ok(text) = now.merged_into(&stored, &before) {
                host.write("settings", SETTINGS.as_ref(), text.into(), &[]);
            }
        };
        self.host.spawn(vec![PathBuf::from(SETTINGS)], Box::new(merge));
    }

    /// As [`Player::take_collection`].
    #[wasm_bindgen(js_name = takeCollection)]
    pub fn take_collection(&mut self) -> Option<Vec<String>> {
        self.player.take_collection().map(|paths| names(&paths))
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
        let state = State::new(&view, self.host.date(), &mut self.offers);
        let notices = self.player.take_notices().into_iter();
        let notices: Vec<_> = notices.map(|notice| self.offers.message(notice)).collect();
        [json(&state), json(&Motion::new(&view)), json(&notices)].join("\n")
    }
}
