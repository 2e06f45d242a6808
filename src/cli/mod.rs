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
    #[cfg(feature = "failpoints")]
    let _scenario = arm_fail_points();
    match Arguments::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format_args!("error: {error}"));
            ExitCode::from(error.code().exit_code())
        }
    }
}

/// `FAILPOINTS` makes steps fail, as the crate `fail` describes. `KILL_AT` names a step at which the process is killed.
#[cfg(feature = "failpoints")]
fn arm_fail_points() -> fail::FailScenario<'static> {
    use rustix::process::{Signal, getpid, kill_process};
    let scenario = fail::FailScenario::setup();
    if let Ok(step) = std::env::var("KILL_AT") {
        let kill = || kill_process(getpid(), Signal::KILL).expect("a process may kill itself");
        fail::cfg_callback(step, kill).expect("any name can be armed");
    }
    scenario
}
