//! The `oric` command: arguments, finding ROMs, progress bars and printing.

mod files;
mod options;
mod play;
mod progress;
mod roms;
mod run;
mod tape;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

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
    /// Find out whether the ROM loads a tape, and if not, where and why
    Verify(Box<verify::Args>),
    /// List, convert, rescue or wear tapes
    #[command(subcommand)]
    Tape(tape::Command),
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
    let cli = Cli::parse();
    let result = match cli.command {
        None => play::run(cli.play),
        Some(Command::Run(args)) => run::run(&args),
        Some(Command::Verify(args)) => verify::run(&args),
        Some(Command::Tape(command)) => tape::run(command),
        Some(Command::Rom(command)) => roms::run(command),
        Some(Command::Completions { shell }) => print_completions(shell),
    };
    result.unwrap_or_else(|error| {
        // A reader that has seen enough, such as `head`, needs no complaint.
        if error
            .downcast_ref::<io::Error>()
            .is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            log::error!("{error:#}");
        }
        ExitCode::from(UNUSABLE)
    })
}

/// Sends this project's log to stderr. `ORIC_LOG` takes `env_logger`'s filters, for more or less.
fn show_warnings() {
    env_logger::Builder::from_env(env_logger::Env::new().filter_or("ORIC_LOG", "oric=info"))
        .format(|output, record| match record.level() {
            log::Level::Error => writeln!(output, "error: {}", record.args()),
            log::Level::Warn => writeln!(output, "warning: {}", record.args()),
            _ => writeln!(output, "{}", record.args()),
        })
        .init();
}

fn print_completions(shell: clap_complete::Shell) -> anyhow::Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "oric", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
