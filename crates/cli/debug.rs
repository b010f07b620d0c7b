//! `oric debug`: the player's debugger, at a prompt or from a script.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Error, Result};
use oric_machine::Failure;
use oric_native::{Interruption, NativeHost};
use oric_player::Emulator;
use oric_player::debug::{Answer, Debugger, GoOn, Goal, Halt, Reply, Stop, parse_time};
use oric_tape::text::{printable, printable_json};
use oric_tape::{Source, TapeTime};
use rustyline::error::ReadlineError;
use rustyline::history::{DefaultHistory, History};
use rustyline::{Config, DefaultEditor};
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::run::{Products, StartOptions, remedy, warn_of_dropped_writes};
use crate::{FAILED, UNUSABLE, stdout};

const PROMPT: &str = "(oric) ";
const GREETING: &str =
    "`help` lists the commands. Enter repeats the last, and Ctrl-C ends a long run.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Answer each command with one line of JSON
    #[arg(long)]
    json: bool,
    /// Take the commands from this file, not from the standard input
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Wind the tape to here first
    #[arg(long, value_name = "SECONDS", value_parser = parse_time)]
    from: Option<TapeTime>,
    /// Run until the tape is here, and start there
    #[arg(long, value_name = "SECONDS", value_parser = parse_time)]
    at: Option<TapeTime>,
    #[command(flatten)]
    start: StartOptions,
}

/// The answer to one command. Fields are only ever added.
#[derive(Serialize)]
struct JsonLine {
    ok: bool,
    pc: u16,
    cycle: u64,
    failures: Vec<String>,
    #[serde(flatten)]
    fields: Map<String, Value>,
}

struct Session {
    emulator: Emulator,
    debugger: Debugger,
    is_json: bool,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let mut session = Session::start(args).inspect_err(|cause| {
        // A program that drives the debugger reads this as the answer to its first command.
        if args.json {
            let line = json!({ "ok": false, "error": format!("{cause:#}") });
            stdout::say(printable_json(&line.to_string()));
        }
    })?;
    let status = match &args.script {
        Some(path) => {
            let script = oric_player::read_text(&Source::open(path)?)?;
            session.follow(&path.display().to_string(), lines_of(script.as_bytes()))
        }
        None if io::stdin().is_terminal() && !args.json => {
            session.converse().map(|()| ExitCode::SUCCESS)
        }
        None => session.follow("the standard input", lines_of(io::stdin().lock())),
    }?;
    warn_of_dropped_writes(session.emulator.machine(), false);
    let Some(entry) = session.emulator.machine().wild_entry().map(Failure::WildEntry) else {
        return Ok(status);
    };
    log::error!("{entry}{}", remedy(&entry, &args.start.machine));
    Ok(if status == ExitCode::SUCCESS { FAILED.into() } else { status })
}

impl Session {
    fn start(args: &Args) -> Result<Self> {
        let mut emulator = args.start.start(args.from.unwrap_or_default())?;
        let mut debugger = Debugger::new(&mut emulator);
        debugger.host = Some(Arc::new(NativeHost::default()));
        args.start.symbols.iter().try_for_each(|path| debugger.read_symbols(path).map(drop))?;
        let mut session = Self { emulator, debugger, is_json: args.json };
        session.log_events();
        if let Some(time) = args.at {
            session.run_to(time)?;
        }
        Ok(session)
    }

    fn run_to(&mut self, time: TapeTime) -> Result<()> {
        let stop = self.debugger.add(Stop::TapeTime(time));
        let halt = self.debugger.run(&mut self.emulator, Goal::Stop, &mut || true);
        self.debugger.remove(stop);
        let halt = if let Halt::Met(..) = halt { Halt::Arrived } else { halt };
        if self.is_json {
            return Ok(());
        }
        writeln!(io::stdout(), "{}", self.debugger.report(self.emulator.machine(), halt))?;
        self.obey("tape", &mut || true).map(drop)
    }

    fn converse(&mut self) -> Result<()> {
        let (interruption, mut history) = (Interruption::catch_ctrl_c(), DefaultHistory::new());
        writeln!(io::stdout(), "{GREETING}")?;
        let mut last = String::new();
        loop {
            // An editor keeps Ctrl-C to itself for as long as it lives.
            let mut editor = DefaultEditor::with_history(Config::default(), history)?;
            let line = editor.readline(PROMPT);
            history = std::mem::take(editor.history_mut());
            drop(editor);
            match line {
                Ok(line) if line.trim().is_empty() => {}
                Ok(line) => last = line,
                Err(ReadlineError::Interrupted) => continue,
                Err(_) => return Ok(()),
            }
            history.add(&last)?;
            interruption.forget();
            match self.obey(&last, &mut || !interruption.has_come()) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(cause) => log::error!("{cause:#}"),
            }
        }
    }

    /// A wrong line is reported, and the rest is carried out.
    fn follow(
        &mut self,
        name: &str,
        lines: impl Iterator<Item = io::Result<String>>,
    ) -> Result<ExitCode> {
        let mut status = ExitCode::SUCCESS;
        for (number, line) in (1..).zip(lines) {
            let line = line?;
            let command = without_comment(line.trim_start_matches('\u{FEFF}').trim());
            if command.is_empty() {
                continue;
            }
            match self.obey(command, &mut || true) {
                Ok(true) => {}
                Ok(false) => break,
                Err(cause) if cause.is::<io::Error>() => return Err(cause),
                Err(cause) => {
                    match self.is_json {
                        true => self.say_json(
                            false,
                            Map::from_iter([("error".into(), cause.to_string().into())]),
                        )?,
                        false => log::error!("{name}: line {number}: {cause:#}"),
                    }
                    status = UNUSABLE.into();
                }
            }
        }
        Ok(status)
    }

    /// Says whether to go on.
    fn obey(&mut self, line: &str, go_on: GoOn) -> Result<bool> {
        let reply = self.debugger.obey(&mut self.emulator, line, go_on);
        self.log_events();
        let (goes_on, Answer { text, mut fields }) = match reply.map_err(Error::msg)? {
            Reply::Answer(answer) => (true, answer),
            other => (other != Reply::Quit, Answer::default()),
        };
        if self.is_json {
            fields.insert("text".into(), text.into());
            self.say_json(true, fields)?;
        } else {
            text.lines().try_for_each(|line| writeln!(io::stdout(), "{}", printable(line)))?;
        }
        Ok(goes_on)
    }

    fn say_json(&self, ok: bool, fields: Map<String, Value>) -> io::Result<()> {
        let machine = self.emulator.machine();
        let failures = machine.failures().iter().map(Failure::to_string).collect();
        let line =
            JsonLine { ok, pc: machine.registers().pc, cycle: machine.now().0, failures, fields };
        writeln!(io::stdout(), "{}", printable_json(&serde_json::to_string(&line)?))
    }

    fn log_events(&mut self) {
        let mut products = Products::default();
        products.collect(&mut self.emulator);
        if !products.saves.is_empty() {
            log::warn!("the machine saved to tape, which only `oric run --record FILE` keeps");
        }
    }
}

/// Each line as soon as it has ended, in LF, CR or both. Whoever writes it may be waiting for the answer.
fn lines_of(input: impl BufRead) -> impl Iterator<Item = io::Result<String>> {
    let (mut bytes, mut last) = (input.bytes(), 0);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        let has_ended = loop {
            match bytes.next() {
                Some(Ok(byte)) => match (std::mem::replace(&mut last, byte), byte) {
                    (b'\r', b'\n') => {}
                    (_, b'\r' | b'\n') => break true,
                    _ => line.push(byte),
                },
                Some(Err(cause)) => return Some(Err(cause)),
                None => break false,
            }
        };
        (has_ended || !line.is_empty()).then(|| Ok(String::from_utf8_lossy(&line).into()))
    })
}

/// `#4000` is a number, and all that follows `type` is text. So is what has quotes.
fn without_comment(line: &str) -> &str {
    let comment = line.match_indices(" # ").chain(line.match_indices("\t# ")).min();
    match line.split_whitespace().next() {
        Some(verb) if verb.starts_with(['#', ';']) => "",
        Some(verb) if verb.eq_ignore_ascii_case("type") || line.ends_with('"') => line,
        _ => comment.map_or(line, |(at, _)| &line[..at]),
    }
}
