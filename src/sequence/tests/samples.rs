use std::fs;
use std::path::{Path, PathBuf};

use super::*;

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/inputs").join(name)
}

#[test]
fn ordinary_files_read_as_the_clean_one() {
    let clean = fs::read_to_string(folder("same-as-clean/clean.fa")).unwrap();
    let expected: Vec<String> = clean.split('>').skip(1).map(|record| record.lines().skip(1).collect()).collect();
    assert_eq!(expected.iter().map(String::len).collect::<Vec<_>>(), [130, 75]);
    let expected = Sequence::of(crate::sequence::Letters::dna(), &expected);
    let files: Vec<_> = fs::read_dir(folder("same-as-clean")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 17);
    for path in files {
        let sequence = read(fs::read(&path).unwrap());
        assert_eq!(sequence.text, expected.text, "{path:?}");
        let warnings: &[&str] = match path.file_name().unwrap().to_str().unwrap() {
            "ambiguity-code.fa" => &["skipped ambiguity codes, each of which ends a segment: R 1"],
            "empty-last-record.fa" => &["1 empty record (record 3 (three))"],
            "same-name-twice.fa" => &["1 repeated name (record 2 (one)); record_index tells such records apart"],
            _ => &[],
        };
        assert_eq!(sequence.warnings, warnings, "{path:?}");
    }
}

#[test]
fn refused_files_name_their_cause() {
    for (name, cause) in [
        ("cut-short.fa.gz", "the gzip data is cut short"),
        ("cut-short.fq", "record 1 (one), line 4: the FASTQ file is cut short: 20 qualities for 130 letters"),
        ("empty.fa", "the file is empty"),
        ("error-page.fa", "the file is an HTML or XML page"),
        ("only-n.fa", "only N and other ambiguity codes (N 8)"),
        ("missing.fa", "no such file"),
        ("", "is a folder"),
    ] {
        let path = folder("refused").join(name);
        let error = Sequence::from_path(&path, &ReadOptions::default(), &Control::default()).unwrap_err();
        assert!(error.detail().starts_with(path.to_str().unwrap()) && error.detail().contains(cause), "{error}");
    }
}
