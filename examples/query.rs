//! Indexes a genome and reports on some words in it.
//!
//! `cargo run --example query` uses phage lambda. `cargo run --example query -- FILE WORD...` uses your own.

use oddmer::analysis::ReportOptions;
use oddmer::index::BuildOptions;
use oddmer::model::ModelName;
use oddmer::sequence::{ReadOptions, Sequence};
use oddmer::words::Strand;
use oddmer::{Control, Index};

fn main() -> oddmer::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let file = arguments.next().unwrap_or_else(|| concat!(env!("CARGO_MANIFEST_DIR"), "/data/lambda.fa").into());
    let mut words: Vec<String> = arguments.collect();
    if words.is_empty() {
        words = vec!["GAATTC".into(), "CTAG".into(), "GGWCC".into()];
    }

    let control = Control::default();
    let sequence = Sequence::from_path(&file, &ReadOptions::default(), &control)?;
    // `Index::build` keeps the index in a file, for `Index::open`.
    let index = Index::build_temporary(&sequence, &BuildOptions::default(), &control)?;

    let mut options = ReportOptions::default();
    options.model = Some(ModelName::Max);
    for (word, report) in words.iter().zip(index.reports(&words, &options, &control)?) {
        // A number beyond the range of a double has only its logarithm.
        let (expected, e_value) = (report.expected.unwrap_or(f64::NAN), report.log10_e_value.unwrap_or(f64::NAN));
        println!("{word}: {} seen, {expected:.1} expected, log10 E = {e_value:.1}", report.count);
        for position in index.positions(word, Strand::Forward, 0..2, &control)?.positions {
            println!("  {}:{}-{}", position.record, position.start, position.end);
        }
    }
    Ok(())
}
