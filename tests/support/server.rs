//! A server process on a free port.

use std::io::{BufRead, BufReader};
use std::ops::Deref;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

use tempfile::{NamedTempFile, TempDir};

use super::Client;

/// A running server, which is also a [`Client`] of itself. Dropping it kills the process.
pub struct Server {
    client: Client,
    child: Child,
    log: NamedTempFile,
    _data: Option<TempDir>,
}

impl Server {
    /// Starts `oddmer serve` with these arguments on a new data folder. `--demo` gives the index `lambda`.
    pub fn start(arguments: &[&str]) -> Server {
        let data = tempfile::tempdir().unwrap();
        let mut server = Server::start_in(data.path(), arguments);
        server._data = Some(data);
        server
    }

    /// The same, on a given data folder.
    pub fn start_in(data: &Path, arguments: &[&str]) -> Server {
        Server::spawn(super::command().arg("serve").arg("--data").arg(data).args(arguments))
    }

    /// Starts a command that takes the flags of `serve`, and waits for its address.
    pub fn spawn(command: &mut Command) -> Server {
        if !command.get_args().any(|argument| argument == "--listen") {
            command.args(["--listen", "127.0.0.1:0"]);
        }
        let log = NamedTempFile::new().unwrap();
        let mut child = command.stdout(Stdio::piped()).stderr(log.reopen().unwrap()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address = line.split_once("http://").map_or("", |(_, address)| address.trim_end());
        let server = Server { client: Client::new(address), child, log, _data: None };
        assert!(!address.is_empty(), "the server did not start: {}", server.log());
        server
    }

    /// What the server has written to standard error.
    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    /// The id of the process.
    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// Sends SIGTERM.
    pub fn terminate(&self) {
        let pid = rustix::process::Pid::from_child(&self.child);
        rustix::process::kill_process(pid, rustix::process::Signal::TERM).unwrap();
    }

    /// Waits for the process to end.
    pub fn wait(&mut self) -> ExitStatus {
        self.child.wait().unwrap()
    }
}

impl Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
