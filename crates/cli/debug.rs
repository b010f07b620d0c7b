//! `oric debug`: the player's debugger, at a prompt or from a script.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Error, Result};
use oric_machine::Failure;
use oric_native::{Interruption, NativeHost};
use oric_player::Emulator;
use oric_player::debug::{Debugger, GoOn, Goal, Halt, Reply, Stop, parse_time};
use oric_tape::text::{printable, with_line_feeds};
use oric_tape::{Source, TapeTime};
use rustyline::error::ReadlineError;
use rustyline::history::{DefaultHistory, History};
use rustyline::{Config, DefaultEditor};

use crate::run::{Products, StartOptions, remedy, warn_of_dropped_writes};
use crate::{FAILED, UNUSABLE};

const PROMPT: &str = "(oric) ";
const GREETING: &str =
    "`help` lists the commands. Enter repeats the last, and Ctrl-C ends a long run.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Labels from ld65 (-Ln), VICE or OSDK. It may be repeated
    #[arg(long, value_name = "FILE")]
    symbols: Vec<PathBuf>,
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

struct Session {
    emulator: Emulator,
    debugger: Debugger,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let mut emulator = args.start.start(args.from.unwrap_or_default())?;
    let mut debugger = Debugger::new(&mut emulator);
    debugger.host = Some(Arc::new(NativeHost::default()));
    args.symbols.iter().try_for_each(|path| debugger.read_symbols(path).map(drop))?;
    let mut session = Session { emulator, debugger };
    session.log_events();
    if let Some(time) = args.at {
        session.run_to(time)?;
    }
    let status = match &args.script {
        Some(path) => {
            let script = oric_player::read_text(&Source::open(path)?)?;
            session.follow(&path.display().to_string(), lines_of(&script).into_iter())
        }
        None if io::stdin().is_terminal() => session.converse().map(|()| ExitCode::SUCCESS),
        None => {
            let lines = io::stdin().lock().split(b'\n').flat_map(|bytes| match bytes {
                Ok(bytes) => lines_of(&(String::from_utf8_lossy(&bytes) + "\n")),
                Err(cause) => vec![Err(cause)],
            });
            session.follow("the standard input", lines)
        }
    }?;
    warn_of_dropped_writes(session.emulator.machine(), false);
    let Some(entry) = session.emulator.machine().wild_entry().map(Failure::WildEntry) else {
        return Ok(status);
    };
    log::error!("{entry}{}", remedy(&entry));
    Ok(if status == ExitCode::SUCCESS { FAILED.into() } else { status })
}

impl Session {
    fn run_to(&mut self, time: TapeTime) -> Result<()> {
        let stop = self.debugger.add(Stop::TapeTime(time));
        let halt = self.debugger.run(&mut self.emulator, Goal::Stop, &mut || true);
        self.debugger.remove(stop);
        let halt = if let Halt::Met(..) = halt { Halt::Arrived } else { halt };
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
            match self.obey(command, &mut || true) {
                Ok(true) => {}
                Ok(false) => break,
                Err(cause) if cause.is::<io::Error>() => return Err(cause),
                Err(cause) => {
                    log::error!("{name}: line {number}: {cause:#}");
                    status = UNUSABLE.into();
                }
            }
        }
        Ok(status)
    }

    /// Says whether to go on.
    fn obey(&mut self, line: &str, go_on: GoOn) -> Result<bool> {
        let reply = self.debugger.obey(&mut self.emulator, line, go_on).map_err(Error::msg)?;
        self.log_events();
        let Reply::Text(text) = reply else { return Ok(reply != Reply::Quit) };
        text.lines().try_for_each(|line| writeln!(io::stdout(), "{}", printable(line)))?;
        Ok(true)
    }

    fn log_events(&mut self) {
        let mut products = Products::default();
        products.collect(&mut self.emulator);
        if !products.saves.is_empty() {
            log::warn!("the machine saved to tape, which only `oric run --record FILE` keeps");
        }
    }
}

fn lines_of(text: &str) -> Vec<io::Result<String>> {
    with_line_feeds(text).lines().map(|line| Ok(line.into())).collect()
}

/// `#4000` is a number, and all that follows `type` is text.
fn without_comment(line: &str) -> &str {
    let comment = line.match_indices(" # ").chain(line.match_indices("\t# ")).min();
    match line.split_whitespace().next() {
        Some(verb) if verb.starts_with(['#', ';']) => "",
        Some(verb) if verb.eq_ignore_ascii_case("type") => line,
        _ => comment.map_or(line, |(at, _)| &line[..at]),
    }
}
