//! The letter before each suffix, in rank order: the Burrows-Wheeler transform.
//!
//! The tree extends a word to the right. This extends it to the left, at 1.5 bytes a letter for the length of a scan.

use std::ops::Range;

use super::workers::{share, threads};
use crate::Control;
use crate::error::Result;
use crate::index::Index;

/// Blocks that one task fills.
const BLOCKS_A_TASK: usize = 1 << 10;
/// Positions decoded before the text is read at them, so that the cache misses overlap.
const BATCH: usize = 256;

pub(super) struct Preceding {
    /// As in the text: a letter plus one, or 0 before a segment's start.
    symbols: Vec<u8>,
    /// σ + 1.
    width: usize,
    /// A block has 2^`shift` ranks.
    shift: u32,
    /// For each block, the number of each symbol from its task's start to the block's start.
    within_task: Vec<u32>,
    /// For each task, the number of each symbol before it.
    before_task: Vec<u64>,
    /// For each symbol, the rank of the first suffix that is this letter and at least one more.
    first_ranks: Vec<u64>,
}

impl Preceding {
    pub(super) fn new(index: &Index, text: &[u8], control: &Control) -> Result<Self> {
        let (width, ranks) = (index.letters().size() + 1, index.root().ranks());
        let block = (width * 6).next_power_of_two();
        let (length, span) = (ranks.end.min(text.len() as u64) as usize, block * BLOCKS_A_TASK);
        let tasks = length / span + 1;
        let mut symbols = vec![0; length];
        let mut within_task = vec![0u32; (length / block + 1) * width];
        let mut before_task = vec![0u64; (tasks + 1) * width];

        let parts = symbols.chunks_mut(span).zip(within_task.chunks_mut(BLOCKS_A_TASK * width));
        let parts = parts.zip(before_task[width..].chunks_mut(width)).zip((0u64..).step_by(span));
        share(&mut vec![(); threads(index)], parts, |(), (((symbols, marks), totals), first)| {
            gather(index, text, first, symbols);
            let mut tally = [0u32; 256];
            let mut marks = marks.chunks_mut(width).skip(1);
            for block in symbols.chunks(block) {
                block.iter().for_each(|&symbol| tally[usize::from(symbol)] += 1);
                if let Some(mark) = marks.next() {
                    mark.copy_from_slice(&tally[..width]);
                }
            }
            totals.iter_mut().zip(tally).for_each(|(total, number)| *total = number.into());
            control.check()
        })?;
        for at in width..before_task.len() {
            before_task[at] += before_task[at - width];
        }

        // The suffixes that are one letter and then a segment's end sort first, and no suffix leads to them.
        let (mut first_ranks, mut end) = (vec![0; width], ranks.end);
        for (letter, &count) in index.letter_counts().iter().enumerate().rev() {
            first_ranks[letter + 1] = end.saturating_sub(before_task[tasks * width + letter + 1]);
            end = end.saturating_sub(count);
        }
        Ok(Self { symbols, width, shift: block.trailing_zeros(), within_task, before_task, first_ranks })
    }

    fn slice(&self, ranks: Range<u64>) -> &[u8] {
        self.symbols.get(ranks.start as usize..ranks.end as usize).unwrap_or_default()
    }

    /// How often `symbol` precedes the suffixes before `rank`.
    fn before(&self, symbol: u8, rank: u64) -> u64 {
        let block = (rank as usize).min(self.symbols.len()) >> self.shift;
        let rest = self.slice((block << self.shift) as u64..rank).iter().filter(|&&other| other == symbol).count();
        self.mark(block, symbol.into()) + rest as u64
    }

    #[inline]
    fn mark(&self, block: usize, symbol: usize) -> u64 {
        let at = |row: usize| row * self.width + symbol;
        self.before_task[at(block / BLOCKS_A_TASK)] + u64::from(self.within_task[at(block)])
    }

    /// Sets `tally`, of σ + 1 entries, to how often each symbol precedes these suffixes. The cost is bounded.
    #[inline]
    pub(super) fn tally(&self, ranks: Range<u64>, tally: &mut [u64]) {
        let end = (ranks.end as usize).min(self.symbols.len());
        let (first, last) = ((ranks.start as usize >> self.shift) + 1, end >> self.shift);
        let loose = if first < last {
            for (symbol, number) in tally.iter_mut().enumerate() {
                *number = self.mark(last, symbol) - self.mark(first, symbol);
            }
            [ranks.start..(first << self.shift) as u64, (last << self.shift) as u64..ranks.end]
        } else {
            tally.fill(0);
            [ranks, 0..0]
        };
        for ranks in loose {
            count_symbols(self.slice(ranks), tally);
        }
    }

    /// The letter that precedes all of these suffixes, if one does.
    #[inline]
    pub(super) fn common(&self, ranks: Range<u64>) -> Option<u8> {
        let symbols = self.slice(ranks.clone());
        let &symbol = symbols.first().filter(|&&symbol| symbol > 0)?;
        let near = 2 << self.shift;
        let agree = symbols.iter().take(near).all(|&other| other == symbol)
            && (symbols.len() <= near || self.extend(symbol - 1, ranks).count() == symbols.len());
        agree.then(|| symbol - 1)
    }

    /// From the ranks of a word to those of `letter` and that word.
    pub(super) fn extend(&self, letter: u8, ranks: Range<u64>) -> Range<u64> {
        let first = self.first_ranks[usize::from(letter) + 1];
        first + self.before(letter + 1, ranks.start)..first + self.before(letter + 1, ranks.end)
    }
}

fn gather(index: &Index, text: &[u8], first: u64, symbols: &mut [u8]) {
    let largest = index.letters().size() as u8;
    let mut suffixes = index.suffixes(first..first + symbols.len() as u64);
    let mut positions = [0; BATCH];
    for batch in symbols.chunks_mut(BATCH) {
        positions.iter_mut().zip(&mut suffixes).for_each(|(position, suffix)| *position = suffix as usize);
        for (symbol, position) in batch.iter_mut().zip(&positions) {
            *symbol = text.get(position.wrapping_sub(1)).map_or(0, |&byte| byte.min(largest));
        }
    }
}

/// Adds the symbols of at most two blocks to `tally`.
#[inline]
fn count_symbols(symbols: &[u8], tally: &mut [u64]) {
    if tally.len() <= 5 {
        // Five counters of twelve bits in one register, so that no addition waits for a store.
        let packed: u64 = symbols.iter().map(|&symbol| 1 << (12 * symbol)).sum();
        tally.iter_mut().zip((0..).step_by(12)).for_each(|(number, shift)| *number += packed >> shift & 0xfff);
    } else {
        symbols.iter().for_each(|&symbol| tally[usize::from(symbol)] += 1);
    }
}
