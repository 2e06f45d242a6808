//! Runs the real binary, as a command and as a server.
//!
//! Include it with `#[path = "../support/mod.rs"] pub mod support;`. The `pub` keeps unused parts from warning.

mod client;
mod server;

use std::io::Write;
use std::process::{Command, Stdio};

pub use client::{Client, Reply};
pub use server::Server;

/// Phage lambda, as plain FASTA.
pub const LAMBDA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/lambda.fa");
/// E. coli K-12, gzipped, from Debian's ragout-examples.
pub const ECOLI: &str = "/usr/share/doc/ragout/examples/E.Coli/references/MG1655-K12.fasta.gz";

/// The binary, with no setting from the environment.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_oddmer"));
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("ODDMER_")) {
        command.env_remove(name);
    }
    command
}

/// Runs the binary to its end.
pub fn oddmer(arguments: &[&str]) -> Run {
    oddmer_with_input(arguments, b"")
}

/// Runs the binary to its end with this standard input.
pub fn oddmer_with_input(arguments: &[&str], input: &[u8]) -> Run {
    let mut command = command();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    Run {
        code: output.status.code().expect("the program was killed"),
        stdout: String::from_utf8_lossy(&output.stdout).into(),
        stderr: String::from_utf8_lossy(&output.stderr).into(),
    }
}

/// A finished command.
#[derive(Debug)]
pub struct Run {
    /// Its exit code.
    pub code: i32,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Run {
    /// The output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}", self.stderr);
        self.stdout
    }

    /// The same, as JSON.
    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// The message of a command that must have exited with `code`.
    #[track_caller]
    pub fn failed(self, code: i32) -> String {
        assert_eq!(self.code, code, "{self:?}");
        self.stderr
    }
}
