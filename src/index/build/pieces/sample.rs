//! The order of the suffixes in a difference cover, which settles any comparison after at most 128 letters.

use std::cmp::Ordering;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::super::buffer::Buffer;
use super::super::compare::{STEP, shared};
use super::buckets::{BUCKETS, Buckets, bucket};
use super::cover::{Cover, PERIOD};
use super::keys::{Item, Keys};
use super::range_min::RangeMin;
use super::sort::sort;
use super::ties::{TIED, break_ties};
use crate::error::Result;
use crate::prefetch::prefetch;
use crate::{Control, Stage};

pub(super) struct Sample<'a> {
    keys: Keys<'a>,
    cover: Cover,
    /// By a sampled suffix's number, its rank in the sample.
    ranks: Buffer<u32>,
    /// By rank, the whole periods that it shares with the one before.
    periods_shared: RangeMin,
}

impl<'a> Sample<'a> {
    /// Ranks the sampled suffixes by their first [`PERIOD`] letters, and then breaks the ties.
    pub(super) fn new(keys: Keys<'a>, control: &Control) -> Result<Self> {
        let cover = Cover::new(keys.text().len());
        let mut ranks = rank_by_first_period(keys, &cover, control)?;
        control.report(Stage::Sorting, 0.4)?;
        let periods_shared = RangeMin::new(break_ties(&mut ranks, control)?)?;
        Ok(Self { keys, cover, ranks, periods_shared })
    }

    pub(super) fn keys(&self) -> Keys<'a> {
        self.keys
    }

    /// The order of two suffixes.
    #[inline]
    pub(super) fn order(&self, a: Item, b: Item) -> Ordering {
        a[0].cmp(&b[0]).then_with(|| match self.keys.has_end(a[0]) {
            true => a[1].cmp(&b[1]),
            false => self.compare(a[1] as usize, b[1] as usize, self.keys.letters()),
        })
    }

    /// The order of the suffixes at `a` and `b`, which share at least `known` letters.
    #[inline]
    pub(super) fn compare(&self, a: usize, b: usize, known: usize) -> Ordering {
        let offset = self.cover.offset(a, b);
        // A step of letters is nearer to hand than two ranks.
        let length = if known < PERIOD { offset.saturating_sub(known).max(STEP) } else { 0 };
        compare_letters(self.keys.text(), a + known, b + known, length)
            .unwrap_or_else(|| self.rank(a + offset).cmp(&self.rank(b + offset)))
    }

    /// The letters that the different suffixes at `a` and `b` share.
    pub(super) fn shared(&self, a: usize, b: usize) -> usize {
        let text = self.keys.text();
        let length = shared(text, a, b, PERIOD + 2 * STEP);
        if length < PERIOD + 2 * STEP {
            return length;
        }
        let offset = self.cover.offset(a, b);
        let (first, second) = (self.rank(a + offset), self.rank(b + offset));
        let length = offset + PERIOD * self.periods_shared.least(first.min(second) + 1..first.max(second) + 1) as usize;
        length + shared(text, a + length, b + length, PERIOD)
    }

    #[inline]
    fn rank(&self, position: usize) -> usize {
        self.ranks[self.cover.number(position)] as usize
    }
}

/// The order of two suffixes, if their first `length` letters settle it. Segments' ends go by position, as in libsais.
#[inline]
fn compare_letters(text: &[u8], a: usize, b: usize, length: usize) -> Option<Ordering> {
    let same = shared(text, a, b, length);
    (same < length).then(|| text[a + same].cmp(&text[b + same]).then(a.cmp(&b)))
}

/// By number, how many sampled suffixes are less in their first [`PERIOD`] letters, and whether another is [`TIED`] with it.
///
/// The last of each remainder holds the text's end and so is unique: no comparison runs on into the next remainder.
fn rank_by_first_period(keys: Keys, cover: &Cover, control: &Control) -> Result<Buffer<u32>> {
    const PART: usize = 1 << 14;
    let (text, is_chosen) = (keys.text(), |start| cover.is_chosen(start));
    let mut items = Buffer::<Item>::new(cover.count())?;
    let buckets = Buckets::count(keys, control, BUCKETS, is_chosen, |start| bucket(keys.short_key(start)))?;
    let buckets = buckets.gather(0..BUCKETS, is_chosen, |[key, _]| Some(bucket(key)), &mut items)?;
    control.report(Stage::Sorting, 0.1)?;
    let compare = |a, b, known| {
        compare_letters(text, a + known, b + known, PERIOD.saturating_sub(known)).unwrap_or(Ordering::Equal)
    };
    sort(buckets, keys, compare, control)?;
    control.report(Stage::Sorting, 0.3)?;

    let (items, mut ranks) = (&items[..], Buffer::new(cover.count())?);
    let is_tie = |a: &Item, b: &Item| a[0] == b[0] && compare(a[1] as usize, b[1] as usize, 0).is_eq();
    let written = ranks.atomic();
    items.par_chunks(PART).enumerate().try_for_each(|(number, part)| {
        // A tie may begin in an earlier part.
        let mut first = items[..number * PART].partition_point(|earlier| !is_tie(earlier, &part[0]));
        for (at, item) in (number * PART..).zip(part) {
            if let Some(&[[key, start], [next_key, next_start]]) = items.get(at + 16..at + 18) {
                prefetch(written, cover.number(start as usize));
                if key == next_key {
                    [start, next_start].into_iter().for_each(|start| prefetch(text, start as usize));
                }
            }
            let goes_on = items.get(at + 1).is_some_and(|next| is_tie(item, next));
            let tied = if goes_on || first < at { TIED } else { 0 };
            written[cover.number(item[1] as usize)].store(first as u32 | tied, Relaxed);
            if !goes_on {
                first = at + 1;
            }
        }
        control.check()
    })?;
    Ok(ranks)
}
