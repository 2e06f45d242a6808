//! Moments at lengths and sizes where doubles alone would fail.

use serde_json::json;

use crate::{ask, assert_near};

#[test]
fn a_variance_that_does_not_grow_survives_a_length_of_1e18() {
    // The counts of ab and ba differ by at most 1, and a with bab has no covariance at all.
    let reply = ask(
        "moments",
        json!({"words": ["a", "bab"], "model": {"letters": {"a": "1/3", "b": "2/3"}}, "length": "1e18"}),
    );
    assert_eq!((&reply["covariance"][0][1], &reply["log10_covariance"][0][1]), (&json!(0.0), &json!(null)));
    assert_near(&reply["covariance"][0][0], 2e18 / 9.0, 1e-15);

    // Here the source alternates, so the count of a in an odd length depends on the first letter alone.
    let model = json!({"start": {"a": 0.3, "b": 0.7}, "transitions": {"a": {"b": 1}, "b": {"a": 1}}});
    let reply = ask("moments", json!({"words": ["a"], "model": model, "length": "999999999999999999"}));
    assert_near(&reply["covariance"][0][0], 0.21, 1e-15);
    assert_eq!(reply["per_letter"]["covariance"], json!([[0.0]]));

    // The a's before the first b are geometric.
    let model = json!({"start": {"a": 1}, "transitions": {"a": {"a": 0.5, "b": 0.5}, "b": {"b": 1}}});
    let reply = ask("moments", json!({"words": ["a"], "model": model, "length": "1e18", "mixed": [[3]]}));
    assert_eq!((&reply["mean"], &reply["covariance"]), (&json!([2.0]), &json!([[2.0]])));
    assert_near(&reply["mixed"][0], 26.0, 1e-15);
}

#[test]
fn letters_have_binomial_moments_at_any_length_and_chance() {
    let model = json!({"letters": {"a": "0.99999999999999999999", "b": "1e-20"}});
    let reply = ask("moments", json!({"words": ["a", "b"], "model": model, "length": "1e18", "mixed": [[0, 3]]}));
    assert_near(&reply["covariance"][0][0], 0.01, 1e-15);
    assert_near(&reply["covariance"][0][1], -0.01, 1e-15);
    assert_near(&reply["mixed"][0], 0.01 + 3e-4 + 1e-6, 1e-15);

    let body = json!({"words": ["H"], "model": {"alphabet": "HT"}, "length": "1e18", "mixed": [[2]], "exact": true});
    let exact = json!({
        "mean": ["500000000000000000"], "covariance": [["250000000000000000"]], "mixed": ["250000000000000000250000000000000000"],
        "per_letter": {"mean": ["1/2"], "covariance": [["1/4"]], "mixed": ["1/4"]}
    });
    assert_eq!(ask("moments", body)["exact"], exact);
}

#[test]
fn a_slow_source_has_the_variance_of_its_closed_form() {
    let (flip, length): (f64, f64) = (1e-9, 3e9);
    let model =
        json!({"transitions": {"a": {"a": "0.999999999", "b": "1e-9"}, "b": {"a": "1e-9", "b": "0.999999999"}}});
    let reply = ask("moments", json!({"words": ["a"], "model": model, "length": "3e9"}));
    let (gap, kept) = (2.0 * flip, 1.0 - 2.0 * flip);
    let variance = length * (1.0 + kept) / gap / 4.0 + kept * (length * (-gap).ln_1p()).exp_m1() / gap / gap / 2.0;
    assert_near(&reply["covariance"][0][0], variance, 1e-13);
}

#[test]
fn a_source_with_two_fates_has_no_variance_per_letter() {
    let model = json!({"start": {"a": 0.5, "b": 0.5}, "transitions": {"a": {"a": 1}, "b": {"b": 1}}});
    let reply = ask("moments", json!({"words": ["a"], "model": model, "length": "1e18", "exact": true}));
    assert_eq!(reply["exact"]["covariance"][0][0], format!("25{}", "0".repeat(34)));
    assert_eq!(reply["per_letter"]["covariance"], json!([[null]]));
    assert!(reply["warnings"][0].as_str().unwrap().contains("square of the length"));
}

#[test]
fn long_words_give_logarithms_and_signs() {
    let words = [format!("A{}", "C".repeat(599)), format!("G{}", "T".repeat(599))];
    let reply = ask("moments", json!({"words": words, "length": 1_000_599}));
    let log = -600.0 * 4f64.log10();
    assert_eq!((&reply["mean"], &reply["covariance_sign"]), (&json!([null, null]), &json!([[1, -1], [-1, 1]])));
    assert_near(&reply["log10_mean"][0], log + 6.0, 1e-14);
    // Words that cannot overlap lose the pairs of places that are less than 600 apart.
    assert_near(&reply["log10_covariance"][0][1], 2.0 * log + (1199e6 - 599.0 * 600.0f64).log10(), 1e-14);
}

#[test]
fn without_a_length_there_are_only_limits() {
    let reply = ask("moments", json!({"words": ["AA"], "exact": true}));
    assert!(reply.get("mean").is_none() && reply.get("length").is_none());
    assert_eq!(reply["exact"], json!({"per_letter": {"mean": ["1/16"], "covariance": [["21/256"]]}}));
}
