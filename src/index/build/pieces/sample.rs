//! The order of the suffixes in a difference cover, which settles any comparison after at most 128 letters.

use std::cmp::Ordering;

use libsais::SuffixArrayConstruction;
use rayon::prelude::*;

use super::super::buffer::Buffer;
use super::super::compare::{STEP, shared};
use super::super::whole::sort_failed;
use super::cover::{Cover, PERIOD};
use super::keys::{self, Item, Keys};
use super::range_min::RangeMin;
use crate::error::Result;
use crate::index::prefetch;

pub(super) struct Sample<'a> {
    text: &'a [u8],
    cover: Cover,
    /// By a sampled suffix's number, its rank in the sample.
    ranks: Buffer<u32>,
    /// By rank, the whole periods that it shares with the one before.
    periods_shared: RangeMin,
}

impl<'a> Sample<'a> {
    /// Names each sampled suffix by its first [`PERIOD`] letters, and sorts the much shorter text of those names.
    pub(super) fn new(keys: Keys<'a>, progress: &(dyn Fn(f64) -> Result<()> + Sync)) -> Result<Self> {
        let cover = Cover::new(keys.text().len());
        let mut names = names(keys, &cover, progress)?;
        progress(0.5)?;
        // The scratch space keeps libsais from allocating a table of its own.
        let mut order = Buffer::<i32>::new((2 * cover.count()).min(i32::MAX as usize))?;
        let sorter = SuffixArrayConstruction::for_text_mut(&mut names[..]).in_borrowed_buffer(&mut order[..]);
        sorter.single_threaded().run().map_err(sort_failed)?;
        progress(0.8)?;

        let order = &order[..cover.count()];
        let mut ranks = Buffer::new(order.len())?;
        for (rank, &number) in (0..).zip(order) {
            ranks[number as usize] = rank;
        }
        let periods_shared = RangeMin::new(shared_names(&names, order, &ranks)?)?;
        Ok(Self { text: keys.text(), cover, ranks, periods_shared })
    }

    /// The order of two suffixes.
    #[inline]
    pub(super) fn order(&self, a: Item, b: Item) -> Ordering {
        a[0].cmp(&b[0]).then_with(|| self.compare(a[1] as usize, b[1] as usize))
    }

    /// The order of the suffixes at `a` and `b`.
    #[inline]
    pub(super) fn compare(&self, a: usize, b: usize) -> Ordering {
        let offset = self.cover.offset(a, b);
        compare_letters(self.text, a, b, offset).unwrap_or_else(|| self.rank(a + offset).cmp(&self.rank(b + offset)))
    }

    /// The letters that the different suffixes at `a` and `b` share.
    pub(super) fn shared(&self, a: usize, b: usize) -> usize {
        let length = shared(self.text, a, b, PERIOD + 2 * STEP);
        if length < PERIOD + 2 * STEP {
            return length;
        }
        let offset = self.cover.offset(a, b);
        let (first, second) = (self.rank(a + offset), self.rank(b + offset));
        let length = offset + PERIOD * self.periods_shared.least(first.min(second) + 1..first.max(second) + 1) as usize;
        length + shared(self.text, a + length, b + length, PERIOD)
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

/// By number, the rank of each sampled suffix's first [`PERIOD`] letters.
///
/// The last of each remainder holds the text's end and so is unique: no comparison runs on into the next remainder.
fn names(keys: Keys, cover: &Cover, progress: &(dyn Fn(f64) -> Result<()> + Sync)) -> Result<Buffer<i32>> {
    let text = keys.text();
    let mut items = Buffer::<Item>::new(cover.count())?;
    items.par_iter_mut().enumerate().for_each(|(nth, item)| *item = keys.item(cover.nth(nth)));
    progress(0.1)?;
    let compare = |a, b| compare_letters(text, a, b, PERIOD).unwrap_or(Ordering::Equal);
    keys::sort(&mut items, compare, text, &|| progress(0.3))?;

    let (items, mut names) = (&items[..], Buffer::new(cover.count())?);
    let mut name = 0;
    for (at, pair) in items.windows(2).enumerate() {
        if let Some(&[[key, start], [next_key, next_start]]) = items.get(at + 16..at + 18) {
            prefetch(&names, cover.number(next_start as usize));
            if key == next_key {
                [start, next_start].into_iter().for_each(|start| prefetch(text, start as usize));
            }
        }
        let (a, b) = (pair[0][1] as usize, pair[1][1] as usize);
        name += i32::from(pair[0][0] != pair[1][0] || compare(a, b).is_ne());
        names[cover.number(b)] = name;
    }
    Ok(names)
}

/// By rank, the names that each suffix of `names` shares with the one before (Kasai's algorithm).
fn shared_names(names: &[i32], order: &[i32], ranks: &[u32]) -> Result<Buffer<u32>> {
    let mut lengths = Buffer::new(order.len())?;
    let mut length = 0usize;
    let before = |number: usize| ranks.get(number)?.checked_sub(1).map(|rank| order[rank as usize] as usize);
    for (number, &rank) in ranks.iter().enumerate() {
        if let Some(&later) = ranks.get(number + 32) {
            prefetch(order, (later as usize).wrapping_sub(1));
        }
        prefetch(names, before(number + 16).unwrap_or(0));
        length = before(number).map_or(0, |other| {
            let known = length.saturating_sub(1);
            known + names[number + known..].iter().zip(&names[other + known..]).take_while(|(a, b)| a == b).count()
        });
        if length > 0 {
            lengths[rank as usize] = length as u32;
        }
    }
    Ok(lengths)
}
