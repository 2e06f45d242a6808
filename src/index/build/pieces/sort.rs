//! Sorting buckets of suffixes on all threads.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::cover::PERIOD;
use super::keys::{Item, Keys};
use crate::Control;
use crate::error::Result;
use crate::prefetch::prefetch;

/// The items that a thread takes at a time, once they are in the order of their keys.
const PART: usize = 2048;
/// Up to this many suffixes with one key are compared in the text. More are given the key of their next letters.
const FEW: usize = 6;

/// Sorts each bucket. `compare` orders two starts whose suffixes are known to share some number of letters.
pub(super) fn sort(
    buckets: Vec<&mut [Item]>,
    keys: Keys,
    compare: impl Fn(usize, usize, usize) -> Ordering + Sync,
    control: &Control,
) -> Result<()> {
    let total: usize = buckets.iter().map(|bucket| bucket.len()).sum();
    let sorter = Sorter { keys, compare, control, share: (total / (2 * rayon::current_num_threads())).max(PART) };
    buckets.into_par_iter().with_max_len(1).try_for_each(|bucket| sorter.by_keys(bucket, 0))
}

struct Sorter<'a, F> {
    keys: Keys<'a>,
    compare: F,
    control: &'a Control,
    /// The most items that one thread sorts alone.
    share: usize,
}

impl<F: Fn(usize, usize, usize) -> Ordering + Sync> Sorter<'_, F> {
    /// For suffixes that share `known` letters, and have the keys of those that follow.
    fn by_keys(&self, items: &mut [Item], known: usize) -> Result<()> {
        self.in_shares(items, &|a, b| a[0].cmp(&b[0]));
        let known = known + self.keys.letters();
        if items.len() <= PART {
            return self.runs(items, known);
        }
        whole_runs(items).into_par_iter().try_for_each(|part| self.runs(part, known).and(self.control.check()))
    }

    /// Sorts each run of equal keys. The keys end at `known` letters.
    fn runs(&self, items: &mut [Item], known: usize) -> Result<()> {
        for pair in items.windows(2).take(PART).filter(|pair| pair[0][0] == pair[1][0]) {
            pair.iter().for_each(|&[_, start]| self.prefetch(start as usize + known));
        }
        // Where new keys have parted almost none, the suffixes lie in a long repeat, and more keys would do no better.
        let most = if known > self.keys.letters() { items.len() - items.len() / 16 } else { usize::MAX };
        for run in items.chunk_by_mut(|a, b| a[0] == b[0]).filter(|run| run.len() > 1) {
            let key = run[0][0];
            if self.keys.has_end(key) {
                self.in_shares(run, &|a, b| a[1].cmp(&b[1]));
            } else if run.len() <= FEW || run.len() >= most || known >= PERIOD {
                self.in_shares(run, &|a, b| (self.compare)(a[1] as usize, b[1] as usize, known));
            } else {
                run.par_chunks_mut(PART).for_each(|part| self.give_keys(part, known));
                self.by_keys(run, known)?;
                run.iter_mut().for_each(|item| item[0] = key);
            }
        }
        Ok(())
    }

    fn give_keys(&self, items: &mut [Item], known: usize) {
        for at in 0..items.len() {
            if let Some(&[_, later]) = items.get(at + 16) {
                self.prefetch(later as usize + known);
            }
            items[at][0] = self.keys.key(items[at][1] as usize + known);
        }
    }

    #[inline]
    fn prefetch(&self, start: usize) {
        prefetch(self.keys.text(), start);
        prefetch(self.keys.text(), start + 48);
    }

    /// Halves the items until each part is one thread's share.
    fn in_shares(&self, items: &mut [Item], order: &(impl Fn(&Item, &Item) -> Ordering + Sync)) {
        // The suffixes of a tandem repeat come in their order or its reverse, which takes the sort one pass.
        let is_monotonic =
            || items.is_sorted_by(|a, b| order(a, b).is_le()) || items.is_sorted_by(|a, b| order(a, b).is_gt());
        if items.len() <= self.share || is_monotonic() {
            return items.sort_unstable_by(order);
        }
        let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
        rayon::join(|| self.in_shares(low, order), || self.in_shares(high, order));
    }
}

/// Parts that split no run of equal keys.
fn whole_runs(mut items: &mut [Item]) -> Vec<&mut [Item]> {
    let mut parts = Vec::new();
    while let Some(&[key, _]) = items.get(PART) {
        let length = PART + items[PART..].iter().take_while(|item| item[0] == key).count();
        parts.extend(items.split_off_mut(..length));
    }
    parts.push(items);
    parts
}
