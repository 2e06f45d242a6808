//! The first letters of a suffix packed in one integer, so that most of a sort never reads the text.

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;

use crate::error::Result;
use crate::index::format::bits_for;
use crate::index::prefetch;

/// A suffix's key, and its start.
pub(super) type Item = [u64; 2];

/// Keys hold the first letter in their top bits, and zeros from a segment's end on.
#[derive(Clone, Copy)]
pub(super) struct Keys<'a> {
    text: &'a [u8],
    letter_bits: u32,
    /// The letters in a key.
    letters: usize,
    /// The bits that they fill.
    mask: u64,
}

impl<'a> Keys<'a> {
    pub(super) fn new(text: &'a [u8], alphabet_size: usize) -> Self {
        let letter_bits = bits_for(alphabet_size as u64);
        Self { text, letter_bits, letters: (64 / letter_bits) as usize, mask: u64::MAX << (64 % letter_bits) }
    }

    pub(super) fn text(self) -> &'a [u8] {
        self.text
    }

    pub(super) fn item(self, start: usize) -> Item {
        let mut item = Item::default();
        self.each(start..start + 1, |found| item = found);
        item
    }

    /// Gives `visit` the item of each of `starts`, last first.
    #[inline]
    pub(super) fn each(self, starts: Range<usize>, mut visit: impl FnMut(Item)) {
        let prepend = |key: u64, &code: &u8| {
            if code == 0 { 0 } else { key >> self.letter_bits | u64::from(code) << (64 - self.letter_bits) }
        };
        let mut key = self.text[starts.end..].iter().take(self.letters).rev().fold(0, prepend);
        for (offset, code) in self.text[starts.clone()].iter().enumerate().rev() {
            key = prepend(key, code);
            visit([key & self.mask, (starts.start + offset) as u64]);
        }
    }

    /// The letters that two suffixes share, if their keys differ.
    #[inline]
    pub(super) fn shared(self, [a, _]: Item, [b, _]: Item) -> Option<usize> {
        (a != b).then(|| ((a ^ b).leading_zeros() / self.letter_bits) as usize)
    }
}

/// Sorts by key, and then each run of equal keys by `compare` on the starts.
pub(super) fn sort(
    items: &mut [Item],
    compare: impl Fn(usize, usize) -> Ordering + Sync,
    text: &[u8],
    check: &(dyn Fn() -> Result<()> + Sync),
) -> Result<()> {
    const PART: usize = 2048;
    items.par_sort_unstable_by_key(|&[key, _]| key);
    check()?;
    // Parts that split no run.
    let (mut parts, mut rest) = (Vec::new(), items);
    while let Some(&[key, _]) = rest.get(PART) {
        let (part, after) = rest.split_at_mut(PART + rest[PART..].iter().take_while(|item| item[0] == key).count());
        parts.push(part);
        rest = after;
    }
    parts.push(rest);
    let by_start = |a: &Item, b: &Item| compare(a[1] as usize, b[1] as usize);
    parts.into_par_iter().try_for_each(|part| {
        for pair in part.windows(2).take(PART).filter(|pair| pair[0][0] == pair[1][0]) {
            pair.iter().for_each(|&[_, start]| prefetch(text, start as usize + 16));
        }
        for run in part.chunk_by_mut(|a, b| a[0] == b[0]).filter(|run| run.len() > 1) {
            if run.len() > 16 * PART { run.par_sort_unstable_by(by_start) } else { run.sort_unstable_by(by_start) }
        }
        check()
    })
}
