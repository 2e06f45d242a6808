//! Finding the later copies of long repeats, with no index.
//!
//! A set of all long words would take over ten bytes a letter. But equal words have the same minimizer, the least hash
//! among their parts of 16 letters, and neighbouring words mostly share theirs. So the text is cut into runs of words
//! with one minimizer, about one for eight letters. The runs are sorted, and only those with one minimizer are compared.

use std::hash::Hash;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Alphabet;
use crate::Control;
use crate::error::Result;
use crate::parallel::{share, threads};
use crate::prefetch::prefetch;

/// The shortest repeat that counts as a copy. Random DNA has none below a billion letters.
pub(crate) const COPY_LENGTH: usize = 31;
const MINIMIZER: usize = 16;
/// The words of one task.
const TASK: usize = 1 << 15;
const LONGEST_RUN: usize = 16;
const BUCKETS: usize = 256;
/// How many runs ahead the text is fetched.
const AHEAD: usize = 12;

type Set<K> = std::collections::HashSet<K, foldhash::fast::RandomState>;

/// Words that follow each other and have one minimizer: 24 bits of its hash, 36 of their start, and 4 of their number.
/// The hash's other 8 bits choose the run's bucket.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Run(u64);

impl Run {
    fn hash(self) -> u64 {
        self.0 >> 40
    }

    fn start(self) -> usize {
        (self.0 >> 4 & ((1 << 36) - 1)) as usize
    }

    fn codes(self, text: &[u8]) -> &[u8] {
        &text[self.start()..][..(self.0 & 15) as usize + COPY_LENGTH]
    }
}

/// The parts of `text` that lie in a word of [`COPY_LENGTH`] letters which also occurs earlier, in DNA on either strand.
/// They ascend and do not touch. `text` is that of a [`Sequence`](super::Sequence).
pub(crate) fn later_copies(text: &[u8], alphabet: Alphabet, control: &Control) -> Result<Vec<Range<u64>>> {
    let is_dna = alphabet == Alphabet::Dna;
    let mut cutters = vec![
        Cutter { buckets: vec![Vec::new(); BUCKETS], hashes: Vec::new(), least: Vec::new() };
        threads(text.len() as u64)
    ];
    share(&mut cutters, (0..text.len()).step_by(TASK), |cutter, mut start| {
        let part = &text[start..text.len().min(start + TASK + COPY_LENGTH - 1)];
        let mut from = 0;
        for end in memchr::memchr_iter(0, part).chain([part.len()]) {
            cutter.cut(&part[from..end], start, is_dna);
            (start, from) = (start + end + 1 - from, end + 1);
        }
        control.check()
    })?;

    let seen_before: Box<[AtomicU64]> = bytemuck::zeroed_slice_box(text.len().div_ceil(64));
    share(&mut vec![Vec::new(); cutters.len()], 0..BUCKETS, |runs, bucket| {
        runs.clear();
        cutters.iter().for_each(|cutter| runs.extend_from_slice(&cutter.buckets[bucket]));
        runs.sort_unstable();
        if is_dna {
            mark_repeated(runs, text, on_either_strand, &seen_before);
        } else {
            mark_repeated(runs, text, |codes| codes.windows(COPY_LENGTH), &seen_before);
        }
        control.check()
    })?;
    drop(cutters);

    let mut copies: Vec<Range<u64>> = Vec::new();
    for (first, bits) in (0u64..).step_by(64).zip(seen_before) {
        let mut bits = bits.into_inner();
        while bits != 0 {
            let start = first + u64::from(bits.trailing_zeros());
            match copies.last_mut() {
                Some(last) if last.end >= start => last.end = start + COPY_LENGTH as u64,
                _ => copies.push(start..start + COPY_LENGTH as u64),
            }
            bits &= bits - 1;
        }
    }
    Ok(copies)
}

/// One thread's runs.
#[derive(Clone)]
struct Cutter {
    buckets: Vec<Vec<Run>>,
    /// The hash of each part of 16 letters.
    hashes: Vec<i32>,
    /// The minimizer of each word.
    least: Vec<i32>,
}

impl Cutter {
    /// Adds the runs of `codes`, which hold no segment's end and begin at `start` in the text.
    fn cut(&mut self, codes: &[u8], mut start: usize, is_dna: bool) {
        if codes.len() < COPY_LENGTH {
            return;
        }
        // Each letter is shifted out of the 32 bits after 16 more.
        let (mut forward, mut reverse) = (0u32, 0u32);
        self.hashes.clear();
        self.hashes.extend(codes.iter().map(|&code| {
            let letter = u32::from(code).wrapping_sub(1);
            forward = (forward << 2).wrapping_add(letter);
            reverse = reverse >> 2 | !letter << 30;
            let part = if is_dna { forward.min(reverse) } else { forward };
            (part ^ 0x6a09_e667).wrapping_mul(0x9e37_79b1) as i32
        }));
        let mut hashes = &self.hashes[MINIMIZER - 1..];
        hashes.clone_into(&mut self.least);
        let mut least = &mut self.least[..];
        // The least of 2, 4, 8 and then all 16 parts of a word, in passes that the compiler vectorises.
        for step in [1, 2, 4, 8] {
            let length = least.len() - step;
            (0..length).for_each(|at| least[at] = least[at].min(least[at + step]));
            least = &mut least[..length];
        }
        for run in least.chunk_by(i32::eq).flat_map(|run| run.chunks(LONGEST_RUN)) {
            let hash = (run[0] as u32).wrapping_mul(0x85eb_ca6b);
            let mut push = |start: usize, words: usize| {
                self.buckets[(hash >> 24) as usize]
                    .push(Run(u64::from(hash) << 40 | (start as u64) << 4 | (words as u64 - 1)));
            };
            // A run that is alone with its minimizer is not looked at again, so one that may repeat itself becomes two.
            if run.len() > 1 && may_repeat_itself(&hashes[..run.len() + COPY_LENGTH - MINIMIZER], run[0]) {
                push(start, 1);
                push(start + 1, run.len() - 1);
            } else {
                push(start, run.len());
            }
            (start, hashes) = (start + run.len(), &hashes[run.len()..]);
        }
    }
}

/// Whether two words of a run can be equal, given the hashes of its parts. Its minimizer then occurs twice, as in a
/// tandem repeat, or is the middle of a palindrome.
fn may_repeat_itself(hashes: &[i32], minimizer: i32) -> bool {
    let mirrored = hashes.iter().zip(&hashes[2..]).fold(false, |any, (before, after)| any | (before == after));
    mirrored || hashes.iter().map(|&hash| u32::from(hash == minimizer)).sum::<u32>() > 1
}

/// Each word of `codes` as a number that it shares with its reverse complement.
fn on_either_strand(codes: &[u8]) -> impl Iterator<Item = u64> {
    let (mut forward, mut reverse) = (0u64, 0u64);
    let words = codes.iter().map(move |&code| {
        let letter = u64::from(code.wrapping_sub(1) & 3);
        forward = (forward << 2 | letter) & ((1 << (2 * COPY_LENGTH)) - 1);
        reverse = reverse >> 2 | (3 - letter) << (2 * COPY_LENGTH - 2);
        forward.min(reverse)
    });
    words.skip(COPY_LENGTH - 1)
}

/// Sets the bit of each word of the sorted `runs` that an earlier word equals.
fn mark_repeated<'a, K: Hash + Eq, I: Iterator<Item = K>>(
    runs: &[Run],
    text: &'a [u8],
    words: impl Fn(&'a [u8]) -> I,
    bits: &[AtomicU64],
) {
    let groups = runs.chunk_by(|a, b| a.hash() == b.hash()).filter(|group| group.len() > 1);
    let (mut seen, mut later) = (Set::default(), groups.clone().flatten().skip(AHEAD));
    for group in groups {
        // Clearing takes as long as the set is large, and most groups are small.
        seen.clear();
        seen.shrink_to(256);
        for &run in group {
            if let Some(later) = later.next() {
                prefetch(text, later.start());
                prefetch(text, later.start() + COPY_LENGTH + LONGEST_RUN / 2);
            }
            let mut repeated = 0u128;
            for (bit, word) in (run.start() % 64..).zip(words(run.codes(text))) {
                repeated |= u128::from(!seen.insert(word)) << bit;
            }
            for (at, half) in (run.start() / 64..).zip([repeated as u64, (repeated >> 64) as u64]) {
                if half != 0 {
                    bits[at].fetch_or(half, Relaxed);
                }
            }
        }
    }
}
