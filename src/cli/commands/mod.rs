//! The commands, in the order of the help.

mod anomalies;
mod reports;
mod waiting;
mod word_sets;

use crate::error::Result;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    Reports(Box<reports::Command>),
    #[command(flatten)]
    Anomalies(Box<anomalies::Command>),
    #[command(flatten)]
    WordSets(Box<word_sets::Command>),
    #[command(flatten)]
    Waiting(Box<waiting::Command>),
}

impl Command {
    pub(super) fn run(self) -> Result<()> {
        match self {
            Command::Reports(command) => command.run(),
            Command::Anomalies(command) => command.run(),
            Command::WordSets(command) => command.run(),
            Command::Waiting(command) => command.run(),
        }
    }
}
