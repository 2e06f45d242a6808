//! The probability of any stretch of the text in constant time.

use rayon::prelude::*;

use super::super::buffer::Buffer;
use super::super::compare::load;
use crate::error::Result;
use crate::prefetch::prefetch;
use crate::sequence::Sequence;

/// The letters between two stored totals.
const STRIDE: usize = 16;
/// The letters that a thread takes at a time.
const PART: usize = 1 << 20;
/// Up to this length, adding the letters up is quicker than fetching two totals.
const SHORT: usize = 4 * STRIDE;

/// Prefix products of the letters' probabilities, kept as sums of −ln p in fixed point.
///
/// Products would underflow, and differences of floating sums would lose digits. Differences of integers are exact.
pub(super) struct Costs<'a> {
    text: &'a [u8],
    /// By byte of the text. The end of a segment costs nothing.
    costs: [u64; 256],
    probabilities: [f64; 256],
    /// −ln p for a cost of 1, chosen so that the whole text costs 2^62.
    unit: f64,
    totals: Buffer<u64>,
    letter_counts: Vec<u64>,
}

impl<'a> Costs<'a> {
    pub(super) fn new(text: &'a [u8], sequence: &Sequence) -> Result<Self> {
        let add = |a: [u64; 256], b: [u64; 256]| std::array::from_fn(|code| a[code] + b[code]);
        let with_wraps = &text.par_chunks(PART).map(count_bytes).reduce(|| [0; 256], add)[1..=sequence.letters.size()];
        let mut letter_counts = with_wraps.to_vec();
        let wraps = sequence.rings.iter().flat_map(|ring| &text[ring.wrap.start as usize..ring.wrap.end as usize]);
        wraps.for_each(|&code| letter_counts[usize::from(code) - 1] -= 1);
        let letters = letter_counts.iter().sum::<u64>() as f64;
        // From the count of the other letters, which keeps the digits of a probability near 1.
        let surprise = |count: u64| if count == 0 { 0.0 } else { ((letters - count as f64) / count as f64).ln_1p() };
        let entropy: f64 =
            with_wraps.iter().zip(&letter_counts).map(|(&all, &count)| all as f64 * surprise(count)).sum();
        let unit = entropy.max(1.0) / (1u64 << 62) as f64;
        let (mut costs, mut probabilities) = ([0; 256], [0.0; 256]);
        for (letter, &count) in letter_counts.iter().enumerate() {
            costs[letter + 1] = (surprise(count) / unit).round() as u64;
            probabilities[letter + 1] = count as f64 / letters;
        }

        let mut totals = Buffer::new(text.len() / STRIDE + 1)?;
        let strides = totals[1..].par_iter_mut().zip(text.as_chunks::<STRIDE>().0).with_min_len(PART / STRIDE);
        strides.for_each(|(cost, codes)| *cost = codes.iter().map(|&code| costs[usize::from(code)]).sum());
        let mut total = 0;
        for next in totals.iter_mut() {
            total += *next;
            *next = total;
        }
        Ok(Self { text, costs, probabilities, unit, totals, letter_counts })
    }

    pub(super) fn text(&self) -> &'a [u8] {
        self.text
    }

    pub(super) fn letter_counts(&self) -> &[u64] {
        &self.letter_counts
    }

    /// The byte of the most frequent letter. Every other has a probability of at most a half.
    pub(super) fn commonest(&self) -> u8 {
        (1..=u8::MAX).zip(&self.letter_counts).max_by_key(|&(_, count)| count).map_or(1, |(code, _)| code)
    }

    #[inline]
    pub(super) fn probability(&self, code: u8) -> f64 {
        self.probabilities[usize::from(code)]
    }

    #[inline]
    pub(super) fn cost(&self, code: u8) -> u64 {
        self.costs[usize::from(code)]
    }

    /// The logarithm of the probability that has this cost.
    #[inline]
    pub(super) fn ln(&self, cost: u64) -> f64 {
        cost as i64 as f64 * -self.unit
    }

    /// Of the `length` letters from `start`.
    #[inline]
    pub(super) fn ln_probability(&self, start: usize, length: usize) -> f64 {
        let end = start + length;
        self.ln(if length <= SHORT {
            (start..end).step_by(STRIDE).map(|at| self.few(at, (end - at).min(STRIDE))).sum()
        } else {
            self.before(end) - self.before(start)
        })
    }

    /// The cost of the text up to `at`.
    #[inline(always)]
    fn before(&self, at: usize) -> u64 {
        self.totals[at / STRIDE] + self.few(at - at % STRIDE, at % STRIDE)
    }

    #[inline]
    pub(super) fn prefetch(&self, start: usize, length: usize) {
        prefetch(self.text, start);
        prefetch(self.text, start + length);
        if length > SHORT {
            prefetch(self.text, start + STRIDE);
            prefetch(&self.totals, start / STRIDE);
            prefetch(&self.totals, (start + length) / STRIDE);
        }
    }

    /// The cost of at most [`STRIDE`] letters, with no branch on their number.
    #[inline(always)]
    fn few(&self, start: usize, length: usize) -> u64 {
        let mask = u128::MAX.unbounded_shr(8 * (STRIDE - length) as u32);
        let codes = u128::from_le_bytes(load(self.text, start)) & mask;
        codes.to_le_bytes().iter().map(|&code| self.cost(code)).sum()
    }
}

fn count_bytes(text: &[u8]) -> [u64; 256] {
    // Four tables, so that a run of one letter does not wait on one counter.
    let mut tables = [[0u64; 256]; 4];
    let (fours, rest) = text.as_chunks::<4>();
    for four in fours {
        for (table, &code) in tables.iter_mut().zip(four) {
            table[usize::from(code)] += 1;
        }
    }
    rest.iter().for_each(|&code| tables[0][usize::from(code)] += 1);
    std::array::from_fn(|code| tables.iter().map(|table| table[code]).sum())
}
