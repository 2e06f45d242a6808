//! Model documents, from JSON to probabilities.

use serde_json::{Value, json};

use super::{Model, ModelChoice};
use crate::numeric::Fraction;
use crate::sequence::{Alphabet, Letters};
use crate::{Code, Control, Result};

fn model(document: Value) -> Result<Model> {
    Model::from_choice(Some(&document.to_string().parse::<ModelChoice>()?))
}

fn row(model: &Model, context: usize) -> Vec<String> {
    (0..model.letters().size() as u8).map(|letter| model.probability::<Fraction>(context, letter).to_string()).collect()
}

fn start(model: &Model) -> Vec<String> {
    model.start::<Fraction>(&Control::default()).unwrap().iter().map(Fraction::to_string).collect()
}

#[test]
fn only_the_letters_acgt_are_dna() {
    for (document, alphabet) in [
        (json!({}), Alphabet::Dna),
        (json!({"alphabet": "TGCA"}), Alphabet::Dna),
        (json!({"letters": {"A": 0.5, "C": 0, "G": 0, "T": 0.5}}), Alphabet::Dna),
        (json!({"alphabet": "acgt"}), Alphabet::Text),
        (json!({"alphabet": "ACGTN"}), Alphabet::Text),
        (json!({"alphabet": "protein"}), Alphabet::Protein),
    ] {
        assert_eq!(model(document).unwrap().letters().alphabet(), alphabet);
    }
}

#[test]
fn rounding_is_scaled_away_and_reported() {
    let rounded = model(json!({"letters": {"a": 0.3333, "b": 0.3333, "c": 0.3333}})).unwrap();
    assert_eq!(row(&rounded, 0), ["1/3"; 3]);
    assert_eq!(rounded.warnings(), ["the probabilities in letters add up to 0.9999 and were scaled to 1"]);
    assert!(model(json!({"letters": {"a": 0.1, "b": 0.2, "c": 0.7}})).unwrap().warnings().is_empty());
}

#[test]
fn the_start_is_stationary_unless_it_is_given() {
    let transitions = json!({"a": {"a": 0.75, "b": 0.25}, "b": {"a": 0.4, "b": 0.6}});
    assert_eq!(start(&model(json!({"transitions": transitions})).unwrap()), ["8/13", "5/13"]);
    assert_eq!(start(&model(json!({"transitions": transitions, "start": {"b": 1}})).unwrap()), ["0", "1"]);
    // Nothing leads to aa or bb, and the chain is periodic.
    assert_eq!(
        start(&model(json!({"transitions": {"ab": {"a": 1}, "ba": {"b": 1}}})).unwrap()),
        ["0", "1/2", "1/2", "0"]
    );
}

#[test]
fn a_cycle_of_counts_is_stationary_at_its_own_frequencies() {
    let mut random = fastrand::Rng::with_seed(6);
    let text: Vec<u8> = (0..5000).map(|_| random.u8(0..5) % 4).collect();
    // Order 2 is solved by elimination, and order 5 by running the chain.
    for order in [2, 5] {
        let mut counts = vec![0; 4usize.pow(order as u32 + 1)];
        for window in [&text[..], &text[..order]].concat().windows(order + 1) {
            counts[window.iter().fold(0, |place, &letter| 4 * place + usize::from(letter))] += 1;
        }
        let law =
            Model::from_counts(Letters::dna(), order, &counts).unwrap().start::<f64>(&Control::default()).unwrap();
        for (chance, row) in law.iter().zip(counts.chunks(4)) {
            assert!((chance * 5000.0 - row.iter().sum::<u64>() as f64).abs() < 1e-9);
        }
    }
}

const MEME: &str =
    "# 0-order Markov frequencies\na 6.000e-01\nb 4.000e-01\n# 1-order\naa 0.45\nab 0.15\nba 0.15\nbb 0.25\n";

#[test]
fn a_meme_background_gives_its_highest_order_or_the_one_asked() {
    for text in [
        MEME.to_owned(),
        format!("\u{feff}{}", MEME.replace('\n', "\r\n")),
        MEME.replace('\n', "\r").replace(' ', "\t"),
    ] {
        let highest = model(json!({"meme": text})).unwrap();
        assert_eq!(highest.letters().bytes(), b"AB");
        assert_eq!(
            [row(&highest, 0), row(&highest, 1), start(&highest)],
            [["3/4", "1/4"], ["3/8", "5/8"], ["3/5", "2/5"]]
        );
    }
    assert_eq!(row(&model(json!({"meme": MEME, "order": 0})).unwrap(), 0), ["3/5", "2/5"]);
    assert_eq!(model(json!({"meme": "A 0.3 C 0.2 G 0.2 U 0.3"})).unwrap().letters(), &Letters::dna());
}

#[test]
fn a_bad_model_is_refused_with_its_cause() {
    let apart = json!({"a": {"a": 1}, "b": {"b": 1}});
    for (document, cause) in [
        (json!({"letters": {"a": -0.5, "b": 1.5}}), "\"a\" in letters is -0.5"),
        (json!({"letters": {"a": 0.5, "b": 0.49}}), "add up to 0.99;"),
        (json!({"letters": {"a": "1e-400", "b": 1}}), "at least 1e-300"),
        (json!({"letters": {"ab": 1}}), "must have length 1"),
        (json!({"letters": {"é": 1}}), "ASCII"),
        (json!({"letters": {}}), "no letters"),
        (json!({"alphabet": "HTH"}), "'H' twice"),
        (json!({"alphabet": "HT", "order": 1}), "give its transitions"),
        (json!({"letters": {"a": 1}, "meme": "a 1"}), "only one of"),
        (json!({"letter": {"a": 1}}), "unknown field"),
        (json!({"transitions": apart}), "several stationary laws"),
        (json!({"transitions": apart, "order": 2}), "must have length 2"),
        (json!({"transitions": apart, "start": {"c": 1}}), "the letters of the model are \"ab\""),
        (json!({"transitions": {"a": {"a": 0.5, "b": 0.5}}}), "lacks the context \"b\""),
        (json!({"meme": "# nothing"}), "no frequencies"),
        (json!({"meme": "A 0.5\nC half"}), "line 2"),
        (json!({"meme": "A 0.5\nA 0.5"}), "listed twice"),
        (json!({"meme": MEME.replace("bb 0.25", "")}), "3 of the 4 words of length 2"),
        (json!({"meme": MEME, "order": 2}), "up to order 1"),
    ] {
        let error = model(document).expect_err(cause);
        assert!(error.code() == Code::InvalidModel && error.detail().contains(cause), "wanted {cause}, got {error:?}");
    }
    let twice: ModelChoice = r#"{"letters": {"a": 0.5, "a": 0.5, "b": 0.5}}"#.parse().unwrap();
    assert!(Model::from_choice(Some(&twice)).unwrap_err().detail().contains("twice"));
    assert_eq!(
        model(json!({"transitions": apart, "order": 4_000_000_000u64})).unwrap_err().code(),
        Code::LimitExceeded
    );
}
