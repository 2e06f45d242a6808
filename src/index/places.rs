//! From a position in the text back to the user's records.

use super::Index;
use super::format::{PAIR, SEGMENT, Section, u64_at};

/// Where a position of the text is in the user's file. All count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) segment: u64,
    pub(crate) record: u64,
    /// From the start of the record.
    pub(crate) offset: u64,
    /// The letters from here to the segment's end.
    pub(crate) remaining: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Record<'a> {
    pub(crate) name: &'a str,
    /// With the characters that were skipped.
    pub(crate) length: u64,
}

impl Index {
    pub(crate) fn segment_count(&self) -> u64 {
        self.header.span(Section::Segments).length / SEGMENT
    }

    pub(crate) fn record_count(&self) -> u64 {
        self.header.span(Section::Records).length / PAIR
    }

    /// Finds the segment that holds a position of the text, by binary search.
    pub(crate) fn place(&self, position: u64) -> Place {
        let segments = self.header.span(Section::Segments);
        let field = |segment: u64, at: u64| u64::from_le_bytes(self.mapping.array(segments, segment * SEGMENT + at));
        let (mut segment, mut next) = (0, self.segment_count());
        let (mut start, mut end) = (0, self.text_length());
        while next - segment > 1 {
            let middle = segment.midpoint(next);
            match field(middle, 0) {
                other if other <= position => (segment, start) = (middle, other),
                other => (next, end) = (middle, other.min(end)),
            }
        }
        Place {
            segment,
            record: field(segment, 8).min(self.record_count() - 1),
            offset: field(segment, 16).saturating_add(position - start),
            remaining: end.saturating_sub(position).saturating_sub(1),
        }
    }

    pub(crate) fn record(&self, record: u64) -> Record<'_> {
        let entry =
            |record: u64| self.mapping.array::<16>(self.header.span(Section::Records), record.saturating_mul(PAIR));
        let start = record.checked_sub(1).map_or(0, |before| u64_at(&entry(before), 0));
        let entry = entry(record);
        let name = self.mapping.slice(self.header.span(Section::Names), start, u64_at(&entry, 0).wrapping_sub(start));
        let name = str::from_utf8(name).inspect_err(|_| self.mapping.contradict()).unwrap_or_default();
        Record { name, length: u64_at(&entry, 8) }
    }
}
