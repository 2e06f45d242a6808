//! The anomaly scan and the comparison of two indexes, as a user meets them. Unit tests hold the lists against brute force.

mod command_line;
mod comparison;
mod http;
mod random_genomes;
mod real_genomes;
#[path = "../support/mod.rs"]
pub mod support;

use fastrand::Rng;
use oddmer::analysis::scan::{Anomalies, ScanRequest, scan};
use oddmer::sequence::Sequence;
use oddmer::{Control, Index};
use serde_json::Value;

fn fasta<'a>(records: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
    records.into_iter().flat_map(|record| [b">r\n", record, b"\n"].concat()).collect()
}

fn index_of(file: impl AsRef<[u8]>) -> Index {
    let sequence = Sequence::from_bytes(file, "genome", &Default::default(), &Control::default()).unwrap();
    Index::build_temporary(&sequence, &Default::default(), &Control::default()).unwrap()
}

fn scanned(index: &Index, query: &str) -> Anomalies {
    let request: ScanRequest = serde_urlencoded::from_str(query).unwrap();
    scan(index, None, &request, &Control::default()).unwrap()
}

fn uniform(random: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| b"ACGT"[random.usize(..4)]).collect()
}

fn words(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|report| report["word"].as_str().unwrap()).collect()
}
