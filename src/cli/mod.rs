//! The command line. Not part of the library's interface.

mod commands;
mod input;
mod output;
mod progress;
mod word_rows;
mod word_set_input;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::error::Limit;

/// Finds the words a genome has too often or too rarely.
#[derive(Parser)]
#[command(name = "oddmer", version, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    run(std::env::args_os().collect()).into()
}

/// Runs the program and gives its exit code. The first argument is its name.
pub fn run(arguments: Vec<OsString>) -> u8 {
    #[cfg(feature = "failpoints")]
    let _scenario = crate::fail_points::arm();
    crate::index::survive_lost_files();
    match Arguments::try_parse_from(arguments).unwrap_or_else(|error| with_tip(error).exit()).command.run() {
        Ok(()) => 0,
        Err(error) => {
            let error = error.with_remedy(remedy);
            output::note(format_args!("error: {error}"));
            error.code().exit_code()
        }
    }
}

/// Tells a user who named one file too many how to join them.
fn with_tip(mut error: clap::Error) -> clap::Error {
    if let (ErrorKind::UnknownArgument, Some(ContextValue::String(extra))) =
        (error.kind(), error.get(ContextKind::InvalidArg))
        && Path::new(extra).is_file()
    {
        let tip = input::second_file(Path::new(extra));
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// How a user of the command line gets around a limit of the library.
fn remedy(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::AllowedMemory => Some("raise --memory"),
        Limit::SystemMemory => Some("set --memory to what there is"),
        Limit::PositionsPage => Some("use --format bed to have them all"),
        Limit::AnomaliesPage => Some("use --format tsv"),
        Limit::DecompressedBytes => Some("unpack it first"),
        Limit::Time | Limit::Letters | Limit::Nesting | Limit::OneMember => None,
    }
}
