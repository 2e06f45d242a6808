//! Gathering suffixes into buckets by their first letters, so that every thread can sort from the start.
//!
//! Each thread has a stripe of the text. One pass counts what each stripe has for each bucket, and after that a thread
//! knows where its items go and needs no lock.

use std::ops::Range;

use rayon::prelude::*;

use super::keys::{Item, Keys};
use crate::Control;
use crate::error::Result;

/// Five letters of DNA, or three of protein.
const BITS: u32 = 15;
pub(super) const BUCKETS: usize = 1 << BITS;
/// The letters that are read between two looks at the [`Control`].
const PART: usize = 8192;

/// The bucket of a key. A caller may cut buckets further, and number them otherwise.
#[inline]
pub(super) fn bucket(key: u64) -> usize {
    (key >> (64 - BITS)) as usize
}

pub(super) struct Buckets<'a> {
    keys: Keys<'a>,
    pub(super) control: &'a Control,
    stripes: Vec<Stripe>,
}

struct Stripe {
    /// Its starts, a part at a time, each with the [`marks`] of the buckets that it has.
    parts: Vec<(Range<usize>, u64)>,
    /// How many of them go to each bucket.
    sizes: Vec<usize>,
}

/// One of 64 bits for a bucket. A long run has few buckets in each part, so a pass can skip most of it.
#[inline]
fn marks(bucket: usize) -> u64 {
    1 << (bucket % 64)
}

impl<'a> Buckets<'a> {
    /// Counts the `wanted` starts in each of so many `buckets`.
    pub(super) fn count(
        keys: Keys<'a>,
        control: &'a Control,
        buckets: usize,
        wanted: impl Fn(usize) -> bool + Sync,
        bucket_of: impl Fn(usize) -> usize + Sync,
    ) -> Result<Self> {
        let (length, threads) = (keys.text().len(), rayon::current_num_threads());
        let stripe = |number: usize| {
            let (end, mut sizes, mut parts) = ((number + 1) * length / threads, vec![0; buckets], Vec::new());
            for first in (number * length / threads..end).step_by(PART) {
                control.check()?;
                let (starts, mut seen) = (first..end.min(first + PART), 0);
                scan(starts.clone(), &wanted, |start| {
                    let bucket = bucket_of(start);
                    sizes[bucket] += 1;
                    seen |= marks(bucket);
                });
                parts.push((starts, seen));
            }
            Ok(Stripe { parts, sizes })
        };
        Ok(Self { keys, control, stripes: (0..threads).into_par_iter().map(stripe).collect::<Result<_>>()? })
    }

    /// The number of items in these buckets.
    pub(super) fn size(&self, buckets: Range<usize>) -> usize {
        self.stripes.iter().flat_map(|stripe| &stripe.sizes[buckets.clone()]).sum()
    }

    /// Fills the start of `buffer` with the items of `buckets`, and gives the part of it that each has, if any.
    ///
    /// `may_be_wanted` is a quick test of a start that spares most calls of `bucket_of`. Together they must agree with the count.
    pub(super) fn gather<'b>(
        &self,
        buckets: Range<usize>,
        may_be_wanted: impl Fn(usize) -> bool + Sync,
        bucket_of: impl Fn(Item) -> Option<usize> + Sync,
        mut buffer: &'b mut [Item],
    ) -> Result<Vec<&'b mut [Item]>> {
        // Most numbers stand for no word, as few alphabets fill their bits.
        let used: Vec<usize> = buckets.clone().filter(|&bucket| self.size(bucket..bucket + 1) > 0).collect();
        let mut places = vec![0u32; buckets.len()];
        (0..).zip(&used).for_each(|(place, bucket)| places[bucket - buckets.start] = place);

        let (mut rooms, mut rest) = (self.stripes.iter().map(|_| Vec::new()).collect::<Vec<_>>(), &mut *buffer);
        for &bucket in &used {
            for (room, stripe) in rooms.iter_mut().zip(&self.stripes) {
                room.push(take(&mut rest, stripe.sizes[bucket]).iter_mut());
            }
        }
        let sought = used.iter().fold(0, |all, &bucket| all | marks(bucket));
        rooms.into_par_iter().zip(&self.stripes).try_for_each(|(mut room, stripe)| {
            stripe.parts.iter().filter(|(_, seen)| seen & sought != 0).try_for_each(|(starts, _)| {
                scan(starts.clone(), &may_be_wanted, |start| {
                    let item = self.keys.item(start);
                    if let Some(bucket) = bucket_of(item) {
                        *room[places[bucket - buckets.start] as usize].next().expect("the items were counted") = item;
                    }
                });
                self.control.check()
            })
        })?;
        Ok(used.iter().map(|&bucket| take(&mut buffer, self.size(bucket..bucket + 1))).collect())
    }
}

fn take<'b>(items: &mut &'b mut [Item], count: usize) -> &'b mut [Item] {
    items.split_off_mut(..count).expect("the buffer has the size of its buckets")
}

/// Visits the `wanted` starts of one part. They are collected first, as a branch on each would be guessed wrong.
#[inline]
fn scan(starts: Range<usize>, wanted: &impl Fn(usize) -> bool, mut visit: impl FnMut(usize)) {
    let (mut found, mut count) = ([0u16; PART], 0);
    for offset in 0..starts.len() {
        found[count % PART] = offset as u16;
        count += usize::from(wanted(starts.start + offset));
    }
    found[..count].iter().for_each(|&offset| visit(starts.start + usize::from(offset)));
}
