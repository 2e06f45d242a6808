//! Opening an index file, and reading its flat sections.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use super::format::{Header, JumpLayout, Metadata, PAIR, SEGMENT, SLOT, Section, SlotLayout, u64_at};
use super::mapping::{self, Mapping};
use crate::error::{Code, Error, Result, refuse};
use crate::model::Windows;
use crate::sequence::Letters;

/// An annotated suffix tree, used in place from its file.
///
/// It can be shared between threads, and holds no file descriptor. Each block of the file is checked when it is first
/// read, so a damaged index gives an error and never a wrong answer.
#[derive(Debug)]
pub struct Index {
    /// What errors call it.
    name: String,
    pub(super) mapping: Mapping,
    pub(super) header: Header,
    pub(super) metadata: Metadata,
    pub(super) slots: SlotLayout,
    pub(super) jumps: JumpLayout,
    /// The letters indexed, which is the number of leaves.
    pub(super) leaves: u64,
    leaf_bytes: u64,
    letters: Letters,
    windows: OnceLock<Windows>,
    text_is_sound: OnceLock<bool>,
}

impl Index {
    /// Opens an index file. This costs the same for any size.
    pub fn open(path: impl AsRef<Path>) -> Result<Index> {
        Self::open_named(path.as_ref(), &path.as_ref().display().to_string())
    }

    /// The same, for an index that errors call `name`.
    pub(crate) fn open_named(path: &Path, name: &str) -> Result<Index> {
        let file = File::open(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Error::new(Code::NotFound, format!("{name}: no such file")),
            _ => Error::io(format_args!("cannot open {name}"), error),
        })?;
        Self::from_file(&file, name.to_owned())
    }

    pub(crate) fn from_file(file: &File, name: String) -> Result<Index> {
        if !file.metadata().is_ok_and(|about| about.is_file()) {
            refuse!(InvalidInput, "{name}: an index is used in place, so it must be an ordinary file");
        }
        let bytes = mapping::map(file).map_err(|error| Error::io(format_args!("cannot map {name}"), error))?;
        let header = Header::decode(&bytes).map_err(|error| error.within(&name))?;
        let mapping = Mapping::new(bytes, header.span(Section::Checksums));
        let span = header.span(Section::Metadata);
        let Some((metadata, letters)) = Metadata::decode(mapping.slice(span, 0, span.length)) else {
            return Err(damaged(&name, mapping.damage().unwrap_or("its metadata cannot be read")));
        };
        let position_bits = u32::from(metadata.position_bits);
        let index = Index {
            name,
            mapping,
            header,
            slots: SlotLayout::new(letters.size()),
            jumps: JumpLayout::new(letters.size(), metadata.jump_depth.into(), position_bits),
            leaves: metadata.letter_counts.iter().fold(0, |sum, &count| count.saturating_add(sum)),
            leaf_bytes: position_bits.div_ceil(8).into(),
            metadata,
            letters,
            windows: OnceLock::new(),
            text_is_sound: OnceLock::new(),
        };
        if !index.lengths_agree() {
            index.mapping.contradict();
        }
        index.intact()?;
        Ok(index)
    }

    fn lengths_agree(&self) -> bool {
        let length = |section| self.header.span(section).length;
        let whole = |section, entry| length(section) > 0 && length(section).is_multiple_of(entry);
        self.leaves > 0
            && self.leaves.checked_add(self.segment_count()) == Some(self.text_length())
            && self.leaves.checked_mul(self.leaf_bytes) == Some(length(Section::Leaves))
            && self.jumps.bytes() == Some(length(Section::Jumps))
            && whole(Section::Segments, SEGMENT)
            && whole(Section::Lengths, PAIR)
            && whole(Section::Records, PAIR)
            && whole(Section::Nodes, SLOT as u64)
    }

    /// Checks every byte of the file.
    pub fn verify(&self) -> Result<()> {
        self.mapping.check_all();
        self.intact()
    }

    /// Fails if any read so far has met damage. Call it after reading and before answering.
    #[inline]
    pub(crate) fn intact(&self) -> Result<()> {
        self.mapping.damage().map_or(Ok(()), |cause| Err(damaged(&self.name, cause)))
    }

    #[inline]
    pub(crate) fn letters(&self) -> &Letters {
        &self.letters
    }

    /// The count of each letter.
    pub(crate) fn letter_counts(&self) -> &[u64] {
        &self.metadata.letter_counts
    }

    pub(crate) fn windows(&self) -> &Windows {
        self.windows.get_or_init(|| {
            let pairs = self.section(Section::Lengths).chunks_exact(PAIR as usize);
            let windows = Windows::from_histogram(pairs.map(|pair| (u64_at(pair, 0), u64_at(pair, 8))).collect());
            let ascending = windows.histogram().is_sorted_by(|a, b| a.0 < b.0);
            if ascending && windows.count(1) == self.leaves && windows.longest() <= self.leaves {
                return windows;
            }
            self.mapping.contradict();
            Windows::from_lengths([self.leaves])
        })
    }

    /// Where the suffix of this rank starts in the text.
    #[inline]
    pub(crate) fn suffix(&self, rank: u64) -> u64 {
        let bytes = self.mapping.array(self.header.span(Section::Leaves), rank.saturating_mul(self.leaf_bytes));
        self.position(u64::from_le_bytes(bytes))
    }

    /// The same for a range of ranks.
    pub(crate) fn suffixes(&self, ranks: Range<u64>) -> impl ExactSizeIterator<Item = u64> + DoubleEndedIterator + '_ {
        let (start, end) = (ranks.start.saturating_mul(self.leaf_bytes), ranks.end.saturating_mul(self.leaf_bytes));
        let mut span = self.header.span(Section::Leaves);
        span.length += 8;
        let bytes = self.mapping.slice(span, start, end.saturating_sub(start).saturating_add(8));
        let width = self.leaf_bytes as usize;
        (0..bytes.len().saturating_sub(8) / width).map(move |at| self.position(u64_at(bytes, at * width)))
    }

    /// The leaf at the start of `word`. The bound lets callers index the text with it whatever the file holds.
    #[inline]
    fn position(&self, word: u64) -> u64 {
        (word & ((1 << (8 * self.leaf_bytes)) - 1)).min(self.text_length() - 1)
    }

    #[inline]
    pub(super) fn prefetch_suffix(&self, rank: u64) {
        self.mapping.prefetch(self.header.span(Section::Leaves), rank.wrapping_mul(self.leaf_bytes));
    }

    /// The letters from `start`, up to `length` of them or the segment's end.
    pub(crate) fn word_at(&self, start: u64, length: u64) -> Vec<u8> {
        // A leaf's word may be asked for with any length, and only its own blocks should be read.
        let length = if length > 4096 { length.min(self.place(start).remaining) } else { length };
        let last = self.letters.size() as u8 - 1;
        self.text_from(start, length)
            .iter()
            .map_while(|code| code.checked_sub(1))
            .map(|letter| letter.min(last))
            .collect()
    }

    /// The text from `start`, up to `length` bytes or its end.
    #[inline]
    pub(super) fn text_from(&self, start: u64, length: u64) -> &[u8] {
        let start = start.min(self.text_length());
        self.mapping.slice(self.header.span(Section::Text), start, length.min(self.text_length() - start))
    }

    /// Each segment as its letters plus one, then a 0. The first call checks all of it.
    pub(crate) fn text(&self) -> Result<&[u8]> {
        let text = self.section(Section::Text);
        let size = self.letters.size() as u8;
        if !self.text_is_sound.get_or_init(|| text.last() == Some(&0) && text.iter().fold(0, |a, &b| b.max(a)) <= size)
        {
            self.mapping.contradict();
        }
        self.intact().map(|()| text)
    }

    #[inline]
    pub(super) fn text_length(&self) -> u64 {
        self.header.span(Section::Text).length
    }

    fn section(&self, section: Section) -> &[u8] {
        let span = self.header.span(section);
        self.mapping.slice(span, 0, span.length)
    }
}

#[cold]
fn damaged(name: &str, cause: &str) -> Error {
    Error::new(Code::DamagedIndex, format!("{name}: the index is damaged: {cause}; copy or build it again"))
}
