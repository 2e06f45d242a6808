//! The waits against answers found without an automaton.

mod dense;
mod distribution;
mod gap_law;
mod long_words;
mod oracle;
mod random_cases;
mod reference;
mod refusals;

use serde_json::Value;

use super::{WaitingTime, waiting_time};
use crate::numeric::{Fraction, Scalar, Wide};
use crate::{Control, Result};

fn try_ask(request: Value) -> Result<WaitingTime> {
    waiting_time(&serde_json::from_value(request).unwrap(), &Control::default())
}

fn ask(request: Value) -> WaitingTime {
    try_ask(request.clone()).unwrap_or_else(|error| panic!("{request:.300}: {error}"))
}

fn fraction(text: &str) -> Fraction {
    text.parse().unwrap()
}

/// A twin is right to 1e-10 of the value, or to the last digits that a logarithm so large has.
#[track_caller]
fn assert_log(found: Option<f64>, wanted: Wide) {
    match (found, wanted.log10()) {
        (Some(found), Some(wanted)) => {
            assert!((found - wanted).abs() < 4e-11 + 4e-16 * wanted.abs(), "log {found}, not {wanted}")
        }
        (found, wanted) => assert_eq!(found, wanted),
    }
}

/// Holds every double of a reply, and its twin, against the fraction in the same place under `exact`.
fn assert_doubles_match_fractions(reply: &WaitingTime) {
    fn compare(plain: &Value, log10: &Value, exact: &Value) {
        match exact {
            Value::String(text) => {
                let wanted = fraction(text).to_wide();
                assert_log(log10.as_f64(), wanted);
                assert_eq!(plain.is_null(), wanted.plain().is_none());
                assert!(plain.as_f64().is_none_or(|plain| (plain - wanted.to_f64()).abs() <= 1e-10 * plain));
            }
            Value::Array(items) => items.iter().enumerate().for_each(|(i, item)| compare(&plain[i], &log10[i], item)),
            Value::Object(fields) => {
                fields.iter().for_each(|(name, item)| compare(&plain[name], &plain[format!("log10_{name}")], item))
            }
            _ => assert!(plain.is_null() && log10.is_null()),
        }
    }
    let json = serde_json::to_value(reply).unwrap();
    assert!(json["exact"].is_object());
    compare(&json, &Value::Null, &json["exact"]);
}

fn random_word(random: &mut fastrand::Rng, letters: &str, length: usize) -> String {
    (0..length).map(|_| char::from(*random.choice(letters.as_bytes()).unwrap())).collect()
}

fn fibonacci_word(length: usize) -> String {
    let (mut word, mut before) = (String::from("ab"), String::from("a"));
    while word.len() < length {
        (word, before) = (format!("{word}{before}"), word);
    }
    word[..length].to_owned()
}
