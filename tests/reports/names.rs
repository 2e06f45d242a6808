//! Patterns, mismatches and named words, on the command line and on the server.

use std::fs;

use serde_json::{Value, json};

use crate::commands::column;
use crate::naive::draw;
use crate::support::{LAMBDA, Server, oddmer, oddmer_with_input};

const SITES: &[u8] = b"Enzyme;Site\r\nEcoRI;G^AATTC\r\n=Xho I;C/TCGAG\r\nPaeR7I;CTCGAG\r\n";

fn with_sites(arguments: &[&str]) -> String {
    oddmer_with_input(&[arguments, &["--words-file", "-"]].concat(), SITES).ok()
}

#[test]
fn names_reach_every_table() {
    let (names, words) = (["EcoRI", "'=Xho I", "PaeR7I"], ["GAATTC", "CTCGAG", "CTCGAG"]);
    let table = with_sites(&["query", LAMBDA]);
    assert_eq!(
        [column(&table, "name"), column(&table, "word"), column(&table, "count")],
        [names, words, ["5", "1", "1"]]
    );
    assert!(table.starts_with("word\tlength\t"));
    let table = with_sites(&["locate", LAMBDA, "--limit", "1"]);
    assert_eq!([column(&table, "name"), column(&table, "start")], [names, ["21226", "33498", "33498"]]);
    let table = with_sites(&["matrix", LAMBDA, "--score", "count"]);
    assert_eq!([column(&table, "name"), column(&table, "lambda")], [names, ["5", "1", "1"]]);
    assert_eq!(column(&with_sites(&["survey", LAMBDA]), "name")[..3], ["EcoRI", "EcoRI", "'=Xho I"]);
    let bed = with_sites(&["locate", LAMBDA, "--format", "bed"]);
    assert!(bed.lines().nth(5).unwrap().ends_with("\t33497\t33503\t=Xho I\t0\t+"), "{bed}");
}

#[test]
fn the_enzymes_are_built_in() {
    let table = oddmer(&["locate", LAMBDA, "--enzymes"]).ok();
    assert_eq!(column(&table, "name").iter().filter(|&&name| name == "XcmI").count(), 12);
    assert!(oddmer_with_input(&["query", "-", "--enzymes"], b">p\nMKVLEEQW\n").failed(2).contains("needs DNA"));
}

#[test]
fn the_server_gives_the_same_names_and_mismatches() {
    let server = Server::start(&["--demo"]);
    let named = [("EcoRI", "G^AATTC"), ("=Xho I", "C/TCGAG"), ("PaeR7I", "CTCGAG")];
    let body = json!({"words": named.map(|(name, word)| json!({"name": name, "word": word}))});
    let printed = |arguments: &[&str]| -> Value {
        let text = with_sites(&[arguments, &[LAMBDA, "--json", "--mismatches", "1"]].concat());
        serde_json::from_str(text.lines().next().unwrap()).unwrap()
    };
    let reports = server.post("/index/lambda/substring?mismatches=1", &body).json(200);
    assert_eq!((&reports, &reports["results"][1]["name"]), (&printed(&["query"]), &json!("=Xho I")));
    assert!(server.put("/collection/all", &json!({"indexes": ["lambda"]})).status < 300);
    let matrix = server.post("/collection/all/matrix?mismatches=1", &body).json(200);
    assert_eq!((&matrix, &matrix["names"][2]), (&printed(&["matrix"]), &json!("PaeR7I")));
    let positions = server.get("/index/lambda/substring/G%5EAATTC/positions?mismatches=1&name=EcoRI").json(200);
    assert_eq!((&positions, &positions["total"]), (&printed(&["locate"]), &reports["results"][0]["count"]));
    assert_eq!(
        server.get("/index/lambda/substring/GAATTC/density?mismatches=1").json(200)["total"],
        positions["total"]
    );

    let matrix = server.get("/collection/all/matrix?score=count&words=GAATTC,GAN%7B1,1%7DTC").json(200);
    assert_eq!(matrix["values"], json!([[5.0], [148.0]]));
    let bad =
        |path: &str, body: Value| server.post(&format!("/index/lambda/{path}"), &body).json(400)["detail"].to_string();
    assert!(bad("substring", json!({"words": [{"name": "x", "site": "AC"}]})).contains("words[0]: expected a word"));
    assert!(bad("substring", json!({"words": ["AC", "CC[ATGG"]})).contains("not closed at position 3"));
    assert!(bad("substring?mismatches=2", json!({"words": ["AC"]})).contains("mismatches=1"));
}

#[test]
fn a_table_of_positions_gives_what_matched_and_bed_keeps_the_names_of_records() {
    let locate = |more: &[&str]| {
        let arguments = [&["locate", "-", "GGTCTC", "--strand", "both", "--mismatches", "1"], more].concat();
        oddmer_with_input(&arguments, b">-1_contig\nAAGGTCACAA\n>@read7\nGAGACC\n").ok()
    };
    let table = locate(&[]);
    assert_eq!([column(&table, "matched"), column(&table, "mismatches")], [["GGTCAC", "GGTCTC"], ["1", "0"]]);
    assert_eq!(column(&table, "record"), ["'-1_contig", "'@read7"]);
    assert_eq!(locate(&["--format", "bed"]), "-1_contig\t2\t8\tGGTCTC\t1\t+\n@read7\t0\t6\tGGTCTC\t0\t-\n");
}

#[test]
fn an_argument_may_list_words_with_commas_but_not_in_a_text() {
    let table = oddmer(&["query", LAMBDA, "GAATTC,GAN{1,1}TC", "ctag"]).ok();
    assert_eq!(column(&table, "count"), ["5", "148", "13"]);
    assert!(oddmer(&["locate", LAMBDA, "GAATTC,,AC"]).failed(1).contains("word 2: a word is empty"));
    assert_eq!(oddmer(&["wait", "THH,HHH", "--alphabet", "HT", "--json"]).json()["words"], json!(["THH", "HHH"]));
    let table = oddmer_with_input(&["query", "-", "a,b", "--alphabet", "text"], b"a,b a,b\n").ok();
    assert_eq!(column(&table, "count"), ["2"]);
}

#[test]
fn a_scan_can_be_piped_into_locate() {
    let scan = oddmer(&["scan", LAMBDA, "--limit", "3"]).ok();
    let positions = oddmer_with_input(&["locate", LAMBDA, "--words-file", "-"], scan.as_bytes()).ok();
    let counts = column(&scan, "count").into_iter().map(|count| count.parse().unwrap());
    let right = column(&scan, "word").into_iter().zip(counts).flat_map(|(word, count)| vec![word; count]);
    assert_eq!((column(&scan, "word").len(), column(&positions, "word")), (3, right.collect()));
    let nothing = scan.lines().next().unwrap().as_bytes();
    assert_eq!(oddmer_with_input(&["locate", LAMBDA, "--words-file", "-"], nothing).ok().lines().count(), 1);
    let reply = oddmer_with_input(&["query", LAMBDA, "--words-file", "-", "--json"], nothing).json();
    assert_eq!(reply, json!({"results": []}));
}

#[test]
fn a_long_list_streams_through_in_order_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(4);
    let words: Vec<String> = (0..40_000).map(|number| draw(&mut random, "ACGT", 5 + number % 9)).collect();
    let (folder, text) = (tempfile::tempdir().unwrap(), words.join("\n"));
    let list = folder.path().join("words.txt");
    let query = |more: &[&str]| oddmer(&[&["query", LAMBDA, "--words-file", list.to_str().unwrap()], more].concat());
    fs::write(&list, &text).unwrap();
    let table = query(&["--threads", "3"]).ok();
    assert!(column(&table, "word") == words && table == query(&["--threads", "1"]).ok());
    // With a cut mark a word is read as a pattern, and its row is made from nothing.
    fs::write(&list, words.join("^\n")).unwrap();
    assert!(table == query(&[]).ok());
    assert_eq!(query(&["--json"]).json()["results"][39_999]["word"], json!(words[39_999]));

    fs::write(&list, format!("{text}\nCTXG\n{text}")).unwrap();
    assert!(query(&["--threads", "3"]).failed(1).contains("words.txt: line 40001: \"CTXG\""));
    fs::write(&list, words[..5000].join("\n") + "\nCTXG").unwrap();
    assert_eq!(query(&[]).stdout, "");
}

#[test]
fn names_reach_word_sets_and_waits() {
    let server = Server::start(&["--demo"]);
    let run = |arguments: &[&str]| {
        oddmer_with_input(&[arguments, &["GATC", "--words-file", "-"]].concat(), b"=Eco RI\tg^aattc\n").ok()
    };
    let mut body = json!({"words": ["GATC", {"name": "=Eco RI", "word": "g^aattc"}]});
    for (command, route) in [
        ("gf", "generating-function"),
        ("moments", "moments"),
        ("wait", "waiting-time"),
        ("distribution", "distribution"),
    ] {
        let printed: Value = serde_json::from_str(&run(&[command, "--index", LAMBDA, "--json"])).unwrap();
        assert_eq!((&printed["names"], &printed["words"]), (&json!([null, "=Eco RI"]), &json!(["GATC", "GAATTC"])));
        assert_eq!(server.post(&format!("/index/lambda/{route}"), &body).json(200), printed);
        if command != "distribution" {
            assert_eq!(server.post(&format!("/{route}"), &body).json(200)["names"], printed["names"]);
            let table = run(&[command]);
            let names = column(&table, "word").into_iter().map(|word| if word == "GAATTC" { "'=Eco RI" } else { "" });
            assert!(table.contains("Eco RI") && names.eq(column(&table, "name")), "{table}");
        }
    }
    body["words"][1] = json!({"name": "EcoRI"});
    assert!(server.post("/moments", &body).problem(400, "invalid_parameter").contains("words[1]"));
    assert!(server.post("/moments", &json!({"words": ["GATC"]})).json(200).get("names").is_none());
}
