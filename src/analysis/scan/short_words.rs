//! The scan over a census: for both strands, and for model `max` with known variance.
//!
//! A word's reverse complement, and under `max` its chain, lie elsewhere in the tree. The census has them at hand.

use std::sync::Arc;

use super::census::{Census, Short, estimate_cells};
use super::deficits::TASK_LENGTH;
use super::floors::{Cell, Excess, any_deficit, any_table, deficit};
use super::judge::{Judge, STEP};
use super::plan::Plan;
use super::ranking::Spelling;
use crate::Control;
use crate::analysis::{Chain, Direction, Evaluator, Score};
use crate::error::Result;
use crate::index::Index;
use crate::model::{ModelName, VarianceKind};

pub(super) struct ShortWords<'a> {
    plan: &'a Plan,
    census: Census<'a>,
    /// For each length whose law is not hypergeometric: its chain, and the places for such a word.
    chains: Vec<Option<(Arc<Chain<'a>>, f64)>>,
}

impl<'a> ShortWords<'a> {
    pub(super) fn new<'e: 'a>(
        index: &'a Index,
        evaluator: &mut Evaluator<'e>,
        plan: &'a Plan,
        control: &Control,
    ) -> Result<Self> {
        let mut chains = Vec::new();
        for length in 0..=plan.longest {
            let places = index.windows().count(length.max(1) as u64) as f64;
            let needed = length >= plan.shortest && !evaluator.is_conditional(length);
            chains.push(if needed { Some((evaluator.chain(length, control)?, places)) } else { None });
        }
        Ok(Self { plan, census: Census::new(index, plan.longest, plan.strand, control)?, chains })
    }

    /// Lists the words that belong to the task `prefix`.
    pub(super) fn scan(&self, judge: &mut Judge, prefix: &[u8]) -> Result<()> {
        if prefix.len() > self.plan.longest {
            return Ok(());
        }
        let word = prefix.iter().fold(Short::default(), |word, &letter| self.census.append(word, letter));
        self.visit(judge, word, self.plan.under)
    }

    /// `lacking` says whether the word could be expected often enough on its own strand to be under-represented.
    fn visit(&self, judge: &mut Judge, word: Short, mut lacking: bool) -> Result<()> {
        let (plan, length) = (self.plan, word.length);
        judge.spend(2 * STEP)?;
        let last = length < TASK_LENGTH || length == plan.longest;
        let prunes = plan.model != ModelName::Max && !plan.ties && length > 1 && self.chains[length].is_some();
        if last && !word.is_canonical() && !(prunes && lacking) {
            return Ok(());
        }
        let ceiling = self.census.ceiling(word);
        if ceiling < plan.min_count || !(lacking || (plan.over && ceiling > 1)) {
            return Ok(());
        }
        let next = plan.shortest.max(length + 1);
        let mut in_charge = word.is_canonical();
        if prunes && (lacking || in_charge) {
            // Only the expectation on a word's own strand surely falls as it grows. So a pair that is rarer than
            // expected is judged from the strand where it is expected more.
            let (own, other) = (self.expected(word), word.strands().nth(1).map_or(0.0, |other| self.expected(other)));
            if own != other && (self.census.count(word) as f64) < own + other {
                in_charge = own > other;
            }
            lacking &= plan.could_pass(next, any_deficit(2.0 * own));
        }
        if length >= plan.shortest && in_charge {
            self.consider(judge, word.canonical())?;
        }
        // Under `max` the middle of every extension starts with the rest of this word.
        let tables = plan.model == ModelName::Max && plan.variance == VarianceKind::Fitted;
        if last || (tables && !self.table_could_pass(next, self.census.trim(word, 1, 0))) {
            return Ok(());
        }
        self.census.letters().try_for_each(|letter| self.visit(judge, self.census.append(word, letter), lacking))
    }

    fn table_could_pass(&self, length: usize, middle: Short) -> bool {
        self.plan.could_pass(length, any_table(self.census.ceiling(middle) + 2))
    }

    /// On the word's own strand.
    fn expected(&self, word: Short) -> f64 {
        let Some((chain, places)) = &self.chains[word.length] else { return f64::INFINITY };
        let (letters, order) = (self.census.spell(word), chain.order());
        letters.windows(order + 1).map(|step| chain.step(step)).product::<f64>()
            * chain.first(&letters[..order])
            * places
    }

    fn consider(&self, judge: &mut Judge, word: Short) -> Result<()> {
        let Some(score) = self.assess(judge, word)? else { return Ok(()) };
        let repeated = match score.direction {
            Some(Direction::Over) => self.lies_in_listed(judge, word, score.count, word.length, true)?,
            Some(Direction::Under) => self.contains_listed(judge, word, score.count)?,
            None => false,
        };
        if !repeated {
            judge.list(word.length, &score, || Spelling::of(&self.census.spell(word)));
        }
        Ok(())
    }

    /// The score of a canonical word, if it passes.
    fn assess(&self, judge: &mut Judge, word: Short) -> Result<Option<Score>> {
        let (plan, length, count) = (self.plan, word.length, self.census.count(word));
        if !plan.admits_count(count) {
            return Ok(None);
        }
        judge.spend(3 * STEP)?;
        if self.chains[length].is_none() {
            if !self.table_could_pass(length, self.census.trim(word, 1, 1)) {
                return Ok(None);
            }
            if let Some(cells @ (first, second)) = self.census.cells(word) {
                let floor = |cell: Cell| -cell.chi_square() - Cell::allowance(cell.middle);
                if !plan.could_pass(length, floor(first) + second.map_or(0.0, floor)) {
                    return Ok(None);
                }
                judge.spend(20 * STEP)?;
                return Ok(judge.verdict(length, count, &estimate_cells(cells)));
            }
        } else if length > 1 && !plan.ties {
            let expected: f64 = word.strands().map(|strand| self.expected(strand)).sum();
            let excess = if plan.over && count > 1 { Excess::new(count).floor(expected.ln()) } else { f64::INFINITY };
            let floor = if plan.under { excess.min(deficit(count, expected)) } else { excess };
            if !plan.could_pass(length, floor) {
                return Ok(None);
            }
        }
        judge.assess(&self.census.spell(word), count)
    }

    fn passes_as(&self, judge: &mut Judge, word: Short, count: u64, direction: Direction) -> Result<bool> {
        Ok(self.census.count(word) == count
            && self.assess(judge, word.canonical())?.is_some_and(|score| score.direction == Some(direction)))
    }

    /// Whether an extension of `word` longer than `length` has this count and passes. It grows to the left first,
    /// so that no extension is tried twice.
    fn lies_in_listed(&self, judge: &mut Judge, word: Short, count: u64, length: usize, left: bool) -> Result<bool> {
        if self.census.ceiling(word) < count {
            return Ok(false);
        }
        if word.length > length && self.passes_as(judge, word, count, Direction::Over)? {
            return Ok(true);
        }
        for letter in self.census.letters().filter(|_| word.length < self.plan.longest) {
            if self.lies_in_listed(judge, self.census.append(word, letter), count, length, false)?
                || (left && self.lies_in_listed(judge, self.census.prepend(letter, word), count, length, true)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn contains_listed(&self, judge: &mut Judge, word: Short, count: u64) -> Result<bool> {
        for cut in 1..=word.length - self.plan.shortest {
            for front in 0..=cut {
                if self.passes_as(judge, self.census.trim(word, front, cut - front), count, Direction::Under)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
