//! The commands, which are the same at a prompt, in a script and in the window.

use oric_machine::{Cycles, Machine};

use super::condition::Register;
use super::help::{HELP, usage};
use super::{Answer, Debugger, GoOn, Goal, Halt, Reply, controls, views};
use crate::address::parse_count;
use crate::{Emulator, parse_address};

impl Debugger {
    /// Carries out a line of [the commands](HELP).
    ///
    /// # Errors
    /// If it is no command, and then nothing has changed; or if the text that it waits for does not come.
    pub fn obey(
        &mut self,
        emulator: &mut Emulator,
        line: &str,
        go_on: GoOn,
    ) -> Result<Reply, String> {
        let (verb, rest) = first_word(line);
        let (verb, words) = (verb.to_ascii_lowercase(), Vec::from_iter(rest.split_whitespace()));
        // What follows a verb may be a label, in which case matters, so only these are keywords.
        let keyword = words.first().map(|word| word.to_ascii_lowercase()).unwrap_or_default();
        let is_by_line = ["line", "statement"].contains(&&*keyword) && words.len() <= 2;
        let halt = match (verb.as_str(), &words[..]) {
            ("quit" | "q" | "exit", []) => return Ok(Reply::Quit),
            ("continue" | "c", []) if emulator.policy().is_watched => return Ok(Reply::Continue),
            ("continue" | "c", []) => self.run(emulator, Goal::Stop, go_on),
            ("step" | "s" | "next" | "n" | "over" | "back", _) if is_by_line => {
                let goal = match verb.as_str() {
                    "step" | "s" => Some(Goal::Stop),
                    "back" => None,
                    _ => Some(Goal::StopAtThisLevel),
                };
                let is_basic = keyword == "statement" || self.symbols.source.is_empty();
                self.step_lines(emulator, goal, is_basic, count(words.get(1), 1)?, go_on)
            }
            ("step" | "s", [] | [_]) => {
                self.run(emulator, Goal::Steps(count(words.first(), 1)?), go_on)
            }
            ("next" | "n" | "over", []) => self.run(emulator, Goal::Over, go_on),
            ("finish" | "out", []) => self.run(emulator, Goal::Out, go_on),
            ("frames", [_]) => self.run_frames(emulator, count(words.first(), 1)?, go_on),
            ("until", [_, _, ..]) if keyword == "text" => {
                let wanted = unquoted(first_word(rest).1);
                match self.run_until_shown(emulator, wanted, go_on) {
                    halt @ (Halt::Arrived | Halt::Met(..) | Halt::Interrupted) => halt,
                    halt => {
                        return Err(format!(
                            "\"{wanted}\" has not shown. {}",
                            self.reason(emulator.machine(), halt)
                        ));
                    }
                }
            }
            ("until", [address]) => {
                self.run(emulator, Goal::Address(self.symbols.address(address)?), go_on)
            }
            ("back", [] | [_]) => self.back(emulator, count(words.first(), 1)?, go_on),
            ("reverse" | "rc" | "reverse-continue", []) => self.reverse(emulator, go_on),
            ("goto", [cycle]) => self.go_to(emulator, Cycles(count(Some(cycle), 0)?), go_on),
            ("type", _) => {
                emulator.type_text(&format!("{rest}\n"))?;
                return Ok(Reply::Answer(Answer::default()));
            }
            ("screenshot" | "save" | "load" | "insert" | "symbols", [_, ..]) | ("reset", []) => {
                return self
                    .handle_media(emulator, &verb, unquoted(rest).as_ref())
                    .map_err(|it| it.to_string());
            }
            ("profile", _) => {
                let file = unquoted(first_word(rest).1);
                return self.profile(emulator.machine(), &keyword, file, go_on).map(Reply::Answer);
            }
            _ => {
                return self
                    .look_or_set(emulator.machine_mut(), &verb, &words, go_on)
                    .map(Reply::Answer);
            }
        };
        Ok(Reply::Answer(self.halted(emulator.machine(), halt)))
    }

    fn look_or_set(
        &mut self,
        machine: &mut Machine,
        verb: &str,
        words: &[&str],
        go_on: GoOn,
    ) -> Result<Answer, String> {
        Ok(match (verb, words) {
            ("", []) => Answer::default(),
            ("help" | "?", _) => HELP.to_owned().into(),
            ("regs" | "r", []) => views::registers(machine),
            ("via", []) => views::via(machine).into(),
            ("ay", []) => {
                Answer::from(views::ay(machine)).with("registers", machine.ay_registers())
            }
            ("tape", []) => Answer::from(self.tape(machine))
                .with("position", machine.tape_position().as_secs_f64()),
            ("screen", []) => {
                let text = machine.screen_text();
                Answer::from(text.trim_end().to_owned())
                    .with("screen", Vec::from_iter(text.lines()))
            }
            ("mem" | "m", [address, length @ ..]) if length.len() < 2 => {
                let length = count(length.first(), 64)? as usize;
                self.shown_memory = self.symbols.address(address)?;
                views::memory(machine, self.shown_memory, length)
            }
            ("dis" | "d", [] | [_] | [_, _]) => {
                let address = words
                    .first()
                    .map_or(Ok(machine.registers().pc), |it| self.symbols.address(it))?;
                self.code(machine, address, count(words.get(1), 10)?.min(1 << 16) as usize).into()
            }
            ("list" | "l", []) => {
                self.list(machine, 5).ok_or("no source or BASIC is known here")?.into()
            }
            ("bt" | "backtrace" | "where", []) => self.backtrace(machine),
            ("print" | "p", [name]) => self.print(machine, name)?,
            ("vars", []) => self.variables(machine),
            ("who", [address]) => self.who(machine, address, go_on)?,
            ("set", [name, value] | [name, "=", value]) => self.set(machine, name, value)?,
            ("poke", [address, values @ ..]) if !values.is_empty() => {
                self.poke(machine, address, values)?
            }
            ("press", [_, ..]) | ("release", _) => {
                controls::set_keys(machine, words, verb == "press")?
            }
            ("joystick", _) => controls::set_stick(machine, words)?,
            ("break" | "b" | "watch" | "rwatch" | "awatch", [_, ..]) => {
                self.set_stop(machine, verb, words)?
            }
            ("stops", []) if self.stops.is_empty() => "There are no stops.".to_owned().into(),
            ("stops", []) => {
                let lines =
                    self.stops.iter().map(|(number, it)| format!("{number}: {}", self.stop(it)));
                Vec::from_iter(lines).join("\n").into()
            }
            ("delete", []) => {
                self.stops.clear();
                Answer::default()
            }
            ("delete", [number]) => {
                let is_there = self.remove(count(Some(number), 0)? as usize);
                is_there.then(Answer::default).ok_or(format!("there is no stop {number}"))?
            }
            _ => return Err(usage(verb)),
        })
    }

    fn set(&self, machine: &mut Machine, name: &str, value: &str) -> Result<Answer, String> {
        let mut registers = machine.registers();
        match Register::named(name)
            .ok_or("the registers are PC, A, X, Y, S and P; `poke` changes memory")?
        {
            Register::Pc => registers.pc = self.symbols.address(value)?,
            Register::A => registers.a = self.byte(value)?,
            Register::X => registers.x = self.byte(value)?,
            Register::Y => registers.y = self.byte(value)?,
            Register::S => registers.s = self.byte(value)?,
            Register::P => registers.p = self.byte(value)?.into(),
        }
        machine.set_registers(registers);
        Ok(views::registers(machine))
    }

    fn poke(
        &self,
        machine: &mut Machine,
        address: &str,
        values: &[&str],
    ) -> Result<Answer, String> {
        let start = self.symbols.address(address)?;
        let bytes = values.iter().map(|value| self.byte(value)).collect::<Result<Vec<_>, _>>()?;
        if usize::from(start) + bytes.len() > machine.ram().len() {
            return Err("the ROM cannot be changed".into());
        }
        (start..).zip(bytes).for_each(|(address, byte)| _ = machine.poke(address, byte));
        Ok(views::memory(machine, start, values.len()))
    }

    fn byte(&self, text: &str) -> Result<u8, String> {
        let value = parse_address(text).or_else(|_| self.symbols.address(text))?;
        value.try_into().map_err(|_| format!("{text} is more than a byte"))
    }
}

pub(super) fn count(word: Option<&&str>, usual: u64) -> Result<u64, String> {
    let Some(word) = word else { return Ok(usual) };
    parse_count(word).filter(|&it| it < 1 << 56).ok_or_else(|| format!("\"{word}\" is not a count"))
}

/// The first word of `text`, and what follows the spaces after it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn unquoted(text: &str) -> &str {
    let text = text.trim_end();
    text.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(text)
}
