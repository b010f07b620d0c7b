//! What the page shows of the player.

use std::path::PathBuf;

use oric_machine::{Key, Model, TapeActivity};
use oric_player::{
    Bindings, Command, DiskView, Inlay, Notice, Offer, Pace, Pick, Port, Suggestion, Switch, Tone,
    View,
};
use oric_tape::{FoundFile, TapeTime};
use serde::Serialize;

use crate::order::Preferences;
use crate::remedies::reword;

/// About as many as the trace has pixels.
const MOST_EDGES: usize = 300;

/// What changes seldom is apart from the deck's motion, so that the page need not rebuild its lists.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct State {
    title: String,
    paused: bool,
    is_saving: bool,
    model: Model,
    /// The hash of the one that is in, unless each tape has its own.
    rom: Option<String>,
    rom_name: &'static str,
    roms: Vec<(String, &'static str)>,
    port: Port,
    vsync_cable: bool,
    bindings: Bindings,
    legends: Vec<(Switch, String)>,
    suggestion: Option<KeyChoice>,
    preferences: Preferences,
    title_name: String,
    /// The label and the path of each.
    states: Vec<(String, PathBuf)>,
    stored_state: Option<PathBuf>,
    undo: Option<&'static str>,
    advice: Option<Message>,
    label: Option<String>,
    set: Vec<String>,
    place_in_set: usize,
    files: Vec<File>,
    file_at_head: Option<usize>,
    playing: bool,
    has_saves: bool,
    line_in: Option<String>,
    line_out: bool,
    /// The set of disks, and which of them is in each drive, if there is a Microdisc.
    drives: Option<(Vec<DiskView>, [Option<usize>; 4])>,
}

/// A suggestion, with the names of all the keys that could be chosen instead.
#[derive(Serialize)]
struct KeyChoice {
    text: String,
    bindings: Option<Bindings>,
    read: Vec<String>,
    others: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Motion {
    status: &'static str,
    counter: String,
    position: f64,
    length: f64,
    /// Whether the trace starts high, and its edges from 0 to 1.
    trace: Option<(bool, Vec<f32>)>,
    /// The line's level from 0 to 1, and in a word.
    level: Option<(f32, String)>,
    /// The drive whose light is on.
    light: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct File {
    name: String,
    facts: String,
    start: f64,
    end: f64,
    damaged: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Message {
    text: String,
    is_problem: bool,
    buttons: Vec<(&'static str, Button)>,
}

#[derive(Serialize)]
#[serde(tag = "do", content = "with", rename_all = "camelCase")]
enum Button {
    TakeOffer(usize),
    /// A file, for the order of this name.
    Pick(&'static str),
    ShowSaves,
}

/// The commands that buttons stand for, which the page knows by number.
#[derive(Default)]
pub(crate) struct Offers(Vec<Command>);

impl Offers {
    pub(crate) fn get(&self, number: usize) -> Option<Command> {
        self.0.get(number).cloned()
    }

    pub(crate) fn message(&mut self, notice: Notice) -> Message {
        let button = |(label, offer)| match offer {
            Offer::Order(command) => Some((label, Button::TakeOffer(self.number_of(command)))),
            Offer::Pick(Pick::Folder) => None,
            Offer::Pick(Pick::TapeToInsert | Pick::DiskToInsert) => {
                Some((label, Button::Pick("insert")))
            }
            Offer::Pick(Pick::Listing) => Some((label, Button::Pick("typeFile"))),
            Offer::Pick(_) => Some((label, Button::Pick("open"))),
            _ => Some(("Show your files", Button::ShowSaves)),
        };
        let buttons = notice.offers.into_iter().filter_map(button).collect();
        Message {
            text: reword(&notice.text, ""),
            is_problem: notice.tone == Tone::Problem,
            buttons,
        }
    }

    fn number_of(&mut self, command: Command) -> usize {
        self.0.iter().position(|known| *known == command).unwrap_or_else(|| {
            self.0.push(command);
            self.0.len() - 1
        })
    }
}

impl State {
    pub(crate) fn new(view: &View, date: u64, offers: &mut Offers) -> Self {
        let (deck, inlay) = (&view.deck, view.deck.inlay.as_deref());
        Self {
            title: view.title(),
            paused: view.pace == Pace::Paused,
            is_saving: deck.activity == TapeActivity::Saving
                || view.drives.as_ref().is_some_and(|drives| drives.is_writing),
            model: view.model,
            rom: (!view.chooses_rom).then(|| view.rom.hash().to_string()),
            rom_name: view.rom.name(),
            roms: view.roms.iter().map(|rom| (rom.hash().to_string(), rom.name())).collect(),
            port: view.port,
            vsync_cable: view.vsync_cable,
            bindings: view.bindings.clone(),
            legends: Switch::ALL.map(|switch| (switch, view.legend(switch))).into(),
            suggestion: view.suggestion.clone().map(KeyChoice::new),
            preferences: Preferences::of(&view.settings),
            title_name: view.title_name.clone(),
            states: view.states.iter().map(|it| (it.label(date), it.path.clone())).collect(),
            stored_state: view.stored_state.clone(),
            undo: view.undo,
            advice: view.advice.clone().map(|notice| offers.message(notice)),
            label: inlay.map(|it| it.label.clone()),
            set: deck.set.0.clone(),
            place_in_set: deck.set.1,
            files: inlay.iter().flat_map(|it| it.files()).map(File::new).collect(),
            file_at_head: inlay.and_then(|it| it.file_at(deck.position)),
            playing: deck.playing,
            has_saves: deck.has_saves,
            line_in: deck.line_in.as_ref().map(|line| line.device.clone()),
            line_out: deck.has_line_out,
            drives: view.drives.as_ref().map(|drives| (drives.disks.to_vec(), drives.contents)),
        }
    }
}

impl KeyChoice {
    fn new(Suggestion { text, keys, bindings }: Suggestion) -> Self {
        let others = Key::all().filter(|key| !keys.contains(key)).map(Key::name).collect();
        Self { text, bindings, read: keys.into_iter().map(Key::name).collect(), others }
    }
}

impl Motion {
    pub(crate) fn new(View { deck, drives, .. }: &View) -> Self {
        Self {
            status: deck.status(),
            counter: deck.counter(),
            position: deck.position.as_secs_f64(),
            length: deck.inlay.as_ref().map_or(0.0, |it| it.length().as_secs_f64()),
            trace: deck.trace(MOST_EDGES),
            light: drives.as_ref().and_then(|drives| drives.at_work),
            level: deck.line_in.as_ref().map(|it| (it.meter.share(), it.meter.level().to_string())),
        }
    }
}

impl File {
    pub(crate) fn new(found: &FoundFile) -> Self {
        let (name, facts) = Inlay::describe(found);
        let [start, end] = [found.leader_start, found.end].map(TapeTime::as_secs_f64);
        Self { name, facts, start, end, damaged: Inlay::is_damaged(found) }
    }
}

pub(crate) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}
