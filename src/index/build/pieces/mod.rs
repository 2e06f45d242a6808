//! Sorting the suffixes one range at a time, for many threads, little memory or texts past 2^31 letters.
//!
//! This follows Kärkkäinen, "Fast BWT in small space by blockwise suffix sorting" (2007).
//! With the order of a sample known, any two suffixes compare in constant
//! time however long their repeat. Splitters drawn at random cut the order into pieces of about equal size, and each
//! piece takes one pass over the text.

mod buckets;
mod cover;
mod keys;
mod range_min;
mod sample;
mod sort;
mod splitters;
mod ties;

use std::ops::Range;

use self::keys::{Item, Keys};
use self::sample::Sample;
use self::splitters::Pieces;
use super::annotate::TextModel;
use super::buffer::Buffer;
use super::intervals::Suffix;
use super::tree::{Sorted, Totals, TreeWriter};
use super::{Job, sections};
use crate::Stage;
use crate::error::Result;
use crate::prefetch::prefetch;

/// The longest text whose sample libsais sorts with 32-bit positions.
pub(super) const LONGEST: u64 = 21_000_000_000;
/// The 16 bytes of an item, and room for a piece that comes out six standard deviations too large.
pub(super) const BYTES_PER_SUFFIX: u64 = 18;

pub(super) fn build(job: &Job, piece_size: usize) -> Result<Totals> {
    let text = &job.sequence.text[..];
    // Those that start in a wrap are sorted too, and dropped as the tree is written.
    let suffixes = text.len() - job.sequence.segments.len();
    let keys = Keys::new(text, job.sequence.letters.size());
    let (sample, written) = rayon::join(|| Sample::new(keys, job.control), || sections::write_sequence(job));
    let sample = written.and(sample)?;
    let model = TextModel::new(text, job.sequence, &job.layout.windows)?;

    let pieces = Pieces::new(keys, &sample, suffixes.div_ceil(piece_size), job.control)?;
    let mut buffer = Buffer::<Item>::new(pieces.largest())?;
    let mut tree = TreeWriter::new(job, &model);
    let mut before = keys.item(text.len() - 1);
    for number in 0..pieces.count() {
        let items = pieces.sorted(number, &mut buffer)?;
        let piece = Piece { keys, sample: &sample, before, items };
        tree.extend(&piece, &|done| job.control.report(Stage::Annotating, done))?;
        before = items.last().copied().unwrap_or(before);
    }
    tree.finish()
}

struct Piece<'a> {
    keys: Keys<'a>,
    sample: &'a Sample<'a>,
    /// The last suffix of the piece before.
    before: Item,
    items: &'a [Item],
}

impl Sorted for Piece<'_> {
    fn len(&self) -> usize {
        self.items.len()
    }

    fn read(&self, ranks: Range<usize>, out: &mut Vec<Suffix>) {
        let mut previous = ranks.start.checked_sub(1).map_or(self.before, |rank| self.items[rank]);
        out.extend(ranks.map(|rank| {
            // The keys tell most shared lengths, but annotation reads the text at every suffix.
            if let Some(&[[before, _], [key, later], [after, _]]) = self.items.get(rank + 23..rank + 26) {
                prefetch(self.keys.text(), later as usize);
                prefetch(self.keys.text(), later as usize + 31);
                if key == before || key == after {
                    [64, 128, 191].into_iter().for_each(|offset| prefetch(self.keys.text(), later as usize + offset));
                }
            }
            let (a, b) = (std::mem::replace(&mut previous, self.items[rank]), self.items[rank]);
            let shared = self.keys.shared(a, b).unwrap_or_else(|| self.sample.shared(a[1] as usize, b[1] as usize));
            Suffix { start: b[1] as usize, shared }
        }));
    }
}
