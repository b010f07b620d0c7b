//! Stops as the user words them.

use oric_machine::Machine;
use oric_tape::TapeTime;

use super::commands::count;
use super::help::usage;
use super::{Access, Answer, Condition, Debugger, Stop, basic};
use crate::Error;

impl Debugger {
    pub(super) fn set_stop(
        &mut self,
        machine: &Machine,
        verb: &str,
        words: &[&str],
    ) -> Result<Answer, String> {
        let stop = self.parse_stop(machine, verb, words)?;
        let is_astray = matches!(stop, Stop::BasicLine(line) if basic::lacks_line(machine, line));
        let remark = if is_astray { ", which the program in memory lacks" } else { "" };
        let (description, number) = (self.stop(&stop) + remark, self.add(stop));
        self.wordings.insert(number, format!("{verb} {}", words.join(" ")));
        Ok(Answer::from(format!("Stop {number} is set: {description}")).with("stop", number))
    }

    /// Reads the files of symbols again, after a new build. Stops move with the labels and the lines
    /// that they were set at, and one whose label has gone is removed.
    pub fn reload_symbols(&mut self, machine: &Machine) -> Result<(), Error> {
        let (files, earlier) = (self.symbol_files.clone(), std::mem::take(&mut self.symbols));
        if let Err(error) = files.iter().try_for_each(|path| self.read_symbols(path).map(drop)) {
            self.symbols = earlier;
            return Err(error);
        }
        for (number, wording) in self.wordings.clone() {
            let words: Vec<_> = wording.split(' ').collect();
            if let Some(Stop::At(..) | Stop::Watch(..)) = self.stops.get(&number) {
                self.stops.remove(&number);
                let stop = self.parse_stop(machine, words[0], &words[1..]);
                self.stops.extend(stop.map(|stop| (number, stop)));
            }
        }
        Ok(())
    }

    fn parse_stop(
        &mut self,
        machine: &Machine,
        verb: &str,
        words: &[&str],
    ) -> Result<Stop, String> {
        let access = [("watch", Access::Write), ("rwatch", Access::Read), ("awatch", Access::Any)];
        Ok(match (access.into_iter().find(|(name, _)| *name == verb), words) {
            (Some((_, access)), [_] | [_, _]) => {
                let (first, last) =
                    words[0].split_once("..").unwrap_or((words[0], words[words.len() - 1]));
                // One name stands for all of its variable.
                let more = self
                    .symbols
                    .size_at(self.symbols.address(first)?)
                    .filter(|_| words.len() == 1 && self.symbols.label(words[0]).is_some())
                    .map_or(0, |it| it.saturating_sub(1));
                let range =
                    self.symbols.address(first)?..=self.symbols.address(last)?.saturating_add(more);
                self.symbols.prefer(first);
                Stop::Watch(
                    Some(range)
                        .filter(|it| !it.is_empty())
                        .ok_or("the range ends before it starts")?,
                    access,
                )
            }
            (None, ["irq" | "interrupt"]) => Stop::Interrupt,
            (None, ["line", number]) => Stop::BasicLine(
                number.parse().map_err(|_| format!("\"{number}\" is no line number"))?,
            ),
            (None, ["edge"]) => Stop::Edge,
            (None, ["motor"]) => Stop::Motor,
            (None, ["time", time]) => Stop::TapeTime(parse_time(time)?),
            (None, ["byte", byte, file @ ..]) => {
                let (map, file) =
                    (self.tape_map.of(machine).ok_or("there is no tape")?, file.join(" "));
                let file = Some(file.trim_matches('"')).filter(|it| !it.is_empty());
                Stop::TapeTime(map.time_of(
                    file,
                    count(Some(byte), 0)? as u32 as usize,
                    machine.tape_position(),
                )?)
            }
            (None, [address] | [address, "if", ..]) => {
                let condition =
                    words.get(2..).map(|it| Condition::parse(&it.join(" "), &self.symbols));
                let stop = Stop::At(self.symbols.address(address)?, condition.transpose()?);
                self.symbols.prefer(address);
                stop
            }
            _ => return Err(usage(verb)),
        })
    }
}

/// Seconds, or minutes and seconds as `1:02.5`.
pub fn parse_time(text: &str) -> Result<TapeTime, String> {
    let (minutes, seconds) = text.split_once(':').unwrap_or(("0", text));
    let most_seconds = if text.contains(':') { 60.0 } else { 1e6 };
    let time = minutes
        .parse::<u16>()
        .ok()
        .zip(seconds.parse::<f64>().ok().filter(|it| (0.0..most_seconds).contains(it)));
    let (minutes, seconds) =
        time.ok_or_else(|| format!("\"{text}\" is not a time, such as 62.5 or 1:02.5"))?;
    Ok(TapeTime::from_secs_f64(f64::from(minutes) * 60.0 + seconds))
}
