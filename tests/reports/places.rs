//! Positions and nodes, against a search of the records.

use oddmer::model::VarianceKind::Known;
use oddmer::sequence::Alphabet;
use oddmer::words::Strand::{Both, Forward};
use oddmer::{Code, Control};

use crate::naive::*;

#[test]
fn every_page_of_positions_matches_a_search() {
    let mut random = fastrand::Rng::with_seed(1);
    let pool = "AAAAAAAACCCCGGGGTTTTTTTTN";
    let records: Vec<String> = [3000, 0, 2, 1, 500].map(|length| draw(&mut random, pool, length)).into();
    let index = dna(&records);
    for round in 0..150 {
        let (length, strand) = (random.usize(1..7), [Forward, Both][round % 2]);
        let pattern = draw(&mut random, "AACGTTNRW", length);
        let (forward, all) = (family(&pattern, Forward), family(&pattern, strand));
        let mut right = Vec::new();
        for (record, text) in (0..).zip(&records) {
            for start in 0..(text.len() + 1).saturating_sub(length) {
                let word = text[start..start + length].to_owned();
                if all.binary_search(&word).is_ok() {
                    let strand = if forward.contains(&word) { '+' } else { '-' };
                    right.push((format!("r{record}"), record, start as u64 + 1, (start + length) as u64, strand));
                }
            }
        }
        let (start, size) = (random.usize(..right.len() + 2), random.usize(..200));
        for page in [0..usize::MAX, 0..3, 2..5, start..start + size] {
            let found =
                index.positions(&pattern, strand, page.start as u64..page.end as u64, &Control::default()).unwrap();
            assert_eq!(found.total as usize, right.len());
            let found = found.positions.into_iter().map(|p| (p.record, p.record_index, p.start, p.end, p.strand));
            assert!(found.eq(right.iter().take(page.end).skip(page.start).cloned()), "{pattern} {strand:?} {page:?}");
        }
    }
}

#[test]
fn every_node_agrees_with_the_report_of_its_word() {
    let mut random = fastrand::Rng::with_seed(2);
    let records = [draw(&mut random, "AAACCGTN", 60), "ACGACGACGACGACGAC".repeat(2), "GAC".into()];
    let (index, control) = (dna(&records), Control::default());
    let (mut pending, mut internal) = (vec![String::new()], 0);
    while let Some(word) = pending.pop() {
        let found = index.node(&word, 0..9, &control).unwrap();
        let spelled = found.node.word.clone().unwrap();
        assert!(spelled.starts_with(&word));
        assert_eq!(found.node.count, found.ends + found.children.iter().map(|child| child.count).sum::<u64>());
        internal += u64::from(!found.node.leaf);
        if !word.is_empty() {
            let right = report(&index, &spelled, &Default::default());
            assert_eq!((found.node.count, found.node.leaf), (count(&records, &word) as u64, right.count == 1));
            let tolerance = if found.node.leaf { 1e-12 } else { 1e-5 };
            assert_close(found.node.log10_expected, right.log10_expected.unwrap(), tolerance, &found);
            assert_close(found.node.log10_variance, right.log10_variance.unwrap(), tolerance, &found);
        }
        assert_eq!(index.node(&word, 1..2, &control).unwrap().children.first(), found.children.get(1));
        pending.extend(found.children.into_iter().map(|child| spelled.clone() + &child.letter.unwrap()));
    }
    assert_eq!(internal, index.summary().nodes);
    assert_eq!(index.node("TTTTTTTTTT", 0..9, &control).unwrap_err().code(), Code::NotFound);
}

#[test]
fn a_long_leaf_has_the_moments_of_its_whole_word() {
    let random = draw(&mut fastrand::Rng::with_seed(3), "AACGT", 70_000);
    for text in [random, "ACG".repeat(24_000), "A".repeat(70_000) + "C", "A".repeat(70_000)] {
        // The second record gives an overlap of the first on itself somewhere to be.
        let index = dna(&[text.clone(), "T".repeat(text.len() + 9)]);
        let leaf = index.node(&text, 0..9, &Control::default()).unwrap().node;
        let right = report(&index, &text, &options("m0", Known, Forward));
        assert_eq!((leaf.leaf, leaf.word_cut, leaf.length), (true, true, text.len() as u64));
        assert_eq!(leaf.word.unwrap(), text[..1000]);
        assert_close(leaf.log10_expected, right.log10_expected.unwrap(), 1e-13, ());
        assert_close(leaf.log10_variance, right.log10_variance.unwrap(), 1e-13, ());
    }
}

#[test]
fn a_word_that_is_not_utf8_comes_back_in_hexadecimal() {
    let (index, control) = (index_of("é and è\n".as_bytes(), Alphabet::Text), Control::default());
    let mut options = options("m0", Known, Forward);
    options.prefixes = true;
    let whole = report(&index, "é", &options);
    let first = &whole.prefixes.as_ref().unwrap()[0];
    assert_eq!((whole.word.as_deref(), whole.word_hex.as_deref(), whole.count), (Some("é"), None, 1));
    assert_eq!((first.word.as_deref(), first.word_hex.as_deref(), first.count), (None, Some("c3"), 2));
    let node = index.node(b"\xc3", 0..9, &control).unwrap();
    assert_eq!((node.node.word_hex.as_deref(), node.children[0].letter_hex.as_deref()), (Some("c3"), Some("a8")));
}
