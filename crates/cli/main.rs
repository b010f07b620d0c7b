//! The `oric` command: arguments, progress bars and printing.

mod archive;
mod debug;
mod disk;
mod force;
mod input;
mod notice;
mod options;
mod play;
mod progress;
mod roms;
mod run;
mod stdout;
mod table;
mod tape;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use oric_native::Interruption;
use oric_tape::text::printable;

/// The tape, or the condition that was waited for, failed.
const FAILED: u8 = 1;
/// The arguments or a file could not be used.
const UNUSABLE: u8 = 2;

/// An Oric-1 and Atmos emulator built around the cassette.
///
/// With no command it opens a window, and TAPE loads by itself.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    play: play::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Run without a window, repeatably, as fast as the host allows
    Run(Box<run::Args>),
    /// Step through a program or a load, forwards and backwards
    Debug(Box<debug::Args>),
    /// Find out whether the ROM loads a tape, and if not, where and why
    Verify(Box<verify::Args>),
    /// List, convert, rescue, make, play or record tapes
    #[command(subcommand)]
    Tape(tape::Command),
    /// List, extract or make the files of a Sedoric disk
    #[command(subcommand)]
    Disk(disk::Command),
    /// Make a folder of recordings into one TAP for each program, and a catalogue
    Archive(archive::Args),
    /// List or install ROMs
    #[command(subcommand)]
    Rom(roms::Command),
    /// Print a script that completes oric's arguments in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    show_warnings();
    Interruption::end_tidily();
    let cli = parse_arguments();
    let mut result = match cli.command {
        None => play::run(cli.play),
        Some(Command::Run(args)) => run::run(&args),
        Some(Command::Debug(args)) => debug::run(&args),
        Some(Command::Verify(args)) => verify::run(&args),
        Some(Command::Tape(command)) => tape::run(command),
        Some(Command::Disk(command)) => disk::run(&command),
        Some(Command::Archive(args)) => archive::run(&args),
        Some(Command::Rom(command)) => roms::run(command),
        Some(Command::Completions { shell }) => print_completions(shell),
    };
    if let Some(fault) = stdout::fault().filter(|it| it.kind() != io::ErrorKind::BrokenPipe) {
        log::error!("the standard output: {fault}");
        result = result.map(|_| ExitCode::from(UNUSABLE));
    }
    result.unwrap_or_else(|error| {
        // A reader that has seen enough, such as `head`, needs no complaint.
        if error.downcast_ref().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe) {
            log::error!("{error:#}");
        }
        ExitCode::from(UNUSABLE)
    })
}

/// Sends this project's log to stderr. `ORIC_LOG` takes `env_logger`'s filters, for more or less.
fn show_warnings() {
    env_logger::Builder::from_env(env_logger::Env::new().filter_or("ORIC_LOG", "oric=info"))
        .format(|output, record| {
            let label = match record.level() {
                log::Level::Error => "error: ",
                log::Level::Warn => "warning: ",
                _ => "",
            };
            writeln!(output, "{label}{}", printable_lines(&record.args().to_string()))
        })
        .init();
}

/// A message may name a file, and a name may hold codes that would steer the terminal.
fn printable_lines(message: &str) -> String {
    message.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// clap's complaints quote arguments as they are, so it is shown them in a printable form.
fn parse_arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|complaint| {
        let shown = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()));
        Cli::try_parse_from(shown).err().unwrap_or(complaint).exit()
    })
}

fn print_completions(shell: clap_complete::Shell) -> anyhow::Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "oric", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
