//! The first block: magic number, version and section table.

use super::{BLOCK, u32_at, u64_at};
use crate::error::{Result, refuse};

/// The first bytes of an index file. As in PNG, a transfer in text mode changes them.
pub(crate) const MAGIC: [u8; 8] = *b"\x89ODM\r\n\x1a\n";
const VERSION: u32 = 1;
const TABLE_AT: usize = 16;
const CHECKSUM_AT: usize = BLOCK - 4;

/// The parts of the file, in the order of the table.
#[derive(Clone, Copy, Debug)]
pub(in crate::index) enum Section {
    Text,
    Segments,
    Lengths,
    Records,
    Names,
    Leaves,
    Jumps,
    Nodes,
    Metadata,
    Checksums,
}

const SECTIONS: usize = Section::Checksums as usize + 1;

/// Where a section is, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::index) struct Span {
    pub(in crate::index) start: u64,
    pub(in crate::index) length: u64,
}

impl Span {
    pub(in crate::index) fn end(self) -> u64 {
        self.start.saturating_add(self.length)
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::index) struct Header {
    spans: [Span; SECTIONS],
}

impl Header {
    #[inline]
    pub(in crate::index) fn span(&self, section: Section) -> Span {
        self.spans[section as usize]
    }

    /// Puts `section` after the one before it: at a cache line, or for the checksums at a block.
    pub(in crate::index) fn place(&mut self, section: Section, length: u64) -> Span {
        let start = self.next_start(section);
        self.spans[section as usize] = Span { start, length };
        self.span(section)
    }

    /// Where [`place`](Self::place) will put `section`.
    pub(in crate::index) fn next_start(&self, section: Section) -> u64 {
        let after = (section as usize).checked_sub(1).map_or(BLOCK as u64, |before| self.spans[before].end());
        // The slack lets a reader load a whole word at a section's last entry.
        (after + 16).next_multiple_of(if matches!(section, Section::Checksums) { BLOCK as u64 } else { 64 })
    }

    pub(in crate::index) fn encode(&self) -> Vec<u8> {
        let mut block = [&MAGIC[..], &VERSION.to_le_bytes(), &(SECTIONS as u32).to_le_bytes()].concat();
        block.extend(self.spans.iter().flat_map(|span| [span.start, span.length]).flat_map(u64::to_le_bytes));
        block.resize(CHECKSUM_AT, 0);
        block.extend(crc32fast::hash(&block).to_le_bytes());
        block
    }

    /// Reads the header of a whole file, and checks that every section is inside it.
    pub(in crate::index) fn decode(file: &[u8]) -> Result<Header> {
        if !file.starts_with(&MAGIC) {
            refuse!(DamagedIndex, "it does not start as an index does; make one with `oddmer build`");
        }
        if file.len() < BLOCK {
            refuse!(DamagedIndex, "the index is cut short after {} bytes; copy or build it again", file.len());
        }
        if crc32fast::hash(&file[..CHECKSUM_AT]) != u32_at(file, CHECKSUM_AT) {
            refuse!(DamagedIndex, "the index is damaged: its header fails its checksum; copy or build it again");
        }
        let version = u32_at(file, MAGIC.len());
        if version != VERSION {
            refuse!(
                UnsupportedVersion,
                "the index has format {version} and this release reads format {VERSION}; upgrade oddmer"
            );
        }
        let header = Self::table(file);
        let checksums = header.span(Section::Checksums);
        let (expected, found) = (checksums.end(), file.len() as u64);
        if expected != found {
            let fault = if found < expected { "is cut short" } else { "has bytes after its end" };
            refuse!(
                DamagedIndex,
                "the index {fault}: expected {expected} bytes, found {found}; copy or build it again"
            );
        }
        let inside = |span: &Span| span.start >= BLOCK as u64 && span.end() < checksums.start.saturating_sub(15);
        if !(header.spans[..SECTIONS - 1].iter().all(inside)
            && checksums.start.is_multiple_of(BLOCK as u64)
            && checksums.length == (checksums.start / BLOCK as u64 - 1) * 4)
        {
            refuse!(DamagedIndex, "the index is damaged: its sections do not fit together; build it again");
        }
        Ok(header)
    }

    /// The section table, unchecked.
    pub(in crate::index) fn table(file: &[u8]) -> Header {
        let span = |at| Span { start: u64_at(file, at), length: u64_at(file, at + 8) };
        Header { spans: std::array::from_fn(|section| span(TABLE_AT + 16 * section)) }
    }
}
