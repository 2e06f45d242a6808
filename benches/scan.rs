//! The scan against the build, and from a small genome to a large one. Both are ratios within one run.
//!
//! `cargo bench --bench scan -- [GENOME...] [QUERY...]`, where a query is as in the URL, such as `model=m0`.
//! The genomes come from Debian's ragout-examples, sibelia-examples and smalt-examples.

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use oddmer::analysis::scan::{ScanRequest, scan};
use oddmer::sequence::Sequence;
use oddmer::{Control, Index};

const GENOMES: [(&str, &str); 4] = [
    ("ecoli", "/usr/share/doc/ragout/examples/E.Coli/references/MG1655-K12.fasta.gz"),
    ("staph4", "/usr/share/doc/sibelia/examples/Sibelia/Staphylococcus_aureus/Staphylococcus.fasta.gz"),
    ("pfal", "/usr/share/doc/smalt/test/data/genome_1.fa.gz"),
    ("chrX", "/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz"),
];
/// Five million A's: the deepest tree of its size.
const RUN: &str = "run";

/// The last result, and the seconds of the best of up to five runs. No run starts after the first two seconds.
fn best_of<T>(mut work: impl FnMut() -> oddmer::Result<T>) -> oddmer::Result<(T, f64)> {
    let (began, mut best, mut runs) = (Instant::now(), f64::MAX, 0);
    loop {
        let start = Instant::now();
        let result = work()?;
        best = best.min(start.elapsed().as_secs_f64());
        runs += 1;
        if runs == 5 || began.elapsed().as_secs() >= 2 {
            return Ok((result, best));
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let (mut queries, names): (Vec<String>, Vec<String>) = arguments.partition(|argument| argument.contains('='));
    if queries.is_empty() {
        queries.push("model=max".into());
    }
    let control = Control::default();
    let mut first_rates = Vec::new();
    println!("genome\tquery\twords\tbuild s\tscan s\tscan/build\tns a letter\tgrowth");
    for (name, path) in GENOMES.into_iter().chain([(RUN, "")]) {
        let sequence = match name {
            _ if !names.is_empty() && !names.iter().any(|wanted| wanted == name) => continue,
            RUN => {
                Sequence::from_bytes(format!(">run\n{}", "A".repeat(5_000_000)), RUN, &Default::default(), &control)?
            }
            _ if Path::new(path).exists() => Sequence::from_path(path, &Default::default(), &control)?,
            _ => {
                eprintln!("{name} is left out, as {path} is not installed");
                continue;
            }
        };
        let (index, build) = best_of(|| Index::build_temporary(&sequence, &Default::default(), &control))?;
        for (at, query) in queries.iter().enumerate() {
            let request: ScanRequest = serde_urlencoded::from_str(query)?;
            let (found, seconds) = best_of(|| scan(&index, None, &request, &control))?;
            let rate = seconds * 1e9 / index.summary().letters as f64;
            if first_rates.len() == at {
                first_rates.push(rate);
            }
            let (total, share, growth) = (found.total, seconds / build, rate / first_rates[at]);
            println!("{name}\t{query}\t{total}\t{build:.2}\t{seconds:.3}\t{share:.2}\t{rate:.1}\t{growth:.2}");
        }
    }
    println!("Targets for model=max: scan/build at most 2 on ecoli, and growth from ecoli to chrX at most 2.");
    Ok(())
}
