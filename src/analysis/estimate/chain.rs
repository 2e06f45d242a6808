//! The letter-by-letter chances of a model of one order.

use std::collections::HashMap;
use std::sync::{PoisonError, RwLock};

use super::independent::Independent;
use crate::Control;
use crate::analysis::kmers;
use crate::error::Result;
use crate::index::Index;
use crate::model::Windows;
use crate::model::fitted::{MAX_TRANSITIONS, Markov};
use crate::sequence::Letters;

/// The most numbers that the remembered rows may hold.
const MAX_REMEMBERED: usize = 1 << 23;

/// Rows of [`Markov::memory`], by its span and the context that it starts from.
type Rows = RwLock<HashMap<(u64, usize), Vec<f64>>>;

#[derive(Debug)]
pub(super) enum Source<'a> {
    Independent(Independent),
    Stationary(Markov, Rows),
    /// The counts of the index itself, for a fitted variance: from a dense table if there is one, or else from the tree.
    Counted(&'a Index, Option<Vec<u64>>),
}

/// A word of m letters has the expectation W(m) × `first` of its first k letters × `step` of each k + 1 letters in it.
#[derive(Debug)]
pub(crate) struct Chain<'a> {
    order: usize,
    /// The base of a context's number: the letters of the index, then any others of a background.
    pub(super) size: usize,
    pub(super) source: Source<'a>,
}

/// The number of each of `source`'s letters when those of `index` come first, and how many there are in all.
pub(super) fn joint_letters(index: &Letters, source: &Letters) -> (Vec<u8>, usize) {
    let mut size = index.size();
    let mut number = |&byte| {
        index.number(byte).unwrap_or_else(|| {
            size += 1;
            (size - 1) as u8
        })
    };
    (source.bytes().iter().map(&mut number).collect(), size)
}

impl<'a> Chain<'a> {
    pub(super) fn uniform(size: usize) -> Chain<'a> {
        Chain { order: 0, size, source: Source::Independent(Independent::new(vec![1; size])) }
    }

    /// Fitted on `source`, and then taken as given for the words of `index`.
    pub(super) fn known(index: &Index, source: &Index, order: usize, control: &Control) -> Result<Chain<'a>> {
        let (numbers, size) = joint_letters(index.letters(), source.letters());
        let counts = kmers::table(source, order + 1, &numbers, size, control)?;
        let source = match order {
            0 => Source::Independent(Independent::new(counts)),
            _ => Source::Stationary(Markov::fit(size, order, &counts, control)?, Rows::default()),
        };
        Ok(Chain { order, size, source })
    }

    pub(super) fn counted(index: &'a Index, order: usize, tabulate: bool, control: &Control) -> Result<Chain<'a>> {
        let size = index.letters().size();
        let fits = size.checked_pow(order as u32 + 1).is_some_and(|entries| entries <= MAX_TRANSITIONS);
        let table = (tabulate && fits).then(|| kmers::own_table(index, order + 1, control)).transpose()?;
        Ok(Chain { order, size, source: Source::Counted(index, table) })
    }

    pub(crate) fn order(&self) -> usize {
        self.order
    }

    /// It wraps around for a chain with no table, which does not use it.
    fn number(&self, context: &[u8]) -> usize {
        context.iter().fold(0, |number: usize, &letter| number.wrapping_mul(self.size).wrapping_add(letter.into()))
    }

    /// The chance that a place starts with these k letters.
    pub(crate) fn first(&self, context: &[u8]) -> f64 {
        match &self.source {
            _ if self.order == 0 => 1.0,
            Source::Independent(_) => 1.0,
            Source::Stationary(chain, _) => chain.chance(self.number(context)),
            Source::Counted(index, _) => {
                self.edge(context, self.number(context), 0).1
                    / index.windows().count(self.order as u64 + 1).max(1) as f64
            }
        }
    }

    /// The chance of the last of these k + 1 letters after the others.
    pub(crate) fn step(&self, word: &[u8]) -> f64 {
        let (context, letter) = (&word[..self.order], word[self.order]);
        let (part, whole) = self.edge(context, self.number(context), letter);
        part / whole.max(1.0)
    }

    /// The chance of `letter` after a context of this number, as a quotient. Where it is counted, that is N(ab)/N(a+).
    #[inline]
    pub(super) fn edge(&self, context: &[u8], number: usize, letter: u8) -> (f64, f64) {
        match &self.source {
            Source::Independent(letters) => (letters.chance(letter), 1.0),
            Source::Stationary(chain, _) => (chain.transition(number, letter), 1.0),
            Source::Counted(_, Some(table)) => {
                let row = &table[number * self.size..][..self.size];
                (row[usize::from(letter)] as f64, row.iter().sum::<u64>() as f64)
            }
            Source::Counted(index, None) => {
                let row = kmers::followers(index, context);
                let count = row.iter().find(|&&(next, _)| next == letter).map_or(0, |&(_, count)| count);
                (count as f64, row.iter().map(|&(_, count)| count).sum::<u64>() as f64)
            }
        }
    }

    /// Σ over t ≥ 1 of W(`span` + t) × how much likelier than usual one of `starts` is, t letters after one of `ends`.
    /// Both list contexts with their weights.
    pub(super) fn memory(
        &self,
        ends: &[(usize, f64)],
        starts: &[(usize, f64)],
        span: u64,
        windows: &Windows,
        control: &Control,
    ) -> Result<f64> {
        let Source::Stationary(chain, rows) = &self.source else { return Ok(0.0) };
        let walk = |ends: &[(usize, f64)]| {
            let mut law = vec![0.0; chain.contexts()];
            ends.iter().for_each(|&(context, weight)| law[context] += weight);
            chain.memory(law, span, windows, control)
        };
        let reached = |row: &[f64]| starts.iter().map(|&(context, weight)| weight * row[context]).sum::<f64>();
        if ends.len() > 2 {
            return Ok(reached(&walk(ends)?));
        }
        // A scan asks for millions of words, alone or with their reverse complements, which share few last contexts.
        let mut total = 0.0;
        for &(end, weight) in ends {
            let known = rows.read().unwrap_or_else(PoisonError::into_inner).get(&(span, end)).map(|row| reached(row));
            if let Some(sum) = known {
                total += weight * sum;
                continue;
            }
            let row = walk(&[(end, 1.0)])?;
            total += weight * reached(&row);
            let mut rows = rows.write().unwrap_or_else(PoisonError::into_inner);
            if (rows.len() + 1) * (row.len() + 8) > MAX_REMEMBERED {
                rows.clear();
            }
            rows.insert((span, end), row);
        }
        Ok(total)
    }
}
