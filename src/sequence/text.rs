//! A sequence in the form that is indexed.

use super::Letters;

/// The letters, records and segments of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence {
    pub(crate) letters: Letters,
    /// Each segment as its letters plus one, then a 0. No segment is empty, and there is at least one.
    pub(crate) text: Vec<u8>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) records: Records,
    /// Characters that hold a position in a record but are not indexed, such as N.
    pub(crate) skipped: u64,
    /// A bounded list of what the reader left out or found odd.
    pub(crate) warnings: Vec<String>,
}

/// A run of letters with no gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Segment {
    /// Where it starts in the text.
    pub(crate) start: u64,
    /// Its record, from 0.
    pub(crate) record: u64,
    /// Where it starts in its record, from 0.
    pub(crate) offset: u64,
}

/// The names and lengths of the records, flat because there may be millions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Records {
    /// All names, one after another.
    pub(crate) names: String,
    /// Where each name ends in `names`.
    pub(crate) name_ends: Vec<u64>,
    /// The length of each record, skipped characters included.
    pub(crate) lengths: Vec<u64>,
}

impl Records {
    pub(crate) fn push(&mut self, name: &str, length: u64) {
        self.names.push_str(name);
        self.name_ends.push(self.names.len() as u64);
        self.lengths.push(length);
    }
}

#[cfg(test)]
impl Sequence {
    /// One record for each string, named r1, r2, …; a byte that is no letter is a gap.
    pub(crate) fn of(letters: Letters, strings: &[impl AsRef<[u8]>]) -> Self {
        let (mut text, mut segments, mut records, mut skipped) = (Vec::new(), Vec::new(), Records::default(), 0);
        for (record, string) in (0..).zip(strings) {
            let mut offset = 0;
            for run in string.as_ref().split(|&byte| letters.number(byte).is_none()) {
                if !run.is_empty() {
                    segments.push(Segment { start: text.len() as u64, record, offset });
                    text.extend(run.iter().filter_map(|&byte| letters.number(byte)).map(|letter| letter + 1));
                    text.push(0);
                }
                skipped += u64::from(offset > 0);
                offset += run.len() as u64 + 1;
            }
            records.push(&format!("r{}", record + 1), string.as_ref().len() as u64);
        }
        Self { letters, text, segments, records, skipped, warnings: Vec::new() }
    }
}
