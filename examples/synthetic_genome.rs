//! Prints a seeded genome with repeats as FASTA, to try builds of any size with no download.
//!
//! `cargo run --release --example synthetic_genome -- 3100000000 | oddmer build - -o big.odm`
//!
//! About 45% of it is copies of 200 interspersed repeats, 5% duplications of up to 200,000 letters, and 3% tandem arrays.

use std::io::{self, BufWriter, Write};

const CHROMOSOME: usize = 130_000_000;

struct Generator {
    random: fastrand::Rng,
}

impl Generator {
    /// With 60% A and T.
    fn letters(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| b"AAATTTCCGG"[self.random.usize(..10)]).collect()
    }

    /// Changes about one letter in `spacing`.
    fn mutated(&mut self, letters: &[u8], spacing: usize) -> Vec<u8> {
        let mut copy = letters.to_vec();
        for _ in 0..copy.len() / spacing {
            copy[self.random.usize(..letters.len())] = b"ACGT"[self.random.usize(..4)];
        }
        copy
    }

    fn chromosome(&mut self, length: usize, families: &[Vec<u8>]) -> Vec<u8> {
        let mut text = self.letters(1000);
        while text.len() < length {
            let size = self.random.usize(1..=3000);
            let part = match self.random.u32(..10_000) {
                0..8 => {
                    let start = self.random.usize(..text.len());
                    let end = text.len().min(start + self.random.usize(..200_000));
                    self.mutated(&text[start..end], 5000)
                }
                8..300 => {
                    let period = [1, 2, 3, 5, 171][self.random.usize(..5)];
                    let array = self.letters(period).repeat(size / period);
                    self.mutated(&array, 200)
                }
                300..5000 => {
                    let family = &families[self.random.usize(..families.len())];
                    self.mutated(&family[..size], 10)
                }
                _ => self.letters(size),
            };
            text.extend(part);
        }
        text.truncate(length);
        text
    }
}

fn main() -> io::Result<()> {
    let letters = std::env::args().nth(1).and_then(|argument| argument.parse::<usize>().ok());
    let letters = letters.ok_or_else(|| io::Error::other("give the number of letters"))?;
    let mut generator = Generator { random: fastrand::Rng::with_seed(1) };
    let families: Vec<_> = (0..200).map(|_| generator.letters(3000)).collect();
    let mut out = BufWriter::with_capacity(1 << 20, io::stdout().lock());
    for (number, start) in (1..).zip((0..letters).step_by(CHROMOSOME)) {
        writeln!(out, ">synthetic{number}")?;
        for line in generator.chromosome(CHROMOSOME.min(letters - start), &families).chunks(80) {
            out.write_all(line)?;
            out.write_all(b"\n")?;
        }
    }
    out.flush()
}
