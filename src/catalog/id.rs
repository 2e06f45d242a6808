//! The rule for the ids of indexes and collections.

use crate::error::{Result, refuse};

const LONGEST: usize = 128;

fn allowed(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '.' | '_' | '-')
}

pub(crate) fn check_id(id: &str) -> Result<()> {
    if id.len() > LONGEST || !id.starts_with(|first: char| first.is_ascii_alphanumeric()) || !id.chars().all(allowed) {
        let shown: String = id.chars().take(LONGEST + 1).collect();
        refuse!(
            InvalidId,
            "{shown:?} is not an id: use 1 to {LONGEST} letters, digits, '.', '_' and '-', starting with a letter or digit"
        );
    }
    Ok(())
}

const COMPRESSIONS: &[&str] = &["gz", "bgz", "bgzf", "gzip", "bz2", "xz", "zst", "zstd", "zip", "tar", "tgz"];
const FORMATS: &[&str] = &[
    "fa", "fas", "fasta", "fna", "faa", "ffn", "frn", "fsa", "mfa", "pep", "fq", "fastq", "gb", "gbk", "gbf", "gbff",
    "genbank", "gp", "gpff", "embl", "dat", "gff", "gff3", "2bit", "seq", "txt", "odm",
];

fn without<'a>(name: &'a str, endings: &[&str]) -> Option<&'a str> {
    let (stem, ending) = name.rsplit_once('.')?;
    endings.iter().any(|known| known.eq_ignore_ascii_case(ending)).then_some(stem)
}

/// The id for a file: the last `depth` parts of its path, less the usual endings, with `_` for what an id cannot hold.
pub(super) fn id_from_path(path: &str, depth: usize) -> String {
    let start = path.rmatch_indices(['/', '\\']).nth(depth - 1).map_or(0, |(at, _)| at + 1);
    let mut name = &path[start..];
    while let Some(stem) = without(name, COMPRESSIONS) {
        name = stem;
    }
    let name = without(name, FORMATS).unwrap_or(name);
    let parts: Vec<&str> = name.split(|character| !allowed(character)).filter(|part| !part.is_empty()).collect();
    let joined = parts.join("_");
    let id = joined.trim_start_matches(|character: char| !character.is_ascii_alphanumeric());
    if id.is_empty() {
        // A name in another script. The checksum keeps two such files apart.
        return format!("file-{:08x}", crc32fast::hash(name.as_bytes()));
    }
    id[..id.len().min(LONGEST)].into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_become_ids() {
        let cases = [
            ("MG1655-K12.fasta.gz", "MG1655-K12"),
            ("data/GCF_000005845.2/GCF_000005845.2_genomic.FNA", "GCF_000005845.2_genomic"),
            ("NC_001416.1", "NC_001416.1"),
            ("C:\\Users\\me\\E. coli (1).fa", "E._coli_1"),
            ("../../.hidden.fa", "hidden"),
        ];
        for (path, id) in cases {
            assert_eq!(id_from_path(path, 1), id);
        }
        assert_eq!(id_from_path("a/b/protein.faa", 2), "b_protein");
        assert_ne!(id_from_path("大腸菌.fa", 1), id_from_path("枯草菌.fa", 1));
    }

    proptest::proptest! {
        #[test]
        fn every_name_gives_a_valid_id(path in "(\\PC|[./\\\\]){0,200}", depth in 1..4usize) {
            check_id(&id_from_path(&path, depth)).unwrap();
        }
    }
}
