//! Small indexes, and the slow plain answers that they are held against.

use oddmer::analysis::{ReportOptions, WordReport};
use oddmer::model::VarianceKind;
use oddmer::sequence::{Alphabet, ReadOptions, Sequence};
use oddmer::words::Strand;
use oddmer::{Control, Index};

pub fn fasta(records: &[impl AsRef<str>]) -> String {
    records.iter().enumerate().map(|(number, record)| format!(">r{number}\n{}\n", record.as_ref())).collect()
}

pub fn index_of(file: &[u8], alphabet: Alphabet) -> Index {
    let mut options = ReadOptions::default();
    options.alphabet = Some(alphabet);
    let sequence = Sequence::from_bytes(file, "test", &options, &Control::default()).unwrap();
    Index::build_temporary(&sequence, &Default::default(), &Control::default()).unwrap()
}

pub fn dna(records: &[impl AsRef<str>]) -> Index {
    index_of(fasta(records).as_bytes(), Alphabet::Dna)
}

/// Letters drawn evenly from `pool`, in which they may repeat.
pub fn draw(random: &mut fastrand::Rng, pool: &str, length: usize) -> String {
    (0..length).map(|_| char::from(pool.as_bytes()[random.usize(..pool.len())])).collect()
}

pub fn options(model: &str, variance: VarianceKind, strand: Strand) -> ReportOptions<'static> {
    let mut options = ReportOptions::default();
    (options.model, options.variance, options.strand) = (Some(model.parse().unwrap()), Some(variance), strand);
    options
}

pub fn report(index: &Index, word: &str, options: &ReportOptions) -> WordReport {
    index.report(word, options, &Control::default()).unwrap()
}

pub fn reverse_complement(word: &str) -> String {
    word.chars().rev().map(|letter| b"TGCA"["ACGT".find(letter).unwrap()] as char).collect()
}

/// The distinct words that a pattern stands for.
pub fn family(pattern: &str, strand: Strand) -> Vec<String> {
    let mut words = vec![String::new()];
    for code in pattern.chars() {
        let letters = match code {
            'N' => "ACGT".to_owned(),
            'R' => "AG".to_owned(),
            'W' => "AT".to_owned(),
            letter => letter.to_string(),
        };
        words = words.iter().flat_map(|word| letters.chars().map(move |letter| format!("{word}{letter}"))).collect();
    }
    if strand == Strand::Both {
        words.extend(words.clone().iter().map(|word| reverse_complement(word)));
    }
    words.sort();
    words.dedup();
    words
}

pub fn count(records: &[impl AsRef<str>], word: &str) -> usize {
    let windows = records.iter().flat_map(|record| record.as_ref().as_bytes().windows(word.len()));
    windows.filter(|&window| window == word.as_bytes()).count()
}

/// W(length).
pub fn places(records: &[String], length: usize) -> usize {
    records.iter().flat_map(|record| record.split('N')).map(|run| (run.len() + 1).saturating_sub(length)).sum()
}

#[track_caller]
pub fn assert_close(found: Option<f64>, right: f64, tolerance: f64, case: impl std::fmt::Debug) {
    let found = found.unwrap_or_else(|| panic!("nothing for {right}: {case:?}"));
    assert!((found - right).abs() <= tolerance * right.abs().max(1e-3), "{found} for {right}: {case:?}");
}
