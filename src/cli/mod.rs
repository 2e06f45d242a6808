//! The command line. Not part of the library's interface.

mod commands;
mod output;
mod progress;
mod source;
mod word_set_input;

use std::process::ExitCode;

use clap::Parser;

/// Finds the words a genome has too often or too rarely.
#[derive(Parser)]
#[command(name = "oddmer", version, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    match Arguments::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format_args!("error: {error}"));
            ExitCode::from(error.code().exit_code())
        }
    }
}
