//! The machine in words. Nothing here changes it.

use oric_machine::{Machine, Registers, ViaRegister};
use oric_tape::text::minutes_and_seconds;
use oric_tape::{Edge, TapeTime};

use super::{Access, BusAccess, Debugger, Halt, Stop};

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
            registers: registers(machine),
            code: self.code(machine, machine.registers().pc, 7),
            memory: memory(machine, self.shown_memory, 4 * BYTES_PER_ROW),
            via: via(machine),
            tape: self.tape(machine),
            waveform: waveform.unwrap_or_default(),
        }
    }

    /// Why the machine has stopped, and where.
    pub fn report(&self, machine: &Machine, halt: Halt) -> String {
        let why = match halt {
            Halt::Arrived => String::new(),
            Halt::Met(number, Some(access)) => format!("Stop {number}: {}\n", self.access(access)),
            Halt::Met(number, None) => {
                format!("Stop {number}: {}\n", self.stop(&self.stops[&number]))
            }
            Halt::StartOfHistory => "This is the start of the history.\n".into(),
            Halt::Jammed => "The CPU has halted.\n".into(),
            Halt::WildEntry => {
                let entry = machine.wild_entry().map(|entry| entry.to_string());
                format!("The free ROM has no routine at {}.\n", entry.unwrap_or_default())
            }
            Halt::NothingHappened => {
                "Nothing has stopped it in ten minutes with the tape at rest.\n".into()
            }
            Halt::Interrupted => "Interrupted.\n".into(),
        };
        why + &self.code(machine, machine.registers().pc, 1)
    }

    pub(super) fn access(
        &self,
        BusAccess { by, cycle, address, value, is_read }: BusAccess,
    ) -> String {
        let (by, address) = (self.place(by), self.place(address));
        let did = if is_read {
            format!("read {value:02X} from")
        } else {
            format!("wrote {value:02X} to")
        };
        format!("{by} {did} {address} at cycle {}", cycle.0)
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
            Stop::Interrupt => "an interrupt".into(),
            Stop::Edge => "an edge on CB1".into(),
            Stop::Motor => "the motor starts or stops".into(),
            Stop::TapeTime(time) => {
                format!("the tape at {}", minutes_and_seconds(time.as_secs_f64(), 6))
            }
        }
    }

    fn place(&self, address: u16) -> String {
        self.symbols
            .name(address)
            .map_or(format!("{address:04X}"), |name| format!("{address:04X} ({name})"))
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
                self.symbols.name(u16::from_str_radix(digits, 16).ok()?)?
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

pub(super) fn registers(machine: &Machine) -> String {
    let Registers { pc, a, x, y, s, p } = machine.registers();
    format!(
        "PC={pc:04X} A={a:02X} X={x:02X} Y={y:02X} S={s:02X} P={:02X} cycle={}",
        u8::from(p),
        machine.now().0
    )
}

pub(super) fn memory(machine: &Machine, start: u16, length: usize) -> String {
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
    (start..=u16::MAX)
        .step_by(BYTES_PER_ROW)
        .zip(bytes.chunks(BYTES_PER_ROW))
        .map(row)
        .collect::<Vec<_>>()
        .join("\n")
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
