//! Cutting the order of the suffixes into pieces of about equal size, and sorting one piece.

use std::ops::Range;

use super::buckets::{BUCKETS, Buckets, bucket};
use super::keys::{Item, Keys};
use super::sample::Sample;
use super::sort::sort;
use crate::Control;
use crate::error::Result;

/// The suffixes drawn for each piece, which puts the standard deviation of its size at 2%.
const DRAWS: usize = 2500;

pub(super) struct Pieces<'a> {
    sample: &'a Sample<'a>,
    /// The first suffix of each piece but the first.
    splitters: Vec<Item>,
    /// A splitter cuts its bucket in two, so a suffix's number here is that of its bucket plus that of its piece.
    buckets: Buckets<'a>,
}

impl<'a> Pieces<'a> {
    pub(super) fn new(keys: Keys<'a>, sample: &'a Sample, count: usize, control: &'a Control) -> Result<Self> {
        let splitters = draw_splitters(keys, sample, count);
        let before = |number| splitters.partition_point(|&[key, _]| bucket(key) < number) as u32;
        let before: Vec<u32> = (0..=BUCKETS).map(before).collect();
        let bucket_of = |start| {
            let number = bucket(keys.short_key(start));
            let earlier = before[number] as usize;
            match &splitters[earlier..before[number + 1] as usize] {
                [] => number + earlier,
                own => {
                    let item = keys.item(start);
                    number + earlier + own.partition_point(|&splitter| sample.order(splitter, item).is_le())
                }
            }
        };
        let is_letter = |start: usize| keys.text()[start] != 0;
        let buckets = Buckets::count(keys, control, BUCKETS + splitters.len(), is_letter, bucket_of)?;
        Ok(Self { sample, splitters, buckets })
    }

    pub(super) fn count(&self) -> usize {
        self.splitters.len() + 1
    }

    /// The number of suffixes in the largest piece.
    pub(super) fn largest(&self) -> usize {
        (0..self.count()).map(|piece| self.buckets.size(self.buckets_of(piece))).fold(0, usize::max)
    }

    /// The suffixes of one piece in order, at the start of `buffer`.
    pub(super) fn sorted<'b>(&self, piece: usize, buffer: &'b mut [Item]) -> Result<&'b [Item]> {
        let (keys, sample, (from, to)) = (self.sample.keys(), self.sample, self.bounds(piece));
        let possible = |[_, start]: Item| keys.possible_bytes(start as usize);
        // Bytes that start with a zero are those of a segment's end.
        let low = from.map_or(1 << 56, |from| *possible(from).start());
        let width = to.map_or(u64::MAX, |to| *possible(to).end()) - low;
        let is_inside = |item| {
            from.is_none_or(|from| sample.order(from, item).is_le())
                && to.is_none_or(|to| sample.order(item, to).is_lt())
        };
        let buckets = self.buckets.gather(
            self.buckets_of(piece),
            move |start| keys.bytes(start).wrapping_sub(low) <= width,
            |item| is_inside(item).then(|| bucket(item[0]) + piece),
            buffer,
        )?;
        sort(buckets, keys, |a, b, known| sample.compare(a, b, known), self.buckets.control)?;
        Ok(&buffer[..self.buckets.size(self.buckets_of(piece))])
    }

    /// The first suffix of a piece, and that of the next.
    fn bounds(&self, piece: usize) -> (Option<Item>, Option<Item>) {
        (piece.checked_sub(1).map(|last| self.splitters[last]), self.splitters.get(piece).copied())
    }

    fn buckets_of(&self, piece: usize) -> Range<usize> {
        let (from, to) = self.bounds(piece);
        from.map_or(0, |[key, _]| bucket(key)) + piece..to.map_or(BUCKETS - 1, |[key, _]| bucket(key)) + piece + 1
    }
}

fn draw_splitters(keys: Keys, sample: &Sample, pieces: usize) -> Vec<Item> {
    let text = keys.text();
    let mut random = fastrand::Rng::with_seed(text.len() as u64);
    let starts = std::iter::repeat_with(|| random.usize(..text.len())).filter(|&start| text[start] != 0);
    let mut drawn: Vec<Item> =
        starts.take((pieces * DRAWS).min(4 * text.len())).map(|start| keys.item(start)).collect();
    drawn.sort_unstable_by(|&a, &b| sample.order(a, b));
    (1..pieces).map(|piece| drawn[piece * drawn.len() / pieces]).collect()
}
