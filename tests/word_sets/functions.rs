//! The examples of Bassino, Clément, Fayolle and Nicodème, and the form of a function.

use serde_json::{Value, json};

use crate::{ask, fraction, list};

fn function(words: &[&str], mut body: Value) -> Value {
    body["words"] = json!(words);
    if body.get("model").is_none() {
        body["model"] = json!({"alphabet": "ab"});
    }
    ask("generating-function", body)
}

fn at(function: &Value, point: &[f64]) -> f64 {
    let monomial = |powers: &Value| -> f64 {
        list(powers).iter().zip(point).map(|(power, x)| x.powf(power.as_f64().unwrap())).product()
    };
    let sum = |side: &str| -> f64 {
        list(&function[side]).iter().map(|term| fraction(&term["coefficient"]) * monomial(&term["powers"])).sum()
    };
    assert_eq!(list(&function["variables"]).len(), point.len());
    sum("numerator") / sum("denominator")
}

#[track_caller]
fn assert_same(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-12, "{found} is not {expected}");
}

#[test]
fn example_1_has_a_symbol_for_each_letter() {
    for method in ["automaton", "clusters"] {
        let reply = function(&["aab", "aa"], json!({"weights": "symbolic", "method": method}));
        assert_eq!(reply["variables"], json!(["z", "x1", "x2", "p_a", "p_b"]));
        let [z, x1, x2, a, b]: [f64; 5] = [0.3, 1.7, 0.6, 0.9, 1.3];
        let below = 1.0 - z * (a * x2 + b - a * b * (x2 - 1.0) * z + a * a * b * x2 * (x1 - 1.0) * z * z);
        assert_same(at(&reply, &[z, x1, x2, a, b]), (1.0 - a * (x2 - 1.0) * z) / below);
        assert_eq!((list(&reply["numerator"]).len(), list(&reply["denominator"]).len()), (3, 7));
    }
}

#[test]
fn correlations_and_right_extensions_are_the_published_sets() {
    let extensions = |words: &[&str]| function(words, json!({}))["right_extensions"].clone();
    assert_eq!(extensions(&["aba", "ab"]), json!([[["ba"], ["b"]], [[], []]]));
    assert_eq!(extensions(&["aaaa", "aaa"]), json!([[["a", "aa", "aaa"], ["a", "aa"]], [["aa", "aaa"], ["a", "aa"]]]));
    assert_eq!(function(&["ababa"], json!({}))["correlations"], json!([[["", "ba", "baba"]]]));
    assert_eq!(function(&["baba", "abaaba"], json!({}))["correlations"][0][1], json!(["aba", "baaba"]));
}

#[test]
fn example_3_gives_the_cluster_function_of_nested_words() {
    let reply = function(&["aaaaaaa", "aaa"], json!({"model": {"letters": {"a": "1/3", "b": "2/3"}}}));
    let [z, t1, t2]: [f64; 3] = [0.9, 0.7, 0.4];
    let (y, s) = (z / 3.0, t2 + 1.0);
    let nested = |last: i32| (4..=last).map(|power| y.powi(power) * s.powi(power - 3)).sum::<f64>();
    let above = -y.powi(7) * t1 * s.powi(4) + t1 * t2 * nested(6) - y.powi(3) * t2;
    let below = -1.0 + t1 * s * (nested(6) + y.powi(3)) + (y * y + y) * (t1 + t2 + t1 * t2);
    assert_same(at(&reply["cluster_function"], &[z, t1, t2]), above / below);
    assert_same(at(&reply, &[z, t1 + 1.0, s]), 1.0 / (1.0 - z - above / below));
    assert!(reply.get("languages").is_none());
}

#[test]
fn the_languages_of_one_word_have_their_closed_forms() {
    let languages = &function(&["aba"], json!({"model": {"letters": {"a": "1/3", "b": "2/3"}}}))["languages"];
    let z: f64 = 0.8;
    let (word, correlation) = (2.0 / 27.0 * z.powi(3), 1.0 + 2.0 / 9.0 * z * z);
    let below = word + (1.0 - z) * correlation;
    assert_same(at(&languages["r"][0], &[z]), word / below);
    assert_same(at(&languages["n"], &[z]), correlation / below);
    assert_same(at(&languages["u"][0], &[z]), 1.0 / below);
    assert_same(at(&languages["m"][0][0], &[z]), 1.0 + (z - 1.0) / below);
}

#[test]
fn the_languages_of_two_words_rebuild_the_function() {
    let markov = json!({"transitions": {"a": {"a": 0.75, "b": 0.25}, "b": {"a": 0.4, "b": 0.6}}});
    for model in [json!({"alphabet": "abc"}), markov] {
        let reply = function(&["aab", "baba"], json!({"model": model, "languages": true}));
        let (languages, z, x) = (&reply["languages"], 0.7, [1.2, 0.5]);
        let [r, u] = ["r", "u"].map(|name| [0, 1].map(|i| at(&languages[name][i], &[z])));
        let step = |i: usize, j: usize| f64::from(u8::from(i == j)) - x[j] * at(&languages["m"][i][j], &[z]);
        let determinant = step(0, 0) * step(1, 1) - step(0, 1) * step(1, 0);
        let after = [step(1, 1) * u[0] - step(0, 1) * u[1], step(0, 0) * u[1] - step(1, 0) * u[0]];
        let whole = at(&languages["n"], &[z]) + (x[0] * r[0] * after[0] + x[1] * r[1] * after[1]) / determinant;
        assert_same(at(&reply, &[z, x[0], x[1]]), whole);
    }
}

#[test]
fn common_factors_are_cancelled() {
    let text = |words: &[&str], model: Value| function(words, json!({"model": model}))["text"].clone();
    // Rows that are all alike are independent letters, and a word that is never drawn is never counted.
    let row = json!({"a": "1/3", "b": "2/3"});
    let disguised = json!({"transitions": {"aa": row, "ab": row, "ba": row, "bb": row}});
    assert_eq!(text(&["aab", "aa"], disguised), text(&["aab", "aa"], json!({"letters": row})));
    assert_eq!(text(&["abab", "b"], json!({"letters": {"a": 1, "b": 0}})), "1/(1 - z)");
    assert_eq!(text(&["a", "b"], json!({"letters": row})), "1/(1 - 2*z*x2/3 - z*x1/3)");
    assert_eq!(text(&["NN"], json!({"alphabet": "dna"})), "(1 + z - z*x1)/(1 - z*x1)");
}

#[test]
fn six_overlapping_words_give_one_function_by_both_methods() {
    let words = ["ACAGTACA", "ACACACGA", "AACAACAA", "ACGAACAC", "CAACAGAC", "ACAAC"];
    let model = json!({"letters": {"A": 0.2462, "C": 0.2542, "G": 0.2537, "T": 0.2459}});
    let [clusters, automaton] =
        ["clusters", "automaton"].map(|method| function(&words, json!({"model": model, "method": method})));
    assert!(list(&clusters["denominator"]).len() > 500);
    assert_eq!(
        (&clusters["numerator"], &clusters["denominator"]),
        (&automaton["numerator"], &automaton["denominator"])
    );
    assert_same(at(&clusters, &[0.5, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]), 2.0);
}
