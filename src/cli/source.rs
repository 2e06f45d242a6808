//! Opening FILE: an index, a sequence file that is indexed on the fly, or standard input.

use std::path::{Path, PathBuf};

use crate::config::Size;
use crate::error::Result;
use crate::index::Index;
use crate::sequence::Alphabet;

/// The argument FILE, with the flags that say how to read it.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct Source {
    /// An index, a sequence file, or - for standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) indexing: Indexing,
}

impl Source {
    pub(crate) fn open(&self) -> Result<Index> {
        self.indexing.open(&self.file)
    }
}

/// How a sequence file is read and indexed.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Indexing {
    /// The alphabet of a sequence file [default: dna or protein, detected]
    #[arg(long, help_heading = "Indexing")]
    pub(crate) alphabet: Option<Alphabet>,
    /// A bound on the memory for indexing, such as 64M or 8G [default: what is free]
    #[arg(long, value_name = "SIZE", help_heading = "Indexing")]
    pub(crate) memory: Option<Size>,
}

impl Indexing {
    pub(crate) fn open(&self, path: &Path) -> Result<Index> {
        Index::open(path)
    }
}
