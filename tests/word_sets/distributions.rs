//! Laws and tails against published figures and closed forms.

use serde_json::{Value, json};
use statrs::function::factorial::ln_binomial;

use crate::{ask, assert_near, list};

/// log10 of Σ C(n, k)·p^k·(1 − p)^(n − k) over the counts.
pub(crate) fn binomial(trials: u64, chance: f64, counts: impl Iterator<Item = u64>) -> f64 {
    let term = |k: u64| ln_binomial(trials, k) + k as f64 * chance.ln() + (trials - k) as f64 * (-chance).ln_1p();
    let terms: Vec<f64> = counts.map(term).collect();
    let most = terms.iter().copied().fold(f64::MIN, f64::max);
    (most + terms.iter().map(|term| (term - most).exp()).sum::<f64>().ln()) / std::f64::consts::LN_10
}

fn total(reply: &Value) -> Value {
    list(&reply["probabilities"]).iter().chain([&reply["p_beyond"]]).filter_map(Value::as_f64).sum::<f64>().into()
}

#[test]
fn the_published_figures_for_lambda_hold_to_seven_digits() {
    for body in [json!({"words": ["GCTGG", "CCAGC"]}), json!({"words": ["GCTGG"], "strand": "both", "max_count": 0})] {
        let mut body = body;
        (body["length"], body["observed"]) = (48_502.into(), 210.into());
        let reply = ask("distribution", body);
        assert_eq!(format!("{:.6e}", reply["p_at_least"].as_f64().unwrap()), "2.090885e-24");
        assert_eq!(format!("{:.6e}", reply["probabilities"][0].as_f64().unwrap()), "9.698565e-42");
        assert_near(&total(&reply), 1.0, 1e-12);
    }
}

#[test]
fn both_tails_of_a_letter_are_binomial_far_below_the_range_of_a_double() {
    for observed in [0, 700, 20_000, 24_990, 25_300, 40_000, 99_000] {
        let reply =
            ask("distribution", json!({"words": ["G"], "length": 100_000, "observed": observed, "max_count": 20}));
        for (tail, counts) in [("log10_p_at_least", observed..=100_000), ("log10_p_at_most", 0..=observed)] {
            let (found, expected) = (reply[tail].as_f64().unwrap(), binomial(100_000, 0.25, counts));
            assert!((found - expected).abs() < 1e-9, "{tail} at {observed} is {found}, not {expected}");
        }
        assert_near(&reply["log10_probabilities"][20], binomial(100_000, 0.25, 20..=20), 1e-13);
        assert_eq!(reply["probabilities"][20], json!(null));
    }
}

#[test]
fn a_rare_word_in_1e18_letters_is_poisson() {
    let reply =
        ask("distribution", json!({"words": [format!("A{}", "C".repeat(28))], "length": "1e18", "observed": 400}));
    let mean = 1e18 / 4f64.powi(29);
    let mut log = -mean / std::f64::consts::LN_10;
    for count in 0..=1000 {
        assert!((reply["log10_probabilities"][count].as_f64().unwrap() - log).abs() < 1e-9, "{count}");
        log += (mean / (count + 1) as f64).log10();
    }
}

#[test]
fn low_counts_of_a_common_word_in_1e18_letters_keep_their_logarithms() {
    let reply =
        ask("distribution", json!({"words": ["H"], "model": {"alphabet": "HT"}, "length": "1e18", "max_count": 5}));
    assert_near(&reply["log10_probabilities"][0], -1e18 * 2f64.log10(), 1e-15);
    assert_eq!(reply["p_beyond"], 1.0);
}

#[test]
fn a_long_run_is_as_likely_as_its_longer_word() {
    // One more occurrence of a rare run is one more letter in it, so the tail is geometric.
    let reply =
        ask("distribution", json!({"words": ["A".repeat(40)], "length": 1e6, "observed": 300, "max_count": 310}));
    let starts = (1e6 - 339.0) * 0.75 + 1.0f64;
    assert_near(&reply["log10_p_at_least"], starts.log10() - 339.0 * 4f64.log10(), 1e-12);
    assert_eq!((&reply["method"], &reply["p_at_most"]), (&json!("series"), &json!(1.0)));
}

#[test]
fn a_periodic_source_and_impossible_counts_give_true_zeros() {
    // Every other letter is a fair choice between b and c.
    let model =
        json!({"start": {"a": 1}, "transitions": {"a": {"b": "1e-6", "c": "0.999999"}, "b": {"a": 1}, "c": {"a": 1}}});
    let reply = ask(
        "distribution",
        json!({"words": ["ab", "b"], "model": model, "length": 2e7, "observed": 61, "max_count": 70}),
    );
    assert_eq!((&reply["probabilities"][21], &reply["log10_probabilities"][21]), (&json!(0.0), &json!(null)));
    assert!((reply["log10_p_at_least"].as_f64().unwrap() - binomial(10_000_000, 1e-6, 31..200)).abs() < 1e-7);

    let reply = ask("distribution", json!({"words": ["GATC"], "length": 1e9, "observed": 3e8, "max_count": 1}));
    assert_eq!((&reply["p_at_least"], &reply["p_at_most"]), (&json!(0.0), &json!(1.0)));
    let reply = ask("distribution", json!({"words": ["GATC"], "length": 0, "observed": 0}));
    assert_eq!((&reply["probabilities"][0], list(&reply["probabilities"]).len()), (&json!(1.0), 1001));
}

#[test]
fn a_total_that_cannot_vary_is_certain() {
    let reply = ask("distribution", json!({"words": ["NN", "R", "Y"], "length": 1e9, "observed": 1_999_999_999}));
    assert_eq!([&reply["p_at_least"], &reply["p_at_most"], &reply["p_beyond"]], [1.0; 3]);
    let reply = ask("distribution", json!({"words": ["NN", "R", "Y"], "length": 1e9, "observed": 1_999_999_998}));
    assert_eq!([&reply["p_at_least"], &reply["p_at_most"]], [1.0, 0.0]);
}
