//! Later copies against a set of all words.

use std::collections::HashSet;

use fastrand::Rng;

use super::*;
use crate::sequence::copies::later_copies;
use crate::sequence::{Letters, Mask};

fn reverse_complement(dna: &[u8]) -> Vec<u8> {
    dna.iter()
        .rev()
        .map(|&base| b"ACGT".iter().position(|&other| other == base).map_or(base, |at| b"TGCA"[at]))
        .collect()
}

fn random_dna(random: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| b"ACGT"[random.usize(..4)]).collect()
}

/// With gaps, tandem repeats, and copies of many lengths on both strands.
fn repetitive(random: &mut Rng, length: usize) -> Vec<u8> {
    let mut text = random_dna(random, 50);
    while text.len() < length {
        let (from, more) = (random.usize(..text.len()), random.usize(1..90));
        let copy = text[from..text.len().min(from + more)].to_vec();
        match random.u8(..9) {
            0 => text.push(b'-'),
            1 => text.extend(text[text.len() - random.usize(1..9)..].repeat(more / 3)),
            2 | 3 => text.extend(copy),
            4 => text.extend(reverse_complement(&copy)),
            5 => text.extend(reverse_complement(&text[text.len() - random.usize(14..26)..])),
            _ => text.extend(random_dna(random, more)),
        }
    }
    text
}

#[test]
fn the_copies_are_the_letters_of_words_seen_before() {
    let random = &mut Rng::with_seed(1);
    for (case, length) in [60, 200, 1000, 100_000].repeat(4).into_iter().enumerate() {
        let (text, is_dna) = (repetitive(random, length), case / 4 != 1);
        let sequence = Sequence::of(if is_dna { Letters::dna() } else { Letters::protein() }, &[text]);
        let spelled: Vec<u8> =
            sequence.text.iter().map(|&code| sequence.letters.spell(&[code.wrapping_sub(1)])[0]).collect();
        let (mut seen, mut expected) = (HashSet::new(), vec![false; spelled.len()]);
        for (start, word) in spelled.windows(31).enumerate().filter(|(_, word)| !word.contains(&b'?')) {
            if !seen.insert(if is_dna { reverse_complement(word).min(word.to_vec()) } else { word.to_vec() }) {
                expected[start..start + 31].fill(true);
            }
        }
        let copies = later_copies(&sequence.text, sequence.letters.alphabet(), &Control::default()).unwrap();
        let mut found = vec![false; spelled.len()];
        copies.iter().for_each(|copy| found[copy.start as usize..copy.end as usize].fill(true));
        assert!(found == expected && copies.is_sorted_by(|a, b| a.end < b.start), "case {case}");
        assert!(length < 1000 || expected.contains(&true));
    }
}

fn masked(records: &[&[u8]]) -> Sequence {
    let file: Vec<u8> = records.iter().flat_map(|record| [b">r\n", *record, b"\n"].concat()).collect();
    read_with(file, &ReadOptions { mask: Mask::Repeats, ..ReadOptions::default() }).unwrap()
}

#[test]
fn masking_keeps_the_first_copy_and_every_position() {
    let unit = random_dna(&mut Rng::with_seed(2), 40);
    let (first, second) =
        ([b"AA", &unit[..], b"AA"].concat(), [b"CNC", &reverse_complement(&unit)[..], b"CC"].concat());
    let sequence = masked(&[&first, &second, &unit]);
    let gap = "_".repeat(40);
    assert_eq!(shown(&sequence), format!("r={} r=C_C{gap}CC r={gap}", first.escape_ascii()));
    assert_eq!(sequence.warnings.last().unwrap(), "masked 80 letters (62.5%) as later copies of repeats");
}

#[test]
fn ends_that_overlap_by_sixteen_letters_are_copies() {
    let genome = random_dna(&mut Rng::with_seed(3), 200);
    for overlap in [15, 16, 23, 30, 31] {
        let (left, right) = (&genome[..100], &genome[100 - overlap..]);
        let [turned_left, turned_right] = [left, right].map(reverse_complement);
        for pair in [[left, right], [right, left], [left, &turned_right], [&turned_left, right]] {
            assert_eq!(masked(&pair).letter_count(), if overlap < 16 { 215 } else { 200 }, "{overlap}");
        }
    }
}

#[test]
fn a_segment_of_any_length_is_no_copy_of_itself() {
    let random = &mut Rng::with_seed(4);
    for length in 1..70 {
        let (one, other) = (random_dna(random, length), random_dna(random, length));
        assert_eq!(masked(&[&one, &other]).letter_count(), 2 * length as u64, "{length}");
        let kept = if length < 30 { 2 * length } else { length };
        assert_eq!(masked(&[&one, &one]).letter_count(), kept as u64, "{length}");
        for unit in [&b"T"[..], b"AT", b"ACG"] {
            let tandem = shown(&masked(&[&unit.repeat(length)[..length]]));
            assert_eq!(tandem.as_bytes()[..3], [b'r', b'=', unit[0]], "the first letter is never a later copy");
        }
    }
}
