//! Genomes drawn from a model raise no alarm, and what is planted in them is found once.

use fastrand::Rng;

use crate::{fasta, index_of, scanned, uniform};

const LETTERS: usize = 100_000;

fn rich_in_a_and_t(random: &mut Rng) -> Vec<u8> {
    (0..LETTERS).map(|_| b"AAAATTTTCG"[random.usize(..10)]).collect()
}

fn of_order_two(random: &mut Rng) -> Vec<u8> {
    let urns: Vec<Vec<usize>> =
        (0..16).map(|_| (0..4).flat_map(|letter| vec![letter; random.usize(1..5)]).collect()).collect();
    let mut context = 0;
    let mut draw = || {
        let letter = *random.choice(&urns[context]).unwrap();
        context = (context * 4 + letter) % 16;
        b"ACGT"[letter]
    };
    (0..LETTERS).map(|_| draw()).collect()
}

fn assert_quiet(queries: &[&str], draw: impl Fn(&mut Rng) -> Vec<u8>) {
    let mut alarms = vec![0; queries.len()];
    for seed in 0..10 {
        let index = index_of(draw(&mut Rng::with_seed(seed)));
        for (alarms, query) in alarms.iter_mut().zip(queries) {
            *alarms += u32::from(scanned(&index, query).total > 0);
        }
    }
    assert!(alarms.iter().all(|&alarms| alarms <= 1), "{queries:?} raised {alarms:?} alarms in 10 scans");
}

#[test]
fn uniform_letters_raise_no_alarm() {
    let queries = ["", "model=m0", "model=uniform", "model=m5", "strand=both"];
    assert_quiet(&queries, |random| fasta([&uniform(random, LETTERS)[..]]));
}

#[test]
fn skewed_letters_raise_no_alarm() {
    let queries = ["", "model=m0", "model=m0&strand=both&max_length=8"];
    assert_quiet(&queries, |random| fasta([&rich_in_a_and_t(random)[..]]));
}

#[test]
fn a_markov_chain_raises_no_alarm() {
    assert_quiet(&["min_length=4", "model=m2", "model=m2&variance=known"], |random| fasta([&of_order_two(random)[..]]));
}

#[test]
fn reads_raise_no_alarm() {
    assert_quiet(&["", "model=m0"], |random| fasta(rich_in_a_and_t(random).chunks(50)));
    assert_quiet(&["min_length=4", "model=m2"], |random| fasta(of_order_two(random).chunks(50)));
}

#[test]
fn a_planted_word_comes_first() {
    let (mut genome, word) = (uniform(&mut Rng::with_seed(1), 1_500_000), "GATCCGTAAGCTCA");
    for copy in 0..30 {
        genome[1000 + copy * 49_000..][..14].copy_from_slice(word.as_bytes());
    }
    let first = &scanned(&index_of(fasta([&genome[..]])), "model=m0").anomalies[0];
    assert_eq!((first.word.as_deref(), first.count), (Some(word), 30));
}

#[test]
fn a_long_repeat_appears_once() {
    let random = &mut Rng::with_seed(2);
    let repeat = uniform(random, 5000);
    let [a, b, c] = [(); 3].map(|()| uniform(random, 30_000));
    let genome = [&a[..], b"A", &repeat, b"A", &b, b"C", &repeat, b"C", &c].concat();
    let index = index_of(fasta([&genome[..]]));
    for model in ["uniform", "m0", "m1", "m3"] {
        let found = scanned(&index, &format!("model={model}"));
        // A few short words pass too, as the copy doubles their occurrences in it.
        assert_eq!(found.anomalies.iter().filter(|report| report.length > 16).count(), 1, "{model}");
        assert_eq!(found.anomalies[0].word.as_ref().unwrap().as_bytes(), repeat);
    }
    // Under a limit on the length nothing longer can stand for its windows.
    assert_eq!(scanned(&index, "model=m0&min_length=17&max_length=100").total, 5000 - 100 + 1);
}

/// A scan whose work grew as the square of these texts would be refused at its limit.
#[test]
fn texts_that_are_one_long_repeat_are_scanned_in_full() {
    let length = 300_000;
    let run = index_of(fasta([&b"A".repeat(length)[..]]));
    for query in ["", "model=m0", "model=m1"] {
        assert_eq!(scanned(&run, query).total, 0, "{query}");
    }
    // Each run of A has a count of its own, and only those within a few letters of the whole are too few.
    let found = scanned(&run, "model=uniform&direction=over&limit=1");
    assert!((length - 40..length).contains(&(found.total as usize)), "{}", found.total);
    let alternating = index_of(fasta([&b"AC".repeat(length / 2)[..]]));
    assert_eq!(scanned(&alternating, "").total, 4);
    // (AC)^j has the E-value 16^j × 2^-length, but for a factor near the length.
    let total = scanned(&alternating, "model=m0&limit=1").total;
    assert!(total.abs_diff(length as u64 / 4) < 40, "{total}");
}
