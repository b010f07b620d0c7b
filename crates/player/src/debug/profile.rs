//! Where the cycles have gone. History is run again for it, so it costs nothing until it is asked for.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::ControlFlow;

use oric_machine::{Cycles, Machine, Observer};
use serde_json::json;

use super::calls::{Call, Calls};
use super::help::usage;
use super::{Answer, Debugger, GoOn, basic};

/// The text shows so many rows.
const ROWS_SHOWN: usize = 20;

/// The open calls and the running line of BASIC, with the cycles of each instruction in that state.
type Samples = HashMap<(Vec<Call>, Option<u16>), BTreeMap<u16, u64>>;

struct Sampler {
    calls: Calls,
    from: Cycles,
    state: (Vec<Call>, Option<u16>),
    /// The instructions that have run in that state since it came about.
    recent: Vec<(u16, u64)>,
    samples: Samples,
}

impl Sampler {
    fn flush(&mut self) {
        if !self.samples.contains_key(&self.state) {
            self.samples.insert(self.state.clone(), BTreeMap::new());
        }
        let all = self.samples.get_mut(&self.state).expect("it has just been put in");
        self.recent
            .drain(..)
            .for_each(|(address, cycles)| *all.entry(address).or_default() += cycles);
    }
}

impl Observer for Sampler {
    fn before_instruction(&mut self, machine: &Machine) -> ControlFlow<()> {
        let (address, start) = self.calls.instruction;
        if start >= self.from && machine.now() > start {
            self.recent.push((address, (machine.now() - start).0));
        }
        self.calls.before_instruction(machine)?;
        // The line's number changes a byte at a time, so it is taken only as a statement starts.
        let line = basic::statement(machine).map(|it| it.line).or(self.state.1);
        let line = basic::current_line(machine).and(line);
        if line != self.state.1
            || self.calls.open.last() != self.state.0.last()
            || self.calls.open.len() != self.state.0.len()
        {
            self.flush();
            self.state.0.clone_from(&self.calls.open);
            self.state.1 = line;
        }
        ControlFlow::Continue(())
    }

    fn write(&mut self, cycle: Cycles, address: u16, value: u8) {
        self.calls.write(cycle, address, value);
    }
}

/// The cycles of one instruction, as it was reached in one way.
struct Sample {
    /// The outermost first.
    routines: Vec<String>,
    line: Option<String>,
    cycles: u64,
}

impl Debugger {
    pub(super) fn profile(
        &mut self,
        machine: &Machine,
        how: &str,
        file: &str,
        go_on: GoOn,
    ) -> Result<Answer, String> {
        let summarise = match (how, file) {
            ("start", "") => {
                self.profile_start = machine.now();
                return Ok(Answer::default());
            }
            ("" | "routines", "") => by_routine,
            ("lines", "") => by_line,
            ("folded", _) => folded,
            _ => return Err(usage("profile")),
        };
        let (from, samples) = self.sample(machine, go_on)?;
        let answer = summarise(&self.named(samples));
        let written = || self.write(file.as_ref(), format!("{}\n", answer.text).as_bytes());
        let answer =
            if file.is_empty() { answer } else { written().map_err(|it| it.to_string())? };
        Ok(answer.with("from", from.0))
    }

    /// With the cycle that the samples start from.
    fn sample(&mut self, machine: &Machine, go_on: GoOn) -> Result<(Cycles, Samples), String> {
        self.timeline.note_outside_change(machine);
        let mut copy = self.timeline.copy_at(self.profile_start);
        let from = self.profile_start.max(copy.now());
        if from >= machine.now() {
            return Err("nothing has run since the start of the profile".into());
        }
        copy.set_idle_skipping(false);
        let calls = Calls::guessed(&copy);
        let state = (calls.open.clone(), basic::current_line(&copy));
        let mut sampler =
            Sampler { calls, from, state, recent: Vec::new(), samples: Samples::new() };
        while copy.now() < machine.now() {
            self.timeline.replay(&mut copy, machine.now(), &mut sampler);
            sampler.flush();
            go_on()
                .then_some(())
                .ok_or("the profile was interrupted; a later `profile start` makes it shorter")?;
        }
        Ok((from, sampler.samples))
    }

    fn named(&self, samples: Samples) -> Vec<Sample> {
        let source = &self.symbols.source;
        let sample = |calls: &[Call], basic_line: Option<u16>, address: u16, cycles| {
            let addresses = calls.iter().map(|call| call.from).chain([address]);
            let entries = [None].into_iter().chain(calls.iter().map(|call| Some(call.to)));
            let routine = |(address, entry)| self.routine(address, entry).unwrap_or("(top)".into());
            // What a line calls counts for it, unless that has lines of its own or is an interrupt.
            let callers =
                calls.iter().rev().take_while(|call| !call.is_interrupt).map(|call| call.from);
            let line = [address].into_iter().chain(callers).find_map(|it| source.line_at(it));
            let is_basic = source.is_empty() && !calls.iter().any(|call| call.is_interrupt);
            let basic_line = basic_line.filter(|_| is_basic).map(|number| format!("line {number}"));
            let routines =
                basic_line.iter().cloned().chain(addresses.zip(entries).map(routine)).collect();
            Sample { routines, line: line.map(|line| source.name_of(line)).or(basic_line), cycles }
        };
        let all = samples.iter().flat_map(|((calls, line), cycles)| {
            cycles.iter().map(|(&address, &cycles)| sample(calls, *line, address, cycles))
        });
        all.collect()
    }
}

/// The sum for each name that the samples have, the largest first.
fn sums<'a, I>(samples: &'a [Sample], names: impl Fn(&'a Sample) -> I) -> Vec<(&'a str, u64)>
where
    I: IntoIterator<Item = &'a str>,
{
    let mut sums = BTreeMap::new();
    for sample in samples {
        names(sample).into_iter().for_each(|name| *sums.entry(name).or_default() += sample.cycles);
    }
    let mut sums = Vec::from_iter(sums);
    sums.sort_by_key(|&(_, cycles)| Reverse(cycles));
    sums
}

fn by_routine(samples: &[Sample]) -> Answer {
    let own = sums(samples, |sample| sample.routines.last().map(String::as_str));
    let own: HashMap<_, _> = own.into_iter().collect();
    // A routine that calls itself counts once.
    let mut rows = sums(samples, |it| BTreeSet::from_iter(it.routines.iter().map(String::as_str)));
    let own = |name| own.get(name).copied().unwrap_or(0);
    rows.sort_by_key(|&(name, _)| Reverse(own(name)));
    let total = total(samples);
    let row = |&(name, all): &(_, u64)| {
        format!("{} {}  {name}", cell(own(name), total), cell(all, total))
    };
    let data =
        rows.iter().map(|&(name, all)| json!({"name": name, "own": own(name), "cycles": all}));
    let heading = "        Own cycles     With its calls  Routine";
    table(heading, rows.iter().map(row), total).with("routines", Vec::from_iter(data))
}

fn by_line(samples: &[Sample]) -> Answer {
    let (rows, total) =
        (sums(samples, |it| [it.line.as_deref().unwrap_or("(elsewhere)")]), total(samples));
    let lines = rows.iter().map(|&(name, cycles)| format!("{}  {name}", cell(cycles, total)));
    let data = rows.iter().map(|&(name, cycles)| json!({"name": name, "cycles": cycles}));
    table("            Cycles  Line", lines, total).with("lines", Vec::from_iter(data))
}

fn folded(samples: &[Sample]) -> Answer {
    let mut stacks: BTreeMap<String, u64> = BTreeMap::new();
    samples.iter().for_each(|it| *stacks.entry(it.routines.join(";")).or_default() += it.cycles);
    let lines = Vec::from_iter(stacks.iter().map(|(stack, cycles)| format!("{stack} {cycles}")));
    Answer::from(lines.join("\n")).with("total", total(samples))
}

fn total(samples: &[Sample]) -> u64 {
    samples.iter().map(|sample| sample.cycles).sum()
}

fn cell(cycles: u64, total: u64) -> String {
    format!("{cycles:11} {:5.1}%", 100.0 * cycles as f64 / total as f64)
}

fn table(heading: &str, rows: impl Iterator<Item = String>, total: u64) -> Answer {
    let lines = [heading.into()].into_iter().chain(rows.take(ROWS_SHOWN));
    Answer::from(Vec::from_iter(lines.chain([format!("{total:11} in all")])).join("\n"))
        .with("total", total)
}
