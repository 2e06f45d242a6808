//! Answers computed elsewhere, and the closed forms of the literature.

use serde_json::{Value, json};

use super::*;

#[test]
fn every_reference_case_is_met() {
    let file: Value =
        serde_json::from_str(include_str!("../../../../tests/data/reference/waiting-times.json")).unwrap();
    let cases = file["cases"].as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let comparisons = case.get("comparison_moments").is_some();
        let reply = ask(
            json!({"words": case["words"], "model": case["model"], "moments": 4, "comparisons": comparisons, "exact": true}),
        );
        let exact = serde_json::to_value(&reply.exact).unwrap();
        for field in ["moments", "first", "comparison_moments"] {
            assert_eq!(exact[field], case[field], "{field} of {case}");
        }
        assert_doubles_match_fractions(&reply);
    }
}

/// Equations (11) and (12) of Zhang and Jin (2021), with P(a) = 1/3 and P(b) = 2/3.
fn closed_forms<T: Scalar>(word: &[u8]) -> (T, T) {
    let (mut inverse, mut mean, mut weighted) = (T::one(), T::zero(), T::zero());
    for length in 1..=word.len() {
        inverse = inverse * T::from_u64(3) / T::from_u64(if word[length - 1] == b'a' { 1 } else { 2 });
        if word.ends_with(&word[..length]) {
            mean.add_assign_ref(&inverse);
            weighted.add_product(&T::from_u64(2 * length as u64 - 1), &inverse);
        }
    }
    (mean.clone(), mean.times(&mean) - weighted)
}

#[test]
fn mean_and_variance_are_the_closed_forms() {
    let model = json!({"letters": {"a": "1/3", "b": "2/3"}});
    let mut random = fastrand::Rng::with_seed(1);
    for length in 1..60 {
        for word in [random_word(&mut random, "ab", length), fibonacci_word(length), "a".repeat(length)] {
            let exact = ask(json!({"words": [word], "model": model, "exact": true})).exact.unwrap();
            assert_eq!((fraction(&exact.mean), fraction(&exact.variance)), closed_forms(word.as_bytes()));
        }
    }
    for word in [random_word(&mut random, "ab", 100_000), fibonacci_word(100_000), "aab".repeat(10_000)] {
        let (reply, (mean, variance)) = (ask(json!({"words": [word], "model": model})), closed_forms(word.as_bytes()));
        assert_eq!((reply.mean, reply.variance), (None, None));
        assert_log(reply.log10_mean, mean);
        assert_log(reply.log10_variance, variance);
    }
}

#[test]
fn the_visits_of_two_heads_are_those_of_the_textbook() {
    let reply = ask(json!({"words": ["HH"], "model": {"alphabet": "HT"}, "visits": true, "exact": true}));
    assert_eq!(reply.visits.as_ref().unwrap().states, ["", "H"]);
    assert_eq!(
        serde_json::to_value(reply.exact.unwrap().visits).unwrap(),
        json!({
            "mean": [["4", "2"], ["2", "2"]],
            "variance": [["12", "2"], ["10", "2"]],
            "probability": [["3/4", "1"], ["1/2", "1/2"]],
            "states_visited": ["2", "3/2"],
        })
    );
}

#[test]
fn a_family_waits_as_its_members_do_together() {
    let model = json!({"letters": {"A": 0.1, "C": 0.2, "G": 0.3, "T": 0.4}});
    let family = ask(json!({"words": ["gaY", "AAA"], "strand": "both", "model": model, "exact": true})).exact.unwrap();
    let members =
        ask(json!({"words": ["GAC", "GAT", "GTC", "ATC", "AAA", "TTT"], "model": model, "exact": true})).exact.unwrap();
    assert_eq!(family.moments, members.moments);
    assert_eq!(fraction(&family.first[1]), fraction(&members.first[4]) + fraction(&members.first[5]));
}
