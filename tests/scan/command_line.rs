//! `oddmer scan` and `oddmer compare`.

use crate::support::{LAMBDA, oddmer, oddmer_with_input};

#[test]
fn a_pipe_gets_tsv_whatever_the_source_and_the_threads() {
    let table = oddmer(&["scan", LAMBDA, "--limit", "all"]).ok();
    assert!(table.starts_with("word\tlength\t") && table.lines().count() > 50, "{table}");
    let file = std::fs::read(LAMBDA).unwrap();
    assert_eq!(oddmer_with_input(&["scan", "-", "--limit", "all", "--threads", "1"], &file).ok(), table);
    assert_eq!(oddmer(&["scan", LAMBDA, "--limit", "all", "--threads", "5", "--format", "tsv"]).ok(), table);
}

#[test]
fn a_genome_does_not_differ_from_itself() {
    let reply = oddmer(&["compare", LAMBDA, LAMBDA, "--json"]).json();
    assert_eq!((&reply["length"], &reply["total"]), (&6.into(), &0.into()));
    assert!(reply["correlation"].as_f64().unwrap() > 0.999_999);
}

#[test]
fn bad_usage_exits_with_2() {
    assert!(oddmer(&["scan", LAMBDA, "--min-length", "7", "--max-length", "6"]).failed(2).contains("at least 7"));
    assert!(oddmer(&["scan", LAMBDA, "--max-e-value", "small"]).failed(2).contains("or inf"));
    assert!(oddmer(&["scan", LAMBDA, "--json", "--format", "meme"]).failed(2).contains("--json"));
    assert!(oddmer(&["compare", "-", "-"]).failed(2).contains("standard input"));
}
