//! The title that is being played, and the choices that are kept with it.

use std::path::PathBuf;
use std::sync::Arc;

use oric_machine::{Model, Rom, RomFamily};

use super::Player;
use super::saving::EarlierSaves;
use crate::library::new_stamp;
use crate::library::{Attention, Card, Choices, Header, Identity, Library, MachineChoice, Paths};
use crate::{Bindings, Command, Notice, Pick, Port, StoredState, TitleId};

#[derive(Clone)]
pub(super) struct Title {
    pub(super) identity: Identity,
    pub(super) choices: Choices,
    /// Those that are worth offering, the newest first.
    pub(super) states: Arc<[StoredState]>,
}

/// All that the library has for a title that is being opened.
pub(super) struct Record {
    pub(super) title: Title,
    pub(super) saves: EarlierSaves,
    pub(super) complaint: Option<Notice>,
}

impl Title {
    pub(super) fn basic() -> Self {
        Self { identity: Identity::basic(), choices: Choices::default(), states: Arc::default() }
    }

    pub(super) fn id(&self) -> TitleId {
        self.identity.id
    }
}

impl Player {
    /// What reading a title's [`Record`] needs, and the errand that does it.
    pub(super) fn record_errand(
        &self,
        mut identity: Identity,
    ) -> (Vec<PathBuf>, impl FnOnce(&mut Library) -> Record + Send + use<>) {
        let (paths, id) = (Paths::of(&*self.host), identity.id);
        let taps = EarlierSaves::taps_in(&self.folder());
        let needs = [paths.card(id), paths.choices(id), paths.saves(id)];
        (needs.into_iter().chain(taps.clone()).collect(), move |library: &mut Library| {
            if let Ok(card) = library.read_record::<Card>(&paths.card(id)) {
                identity.name = card.printable_name();
            }
            let choices = library.choices(id);
            let complaint = choices.as_ref().err().map(|cause| {
                Notice::problem(format!("The choices for {} are not used: {cause}.", identity.name))
            });
            let title = Title { identity, choices: choices.unwrap_or_default(), ..Title::basic() };
            Record { title, saves: EarlierSaves::read(library, id, &taps), complaint }
        })
    }

    /// Makes the emulator's setup that of the present title, or failing that the settings'.
    pub(super) fn apply_machine_choice(&mut self) {
        if !self.is_machine_named {
            let choice = self.title.choices.machine.clone().unwrap_or(self.usual_machine());
            choice.apply_to(&mut self.emulator.setup);
        }
    }

    pub(super) fn usual_machine(&self) -> MachineChoice {
        MachineChoice { rom: self.settings.rom.clone(), model: self.settings.model }
    }

    /// Plugs in what the command line, the title or the settings ask for, in that order.
    pub(super) fn plug_in_as_chosen(&mut self) {
        let setup = &self.emulator.setup;
        let port = Port::holding(setup.joystick).or(self.title.choices.port);
        let has_vsync_cable = setup.vsync_cable || self.settings.vsync_cable;
        let machine = self.emulator.machine_mut();
        port.unwrap_or(self.settings.port).plug_into(machine);
        machine.set_vsync_cable(has_vsync_cable);
    }

    /// Restarts as another machine, which is remembered.
    pub(super) fn switch(&mut self, rom: Rom, model: Model) {
        self.choose_machine(Some(MachineChoice::of(&rom, model, &self.emulator.setup)));
        self.emulator.change_machine(rom, model);
    }

    /// Tries the other BASIC, which the title then keeps. Failing that it pauses, before the program
    /// has spoilt what the user may want to see.
    pub(super) fn follow_wild_entry(&mut self) {
        if self.emulator.rom_to_try().is_none() || self.debug_panel.is_some() {
            self.is_paused = true;
            return;
        }
        self.replace("the change of BASIC", None, |player| player.emulator.try_other_basic());
        if self.title.id() != TitleId::BASIC {
            self.choose_machine(Some(MachineChoice {
                rom: None,
                model: Some(self.machine().model()),
            }));
        }
    }

    /// A title keeps its own ROM and model, since few games run on both. With none open, the choice
    /// is for every title that has made none.
    pub(super) fn choose_machine(&mut self, choice: Option<MachineChoice>) {
        if self.title.id() == TitleId::BASIC || choice.is_none() {
            let MachineChoice { rom, model } = choice.clone().unwrap_or_default();
            (self.settings.rom, self.settings.model) = (rom, model);
        }
        if self.title.id() != TitleId::BASIC {
            self.choose(move |choices| choices.machine = choice.clone());
        }
        self.is_machine_named = false;
        self.apply_machine_choice();
    }

    /// An original that has been installed ends any choice of the free ROM that it has replaced.
    pub(super) fn follow_installed_rom(&mut self) {
        let roms = &self.emulator.setup.roms;
        let is_replaced = |hash: &mut String| {
            roms.with_hash(hash).is_some_and(|rom| rom.family() == RomFamily::Free)
                && self.emulator.machine().rom().family() != RomFamily::Free
        };
        self.settings.rom.take_if(is_replaced);
        let mut own = self.title.choices.machine.clone();
        if own.as_mut().is_some_and(|choice| choice.rom.take_if(is_replaced).is_some()) {
            self.choose_machine(own);
        }
        self.apply_machine_choice();
    }

    /// The title keeps it, and a title that has chosen nothing gets it too.
    pub(super) fn plug(&mut self, port: Port) {
        port.plug_into(self.emulator.machine_mut());
        (self.settings.port, self.emulator.setup.joystick) = (port, None);
        if self.title.id() != TitleId::BASIC {
            self.choose(move |choices| choices.port = Some(port));
        }
    }

    pub(super) fn bind(&mut self, bindings: Bindings) {
        self.controls.bindings = bindings.clone();
        self.choose(move |choices| choices.bindings = bindings.clone());
    }

    /// Gives the title its place among the recent ones.
    pub(super) fn note_played(&mut self) {
        let (identity, date) = (self.title.identity.clone(), self.host.date());
        let needs = vec![Paths::of(&*self.host).card(identity.id)];
        self.keep(needs, move |library| library.enter(&identity));
        self.choose(move |choices| choices.played = Some(date));
    }

    fn choose(&mut self, change: impl Fn(&mut Choices) + Send + 'static) {
        change(&mut self.title.choices);
        let id = self.title.id();
        self.keep(vec![Paths::of(&*self.host).choices(id)], move |it| it.choose(id, change));
    }

    /// Lists the title's states anew, and then does the `sequel`.
    pub(super) fn list_states(&mut self, sequel: impl FnOnce(&mut Self) + Send + 'static) {
        let id = self.title.id();
        let (needs, present) = (vec![Paths::of(&*self.host).states(id)], self.run.path.clone());
        self.ask(
            needs,
            move |library| library.prune_states(id, &present),
            move |player, mut states| {
                if player.title.id() == id {
                    let own = player.run.stored_state();
                    states.retain(|state| Some(&state.path) != own.as_ref());
                    player.title.states = states.into();
                    sequel(player);
                }
            },
        );
    }

    pub(super) fn keep_snapshot(&mut self, snapshot: Vec<u8>) {
        let host = &*self.host;
        let path = Paths::of(host).states(self.title.id()).join(new_stamp(host));
        let (date, seconds) = (host.date(), self.run.length.as_secs());
        let header = Header { date, seconds, attention: Attention::Snapshot, ..Header::default() };
        self.note_played();
        self.keep(Vec::new(), move |library| library.put_state(path, &header, &snapshot));
        self.list_states(|_| {});
    }

    pub(super) fn resume_latest_snapshot(&mut self) {
        self.list_states(|player| match player.title.states.iter().find(|it| it.is_snapshot()) {
            Some(state) => player.resume(state.path.clone()),
            None => {
                let text = format!("There is no snapshot of {} yet.", player.title.identity.name);
                player.tell(Notice::news(text).offering("Open a snapshot…", Pick::Snapshot));
            }
        });
    }

    pub(super) fn ask_to_remove(&mut self, id: TitleId, name: &str) {
        let text = format!(
            "Remove {name} from the library, with its saves, disks and snapshots there? Your own files stay."
        );
        self.tell(Notice::problem(text).offering("Remove it", Command::Remove(id)));
    }

    pub(super) fn remove_title(&mut self, id: TitleId) {
        let paths = Paths::of(&*self.host);
        let remove = move |library: &mut Library| library.remove_title(id);
        self.ask(vec![paths.saves(id), paths.states(id), paths.disks()], remove, |player, ()| {
            player.collection.get_or_insert_default();
        });
        if self.title.id() == id {
            self.run = self.run.next(&*self.host, id, Attention::Unasked);
            self.title.states = Arc::default();
        }
    }
}
