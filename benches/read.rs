//! Reading speed by format, beside copying the same file into memory. Run with `cargo bench --bench read`.

use std::fs;
use std::hint::black_box;
use std::io::Write;
use std::time::Instant;

use oddmer::Control;
use oddmer::sequence::{ReadOptions, Sequence};

const LETTERS: usize = 100_000_000;

fn best_seconds(mut work: impl FnMut()) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..3).map(once).fold(f64::INFINITY, f64::min)
}

fn fasta(letters: &[u8], width: usize) -> Vec<u8> {
    [b">a\n".to_vec(), letters.chunks(width).collect::<Vec<_>>().join(&b'\n')].concat()
}

fn fastq(letters: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut file = Vec::new();
    for (number, read) in letters.chunks(100).enumerate() {
        writeln!(file, "@read{number}\n{}\n+\n{}", String::from_utf8_lossy(read), "I".repeat(read.len()))?;
    }
    Ok(file)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = |from: &[u8]| (0..LETTERS).map(|_| from[rng.usize(..from.len())]).collect::<Vec<u8>>();
    let (dna, protein) = (draw(b"ACGT"), draw(b"ACDEFGHIKLMNPQRSTVWY"));
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::new(2));
    gzip.write_all(&fasta(&dna, 60))?;

    let file = tempfile::NamedTempFile::new()?;
    println!("input\tmillion_letters_a_second\ttimes_a_copy");
    for (name, bytes) in [
        ("FASTA, 60 a line", fasta(&dna, 60)),
        ("FASTA, one line", fasta(&dna, LETTERS)),
        ("FASTA, protein", fasta(&protein, 60)),
        ("FASTA, gzip", gzip.finish()?),
        ("FASTQ, a million reads", fastq(&dna)?),
    ] {
        fs::write(&file, bytes)?;
        let copy = best_seconds(|| drop(black_box(fs::read(&file).expect("the file was just written"))));
        let read = best_seconds(|| {
            black_box(Sequence::from_path(&file, &ReadOptions::default(), &Control::default()).expect("it is valid"));
        });
        println!("{name}\t{:.0}\t{:.1}", LETTERS as f64 / 1e6 / read, read / copy);
    }
    Ok(())
}
