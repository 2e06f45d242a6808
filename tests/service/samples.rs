//! Inputs whose right answers the tests work out for themselves.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{Client, oddmer_with_input};

/// GATTACA twice, in 16 letters.
pub const TINY: &str = ">tiny\nGATTACAGGATTACAC\n";

/// Random DNA as one FASTA record.
pub fn genome(seed: u64, letters: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let letters: String = (0..letters).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]).collect();
    format!(">r\n{letters}\n")
}

/// Counts by looking at every position.
pub fn naive_count(fasta: &str, word: &str) -> u64 {
    fasta.as_bytes().windows(word.len()).filter(|window| *window == word.as_bytes()).count() as u64
}

#[track_caller]
pub fn served_count(client: &Client, id: &str, word: &str) -> u64 {
    client.get(&format!("/index/{id}/substring/{word}")).json(200)["count"].as_u64().unwrap()
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// A few megabytes that decompress to one record of 32 GiB of `letter`.
pub fn bomb(letter: u8) -> Vec<u8> {
    let frame = zstd::encode_all(&vec![letter; 4 << 20][..], 1).unwrap();
    [zstd::encode_all(&b">bomb\nACGTACGTACGT"[..], 1).unwrap(), frame.repeat(8192)].concat()
}

/// Uploads a file without waiting, and returns its job.
#[track_caller]
pub fn submit(client: &Client, id: &str, file: impl AsRef<[u8]>) -> Value {
    client.send("PUT", &format!("/index/{id}"), file).json(202)
}

pub fn job_path(job: &Value) -> String {
    format!("/job/{}", job["id"].as_str().unwrap())
}

/// Starts a build that reads gaps for longer than any test lasts.
pub fn endless_job(client: &Client, id: &str) -> Value {
    let job = submit(client, &format!("{id}?alphabet=dna&replace=true"), bomb(b'N'));
    client.poll(&job_path(&job), |reply| reply.json(200)["stage"] == "reading").json(200)
}

pub fn build(fasta: &str, output: &Path) {
    oddmer_with_input(&["build", "-", "-o", output.to_str().unwrap()], fasta.as_bytes()).ok();
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "never came true: {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Waits until a data folder holds this many index files and nothing else.
#[track_caller]
pub fn assert_tidy(data: &Path, indexes: usize) {
    let tidy = || files_in(&data.join("uploads")).is_empty() && files_in(&data.join("indexes")).len() == indexes;
    eventually("only the indexes are left", tidy);
}

/// `oddmer serve` under a limit of the shell's `ulimit`.
pub fn serve_under(limit: &str, data: &Path) -> Command {
    let mut command = Command::new("bash");
    command.args(["-c", &format!("ulimit {limit} && exec \"$@\""), "bash", env!("CARGO_BIN_EXE_oddmer"), "serve"]);
    command.arg("--data").arg(data);
    command
}

/// Opens a connection and sends these bytes.
pub fn connect(client: &Client, bytes: impl AsRef<[u8]>) -> TcpStream {
    let mut stream = TcpStream::connect(&client.address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    stream.write_all(bytes.as_ref()).unwrap();
    stream
}

/// All that comes until the server closes the connection.
pub fn rest(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

/// The value of one series of `/metrics`.
#[track_caller]
pub fn metric(client: &Client, series: &str) -> f64 {
    let text = client.get("/metrics").text;
    let value = text.lines().find_map(|line| line.strip_prefix(series)?.strip_prefix(' '));
    value.unwrap_or_else(|| panic!("no {series} in {text}")).parse().unwrap()
}
