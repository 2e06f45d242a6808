use fastrand::Rng;

use super::*;
use crate::sequence::{Letters, Mask};

/// Runs of every length, so that some end at each edge of a buffer or of a translated piece.
fn record(rng: &mut Rng, scale: usize) -> String {
    let mut text = "ACGT".to_owned();
    for _ in 0..rng.usize(0..5) {
        let letters: &[u8] = rng.choice([&b"ACGT"[..], b"ACGT", b"acgtu", b"N", b"ACGTACGTACGTRn"]).unwrap();
        text.extend((0..rng.usize(1..scale)).map(|_| char::from(*rng.choice(letters).unwrap())));
    }
    text
}

#[test]
fn any_layout_of_any_records_gives_them_back() {
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let scale = if seed % 10 == 0 { 40_000 } else { 300 };
        let records: Vec<String> = (0..rng.usize(1..5)).map(|_| record(&mut rng, scale)).collect();
        let (width, format) = (rng.choice([7, 60, 256, usize::MAX]).unwrap(), rng.usize(0..4));
        let wrap =
            |text: &str| text.as_bytes().chunks(width).map(|line| format!("{}\n", line.escape_ascii())).collect();
        let mut file = String::new();
        for (number, record) in (1..).zip(&records) {
            let (lines, length): (String, _) = (wrap(record), record.len());
            file += &match format {
                0 => format!(">r{number} x\n{lines}"),
                1 => format!("@r{number}\n{lines}+\n{}", wrap(&"@".repeat(length))),
                2 => format!("LOCUS r{number} {length} bp\nORIGIN\n{lines}//\n"),
                _ => format!("ID   r{number}; {length} BP.\nSQ\n{lines}//\n"),
            };
        }
        let file = file.replace('\n', rng.choice(["\n", "\r\n", "\r", " \n\n"]).unwrap());
        let file = if rng.bool() { gzip(file.as_bytes()) } else { file.into_bytes() };
        let mask = if rng.bool() { Mask::Lowercase } else { Mask::None };
        let hide = |record: &String| record.replace(|c: char| mask == Mask::Lowercase && c.is_lowercase(), "N");
        let expected = Sequence::of(Letters::dna(), &records.iter().map(hide).collect::<Vec<_>>());
        let found = read_with(file, &ReadOptions { mask, ..ReadOptions::default() }).unwrap();
        assert!(Sequence { warnings: Vec::new(), ..found } == expected, "seed {seed}");
    }
}
