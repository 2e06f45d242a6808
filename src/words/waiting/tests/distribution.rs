//! `within` and `quantiles`, by each of the three methods.

use serde_json::json;

use super::*;

#[track_caller]
fn assert_near(found: Option<f64>, wanted: f64) {
    assert!((found.unwrap() / wanted - 1.0).abs() < 1e-10, "{found:?}, not {wanted}");
}

#[test]
fn a_quantile_is_the_first_length_that_reaches_its_level() {
    // Within n tosses HT has come with chance 1 − (n + 1)/2^n, and H with 1 − 1/2^n.
    let levels = json!(["1/4", 0.26, "1/2", "11/16", "0.99999999999999999999999999999999999999999"]);
    for (word, wanted) in [("HT", [2, 3, 3, 4, 144]), ("H", [1, 1, 1, 2, 137])] {
        let reply = ask(
            json!({"words": [word], "model": {"alphabet": "HT"}, "quantiles": levels, "within": [10, 400], "exact": true}),
        );
        assert_eq!(reply.quantiles.as_ref().unwrap(), &wanted.map(|length| Some(f64::from(length))));
        assert_doubles_match_fractions(&reply);
    }
}

#[test]
fn the_geometric_tail_continues_the_exact_curve() {
    let markov = json!({"start": {"a": 1}, "transitions": {"a": {"a": 0.75, "b": 0.25}, "b": {"a": 0.4, "b": 0.6}}});
    let periodic = json!({"transitions": {"a": {"b": 0.5, "c": 0.5}, "b": {"a": 1}, "c": {"a": 1}}});
    for (words, model) in
        [(json!(["abaabab", "bbbbbbbbbb"]), markov), (json!(["abacababacab"]), periodic), (json!(["GANTC"]), json!({}))]
    {
        let request = json!({"words": words, "model": model, "within": [4, 12, 100, 1001, 5000], "quantiles": [0.001, 0.5, 0.999], "exact": true});
        assert_doubles_match_fractions(&ask(request));
    }
}

#[test]
fn lengths_up_to_1e18_keep_their_digits() {
    // A word with no border and chance p waits, to within 30 p, an exponential time of rate p.
    let word = format!("{}C", "A".repeat(29));
    let rate = 0.25f64.powi(30);
    let reply = ask(json!({"words": [word], "within": [29, 30, 1_000_000, "1e18"], "quantiles": [0.01, 0.999]}));
    let (within, quantiles) = (reply.within.unwrap(), reply.quantiles.unwrap());
    assert_eq!(within[0], Some(0.0));
    assert_near(within[1], rate);
    assert_near(within[2], 999_971.0 * rate);
    assert_near(within[3], -(-1e18 * rate).exp_m1());
    assert_near(quantiles[0], -(0.99f64.ln()) / rate);
    assert_near(quantiles[1], 1000f64.ln() / rate);
}

#[test]
fn a_chain_that_never_settles_is_followed_by_squaring() {
    // The text leaves a, then b, each with chance 1e-17 a letter: the wait is a sum of two exponential ones.
    let stay = "0.99999999999999999";
    let model = json!({"start": {"a": 1}, "transitions": {"a": {"a": stay, "b": 1e-17}, "b": {"b": stay, "c": 1e-17}, "c": {"c": 1}}});
    let level = 1.0 - 21.0 * (-20f64).exp();
    let reply = ask(json!({"words": ["bc"], "model": model, "within": [3, "1e17", "1e18"], "quantiles": [level]}));
    let within = reply.within.unwrap();
    assert_near(within[0], 1e-34);
    assert_near(within[1], 1.0 - 2.0 * (-1f64).exp());
    assert_near(within[2], 1.0 - 11.0 * (-10f64).exp());
    assert!((reply.quantiles.unwrap()[0].unwrap() / 2e18 - 1.0).abs() < 1e-9);
}

#[test]
fn the_formula_for_a_long_word_matches_the_exact_curve() {
    let row = |a: f64| json!({"a": a, "b": 0.25, "c": 0.75 - a});
    let transitions: Value = ["aa", "ab", "ac", "ba", "bb", "bc", "ca", "cb", "cc"]
        .iter()
        .enumerate()
        .map(|(i, context)| (context.to_string(), row([0.125, 0.25][i % 2])))
        .collect();
    let markov = json!({"start": {"ab": 0.5, "ca": 0.25, "aa": 0.25}, "transitions": transitions});
    let plain = format!("ab{}", random_word(&mut fastrand::Rng::with_seed(5), "ab", 118));
    for word in [plain, "a".repeat(120), "aab".repeat(40), fibonacci_word(120)] {
        for model in [&json!({"alphabet": "abcd"}), &markov] {
            for after in ["", "a", &word[..118], &word] {
                let within = [1, 2, 3, 60, 118, 119, 120, 121, 124, 300];
                assert_doubles_match_fractions(&ask(
                    json!({"words": [word], "model": model, "after": after, "within": within, "exact": true}),
                ));
            }
        }
    }
}

#[test]
fn a_quantile_beyond_a_double_has_its_twin() {
    // A run of m letters starts a new clump at a rate of (3/4) 4^−m. After a run, the next ends at once with chance 1/4.
    let word = "A".repeat(100_000);
    let rate = Wide::from(0.25).pow(100_000) * 0.75;
    let reply = ask(json!({"words": [word], "within": ["1e18"], "quantiles": [0.5]}));
    assert_eq!((reply.within.unwrap()[0], reply.quantiles.unwrap()[0]), (None, None));
    assert_log(reply.log10_within.unwrap()[0], rate * 1e18);
    assert_log(reply.log10_quantiles.unwrap()[0], Wide::from(2f64.ln()) / rate);
    let again = ask(json!({"words": [word], "after": word, "quantiles": [0.25, 0.5]}));
    assert_eq!(again.quantiles.unwrap()[0], Some(1.0));
    assert_log(again.log10_quantiles.unwrap()[1], Wide::from(1.5f64.ln()) / rate);
    // Both strands take the general method.
    let both = ask(json!({"words": [word[..600]], "strand": "both", "quantiles": [0.5]}));
    assert_log(both.log10_quantiles.unwrap()[0], Wide::from(4.0).pow(600) * (2f64.ln() / 1.5));
}
