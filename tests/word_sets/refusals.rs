//! Bad input, and requests that are too large.

use std::time::Duration;

use oddmer::{Code, Control};
use serde_json::{Value, json};

use crate::{ask, try_ask};

const GF: &str = "generating-function";

/// The limit on time shows that a refusal comes from an estimate, not from doing the work.
#[track_caller]
fn refused(route: &str, body: Value, code: Code, cause: &str) {
    let error = try_ask(route, &body, &Control::default().with_time_limit(Duration::from_secs(20))).unwrap_err();
    assert!(error.code() == code && error.detail().contains(cause), "{error:?}");
}

/// Words of two letters, which overlap each other in many ways.
fn tangle(count: usize) -> Vec<String> {
    let word = |number: usize| (0..10).map(|place| ['A', 'C'][(number * 397) >> place & 1]).collect();
    (1..=count).map(word).collect()
}

#[test]
fn bad_words_and_models_are_refused_on_every_route() {
    for route in [GF, "moments", "distribution"] {
        let body = |words: Value, model: Value| match route {
            GF => json!({"words": words, "model": model}),
            _ => json!({"words": words, "model": model, "length": 5}),
        };
        let coin = || json!({"alphabet": "HT"});
        refused(route, body(json!([]), coin()), Code::InvalidWord, "at least one word");
        refused(route, body(json!(["H", ""]), coin()), Code::InvalidWord, "empty");
        refused(route, body(json!(["HT", "HT"]), coin()), Code::InvalidWord, "repeated");
        refused(route, body(json!(["HX"]), coin()), Code::InvalidWord, "'X' at position 2");
        refused(
            route,
            body(json!(["H"]), json!({"letters": {"H": -0.5, "T": 1.5}})),
            Code::InvalidModel,
            "from 0 to 1",
        );
        refused(
            route,
            body(json!(["H"]), json!({"letters": {"H": 0.5, "T": 0.6}})),
            Code::InvalidModel,
            "add up to 1.1",
        );
        let rounded = ask(route, body(json!(["A"]), json!({"meme": "A 0.2462\nC 0.2542\nG 0.2537\nT 0.2460\n"})));
        assert!(rounded["warnings"][0].as_str().unwrap().contains("1.0001"), "{rounded}");
    }
}

#[test]
fn a_request_that_makes_no_sense_says_why() {
    let markov = json!({"transitions": {"a": {"a": 0.5, "b": 0.5}, "b": {"a": 1}}});
    let invalid = |route, body, cause| refused(route, body, Code::InvalidParameter, cause);
    invalid(GF, json!({"words": ["ab"], "model": markov, "method": "clusters"}), "independent letters");
    invalid(GF, json!({"words": ["GATC", "AT"], "languages": true}), "\"AT\" lies inside \"GATC\"");
    invalid("moments", json!({"words": ["A", "C"], "mixed": [[1]]}), "one exponent for each word");
    invalid("moments", json!({"words": ["A"], "length": 2.5}), "whole number");
    invalid("distribution", json!({"words": ["A"]}), "length is missing");
    refused(GF, json!({"words": ["bb"], "model": markov, "languages": true}), Code::Unreachable, "never produces");
}

#[test]
fn what_is_too_large_is_refused_with_its_limit() {
    let markov = json!({"transitions": {"a": {"a": 0.3, "b": 0.7}, "b": {"a": 0.9, "b": 0.1}}});
    for (route, body, cause) in [
        (GF, json!({"words": tangle(30)}), "the generating function would take"),
        (GF, json!({"words": tangle(30), "method": "automaton"}), "the generating function would take"),
        (GF, json!({"words": tangle(101)}), "up to 100 words"),
        (GF, json!({"words": ["A".repeat(100_000)]}), "5000 states"),
        (GF, json!({"words": ["A", "C", "G"], "series": 300}), "the series would take"),
        ("moments", json!({"words": ["A"], "length": "1e19"}), "the limit is 1000000000000000000"),
        ("moments", json!({"words": ["A"], "mixed": [[21]]}), "the limit is 20"),
        ("moments", json!({"words": ["ab"], "model": markov, "length": 1e9, "exact": true}), "leave out exact"),
        ("distribution", json!({"words": ["GATC"], "length": 1e6, "exact": true}), "leave out exact"),
        ("distribution", json!({"words": ["GA", "AT", "TC"], "length": 1e4, "joint": true}), "leave out joint"),
        (
            "distribution",
            json!({"words": ["A"], "length": 1e18, "observed": 1e17, "max_count": 0}),
            "with all their digits",
        ),
        ("distribution", json!({"words": ["A"], "length": 9, "max_count": 1_000_000}), "the limit is 200000"),
    ] {
        refused(route, body, Code::LimitExceeded, cause);
    }
}

#[test]
fn work_stops_at_a_deadline_and_when_canceled() {
    let canceled = Control::default();
    canceled.cancel();
    for (route, body) in [
        (GF, json!({"words": tangle(10)})),
        ("moments", json!({"words": tangle(1000), "length": 1e9})),
        ("distribution", json!({"words": ["ACA"], "length": 3000, "exact": true})),
    ] {
        let hurried = Control::default().with_time_limit(Duration::from_millis(20));
        assert_eq!(try_ask(route, &body, &hurried).unwrap_err().code(), Code::DeadlineExceeded, "{route}");
        assert_eq!(try_ask(route, &body, &canceled).unwrap_err().code(), Code::Canceled, "{route}");
    }
}
