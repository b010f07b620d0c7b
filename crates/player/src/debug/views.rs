//! The machine in words. Nothing here changes it.

use oric_machine::{Machine, Registers, ViaRegister};
use oric_tape::text::minutes_and_seconds;
use oric_tape::{Edge, TapeTime};

use super::{Access, Answer, BusAccess, Debugger, Halt, Stop, basic};

const FLAGS: [&str; 8] = ["CA2", "CA1", "SR", "CB2", "CB1", "T2", "T1", "IRQ"];
const BYTES_PER_ROW: usize = 8;
/// The waveform shows so much of the tape, half of it still to come.
const WAVEFORM: TapeTime = TapeTime::from_micros(8_000);
const MOST_EDGES: usize = 400;

/// All that a debugger's panel shows.
#[derive(Clone, Debug, PartialEq)]
pub struct Panel {
    /// The registers.
    pub registers: String,
    /// The code from PC on.
    pub code: String,
    /// The source or the BASIC around that place, if there is any.
    pub source: Option<String>,
    /// The memory that was last asked for.
    pub memory: String,
    /// The VIA.
    pub via: String,
    /// The last and the next edge.
    pub tape: String,
    /// Whether CB1's waveform starts high, and its edges from 0 to 1. The CPU is in the middle.
    pub waveform: (bool, Vec<f32>),
}

impl Debugger {
    /// The views, for a panel.
    pub fn panel(&mut self, machine: &Machine) -> Panel {
        let position = machine.tape_position();
        let half = TapeTime::from_micros(WAVEFORM.micros_ceil() / 2);
        let waveform = machine.deck().tape().map(|tape| {
            let edges = tape.edges_from(position - half).take_while(|it| it.time < position + half);
            let share = |edge: Edge| {
                (0.5 + (edge.time.as_secs_f64() - position.as_secs_f64()) / WAVEFORM.as_secs_f64())
                    as f32
            };
            (tape.cursor_at(position - half).is_high(), edges.take(MOST_EDGES).map(share).collect())
        });
        Panel {
            registers: registers(machine).text,
            code: self.code(machine, machine.registers().pc, 7),
            source: self.list(machine, 3),
            memory: memory(machine, self.shown_memory, 4 * BYTES_PER_ROW).text,
            via: via(machine),
            tape: self.tape(machine),
            waveform: waveform.unwrap_or_default(),
        }
    }

    /// Why the machine has stopped, and where.
    pub fn report(&self, machine: &Machine, halt: Halt) -> String {
        let why = Some(self.reason(machine, halt)).filter(|why| !why.is_empty());
        // What BASIC is doing in page 0 would say nothing.
        let code = basic::statement(machine)
            .is_none()
            .then(|| self.code(machine, machine.registers().pc, 1));
        Vec::from_iter([why, self.present_line(machine), code].into_iter().flatten()).join("\n")
    }

    /// The same as an answer.
    pub(super) fn halted(&self, machine: &Machine, halt: Halt) -> Answer {
        let mut answer = self.with_line(self.report(machine, halt).into(), machine.registers().pc);
        if let Halt::Met(number, access) = halt {
            answer =
                answer.with("stop", number).with("access", access.map(|it| self.access(it).fields));
        }
        let name = match halt {
            Halt::Arrived => "arrived",
            Halt::Met(..) => "stop",
            Halt::StartOfHistory => "start_of_history",
            Halt::Jammed => "jammed",
            Halt::WildEntry => "wild_entry",
            Halt::NothingHappened => "gave_up",
            Halt::Interrupted => "interrupted",
        };
        let statement = basic::statement(machine).into_iter();
        statement.fold(answer.with("halt", name), |answer, it| answer.with("basic_line", it.line))
    }

    pub(super) fn reason(&self, machine: &Machine, halt: Halt) -> String {
        match halt {
            Halt::Arrived => String::new(),
            Halt::Met(number, Some(access)) => {
                format!("Stop {number}: {}", self.access(access).text)
            }
            Halt::Met(number, None) => {
                format!("Stop {number}: {}", self.stop(&self.stops[&number]))
            }
            Halt::StartOfHistory => "This is the start of the history.".into(),
            Halt::Jammed => "The CPU has halted.".into(),
            Halt::WildEntry => {
                let entry = machine.wild_entry().map(|entry| entry.to_string());
                format!("The free ROM has no routine at {}.", entry.unwrap_or_default())
            }
            Halt::NothingHappened => {
                let error = machine.basic_errors().last();
                let error = error.map(|error| format!(" BASIC's last error was {error}."));
                let error = error.unwrap_or_default();
                format!("Nothing has stopped it in ten minutes with the tape at rest.{error}")
            }
            Halt::Interrupted => "Interrupted.".into(),
        }
    }

    pub(super) fn access(
        &self,
        BusAccess { by, cycle, address, value, is_read }: BusAccess,
    ) -> Answer {
        let did = if is_read {
            format!("read {value:02X} from")
        } else {
            format!("wrote {value:02X} to")
        };
        let text = format!("{} {did} {} at cycle {}", self.place(by), self.place(address), cycle.0);
        let answer =
            Answer::from(text).with("by", by).with("address", address).with("value", value);
        self.with_line(answer.with("cycle", cycle.0), by)
    }

    pub(super) fn stop(&self, stop: &Stop) -> String {
        match stop {
            Stop::At(address, None) => format!("at {}", self.place(*address)),
            Stop::At(address, Some(condition)) => {
                format!("at {} if {condition}", self.place(*address))
            }
            Stop::Watch(range, access) => {
                let what = match access {
                    Access::Read => "a read of",
                    Access::Write => "a write to",
                    Access::Any => "a read or write of",
                };
                let end =
                    if range.len() > 1 { format!("..{:04X}", range.end()) } else { String::new() };
                format!("{what} {}{end}", self.place(*range.start()))
            }
            Stop::AtAny(_) => "at any line".into(),
            Stop::Statement => "at any statement".into(),
            Stop::BasicLine(number) => format!("at line {number}"),
            Stop::Interrupt => "an interrupt".into(),
            Stop::Edge => "an edge on CB1".into(),
            Stop::Motor => "the motor starts or stops".into(),
            Stop::TapeTime(time) => {
                format!("the tape at {}", minutes_and_seconds(time.as_secs_f64(), 6))
            }
        }
    }

    fn place(&self, address: u16) -> String {
        let source = &self.symbols.source;
        let line = source.line_at(address).map(|line| source.name_of(line));
        match Vec::from_iter(self.symbols.name_within(address).into_iter().chain(line)).join(", ") {
            names if names.is_empty() => format!("{address:04X}"),
            names => format!("{address:04X} ({names})"),
        }
    }

    pub(super) fn code(&self, machine: &Machine, mut address: u16, count: usize) -> String {
        let mut lines = Vec::new();
        for _ in 0..count {
            let instruction = machine.disassemble(address);
            lines.extend(self.symbols.name(address).map(|name| format!("{name}:")));
            let (hex, text) = (instruction.hex(), self.with_label(&instruction.text));
            lines.push(format!("{address:04X}  {hex:<8}  {text}"));
            address = address.wrapping_add(instruction.bytes.len() as u16);
        }
        lines.join("\n")
    }

    fn with_label(&self, text: &str) -> String {
        let labelled = || {
            let (before, rest) =
                text.split_once('$').filter(|(before, _)| !before.ends_with('#'))?;
            let (digits, after) = rest.split_at(rest.find([',', ')']).unwrap_or(rest.len()));
            Some(format!(
                "{before}{}{after}",
                self.symbols.name_within(u16::from_str_radix(digits, 16).ok()?)?
            ))
        };
        labelled().unwrap_or_else(|| text.into())
    }

    pub(super) fn tape(&mut self, machine: &Machine) -> String {
        let (position, deck) = (machine.tape_position(), machine.deck());
        let Some((map, signal)) = self.tape_map.of(machine).zip(deck.tape()) else {
            return "There is no tape.".into();
        };
        let motor = if deck.motor_is_on() { "on" } else { "off" };
        let mut lines = vec![format!(
            "Tape at {}, motor {motor}",
            minutes_and_seconds(position.as_secs_f64(), 6)
        )];
        // Most often the last edge is near, which spares a walk from the start.
        let last = |from| signal.edges_from(from).take_while(|edge| edge.time <= position).last();
        let last = last(position - WAVEFORM).or_else(|| last(TapeTime::ZERO));
        let next = signal.edges_from(position).find(|edge| edge.time > position);
        for (label, edge, when) in [("Last", last, "ago"), ("Next", next, "on")] {
            lines.push(edge.map_or(format!("{label} edge: none"), |Edge { time, rising }| {
                let (cycles, way) = (
                    time.micros_ceil().abs_diff(position.micros_ceil()),
                    if rising { "rising" } else { "falling" },
                );
                format!("{label} edge: {way}, {cycles} cycles {when}; {}", map.describe(time))
            }));
        }
        lines.join("\n")
    }
}

pub(super) fn registers(machine: &Machine) -> Answer {
    let Registers { pc, a, x, y, s, p } = machine.registers();
    let (p, cycle) = (u8::from(p), machine.now().0);
    let text =
        format!("PC={pc:04X} A={a:02X} X={x:02X} Y={y:02X} S={s:02X} P={p:02X} cycle={cycle}");
    let values = [("a", a), ("x", x), ("y", y), ("s", s), ("p", p)];
    values.into_iter().fold(text.into(), |answer: Answer, (name, value)| answer.with(name, value))
}

pub(super) fn memory(machine: &Machine, start: u16, length: usize) -> Answer {
    let bytes: Vec<u8> =
        (start..=u16::MAX).take(length).map(|address| machine.look(address)).collect();
    let row = |(address, bytes): (u16, &[u8])| {
        let hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        let text: String = bytes
            .iter()
            .map(|&it| if (b' '..=b'~').contains(&it) { char::from(it) } else { '.' })
            .collect();
        format!("{address:04X}  {:23}  {text}", hex.join(" "))
    };
    let rows = (start..=u16::MAX).step_by(BYTES_PER_ROW).zip(bytes.chunks(BYTES_PER_ROW)).map(row);
    Answer::from(Vec::from_iter(rows).join("\n")).with("address", start).with("bytes", bytes)
}

pub(super) fn via(machine: &Machine) -> String {
    use ViaRegister::*;
    let via = machine.via();
    let word = |low, high| u16::from_le_bytes([via.peek(low), via.peek(high)]);
    let flags = |register, count: usize| {
        let set = (0..count).rev().filter(|bit| via.peek(register) >> bit & 1 == 1);
        format!(
            "{:02X} [{}]",
            via.peek(register),
            set.map(|bit| FLAGS[bit]).collect::<Vec<_>>().join(" ")
        )
    };
    let [ddra, ddrb, acr, pcr, sr] = [Ddra, Ddrb, Acr, Pcr, Sr].map(|register| via.peek(register));
    let (t1, latch, t2) = (
        word(T1CounterLow, T1CounterHigh),
        word(T1LatchLow, T1LatchHigh),
        word(T2CounterLow, T2CounterHigh),
    );
    let (pa, pb) = (via.peek(OraNoHandshake), via.peek(Orb));
    let cb1 = machine.deck().tape().is_some_and(|tape| {
        tape.cursor_at(machine.tape_position() + TapeTime::from_secs_f64(1e-7)).is_high()
    });
    let [ca2, cb1, cb2, irq] = [via.ca2(), cb1, via.cb2(), !via.irq()].map(u8::from);
    format!(
        "T1C={t1:04X} T1L={latch:04X} T2C={t2:04X} SR={sr:02X} ACR={acr:02X} PCR={pcr:02X}\n\
         IFR={} IER={}\n\
         PA={pa:02X} DDRA={ddra:02X} PB={pb:02X} DDRB={ddrb:02X} PB6={} PB7={}\n\
         CA2={ca2} CB1={cb1} CB2={cb2} /IRQ={irq}",
        flags(Ifr, 8),
        flags(Ier, 7),
        pb >> 6 & 1,
        pb >> 7,
    )
}

pub(super) fn ay(machine: &Machine) -> String {
    let r = machine.ay_registers();
    let word = |low: usize| u16::from_le_bytes([r[low], r[low + 1]]);
    let state = |bit: usize| if r[7] >> bit & 1 == 0 { "on" } else { "off" };
    let channel = |(at, name): (usize, &str)| {
        let amplitude =
            if r[8 + at] & 0x10 == 0 { format!("{:X}", r[8 + at]) } else { "envelope".into() };
        format!(
            "{name}: period={:03X} tone={} noise={} amplitude={amplitude}\n",
            word(2 * at),
            state(at),
            state(3 + at)
        )
    };
    let channels: String = ["A", "B", "C"].into_iter().enumerate().map(channel).collect();
    format!(
        "{channels}Noise period={:02X} mixer={:02X} envelope period={:04X} shape={:X} port A={:02X}",
        r[6],
        r[7],
        word(11),
        r[13],
        r[14]
    )
}
