//! Published results for E. coli K-12.

use crate::support::{ECOLI, oddmer};
use crate::{index_of, scanned, words};

/// Schbath and Hoebeke, R'MES, Table 1. Their release of the genome differs slightly.
#[test]
#[ignore = "needs Debian's ragout-examples"]
fn the_most_avoided_hexamers_are_the_published_ones() {
    let flags = "--model m4 --min-length 6 --max-length 6 --direction under --sort z --limit 4 --json";
    let reply = oddmer(&[&["scan", ECOLI][..], &flags.split(' ').collect::<Vec<_>>()].concat()).json();
    assert_eq!(words(&reply["anomalies"]), ["GGCGCC", "GCCGGC", "CTGCAG", "AGCGCT"]);
    for (report, published) in reply["anomalies"].as_array().unwrap().iter().zip([-57.08, -48.09, -33.69, -30.46]) {
        assert!((report["z"].as_f64().unwrap() - published).abs() < 0.25, "{report}");
    }
}

#[test]
#[ignore = "needs Debian's ragout-examples"]
fn the_favoured_words_and_the_longest_repeat_are_the_known_ones() {
    let index = index_of(std::fs::read(ECOLI).unwrap());
    let favoured = scanned(&index, "min_length=6&max_length=6&direction=over&sort=z");
    assert_eq!(favoured.anomalies[0].word.as_deref(), Some("TCCGGC"));
    let repeats = scanned(&index, "model=m0&min_length=2815");
    assert_eq!((repeats.total, repeats.anomalies[0].length, repeats.anomalies[0].count), (1, 2815, 2));
}
