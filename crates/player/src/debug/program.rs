//! The machine in the terms of the user's own program: lines, routines and variables.

use oric_machine::{Cycles, Machine};
use serde_json::{Map, Value, json};

use super::calls::Calls;
use super::{Answer, Debugger, GoOn, basic};

const VIA_PAGE: u16 = 0x03;
const ROM_START: u16 = 0xC000;
/// Calls that are older than this are guessed from the stack, and not seen being made.
const CALLS_SEEN: Cycles = Cycles::from_secs(1);
/// The text shows no more of an array.
const ELEMENTS_SHOWN: usize = 16;

impl Debugger {
    /// The calls that are open now.
    pub(super) fn calls(&mut self, machine: &Machine) -> Calls {
        self.timeline.note_outside_change(machine);
        let mut copy = self.timeline.copy_at(machine.now() - CALLS_SEEN);
        let mut calls = Calls::guessed(&copy);
        while copy.now() < machine.now() {
            self.timeline.replay(&mut copy, machine.now(), &mut calls);
        }
        calls.resumed(machine)
    }

    pub(super) fn backtrace(&mut self, machine: &Machine) -> Answer {
        let calls = self.calls(machine).open;
        let addresses =
            [machine.registers().pc].into_iter().chain(calls.iter().rev().map(|it| it.from));
        let entries = calls.iter().rev().map(Some).chain([None]);
        let (mut lines, mut frames) = (Vec::new(), Vec::new());
        for (depth, (address, call)) in addresses.zip(entries).enumerate() {
            let routine = self.routine(address, call.map(|it| it.to));
            let line = self.symbols.source.line_at(address);
            let words = [
                routine.as_ref().map(|name| format!(" in {name}")),
                line.map(|line| format!(" at {}", self.symbols.source.name_of(line))),
                call.filter(|it| it.is_interrupt).map(|_| ", which has interrupted".into()),
            ];
            lines.push(format!(
                "#{depth} {address:04X}{}",
                String::from_iter(words.into_iter().flatten())
            ));
            let frame = Answer::default().with("address", address).with("routine", routine);
            frames.push(Value::from(self.with_line(frame, address).fields));
        }
        Answer::from(lines.join("\n")).with("frames", frames)
    }

    /// The name of the routine that `address` is in, which was called at `entry` if that is known.
    pub(super) fn routine(&self, address: u16, entry: Option<u16>) -> Option<String> {
        let around = self.symbols.routine(address);
        let sure = around.filter(|&(_, is_sure)| is_sure).map(|(name, _)| name);
        let name = sure.or_else(|| self.symbols.name(entry?)).or(around.map(|(name, _)| name));
        // A jump from the ROM has led to another routine.
        let entry = entry.filter(|&entry| entry < ROM_START || address >= ROM_START);
        name.map(String::from).or(entry.map(|entry| format!("{entry:04X}")))
    }

    /// `answer` with the line of source that `address` came from, if that is known.
    pub(super) fn with_line(&self, answer: Answer, address: u16) -> Answer {
        let Some(line) = self.symbols.source.line_at(address) else { return answer };
        answer.with("file", self.symbols.source.file_of(line)).with("line", line.number)
    }

    /// The line that is about to run, if it is one of source or a statement of BASIC.
    pub(super) fn present_line(&self, machine: &Machine) -> Option<String> {
        let source = &self.symbols.source;
        let Some(line) = source.line_at(machine.registers().pc) else {
            let number = basic::statement(machine)?.line;
            return basic::listing(machine)
                .into_iter()
                .find(|line| line.0 == number)
                .map(|line| line.1);
        };
        let text = source.text(line, line.number).unwrap_or_default();
        Some(format!("{}  {}", source.heading(line), text.trim()).trim_end().into())
    }

    /// That line, or else the line of BASIC that is running, with so many on either side.
    pub(super) fn list(&self, machine: &Machine, around: u32) -> Option<String> {
        let source = &self.symbols.source;
        let mark = |is_present| if is_present { '>' } else { ' ' };
        let lines: Vec<String> = if let Some(line) = source.line_at(machine.registers().pc) {
            let numbers = line.number.saturating_sub(around)..=line.number.saturating_add(around);
            let text =
                |at| Some(format!("{}{at:4}  {}", mark(at == line.number), source.text(line, at)?));
            [source.heading(line)].into_iter().chain(numbers.filter_map(text)).collect()
        } else {
            let present = basic::current_line(machine).filter(|_| source.is_empty())?;
            let (listing, around) = (basic::listing(machine), around as usize);
            let first = listing.iter().position(|line| line.0 == present)?.saturating_sub(around);
            let near = listing.iter().skip(first).take(2 * around + 1);
            near.map(|(number, text)| format!("{} {text}", mark(*number == present))).collect()
        };
        Some(lines.join("\n"))
    }

    pub(super) fn print(&self, machine: &Machine, name: &str) -> Result<Answer, String> {
        let globals = self.symbols.variables();
        let (value, remark) = if globals.is_empty() && self.symbols.label(name).is_none() {
            (basic::variable(machine, name)?, "")
        } else {
            let address =
                globals.get(name).map_or_else(|| self.symbols.address(name), |&it| Ok(it))?;
            let is_known = self.symbols.size_at(address).is_some();
            (
                self.global(machine, address),
                if is_known { "" } else { " in its first byte; its size is not known" },
            )
        };
        let answer = Answer::from(format!("{name} = {}{remark}", in_words(&value)));
        Ok(answer.with("value", value).with("whole", remark.is_empty()))
    }

    /// The globals of the program if any are known, and else the variables of BASIC.
    pub(super) fn variables(&self, machine: &Machine) -> Answer {
        let globals = self.symbols.variables().into_iter();
        let globals =
            Vec::from_iter(globals.map(|(name, address)| (name, self.global(machine, address))));
        let all = if globals.is_empty() { basic::variables(machine) } else { globals };
        let lines =
            Vec::from_iter(all.iter().map(|(name, value)| format!("{name} = {}", in_words(value))));
        Answer::from(lines.join("\n")).with("variables", Map::from_iter(all))
    }

    /// The linker knows no types, so one, two or four bytes are taken as a number with no sign.
    fn global(&self, machine: &Machine, address: u16) -> Value {
        let addresses =
            (address..=u16::MAX).take(self.symbols.size_at(address).unwrap_or(1).into());
        let bytes = Vec::from_iter(addresses.map(|address| machine.look(address)));
        let number = || bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte));
        if [1, 2, 4].contains(&bytes.len()) { json!(number()) } else { json!(bytes) }
    }

    pub(super) fn who(
        &mut self,
        machine: &Machine,
        name: &str,
        go_on: GoOn,
    ) -> Result<Answer, String> {
        let address = self.symbols.address(name)?;
        self.symbols.prefer(name);
        let Some(write) = self.last_write(machine, address, go_on) else {
            let text = "No instruction has written there within the history.".to_owned();
            return Ok(Answer::from(text).with("write", Value::Null));
        };
        let is_ram = usize::from(address) < machine.ram().len() && address >> 8 != VIA_PAGE;
        let since = match machine.peek(address) {
            now if is_ram && now != write.value => {
                format!(", and it has been changed to {now:02X} since")
            }
            _ => String::new(),
        };
        let access = self.access(write);
        Ok(Answer::from(access.text + &since).with("write", access.fields))
    }
}

fn in_words(value: &Value) -> String {
    match value {
        Value::Array(all) => {
            let more = (all.len() > ELEMENTS_SHOWN).then(|| "...".into());
            Vec::from_iter(all.iter().take(ELEMENTS_SHOWN).map(in_words).chain(more)).join(", ")
        }
        Value::String(text) => format!("\"{text}\""),
        number => number.to_string(),
    }
}
