//! The annotated suffix tree: building it, and walking it in its file.
#![allow(unused_variables, dead_code)]

use std::ops::Range;
use std::path::Path;

use indexmap::IndexMap;

use crate::model::Windows;
use crate::numeric::Wide;
use crate::sequence::{Alphabet, Letters, Sequence};
use crate::{Control, Result};

/// The first bytes of an index file.
pub(crate) const MAGIC: [u8; 8] = *b"\x89ODM\r\n\x1a\n";

/// How much of the machine a build may use.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Threads; by default one for each core.
    pub threads: Option<usize>,
    /// The bound on peak resident memory in bytes, the sequence included; by default what is free.
    pub memory: Option<u64>,
}

/// The memory in bytes that a build of this many letters needs, the sequence included.
pub(crate) struct MemoryNeed {
    pub(crate) least: u64,
    pub(crate) fastest: u64,
}
pub(crate) fn memory_need(letters: u64) -> MemoryNeed {
    todo!()
}
/// What the machine or its container has free, in bytes.
pub(crate) fn free_memory() -> u64 {
    todo!()
}

/// What an index holds.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct Summary {
    /// The kind of letters.
    pub alphabet: Alphabet,
    /// Letters indexed.
    pub letters: u64,
    /// Characters not indexed, such as N.
    pub skipped: u64,
    /// Records in the file.
    pub records: u64,
    /// Runs of letters with no gap.
    pub segments: u64,
    /// Internal nodes, the root included.
    pub nodes: u64,
    /// The length of the longest word that occurs twice.
    pub longest_repeat: u64,
    /// Each letter's share of the text.
    pub frequencies: IndexMap<String, f64>,
    /// The size of the index file.
    pub bytes: u64,
    /// What the reader left out or found odd.
    pub warnings: Vec<String>,
}

/// An annotated suffix tree, used in place from its file. Send + Sync; holds no file descriptor.
///
/// Walking never fails or panics: a damaged block reads as empty. So call `intact()?` after reading and before answering.
#[derive(Debug)]
pub struct Index {}

impl Index {
    /// Maps a file. Costs the same for any size.
    pub fn open(path: impl AsRef<Path>) -> Result<Index> {
        todo!()
    }
    /// Builds into a sibling `.NAME.XXXXXX.tmp`, syncs, renames it to `path` and syncs the folder.
    /// Fail points: `index::write`, `index::sync`, `index::rename`, `index::sync_folder`.
    pub fn build(
        sequence: &Sequence,
        path: impl AsRef<Path>,
        options: &BuildOptions,
        control: &Control,
    ) -> Result<Index> {
        todo!()
    }
    /// Builds into a temporary file that has no name.
    pub fn build_temporary(sequence: &Sequence, options: &BuildOptions, control: &Control) -> Result<Index> {
        todo!()
    }
    /// Checks every byte.
    pub fn verify(&self) -> Result<()> {
        todo!()
    }
    /// What the index holds.
    pub fn summary(&self) -> Summary {
        todo!()
    }
    /// Fails if any read so far met damage.
    pub(crate) fn intact(&self) -> Result<()> {
        todo!()
    }
    pub(crate) fn letters(&self) -> &Letters {
        todo!()
    }
    /// The count of each letter.
    pub(crate) fn letter_counts(&self) -> &[u64] {
        todo!()
    }
    pub(crate) fn windows(&self) -> &Windows {
        todo!()
    }
    pub(crate) fn root(&self) -> Node<'_> {
        todo!()
    }
    /// The node or leaf at or just below `word` (letters 0..σ).
    pub(crate) fn locus(&self, word: &[u8]) -> Option<Node<'_>> {
        todo!()
    }
    pub(crate) fn count(&self, word: &[u8]) -> u64 {
        todo!()
    }
    /// The counts of word[..1], word[..2], …, in linear time.
    pub(crate) fn prefix_counts(&self, word: &[u8]) -> Vec<u64> {
        todo!()
    }
    /// Where the suffix of this rank starts in the text.
    pub(crate) fn suffix(&self, rank: u64) -> u64 {
        todo!()
    }
    /// The same for many ranks, faster.
    pub(crate) fn suffixes(&self, ranks: Range<u64>) -> impl Iterator<Item = u64> + '_ {
        std::iter::empty()
    }
    /// The letters (0..σ) from `start`, up to `length` of them or the segment's end.
    pub(crate) fn word_at(&self, start: u64, length: u64) -> Vec<u8> {
        todo!()
    }
    /// The whole text as in `Sequence::text` (letters plus one, 0 after each segment). The first call checks all of it.
    pub(crate) fn text(&self) -> Result<&[u8]> {
        todo!()
    }
    /// The segment that holds a position of the text.
    pub(crate) fn place(&self, position: u64) -> Place {
        todo!()
    }
    /// A record's name, and its length with skipped characters.
    pub(crate) fn record(&self, record: u64) -> Record<'_> {
        todo!()
    }
}

/// Where a position of the text is in the user's file. All from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) segment: u64,
    pub(crate) record: u64,
    pub(crate) offset: u64,
    /// The letters from here to the segment's end.
    pub(crate) remaining: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Record<'a> {
    pub(crate) name: &'a str,
    pub(crate) length: u64,
}

/// An internal node or a leaf.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node<'a> {
    index: &'a Index,
}

impl<'a> Node<'a> {
    pub(crate) fn is_leaf(self) -> bool {
        todo!()
    }
    /// The length of its word. A leaf's word runs to its segment's end, which costs a binary search.
    pub(crate) fn length(self) -> u64 {
        todo!()
    }
    pub(crate) fn count(self) -> u64 {
        todo!()
    }
    /// The ranks of the suffixes below it: first those that end here, then by next letter.
    pub(crate) fn ranks(self) -> Range<u64> {
        todo!()
    }
    /// Where one of its occurrences starts in the text.
    pub(crate) fn start(self) -> u64 {
        todo!()
    }
    /// What an internal node stores under `m0`, as two f32. `None` for a leaf.
    pub(crate) fn annotation(self) -> Option<Annotation> {
        todo!()
    }
    /// The internal children with their first letters, LAST letter first. Reads neither suffixes nor text,
    /// so a depth-first walk in this order reads the file straight backwards. The ranks between them are leaves.
    pub(crate) fn branches(self) -> impl Iterator<Item = (u8, Node<'a>)> {
        std::iter::empty()
    }
    /// All children that add a letter, leaves too, by letter. Occurrences that end a segment are in none of them.
    pub(crate) fn children(self) -> Vec<(u8, Node<'a>)> {
        todo!()
    }
    pub(crate) fn child(self, letter: u8) -> Option<Node<'a>> {
        todo!()
    }
}

/// The moments that a node stores. The root stores the number of letters and a variance of 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Annotation {
    pub(crate) ln_expected: f32,
    /// The variance over the expectation.
    pub(crate) dispersion: f32,
}

impl Annotation {
    pub(crate) fn expected(self) -> Wide {
        Wide::from_ln(self.ln_expected.into())
    }
    pub(crate) fn variance(self) -> Wide {
        self.expected() * f64::from(self.dispersion)
    }
}
