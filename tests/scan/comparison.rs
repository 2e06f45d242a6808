//! What sets two genomes apart.

use fastrand::Rng;
use oddmer::Control;
use oddmer::analysis::scan::{CompareRequest, compare};

use crate::support::Server;
use crate::{fasta, index_of, uniform, words};

/// A random genome with `word` written once in every thousand letters.
fn favouring(word: &[u8], seed: u64, length: usize) -> Vec<u8> {
    let mut genome = uniform(&mut Rng::with_seed(seed), length);
    genome.chunks_mut(1000).for_each(|chunk| chunk[..word.len()].copy_from_slice(word));
    fasta([&genome[..]])
}

#[test]
fn a_word_that_one_genome_favours_comes_first() {
    let server = Server::start(&[]);
    server.upload("a", favouring(b"GAATTC", 1, 300_000));
    server.upload("b", favouring(b"", 2, 200_000));
    let reply = server.get("/index/a/compare/b?model=m0").json(200);
    let first = &reply["differences"][0];
    assert_eq!(first["word"], "GAATTC");
    assert_eq!(first["first"], server.get("/index/a/substring/GAATTC").json(200));
    assert_eq!(first["second"], server.get("/index/b/substring/GAATTC").json(200));
    assert_eq!(reply["plot"]["points"].as_array().unwrap().len(), 4096);

    let reversed = server.get("/index/b/compare/a?model=m0").json(200);
    let [there, back] = [first, &reversed["differences"][0]].map(|word| word["difference"].as_f64().unwrap());
    assert!(there > 8.0 && (there + back).abs() < 1e-9, "{there} {back}");
    let table = server.get("/index/a/compare/b?model=m0&format=tsv").text;
    let listed: Vec<_> = table.lines().skip(1).map(|line| &line[..6]).collect();
    assert_eq!(listed, words(&reply["differences"]));
}

/// The word's z-score is three times as large in the larger genome, but it is as exceptional in both.
#[test]
fn size_alone_makes_no_difference() {
    let (large, small) = (index_of(favouring(b"GAATTC", 3, 900_000)), index_of(favouring(b"GAATTC", 4, 100_000)));
    for query in ["", "model=m0", "model=m2&strand=both", "length=8"] {
        let request: CompareRequest = serde_urlencoded::from_str(query).unwrap();
        assert_eq!(compare(&large, &small, &request, &Control::default()).unwrap().total, 0, "{query}");
    }
}

/// Both expect 3 of each letter. Of the 10 A's, 9 are in the first: twice (10 + 1)/2^10.
#[test]
fn the_p_value_is_that_of_a_binomial_split() {
    let (first, second) = (index_of(">a\nAAAAAAAAACGT\n"), index_of(">b\nACCCGGGGTTTT\n"));
    let request: CompareRequest = serde_urlencoded::from_str("model=uniform&length=1&max_e_value=inf").unwrap();
    let comparison = compare(&first, &second, &request, &Control::default()).unwrap();
    let top = &comparison.differences[0];
    assert_eq!((top.word.as_deref(), comparison.total), (Some("A"), 4));
    assert!((top.p_value.unwrap() - 22.0 / 1024.0).abs() < 1e-12);
    assert!((top.e_value.unwrap() - 88.0 / 1024.0).abs() < 1e-12);
}
