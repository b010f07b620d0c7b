//! The debugger beside a machine that somebody is watching.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use oric_machine::{Cycles, Machine};

use crate::debug::{Debugger, Goal, Halt, Reply};
use crate::{Command, DebugView, Emulator, Host};

/// A command has the machine to itself for no longer than this.
const LONGEST_COMMAND: Duration = Duration::from_secs(3);
const LINES_KEPT: usize = 200;

pub(super) struct DebugPanel {
    debugger: Debugger,
    log: Vec<String>,
    pub(super) view: Option<DebugView>,
    /// The two that every frame calls are pointers, so that the page, which never opens a panel,
    /// does not carry the debugger's code.
    run: fn(&mut Self, &mut Emulator, Cycles) -> bool,
    refresh: fn(&mut Self, &Machine),
}

impl DebugPanel {
    pub(super) fn open(emulator: &mut Emulator, host: Arc<dyn Host>, symbols: &[PathBuf]) -> Self {
        let mut panel = Self {
            debugger: Debugger::new(emulator),
            log: vec!["`help` lists the commands.".into()],
            view: None,
            run: |panel, emulator, time| {
                let goal = Goal::Cycle(emulator.machine().now() + time);
                let halt = panel.debugger.run(emulator, goal, &mut || true);
                if halt != Halt::Arrived {
                    panel.say(&panel.debugger.report(emulator.machine(), halt));
                }
                halt != Halt::Arrived
            },
            refresh: |panel, machine| {
                let log = panel.log.join("\n");
                panel.view = Some(DebugView { panel: panel.debugger.panel(machine), log });
            },
        };
        panel.debugger.host = Some(host);
        for path in symbols {
            panel
                .debugger
                .read_symbols(path)
                .err()
                .iter()
                .for_each(|it| panel.say(&format!("error: {it}")));
        }
        panel.refresh(emulator.machine());
        panel
    }

    pub(super) fn reload_symbols(&mut self, machine: &Machine) {
        if let Err(cause) = self.debugger.reload_symbols(machine) {
            self.say(&format!("error: {cause}"));
        }
    }

    /// Runs for `time`, and says whether a stop has come first.
    pub(super) fn run_to_stop(&mut self, emulator: &mut Emulator, time: Cycles) -> bool {
        (self.run)(self, emulator, time)
    }

    pub(super) fn refresh(&mut self, machine: &Machine) {
        (self.refresh)(self, machine);
    }

    /// Carries out a command, which pauses if it moves the machine. Says whether to stay open, and
    /// what the player is to do.
    pub(super) fn obey(
        &mut self,
        emulator: &mut Emulator,
        host: &dyn Host,
        line: &str,
        is_paused: &mut bool,
    ) -> (bool, Option<Command>) {
        self.say(&format!("> {line}"));
        let (before, deadline) = (emulator.machine().now(), host.now() + LONGEST_COMMAND);
        match self.debugger.obey(emulator, line, &mut || host.now() < deadline) {
            Ok(Reply::Answer(answer)) => self.say(&answer.text),
            Ok(Reply::Order(command)) => return (true, Some(command)),
            Ok(Reply::Continue) => *is_paused = false,
            Ok(Reply::Quit) => return (false, None),
            Err(cause) => self.say(&format!("error: {cause}")),
        }
        *is_paused |= emulator.machine().now() != before;
        emulator.update_inlay();
        self.refresh(emulator.machine());
        (true, None)
    }

    fn say(&mut self, text: &str) {
        self.log.extend(text.lines().map(oric_tape::text::printable));
        self.log.drain(..self.log.len().saturating_sub(LINES_KEPT));
    }
}
