//! `variance=known`, against enumeration and exact fractions.

use dashu_ratio::RBig;
use oddmer::analysis::{Direction, Tail};
use oddmer::model::VarianceKind::Known;
use oddmer::sequence::Alphabet;
use oddmer::words::Strand::{Both, Forward};
use oddmer::{Control, Index};

use crate::naive::*;

/// Every text of `length` letters with its chance, under the stationary chain of this order fitted on `sample`.
fn all_texts(sample: &str, order: usize, length: usize) -> Vec<(String, f64)> {
    let number = |word: &str| word.chars().fold(0, |number, letter| 4 * number + "ACGT".find(letter).unwrap());
    let counts: Vec<f64> = family(&"N".repeat(order + 1), Forward).iter().map(|w| count(&[sample], w) as f64).collect();
    let step = |word: usize| counts[word] / counts[word / 4 * 4..][..4].iter().sum::<f64>();
    let contexts = counts.len() / 4;
    let mut law = vec![1.0 / contexts as f64; contexts];
    for _ in 0..200 {
        let mut next = vec![0.0; contexts];
        (0..counts.len()).for_each(|word| next[word % contexts] += law[word / 4] * step(word));
        law = next;
    }
    let chance = |text: &str| {
        (order..length).map(|at| step(number(&text[at - order..=at]))).product::<f64>() * law[number(&text[..order])]
    };
    family(&"N".repeat(length), Forward).into_iter().map(|text| (text.clone(), chance(&text))).collect()
}

#[test]
fn moments_match_the_enumeration_of_all_short_texts() {
    let mut random = fastrand::Rng::with_seed(1);
    let sample = draw(&mut random, "AAACCGTT", 150) + &"AC".repeat(20) + &draw(&mut random, "ACGT", 150);
    let (background, index) = (dna(&[&sample]), dna(&["ACGTACG", "GGCANTTAC"]));
    for order in 0..3 {
        let segments = [7, 4, 4].map(|length| all_texts(&sample, order, length));
        for _ in 0..25 {
            let length = random.usize(order + 1..=5);
            let (pattern, strand) = (draw(&mut random, "AAAACTTGNRW", length), [Forward, Both][random.usize(..2)]);
            let (words, mut mean, mut variance) = (family(&pattern, strand), 0.0, 0.0);
            for texts in &segments {
                let hits = |text: &str| {
                    let windows = text.as_bytes().windows(length);
                    windows.filter(|&w| words.binary_search_by(|word| word.as_bytes().cmp(w)).is_ok()).count() as f64
                };
                let moment = |power| texts.iter().map(|(text, chance)| chance * hits(text).powi(power)).sum::<f64>();
                mean += moment(1);
                variance += moment(2) - moment(1).powi(2);
            }
            let mut options = options(&format!("m{order}"), Known, strand);
            options.background = Some(&background);
            let found = report(&index, &pattern, &options);
            assert_close(found.expected, mean, 1e-9, &found);
            assert_close(found.variance, variance, 1e-8, &found);
        }
    }
}

/// The defining sums under `m0`, in fractions.
fn exact_moments(records: &[String], word: &str) -> (f64, f64) {
    let letters =
        ["A", "C", "G", "T"].map(|letter| RBig::from(count(records, letter)) / RBig::from(places(records, 1)));
    let mut chances = vec![RBig::ONE];
    word.chars().for_each(|letter| chances.push(&chances[chances.len() - 1] * &letters["ACGT".find(letter).unwrap()]));
    let (length, chance) = (word.len(), &chances[word.len()]);
    let mut spread = RBig::from(places(records, length)) * (RBig::ONE - chance);
    for shift in 1..length {
        let overlap = if word.starts_with(&word[shift..]) { chances[shift].clone() } else { RBig::ZERO };
        spread += RBig::from(2 * places(records, length + shift)) * (overlap - chance);
    }
    ((RBig::from(places(records, length)) * chance).to_f64().value(), (spread * chance).to_f64().value())
}

fn assert_prefixes_exact(records: &[String], index: &Index, word: &str) {
    let mut options = options("m0", Known, Forward);
    let alone = options;
    options.prefixes = true;
    let prefixes = report(index, word, &options).prefixes.unwrap();
    assert_eq!(prefixes.len(), word.len());
    for (length, found) in (1..).zip(prefixes) {
        let (mean, variance) = exact_moments(records, &word[..length]);
        assert_eq!(found.count as usize, count(records, &word[..length]));
        assert!((found.expected.unwrap() - mean).abs() <= 1e-12 * mean, "{found:?} for {mean}");
        assert!(
            (found.variance.unwrap() - variance).abs() <= 1e-11 * variance,
            "{found:?} for {variance} in {records:?}"
        );
        assert_eq!(found, report(index, &word[..length], &alone));
    }
}

#[test]
fn every_prefix_is_exact_for_gaps_and_for_words_longer_than_half_a_segment() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..60 {
        let pool = ["AAAAAAAAAAAAAAAAACN", "AACCAACCGTN", "AAC"][round % 3];
        let records: Vec<String> = (0..random.usize(1..7))
            .map(|_| "AC".to_owned() + &draw(&mut random.fork(), pool, random.usize(..40)))
            .collect();
        let unit = draw(&mut random.fork(), "AAC", random.usize(1..4));
        let part = unit.repeat(random.usize(1..7)) + &draw(&mut random.fork(), "AC", random.usize(..2));
        assert_prefixes_exact(&records, &dna(&records), &part.repeat(30)[..30]);
    }
}

#[test]
fn runs_of_a_letter_that_is_nearly_the_whole_text_keep_their_digits() {
    let records = ["A".repeat(60_000) + "C" + &"A".repeat(9), "A".repeat(14), "A".repeat(3)];
    assert_prefixes_exact(&records, &dna(&records), "AAAAAAAAAAAACAA");
}

#[test]
fn a_long_repeat_has_the_tail_of_its_own_overlaps() {
    let unit = draw(&mut fastrand::Rng::with_seed(3), "ACGT", 700);
    let found = report(&dna(&[unit.repeat(12)]), &unit.repeat(8), &options("uniform", Known, Forward));
    assert_eq!((found.count, found.tail, found.expected, found.p_value), (5, Tail::PolyaAeppli, None, None));
    // Five occurrences are by far likeliest as one stretch of twelve units.
    assert_close(found.log10_p_value, -8400.0 * 4f64.log10(), 1e-3, ());
    assert_close(found.log10_expected, 2801f64.log10() - 5600.0 * 4f64.log10(), 1e-13, ());
}

#[test]
fn certain_and_impossible_counts_have_stated_results() {
    let (runs, mixed) = (dna(&["A".repeat(50)]), dna(&["ACGTTGCAAC"]));
    let certain = report(&runs, "AAAA", &Default::default());
    assert_eq!((certain.count, certain.expected, certain.variance), (47, Some(47.0), Some(0.0)));
    assert_eq!((certain.z, certain.direction, certain.p_value), (None, None, Some(1.0)));
    assert_close(
        report(&runs, "A", &options("uniform", Known, Forward)).log10_p_value,
        -50.0 * 4f64.log10(),
        1e-12,
        (),
    );

    for model in ["m0", "m1", "max"] {
        let mut options = options(model, Known, Forward);
        options.background = Some(&runs);
        let unseen = report(&mixed, "ACGT", &options);
        assert_eq!((unseen.count, unseen.expected, unseen.log10_expected, unseen.z), (1, Some(0.0), None, None));
        assert_eq!(
            (unseen.direction, unseen.p_value, unseen.tail),
            (Some(Direction::Over), Some(0.0), Tail::Degenerate)
        );
    }
    assert_eq!(report(&mixed, &"A".repeat(11), &Default::default()).p_value, Some(1.0));
}

#[test]
fn a_text_background_may_have_other_letters() {
    let (index, background) = (index_of(b"bcbcbd", Alphabet::Text), index_of(b"abcabcabca", Alphabet::Text));
    for (model, right) in [("m0", 5.0 * 0.3 * 0.3), ("m1", 5.0 / 3.0)] {
        let mut options = options(model, Known, Forward);
        options.background = Some(&background);
        assert_close(report(&index, "bc", &options).expected, right, 1e-12, model);
        assert_eq!(report(&index, "bd", &options).expected, Some(0.0));
    }
}

#[test]
fn a_chain_too_large_to_solve_is_walked_to_the_same_law() {
    // The text ends with its first five letters, so the frequencies of its words are the stationary ones.
    let circle = draw(&mut fastrand::Rng::with_seed(4), "AACGT", 30_000);
    let index = dna(&[circle.clone() + &circle[..5]]);
    let words = ["ACGTAC", "AAAAAA"];
    for found in index.reports(&words, &options("m5", Known, Forward), &Control::default()).unwrap() {
        assert_close(found.expected, found.count as f64, 1e-9, &found);
    }
    // Any six letters are somewhere, so their total is certain.
    let all = report(&index, "NNNNNN", &options("m5", Known, Forward));
    assert_eq!((all.count, all.z), (30_000, None));
}
