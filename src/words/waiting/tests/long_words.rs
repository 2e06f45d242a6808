//! Doubles against fractions where the numbers are huge and nearly equal.

use serde_json::json;

use super::*;

fn words_of_200_letters() -> [String; 4] {
    [
        random_word(&mut fastrand::Rng::with_seed(3), "ab", 200),
        "a".repeat(200),
        "aab".repeat(67)[..200].to_owned(),
        fibonacci_word(200),
    ]
}

#[test]
fn doubles_match_fractions_from_every_starting_state() {
    let independent = json!({"letters": {"a": "1/3", "b": "2/3"}});
    let markov = json!({"transitions": {"a": {"a": "3/4", "b": "1/4"}, "b": {"a": "1/2", "b": "1/2"}}});
    for word in words_of_200_letters() {
        for matched in 0..=200 {
            let request =
                |model: &Value| json!({"words": [word], "model": model, "after": word[..matched], "exact": true});
            assert_doubles_match_fractions(&ask(request(&independent)));
            if matched % 20 == 0 || matched > 197 {
                let mut request = request(&markov);
                (request["moments"], request["comparisons"]) = (json!(4), json!(true));
                assert_doubles_match_fractions(&ask(request));
            }
        }
    }
}

#[test]
fn a_race_between_long_words_keeps_its_digits() {
    let [plain, run, periodic, _] = words_of_200_letters();
    let shifted = format!("{}b", &plain[1..]);
    let words = [&plain, &run, &periodic, &shifted];
    for after in ["", &run, &plain[..199]] {
        let model = json!({"letters": {"a": "1/3", "b": "2/3"}});
        assert_doubles_match_fractions(&ask(json!({"words": words, "model": model, "after": after, "exact": true})));
    }
}

#[test]
fn the_visits_of_a_long_word_keep_their_digits() {
    for word in words_of_200_letters() {
        assert_doubles_match_fractions(&ask(
            json!({"words": [word[..60]], "model": {"alphabet": "ab"}, "visits": true, "exact": true}),
        ));
    }
}
