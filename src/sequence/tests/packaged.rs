//! Files that other projects wrote, from their Debian packages. Lengths were counted with awk.

use super::*;
use crate::sequence::Mask;

fn try_read(path: &str, mask: Mask) -> Result<Sequence> {
    let options = ReadOptions { mask, ..ReadOptions::default() };
    Sequence::from_path(format!("/usr/share/doc/{path}"), &options, &Control::default())
}

#[test]
#[ignore = "needs any2fasta-examples, lastz-examples and seqkit-examples"]
fn real_files_have_their_records_and_lengths() {
    for (path, alphabet, records, length) in [
        ("any2fasta/examples/test.gbk.gz", Alphabet::Dna, 75, 4594734),
        ("any2fasta/examples/test.embl", Alphabet::Dna, 2, 1138),
        ("any2fasta/examples/test.gff.gz", Alphabet::Dna, 226, 4930819),
        ("any2fasta/examples/test.fna.gz", Alphabet::Dna, 24, 57687),
        ("any2fasta/examples/test.fq.gz", Alphabet::Dna, 1000, 234066),
        ("seqkit-examples/tests/hairpin.fa.gz", Alphabet::Dna, 28645, 2949871),
        ("seqkit-examples/tests/titin.fas.gz", Alphabet::Protein, 1, 18141),
        ("seqkit-examples/tests/nanopore.fq.gz", Alphabet::Dna, 4000, 1798723),
    ] {
        let sequence = try_read(path, Mask::None).unwrap();
        let lengths = &sequence.records.lengths;
        assert_eq!(
            (sequence.letters.alphabet(), lengths.len(), lengths.iter().sum::<u64>()),
            (alphabet, records, length)
        );
    }
}

#[test]
#[ignore = "needs lastz-examples and seqkit-examples"]
fn real_files_agree_with_their_other_forms() {
    for (one, other) in [
        ("lastz/examples/test_data/pseudopig.2bit.gz", "lastz/examples/test_data/pseudopig.fa.gz"),
        ("lastz/examples/test_data/shorties.2bit", "lastz/examples/test_data/shorties.fa.gz"),
        ("seqkit-examples/tests/hairpin.fa.xz", "seqkit-examples/tests/hairpin.fa.zst.gz"),
    ] {
        for mask in [Mask::None, Mask::Lowercase] {
            assert!(try_read(one, mask).unwrap() == try_read(other, mask).unwrap(), "{one}");
        }
    }
}

#[test]
#[ignore = "needs any2fasta-examples, lastz-examples and seqkit-examples"]
fn real_files_of_other_kinds_are_refused() {
    for (path, cause) in [
        ("any2fasta/examples/test.clw", "alignment"),
        ("any2fasta/examples/test.sth", "alignment"),
        ("any2fasta/examples/test.gfa.gz", "GFA"),
        ("any2fasta/examples/test.noseq.gff", "has no sequence"),
        ("lastz/examples/test_data/fake_chimp_reads.csfasta.gz", "colour space"),
        ("lastz/examples/test_data/pseudocat.nib.gz", "nib"),
        ("lastz/examples/test_data/base_test.default.axt.gz", "line"),
        ("lastz/examples/test_data/shorties.names", "does not start FASTA"),
        ("seqkit-examples/pcs109_5k.sam.gz", "SAM"),
        ("seqkit-examples/tests/pcs109_5k.bam.gz", "BAM"),
        ("seqkit-examples/tests/hairpin.fa.fai.gz", "does not start FASTA"),
        ("seqkit-examples/tests/primers.tsv", "line 1"),
        ("seqkit-examples/tests/blank.fx", "empty"),
    ] {
        let error = try_read(path, Mask::None).map(drop).expect_err(path);
        assert!(error.detail().contains(cause), "{error}");
    }
}
