//! The commands that stand in for a person's hands: keys, the joystick, and media.

use std::path::Path;

use oric_machine::{JoystickPort, Machine, Stick};
use oric_tape::text::count;

use super::{Answer, Debugger, Goal, Reply};
use crate::emulator::{Opened, Purpose};
use crate::{Command, Emulator, Error, parse_key};

pub(super) fn set_keys(
    machine: &mut Machine,
    names: &[&str],
    is_down: bool,
) -> Result<Answer, String> {
    // Two names have a space in them.
    let one = parse_key(&names.join(" ")).map(|key| vec![key]);
    let keys: Vec<_> = one.or_else(|_| names.iter().map(|name| parse_key(name)).collect())?;
    keys.iter().for_each(|&key| machine.set_key(key, is_down));
    if keys.is_empty() {
        machine.release_keys();
    }
    Ok(Answer::default())
}

/// Games differ in which socket they read, so the first stick is in both.
pub(super) fn set_stick(machine: &mut Machine, words: &[&str]) -> Result<Answer, String> {
    machine.joystick_interface().ok_or("no joystick is plugged in; add --joystick ijk or altai")?;
    let (ports, ways) = match words {
        ["2", ways @ ..] => (&[JoystickPort::Right][..], ways),
        ways => (&[JoystickPort::Left, JoystickPort::Right][..], ways),
    };
    let mut stick = Stick::default();
    for way in ways {
        *match way.to_ascii_lowercase().as_str() {
            "up" => &mut stick.up,
            "down" => &mut stick.down,
            "left" => &mut stick.left,
            "right" => &mut stick.right,
            "fire" => &mut stick.fire,
            _ => return Err(format!("\"{way}\" is none of UP, DOWN, LEFT, RIGHT and FIRE")),
        } = true;
    }
    ports.iter().for_each(|&port| machine.set_stick(port, stick));
    Ok(Answer::default())
}

impl Debugger {
    pub(super) fn handle_media(
        &mut self,
        emulator: &mut Emulator,
        verb: &str,
        path: &Path,
    ) -> Result<Reply, Error> {
        let order = match verb {
            "load" => Command::Open(path.into()),
            "insert" => Command::Insert(path.into()),
            "reset" => Command::Reset,
            "symbols" => {
                let labels = self.read_symbols(path)?;
                return Ok(Reply::Answer(
                    Answer::from(count(labels, "label")).with("labels", labels),
                ));
            }
            "save" => return self.write(path, &emulator.machine().snapshot()).map(Reply::Answer),
            _ if path.extension().is_some_and(|it| !it.eq_ignore_ascii_case("png")) => {
                return Err(Error::of(path.display(), "a screenshot can only be a .png"));
            }
            // The beam may not have come to what has just been drawn.
            _ => {
                return self
                    .write(path, &emulator.machine().still_picture().to_png())
                    .map(Reply::Answer);
            }
        };
        if emulator.policy().is_watched {
            return Ok(Reply::Order(order));
        } else if order == Command::Reset {
            emulator.reset();
        } else if verb == "insert" {
            let mut opened =
                emulator.opener(self.host_for(path)?, Purpose::Insert).open_set(path)?;
            if opened.disks().is_some() && emulator.machine().drives().is_none() {
                return Err(Error::of(
                    path.display(),
                    "only `load` starts a machine with a Microdisc",
                ));
            }
            emulator.accept(opened, Purpose::Insert)?;
        } else {
            let opened = emulator
                .opener(self.host_for(path)?, Purpose::Afresh)
                .open_as_one(&[path.into()])?;
            // A listing would be typed into the program that is there.
            if matches!(opened, Opened::Program(..)) {
                emulator.reset();
            }
            emulator.accept(opened, Purpose::Afresh)?;
        }
        if emulator.has_been_replaced() {
            self.forget_history(emulator.machine());
        }
        let halt = self.run(emulator, Goal::Steps(0), &mut || true);
        Ok(Reply::Answer(self.halted(emulator.machine(), halt)))
    }

    pub(super) fn write(&self, path: &Path, bytes: &[u8]) -> Result<Answer, Error> {
        self.host_for(path)?.write_output(path, bytes).map(|()| Answer::default())
    }
}
